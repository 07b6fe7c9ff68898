package glow

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// sentinel lies under a probe's operands and is printed last.
const sentinel = 777

type suite []generators.Probe

func probes(s *generators.Scope) []generators.Probe {
	var all suite
	all.containers()
	for _, id := range s.Opcodes() {
		switch op := glow.OpOf(id); {
		case computes(op):
			all.computation(op)
		case op.Action == glow.Jump:
			all.jumps(op)
		case op.Operand == glow.LocalOperand:
			all.locals(op)
		default:
			all.stack(op)
		}
	}
	return all
}

// add adds a program that runs write between pushing and printing the sentinel.
func (s *suite) add(name string, op *glow.Op, write func(*listing)) {
	var l listing
	l.push(sentinel)
	write(&l)
	l.emit(opCalln, 0)
	l.emit(opExit, 0)
	*s = append(*s, generators.Probe{Name: name, Op: op.ID, Linked: generators.Linked{Main: l.file()}})
}

func (s *suite) exec(op *glow.Op, what string, write func(*listing)) {
	s.add("exec/"+op.Name+"/"+what, op, write)
}

func (s *suite) containers() {
	add := func(name string, edit func(*glow.File)) {
		f := listing{{op: opLoadc, operand: sentinel}, {op: opCalln}, {op: opExit}}.file()
		edit(f)
		*s = append(*s, generators.Probe{Name: "container/" + name, Op: formats.NoOp, Linked: generators.Linked{Main: f}})
	}
	text := func(data string) glow.Constant { return glow.Constant{Type: glow.String, Data: formats.Text(data)} }
	tables := func(f *glow.File) {
		f.Constants = []glow.Constant{text("Main"), text("run")}
		for t := glow.ClassReference; t <= glow.MethodDefinition; t++ {
			f.Symbols = append(f.Symbols, glow.Symbol{Type: t, ClassName: uint32(t / 3), MethodName: uint32(1 - t/3)})
		}
	}
	add("no-tables", func(*glow.File) {})
	add("symbols", tables)
	add("ignored-argument", func(f *glow.File) { tables(f); f.Symbols[0].MethodName = math.MaxUint32 })
	add("empty-constant", func(f *glow.File) { f.Constants = []glow.Constant{text("")} })
	add("binary-constant", func(f *glow.File) { f.Constants = []glow.Constant{text("\x00\xff\x80\n"), text("a")} })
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
	add("unreached-objects", func(f *glow.File) {
		tables(f)
		append(parse(f.Code), line{op: named("new"), operand: 2}, line{op: named("calls"), operand: 3}, line{op: opExit}).into(f)
	})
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
	table := func(noise int64) func(*listing) {
		return func(l *listing) {
			lefts := edges(op)
			if arity(op) == 1 {
				lefts = lefts[:1]
			}
			for _, a := range lefts {
				for _, b := range edges(op) {
					if printable(op, a, b) {
						l.apply(op, withNoise(a, noise, op.Type), withNoise(b, -noise, op.Type))
						l.print(results(op))
					}
				}
			}
		}
	}
	s.exec(op, "simple", func(l *listing) {
		if op.Type.IsFloat() {
			l.apply(op, floatWord(7.5, op.Type), floatWord(2.25, op.Type))
		} else {
			l.apply(op, 23, 5)
		}
		l.print(results(op))
	})
	s.exec(op, "boundary", table(0))
	if op.Type.Bits() < 64 {
		s.exec(op, "upper-bits", table(0x5a5a5a5a5a5a5a5a))
	}
	if divides(op) {
		s.add("trap/divide-by-zero/"+op.Name, op, func(l *listing) { l.apply(op, 1, withNoise(0, -1, op.Type)) })
		if op.Type.IsSigned() && !printable(op, lowest(op.Type), -1) {
			s.add("trap/divide-overflow/"+op.Name, op, func(l *listing) { l.apply(op, lowest(op.Type), -1) })
		}
	}
}

func (s *suite) jumps(op *glow.Op) {
	words := append(choice.IntEdges(64), 1<<8, 1<<31, 1<<32)
	over := func(l *listing, w int64, filler int) {
		l.push(w)
		jump := l.jump(op)
		for range filler {
			l.push(w)
			l.print(1)
		}
		l.land(jump)
	}
	taken := int64(0)
	if op.When&glow.Zero == 0 {
		taken = map[bool]int64{true: 1, false: -1}[op.When&glow.Positive != 0]
	}
	s.exec(op, "boundary", func(l *listing) {
		for _, w := range words {
			over(l, w, 1)
		}
	})
	s.exec(op, "next", func(l *listing) { over(l, taken, 0) })
	s.exec(op, "far", func(l *listing) { over(l, taken, 1<<12+1) })
	s.exec(op, "backward", func(l *listing) {
		l.push(taken)
		ahead := l.jump(op)
		l.emit(opCalln, 0)
		l.emit(opExit, 0)
		l.land(ahead)
		l.push(1, taken)
		l.emit(op, int64(ahead+1))
		l.push(2)
	})
}

func (s *suite) locals(op *glow.Op) {
	load, store := op, opStorev
	if op.Action == glow.Store {
		load, store = opLoadv, op
	}
	slots := func(stores, loads []int64) func(*listing) {
		return func(l *listing) {
			for i, offset := range stores {
				l.push(-0x0102030405060708 * int64(i+1))
				l.emit(store, offset)
			}
			for _, offset := range loads {
				l.emit(load, offset)
				l.print(1)
			}
		}
	}
	spread := []int64{0, 8, 1 << 8, 1 << 15, 1 << 16, 1 << 19, glow.LocalBytes - 8}
	s.exec(op, "simple", slots([]int64{0}, []int64{0}))
	s.exec(op, "boundary", slots(spread, spread))
	s.exec(op, "overlap", slots([]int64{0, 8, 3}, []int64{0, 1, 3, 7, 8}))
	s.exec(op, "unaligned", slots([]int64{248, 256, 251, 4093}, []int64{248, 249, 251, 255, 256, 4093}))
}

func (s *suite) stack(op *glow.Op) {
	switch op.Action {
	case glow.Push:
		s.exec(op, "simple", func(*listing) {})
		s.exec(op, "boundary", func(l *listing) {
			for _, w := range append(choice.IntEdges(64), 1<<7, 1<<15, 1<<31, 1<<32, 0x0102030405060708) {
				l.push(w)
				l.print(1)
			}
		})
		s.exec(op, "full-stack", func(l *listing) {
			for i := range glow.StackWords - 2 {
				l.push(int64(i))
			}
			l.print(glow.StackWords - 2)
		})
	case glow.Native:
		s.exec(op, "boundary", func(l *listing) {
			for _, index := range []int64{0, 1, 1 << 8, 1 << 16, 1 << 31} {
				l.push(5)
				l.emit(op, index)
				l.print(2)
			}
		})
	case glow.Exit:
		s.exec(op, "boundary", func(l *listing) { l.emit(op, 0) })
	default:
		s.exec(op, "boundary", func(l *listing) {
			l.push(math.MinInt64, -0x0102030405060708)
			l.emit(op, 0)
			l.print(map[glow.Action]int{glow.Pop: 1, glow.Nop: 2, glow.Duplicate: 3}[op.Action])
		})
	}
}
