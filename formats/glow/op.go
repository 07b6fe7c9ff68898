package glow

import (
	"fmt"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// The sizes of the machine.
const (
	StackWords = 32
	LocalBytes = 1 << 20
)

// An Op is a row of the instruction table.
type Op struct {
	ID      formats.OpID
	Number  byte
	Name    string
	Family  string
	Action  Action
	Operand OperandKind
	Type    Type // how it reads its words
	To      Type // what Convert gives
	When    Sign // the words on which Jump jumps
	Effect  string
}

// An Action is what an instruction does, whatever its type.
type Action uint8

// The actions. No source gives a meaning to the instructions marked Unknown.
const (
	Unknown Action = iota
	Nop
	Push
	Pop
	Duplicate
	Load
	Store
	Native
	Jump
	Exit
	Compare
	Negate
	Add
	Subtract
	Multiply
	Divide
	Remainder
	And
	Or
	Xor
	Not
	IsZero
	Convert
)

// An OperandKind says what follows an opcode.
type OperandKind uint8

// The kinds of operand.
const (
	NoOperand        OperandKind = iota
	UnsettledOperand             // the sources disagree on whether there is one; read as none
	ValueOperand                 // a word
	LocalOperand                 // a byte offset into the local area
	JumpOperand                  // a distance from the end of the instruction
	NumberOperand                // a native, field or other number
	ClassOperand                 // the index of a class symbol
	MethodOperand                // the index of a method symbol
)

// Size returns the operand's size in bytes.
func (k OperandKind) Size() int {
	switch k {
	case NoOperand, UnsettledOperand:
		return 0
	case ValueOperand:
		return 8
	default:
		return 4
	}
}

// A Type is a way to read a word.
type Type uint8

// The types.
const (
	I64 Type = iota
	I32
	I16
	I8
	U64
	U32
	U16
	U8
	F64
	F32
)

// Bits returns how many low bits of a word the type reads.
func (t Type) Bits() int { return 64 >> (t % 4) }

// IsFloat reports whether the type is F32 or F64.
func (t Type) IsFloat() bool { return t >= F64 }

// IsSigned reports whether the type is a signed integer.
func (t Type) IsSigned() bool { return t < U64 }

// A Sign is a set of signs that a word can have.
type Sign uint8

// The signs.
const (
	Negative Sign = 1 << iota
	Zero
	Positive
)

var opsByNumber = func() (table [256]*Op) {
	for i := range ops {
		ops[i].ID = formats.OpID(i)
		table[ops[i].Number] = &ops[i]
	}
	return table
}()

// OpOf returns the row that Format.Opcodes has at id.
func OpOf(id formats.OpID) *Op { return &ops[id] }

func opcodes() []formats.Opcode {
	operands := [...]string{
		UnsettledOperand: "unsettled", ValueOperand: "i64 value", LocalOperand: "i32 offset", JumpOperand: "i32 displacement",
		NumberOperand: "u32 number", ClassOperand: "u32 symbol", MethodOperand: "u32 symbol",
	}
	list := make([]formats.Opcode, len(ops))
	for i, op := range ops {
		first := ops[slices.IndexFunc(ops, func(other Op) bool { return other.Action == op.Action && other.Family == op.Family })]
		list[i] = formats.Opcode{
			Name: op.Name, Operation: op.Name, Action: first.Name, Number: fmt.Sprintf("0x%02X", op.Number),
			Operands: operands[op.Operand], Effect: op.Effect, Family: op.Family,
		}
		if op.Action == Unknown {
			list[i].Meaning = formats.Meaningless
		}
	}
	return list
}
