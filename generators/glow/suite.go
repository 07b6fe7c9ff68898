package glow

import (
	_ "embed" // for the cases
	"fmt"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/builder"
)

// sentinel lies under a probe's operands and is printed last.
const sentinel = 777

//go:embed cases.asm
var cases string

// endsInAJump has an operand in the last bytes of the file, past which a VM must not read.
const endsInAJump = `.case exec/jmp/last
	loadc 0 | jmp @start | done: exit
	start: loadc 777 | calln 0 | loadc 0 | jmp @done`

type suite struct {
	scope  *generators.Scope
	probes []generators.Probe
}

func probes(scope *generators.Scope) []generators.Probe {
	s := suite{scope, backend.Probes(scope, cases)}
	s.containers()
	s.probes = append(s.probes, backend.Files(scope, endsInAJump)...)
	for _, id := range scope.Opcodes() {
		switch op := glow.OpOf(id); {
		case computes(op):
			s.computation(op)
		case op.Action == glow.Jump:
			s.jumps(op)
		case op.Operand == glow.LocalOperand:
			s.locals(op)
		}
	}
	s.exec(opLoadc, "full-stack", func(e *emitter) {
		for i := range glow.StackWords - 2 {
			e.push(int64(i))
		}
		e.observe(glow.StackWords - 2)
	})
	return s.probes
}

func quirkProbes(scope *generators.Scope) []generators.Probe {
	return backend.ProbesOf(scope, builder.QuirkCases(cases))
}

// program runs write between pushing and printing the sentinel.
func (s *suite) program(write func(*emitter)) *glow.File {
	return backend.Fixed(s.scope, func(b *builder.Builder) {
		e := b.Emitter.(*emitter)
		e.push(sentinel)
		write(e)
		e.emit(opCalln, 0)
	}).(*glow.File)
}

func (s *suite) add(name string, op formats.OpID, f *glow.File) {
	s.probes = append(s.probes, generators.Probe{Name: name, Op: op, Linked: generators.Linked{Main: f}})
}

func (s *suite) exec(op *glow.Op, what string, write func(*emitter)) {
	s.add("exec/"+op.Name+"/"+what, op.ID, s.program(write))
}

func (s *suite) containers() {
	add := func(name string, edit func(*glow.File)) {
		f := s.program(func(*emitter) {})
		edit(f)
		s.add("container/"+name, formats.NoOp, f)
	}
	text := func(data string) glow.Constant { return glow.Constant{Type: glow.String, Data: formats.Text(data)} }
	tables := func(f *glow.File) {
		f.Constants = []glow.Constant{text("Main"), text("run")}
		for t := glow.ClassReference; t <= glow.MethodDefinition; t++ {
			f.Symbols = append(f.Symbols, glow.Symbol{Type: t, ClassName: uint32(t / 3), MethodName: uint32(1 - t/3)})
		}
	}
	add("symbols", tables)
	add("long-constant", func(f *glow.File) { f.Constants = []glow.Constant{text(strings.Repeat("x", 1<<16+1)), text("a")} })
	add("many-entries", func(f *glow.File) {
		f.Constants = slices.Repeat([]glow.Constant{text("a")}, 300)
		f.Symbols = slices.Repeat([]glow.Symbol{{Type: glow.MethodReference, ClassName: 299, MethodName: 256}}, 300)
	})
	add("gaps", func(f *glow.File) {
		tables(f)
		f.Arrange(assemblerOrder, [3]formats.Bytes{{0xff}, {0xff, 0xff, 0xff}, {0xff}})
	})
	add("far-code", func(f *glow.File) { f.Arrange(assemblerOrder, [3]formats.Bytes{1: slices.Repeat([]byte{0xff}, 1<<16)}) })
	names := [...]string{glow.SymbolTable: "symbols", glow.ConstantTable: "constants", glow.Bytecode: "code"}
	for _, o := range [][3]glow.Section{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		add(fmt.Sprintf("order/%s-%s-%s", names[o[0]], names[o[1]], names[o[2]]), func(f *glow.File) {
			tables(f)
			f.Arrange(o, [3]formats.Bytes{})
		})
	}
}

