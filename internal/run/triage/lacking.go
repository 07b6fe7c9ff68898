package triage

import (
	"context"
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/shrink"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// manyLacks is how many operations a target must lack to be taken for half written. They are
// then one finding, and even a death is taken for its way to say so.
const manyLacks = 5

// A survey says which operations a half-written target lacks.
type survey struct {
	done bool
	// proven has the operations at which the target stops, even in the smallest program that
	// runs them, and untried those that no such program runs without a proven one.
	proven, untried []string
	smallest        map[string]*Judged
}

// stops reports whether a target gave up on a program, as one does at an opcode that it lacks.
func stops(j *Judged) bool {
	v := &j.Verdict
	gaveUp := v.Kind == oracles.KindWrongOutcome && v.Actual.Outcome != string(oracles.Done)
	return v.Role == oracles.Run && (gaveUp || v.Kind == oracles.KindRefusedValid || v.Kind == oracles.KindCrash)
}

// isRefusal reports whether a target has failed on a file without running it.
func isRefusal(j *Judged) bool {
	return j.Verdict.Role != oracles.Run || j.Verdict.Kind == oracles.KindRefusedValid
}

// surveyOperations tries each operation whose own cases all stop the target, in a program that
// has as little else as possible.
func (t *Triage) surveyOperations(ctx context.Context) {
	s := survey{done: true, smallest: map[string]*Judged{}}
	works := map[string]bool{}
	var doubtful []string
	for _, op := range t.subject.Kit.Opcodes {
		if name := op.Operation; !works[name] && s.smallest[name] == nil && ctx.Err() == nil {
			if j := t.trySmallest(ctx, name); j != nil && stops(j) {
				doubtful, s.smallest[name] = append(doubtful, name), j
			} else {
				works[name] = true
			}
		}
	}
	for _, name := range doubtful {
		isOtherDoubt := func(other string) bool { return other != name && !works[other] }
		if slices.ContainsFunc(t.profile(s.smallest[name]).operations(), isOtherDoubt) {
			s.untried = append(s.untried, name)
		} else {
			s.proven = append(s.proven, name)
		}
	}
	kills := func(name string) bool { return trial.Died(&s.smallest[name].Verdict) }
	if clean := slices.DeleteFunc(slices.Clone(s.proven), kills); len(s.proven)-len(clean) < manyLacks {
		s.proven = clean
	}
	t.lacking = s
}

// trySmallest returns the verdict on the smallest program with an operation, or nil if one of
// the operation's own cases does not stop the target.
func (t *Triage) trySmallest(ctx context.Context, name string) *Judged {
	const enough = 3
	var start *Judged
	controls := t.controlsOf(operation(name))
	for _, c := range controls[:min(len(controls), enough)] {
		passed, j := t.runControl(ctx, c, oracles.Run)
		switch {
		case t.index().mayStop[c]:
		case passed || j != nil && !stops(j):
			return nil
		case j != nil && j.View.Valid() && (start == nil || len(j.Data) < len(start.Data)):
			start = j
		}
	}
	if start == nil {
		return nil
	}
	e := t.experiment(ctx, start, &Budget{Runs: math.MaxInt})
	smallest := start
	shrink.Structure(ctx, t.subject.Kit, start.View.Case, func(c generators.Case) shrink.Answer {
		j, p := e.variant(c)
		if j == nil || j.View.Result.Outcome != formats.OK || !p.has(operation(name)) {
			return shrink.Unfit
		}
		smallest = j
		return shrink.Same
	})
	if smallest != start {
		e.run(smallest)
	}
	return smallest
}

// lackedBy returns the diagnosis that a failure is at an operation which the target lacks.
func (t *Triage) lackedBy(j *Judged) (*Judged, diagnosis, bool) {
	if len(t.lacking.proven) == 0 || !j.isProgram() || !stops(j) {
		return nil, diagnosis{}, false
	}
	for _, name := range t.profile(j).operations() {
		smallest := t.lacking.smallest[name]
		if slices.Contains(t.lacking.proven, name) && trial.Died(&smallest.Verdict) == trial.Died(&j.Verdict) {
			d := t.named(operation(name)).confirmedIf(true)
			if d.always = true; smallest.Verdict.Kind != j.Verdict.Kind {
				smallest, d.unfinished = j, true
			}
			return smallest, d, true
		}
	}
	return nil, diagnosis{}, false
}

func (t *Triage) isLacked(f *Finding) bool {
	return len(f.needs) == 1 && slices.Contains(t.lacking.proven, f.needs[0].name) && stops(f.First)
}
