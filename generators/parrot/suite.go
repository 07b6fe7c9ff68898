package parrot

import (
	_ "embed" // for the cases
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/parrot"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/builder"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/asm"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

//go:embed cases.asm
var cases string

//go:embed cases_objects.asm
var objectCases string

//go:embed cases_quirk.asm
var quirkCases string

//go:embed cases_trap.asm
var trapCases string

// The first form of an operation is tried on many tuples of edges. Its other forms
// differ only in where their operands come from, and get a few each.
const (
	manyTuples = 200
	fewTuples  = 8
)

// A suite holds the cases of one word size.
type suite struct {
	scope  *generators.Scope
	probes []generators.Probe
}

// probes has each case in the word sizes that the scope allows. The names of the wide ones end in -64.
func probes(scope *generators.Scope) []generators.Probe {
	all := quirkProbes(scope)
	if scope.Has(featureNarrow) || !scope.Has(featureWide) {
		all = append(all, probesOfOneSize(scopeWithout(string(featureWide)))...)
	}
	if scope.Has(featureWide) {
		for _, p := range probesOfOneSize(scopeWithout(string(featureNarrow))) {
			p.Name += "-64"
			all = append(all, p)
		}
	}
	return all
}

func quirkProbes(scope *generators.Scope) []generators.Probe {
	return backend.Probes(firstSize(scope), quirkCases)
}

// firstSize returns a scope that has everything but the word size that fixed cases are not to have.
func firstSize(scope *generators.Scope) *generators.Scope {
	if scope.Has(featureWide) && !scope.Has(featureNarrow) {
		return scopeWithout(string(featureNarrow))
	}
	return scopeWithout(string(featureWide))
}

func probesOfOneSize(scope *generators.Scope) []generators.Probe {
	s := suite{scope: scope}
	s.containers()
	seen := map[string]bool{}
	for _, id := range scope.Opcodes() {
		tuples, operation := manyTuples, parrot.Format.Opcodes[id].Operation
		if seen[operation] && !slices.Contains(parrot.OpOf(id).Operands, parrot.KC) {
			tuples = fewTuples
		}
		seen[operation] = true
		s.add("exec/"+parrot.OpOf(id).Name+"/boundary", id, func(e *emitter) { e.boundary(parrot.OpOf(id), tuples) })
	}
	s.probes = append(s.probes, backend.Probes(s.scope, cases+objectCases)...)
	for _, c := range asm.Cases(trapCases) {
		lines := templates.Parse(c.Text).Definitions[0].Lines
		s.add(c.Name, lines[len(lines)-1].Op, func(e *emitter) {
			e.Write(`say "before"`)
			e.Write(c.Text)
			e.Write(`say "after"`)
		})
	}
	return s.probes
}

func (s *suite) add(name string, op formats.OpID, write func(*emitter)) *parrot.File {
	f := backend.Fixed(s.scope, func(b *builder.Builder) { write(b.Emitter.(*emitter)) })
	s.probes = append(s.probes, generators.Probe{Name: name, Op: op, Linked: generators.Linked{Main: f}})
	return f.(*parrot.File)
}

// boundary tries an opcode on the tuples of its operands' edges, in a fixed shuffled
// order, until enough of them have had a meaning.
func (e *emitter) boundary(op *parrot.Op, enough int) {
	e.Chooser, e.thorough, e.reusing = choice.Seeded(uint64(op.ID), uint64(e.wordSize)), true, false
	tuples := 1
	for _, d := range inputs()[op.ID] {
		if d.edges != nil {
			tuples *= len(d.edges())
		}
	}
	order, kept := e.Permutation(tuples), 0
	// A usage makes choices of its own, so even an opcode with no operands is tried several times.
	for i := 0; kept < enough && (i < tuples || kept < fewTuples); i++ {
		if e.newStatement(); e.try(op, e.tuple(op, order[i%tuples]), formats.OK) {
			kept++
		}
	}
	e.reusing = true
	for range enough / 16 {
		e.newStatement()
		e.tryDrawn(op, formats.OK)
	}
}

// tuple returns the nth combination of the edges of an opcode's inputs.
func (e *emitter) tuple(op *parrot.Op, n int) (values []operand) {
	for _, d := range inputs()[op.ID] {
		if d.edges == nil {
			values = append(values, d.draw(e))
			continue
		}
		edges := d.edges()
		values, n = append(values, edges[n%len(edges)]), n/len(edges)
	}
	return values
}

// containers adds the cases whose files are too large or too odd to be written out.
func (s *suite) containers() {
	const constants = `say "text", 2.5, -3, max, min`
	file := func(name, text string, arguments ...operand) *parrot.File {
		return s.add("container/"+name, formats.NoOp, func(e *emitter) { e.Write(text, arguments...) })
	}
	f := file("fixup", constants)
	f.Fixup = slices.Repeat([]byte{0xff}, 3*size(f))

	file("long-string", `set_s_sc S0, $0 | length I0, S0 | ord I1, S0, -2 | say I0, I1, "next"`,
		listing.String(strings.Repeat("x", 1<<16)+"yz"))

	f = file("encodings", constants)
	for _, encoded := range encodedStrings {
		addConstant(f, parrot.Constant{String: &encoded})
	}

	const many = 1<<16 + 1
	f = file("many-constants", constants)
	renumberConstants(f, func(index int) int { return index + many })
	f.Constants = append(slices.Repeat([]parrot.Constant{number(0)}, many), f.Constants...)

	s.add("container/far-branch", formats.NoOp, func(e *emitter) {
		far := e.JumpAlways()
		e.Write("say 2")
		for range many {
			e.Emit(opEnd)
		}
		e.Land(far)
		e.Write("say 1")
		e.Point(e.JumpAlways(), far+1)
	})

	f = file("no-final-end", "branch @last | back: say 1 | end | last: branch @back")
	f.Code = f.Code[:len(f.Code)-1]
}
