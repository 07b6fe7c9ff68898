package shrink

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

const (
	// A count lies between these. Larger numbers are data.
	leastCount, greatestCount = 3, 1 << 26
	// A program may hold one count in several operands, which are up to nearby apart.
	nearby = 2
	// leastLength is that of the shortest string that is worth cutting.
	leastLength = 16
)

// countOf returns the whole number that an operand is, or the length of its long string.
func countOf(o *listing.Operand) (int64, bool) {
	n := o.Int
	switch x := math.Float64frombits(uint64(o.Int)); {
	case o.Kind == listing.FloatKind && x == math.Trunc(x) && x >= 0 && x <= greatestCount:
		n = int64(x)
	case o.Kind == listing.StringKind && len(o.Text) >= leastLength:
		n = int64(len(o.Text))
	case o.Kind != listing.IntKind:
		return 0, false
	}
	return n, n >= 0 && n <= greatestCount
}

// counts returns the distinct counts, from the largest down.
func (c code) counts() []int64 {
	seen := map[int64]bool{}
	c.listing().Walk(func(o *listing.Operand) {
		if n, ok := countOf(o); ok && n >= leastCount {
			seen[n] = true
		}
	})
	counts := slices.Sorted(maps.Keys(seen))
	slices.Reverse(counts)
	return counts
}

// lowered takes an amount off each count from n down to n less the spread. It returns nil if
// that gives no file.
func (c code) lowered(n, spread, amount int64) []byte {
	lower := func(o *listing.Operand) {
		old, ok := countOf(o)
		if !ok || old > n || old < n-spread {
			return
		}
		switch count := max(old-amount, 0); o.Kind {
		case listing.FloatKind:
			*o = listing.Float(float64(count))
		case listing.StringKind:
			o.Text = o.Text[:count]
		default:
			o.Int = count
		}
	}
	return c.edited(func(l *listing.Listing) { l.Walk(lower) })
}

// Counts lowers each number in a case's code by bisection, first together with those that are
// nearly equal to it. The test answers Unfit if that makes the run no shorter.
func Counts(k *generators.Kit, c generators.Case, test Test) generators.Case {
	best := code{k, c}
	for _, spread := range []int64{nearby, 0} {
		for _, n := range best.counts() {
			start, stopped := best, false
			try := func(amount int64) Answer {
				candidate := start
				if candidate.Data = start.lowered(n, spread, amount); candidate.Data == nil {
					return Unfit
				}
				answer := test(candidate.Case)
				if stopped = answer == Stop; answer == Same {
					best = candidate
				}
				return answer
			}
			// Most numbers are no counts, or are as low as they can be. The first try shows either.
			fails, passes := int64(1), n
			for same := try(fails) == Same; same && passes-fails > 1 && !stopped; {
				if middle := (fails + passes) / 2; try(middle) == Same {
					fails = middle
				} else {
					passes = middle
				}
			}
			if stopped {
				return best.Case
			}
		}
	}
	return best.Case
}

// OneLess yields each count of a case, from the largest down, with the case in which it is one less.
func OneLess(k *generators.Kit, c generators.Case) iter.Seq2[int64, generators.Case] {
	return func(yield func(int64, generators.Case) bool) {
		for _, n := range (code{k, c}).counts() {
			for _, spread := range []int64{nearby, 0} {
				less := c
				if less.Data = (code{k, c}).lowered(n, spread, 1); less.Data != nil && !yield(n, less) {
					return
				}
			}
		}
	}
}
