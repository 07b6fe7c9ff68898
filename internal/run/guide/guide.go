// Package guide keeps the edges of a target's own code that cases have reached, and picks
// the cases that are most worth mutating.
package guide

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// rareSeeds is how many seeds share a round's guided cases. A few let a seed that has just
// been found have its turn at once.
const rareSeeds = 8

// The effort that one case is for an edge. The figures are guesses; a lower one gets the edge more cases.
const (
	// A case that takes the edge by the way is unlikely to get past the next condition.
	passingEffort = 1
	// Where some bytes of the seed's values decide the edge, more conditions may lie behind it.
	conditionEffort = 1
	// The seed is still being shrunk, or no mutant has taken the edge yet.
	learningEffort = 4
	// Where no value decides the edge, as for an opcode's, generated programs try it well.
	plainEffort = 80
)

// A Coverage has the edges that a target has taken. The zero value has none.
type Coverage struct {
	edges   []edge   // by the index of their counter
	reached []uint32 // those indexes, in order of discovery
}

type edge struct {
	// classes has a bit for each class of count that a case has had.
	classes uint8
	// effort adds up the cases that have taken the edge, or have been made from its seed.
	effort int64
	// seed is the smallest case that has taken it and can be mutated, or nil.
	seed *trial.Seed
	free []bool // as in trial.Parent
}

// classOf divides counts as AFL does, so that one more turn of a long loop is nothing new.
func classOf(count uint8) uint8 {
	for class, most := range [...]uint8{1, 2, 3, 7, 15, 31, 127} {
		if count <= most {
			return 1 << class
		}
	}
	return 1 << 7
}

// Len returns the number of edges.
func (c *Coverage) Len() int { return len(c.reached) }

// Add counts the edges of one case, whose seed is nil if it is not to be mutated. It
// reports whether an edge is new, or was taken a new number of times.
func (c *Coverage) Add(edges []oracles.Edge, seed *trial.Seed) (fresh bool) {
	for _, taken := range edges {
		if missing := int(taken.Index) + 1 - len(c.edges); missing > 0 {
			c.edges = append(c.edges, make([]edge, missing)...)
		}
		e, class := &c.edges[taken.Index], classOf(taken.Count)
		if e.classes == 0 {
			c.reached = append(c.reached, taken.Index)
		}
		fresh = fresh || e.classes&class == 0
		e.classes |= class
		e.effort += passingEffort
		if seed != nil && e.prefers(seed) {
			fresh = fresh || e.seed == nil
			e.seed, e.free = seed, nil
		}
	}
	return fresh
}

// prefers reports whether a seed is better than the edge's own. Only one that runs to its end can
// be repeated in a batch, and a few bytes less are not worth learning the free ones again.
func (e *edge) prefers(seed *trial.Seed) bool {
	switch {
	case e.seed == nil:
		return true
	case seed.Malformed != e.seed.Malformed:
		return e.seed.Malformed
	case seed.Traps != e.seed.Traps:
		return e.seed.Traps
	case e.free != nil:
		return 8*len(seed.Data) < 7*len(e.seed.Data)
	}
	return len(seed.Data) < len(e.seed.Data)
}

// Rarest returns the seeds of the edges that have had the least effort, and adds so many
// cases to it. A new edge thus gets most of the effort until it has had as much
// as the others, which takes a campaign through nested conditions one after another.
func (c *Coverage) Rarest(cases int) (parents []*trial.Parent) {
	for range rareSeeds {
		var rarest *edge
		var at uint32
		for _, index := range slices.Backward(c.reached) {
			if e := &c.edges[index]; e.seed != nil && (rarest == nil || e.effort < rarest.effort) {
				rarest, at = e, index
			}
		}
		if rarest == nil {
			break
		}
		parent, effort := &trial.Parent{Seed: rarest.seed, Edge: at, Free: slices.Clone(rarest.free)}, learningEffort
		if !parent.DependsOnValues() {
			effort = plainEffort
		} else if len(parent.Free) > 0 {
			effort = conditionEffort
		}
		rarest.effort += int64(effort * cases / rareSeeds)
		parents = append(parents, parent)
	}
	return parents
}

// Learn notes which of a parent's bytes a mutant has changed, if it still took the parent's edge.
func (c *Coverage) Learn(parent *trial.Parent, edges []oracles.Edge, mutant []byte) {
	e := &c.edges[parent.Edge]
	took := func(taken oracles.Edge) bool { return taken.Index == parent.Edge }
	if e.seed != parent.Seed || len(mutant) != len(parent.Data) || !slices.ContainsFunc(edges, took) {
		return
	}
	if e.free == nil {
		e.free = make([]bool, len(mutant))
	}
	for i := range mutant {
		e.free[i] = e.free[i] || mutant[i] != parent.Data[i]
	}
}
