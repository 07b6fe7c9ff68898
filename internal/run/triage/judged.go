package triage

import (
	"context"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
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

// behavesAs reports whether the target's run is like another run of the reference.
func (j *Judged) behavesAs(r *formats.Result) bool {
	actual := &j.Verdict.Actual
	endsAlike := (r.Outcome == formats.OK) == (actual.Outcome == string(oracles.Done))
	resultAlike := actual.Result == "" || string(actual.Result) == r.Value
	// What a target has printed before it dies may be lost, or may go on for as long as it hangs.
	return endsAlike && resultAlike && (trial.Died(&j.Verdict) || string(r.Stdout) == string(actual.Output))
}

// printsAllExpected reports whether the target's output is right for as long as the reference's goes.
func (j *Judged) printsAllExpected() bool {
	return j.Verdict.Kind != oracles.KindWrongOutput || j.Verdict.Divergence() == len(j.Verdict.Expected.Output)
}
