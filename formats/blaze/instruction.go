package blaze

import (
	"fmt"
	"iter"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// MaxPrefixes is how many EXTENDED_ARG records an operand of 32 bits has room for.
const MaxPrefixes = 3

// An Instruction is a record merged with the prefixes before it. Jumps count these.
type Instruction struct {
	Op       Op // ExtendedArg only for prefixes that end their function
	Line     uint16
	Operand  uint32
	Prefixes int
}

// Merged returns the function's instructions, with the index of each.
func (fn *Function) Merged() iter.Seq2[int, Instruction] {
	return func(yield func(int, Instruction) bool) {
		var in Instruction
		at := 0
		for i, r := range fn.Records {
			in.Op, in.Line, in.Operand = r.Op, r.Line, in.Operand<<8|uint32(r.Arg)
			if r.Op == ExtendedArg && i+1 < len(fn.Records) {
				in.Prefixes++
				continue
			}
			if !yield(at, in) {
				return
			}
			in, at = Instruction{}, at+1
		}
	}
}

// Len returns the number of merged instructions.
func (fn *Function) Len() (n int) {
	for range fn.Merged() {
		n++
	}
	return n
}

// Target returns the instruction that a jump or CATCH at the index names.
func (in Instruction) Target(at int) int64 {
	switch in.Op.Operand() {
	case BackwardOperand:
		return int64(at) - int64(in.Operand)
	case AbsoluteOperand:
		return int64(in.Operand)
	default:
		return int64(at) + int64(in.Operand)
	}
}

// Instructions disassembles the code. A position is a function and a merged index.
func (f *File) Instructions() iter.Seq[formats.Instruction] {
	return func(yield func(formats.Instruction) bool) {
		for unit := range f.Functions {
			field, offset := fmt.Sprintf("functions[%d].instructions", unit), 0
			for at, in := range f.Functions[unit].Merged() {
				line := formats.Instruction{
					At: formats.Position{Unit: unit, Index: at}, Op: in.Op.ID(), Field: field, Offset: offset,
					Length: (in.Prefixes + 1) * f.recordSize(), Text: f.text(at, in),
				}
				if !yield(line) {
					return
				}
				offset += line.Length
			}
		}
	}
}

func (f *File) text(at int, in Instruction) string {
	switch kind := in.Op.Operand(); {
	case kind == NoOperand && in.Operand == 0:
		return in.Op.String()
	case in.Op.Jumps():
		return fmt.Sprintf("%s %d -> %d", in.Op, in.Operand, in.Target(at))
	case kind == LocalOperand && in.Operand > 0xff:
		return fmt.Sprintf("%s %d ; slot %d, %d up", in.Op, in.Operand, in.Operand&0xff, in.Operand>>8)
	case (kind == ConstantOperand || kind == NameOperand) && !beyond(in.Operand, f.Constants):
		c := f.Constants[in.Operand]
		if c.Type == String {
			// Formatting would scan all of a long string, at each reference to it.
			return fmt.Sprintf("%s %d ; %.40q", in.Op, in.Operand, c.String[:min(len(c.String), 160)])
		}
		return fmt.Sprintf("%s %d ; %v", in.Op, in.Operand, c.Number.Value())
	}
	return fmt.Sprintf("%s %d", in.Op, in.Operand)
}

func beyond[T any](index uint32, table []T) bool { return uint64(index) >= uint64(len(table)) }
