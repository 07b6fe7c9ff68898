package harness

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/corpus"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/internal/leaf/parallel"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/feedback"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/outdir"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/stored"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/triage"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

const (
	// loadBatch is how many stored inputs are in memory at once.
	loadBatch  = 256
	areaCorpus = "corpus"
)

// prepare gives each format its fixed cases, the stored inputs and the findings of earlier runs.
func (c *campaign) prepare(search, grace context.Context) error {
	given, own := c.corpusReader(), c.corpusReader()
	for _, l := range c.formats {
		s, err := newScheduler(l, c.plan)
		if err != nil {
			return err
		}
		c.schedulers = append(c.schedulers, s)
		if err := c.enqueue(s); err != nil {
			return err
		}
		for _, path := range c.plan.Corpora {
			if _, err := c.load(search, s, given, path); err != nil {
				return fmt.Errorf("reading the corpus: %w", err)
			}
		}
		if c.out != nil {
			if s.summary.Corpus, err = c.load(search, s, own, c.out.Path); err != nil {
				return err
			}
			c.resumeSeed += uint64(s.summary.Corpus)
		}
		if err := s.commit(nil); err != nil {
			return err
		}
	}
	c.notifyAll(given.Lines(c.plan.Corpora...))
	c.notifyAll(own.Omissions())
	return c.resume(grace)
}

// corpusReader returns a reader of the run's formats.
func (s *session) corpusReader() *stored.Reader {
	var kits []*generators.Kit
	for _, f := range s.formats {
		kits = append(kits, f.Kit)
	}
	return stored.NewReader(kits...)
}

func (s *session) notifyAll(lines []string) {
	for _, line := range lines {
		s.notify(line)
	}
}

// enqueue adds the samples and the regressions.
func (c *campaign) enqueue(s *scheduler) error {
	samples, err := suite.Samples(s.Kit)
	if err != nil {
		return err
	}
	for _, t := range samples {
		s.keep(t.Case)
	}
	regressions, err := corpus.BuiltIn(s.Kit.Name)
	if err != nil {
		return err
	}
	if s.Target == nil {
		s.queue = samples
	}
	return s.enqueueRegressions(regressions)
}

func (s *scheduler) enqueueRegressions(regressions []*corpus.Regression) error {
	for _, r := range regressions {
		t, err := suite.Regression(s.Kit, r)
		if err != nil {
			return err
		}
		s.queue = append(s.queue, t)
		s.keep(t.Case)
	}
	return nil
}

// open completes a format's queue, for a target with the suite, and lets it begin.
func (c *campaign) open(s *scheduler) error {
	if s.opened {
		return nil
	}
	order := choice.Seeded(uint64(c.plan.Seed))
	if s.Target != nil {
		cases, err := suite.Build(s.Subject)
		if err != nil {
			return err
		}
		s.triage.Offer(cases, nil)
		s.queue = slices.Concat(cases, s.queue)
	}
	position := -1
	s.queue = slices.DeleteFunc(s.queue, func(*trial.Trial) bool {
		position++
		return position%c.plan.Shards != c.plan.Shard
	})
	isRung := func(t *trial.Trial) bool { return t.Area == suite.AreaDeep }
	s.ladder = slices.DeleteFunc(slices.Clone(s.queue), func(t *trial.Trial) bool { return !isRung(t) })
	s.queue = slices.DeleteFunc(s.queue, isRung)
	choice.Shuffle(order, s.queue)
	slices.SortStableFunc(s.queue, func(a, b *trial.Trial) int { return urgency(b) - urgency(a) })
	s.opened, s.firstTurn = true, s.shares.cases[cheapClass]
	return nil
}

// urgency puts first what has failed before, and then the files that break a rule. Generated
// cases meet each instruction soon, but seldom one bit of one field.
func urgency(t *trial.Trial) int {
	switch {
	case t.Area == suite.AreaRegression:
		return 2
	case t.Rule != nil:
		return 1
	}
	return 0
}

