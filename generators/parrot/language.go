package parrot

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/parrot"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// A Parrot file reads as one function. When a listing has more, their code is joined.
var language = &listing.Language{
	Format:     parrot.Format,
	Empty:      func(formats.Dialect) formats.Model { return newFile(4) },
	Read:       func(m formats.Model) *listing.Listing { return read(m.(*parrot.File), false) },
	Write:      func(l *listing.Listing) formats.Model { return write(l) },
	Mnemonic:   func(line *listing.Line) string { return parrot.OpOf(line.Op).Mnemonic },
	Overloaded: overloaded,
	Alike:      alike,
	Constant:   constantFor,
	SharedLogic: []listing.Operations{
		{"add.p*", "sub.p*", "mul.p*", "div.p*", "mod.p*"},       // the class of a result
		{"eq.p*", "ne.p*", "lt.p*", "le.p*", "gt.p*", "ge.p*"},   // the order of objects
		{"eq.*", "ne.*", "lt.*", "le.*", "gt.*", "ge.*"},         // the order of any values
		{"band.p*", "bor.p*", "bxor.p*", "bnot.p*", "sh[lr].p*"}, // an object as an integer
		{"fact.*"},            // the product
		{"gcd.*", "lcm.*"},    // the greatest divisor
		{"ord.*", "substr.*"}, // an offset in a string
		{"if.p*", "unless.p*", "and.p*", "or.p*", "xor.p*", "not.p*"}, // the truth of an object
	},
	NoOps: []string{"noop"},
}

func newFile(wordSize uint8) *parrot.File {
	return &parrot.File{Header: parrot.Header{WordSize: wordSize, OpcodeType: parrot.PerlOpcodes}}
}

type operand = listing.Operand

// The names of the groups that are operands. A constant's index is named after its kind, as in sc(3).
const (
	keyGroup      = "key"      // a key constant, even if a plain key could say the same
	distanceGroup = "distance" // the words from its second label to its first
)

// registerFiles has the letter of each kind of register, from parrot.I to parrot.P.
const registerFiles = "INSP"

func register(kind parrot.OperandKind, number int) operand {
	return listing.Register(registerFiles[kind:kind+1], number)
}

var (
	// plainKeys gives the kind of a key of one component that needs no constant.
	plainKeys  = map[parrot.OperandKind]parrot.OperandKind{parrot.IC: parrot.KIC, parrot.I: parrot.KI, parrot.P: parrot.K}
	indexKinds = map[string]parrot.OperandKind{"nc": parrot.NC, "sc": parrot.SC, "kc": parrot.KC}
)

// kindOf tells an operand's kind by its spelling.
func kindOf(o *operand) parrot.OperandKind {
	switch o.Kind {
	case listing.RegisterKind:
		file := strings.Index(registerFiles, strings.ToUpper(o.Text))
		if file < 0 || len(o.Text) != 1 {
			o.Unexpected("a register such as I0, N1, S2 or P3")
		}
		return parrot.OperandKind(file)
	case listing.FloatKind:
		return parrot.NC
	case listing.StringKind, listing.BytesKind:
		return parrot.SC
	case listing.GroupKind:
		return kindOfGroup(o)
	default:
		return parrot.IC
	}
}

func kindOfGroup(o *operand) parrot.OperandKind {
	if o.Text == "" && len(o.Items) == 1 && o.Items[0].Kind != listing.GroupKind {
		if kind, ok := plainKeys[kindOf(&o.Items[0])]; ok {
			return kind
		}
	}
	switch kind, isIndex := indexKinds[o.Text]; {
	case o.Text == "" || o.Text == keyGroup:
		return parrot.KC
	case isIndex:
		return kind
	case o.Text != distanceGroup:
		o.Place.Failf("unknown operand %.40s(...); want key, distance, nc, sc or kc", o.Text)
	}
	return parrot.IC
}

var classNames = func() (names []string) {
	for class := range parrot.Classes {
		names = append(names, class.String())
	}
	return names
}()

// namedInteger reads min, max or the name of a class.
func namedInteger(o *operand, wordSize uint8) int64 {
	switch spare := 64 - 8*wordSize; o.Text {
	case "min":
		return math.MinInt64 >> spare
	case "max":
		return math.MaxInt64 >> spare
	}
	return int64(o.OneOf(classNames...))
}

var opsByMnemonic = sync.OnceValue(func() map[string][]*parrot.Op {
	table := map[string][]*parrot.Op{}
	for id := range parrot.Format.Opcodes {
		op := parrot.OpOf(formats.OpID(id))
		table[op.Mnemonic] = append(table[op.Mnemonic], op)
	}
	return table
})

// formOf returns the opcode of a mnemonic that takes the operands, or nil. If there is
// none for the integers among them, they may stand for numbers.
func formOf(mnemonic string, operands []operand) *parrot.Op {
	kinds := make([]parrot.OperandKind, 0, parrot.MaxOperands)
	for i := range operands {
		kinds = append(kinds, kindOf(&operands[i]))
	}
	forms := opsByMnemonic()[mnemonic]
	for _, op := range forms {
		if slices.Equal(op.Operands, kinds) {
			return op
		}
	}
	for _, op := range forms {
		if slices.EqualFunc(op.Operands, kinds, accepts) {
			return op
		}
	}
	return nil
}

func accepts(want, got parrot.OperandKind) bool {
	return want == got || want == parrot.NC && got == parrot.IC
}

func overloaded(mnemonic string, line *listing.Line) (formats.OpID, bool) {
	forms := opsByMnemonic()[mnemonic]
	if len(forms) == 0 {
		return 0, false
	}
	op := formOf(mnemonic, line.Operands)
	if op == nil {
		const shown = 6
		var names []string
		for _, form := range forms[:min(len(forms), shown)] {
			names = append(names, form.Name)
		}
		line.Place.Failf("%s does not take these operands; its forms include %s (see `bytesmith rules parrot --opcodes`)",
			mnemonic, strings.Join(names, ", "))
	}
	return op.ID, true
}

func alike(line *listing.Line) (others []formats.OpID) {
	old := parrot.OpOf(line.Op)
	if old.Mnemonic == "print" || slices.Contains(essential, line.Op) {
		return nil
	}
	for _, op := range definedOps {
		if op != old && op.Relative == old.Relative && slices.Equal(op.Operands, old.Operands) {
			others = append(others, op.ID)
		}
	}
	return others
}

var constantKinds = map[parrot.OperandKind]parrot.OperandKind{parrot.I: parrot.IC, parrot.N: parrot.NC, parrot.S: parrot.SC}

// constantFor sets the register that the line writes, which is its first operand.
func constantFor(line *listing.Line, value listing.Operand) []listing.Line {
	if line.Op == formats.NoOp || len(line.Operands) == 0 || line.Operands[0].Kind != listing.RegisterKind {
		return nil
	}
	operands := []operand{line.Operands[0], value}
	if to, from := kindOf(&operands[0]), kindOf(&value); to != parrot.P && from != constantKinds[to] {
		return nil // that would be a conversion
	}
	return []listing.Line{listing.NewLine(formOf("set", operands).ID, operands...)}
}
