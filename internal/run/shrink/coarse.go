package shrink

import (
	"context"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

const (
	// fewLines is the length of code that Structure handles quickly.
	fewLines = 60
	// nudges is how many starts are tried for a range, until one leaves a program that is fit
	// to run. Only a range of whole statements does, and those start anywhere.
	nudges = 10
	// mostParts is the finest that the code is cut. Each candidate costs as much as the whole
	// program, so finer cuts of code that will not shrink take quadratic time.
	mostParts = 16
)

// Coarsely removes most of a large program in few candidates: its statements, then the functions
// that no longer run, and then long ranges of what is left. Structure tries something at each
// line, which takes too long on thousands of them. The reference runs the program with the options.
func Coarsely(ctx context.Context, k *generators.Kit, c generators.Case, opts formats.RunOptions, test Test) generators.Case {
	s := newShrinker(ctx, k, c, test)
	if s.code().listing().Len() <= fewLines {
		return c
	}
	if s.removeStatements(s.trace(opts)); !s.stopped {
		s.removeIdleFunctions(s.trace(opts))
	}
	s.removeRanges()
	return s.best
}

// A trace has the instructions that ran. It is true for those that start a statement: they are
// the first that their function runs after some output.
type trace map[formats.Position]bool

func (s *shrinker) trace(opts formats.RunOptions) trace {
	defer survive()
	t, printed := trace{}, 0
	printedBefore := map[int]int{} // the latest step of each function
	opts.Observe = func(step *formats.Step) {
		if !step.Inner {
			t[step.At] = t[step.At] || printedBefore[step.At.Unit] < printed
			printedBefore[step.At.Unit] = printed
		}
		printed = step.Printed
	}
	oracles.Examine(s.kit, s.best, opts)
	return t
}

// A statement is a range of a listing's lines.
type statement struct{ from, to int }

// statements leaves out the last of each function, which ends it.
func (t trace) statements(l *listing.Listing) (statements []statement) {
	n := 0
	for _, d := range l.Definitions {
		from := n
		for _, line := range d.Lines {
			if t[line.At] && n > from {
				statements, from = append(statements, statement{from, n}), n
			}
			n++
		}
	}
	return statements
}

func (s *shrinker) removeStatements(t trace) {
	start := s.code()
	all := t.statements(start.listing())
	List(all, func(kept []statement) Answer {
		return s.judge(start.edited(func(l *listing.Listing) {
			for _, gone := range slices.Backward(gaps(all, kept)) {
				s.kit.Language.Delete(l, gone.from, gone.to)
			}
		}))
	})
}

// gaps returns the statements that are not kept, with neighbours joined.
func gaps(all, kept []statement) (gone []statement) {
	for _, next := range all {
		switch last := len(gone) - 1; {
		case len(kept) > 0 && kept[0] == next:
			kept = kept[1:]
		case last >= 0 && gone[last].to == next.from:
			gone[last].to = next.to
		default:
			gone = append(gone, next)
		}
	}
	return gone
}

func (s *shrinker) removeIdleFunctions(t trace) {
	hasRun := func(line listing.Line) bool {
		_, ran := t[line.At]
		return ran
	}
	s.judge(s.code().edited(func(l *listing.Listing) {
		var used, idle []*listing.Definition
		for _, d := range l.Definitions {
			if len(d.Lines) > 0 && !slices.ContainsFunc(d.Lines, hasRun) {
				idle = append(idle, d)
			} else {
				used = append(used, d)
			}
		}
		l.Definitions = slices.Concat(used, idle)
		l.Remove(len(used), len(l.Definitions))
	}))
}

func (s *shrinker) removeRanges() {
	for parts := 2; parts <= mostParts && !s.stopped; {
		n := s.code().listing().Len()
		if n <= fewLines {
			return
		}
		if !s.removeParts(n, n/parts) {
			parts *= 2
		}
	}
}

// removeParts tries each range of about that size, from the line before end to the first.
func (s *shrinker) removeParts(end, size int) (progress bool) {
	for min(end, size) > nudges && !s.stopped {
		start, answer := max(end-size, 0), Unfit
		for nudge := 0; nudge < nudges && answer == Unfit; nudge++ {
			// The last lines end the program, so the end of the range moves too.
			from, to := start+nudge, end-nudge/2
			answer = s.judge(s.code().edited(func(l *listing.Listing) { s.kit.Language.Delete(l, from, max(to, from)) }))
			if answer == Same {
				start, progress = from, true
			}
		}
		end = min(start, end-1)
	}
	return progress
}
