package triage

import (
	"context"
	"slices"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// A trait is weighed on up to enoughControls cases that tell something, of the first mostControls.
// Both are guesses, which the benchmark bears out.
const enoughControls, mostControls = 8, 16

// controls holds what the target has done with cases of the suite.
type controls struct {
	index    func() *index
	suite    []*trial.Trial
	withheld map[string]bool

	asking  sync.Mutex
	results map[control]*Judged // nil for a pass
	// unreported counts the controls that fail, and are not among the run's own cases.
	unreported int
}

type control struct {
	name string
	role oracles.Role
}

// Offer gives triage the suite, which saves building it. It runs none of the withheld cases.
func (t *Triage) Offer(cases, withheld []*trial.Trial) {
	t.suite = cases
	for _, c := range withheld {
		t.withheld[c.Name] = true
	}
}

// Prepare indexes the suite if a waiting failure will need that, so that it takes from no budget.
func (t *Triage) Prepare() {
	if slices.ContainsFunc(t.waiting, (*Judged).isProgram) {
		t.index()
	}
}

// FailedControls returns how many cases of the suite failed that only triage has run.
func (t *Triage) FailedControls() int { return t.unreported }

// Record keeps the verdicts on a named case, so that triage need not run it again.
func (t *Triage) Record(j *Judged) {
	if j.Name == "" || len(j.Earlier) > 0 {
		return
	}
	t.hangs.record(j, t.focus(j.Trial))
	for _, a := range j.answers {
		if key := (control{j.Name, a.Role}); a.Status == oracles.Pass {
			t.results[key] = nil
		} else {
			t.results[key] = j.with(a)
		}
	}
}

// runControl reports whether a case of the suite passes, or else returns its failure, if any.
// It may run concurrently.
func (t *Triage) runControl(ctx context.Context, c *trial.Trial, role oracles.Role) (passed bool, failure *Judged) {
	t.asking.Lock()
	defer t.asking.Unlock()
	j, known := t.results[control{c.Name, role}]
	if !known {
		j = &Judged{Trial: c}
		if t.withheld[c.Name] || ctx.Err() != nil {
			return false, nil
		} else if j.View, j.Verdict = t.subject.Check(c, nil); j.Verdict.Status != oracles.Pass || t.BoundToHang(j) {
			return false, nil
		}
		answers, err := t.subject.Ask(ctx, c, j.View, role)
		if err != nil {
			return false, nil // the run meets the error again
		}
		t.noticeControl(j, answers)
		if j = j.with(answers[len(answers)-1]); j.Verdict.Status == oracles.Pass {
			j = nil
		}
		t.results[control{c.Name, role}] = j
	}
	if j == nil || j.Verdict.Status != oracles.Fail {
		return j == nil, nil
	}
	t.profile(j)
	return false, j
}

func (t *Triage) noticeControl(j *Judged, answers trial.Answers) {
	for _, a := range answers {
		if a.Status == oracles.Fail && (t.InCampaign || len(a.Earlier) > 0) {
			t.Notice(j.with(a))
		} else if a.Status == oracles.Fail {
			t.unreported++
		}
	}
}

// A weight is how the controls with a trait have fared.
type weight struct {
	trait
	passed int
	failed []*Judged
}

// suffices reports whether the trait is enough to make most cases fail.
func (w weight) suffices() bool { return len(w.failed) > 0 && len(w.failed) >= 3*w.passed }

// failsMoreOften reports whether several cases fail, and more than pass.
func (w weight) failsMoreOften() bool { return len(w.failed) > max(w.passed, 1) }

// explains reports whether an operation's failures, on any operands, account for another's: each
// failing control of the other runs it too, and it fails without the other.
func (w weight) explains(other weight) bool {
	runsAlways := func(name string, failed []*Judged) bool {
		return !slices.ContainsFunc(failed, func(j *Judged) bool { return !j.traits.has(operation(name)) })
	}
	areOperations := w.trait == operation(w.name) && other.kind == operationTrait
	return areOperations && runsAlways(w.name, other.failed) && !runsAlways(other.name, w.failed)
}

// apartFrom leaves out the failing controls that have one of some other traits, which may be why they fail.
func (w weight) apartFrom(others []trait) weight {
	w.failed = slices.DeleteFunc(slices.Clone(w.failed), func(j *Judged) bool { return slices.ContainsFunc(others, j.traits.has) })
	return w
}

// weigh runs the controls of a trait, until it is plain whether they fail as j does.
func (t *Triage) weigh(ctx context.Context, of trait, j *Judged) weight {
	w := weight{trait: of}
	cases, hung := t.controlsOf(of), 0
	// A target that stops at the trait passes the cases that may stop anyway. And an operation's own
	// traps say nothing about its results.
	clears := func(c *trial.Trial) bool {
		isOwnTrap := t.focus(c) == of.name && j.View.Result.Outcome == formats.OK
		needsARun := of == wellFormed || of.kind == operationTrait && (stops(j) || isOwnTrap)
		return !needsARun || !t.index().mayStop[c]
	}
	for _, c := range cases[:min(len(cases), mostControls)] {
		passed, failure := t.runControl(ctx, c, j.Verdict.Role)
		switch {
		case passed && clears(c):
			w.passed++
		case failure != nil && t.implicates(failure, of, j):
			w.failed = append(w.failed, failure)
		}
		if failure != nil && failure.Verdict.Kind == oracles.KindHang {
			hung++
		}
		// Hangs are too slow to wait for many.
		if 4*w.passed > enoughControls || w.passed+len(w.failed) == enoughControls || hung == 3 {
			break
		}
	}
	return w
}

// weighOwnCases runs up to so many of the cases that were made to test an operation.
func (e *experiment) weighOwnCases(name string, most int) weight {
	ctx, cancel := e.until(controlTime)
	defer cancel()
	w, cases := weight{trait: operation(name)}, e.ownCases(name)
	for _, c := range cases[:min(len(cases), most)] {
		if passed, failure := e.runControl(ctx, c, e.first.Verdict.Role); passed {
			w.passed++
		} else if failure != nil {
			w.failed = append(w.failed, failure)
		}
	}
	return w
}

func (e *experiment) failsMostOwnCases(name string) bool {
	return e.weighOwnCases(name, enoughControls).failsMoreOften()
}

// implicates reports whether a control's failure may come from the trait, and be of one fault with j's.
func (t *Triage) implicates(failure *Judged, of trait, j *Judged) bool {
	u, isOwn := failure.traits.uses[of], t.focus(failure.Trial) == of.name
	switch {
	case u == nil || u.late:
		return false
	case of.kind == operationTrait && isOwn && failure.traits.uses[operation(of.name)].onHeap:
		return true // a spoiled object may show much later, and in any way
	case trial.Died(&failure.Verdict) != trial.Died(&j.Verdict):
		return false
	case of.kind == fieldTrait:
		return failure.Verdict.Kind == j.Verdict.Kind
	case of.kind != operationTrait:
		return true
	case of.class == 0:
		return isOwn || u.near
	}
	return u.near && (isOwn || t.index().scaffolding[of.name])
}
