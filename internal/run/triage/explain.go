package triage

import (
	"cmp"
	"context"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// explain finds the cause of a failure. It returns nil if that is worth another budget.
func (t *Triage) explain(ctx context.Context, j *Judged, b *Budget) (*Finding, error) {
	if stored := j.Stored; stored != nil && (j.Flaky || len(j.Earlier) > 0 || !j.ofTarget()) {
		f := newFinding(j, j, diagnosis{name: stored.Cause, certainty: reports.Confirmed})
		if f.Flaky = j.Flaky; f.Flaky {
			f.certainty = reports.Unexplained
		}
		return f, nil
	}
	if len(j.Earlier) > 0 {
		return t.explainSequence(ctx, j)
	}
	if example, d, ok := t.lackedBy(j); ok {
		return newFinding(j, example, d), nil
	}
	if f := t.byOtherRole(ctx, j); f != nil {
		return f, nil
	}
	outOfTime, tries := b.spent(), 1
	if t.flaky > 0 {
		tries = wary
	} else if outOfTime {
		tries = 0
	}
	passes, fails, err := t.repeat(ctx, j, tries)
	switch {
	case err != nil:
		return nil, err
	case passes > 0 && fails == 0 && len(j.history) > 0:
		j.Trial = j.with(trial.Answer{Earlier: j.history}).Trial
		return t.explainSequence(ctx, j)
	case passes > 0 || j.Flaky:
		return t.explainFlaky(ctx, j, b)
	}
	e := t.experiment(ctx, cmp.Or(j.rest, j), b)
	f := newFinding(j, nil, e.diagnose())
	j.attempts++
	isWorthMore := f.unfinished && !f.always && !outOfTime && j.attempts < maxAttempts && e.hasShrunk()
	if e.err != nil || isWorthMore {
		j.rest = e.best
		j.rest.Name, j.rest.Op = e.first.Name, e.first.Op // for a guess, if the next budget is too small too
		return nil, e.err
	}
	switch f.Example = e.best; {
	case f.unfinished && !f.always || f.certainty == reports.Unexplained:
		f = cmp.Or(t.byLikeness(j), t.byPartOfName(j, f), f)
	case f.count == 1:
		// A program that stays long, with no count at which it starts to fail, may just be hard to shrink.
		f = cmp.Or(t.byPartOfName(j, f), f)
	}
	if t.byKey[keyOf(f.Cause, j)] != nil {
		return f, nil
	}
	if passes, err := t.passesAtTimes(ctx, f.Example); err != nil {
		return f, err
	} else if passes {
		return t.explainFlaky(ctx, j, b)
	}
	if t.Surveys && !t.lacking.done && f.always && stops(j) && f.needs[0].kind == operationTrait {
		t.surveyOperations(ctx)
	}
	return f, nil
}

// byOtherRole returns the cause for which a loader has refused or accepted the same case in another role, or nil.
func (t *Triage) byOtherRole(ctx context.Context, j *Judged) *Finding {
	kind := j.Verdict.Kind
	i := slices.IndexFunc(t.Findings, func(f *Finding) bool {
		return f.First.Trial == j.Trial && f.First.Verdict.Kind == kind && !f.Flaky
	})
	if i < 0 || kind != oracles.KindRefusedValid && kind != oracles.KindAcceptedInvalid {
		return nil
	}
	other, example := t.Findings[i], j
	if other.Example.Trial != j.Trial {
		example = &Judged{Trial: other.Example.Trial, View: other.Example.View}
		if example.Verdict, _ = t.ask(ctx, example, j.Verdict.Role); !sameFailure(&example.Verdict, &j.Verdict) {
			return nil
		}
	}
	return newFinding(j, example, other.diagnosis)
}

// byLikeness returns what is known without experiments: the stored cause, or a finding whose
// cause the case has right where it fails.
func (t *Triage) byLikeness(j *Judged) *Finding {
	if j.Stored != nil {
		return newFinding(j, j, diagnosis{name: j.Stored.Cause, certainty: reports.Suspected})
	}
	if !j.isProgram() || len(j.Earlier) > 0 {
		return nil
	}
	likely := t.possibleCauses(j)
	if i := slices.IndexFunc(likely, func(f *Finding) bool { return t.isNear(j, f) && t.hasFailingForm(j, f) }); i >= 0 {
		return likely[i]
	}
	return nil
}

// byPartOfName returns a finding whose instruction is part of a guess, and is known to fail on its own, or nil.
func (t *Triage) byPartOfName(j *Judged, guess *Finding) *Finding {
	for _, need := range guess.needs {
		f := t.byKey[keyOf(t.named(need).name, j)]
		if f != nil && (f.mostly || f.certainty == reports.Confirmed) && f.signatures[signatureOf(&j.Verdict)] {
			return f
		}
	}
	return nil
}

// explainFlaky looks for a cause only if the case fails often, and so has a part in it.
func (t *Triage) explainFlaky(ctx context.Context, j *Judged, b *Budget) (*Finding, error) {
	f := newFinding(j, j, diagnosis{name: t.FlakyCause(j.Verdict.Kind), certainty: reports.Unexplained})
	f.Flaky = true
	if t.flaky++; t.flaky > maxFlaky {
		return f, nil
	}
	_, fails, err := t.repeat(ctx, j, wary)
	if err != nil || 4*fails < wary {
		return f, err
	}
	e := t.experiment(ctx, j, b)
	e.tries = wary
	if d := e.diagnose(); d.certainty != reports.Unexplained {
		d.certainty = reports.Suspected
		f.Cause, f.Example, f.diagnosis = d.name, e.best, d
	}
	return f, e.err
}

// passesAtTimes tries a failure again. It has failed in a new process, so it needs no other, which
// may be slow to start.
func (t *Triage) passesAtTimes(ctx context.Context, j *Judged) (bool, error) {
	for try := 0; try < repeats && j.ofTarget() && j.Verdict.Kind != oracles.KindHang; try++ {
		verdict, err := t.ask(ctx, j, j.Verdict.Role)
		if ctx.Err() != nil {
			break
		} else if err != nil || verdict.Status != oracles.Fail {
			return err == nil, err
		}
	}
	return false, nil
}

// repeat counts how often a case passes, and how often it fails as before, in a new process.
// The target has confirmed a hang itself.
func (t *Triage) repeat(ctx context.Context, j *Judged, tries int) (passes, fails int, err error) {
	for ; tries > 0 && j.ofTarget() && j.Verdict.Kind != oracles.KindHang; tries-- {
		a, err := t.subject.AskNew(ctx, j.Trial, j.View, j.Verdict.Role)
		switch {
		case ctx.Err() != nil:
			return passes, fails, nil
		case err != nil:
			return 0, 0, err
		case a.Status != oracles.Fail:
			passes++
		case a.Kind == j.Verdict.Kind:
			fails++
		default:
			t.Notice(j.with(a))
		}
	}
	return passes, fails, nil
}
