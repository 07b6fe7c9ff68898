package parrot

import (
	"slices"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// The sizes of the machine.
const (
	Registers   = 32 // in each of the four files
	MaxOperands = 5
)

// An Op is an opcode: one operand form of a mnemonic.
type Op struct {
	ID       formats.OpID // also its number
	Name     string       // the mnemonic and the operand kinds, as in add_i_i_ic
	Mnemonic string
	Operands []OperandKind
	// Signature has the Type of each operand, as in "iii".
	Signature string
	// Loads says that the first operand is written and not read.
	Loads bool
	// Relative says that the last operand is a distance in words from the opcode.
	Relative bool

	row *row
}

// HasLabel reports whether the last operand is a literal distance.
func (op *Op) HasLabel() bool { return op.Relative && op.Operands[len(op.Operands)-1] == IC }

// An OperandKind says what an operand's word holds.
type OperandKind uint8

// The kinds of operand.
const (
	I   OperandKind = iota // an integer register
	N                      // a number register
	S                      // a string register
	P                      // an object register
	K                      // an object register that holds a key
	KI                     // an integer register, as a key
	IC                     // an integer
	KIC                    // an integer, as a key
	NC                     // the index of a number constant
	SC                     // the index of a string constant
	KC                     // the index of a key constant
)

var kindNames = []string{"i", "n", "s", "p", "k", "ki", "ic", "kic", "nc", "sc", "kc"}

func (k OperandKind) String() string { return kindNames[k] }

// Type returns 'i', 'n', 's', 'p' or 'k', wherever the operand comes from.
func (k OperandKind) Type() byte { return "inspkkiknsk"[k] }

// IsRegister reports whether the word is the number of a register.
func (k OperandKind) IsRegister() bool { return k <= KI }

// IsConstant reports whether the word is the index of a constant.
func (k OperandKind) IsConstant() bool { return k >= NC }

// A Class is the number of a class of objects (PMCs).
type Class uint8

// The classes.
const (
	Array Class = iota
	Boolean
	PerlUndef
	PerlInt
	PerlNum
	PerlString
	PerlArray
	PerlHash
	Pointer
	IntQueue
	Sub
	Coroutine
	Continuation
	CSub
	MultiArray
	KeyClass
	Classes // how many there are
)

func (c Class) String() string {
	return [...]string{
		"Array", "Boolean", "PerlUndef", "PerlInt", "PerlNum", "PerlString", "PerlArray", "PerlHash",
		"Pointer", "IntQueue", "Sub", "Coroutine", "Continuation", "CSub", "MultiArray", "Key", "no class",
	}[min(c, Classes)]
}

// A row of the instruction table gives consecutive opcodes, one for each of its
// operand forms. In an effect, $1 is the first operand.
type row struct {
	first    formats.OpID
	mnemonic string
	forms    string
	family   string
	traits   traits
	effect   string
}

type traits uint8

const (
	loads traits = 1 << iota
	relative
	host
	meaningless
)

var ops = func() []Op {
	list := make([]Op, 865)
	for _, r := range slices.Concat(dataOps, computeOps, machineOps) {
		for i, form := range strings.Split(r.forms, " ") {
			op := Op{
				ID: r.first + formats.OpID(i), Name: r.mnemonic, Mnemonic: r.mnemonic,
				Loads: r.traits&loads != 0, Relative: r.traits&relative != 0, row: &r,
			}
			for name := range strings.FieldsFuncSeq(form, func(r rune) bool { return r == ',' }) {
				kind := OperandKind(slices.Index(kindNames, name))
				op.Name, op.Signature, op.Operands = op.Name+"_"+name, op.Signature+string(kind.Type()), append(op.Operands, kind)
			}
			list[op.ID] = op
		}
	}
	return list
}()

// OpOf returns the row that Format.Opcodes has at id.
func OpOf(id formats.OpID) *Op { return &ops[id] }

// opcodes names each operation by its mnemonic, and by its signature too if the
// mnemonic has several.
func opcodes() []formats.Opcode {
	signature, overloaded := map[string]string{}, map[string]bool{}
	for _, op := range ops {
		if other, ok := signature[op.Mnemonic]; ok && other != op.Signature {
			overloaded[op.Mnemonic] = true
		}
		signature[op.Mnemonic] = op.Signature
	}
	list := make([]formats.Opcode, len(ops))
	for i, op := range ops {
		list[i] = formats.Opcode{
			Name: op.Name, Operation: op.Mnemonic, Action: op.action(), Number: strconv.Itoa(i),
			Operands: strings.Split(op.row.forms, " ")[op.ID-op.row.first], Effect: op.row.effect, Family: op.row.family,
		}
		if overloaded[op.Mnemonic] {
			list[i].Operation += "." + op.Signature
		}
		if op.row.traits&host != 0 {
			list[i].Meaning = formats.Host
		} else if op.row.traits&meaningless != 0 {
			list[i].Meaning = formats.Meaningless
		}
	}
	return list
}

func (op *Op) action() string {
	switch op.Mnemonic {
	case "eq", "ne", "lt", "le", "gt", "ge", "if", "unless":
		return "test"
	case "inc", "dec":
		return op.row.family + ".step"
	}
	return op.row.family + "." + op.Mnemonic
}
