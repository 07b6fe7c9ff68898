package triage

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/internal/shrink"
	"github.com/bytesmith-fuzz/bytesmith/internal/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

const (
	// hangCost is what a run that hangs takes from a budget.
	hangCost = 50
	// A candidate is taken to hang after patience times as long as a run that ends, and
	// no sooner than minPatience. The last one is then given the target's whole time.
	patience    = 10
	minPatience = 150 * time.Millisecond
)

// A Budget bounds shrinking. It counts runs, so that the result does not depend on the
// machine, unless it has a deadline too.
type Budget struct {
	Runs     int
	Deadline time.Time
}

func (b *Budget) spent() bool {
	return b.Runs <= 0 || !b.Deadline.IsZero() && time.Now().After(b.Deadline)
}

// A search looks for a smaller case that fails as its first one does.
type search struct {
	ctx     context.Context
	subject *trial.Subject
	budget  *Budget
	first   *Judged
	best    *Judged
	// worthy saves asking the target about a candidate, and same judges its failure.
	worthy func(*oracles.View) bool
	same   func(*Judged) bool
	wait   time.Duration // for a hang
	err    error
}

func (t *Triage) search(ctx context.Context, j *Judged, b *Budget) *search {
	s := &search{ctx: ctx, subject: t.subject, budget: b, first: j, best: j}
	s.worthy, s.same = func(*oracles.View) bool { return true }, func(*Judged) bool { return true }
	if j.Verdict.Kind == oracles.KindHang && j.ofTarget() {
		s.wait = t.patience(ctx)
	}
	return s
}

// patience times the target on an empty file. If that hangs too, no candidate is worth the wait.
func (t *Triage) patience(ctx context.Context) time.Duration {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	start := time.Now()
	_, _ = Judge(ctx, t.subject, trial.Raw([]byte{}, t.subject.Scope.Dialect), nil) // only the time matters
	return max(patience*time.Since(start), minPatience)
}

