package shake

import (
	_ "embed" // for the cases
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/builder"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/asm"
)

const (
	// sentinel lies under a case's operands and is printed last.
	sentinel = 777
	// pattern has eight different bytes, with the high bit set in every other one.
	pattern = 0x11_a2_33_c4_55_e6_77_88
)

//go:embed cases.asm
var cases string

//go:embed cases_trap.asm
var trapCases string

//go:embed cases_link.asm
var linkCases string

type suite struct {
	scope  *generators.Scope
	probes []generators.Probe
}

func probes(scope *generators.Scope) []generators.Probe {
	s := &suite{scope: scope}
	s.written(asm.Cases(cases))
	s.containers()
	for _, id := range scope.Opcodes() {
		s.opcode(shake.OpOf(id))
		for _, t := range traps()[id] {
			s.trap(t)
		}
	}
	return s.probes
}

func quirkProbes(scope *generators.Scope) []generators.Probe {
	s := &suite{scope: scope}
	s.written(builder.QuirkCases(cases))
	return s.probes
}

func (s *suite) written(list []asm.Case) {
	for _, c := range list {
		op, isExec := language.Lookup(strings.Split(c.Name, "/")[1])
		if !isExec {
			op = formats.NoOp
		}
		if !isExec || s.scope.Allows(op) {
			s.add(c.Name, op, s.guarded(func(e *emitter) { e.Write(c.Text) }))
		}
	}
}

func (s *suite) opcode(op *shake.Op) {
	switch op.Action {
	case shake.Push, shake.Pop, shake.Dup:
		s.stack(op)
	case shake.Load, shake.Store:
		s.locals(op)
	case shake.Pcast:
		s.casts()
	case shake.Pow:
		s.powers(op)
	case shake.Print, shake.Println:
		s.printing(op)
	case shake.Ret:
		s.unsetResults()
	case shake.SetResult:
		s.results(op)
	case shake.InvokeStatic, shake.InvokeVirtual, shake.NewObject:
		s.arguments(op)
	case shake.LoadStatic, shake.StoreStatic:
		s.statics(op)
	case shake.LoadVirtual, shake.StoreVirtual:
		s.fields(op)
	case shake.NewArray, shake.ArrayLoad, shake.ArrayStore:
		s.arrays(op)
	default:
		if arity(op) > 0 {
			s.arithmetic(op)
		} else if tests(op) || op.Operand == shake.TargetOperand {
			s.condition(op)
		}
	}
}

func (s *suite) program(write func(*emitter)) *shake.File {
	return backend.Fixed(s.scope, func(b *builder.Builder) { write(b.Emitter.(*emitter)) }).(*shake.File)
}

// guarded returns a program that runs write between pushing and printing the sentinel.
func (s *suite) guarded(write func(*emitter)) *shake.File {
	return s.program(func(e *emitter) {
		e.push(shake.I32, sentinel)
		write(e)
		e.observe(shake.I32)
	})
}

func (s *suite) add(name string, op formats.OpID, f *shake.File, libraries ...formats.Model) {
	s.probes = append(s.probes, generators.Probe{Name: name, Op: op, Linked: generators.Linked{Main: f, Libraries: libraries}})
}

func (s *suite) exec(op *shake.Op, what string, write func(*emitter)) {
	s.add("exec/"+op.Name+"/"+what, op.ID, s.guarded(write))
}

// trap prints before the trap, which must stay printed, and after it, which must not be.
func (s *suite) trap(t trap) {
	s.add("trap/"+t.name, t.op.ID, s.program(func(e *emitter) {
		e.say(sentinel)
		e.trap(t)
		e.say(-1)
	}))
}
