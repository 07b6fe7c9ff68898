package letin

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// An Op is a row of the instruction table: an instruction, an operation or a native.
type Op struct {
	ID     formats.OpID
	Class  Class
	Number uint8
	Name   string
	Family string
	Action Action
	A, B   Kind       // what it reads from its two fields; for a native, its arguments
	Result Kind       // NoKind for an instruction
	Type   ObjectType // of the object that it makes or reads
	Effect string
}

// A Class is one of the three numberings of the table.
type Class uint8

// The classes.
const (
	InstructionClass Class = iota
	OperationClass
	NativeClass
)

// A Kind says what an operand or a result is.
type Kind uint8

// The kinds. The first three are numbered as the value types are.
const (
	IntKind Kind = iota
	FloatKind
	RefKind
	AnyKind
	RawKind // the field itself, whatever its mode
	NoKind
)

// An Action is what a row does, whatever its kinds and object type.
type Action uint8

// The actions of instructions, which are also their numbers.
const (
	Let Action = iota
	In
	Ret
	JumpIf
	Jump
	Arg
	Retry
	LetTuple
	Throw
	Push
	Pop
	Rethrow
)

// The actions of operations.
const (
	Load Action = iota + Rethrow + 1
	Force
	Join // two halves make a word
	Negate
	Add
	Subtract
	Multiply
	Divide
	Remainder
	Not
	And
	Or
	Xor
	ShiftLeft
	ShiftRight
	ShiftRightUnsigned
	Equal
	NotEqual
	Less
	GreaterOrEqual
	Greater
	LessOrEqual
	Convert
	Power
	SquareRoot
	Exp
	Log
	Cos
	Sin
	Tan
	Acos
	Asin
	Atan
	Ceil
	Floor
	Round
	Trunc
	Construct
	Nth
	Length
	Concatenate
	TypeOf
	Fill
	UniqueNth
	SetNth
	UniqueLength
	UniqueTypeOf
	Share
	Call
	CallNative
	Try
	StackTrace
)

// The actions of natives.
const (
	Parse Action = iota + StackTrace + 1
	Spell
	GetChar
	PutChar
	GetLine
	PutString
)

// Evaluates reports whether the row is an instruction that holds an operation.
func (op *Op) Evaluates() bool {
	const set = 1<<Let | 1<<Ret | 1<<Arg | 1<<LetTuple | 1<<Push
	return uint64(set)>>op.Action&1 != 0
}

// Rough reports whether the last bits of the result differ between C libraries.
func (op *Op) Rough() bool { return op.Action == Power || op.Action >= Exp && op.Action <= Atan }

// ComparesObjects reports whether the row is req or rne.
func (op *Op) ComparesObjects() bool {
	return op.A == RefKind && (op.Action == Equal || op.Action == NotEqual)
}

var opsByNumber, opsByName = func() (numbers [NativeClass + 1][256]*Op, names map[string]*Op) {
	names = make(map[string]*Op, len(ops))
	for i := range ops {
		op := &ops[i]
		op.ID = formats.OpID(i)
		numbers[op.Class][op.Number], names[op.Name] = op, op
	}
	return numbers, names
}()

// OpOf returns the row that Format.Opcodes has at id.
func OpOf(id formats.OpID) *Op { return &ops[id] }

// OpNamed returns the row with that name, or nil.
func OpNamed(name string) *Op { return opsByName[name] }

// FirstLibraryNative is the lowest number that a native library can have. Such libraries
// reach the host, and bytesmith has none.
const FirstLibraryNative = 1024

// Native returns the native with that number, or nil.
func Native(number uint32) *Op {
	if number > 255 {
		return nil
	}
	return opsByNumber[NativeClass][number]
}

func opcodes() []formats.Opcode {
	list := make([]formats.Opcode, len(ops))
	for i, op := range ops {
		first := ops[slices.IndexFunc(ops, func(other Op) bool {
			return other.Family == op.Family && (other.Action == op.Action || op.Action >= Equal && op.Action <= LessOrEqual)
		})]
		list[i] = formats.Opcode{Name: op.Name, Operation: op.Name, Action: first.Name, Effect: op.Effect, Family: op.Family}
		var operands []string
		for _, k := range [...]Kind{op.A, op.B} {
			if k != NoKind {
				operands = append(operands, [...]string{IntKind: "int", FloatKind: "float", RefKind: "ref", RawKind: "number"}[k])
			}
		}
		list[i].Operands = strings.Join(operands, ", ")
		switch op.Class {
		case InstructionClass:
			list[i].Number = strconv.Itoa(int(op.Number))
		case OperationClass:
			list[i].Number = fmt.Sprintf("0x%02X", op.Number)
		case NativeClass:
			list[i].Effect = fmt.Sprintf("native %d: %s", op.Number, op.Effect)
		}
		if op.Evaluates() {
			list[i].Operands = "operation"
		}
	}
	return list
}
