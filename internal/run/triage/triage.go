// Package triage turns failures into findings. It shrinks a failing case, and then finds its
// cause by experiment: it changes one thing at a time, lets the reference judge the variant,
// and sees whether the target still fails. docs/verdicts.md has the method.
package triage

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

const (
	// repeats is how often a new finding is tried again, and wary how often each failure is
	// once one has turned out to be flaky.
	repeats, wary = 2, 12
	// maxFlaky is how many flaky failures are looked into. A target that has more fails at random.
	maxFlaky = 2
	// maxAttempts is how many budgets the experiments on one failure may use up.
	maxAttempts = 3
)

// A Judged is a trial with its verdict.
type Judged struct {
	*trial.Trial
	View    *oracles.View // nil if the reference failed
	Verdict oracles.Verdict
	// Finding is the one that a failure has been counted in.
	Finding *Finding
	// Stored is set for the input of an earlier finding, if it fails as it did then.
	Stored *Stored

	answers trial.Answers     // in each role
	history []oracles.Request // of the process, if no new one has confirmed the failure
	traits  *profile
	// rest is what still fails of the case, after known causes were taken out or it was partly shrunk.
	rest     *Judged
	attempts int
	// inPassing is set for a failure that is not one of the run's own cases.
	inPassing bool
}

// Stored is what an earlier run says of a finding.
type Stored struct {
	Cause string
	// Released says that the first release found the cause, by correlation.
	Released bool
	// ID and Original are set if the finding goes back into the same directory.
	ID       string
	Original []byte
}

// Try puts a case that has passed the built-in oracles to the target, and sets its verdict.
// It returns a failure for each role that fails, even with an error.
func (j *Judged) Try(ctx context.Context, s *trial.Subject) (failures []*Judged, err error) {
	answers, err := s.Try(ctx, j.Trial, j.View)
	if j.Verdict = answers.Verdict(); err == nil {
		j.answers = answers
	}
	for _, a := range answers {
		if a.Status == oracles.Fail {
			failures = append(failures, j.with(a))
		}
	}
	return failures, err
}

// with returns the same case with another answer.
func (j *Judged) with(a trial.Answer) *Judged {
	t := j.Trial
	if len(a.Earlier) != len(t.Earlier) {
		t = new(*t)
		t.Earlier = a.Earlier
	}
	return &Judged{Trial: t, View: j.View, Verdict: a.Verdict, history: a.History}
}

func (j *Judged) passes() bool { return j.Verdict.Status == oracles.Pass }

// ofTarget reports whether a target gave the verdict, rather than bytesmith's own code.
func (j *Judged) ofTarget() bool { return j.Verdict.Role != "" }

// isProgram reports whether the failure is a target's on a well-formed file, and the verdict
// does not say where.
func (j *Judged) isProgram() bool {
	return j.ofTarget() && j.Verdict.Topic == "" && !j.View.Malformed()
}

// rule returns the rule that a malformed case is about.
func (j *Judged) rule() *formats.Rule {
	if j.Rule != nil && j.Rule.Level == formats.Must && j.View.Reading.Breaks(j.Rule.ID) {
		return j.Rule
	}
	return j.View.Reading.First(formats.Must).Rule
}

// A Finding is the failures that have one cause, role and kind.
type Finding struct {
	ID    string
	Cause string
	// First is the failure as it was found, and Example the smallest known.
	First, Example *Judged
	Count          int64
	Flaky          bool
	// Waiting has the failures of a pending finding.
	Waiting []*Judged

	diagnosis
	// explained counts the failures whose experiments led here. They had these signatures, and
	// these classes of operands for the first operation that they need.
	explained  int
	signatures map[signature]bool
	forms      []trait
	symptoms   []string // of the first few failures

	cases, released []string // other names
	avoided         string   // by a campaign
}

func newFinding(first, example *Judged, d diagnosis) *Finding {
	return &Finding{Cause: d.name, First: first, Example: example, diagnosis: d}
}

// Costly reports whether meeting the fault again would take long.
func (f *Finding) Costly() bool {
	kind := f.First.Verdict.Kind
	return kind == oracles.KindHang || kind == oracles.KindOutOfMemory
}

// Original returns the input as it was first seen, in this run or an earlier one.
func (f *Finding) Original() []byte {
	if stored := f.First.Stored; stored != nil && stored.Original != nil {
		return stored.Original
	}
	return f.First.Data
}

// A Triage holds the findings on one subject. Methods that do not say otherwise must
// not run concurrently with any other.
type Triage struct {
	Findings []*Finding
	// InCampaign makes any case of the suite that triage sees fail a failure of the run.
	InCampaign bool
	// Surveys lets triage try each operation, once the target seems to lack one.
	Surveys bool

	subject *trial.Subject
	jobs    int
	byKey   map[key]*Finding
	flaky   int
	hangs   hangRecord
	lacking survey
	ledger
	controls
}

// New returns a triage that indexes the suite on that many jobs, if it comes to need it.
func New(s *trial.Subject, jobs int) *Triage {
	t := &Triage{subject: s, jobs: jobs, byKey: map[key]*Finding{}, hangs: hangRecord{}}
	t.index, t.withheld, t.results = sync.OnceValue(t.buildIndex), map[string]bool{}, map[control]*Judged{}
	return t
}

// ExpectFlakiness makes triage repeat each failure as often as it does after a flaky one.
func (t *Triage) ExpectFlakiness() { t.flaky = max(t.flaky, 1) }

// FlakyCause names the failures of a kind that come and go.
func (t *Triage) FlakyCause(kind oracles.Kind) string {
	return t.subject.Kit.Name + "/flaky/" + string(kind)
}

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
		return nil, e.err
	}
	if f.Example = e.best; f.unfinished && !f.always || f.certainty == reports.Unexplained {
		f = cmp.Or(t.byLikeness(j), f)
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
