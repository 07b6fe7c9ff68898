package harness

import (
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/guide"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/triage"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

const (
	// guidedRound bounds a worker's part of a round under guidance, so that a new edge is soon followed up.
	guidedRound = 256
	// guidedShare is the weight in targetSplit of the cases that go to rare edges. It is a guess.
	guidedShare = 24
	// maxReserve bounds the stored inputs that are run again only for their edges.
	maxReserve = 16 << 10
)

// guidance is what a scheduler knows of the target's own coverage.
type guidance struct {
	coverage guide.Coverage
	rare     []*trial.Parent // for this round
	// keptForEdges counts the cases that the reference alone would not have kept.
	keptForEdges int
	// reserve has the stored inputs that are not in the queue, until the target shows that it counts edges.
	reserve []*trial.Trial
}

// guidedResult is what a round keeps of a case for the target's edges.
type guidedResult struct {
	edges  []oracles.Edge
	input  generators.Case
	seed   *trial.Seed   // nil if the case is not to be mutated
	parent *trial.Parent // nil unless it is a mutant of a seed
}

// noteEdges moves the target's edges from a judged case to its result.
func (r *result) noteEdges(j *triage.Judged) {
	r.edges, r.input, j.Verdict.Edges = j.Verdict.Edges, j.View.Case, nil
	r.parent = j.Parent
	endsAsMutant := j.View.Result.Steps < trial.MutantLimits.Fuel
	if r.status != oracles.Fail && fitsPool(r.input) && endsAsMutant {
		r.seed = &trial.Seed{Data: r.input.Data, Malformed: j.View.Malformed(), Traps: j.View.Result.Outcome != formats.OK}
	}
}

// takeEdges records a case's edges, and keeps the case if one is new and it is not kept already.
func (s *scheduler) takeEdges(r *result, kept bool) {
	if r.parent != nil && r.seed != nil {
		s.coverage.Learn(r.parent, r.edges, r.seed.Data)
	}
	switch isNew := s.coverage.Add(r.edges, r.seed); {
	case !isNew || kept:
	case r.seed != nil:
		s.keep(r.input)
		s.keptForEdges++
	case r.class >= firstLevel && r.status == oracles.Pass:
		s.keepDeep(r.input, r.class)
	}
}

// roundLimit returns the most cases that the next round may have.
func (c *campaign) roundLimit() int64 {
	switch {
	case c.edges.Load() == 0:
		return largestRound
	case c.plan.Time == 0:
		return 2 * guidedRound // where the seed decides all, the number of jobs must not matter
	}
	return min(largestRound, guidedRound*int64(c.Jobs))
}

// planGuided is plan for a target that counts its edges.
func (s *scheduler) planGuided(shares shares, n int) []turn {
	if s.opened {
		s.queue, s.reserve = append(s.queue, s.reserve...), nil
	}
	shares.split[guidedClass] = guidedShare
	turns, guided := shares.plan(n, int64(len(s.ladder))), 0
	for _, at := range turns {
		if at.class == guidedClass {
			guided++
		}
	}
	s.rare = s.coverage.Rarest(guided)
	return turns
}

// tallyEdges is tally with the target's edges.
func (c *campaign) tallyEdges() reports.Point {
	for _, s := range c.schedulers {
		if edges := s.coverage.Len(); edges > 0 {
			c.edges.Store(int64(edges))
			c.report.TargetCoverage = &reports.TargetCoverage{Edges: edges, Kept: s.keptForEdges}
		}
	}
	p := c.tally()
	p.Edges = int(c.edges.Load())
	return p
}
