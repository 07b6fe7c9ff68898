package letin

import (
	"cmp"
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// A Letin listing has no relocation table: an operand that names a function, a variable,
// a symbol or a native implies its relocation. docs/formats/letin.md has the spellings.
var language = &listing.Language{
	Format:         letin.Format,
	Empty:          func(formats.Dialect) formats.Model { return new(letin.File) },
	Read:           func(m formats.Model) *listing.Listing { return read(m.(*letin.File), constantsInline) },
	Write:          func(l *listing.Listing) formats.Model { return write(l) },
	Directives:     []string{variableDirective, objectDirective, symbolDirective, layoutDirective},
	HoldsOperation: func(id formats.OpID) bool { return letin.OpOf(id).Evaluates() },
	Alike:          alike,
	Constant:       constantFor,
	SharedLogic: []listing.Operations{
		{"r*nth", "r*nth?", "r*nth??"}, // the check of an index
		{"ru*fill*"},                   // the check of a length
		{"ru*to*"},                     // the shared copy
	},
	FeatureSites: map[string]listing.Operations{string(featureMemo): {"icall", "fcall", "rcall"}},
	NoOps:        []string{"jump @next | next:", "pop 0", "jc 0, @next | next:"},
	Removing:     renumberLocals,
}

const (
	variableDirective = "variable"
	objectDirective   = "object"
	symbolDirective   = "symbol"
	layoutDirective   = "layout"
)

var (
	// registers has the prefix of each mode whose operands are numbered.
	registers = []string{letin.Local: "lv", letin.Argument: "a", letin.Global: "g", letin.Peeked: "ev"}
	// The words for each letin.Strategy, letin.SymbolType and letin.ObjectType.
	strategyWords = []string{"eager", "lazy", "memoized", "lazy_memoized"}
	symbolWords   = []string{"function", "variable", "native"}
	objectWords   = []string{"iarray8", "iarray16", "iarray32", "iarray64", "sfarray", "dfarray", "rarray", "tuple"}
)

// pp takes the top of the expression stack.
var pp = listing.Word("pp")

func register(mode letin.Mode, n int) listing.Operand { return listing.Register(registers[mode], n) }

func isRegister(o *listing.Operand, mode letin.Mode) bool {
	return o.Kind == listing.RegisterKind && o.Text == registers[mode]
}

func isPopped(o *listing.Operand) bool { return o.Kind == listing.WordKind && o.Text == pp.Text }

// global puts a constant into a variable of its own.
func global(constant listing.Operand) listing.Operand { return listing.Group("global", constant) }

func rawOperand(mode letin.Mode, field uint32) listing.Operand {
	return listing.Group("raw", listing.Int(mode), listing.Int(field))
}

// option returns a named integer.
func option[N ~int | ~int64 | ~uint8 | ~uint32](name string, n N) listing.Operand {
	return listing.Named(name, listing.Int(n))
}

// numberOr returns the value of a named integer of that many bits, or else the default.
func numberOr(operands []listing.Operand, name string, width int, usual int64) int64 {
	if o := listing.Option(operands, name); o != nil {
		return o.Bits(width)
	}
	return usual
}

func define(directive string, operands ...listing.Operand) *listing.Definition {
	return &listing.Definition{Directive: directive, Operands: operands}
}

// held returns a line whose instruction holds an operation.
func held(outer, op *letin.Op, operands ...listing.Operand) listing.Line {
	return listing.Line{Prefix: outer.ID, Op: op.ID, Operands: operands}
}

// needsVariable reports whether a constant suits an operand of the kind, but fits in no immediate.
func needsVariable(k letin.Kind, o *listing.Operand) bool {
	switch o.Kind {
	case listing.IntKind:
		return k == letin.IntKind && o.Int != int64(int32(o.Int))
	case listing.FloatKind:
		return k == letin.FloatKind && !isSingle(o.Number())
	case listing.ReferenceKind:
		return k == letin.RefKind && o.To.Directive == objectDirective
	case listing.GroupKind:
		return k == letin.RefKind && slices.Contains(objectWords, o.Text)
	default:
		return k == letin.RefKind && (o.Kind == listing.StringKind || o.Kind == listing.BytesKind)
	}
}

func isSingle(x float64) bool { return float64(float32(x)) == x }

func singleBits(x float64) int32 { return int32(math.Float32bits(float32(x))) }

// elementAddress returns the address that a relocation of element i of an object has.
func elementAddress(object int64, t letin.ObjectType, i int) uint32 {
	const header = 8
	return uint32(object + header + int64(i*min(t.Width(), 8)))
}

// namesNatives reports whether a file with the flags refers to natives through symbols.
func namesNatives(flags letin.Flags) bool {
	return flags&letin.Relocatable != 0 && flags&letin.NativeSymbols != 0
}

// compareRelocations and compareInfos give the order that the tables have without a layout.
func compareRelocations(a, b letin.Relocation) int {
	block := func(rel letin.Relocation) letin.Site { return max(rel.Type.Site(), letin.InB) }
	return cmp.Or(cmp.Compare(block(a), block(b)), cmp.Compare(a.Address, b.Address),
		cmp.Compare(a.Type.Site(), b.Type.Site()), cmp.Compare(a.Type, b.Type), cmp.Compare(a.Symbol, b.Symbol))
}

func compareInfos(a, b letin.Info) int {
	return cmp.Or(cmp.Compare(a.Function, b.Function), cmp.Compare(a.Strategy, b.Strategy),
		cmp.Compare(a.Mask, b.Mask), cmp.Compare(a.Reserved, b.Reserved))
}

func alike(line *listing.Line) (others []formats.OpID) {
	old := letin.OpOf(line.Op)
	if old.Class != letin.OperationClass || old.Action == letin.Load {
		return nil
	}
	for _, op := range operations {
		if op != old && op.A == old.A && op.B == old.B && (op.Result == old.Result || op.Action == old.Action) {
			others = append(others, op.ID)
		}
	}
	return others
}

// countLocals returns how many locals the lines define if no conditional jump is taken.
func countLocals(lines []listing.Line) (n int) {
	for i := 0; i < len(lines); i++ {
		switch line := &lines[i]; {
		case line.Prefix == opLet.ID:
			n++
		case line.Prefix == opLetTuple.ID:
			n += int(numberOr(line.Operands, "count", 64, 2))
		case line.Op == opJump.ID && line.Operands[0].Kind == listing.LabelKind:
			i += int(max(line.Operands[0].Int-1, 0))
		}
	}
	return n
}

// eachLocal calls visit for the number of each local that the lines read.
func eachLocal(lines []listing.Line, visit func(*int64)) {
	for i := range lines {
		listing.Walk(lines[i].Operands, func(o *listing.Operand) {
			if isRegister(o, letin.Local) {
				visit(&o.Int)
			}
		})
	}
}

func renumberLocals(fn *listing.Definition, from, to int) {
	first, last := countLocals(fn.Lines[:from]), countLocals(fn.Lines[:to])
	eachLocal(fn.Lines[to:], func(local *int64) { *local = generators.Renumber(*local, first, last) })
}

func constantFor(line *listing.Line, value listing.Operand) []listing.Line {
	if line.Prefix == formats.NoOp {
		return nil
	}
	load := map[listing.Kind]string{listing.IntKind: "iload", listing.FloatKind: "fload", listing.StringKind: "rload"}[value.Kind]
	return []listing.Line{held(letin.OpOf(line.Prefix), letin.OpNamed(load), value)}
}
