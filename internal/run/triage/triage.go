// Package triage turns failures into findings. It shrinks a failing case, and then finds its
// cause by experiment: it changes one thing at a time, lets the reference judge the variant,
// and sees whether the target still fails. docs/verdicts.md has the method.
package triage

import (
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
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
	wrongWords []string // of the first few failures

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
	t.seen = map[symptom]bool{}
	return t
}

// ExpectFlakiness makes triage repeat each failure as often as it does after a flaky one.
func (t *Triage) ExpectFlakiness() { t.flaky = max(t.flaky, 1) }

// FlakyCause names the failures of a kind that come and go.
func (t *Triage) FlakyCause(kind oracles.Kind) string {
	return t.subject.Kit.Name + "/flaky/" + string(kind)
}
