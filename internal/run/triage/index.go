package triage

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/internal/leaf/parallel"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// These are guesses, which the benchmark bears out.
const (
	// Scaffolding is what one in so many of the suite's probes runs, or of its deep programs.
	scaffoldingOneIn, loopScaffoldingOneIn = 8, 2
	// The index traces a case for indexFuel steps. Past indexSize bytes it takes only a container's probe.
	indexFuel, indexSize = 10_000, 16 << 10
)

// An index finds the suite's cases by their traits. They serve as controls: if a trait is at
// fault, other cases with it should fail too.
type index struct {
	cases map[trait][]*trial.Trial // the small ones first
	// mayStop has the cases that trap, or that a target may refuse.
	mayStop map[*trial.Trial]bool
	// scaffolding has the operations that any program needs to print and end, and
	// loopScaffolding those that it needs to count and to sum up.
	scaffolding, loopScaffolding map[string]bool
	// constants has the operations that load a constant, and printers those that print. Both are scaffolding too.
	constants, printers map[string]bool
}

func (t *Triage) buildIndex() *index {
	cases := slices.Clone(t.suite)
	if cases == nil {
		cases, _ = suite.Build(t.subject) // the subject's scope has been checked
	}
	choice.Shuffle(choice.Seeded(), cases)
	slices.SortStableFunc(cases, func(a, b *trial.Trial) int { return breadth(a) - breadth(b) })
	profiles := make([]*profile, len(cases))
	parallel.Until(t.jobs, len(cases), func(_, i int) bool {
		profiles[i] = t.profileOfControl(cases[i])
		return false
	})
	x := &index{cases: map[trait][]*trial.Trial{}, mayStop: map[*trial.Trial]bool{}, constants: map[string]bool{}}
	var probes, deep []*profile
	for i, c := range cases {
		switch {
		case len(profiles[i].traits) == 0:
			continue
		case c.Area == suite.AreaDeep:
			deep = append(deep, profiles[i])
			continue
		case c.Op != formats.NoOp:
			probes = append(probes, profiles[i])
		}
		x.mayStop[c] = c.Rule != nil || profiles[i].has(anyTrap)
		for _, trait := range profiles[i].traits {
			x.cases[trait] = append(x.cases[trait], c)
		}
	}
	x.scaffolding, x.loopScaffolding = commonOperations(probes, scaffoldingOneIn), commonOperations(deep, loopScaffoldingOneIn)
	x.printers = map[string]bool{}
	for _, p := range probes {
		for _, name := range p.operations() {
			if p.uses[operation(name)].prints {
				x.scaffolding[name], x.printers[name] = true, true
			}
		}
	}
	t.addConstants(x)
	return x
}

// breadth orders cases from those that test one thing to those that test many.
func breadth(c *trial.Trial) int {
	if suite.IsProbe(c.Area) || c.Rule != nil {
		return 0
	}
	return 1
}

func (t *Triage) profileOfControl(c *trial.Trial) *profile {
	p, short := newProfile(), trial.Fixed(c.Name, c.Area, c.Case)
	short.Limits.Fuel, short.Rule = indexFuel, c.Rule
	if len(c.Data) > indexSize && c.Area != suite.AreaContainer {
		return p
	}
	v, verdict := t.subject.Check(short, p.tracer(t.subject.Kit.Opcodes, 0, endless))
	if verdict.Status != oracles.Pass || v.Result.Outcome == formats.Undefined || v.CrashOnly() {
		return newProfile()
	}
	if c.Area != suite.AreaDeep {
		p.addStatic(&Judged{Trial: short, View: v})
	}
	return p
}

func commonOperations(profiles []*profile, oneIn int) map[string]bool {
	counts, common := map[string]int{}, map[string]bool{}
	for _, p := range profiles {
		for _, name := range p.operations() {
			counts[name]++
			common[name] = counts[name]*oneIn >= len(profiles)
		}
	}
	return common
}

// addConstants counts the instructions that load a constant as scaffolding.
func (t *Triage) addConstants(x *index) {
	k, some := t.subject.Kit, x.cases[wellFormed]
	if k.Language == nil || k.Language.Constant == nil {
		return
	}
	const enough = 50
	for _, c := range some[:min(len(some), enough)] {
		m, err := k.Decode(c.Data, c.Dialect, nil)
		if err != nil {
			continue
		}
		l := k.Language.Read(m)
		for n := range min(l.Len(), enough) {
			fn, at := l.Line(n)
			for _, value := range []listing.Operand{listing.Int(1), listing.Float(0.5), listing.String("a")} {
				for _, line := range k.Language.Constant(&fn.Lines[at], value) {
					name := k.Opcodes[line.Op].Operation
					x.scaffolding[name], x.constants[name] = true, true
				}
			}
		}
	}
}

// controlsOf returns the cases with a trait. Those that were made to test an operation come first.
func (t *Triage) controlsOf(of trait) []*trial.Trial {
	var own, others []*trial.Trial
	for _, c := range t.index().cases[of] {
		if of.kind == operationTrait && t.focus(c) == of.name {
			own = append(own, c)
		} else if len(others) < mostControls {
			others = append(others, c)
		}
	}
	return slices.Concat(own, others)
}

// ownCases returns those that were made to test an operation.
func (t *Triage) ownCases(name string) []*trial.Trial {
	return slices.DeleteFunc(t.controlsOf(operation(name)), func(c *trial.Trial) bool { return t.focus(c) != name })
}

// focus returns the operation that a case was made to test, or "".
func (t *Triage) focus(c *trial.Trial) string {
	if c.Op == formats.NoOp {
		return ""
	}
	return t.subject.Kit.Opcodes[c.Op].Operation
}
