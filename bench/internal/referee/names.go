package referee

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/bench/internal/fault"
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// A Name is the cause that leads a finding, held against where the fault was planted.
type Name struct {
	Cause        string
	Certainty    reports.Certainty
	Right        bool
	Instructions int // of its input
}

// Operations returns those that a cause names, or nil if it names a rule, a trap or the container.
func Operations(cause string) []string {
	_, rest, _ := strings.Cut(cause, "/")
	if area, names, _ := strings.Cut(rest, "/"); area == "exec" || area == "deep" {
		return strings.Split(names, "+")
	}
	return nil
}

// Instructions counts those of a file.
func Instructions(f *formats.Format, data []byte, d formats.Dialect) (n int) {
	if m, err := f.Decode(data, d, nil); err == nil {
		for range m.Instructions() {
			n++
		}
	}
	return n
}

// judgeName runs a finding's input on the copy, and notes when the planted change would alter a
// value. An instruction is rightly named if that happens while it runs. A trap or a rule is, if
// it happens in the instruction that ends the run. Any name but an instruction's is, if it
// happens before the run starts.
func judgeName(k, duplicate *generators.Kit, on fault.Set, out string, f *reports.Finding) (Name, error) {
	name := Name{Cause: f.Cause, Certainty: f.Certainty}
	c := generators.Case{Dialect: f.Dialect}
	for i, path := range append([]string{f.Input}, f.Libraries...) {
		data, err := os.ReadFile(filepath.Join(out, path))
		if err != nil {
			return name, err
		}
		if i == 0 {
			c.Data = data
		} else {
			c.Libraries = append(c.Libraries, data)
		}
	}
	name.Instructions = Instructions(k.Format, c.Data, c.Dialect)
	var during []string
	var steps int
	var touched, inFirst bool
	afterLast, _ := fault.With(0, 1<<62, func() {
		oracles.Examine(duplicate, c, formats.RunOptions{Observe: func(s *formats.Step) {
			// An inner step is observed together with the one that holds it.
			touched = fault.TakeTouched()&on != 0 || touched && s.Inner
			if steps++; touched {
				during, inFirst = append(during, duplicate.Opcodes[s.Op].Operation), inFirst || steps == 1
			}
		}})
	})
	atEnd := touched || afterLast&on != 0
	switch operations := Operations(f.Cause); {
	case f.Certainty == reports.Unexplained:
	case f.Role != oracles.Run && f.Role != oracles.Load:
		name.Right = true // the field that differs is no inference
	case operations != nil:
		name.Right = slices.ContainsFunc(operations, func(op string) bool { return slices.Contains(during, op) })
	default:
		name.Right = inFirst || atEnd
	}
	return name, nil
}
