package letin

import (
	_ "embed" // for the cases
	"slices"
	"strconv"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/builder"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/asm"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

//go:embed prelude.asm
var prelude string

//go:embed depth.asm
var deepPrelude string

var backend = &builder.Backend{
	Templates: &asm.Templates{
		Language: language, Prelude: prelude + deepPrelude,
		Macros: []string{"print", "printf", "prints", "pass", "resume", "receive", "catch", "finish"},
	},
	Essential: essential,
	NewEmitter: func(b *builder.Builder) builder.Emitter {
		return &emitter{Builder: b, placements: []placement{asConstant}}
	},
}

// An emitter writes a Letin program. Between statements the IO object is on top of the
// expression stack. An instruction that pops too much or too little then shows, and a
// statement can be removed without a change to any other. In a deep program the checksum
// lies above the IO object.
type emitter struct {
	*builder.Builder
	frame
	// ended is the frame as it was at the end of the last block, before the builder restored it.
	ended frame

	isPure     bool        // the entry has no IO object, and returns what it would print
	placements []placement // that this program draws from
	lastBits   bool        // it prints the last bits of floats too
}

// A frame is what the emitter knows of the function that it is writing.
type frame struct {
	variables []listing.Operand // where the builder's variables are now
	known     []value           // that later statements may use again
	results   []value           // of a pure entry

	summing      *listing.Definition // the function, if it has the checksum
	isChangeable bool                // its first variable is the one for Change

	// locals is how many the first lines of the function define.
	function      *listing.Definition
	lines, locals int
}

func (e *emitter) Begin() {
	if !e.Plain() {
		e.lastBits = e.OneIn(3) && e.Scope.Allows(opFsub.ID)
		for where := inVariable; where <= inPoppedThunk; where++ {
			if e.Bool() && (where < inThunk || e.Scope.Has(featureLazy) && e.OneIn(3)) {
				e.placements = append(e.placements, where)
			}
		}
		e.isPure = !e.Deep && e.OneIn(12) && e.Scope.Has(featurePureEntry) && e.Scope.Allows(opRtuple.ID)
	}
	if e.isPure {
		e.Function.Operands = []listing.Operand{option("args", 1)}
	} else {
		e.emit(opPush, opRload, register(letin.Argument, 1))
	}
	if e.Deep {
		e.emit(opPush, opIload, listing.Int(0))
		e.NewVariable(builder.Constant(1))
		e.summing, e.isChangeable = e.Function, true
	}
}

func (e *emitter) End() {
	if e.hasChecksum() {
		e.emit(opLet, opIload, pp)
	}
	if !e.isPure {
		e.finish()
		return
	}
	for _, v := range e.results {
		e.emit(opArg, loads[v.kind], *v.home)
	}
	e.emit(opRet, opRtuple)
}

func (e *emitter) File() formats.Model {
	if !e.Plain() {
		varyContainer(e.Chooser, e.Scope, &e.Listing)
	}
	return e.Assemble()
}

func (e *emitter) Save() func() {
	saved := e.frame
	return func() { e.ended, e.frame = e.frame, saved }
}

// emit adds an instruction that holds an operation.
func (e *emitter) emit(outer, op *letin.Op, operands ...listing.Operand) {
	e.EmitPrefixed(outer.ID, op.ID, operands...)
}

// local returns the newest local (1), or the one before (2), and so on.
func (e *emitter) local(back int) listing.Operand {
	if e.function != e.Function {
		e.function, e.lines, e.locals = e.Function, 0, 0
	}
	e.lines, e.locals = e.Here(), e.locals+countLocals(e.Function.Lines[e.lines:])
	return register(letin.Local, e.locals-back)
}

// let runs an operation and returns the local that holds its result.
func (e *emitter) let(op *letin.Op, operands ...listing.Operand) listing.Operand {
	e.emit(opLet, op, operands...)
	e.Emit(opIn.ID)
	return e.local(1)
}

// letPair runs an operation that gives a pair, and returns the locals that hold its halves.
func (e *emitter) letPair(op *letin.Op, operands ...listing.Operand) (first, second listing.Operand) {
	e.emit(opLetTuple, op, operands...)
	e.Emit(opIn.ID)
	return e.local(2), e.local(1)
}

// pass calls a function on the pending arguments and the IO object, which it returns.
func (e *emitter) pass(fn listing.Operand) {
	e.emit(opArg, opRload, pp)
	e.emit(opPush, opRcall, fn)
}

// resume runs an operation that gives a pair of something and the IO object, and returns the former.
func (e *emitter) resume(op *letin.Op, operands ...listing.Operand) listing.Operand {
	answer, io := e.letPair(op, operands...)
	e.emit(opPush, opRload, io)
	return answer
}

// catch runs a try whose functions get the two ints, and returns the int that comes back.
func (e *emitter) catch(body, handler, x, y listing.Operand) listing.Operand {
	e.emit(opArg, opIload, x)
	e.emit(opArg, opIload, y)
	// Where calls are lazy the IO object is a thunk. Only one case tests that try forces it.
	if e.Scope.Allows(opRforce.ID) {
		e.emit(opArg, opRforce, pp)
	} else {
		e.emit(opArg, opRload, pp)
	}
	return e.resume(opTry, body, handler)
}

// finish returns the pair of 0 and the IO object, which printing nothing gives.
func (e *emitter) finish() {
	e.emit(opArg, opRload, e.Prelude("nothing"))
	e.emit(opArg, opRload, pp)
	e.emit(opRet, opRncall, listing.Word("put_string"))
}

// Macro expands one of these:
//
//	print OP(..), printf OP(..), prints OP(..)  observe an int, a float or a string
//	pass &f, finish                             are the methods of those names
//	resume OP(..)                               is that method, and prints the int
//	receive &f                                  calls a function that returns the checksum and the IO object
//	catch &body                                 runs a try whose handler prints the error's code
//	catch &body, &handler                       runs a try on two ints, and prints the int that comes back
func (e *emitter) Macro(name string, operands []listing.Operand) {
	switch {
	case name == "finish":
		e.finish()
	case name == "pass":
		e.pass(operands[0])
	case name == "receive":
		e.call(operands[0].To, 0)
		e.receive()
	case name == "resume":
		e.observe(letin.IntKind, opIload, e.resume(letin.OpNamed(operands[0].Text), operands[0].Items...))
	case name == "catch" && len(operands) == 1:
		e.catchCode(operands[0])
	case name == "catch":
		x, y := e.Placeholder("int"), e.Placeholder("int")
		e.observe(letin.IntKind, opIload, e.catch(operands[0], operands[1], x, y))
	default:
		e.observe(letin.Kind(slices.Index(printers, name)), letin.OpNamed(operands[0].Text), operands[0].Items...)
	}
}

// The parts of a numeral.
var (
	spaces   = []string{"", "", " ", "\t\n\v\f\r "}
	signs    = []string{"", "-", "+"}
	suffixes = []string{"", "", " 1", "x", ".", "e", "e+", "E2", "e-3", ".5", ".25e1"}
)

// Placeholder gives any $int, $float or $string, a $count from 1 to 5, or a $numeral: a
// string that looks like a number.
func (e *emitter) Placeholder(name string) listing.Operand {
	switch c := e.Chooser; name {
	case "int":
		return listing.Int(c.Int(64))
	case "float":
		return listing.Float(c.Float())
	case "count":
		return listing.Int(c.Between(1, 5))
	case "string":
		if token := c.Token(); token != nil {
			return listing.String(string(token))
		}
		return listing.String(string(c.Bytes(c.Size(8))))
	default:
		digits := strconv.FormatUint(uint64(c.Int(64))>>c.Intn(64), 10)
		return listing.String(choice.Pick(c, spaces) + choice.Pick(c, signs) + digits + choice.Pick(c, suffixes))
	}
}
