package triage

import (
	"bytes"
	"context"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/shrink"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// shrinkProgram makes a well-formed case small before its cause is known. So that it does not
// drift to another fault, no instruction may get operands of a class that it did not have.
func (e *experiment) shrinkProgram() {
	if e.stopped() {
		return
	}
	e.shrinkCoarsely()
	if isLong(e.best) {
		e.isolateSuspects()
	}
	e.lowerCounts()
	// Keeping the wrong line as it is spares the target most variants.
	if expected, actual := e.best.wrongLines(); e.best.Verdict.Kind == oracles.KindWrongOutput && !isLong(e.best) {
		prints := func(j *Judged, _ *profile) bool { return bytes.Contains(j.View.Result.Stdout, []byte(expected)) }
		e.shrinkStructure(e.test(prints, func(j *Judged) bool {
			stillExpected, stillActual := j.wrongLines()
			return stillExpected == expected && stillActual == actual
		}))
	}
	for before := (*Judged)(nil); before != e.best && !e.stopped(); {
		e.shrinkStructure(e.test(e.addsNothingTo(e.best), nil))
		before = e.best
		e.lowerCounts()
		e.layOutPlainly()
		e.foldConstants()
		if len(e.suspects()) > 1 && before == e.best {
			e.isolateSuspects()
		}
	}
	e.verify()
}

func (e *experiment) shrinkCoarsely() {
	ctx, cancel := e.until(0)
	defer cancel()
	opts := formats.RunOptions{Limits: e.best.Limits, Documented: e.subject.Documented}
	shrink.Coarsely(ctx, e.subject.Kit, e.best.View.Case, opts, e.test(e.addsNothingTo(e.best), nil))
	e.needsSize = !e.stopped() && e.lines() > maxEdited
}

func (e *experiment) shrinkStructure(test shrink.Test) {
	ctx, cancel := e.until(0)
	defer cancel()
	shrink.Structure(ctx, e.subject.Kit, e.smallestCase(), test)
}

// smallestCase has the dialect in which the reference has read it, unless that failed.
func (e *experiment) smallestCase() generators.Case {
	if e.best.View == nil {
		return e.best.Case
	}
	return e.best.View.Case
}

// hasShrunk reports whether the experiment has made the case a tenth smaller or shorter.
func (e *experiment) hasShrunk() bool {
	return e.best != e.first && 10*e.best.bulk() < 9*e.first.bulk()
}

// bulk is the work that a case takes, in steps and bytes.
func (j *Judged) bulk() int64 { return j.View.Result.Steps + int64(len(j.Data)) }

// isLong reports whether a program spends its time in loops.
func isLong(j *Judged) bool { return j.View.Result.Steps > int64(len(j.Data))+200 }

func (e *experiment) addsNothingTo(j *Judged) func(*Judged, *profile) bool {
	had, scaffolding := e.profile(j), e.scaffolding(j)
	return func(_ *Judged, p *profile) bool {
		return !slices.ContainsFunc(p.traits, func(t trait) bool { return had.uses[t] == nil && !scaffolding(t.name) })
	}
}

// lowerCounts lowers the numbers that make a program long or large.
func (e *experiment) lowerCounts() {
	ctx, cancel := e.until(0)
	defer cancel()
	isNoLonger := func(j *Judged, _ *profile) bool { return e.takesAtMost(e.best.View.Result.Steps, j) }
	shrink.Counts(ctx, e.subject.Kit, e.best.View.Case, e.isShorter, e.test(isNoLonger, nil))
}

func (e *experiment) isShorter(c generators.Case) bool {
	if e.stopped() {
		return false
	}
	j, _ := e.variant(c)
	return j != nil && e.takesAtMost(e.best.View.Result.Steps-1, j)
}

// takesAtMost reports whether a variant ends as the smallest case does within so many steps, or is a smaller file.
func (e *experiment) takesAtMost(steps int64, j *Judged) bool {
	endsAlike := j.View.Result.Outcome == e.best.View.Result.Outcome
	return endsAlike && j.View.Result.Steps <= steps || len(j.Data) < len(e.best.Data)
}

// wrongLines returns the line on which the outputs part, from each.
func (j *Judged) wrongLines() (expected, actual string) {
	at := j.Verdict.Divergence()
	line := func(text formats.Text) string {
		b := []byte(text)
		rest, _, _ := bytes.Cut(b[bytes.LastIndexByte(b[:at], '\n')+1:], []byte("\n"))
		return string(rest)
	}
	return line(j.Verdict.Expected.Output), line(j.Verdict.Actual.Output)
}

// Minimise goes on shrinking a finding's example, now by its bytes too, and keeps its cause.
// It may run concurrently for different findings.
func (t *Triage) Minimise(ctx context.Context, f *Finding, b *Budget) error {
	j := f.Example
	switch unsafe := !j.ofTarget() && j.Verdict.Oracle == oracles.Robustness && j.Verdict.Frames == nil; {
	case f.Flaky || unsafe || b.spent():
		return nil
	case len(j.Earlier) > 0:
		return t.minimiseSequence(ctx, f, b)
	case f.Costly() && !f.unfinished && !j.View.Malformed():
		return nil
	case !j.ofTarget():
		// A faulty codec may be unable to take the file apart, and a generator can still make less.
		j = t.simplifyChoices(j, new(*b))
		f.Example = j
	}
	e := t.experiment(ctx, j, b)
	if j.isProgram() {
		return e.improve(f)
	}
	if !j.ofTarget() && e.test(nil, nil)(j.Case) != shrink.Same {
		return nil
	}
	keepsRule := func(v *Judged, _ *profile) bool {
		return !j.ofTarget() || !j.View.Malformed() || v.View.Reading.Breaks(j.rule().ID)
	}
	e.shrinkStructure(e.test(keepsRule, nil))
	e.shrinkBytes(keepsRule)
	f.Example = e.best
	return e.err
}

// improve takes a smaller example and firmer evidence, if they lead to the same cause.
func (e *experiment) improve(f *Finding) error {
	take := func() {
		if c := e.blame(); e.err == nil && c.name == f.Cause && (c.certainty == f.certainty || f.unfinished) {
			f.Example, f.diagnosis = e.best, c
		}
	}
	if f.unfinished {
		e.shrinkProgram()
		take()
	}
	if !e.stopped() && e.best == f.Example && f.count == 0 {
		e.shrinkBytes(e.addsNothingTo(e.best))
		if e.best != f.Example {
			take()
		}
	}
	return e.err
}

// shrinkBytes does not zero names and strings, which would be no smaller and harder to read.
func (e *experiment) shrinkBytes(fit func(*Judged, *profile) bool) {
	k, before := e.subject.Kit, e.best
	var texts []formats.Field
	if before.ofTarget() {
		isOther := func(f formats.Field) bool { return f.Kind != formats.KindData }
		texts = slices.DeleteFunc(k.Fields(before.Data, before.View.Dialect), isOther)
	}
	test := e.test(fit, nil)
	shrink.Bytes(before.Case, func(c generators.Case) shrink.Answer {
		changes := func(f formats.Field) bool {
			return !bytes.Equal(c.Data[f.Offset:f.End()], before.Data[f.Offset:f.End()])
		}
		if len(c.Data) == len(before.Data) && slices.ContainsFunc(texts, changes) {
			return shrink.Unfit
		}
		return test(c)
	})
	if e.best != before {
		e.shrinkStructure(test)
	}
	e.verify()
}

// simplifyChoices edits the generator's choices. Nothing else shrinks a case that fails
// only by what its generator claims, which would not hold for an edited file.
func (t *Triage) simplifyChoices(j *Judged, b *Budget) *Judged {
	if j.Origin == nil {
		return j
	}
	best := j
	shrink.Bytes(generators.Case{Data: j.Origin.Tape()}, func(tape generators.Case) shrink.Answer {
		if b.Runs--; b.spent() {
			return shrink.Stop
		}
		origin := *j.Origin
		origin.Choices = func() *choice.Chooser { return choice.Tape(tape.Data) }
		c := &Judged{Trial: origin.Make()}
		if c.View, c.Verdict = t.subject.Check(c.Trial, nil); !sameFailure(&c.Verdict, &j.Verdict) || len(c.Data) > len(best.Data) {
			return shrink.Differs
		}
		best = c
		return shrink.Same
	})
	return best
}