// edges returns the words that an instruction is tried on.
func edges(op *glow.Op) []int64 {
	t := op.Type
	if !t.IsFloat() {
		words := choice.IntEdges(t.Bits())
		if t.Bits() > 8 {
			// The last is a tie for a single only after rounding to a double.
			words = append(words, 1<<(t.Bits()/2), signed(0x4000004000000001, t))
		}
		return words
	}
	values := choice.FloatEdges()
	if op.Action == glow.Convert {
		bound := -float64(lowest(op.To))
		values = append(values, -bound, -bound-0.5, bound-0.5, bound-bound/(1<<24), 1.5, -0.5, 1e-40, 1e300, 1+1.0/(1<<24), 1+3.0/(1<<24))
	}
	words := []int64{1} // the least subnormal
	for _, x := range values {
		words = append(words, floatWord(x, t))
	}
	return words
}

func (s *suite) computation(op *glow.Op) {
	table := func(noise int64) func(*emitter) {
		return func(e *emitter) {
			lefts := edges(op)
			if arity(op) == 1 {
				lefts = lefts[:1]
			}
			for _, a := range lefts {
				for _, b := range edges(op) {
					if printable(op, a, b) {
						e.apply(op, withNoise(a, noise, op.Type), withNoise(b, -noise, op.Type))
						e.observe(results(op))
					}
				}
			}
		}
	}
	s.exec(op, "simple", func(e *emitter) {
		if op.Type.IsFloat() {
			e.apply(op, floatWord(7.5, op.Type), floatWord(2.25, op.Type))
		} else {
			e.apply(op, 23, 5)
		}
		e.observe(results(op))
	})
	s.exec(op, "boundary", table(0))
	if op.Type.Bits() < 64 {
		s.exec(op, "upper-bits", table(0x5a5a5a5a5a5a5a5a))
	}
	if divides(op) {
		s.add("trap/divide-by-zero/"+op.Name, op.ID, s.program(func(e *emitter) { e.apply(op, 1, withNoise(0, -1, op.Type)) }))
		if op.Type.IsSigned() && !printable(op, lowest(op.Type), -1) {
			s.add("trap/divide-overflow/"+op.Name, op.ID, s.program(func(e *emitter) {
				e.apply(op, lowest(op.Type), -1)
			}))
		}
	}
}

func (s *suite) jumps(op *glow.Op) {
	words := append(choice.IntEdges(64), 1<<8, 1<<31, 1<<32)
	over := func(e *emitter, w int64, filler int) {
		e.push(w)
		jump := e.Jump(op.ID)
		for range filler {
			e.push(w)
			e.observe(1)
		}
		e.Land(jump)
	}
	taken := int64(0)
	if op.When&glow.Zero == 0 {
		taken = map[bool]int64{true: 1, false: -1}[op.When&glow.Positive != 0]
	}
	s.exec(op, "boundary", func(e *emitter) {
		for _, w := range words {
			over(e, w, 1)
		}
	})
	s.exec(op, "next", func(e *emitter) { over(e, taken, 0) })
	s.exec(op, "far", func(e *emitter) { over(e, taken, 1<<12+1) })
	s.exec(op, "backward", func(e *emitter) {
		e.push(taken)
		ahead := e.Jump(op.ID)
		e.emit(opCalln, 0)
		e.emit(opExit, 0)
		e.Land(ahead)
		e.push(1, taken)
		e.Point(e.Jump(op.ID), ahead+1)
		e.push(2)
	})
}

func (s *suite) locals(op *glow.Op) {
	load, store := op, opStorev
	if op.Action == glow.Store {
		load, store = opLoadv, op
	}
	slots := func(stores, loads []int64) func(*emitter) {
		return func(e *emitter) {
			for i, offset := range stores {
				e.push(-0x0102030405060708 * int64(i+1))
				e.emit(store, offset)
			}
			for _, offset := range loads {
				e.emit(load, offset)
				e.observe(1)
			}
		}
	}
	spread := []int64{0, 8, 1 << 8, 1 << 15, 1 << 16, 1 << 19, glow.LocalBytes - 8}
	s.exec(op, "simple", slots([]int64{0}, []int64{0}))
	s.exec(op, "boundary", slots(spread, spread))
	s.exec(op, "overlap", slots([]int64{0, 8, 3}, []int64{0, 1, 3, 7, 8}))
	s.exec(op, "unaligned", slots([]int64{248, 256, 251, 4093}, []int64{248, 249, 251, 255, 256, 4093}))
}
