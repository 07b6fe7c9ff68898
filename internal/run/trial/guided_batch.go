package trial

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// mostCopies makes a batch take about as long to write as a process takes to start.
const mostCopies = 32

// batch returns a program that runs a seed's main function many times over, each time with other
// values, so that one start of the target tries them all. It returns nil if that gives no program.
func (src *Source) batch(c *choice.Chooser, seed *Parent) []byte {
	whole := src.listingOf(seed.Data)
	if whole == nil || len(seed.values) == 0 {
		return nil
	}
	var copies [][]listing.Line
	for range mostCopies {
		if l := src.listingOf(changeFreeBytes(c, seed)); l != nil && len(l.Definitions) == len(whole.Definitions) {
			copies = append(copies, bodyFor(whole, l))
		}
	}
	main := mainOf(whole)
	end := main.Lines[len(main.Lines)-1:]
	// Each copy may leave something on a stack, which has room for only so many.
	for ; len(copies) > 1; copies = copies[:len(copies)*2/3] {
		main.Lines = append(slices.Concat(copies...), end...)
		if m, err := src.Kit.Language.Assemble(whole); err == nil && src.endsWell(m) {
			data, _ := m.Encode()
			return data
		}
	}
	return nil
}

// listingOf returns nil unless a file has a main function and runs to its end.
func (src *Source) listingOf(data []byte) *listing.Listing {
	m, err := src.Kit.Decode(data, src.Scope.Dialect, nil)
	if err != nil || src.Kit.Language == nil || !src.endsWell(m) {
		return nil
	}
	if l := src.Kit.Language.Read(m); mainOf(l) != nil {
		return l
	}
	return nil
}

func (src *Source) endsWell(m formats.Model) bool {
	result := src.Kit.Run(m, formats.RunOptions{Limits: MutantLimits})
	return result.Outcome == formats.OK && result.Comparable()
}

func mainOf(l *listing.Listing) *listing.Definition {
	for fn := range l.Functions() {
		if fn.Name == listing.Main && len(fn.Lines) > 0 {
			return fn
		}
	}
	return nil
}

// bodyFor returns a mutant's main function without its last line, and makes it refer to the
// definitions of the seed.
func bodyFor(seed, mutant *listing.Listing) []listing.Line {
	mutant.Walk(func(o *listing.Operand) {
		if i := slices.Index(mutant.Definitions, o.To); i >= 0 {
			o.To = seed.Definitions[i]
		}
	})
	lines := mainOf(mutant).Lines
	return lines[:len(lines)-1]
}
