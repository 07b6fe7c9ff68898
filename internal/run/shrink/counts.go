package shrink

import (
	"context"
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
	// A number from leastSize on may be a size in bytes, of which the reference takes bytesPerStep in one step.
	leastSize, bytesPerStep = 1000, 8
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

// numbers returns those that may be counts, from the largest down.
func (c code) numbers() []int64 {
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

// A Shorter reports whether a variant is less work for the reference than the best case so far.
type Shorter func(generators.Case) bool

// isCount reports whether lowering a number makes the case less work.
func (c code) isCount(n, spread int64, isShorter Shorter) bool {
	amount := int64(1)
	if n >= leastSize {
		amount = bytesPerStep
	}
	c.Data = c.lowered(n, spread, amount)
	return c.Data != nil && isShorter(c.Case)
}

// Counts lowers each count in a case's code by bisection, first together with the numbers that
// are nearly equal to it.
func Counts(ctx context.Context, k *generators.Kit, c generators.Case, isShorter Shorter, test Test) generators.Case {
	best := code{k, c}
	for _, spread := range []int64{nearby, 0} {
		for _, n := range best.numbers() {
			if ctx.Err() != nil {
				return best.Case
			} else if !best.isCount(n, spread, isShorter) {
				continue
			}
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
			// Many counts are as low as they can be, which the first try shows.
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
func OneLess(ctx context.Context, k *generators.Kit, c generators.Case, isShorter Shorter) iter.Seq2[int64, generators.Case] {
	return func(yield func(int64, generators.Case) bool) {
		whole := code{k, c}
		for _, n := range whole.numbers() {
			for _, spread := range []int64{nearby, 0} {
				if ctx.Err() != nil {
					return
				} else if !whole.isCount(n, spread, isShorter) {
					continue
				}
				less := c
				if less.Data = whole.lowered(n, spread, 1); less.Data != nil && !yield(n, less) {
					return
				}
			}
		}
	}
}