// narrow shrinks a case whose cause is not yet known. So that it cannot drift to
// another fault, the first wrong line of output has to stay just as it is.
func (t *Triage) narrow(ctx context.Context, j *Judged, b *Budget) (*Judged, error) {
	s := t.search(ctx, j, b)
	if expected, actual := j.wrongLines(); j.Verdict.Kind == oracles.KindWrongOutput {
		s.worthy = func(v *oracles.View) bool { return bytes.Contains(v.Result.Stdout, []byte(expected)) }
		s.same = func(c *Judged) bool {
			e, a := c.wrongLines()
			return e == expected && a == actual
		}
	}
	shrink.Structure(t.subject.Kit, j.View.Case, s.test)
	return s.result()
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

// Minimise shrinks a finding's example, first by structure and then by bytes, and keeps
// its cause. It may run concurrently for different findings.
func (t *Triage) Minimise(ctx context.Context, f *Finding, b *Budget) error {
	j := f.Example
	if f.Flaky || !j.ofTarget() && j.Verdict.Oracle == oracles.Robustness && j.Verdict.Frames == nil {
		return nil // no smaller case can be trusted, or tried with safety
	}
	s := t.search(ctx, j, b)
	switch c := f.clue; {
	case !j.ofTarget():
		if s.test(j.Case) != shrink.Same {
			f.Example = t.simplifyChoices(j, b)
			return s.err
		}
	case c.kind == operationClue:
		s.worthy = func(v *oracles.View) bool { return c.class == onlyPresent || ran(v, c.name) }
		s.same = func(candidate *Judged) bool { return t.stillBlames(candidate, f) }
	case c.kind == ruleClue:
		s.worthy = func(v *oracles.View) bool { return v.Reading.Breaks(formats.RuleID(c.name)) }
	case c.kind == featureClue || c.kind == trapClue || c.kind == fieldClue:
		s.same = func(candidate *Judged) bool { return candidate.profile().has(c) }
	case c.kind == probeClue:
		s.same = func(candidate *Judged) bool { return candidate.View.Result.Cause == j.View.Result.Cause }
	}
	c := shrink.Structure(t.subject.Kit, j.Case, s.test)
	if smaller := shrink.Bytes(c, s.test); !bytes.Equal(smaller.Data, c.Data) {
		shrink.Structure(t.subject.Kit, smaller, s.test)
	}
	var err error
	f.Example, err = s.result()
	return err
}

// stillBlames reports whether no other known fault explains a candidate better.
func (t *Triage) stillBlames(candidate *Judged, f *Finding) bool {
	candidate.Op = f.Example.Op
	c, ok := t.mostSuspicious(candidate, func(j *Judged, c clue) bool { return c.kind == operationClue && t.isCharged(j, c) })
	return ok && c.name == f.clue.name
}

func ran(v *oracles.View, operation string) bool {
	for id, executed := range v.Executed {
		if executed && v.Kit.Opcodes[id].Operation == operation {
			return true
		}
	}
	return false
}

// test is a shrink.Test.
func (s *search) test(c generators.Case) shrink.Answer {
	if s.err != nil || s.ctx.Err() != nil || s.budget.spent() {
		return shrink.Stop
	}
	j := &Judged{Trial: &trial.Trial{Case: c, Limits: s.limits(), Inspect: s.first.Inspect, Op: formats.NoOp}}
	j.View, j.Verdict = s.subject.Check(j.Trial, nil)
	if s.first.ofTarget() {
		if j.Verdict.Status != oracles.Pass || !s.keepsStanding(j.View) || !s.worthy(j.View) {
			return shrink.Differs
		}
		j.Verdict, s.err = s.ask(j.View)
	}
	if !sameFailure(&j.Verdict, &s.first.Verdict) || !s.same(j) {
		return shrink.Differs
	}
	s.best = j
	return shrink.Same
}

// limits keep the many candidates that loop from running much longer than the first case.
func (s *search) limits() formats.Limits {
	limits := s.first.Limits
	if s.first.ofTarget() {
		limits.Fuel = 2*s.first.View.Result.Steps + 1000
	}
	return limits
}

// keepsStanding reports whether a candidate is as defined as the first case, and breaks no new rule.
func (s *search) keepsStanding(v *oracles.View) bool {
	first := s.first.View
	if v.Doubt(s.first.Verdict.Role) != "" || v.Malformed() != first.Malformed() {
		return false
	}
	if s.first.Verdict.Role == oracles.Run && v.Result.Outcome != formats.OK && v.Result.Cause != first.Result.Cause && !v.Malformed() {
		return false
	}
	return !slices.ContainsFunc(v.Broken(), func(id formats.RuleID) bool { return !first.Reading.Breaks(id) })
}

func (s *search) ask(v *oracles.View) (oracles.Verdict, error) {
	ctx := s.ctx
	if s.wait > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.wait)
		defer cancel()
	}
	verdict, err := s.subject.Ask(ctx, v, s.first.Verdict.Role)
	switch {
	case s.ctx.Err() != nil:
		return oracles.Verdict{}, nil
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		verdict, err = s.first.Verdict, nil
	}
	if s.budget.Runs--; verdict.Kind == oracles.KindHang {
		s.budget.Runs -= hangCost
	}
	return verdict, err
}

func sameFailure(a, b *oracles.Verdict) bool {
	return a.Status == oracles.Fail && a.Oracle == b.Oracle && a.Kind == b.Kind && a.Topic == b.Topic && slices.Equal(a.Frames, b.Frames)
}

// result returns the smallest case, if it fails once more under the ordinary conditions.
func (s *search) result() (*Judged, error) {
	if s.err != nil || s.best == s.first || !s.first.ofTarget() {
		return s.best, s.err
	}
	verdict, err := s.subject.Ask(s.ctx, s.best.View, s.first.Verdict.Role)
	switch {
	case s.ctx.Err() != nil && s.wait == 0:
		return s.best, nil
	case s.ctx.Err() != nil || err == nil && !sameFailure(&verdict, &s.first.Verdict):
		return s.first, nil
	}
	s.best.Verdict, s.best.clues = verdict, nil
	return s.best, err
}

// simplifyChoices shrinks a case that fails only by what its generator claims, which
// would not hold for an edited file. It edits the generator's choices.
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
