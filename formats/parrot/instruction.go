package parrot

import (
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// An Instruction is an opcode with its operands.
type Instruction struct {
	Op       *Op             // nil for an opcode that is not assigned
	Operands []formats.Int64 // part of the code; too few if the code ends first
}

// InstructionAt decodes the instruction at a word inside code.
func InstructionAt(code []formats.Int64, at int) Instruction {
	if uint64(code[at]) >= uint64(len(ops)) {
		return Instruction{}
	}
	op := &ops[code[at]]
	return Instruction{op, code[at+1 : min(at+1+len(op.Operands), len(code))]}
}

// Size returns the number of words that the instruction takes.
func (in Instruction) Size() int { return 1 + len(in.Operands) }

// Whole reports whether the opcode is assigned and has all its operands.
func (in Instruction) Whole() bool { return in.Op != nil && len(in.Operands) == len(in.Op.Operands) }

// Target returns the word that a whole instruction at a word names by its label.
func (in Instruction) Target(at int) int64 { return int64(at) + int64(in.Operands[len(in.Operands)-1]) }

// Sweep decodes instruction after instruction, with the position of each in words.
// An opcode that is not assigned counts as one word.
func (f *File) Sweep(yield func(int, Instruction) bool) {
	for at := 0; at < len(f.Code); {
		in := InstructionAt(f.Code, at)
		if !yield(at, in) {
			return
		}
		at += in.Size()
	}
}

// Instructions disassembles the code. Positions count words.
func (f *File) Instructions() iter.Seq[formats.Instruction] {
	return func(yield func(formats.Instruction) bool) {
		size := int(f.Header.WordSize)
		for at, in := range f.Sweep {
			line := formats.Instruction{
				At: formats.Position{Index: at}, Op: formats.NoOp, Field: "code", Offset: at * size,
				Length: in.Size() * size, Text: f.text(at, in),
			}
			if in.Op != nil {
				line.Op = in.Op.ID
			}
			if !yield(line) {
				return
			}
		}
	}
}

func (f *File) text(at int, in Instruction) string {
	switch {
	case in.Op == nil:
		return fmt.Sprintf("(unknown opcode %d)", f.Code[at])
	case !in.Whole():
		return in.Op.Name + " (cut off)"
	}
	text := in.Op.Name
	for i, kind := range in.Op.Operands {
		switch operand := f.operandText(kind, in.Operands[i]); {
		case in.Op.HasLabel() && i == len(in.Operands)-1:
			text += fmt.Sprintf(" -> %d", in.Target(at))
		case kind.Type() == 'k':
			text += "[" + operand + "]"
		case i == 0:
			text += " " + operand
		default:
			text += ", " + operand
		}
	}
	return text
}

// A disassembly shows this much of a string, and this many components of a key.
const (
	shownBytes      = 40
	shownComponents = 8
)

func (f *File) operandText(kind OperandKind, word formats.Int64) string {
	digits := strconv.FormatInt(int64(word), 10)
	switch {
	case kind.IsRegister():
		return "INSPPI"[kind:kind+1] + digits
	case !kind.IsConstant():
		return digits
	case !f.holds(word, kind):
		return "(constant " + digits + ")"
	case kind == NC:
		text := strconv.FormatFloat(f.Constants[word].Number.Value(), 'g', -1, 64)
		if !strings.ContainsAny(text, ".eIN") {
			text += ".0"
		}
		return text
	case kind == KC:
		return f.keyText(f.Constants[word].Key)
	}
	data := string(f.Constants[word].String.Data)
	if len(data) > shownBytes {
		return strconv.QuoteToASCII(data[:shownBytes]) + "..."
	}
	return strconv.QuoteToASCII(data)
}

var componentOperands = map[formats.Int64]OperandKind{
	IntegerKey: IC, NumberKey: NC, StringKey: SC, IRegisterKey: I, NRegisterKey: N, PRegisterKey: P, SRegisterKey: S,
}

// Operand returns the kind of operand that the component's value is like, unless its
// kind is unknown.
func (c Component) Operand() (OperandKind, bool) {
	kind, ok := componentOperands[c.Kind]
	return kind, ok
}

func (f *File) keyText(k *Key) string {
	var parts []string
	for i, c := range k.Components {
		if i == shownComponents {
			return strings.Join(parts, ";") + ";..."
		}
		part := "?"
		if kind, ok := c.Operand(); ok {
			part = f.operandText(kind, c.Value)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ";")
}

// holds reports whether there is a constant of that kind at the index.
func (f *File) holds(index formats.Int64, kind OperandKind) bool {
	if uint64(index) >= uint64(len(f.Constants)) {
		return false
	}
	c := &f.Constants[index]
	return kind == NC && c.Number != nil || kind == SC && c.String != nil || kind == KC && c.Key != nil
}
