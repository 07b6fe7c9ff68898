package shake

import (
	"fmt"
	"iter"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// An Instruction is one opcode in a method's code, with its operand.
type Instruction struct {
	Op      *Op // nil if the opcode is not assigned
	Operand uint64
	Size    int // below Op.Size if the code ends within the operand
}

// Whole reports whether the opcode is assigned and has all of its operand.
func (in Instruction) Whole() bool { return in.Op != nil && in.Size == in.Op.Size }

// At decodes the instruction at an offset within the code.
func (c *Code) At(offset int) Instruction {
	op := byByte[c.Bytes[offset]]
	if op == nil {
		return Instruction{Size: 1}
	}
	in := Instruction{Op: op, Size: min(op.Size, len(c.Bytes)-offset)}
	for _, b := range c.Bytes[offset+1 : offset+in.Size] {
		in.Operand = in.Operand<<8 | uint64(b)
	}
	return in
}

// All yields each instruction with its offset. An unassigned opcode takes one byte.
func (c *Code) All() iter.Seq2[int, Instruction] {
	return func(yield func(int, Instruction) bool) {
		for offset := 0; offset < len(c.Bytes); {
			in := c.At(offset)
			if !yield(offset, in) {
				return
			}
			offset += in.Size
		}
	}
}

// Starts reports for each offset in the code whether an instruction starts there.
func (c *Code) Starts() []bool {
	starts := make([]bool, len(c.Bytes))
	for offset := range c.All() {
		starts[offset] = true
	}
	return starts
}

// Instructions disassembles every Code attribute. Each is a unit, and an
// instruction's index is its offset.
func (f *File) Instructions() iter.Seq[formats.Instruction] {
	return func(yield func(formats.Instruction) bool) {
		w, unit, more := walker{}, 0, true
		w.Code = func(c *Code) {
			field := w.path.String() + "bytes"
			for offset, in := range c.All() {
				line := formats.Instruction{
					At: formats.Position{Unit: unit, Index: offset}, Op: formats.NoOp, Field: field, Offset: offset, Length: in.Size,
				}
				if in.Op != nil {
					line.Op = in.Op.ID
				}
				line.Text = f.Constants.disassemble(in, c.Bytes[offset])
				if more = more && yield(line); !more {
					return
				}
			}
			unit++
		}
		w.members(&f.Members)
	}
}

func (p Pool) disassemble(in Instruction, opcode byte) string {
	switch {
	case in.Op == nil:
		return fmt.Sprintf("unassigned %#02x", opcode)
	case !in.Whole():
		return in.Op.Name + " (cut short)"
	case in.Op.Operand == NoOperand:
		return in.Op.Name
	case in.Op.Operand == ValueOperand:
		spare := 64 - 8*in.Op.Kind.Size()
		return fmt.Sprintf("%s %d", in.Op.Name, int64(in.Operand)<<spare>>spare)
	case in.Op.Operand == CastOperand:
		if from, to, ok := CastKinds(in.Operand); ok {
			return fmt.Sprintf("%s %s to %s", in.Op.Name, from, to)
		}
	case in.Op.Operand.Constant():
		if text, ok := p.Text(uint32(in.Operand)); ok {
			return fmt.Sprintf("%s #%d %.120q", in.Op.Name, in.Operand, text)
		}
	}
	return fmt.Sprintf("%s %d", in.Op.Name, in.Operand)
}
