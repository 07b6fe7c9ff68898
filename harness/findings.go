package harness

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/internal/leaf/parallel"
	"github.com/bytesmith-fuzz/bytesmith/internal/leaf/plural"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/stored"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/triage"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// shrinkRuns is how often a target may be asked in one go at a failure.
const shrinkRuns = 1500

// An allowance is the time that explaining and shrinking get after the cases have run. The time
// that leads to a new finding is added to it, up to perFinding for each and longestAllowance in all.
type allowance struct{ base, perFinding time.Duration }

const longestAllowance = 3 * time.Minute

var usualAllowance = allowance{40 * time.Second, 10 * time.Second}

// explainNext gives the next waiting failure its finding, and returns that if it is
// new. The failure is on disk before the target runs again, and a new finding right afterwards.
func (s *session) explainNext(ctx context.Context, l *formatRun, b *triage.Budget) (*triage.Finding, error) {
	f, err := l.triage.ExplainNext(ctx, b, func() error { return s.storePending(l) })
	if f == nil {
		return nil, err
	}
	if s.report.Command != reports.Conform && len(s.baseline.Entries()) > 0 && !s.known(l, f) {
		l.triage.MatchListedCases(ctx, f, func(name, released string) bool {
			return s.baseline.Covers(named(name, f.First)) || s.listsReleased(released)
		}, &triage.Budget{Runs: shrinkRuns})
	}
	return f, s.found(l, f)
}

// found stores a new finding, and lets it wait to be shrunk if that is worth the time.
func (s *session) found(l *formatRun, f *triage.Finding) error {
	d, err := s.save(l, f)
	if err != nil {
		return err
	}
	switch area := f.First.Area; s.report.Command {
	case reports.Fuzz:
		// What the baseline lists has been looked at.
		isShrunk := f.First.Stored != nil && !bytes.Equal(f.Original(), f.First.Data)
		if s.unshrunk[f] = !d.Known && !isShrunk; !d.Known {
			s.notify("found " + d.Cause + ": " + d.Title)
		}
	case reports.Replay:
		// Findings and regressions are as small as they were meant to be.
		s.unshrunk[f] = area != stored.AreaFinding && area != suite.AreaRegression
	default:
		s.unshrunk[f] = !d.Known
	}
	s.tally()
	_, err = l.triage.Steer()
	return err
}

// storePending makes the directory hold the first waiting failure of each kind.
func (s *session) storePending(l *formatRun) error {
	if s.out == nil {
		return nil
	}
	explained := maps.Clone(l.pending)
	for _, f := range l.triage.Pending() {
		if delete(explained, f.ID); l.pending[f.ID] == f.First {
			continue
		}
		if _, err := s.save(l, f); err != nil {
			return err
		}
		l.pending[f.ID] = f.First
	}
	for id := range explained {
		if err := s.out.Discard(id); err != nil {
			return err
		}
		delete(l.pending, id)
	}
	return nil
}

// conclude explains the failures that wait, and then shrinks the findings further. Both may
// meet more failures, which then get their turn.
func (s *session) conclude(ctx context.Context, a allowance) error {
	for _, l := range s.formats {
		l.triage.AddNoticed()
		l.triage.Prepare()
		start, toExplain := time.Now(), a.base*3/4
		var shrinkBy time.Time
		for first := true; ctx.Err() == nil && (first || l.triage.Waiting() > 0); first = false {
			for ctx.Err() == nil && l.triage.Waiting() > 0 {
				// One failure must leave time for the others.
				share := (toExplain - time.Since(start)) / time.Duration(min(l.triage.Waiting(), 3))
				began := time.Now()
				f, err := s.explainNext(ctx, l, &triage.Budget{Runs: shrinkRuns, Deadline: began.Add(share)})
				if err != nil {
					return err
				}
				if f != nil && toExplain < longestAllowance {
					toExplain += min(time.Since(began), a.perFinding)
				}
			}
			if first {
				shrinkBy = time.Now().Add(a.base / 4)
			}
			if err := s.minimiseAll(ctx, l, shrinkBy); err != nil {
				return err
			}
			l.triage.AddNoticed()
		}
	}
	return nil
}

// minimiseAll shrinks a format's findings side by side, and shares the time among them.
func (s *session) minimiseAll(ctx context.Context, l *formatRun, end time.Time) error {
	var quick, costly []*triage.Finding
	for _, f := range l.triage.Findings {
		if s.unshrunk[f] && f.Costly() {
			costly = append(costly, f)
		} else if s.unshrunk[f] {
			quick = append(quick, f)
		}
		delete(s.unshrunk, f)
	}
	findings := slices.Concat(quick, costly) // those overrun their share
	return parallel.Each(s.Jobs, len(findings), func(i int) error {
		turns := (len(findings) - i + s.Jobs - 1) / s.Jobs
		share := time.Until(end) / time.Duration(turns)
		return l.triage.Minimise(ctx, findings[i], &triage.Budget{Runs: shrinkRuns, Deadline: time.Now().Add(share)})
	})
}

// save describes a finding, and stores it if the run has a directory.
func (s *session) save(l *formatRun, f *triage.Finding) (reports.Finding, error) {
	d := l.triage.Describe(f)
	d.Known = s.known(l, f)
	if s.out == nil {
		return d, nil
	}
	d.Command = append(s.replayCommand(d.ID), s.TargetArgs...)
	return d, s.out.Save(l.Kit.Format, &d, l.triage.Regression(f), f.Original())
}

func (s *session) replayCommand(id string) []string {
	return []string{"bytesmith", "replay", s.out.FindingDir(id)}
}

// reportFindings adds a format's findings to the report, and stores them. It checks that
// they count each failure that the run saw.
func (s *session) reportFindings(l *formatRun) error {
	l.triage.AddNoticed()
	if n := l.triage.FailedControls(); n > 0 {
		const message = "%s of the suite, run only for comparison, failed too; a whole conform reports on those"
		s.notify(fmt.Sprintf(message, plural.Count(n, "further case")))
	}
	var failure error
	var counted int64
	for _, group := range l.triage.Groups() {
		var causes []reports.Finding
		for _, f := range group {
			d, err := s.save(l, f)
			causes, counted, failure = append(causes, d), counted+d.Count, cmp.Or(failure, err)
		}
		s.report.AddFinding(causes...)
	}
	return cmp.Or(failure, s.storePending(l), l.triage.Balance(counted))
}
