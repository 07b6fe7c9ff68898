package blaze

import (
	"math"
	"math/bits"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// A Blaze listing defines variables, functions and classes. Its tables have the header, and
// the constants if they are not those that the definitions use, in the order of first use.
var language = &listing.Language{
	Format:     blaze.Format,
	Empty:      func(d formats.Dialect) formats.Model { return newFile(d) },
	Read:       func(m formats.Model) *listing.Listing { return read(m.(*blaze.File)) },
	Write:      func(l *listing.Listing) formats.Model { return write(l) },
	Directives: []string{variableDirective, classDirective},
	Alike:      alike,
	Constant:   constantFor,
	SharedLogic: []listing.Operations{
		{"console.print", "console.write", "parse.str", "ADD"},                              // the text of a value
		{"EQ", "list.contains", "LDOBJ", "LDINDEX", "STINDEX", "dict.contains", "dict.get"}, // equality
		{"JMPT", "JMPF", "NOT", "AND", "OR", "parse.bool"},                                  // truth
		{"LT", "LTE"},          // order
		{"LDINDEX", "STINDEX"}, // indexes
		{"LDPROP", "STPROP"},   // properties
		{"LDVAR", "STVAR"},     // variables
		{"LDLOCAL", "STLOCAL"}, // scopes
		{"LDARG", "STARG"},     // arguments
	},
	NoOps: []string{"NOP"},
}

const (
	variableDirective = "variable"
	classDirective    = "class"
	// initialiser names function 0 in assembly text.
	initialiser = "init"
)

// visibilities are the words for blaze.VariableType.
var visibilities = []string{"private", "public", "external"}

func newFile(d formats.Dialect) *blaze.File {
	return &blaze.File{Dialect: d, Version: blaze.Version{Major: 1}, Name: "case"}
}

// opOf returns a line's opcode. That of a raw line takes no operand.
func opOf(line *listing.Line) blaze.Op {
	if line.Op > blaze.Attach.ID() || line.Op == formats.NoOp {
		return math.MaxUint8
	}
	return blaze.Op(line.Op)
}

// impliedCounts returns how many arguments, and how many locals of its own, a function's code uses.
func impliedCounts(records []blaze.Record) (args, locals uint8) {
	for _, in := range (&blaze.Function{Records: records}).Merged() {
		count := uint8(min(in.Operand, math.MaxUint8-1) + 1)
		switch kind := in.Op.Operand(); {
		case kind == blaze.ArgumentOperand:
			args = max(args, count)
		case kind == blaze.LocalOperand && in.Operand <= math.MaxUint8:
			locals = max(locals, count)
		}
	}
	return args, locals
}

// impliedVariable reports whether an instruction declares the name that it uses, unless the
// file has a variable or a member of that name, and with which visibility.
func impliedVariable(op blaze.Op, name formats.Text) (blaze.VariableType, bool) {
	if name == "console" || name == "parse" || name == "module" {
		return blaze.External, op == blaze.LdVar || op == blaze.StVar
	}
	return blaze.Private, op == blaze.StVar && name != "this"
}

// knownNames returns the names of a file's variables and members.
func knownNames(f *blaze.File) map[formats.Text]bool {
	known, seen := map[formats.Text]bool{}, make([]bool, len(f.Constants))
	add := func(index int) {
		if index >= 0 && index < len(seen) && !seen[index] {
			known[f.Constants[index].String], seen[index] = true, true
		}
	}
	for _, v := range f.Variables {
		add(int(v.NameRef) - 1)
	}
	for _, c := range f.Classes {
		for _, member := range c.Members {
			add(int(member))
		}
	}
	return known
}

func stringConstant(text string) blaze.Constant {
	return blaze.Constant{Type: blaze.String, String: formats.Text(text)}
}

func prefixesFor(operand uint32) int { return max(bits.Len32(operand)-1, 0) / 8 }

// appendInstruction adds an instruction's records, with further prefixes if its operand needs them.
func appendInstruction(records []blaze.Record, in blaze.Instruction) []blaze.Record {
	for i := max(in.Prefixes, prefixesFor(in.Operand)); i > 0; i-- {
		records = append(records, blaze.Record{Op: blaze.ExtendedArg, Arg: uint8(in.Operand >> (8 * i))})
	}
	return append(records, blaze.Record{Op: in.Op, Arg: uint8(in.Operand)})
}

// alikeGroups has the opcodes that take the same operand and as many values.
var alikeGroups = [][]blaze.Op{
	{blaze.Add, blaze.Sub, blaze.Mul, blaze.Div, blaze.Eq, blaze.Lt, blaze.Lte, blaze.Or, blaze.And, blaze.LdIndex},
	{blaze.Not, blaze.Iter, blaze.Nop, blaze.Varargs, blaze.Throw},
	{blaze.LdNull, blaze.LdBool, blaze.LdEvent, blaze.Dup},
	{blaze.JmpT, blaze.JmpF},
	{blaze.Jmp, blaze.Catch},
	{blaze.New, blaze.Call},
	{blaze.LdList, blaze.LdObj, blaze.Pop},
}

func alike(line *listing.Line) (others []formats.OpID) {
	old := opOf(line)
	// Most calls and pops of one value are those that print.
	if (old == blaze.Call || old == blaze.Pop) && len(line.Operands) > 0 && line.Operands[0].Int == 1 {
		return nil
	}
	for _, group := range alikeGroups {
		for _, op := range group {
			if op != old && slices.Contains(group, old) {
				others = append(others, op.ID())
			}
		}
	}
	return others
}

func constantFor(_ *listing.Line, value listing.Operand) []listing.Line {
	lines := []listing.Line{listing.NewLine(blaze.LdConst.ID(), value)}
	if value.Kind == listing.IntKind && value.Int>>1 == 0 {
		lines = append(lines, listing.NewLine(blaze.LdBool.ID(), value), listing.NewLine(blaze.LdNull.ID()))
	}
	return lines
}
