package letin

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// An Instruction is the parts of an opcode word, and two fields.
type Instruction struct {
	Instr uint8 `json:"instr"`
	Op    uint8 `json:"op"`
	ModeA Mode  `json:"mode_a"`
	ModeB Mode  `json:"mode_b"`
	Count uint8 `json:"count,omitempty"` // the locals of lettuple, minus 2
	A     int32 `json:"a"`
	B     int32 `json:"b"`
}

// A Mode says where an operand comes from.
type Mode uint8

// The modes.
const (
	Local     Mode = iota
	Argument       // of the running function
	Immediate      // an int32 or a single, as the operand requires
	Global
	Popped // off the expression stack
	Peeked // at a depth in the expression stack
)

func (in *Instruction) opcode() uint32 {
	return uint32(in.Count)<<24 | uint32(in.ModeB)<<20 | uint32(in.ModeA)<<16 | uint32(in.Op)<<8 | uint32(in.Instr)
}

// Outer returns the instruction's row, or nil if its number is not assigned.
func (in *Instruction) Outer() *Op { return opsByNumber[InstructionClass][in.Instr] }

// Operation returns the row of the operation field, or nil if its number is not assigned.
func (in *Instruction) Operation() *Op { return opsByNumber[OperationClass][in.Op] }

// Reader returns the row that reads the two fields: the operation if the instruction
// holds one, or else the instruction. It is nil if that is not assigned.
func (in *Instruction) Reader() *Op {
	op := in.Outer()
	if op != nil && op.Evaluates() {
		return in.Operation()
	}
	return op
}

// Distance returns the field that holds a jump's distance from the next instruction, or nil.
func (in *Instruction) Distance() *int32 {
	switch Action(in.Instr) {
	case Jump:
		return &in.A
	case JumpIf:
		return &in.B
	default:
		return nil
	}
}

// String returns the instruction much as the assembler spells it.
func (in Instruction) String() string {
	outer, op := in.Outer(), in.Reader()
	if op == nil {
		return fmt.Sprintf("(unknown opcode %#08x)", in.opcode())
	}
	operands := operandText(op.A, in.ModeA, in.A)
	if op.B != NoKind {
		operands += ", " + operandText(op.B, in.ModeB, in.B)
	}
	switch {
	case outer.Action == LetTuple:
		return fmt.Sprintf("lettuple(lv%d) %s(%s)", int(in.Count)+2, op.Name, operands)
	case outer != op:
		return outer.Name + " " + op.Name + "(" + operands + ")"
	case operands == "":
		return op.Name
	}
	return op.Name + " " + operands
}

func operandText(k Kind, mode Mode, field int32) string {
	switch {
	case k == NoKind:
		return ""
	case k == FloatKind && mode == Immediate:
		return strconv.FormatFloat(float64(math.Float32frombits(uint32(field))), 'g', -1, 32)
	case k == RawKind || mode == Immediate:
		return strconv.Itoa(int(field))
	case mode == Popped:
		return "pp"
	case mode > Peeked:
		return fmt.Sprintf("(unknown mode %d)", mode)
	}
	return [...]string{Local: "lv", Argument: "a", Global: "g", Peeked: "ev"}[mode] + strconv.FormatUint(uint64(uint32(field)), 10)
}

// A body is the part of the code that is counted as one function's. Where functions
// overlap it is less than the whole, so that each instruction is looked at once.
type body struct{ function, from, to int }

// bodies returns a body for each function that lies in the code, by address.
func (f *File) bodies() []body {
	list := make([]body, 0, len(f.Functions))
	for i, fn := range f.Functions {
		if fn.End() <= int64(len(f.Code)) && fn.Instructions > 0 {
			list = append(list, body{i, int(fn.Address), int(fn.End())})
		}
	}
	slices.SortFunc(list, func(a, b body) int { return cmp.Or(a.from-b.from, a.function-b.function) })
	end := 0
	for i := range list {
		list[i].from, list[i].to = max(list[i].from, end), max(list[i].to, end)
		end = list[i].to
	}
	return list
}

// Instructions disassembles the code. A position is a function and an index into it;
// an instruction outside every function has unit -1 and its address.
func (f *File) Instructions() iter.Seq[formats.Instruction] {
	return func(yield func(formats.Instruction) bool) {
		bodies := f.bodies()
		for at, in := range f.Code {
			for len(bodies) > 0 && bodies[0].to <= at {
				bodies = bodies[1:]
			}
			line := formats.Instruction{
				At: formats.Position{Unit: -1, Index: at}, Op: formats.NoOp,
				Field: "code[" + strconv.Itoa(at) + "]", Length: entrySize, Text: in.String(),
			}
			if len(bodies) > 0 && bodies[0].from <= at {
				unit := bodies[0].function
				line.At = formats.Position{Unit: unit, Index: at - int(f.Functions[unit].Address)}
			}
			if op := in.Reader(); op != nil {
				line.Op = op.ID
			}
			if distance := in.Distance(); distance != nil {
				line.Text += fmt.Sprintf(" -> %d", int64(line.At.Index)+1+int64(*distance))
			}
			if !yield(line) {
				return
			}
		}
	}
}
