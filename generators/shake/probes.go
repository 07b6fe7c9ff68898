package shake

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

// sentinel lies under a probe's operands and is printed last.
const sentinel = 777

type suite struct {
	dialect formats.Dialect
	probes  []generators.Probe
}

func probes(scope *generators.Scope) []generators.Probe {
	s := &suite{dialect: scope.Dialect}
	s.constants()
	s.members()
	s.attributes()
	s.descriptors()
	s.packages()
	for _, id := range scope.Opcodes() {
		s.opcode(shake.OpOf(id))
	}
	for _, t := range slices.Concat(trapsByCause...) {
		if scope.Allows(t.op.ID) {
			s.trap(t)
		}
	}
	return s.probes
}

func (s *suite) opcode(op *shake.Op) {
	switch action := op.Action; {
	case arity(op) > 0:
		s.arithmetic(op)
	case tests(op) || op.Operand == shake.TargetOperand:
		s.condition(op)
	case op.Operand == shake.LocalOperand:
		s.locals(op)
	case op == opPcast:
		s.casts()
	case action == shake.Pow:
		s.powers(op)
	case op.Native():
		s.printing(op)
	case op == opRet || op == opInvokeStatic || action == shake.SetResult:
		s.calls(op)
	case op == opLoadStatic || op == opStoreStatic:
		s.statics(op)
	case op == opLoadVirtual || op == opStoreVirtual:
		s.fields(op)
	case op == opNewObject || op == opInvokeVirtual:
		s.objects(op)
	case op == opNewArray || action == shake.ArrayLoad || action == shake.ArrayStore:
		s.arrays(op)
	default:
		s.stack(op)
	}
}

// add adds a program whose main is what write emits, and returns its file.
func (s *suite) add(name string, op formats.OpID, write func(*assembler)) *builder {
	b := newBuilder(s.dialect, home)
	b.function(shake.Entry, write)
	s.probes = append(s.probes, generators.Probe{Name: name, Op: op, Linked: generators.Linked{Main: b.File}})
	return b
}

// exec adds a program that runs write between pushing and printing the sentinel.
func (s *suite) exec(op *shake.Op, what string, write func(*assembler)) {
	s.add("exec/"+op.Name+"/"+what, op.ID, func(a *assembler) {
		a.push(shake.I32, sentinel)
		write(a)
		a.print(shake.I32)
	})
}

// trap prints before the trap, which must stay printed, and after it, which must not be.
func (s *suite) trap(t trap) *builder {
	return s.add("trap/"+t.name, t.op.ID, func(a *assembler) {
		a.say(sentinel)
		t.write(a)
		a.depth = 0 // what follows must not raise max_stack
		a.say(-1)
	})
}

func (s *suite) arithmetic(op *shake.Op) {
	k := op.Kind
	apply := func(a *assembler, operands ...int64) {
		a.push(k, operands[:arity(op)]...)
		a.emit(op)
		a.print(resultOf(op))
	}
	s.exec(op, "simple", func(a *assembler) { apply(a, valueOf(29, k), valueOf(3, k)) })
	lower, upper := edges(k), edges(k)
	switch {
	case arity(op) == 1:
		upper, lower = upper[:1], append(lower, valueOf(255, k), valueOf(256, k), valueOf(1<<24, k), valueOf(1<<32, k), valueOf(1<<32-1, k))
	case shifts(op):
		upper = []int64{0, 1, 7, 8, 9, 15, 16, 31, 32, 33, 63, 64, 65, -1, 256}
	}
	s.exec(op, "boundary", func(a *assembler) {
		for _, x := range lower {
			for _, y := range upper {
				if settled(op, x, y) {
					apply(a, x, y)
				}
			}
		}
	})
	if op.Action == shake.Cmp && !k.Float() {
		// Each byte decides once, against a lower byte that points the other way.
		s.exec(op, "bytes", func(a *assembler) {
			for i := range k.Size() {
				apply(a, 2<<(8*i), 2<<(8*i)-1)
				apply(a, 0, 1<<(8*i))
			}
		})
	}
	if op == opUlcmp {
		s.exec(op, "references", compareReferences)
	}
}

func compareReferences(a *assembler) {
	a.newArray("I", 0)
	a.emit(opLdup, opUlcmp)
	a.print(shake.U8)
	a.newArray("I", 0)
	a.newArray("I", 0)
	a.emit(opUlcmp, shake.Ceq.Only())
	a.print(shake.U8)
	a.newArray("I", 0)
	a.push(shake.I64, 0)
	a.emit(opUlcmp, shake.Cne.Only())
	a.print(shake.U8)
}

func (s *suite) condition(op *shake.Op) {
	inputs := []int64{0, 1, 2}
	if op.Action == shake.Jz || op.Action == shake.Jnz {
		inputs = append(inputs, 3, 0x7f, 0x80, 0xff)
	}
	feed := func(a *assembler, input int64) {
		if op != opJmp {
			a.push(shake.U8, input)
		}
	}
	s.exec(op, "boundary", func(a *assembler) {
		for _, input := range inputs {
			if feed(a, input); tests(op) {
				a.emit(op)
				a.print(shake.U8)
				continue
			}
			skip := a.jump(op)
			a.say(input)
			a.land(skip)
		}
	})
	if tests(op) {
		return
	}
	taken := map[shake.Action]int64{shake.Jnz: 1, shake.Je: 1, shake.Jl: 2, shake.Jle: 2}[op.Action]
	// The jump goes far forward, and from there back.
	s.exec(op, "far-and-back", func(a *assembler) {
		feed(a, taken)
		out := a.jump(op)
		back := uint64(len(a.lines))
		a.say(2)
		feed(a, taken)
		end := a.jump(op)
		for range 1 << 16 / 9 {
			a.add(shake.Push.Op(shake.I64), 0, 0, 0)
		}
		a.land(out)
		a.say(1)
		feed(a, taken)
		a.emitWith(op, back)
		a.land(end)
	})
}
