package blaze

import (
	"fmt"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// An Op is an opcode. Its number is also its index in Format.Opcodes.
type Op uint8

// The opcodes.
const (
	Nop Op = iota
	Pop
	ExtendedArg
	LdNull
	LdArg
	LdConst
	LdLocal
	LdVar
	LdFunc
	LdClass
	LdBool
	StLocal
	StVar
	StArg
	Call
	Ret
	Add
	Sub
	Mul
	Div
	IntDiv
	Throw
	Catch
	TryEnd
	Eq
	Lt
	Lte
	Not
	Jmp
	JmpB
	JmpA
	JmpT
	JmpF
	Or
	And
	Dup
	Varargs
	LdList
	LdObj
	LdIndex
	StIndex
	LdProp
	StProp
	LdEvent
	Iter
	New
	Attach
)

// The built-in members and library functions, which follow the opcodes in
// Format.Opcodes. Those from ConsoleInput on touch the host.
const (
	StringLength = formats.OpID(Attach) + 1 + iota
	StringSplit
	ListLength
	ListAppend
	ListPop
	ListContains
	DictLength
	DictKeys
	DictContains
	DictGet
	IteratorAvailable
	IteratorNext
	ConsolePrint
	ConsoleWrite
	ParseStr
	ParseBool
	ParseNum
	ConsoleInput
	ConsoleKey
	ConsoleClear
	ModuleLoad
)

// An OperandKind says what an instruction's operand means.
type OperandKind uint8

// The kinds of operand. Indexes count from 0, and the last three count instructions
// without their prefixes.
const (
	NoOperand       OperandKind = iota // it is ignored
	PrefixOperand                      // a high byte of the next operand
	CountOperand                       // a number of values or pairs on the stack
	BooleanOperand                     // 1 for true
	ArgumentOperand                    // the index of an argument
	LocalOperand                       // scopes to go up, times 256, plus a slot
	ConstantOperand                    // the index of a constant
	NameOperand                        // the index of a string constant
	FunctionOperand                    // the index of a function
	ClassOperand                       // the index of a class
	ForwardOperand                     // a distance ahead
	BackwardOperand                    // a distance back
	AbsoluteOperand                    // the index of an instruction
)

// ID returns the opcode's index in Format.Opcodes, or NoOp if it is not assigned.
func (op Op) ID() formats.OpID {
	if op > Attach {
		return formats.NoOp
	}
	return formats.OpID(op)
}

// Operand returns what the opcode's operand means.
func (op Op) Operand() OperandKind {
	if op > Attach {
		return NoOperand
	}
	return ops[op].operand
}

// Jumps reports whether the operand names an instruction, as that of CATCH does too.
func (op Op) Jumps() bool { return op.Operand() >= ForwardOperand }

func (op Op) String() string {
	if op > Attach {
		return fmt.Sprintf("(unknown opcode %d)", uint8(op))
	}
	return ops[op].name
}

func opcodes() []formats.Opcode {
	operands := [...]string{
		PrefixOperand: "high byte", CountOperand: "count n", BooleanOperand: "value", ArgumentOperand: "argument",
		LocalOperand: "256 level + slot", ConstantOperand: "constant", NameOperand: "string constant",
		FunctionOperand: "function", ClassOperand: "class",
		ForwardOperand: "distance a", BackwardOperand: "distance a", AbsoluteOperand: "instruction a",
	}
	var list []formats.Opcode
	for number, op := range ops {
		list = append(list, formats.Opcode{
			Name: op.name, Operation: op.name, Action: op.name, Number: fmt.Sprint(number),
			Operands: operands[op.operand], Effect: op.effect, Family: op.family,
		})
	}
	list[IntDiv].Meaning = formats.Meaningless
	for _, m := range members {
		family, _, _ := strings.Cut(m.name, ".")
		list = append(list, formats.Opcode{Name: m.name, Operation: m.name, Action: m.name, Effect: m.effect, Family: family})
	}
	for id := ConsoleInput; id <= ModuleLoad; id++ {
		list[id].Meaning = formats.Host
	}
	return list
}
