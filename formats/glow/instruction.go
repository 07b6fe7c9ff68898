package glow

import (
	"encoding/binary"
	"fmt"
	"iter"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// twoByteOpcodes is the lowest first byte of an opcode of two bytes. None is assigned.
const twoByteOpcodes = 0xF0

// An Instruction is an opcode with its operand.
type Instruction struct {
	Op      *Op // nil for an opcode that is not assigned
	Operand int64
	Size    int // in bytes; it reaches past the code if the operand is cut off
}

// InstructionAt decodes the instruction at an offset inside code.
func InstructionAt(code []byte, at int) Instruction {
	op := opsByNumber[code[at]]
	if op == nil {
		if code[at] >= twoByteOpcodes && at+1 < len(code) {
			return Instruction{Size: 2}
		}
		return Instruction{Size: 1}
	}
	in := Instruction{Op: op, Size: 1 + op.Operand.Size()}
	switch operand := code[at+1:]; {
	case in.Size == 1 || at+in.Size > len(code):
	case op.Operand == ValueOperand:
		in.Operand = int64(binary.LittleEndian.Uint64(operand))
	case op.Operand == LocalOperand || op.Operand == JumpOperand:
		in.Operand = int64(int32(binary.LittleEndian.Uint32(operand)))
	default:
		in.Operand = int64(binary.LittleEndian.Uint32(operand))
	}
	return in
}

// Target returns where a jump at the offset lands.
func (in Instruction) Target(at int) int64 { return int64(at+in.Size) + in.Operand }

// sweep decodes instruction after instruction, with the offset of each.
func (f *File) sweep(yield func(int, Instruction) bool) {
	for at := 0; at < len(f.Code); {
		in := InstructionAt(f.Code, at)
		if !yield(at, in) {
			return
		}
		at += in.Size
	}
}

// Instructions disassembles the code. Positions are byte offsets.
func (f *File) Instructions() iter.Seq[formats.Instruction] {
	return func(yield func(formats.Instruction) bool) {
		for at, in := range f.sweep {
			line := formats.Instruction{
				At: formats.Position{Index: at}, Op: formats.NoOp, Field: "code", Offset: at,
				Length: min(in.Size, len(f.Code)-at), Text: f.text(at, in),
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
		return fmt.Sprintf("(unknown opcode %#x)", []byte(f.Code[at:at+in.Size]))
	case at+in.Size > len(f.Code):
		return in.Op.Name + " (cut off)"
	case in.Size == 1:
		return in.Op.Name
	case in.Op.Operand == JumpOperand:
		return fmt.Sprintf("%s -> %d", in.Op.Name, in.Target(at))
	case in.Operand > 0xffff || in.Operand < -0xffff:
		return fmt.Sprintf("%s %d ; %#x", in.Op.Name, in.Operand, uint64(in.Operand))
	}
	return fmt.Sprintf("%s %d", in.Op.Name, in.Operand)
}
