// Package shrink makes a failing case smaller: first by the format's reductions of
// its structure, then by its bytes.
package shrink

import (
	"context"
	"hash/maphash"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

// An Answer is what a Test says of a candidate.
type Answer uint8

// The answers.
const (
	Differs Answer = iota // it does not fail, or not in the same way
	Same                  // it still fails for the same cause
	Unfit                 // it was not worth running
	Stop                  // the budget is spent
)

// A Test judges a candidate.
type Test func(generators.Case) Answer

const (
	// maxWindow is the longest run of items that is tried at every position. Code
	// stays defined only if whole statements go, and those start anywhere.
	maxWindow = 16
	// maxSliding is the longest list on which every window is tried.
	maxSliding = 1500
	// maxEveryRange is the longest list on which every range is tried.
	maxEveryRange = 48
	// maxCandidates bounds the work on one case, whatever the test's own budget.
	maxCandidates = 60_000
	// maxFruitless is the work, in bytes of the case for each candidate, after which a reduction that
	// makes no progress leaves the turn to the next. It is about a second's.
	maxFruitless = 16 << 20
)

type shrinker struct {
	ctx   context.Context
	kit   *generators.Kit
	best  generators.Case
	test  Test
	seed  maphash.Seed
	seen  map[uint64]bool
	tries int
	// fruitless is the work since the last progress, or since the reduction began.
	fruitless int
	stopped   bool
}

func newShrinker(ctx context.Context, k *generators.Kit, c generators.Case, test Test) *shrinker {
	s := &shrinker{ctx: ctx, kit: k, best: c, test: test, seed: maphash.MakeSeed(), seen: map[uint64]bool{}}
	s.seen[maphash.Bytes(s.seed, c.Data)] = true
	return s
}

func (s *shrinker) code() code { return code{s.kit, s.best} }

// Structure applies the kit's reductions until none helps, or the context ends. A case that
// does not decode is returned as it is.
func Structure(ctx context.Context, k *generators.Kit, c generators.Case, test Test) generators.Case {
	s := newShrinker(ctx, k, c, test)
	for progress := true; progress && !s.stopped; {
		progress = false
		for _, r := range k.Reductions {
			progress = !s.stopped && s.reduce(s.structure(r), maxWindow) || progress
		}
	}
	return s.best
}

// Bytes removes and zeroes bytes, knowing nothing of the format.
func Bytes(c generators.Case, test Test) generators.Case {
	s := newShrinker(context.Background(), nil, c, test)
	length := func() int { return len(s.best.Data) }
	s.reduce(list{length, func(from, to int) []byte {
		return slices.Concat(s.best.Data[:from], s.best.Data[to:])
	}}, 1)
	s.reduce(list{length, func(from, to int) []byte {
		data := slices.Clone(s.best.Data)
		clear(data[from:to])
		return data
	}}, 1)
	return s.best
}

// A list is the current best case, seen as items.
type list struct {
	length  func() int
	without func(from, to int) []byte // nil if there is no such candidate
}

func (s *shrinker) structure(r generators.Reduction) list {
	// Most ranges leave the model as it is, and it then serves the next one too.
	var unchanged formats.Model
	model := func() formats.Model {
		if unchanged != nil {
			return unchanged
		}
		if m, err := s.kit.Decode(s.best.Data, s.best.Dialect, nil); err == nil {
			unchanged = m
		}
		return unchanged
	}
	return list{
		length: func() int {
			defer survive()
			if model() == nil {
				return 0
			}
			return r.Len(model())
		},
		without: func(from, to int) []byte {
			defer survive()
			m := model()
			if unchanged = nil; !r.Apply(m, from, to) {
				unchanged = m
				return nil
			}
			data, err := m.Encode()
			if err != nil {
				return nil
			}
			return data
		},
	}
}

// survive makes a codec's panic a zero result, since that may be the very fault at hand.
func survive() { _ = recover() }

// reduce tries halves, quarters and so on, and then short windows at every position.
func (s *shrinker) reduce(l list, window int) (progress bool) {
	s.fruitless = 0
	for size := l.length(); size > window; size = (size + 1) / 2 {
		progress = s.slide(l, size, size) || progress
	}
	for size := window; size >= 1; size-- {
		if size == 1 {
			s.fruitless = 0 // some reductions take nothing but single items
		}
		step := 1
		if l.length() > maxSliding {
			step = size
		}
		progress = s.slide(l, size, step) || progress
	}
	if n := l.length(); !progress && window > 1 && n <= maxEveryRange {
		for size := n; size > window; size-- {
			progress = s.slide(l, size, 1) || progress
		}
	}
	return progress
}

// slide moves a window from the end of the list to its start. After a success it
// doubles the window, as like statements tend to follow one another.
func (s *shrinker) slide(l list, size, step int) (progress bool) {
	width := size
	for end := l.length(); end >= size && !s.stopped && s.fruitless < maxFruitless; {
		switch {
		case width <= end && s.try(l.without(end-width, end)):
			progress, end, width = true, min(end-width, l.length()), 2*width
		case width > size:
			width = max(width/2, size)
		default:
			end -= step
		}
	}
	return progress
}

func (s *shrinker) try(data []byte) bool {
	s.fruitless += len(s.best.Data)
	return s.judge(data) == Same
}

// judge takes a candidate as the best if it still fails.
func (s *shrinker) judge(data []byte) Answer {
	if s.tries++; s.tries > maxCandidates || s.ctx.Err() != nil {
		s.stopped = true
	}
	if s.stopped {
		return Stop
	}
	hash := maphash.Bytes(s.seed, data)
	if data == nil || len(data) > len(s.best.Data) || s.seen[hash] {
		return Unfit
	}
	s.seen[hash] = true
	candidate := s.best
	candidate.Data = data
	answer := s.test(candidate)
	if answer == Same {
		s.best, s.fruitless = candidate, 0
	}
	s.stopped = answer == Stop
	return answer
}
