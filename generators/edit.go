package generators

import (
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// Every edit in this file is given a model of its own, and changes it in place.

// A Breaker makes a generated program break one rule, and where possible no other.
// The simplest choices give the nearest miss, in a place that is reached.
type Breaker struct {
	Rule formats.RuleID
	// Apply returns the mutant, or nil if it cannot make one from this program.
	Apply func(*choice.Chooser, formats.Model) []byte
}

// BreakModel returns a breaker that edits the model.
func BreakModel[M formats.Model](rule formats.RuleID, edit func(*choice.Chooser, M)) Breaker {
	return BreakBytes(rule, func(c *choice.Chooser, m M) []byte {
		edit(c, m)
		data, err := m.Encode()
		if err != nil {
			return nil
		}
		return data
	})
}

// BreakBytes returns a breaker for what no model can hold, such as a wrong count.
// It usually patches an Image.
func BreakBytes[M formats.Model](rule formats.RuleID, edit func(*choice.Chooser, M) []byte) Breaker {
	return Breaker{rule, func(c *choice.Chooser, m formats.Model) []byte { return edit(c, m.(M)) }}
}

// A CodeMutator changes the instructions of any well-formed file. The reference VM
// decides whether the mutant is still defined.
type CodeMutator struct {
	Name string
	// Apply may copy from donor, and reports whether it changed m.
	Apply func(c *choice.Chooser, m, donor formats.Model) bool
}

// NewCodeMutator returns a code mutator of files whose model is M.
func NewCodeMutator[M formats.Model](name string, apply func(c *choice.Chooser, m, donor M) bool) CodeMutator {
	return CodeMutator{name, func(c *choice.Chooser, m, donor formats.Model) bool { return apply(c, m.(M), donor.(M)) }}
}

// A Transform changes a generated program and keeps its outcome, output and result.
type Transform struct {
	Name string
	// Apply returns the changed program and its dialect. Main is nil if the
	// transform does not apply.
	Apply func(*choice.Chooser, formats.Model) (Linked, formats.Dialect)
}

// NewTransform returns a transform of files whose model is M.
func NewTransform[M formats.Model](name string, apply func(*choice.Chooser, M) (Linked, formats.Dialect)) Transform {
	return Transform{name, func(c *choice.Chooser, m formats.Model) (Linked, formats.Dialect) { return apply(c, m.(M)) }}
}

// A Reduction sees any decoded file as a list of things that can be removed or made
// simpler: instructions, constants, functions, operands. The shrinker tries ranges
// of that list and keeps what still fails.
type Reduction struct {
	Name string
	Len  func(formats.Model) int
	// Apply removes or simplifies items from up to, but not including, to, and
	// repairs what refers to the rest. It reports whether it changed the model.
	Apply func(m formats.Model, from, to int) bool
}

// NewReduction returns a reduction of files whose model is M.
func NewReduction[M formats.Model](name string, length func(M) int, apply func(m M, from, to int) bool) Reduction {
	return Reduction{
		Name:  name,
		Len:   func(m formats.Model) int { return length(m.(M)) },
		Apply: func(m formats.Model, from, to int) bool { return apply(m.(M), from, to) },
	}
}

// Beyond returns a number of at least first that fits in an unsigned field of the
// width in bits, at most 63. The simplest choice is first itself. The others are the
// top of the field, and numbers that look small once they are cut short or signed.
func Beyond(c *choice.Chooser, first, width int) int64 {
	top := int64(uint64(1)<<width - 1)
	v := choice.Pick(c, []int64{int64(first), top, int64(first) + 1, top/2 + 1, 1 << (width / 2), top / 2})
	return min(max(v, int64(first)), top)
}

// Renumber returns what an index becomes when a range of its list is removed. An
// index into the range moves to the entry before it, or to 0.
func Renumber[I ~int | ~int32 | ~int64 | ~uint16 | ~uint32](index I, from, to int) I {
	switch {
	case int64(index) >= int64(to):
		return index - I(to-from)
	case int64(index) >= int64(from):
		return I(max(from-1, 0))
	}
	return index
}
