package triage

import (
	"bytes"
	"context"
	"slices"
	"sort"

	"github.com/bytesmith-fuzz/bytesmith/corpus"
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/shrink"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// maxShrunkenEarlier is the longest sequence whose earlier cases are shrunk one by one.
const maxShrunkenEarlier = 3

func (t *Triage) sequenceCause(j *Judged) string {
	return t.subject.Kit.Name + "/sequence/" + string(j.Verdict.Kind) + signatureOf(&j.Verdict).suffix()
}

// explainSequence plays the history of a failure that a new process does not show. If that
// does not bring the failure back, it came by chance.
func (t *Triage) explainSequence(ctx context.Context, j *Judged) (*Finding, error) {
	f := newFinding(j, j, diagnosis{name: t.sequenceCause(j), certainty: reports.Confirmed})
	if flaky := t.byKey[keyOf(t.FlakyCause(j.Verdict.Kind), j)]; flaky != nil && flaky.Count > maxFlaky {
		return flaky, nil
	}
	passes, fails, err := t.repeat(ctx, j, repeats)
	if passes > 0 {
		t.flaky++
		f.Cause, f.Flaky, f.certainty = t.FlakyCause(j.Verdict.Kind), true, reports.Unexplained
	}
	if passes > 0 && fails == 0 {
		f.Example = j.with(trial.Answer{Verdict: j.Verdict})
	}
	return f, err
}

// A sequenceSearch looks for fewer and smaller requests that lead to the same failure.
type sequenceSearch struct {
	ctx     context.Context
	subject *trial.Subject
	budget  *Budget
	best    *Judged
	err     error
}

// minimiseSequence shrinks the earlier cases of a finding, and then the failing one.
func (t *Triage) minimiseSequence(ctx context.Context, f *Finding, b *Budget) error {
	s := &sequenceSearch{ctx: ctx, subject: t.subject, budget: b, best: f.Example}
	if !s.repeatOne() {
		shrink.List(s.best.Earlier, s.test)
	}
	for i := 0; i < len(s.best.Earlier) && len(s.best.Earlier) <= maxShrunkenEarlier; i++ {
		s.shrinkRequest(i)
	}
	if f.Example = s.best; s.err != nil {
		return s.err
	}
	e := t.experiment(ctx, s.best, b)
	e.shrinkStructure(e.test(nil, nil))
	f.Example = e.best
	return e.err
}

func (s *sequenceSearch) test(earlier []oracles.Request) shrink.Answer {
	if s.budget.Runs--; s.err != nil || s.ctx.Err() != nil || s.budget.spent() {
		return shrink.Stop
	}
	if len(earlier) == 0 {
		return shrink.Differs // a new process has passed the case
	}
	candidate := &Judged{Trial: new(*s.best.Trial), View: s.best.View}
	candidate.Earlier = earlier
	a, err := s.subject.AskNew(s.ctx, candidate.Trial, candidate.View, s.best.Verdict.Role)
	if err != nil && s.ctx.Err() == nil {
		s.err = err
	}
	if candidate.Verdict = a.Verdict; !sameFailure(&a.Verdict, &s.best.Verdict) {
		return shrink.Differs
	}
	s.best = candidate
	return shrink.Same
}

// repeatOne tries whether only the number of requests matters, and finds the least.
func (s *sequenceSearch) repeatOne() bool {
	smallest := slices.MinFunc(s.best.Earlier, func(a, b oracles.Request) int { return len(a.Data) - len(b.Data) })
	fails := func(n int) bool { return s.test(slices.Repeat([]oracles.Request{smallest}, n)) == shrink.Same }
	n := len(s.best.Earlier)
	if !fails(n) {
		return false
	}
	sort.Search(n, fails)
	return true
}

// shrinkRequest shrinks one earlier case, for as long as a target may be given it.
func (s *sequenceSearch) shrinkRequest(i int) {
	request := s.best.Earlier[i]
	shrink.Structure(s.ctx, s.subject.Kit, request.Case, func(c generators.Case) shrink.Answer {
		v, verdict := s.subject.Check(&trial.Trial{Case: c, Limits: formats.Limits{Fuel: 2*request.Steps + 1000}}, nil)
		if verdict.Status != oracles.Pass || v.Doubt(request.Role) != "" {
			return shrink.Differs
		}
		earlier := slices.Clone(s.best.Earlier)
		earlier[i].Case = c
		return s.test(earlier)
	})
}

// storedSequence writes each run of equal requests once.
func storedSequence(requests []oracles.Request) (stored []corpus.EarlierCase) {
	for i, r := range requests {
		if i > 0 && sameRequest(requests[i-1], r) {
			stored[len(stored)-1].Times++
			continue
		}
		e := corpus.EarlierCase{Role: r.Role, Times: 1, Steps: r.Steps, Data: r.Data}
		for _, library := range r.Libraries {
			e.Libraries = append(e.Libraries, library)
		}
		stored = append(stored, e)
	}
	return stored
}

func sameRequest(a, b oracles.Request) bool {
	return a.Role == b.Role && bytes.Equal(a.Data, b.Data) && slices.EqualFunc(a.Libraries, b.Libraries, bytes.Equal)
}
