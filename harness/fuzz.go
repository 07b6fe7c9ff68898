package harness

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/leaf/baseline"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/registry"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// DefaultTime is the length of a campaign that has no other budget.
const DefaultTime = 20 * time.Second

// FuzzOptions describe a campaign.
type FuzzOptions struct {
	Options
	// Formats names the formats, and is empty for all. A target takes exactly one.
	Formats []string
	// The campaign ends with whichever of Time and Cases is set and is spent first. With
	// Cases alone, the seed decides all cases and findings, whatever the number of jobs.
	Time  time.Duration
	Cases int64
	Seed  int64
	// Of Shards campaigns with different values of Shard modulo Shards, no two do the same work.
	Shard, Shards int
	// Corpora are further stores, whose inputs and regressions are read and not changed.
	Corpora []string
	// Dictionary has tokens that generated programs take as constants and strings.
	Dictionary [][]byte
	// NoGuidance ignores the Counters in the target's responses.
	NoGuidance bool
}

// Fuzz runs a campaign. It takes up the findings and the corpus that Out already has.
// If the context ends, it reports on what it has done.
func Fuzz(ctx context.Context, o FuzzOptions) (*reports.Report, error) {
	kits, err := kitsNamed(o.Formats)
	if err != nil {
		return nil, err
	}
	c, err := newCampaign(ctx, kits, o)
	if err != nil {
		return nil, err
	}
	defer c.close()
	return c.fuzz(ctx)
}

func kitsNamed(names []string) ([]*generators.Kit, error) {
	var wanted []*generators.Kit
	for _, name := range names {
		k, err := registry.Find(name)
		if err != nil {
			return nil, err
		}
		wanted = append(wanted, k)
	}
	isUnwanted := func(k *generators.Kit) bool { return len(names) > 0 && !slices.Contains(wanted, k) }
	return slices.DeleteFunc(registry.All(), isUnwanted), nil
}

func newCampaign(ctx context.Context, kits []*generators.Kit, o FuzzOptions) (*campaign, error) {
	switch {
	case o.Target != nil && len(kits) != 1:
		return nil, errors.New("a target implements one format; name it, as in `bytesmith fuzz FORMAT -- COMMAND {}`")
	case o.Time < 0 || o.Cases < 0:
		return nil, errors.New("the budget is negative")
	case o.Shard < 0 || o.Shard > o.Shards:
		return nil, fmt.Errorf("there is no shard %d of %d", o.Shard, o.Shards)
	case o.Time == 0 && o.Cases == 0:
		o.Time = DefaultTime
	}
	s, err := openSession(ctx, reports.Fuzz, kits, &o.Options)
	if err != nil {
		return nil, err
	}
	s.report.Seed, s.period = formats.Int64(o.Seed), o.Time
	s.planned.Store(o.Cases)
	if o.Shards > 0 {
		s.report.Shard = fmt.Sprintf("%d/%d", o.Shard, o.Shards)
	}
	o.Shards = max(o.Shards, 1)
	o.Shard %= o.Shards
	return &campaign{session: s, plan: &o}, nil
}

func (c *campaign) fuzz(ctx context.Context) (*reports.Report, error) {
	// A failure met in the last moment still has to be explained and shrunk.
	search, grace := ctx, ctx
	if c.plan.Time > 0 {
		var endSearch, endGrace context.CancelFunc
		search, endSearch = context.WithDeadline(ctx, c.started.Add(c.plan.Time))
		defer endSearch()
		grace, endGrace = context.WithDeadline(ctx, c.started.Add(c.plan.Time+graceTime))
		defer endGrace()
	}
	failure := c.watch(func() error {
		for _, l := range c.formats {
			if err := c.probe(grace, l); err != nil {
				return err
			}
		}
		if err := c.prepare(search, grace); err != nil {
			return err
		}
		for search.Err() == nil && (c.plan.Cases == 0 || c.next < c.plan.Cases) {
			if err := c.round(search, grace); err != nil {
				return err
			}
		}
		if end, ok := grace.Deadline(); ok && c.plan.Time > 0 {
			return c.conclude(grace, allowance{base: time.Until(end) * 3 / 4})
		}
		return c.conclude(grace, usualAllowance)
	})
	if failure != nil && c.tally().Cases == 0 {
		return nil, failure
	}
	if failure == nil && ctx.Err() == nil {
		c.checkJudged()
	}
	for _, l := range c.formats {
		l.triage.Settle()
	}
	c.report.Timeline = append(c.report.Timeline, c.tallyEdges())
	c.report.Interrupted = c.report.Interrupted || failure != nil
	if c.UpdateBaseline && failure == nil {
		failure = c.stop(c.updateBaseline(c.baselineChange()))
	}
	r, err := c.finish(ctx)
	if failure != nil {
		return r, failure
	}
	return r, err
}

// baselineChange adds the causes that are new, and sharpens the entries that are just a cause.
func (c *campaign) baselineChange() (change baseline.Change) {
	causes := map[string]bool{}
	for _, l := range c.formats {
		for _, f := range l.triage.Findings {
			failure := named(lastingName(l, f), f.First)
			change.Failed, causes[failure.Name] = append(change.Failed, failure), true
			if !c.known(l, f) || f.Flaky {
				group := baseline.Group{Comment: l.triage.Describe(f).Title, Failures: []baseline.Failure{failure}}
				change.Groups = append(change.Groups, group)
			}
		}
	}
	change.Tested = func(e baseline.Entry) bool { return causes[e.Glob.String()] }
	return change
}