// load reads a corpus, keeps the inputs that reach something new, and returns how many it has.
func (c *campaign) load(ctx context.Context, s *scheduler, from *stored.Reader, path string) (count int, err error) {
	var batch []corpus.Input
	queued := 0
	flush := func() {
		judged, signals := make([]*triage.Judged, len(batch)), make([][]feedback.Signal, len(batch))
		parallel.Until(c.Jobs, len(batch), func(worker, i int) bool {
			t := trial.Raw(batch[i].Data, "")
			if t.Area = areaCorpus; s.Target != nil {
				t.Dialect = s.Scope.Dialect
			}
			judged[i], signals[i] = c.check(worker, s.formatRun, t)
			return false
		})
		for i, j := range judged {
			failed := j.Verdict.Status == oracles.Fail
			useful := !failed && (s.signals.Add(signals[i]) || batch[i].ByUser)
			if useful {
				s.keep(j.View.Case)
			}
			if batch[i].ByUser || queued < maxPool && (failed || useful && s.Target != nil) {
				s.queue, queued = append(s.queue, j.Trial), queued+1
			} else if s.Target != nil && len(s.reserve) < maxReserve {
				s.reserve = append(s.reserve, j.Trial)
			}
		}
		s.kept = s.kept[max(len(s.kept)-maxPool*len(s.sources), 0):]
		batch = batch[:0]
	}
	regressions, err := from.Corpus(path, s.Kit, func(in corpus.Input) error {
		if batch, count = append(batch, in), count+1; len(batch) == loadBatch {
			flush()
		}
		return ctx.Err()
	})
	flush()
	if err != nil && ctx.Err() == nil {
		return count, err
	}
	for _, r := range regressions {
		if err := suite.CheckRecord(s.Kit, r); err != nil {
			return count, fmt.Errorf("%s: %w", r.Name, err)
		}
	}
	return count, s.enqueueRegressions(regressions)
}

// resume runs the stored findings again, and takes up those that still fail.
func (c *campaign) resume(ctx context.Context) error {
	if c.out == nil {
		return nil
	}
	findings, unreadable := c.out.Stored()
	for _, err := range unreadable {
		c.skipStored(err)
	}
	for _, old := range findings {
		i := slices.IndexFunc(c.schedulers, func(s *scheduler) bool { return s.Kit.Name == old.Format })
		if i < 0 {
			continue
		}
		if err := c.takeUp(ctx, c.schedulers[i], old); err != nil && ctx.Err() == nil {
			return err
		} else if errors.Is(err, context.DeadlineExceeded) {
			c.report.Gaps = append(c.report.Gaps, reports.Gap{
				Reason: "the time ended before all stored findings had run again",
				Advice: "Give more --time, or run them with bytesmith replay.",
			})
			break
		}
	}
	// With their causes known again, the first round already steers around them.
	for _, s := range c.schedulers {
		if err := c.explainSome(ctx, s); err != nil {
			return err
		}
	}
	return nil
}

// skipStored says why a stored finding does not run. A damaged one may still be a fault, so
// the run is incomplete.
func (c *campaign) skipStored(err error) {
	c.notify("skipping a stored finding: " + err.Error())
	if errors.Is(err, corpus.ErrDamaged) {
		gap := reports.Gap{Reason: "the input of a stored finding is damaged", Advice: "Restore it, or remove the finding's directory."}
		if !slices.Contains(c.report.Gaps, gap) {
			c.report.Gaps = append(c.report.Gaps, gap)
		}
	}
}

func (c *campaign) takeUp(ctx context.Context, s *scheduler, old *outdir.Stored) error {
	if err := suite.CheckRecord(s.Kit, old.Regression); err != nil {
		c.skipStored(fmt.Errorf("%s: %w", old.Dir, err))
		return nil
	}
	t, err := suite.Regression(s.Kit, old.Regression)
	if err != nil {
		return err
	}
	if old.Target != "" {
		// The reference says what a target must do, and may since have been corrected.
		t.Claim = oracles.Claim{}
	}
	j, _ := c.check(0, s.formatRun, t)
	failures, failed := c.failuresOf(ctx, s.formatRun, j)
	for _, j := range failures {
		s.triage.Add(j)
		if old.Cause == "" {
			s.pending[old.Name] = nil // so that its directory goes once it is explained
		}
		if old.Target == s.Capabilities.Name && j.Verdict.Kind == old.Finding.Kind {
			j.Stored = triage.StoredAs(old.Regression, j)
		}
		if j.Stored != nil {
			j.Stored.ID, j.Stored.Original = old.Finding.ID, old.Original
		}
	}
	return failed
}
