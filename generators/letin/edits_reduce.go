package letin

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/edit"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// A reduction may change the meaning of a program, which the shrinker's test finds out.
var reductions = []generators.Reduction{
	edit.Simplifications("layout", func(f *letin.File) { f.Slack, f.Trailing = nil, nil }, strip),
	edit.Entries("infos", func(f *letin.File) *[]letin.Info { return &f.Infos }, nil),
	edit.Instructions(language),
	generators.NewReduction("entry", func(f *letin.File) int { return len(f.Functions) }, moveEntry),
	edit.Definitions(language),
	edit.AtEachLine(language, "returns", func(s edit.Site) bool { return returnAt(s, 0) }),
	edit.AtEachLine(language, "exits", func(s edit.Site) bool { return returnAt(s, deepestExit) }),
	edit.AtEachLine(language, "copies", forward),
	edit.AtEachLine(language, "calls", inline),
	edit.Options(language),
	edit.Entries("relocations", func(f *letin.File) *[]letin.Relocation { return &f.Relocations }, nil),
}

// moveEntry moves only to a shorter function, which cannot go round in circles.
func moveEntry(f *letin.File, from, to int) bool {
	isShorter := within(int64(f.Entry), f.Functions) && f.Functions[from].Instructions < f.Functions[f.Entry].Instructions
	if !isShorter || to != from+1 {
		return false
	}
	f.Entry = uint32(from)
	return true
}

// deepestExit is about as deep as the calls of a generated program go.
const deepestExit = 6

// callee returns the function that a line calls by name, or nil.
func callee(line listing.Line) *listing.Definition {
	if line.Op == formats.NoOp || letin.OpOf(line.Op).Action != letin.Call {
		return nil
	}
	return line.Operands[0].To
}

// returnAt makes an instruction return its operation's result. The first call of its
// function then does the same, for as many levels as are given.
func returnAt(s edit.Site, levels int) bool {
	line := s.Line()
	if line.Prefix == formats.NoOp {
		return false
	}
	line.Prefix, line.Operands = opRet.ID, listing.Positional(line.Operands)
	s.Function.Replace(s.At+1, len(s.Function.Lines))
	for caller := range s.Listing.Functions() {
		at := slices.IndexFunc(caller.Lines, func(line listing.Line) bool { return callee(line) == s.Function })
		if at >= 0 && levels > 0 {
			return returnAt(edit.Site{Listing: s.Listing, Function: caller, At: at}, levels-1)
		}
	}
	return true
}

// forward removes an instruction that gives a local or pushes a value, and has the next
// instruction that reads the value compute it.
func forward(s edit.Site) bool {
	source, lines := *s.Line(), s.Function.Lines
	if source.Prefix != opPush.ID && source.Prefix != opLet.ID {
		return false
	}
	local, isReference := int64(countLocals(lines[:s.At])), letin.OpOf(source.Op).Result == letin.RefKind
	for at := s.At + 1; at < len(lines); at++ {
		for i, o := range slices.Backward(listing.Positional(lines[at].Operands)) {
			reads := isRegister(&o, letin.Local) && o.Int == local
			if source.Prefix == opPush.ID {
				// The IO object lies under the numbers that come and go.
				reads = isPopped(&o) && isReference == (kindOf(letin.OpOf(lines[at].Op), i) == letin.RefKind)
			}
			if reads && merge(&lines[at], i, source) {
				renumberLocals(s.Function, s.At, s.At+1)
				s.Function.Replace(s.At, s.At+1)
				return true
			}
		}
	}
	return false
}

// merge puts what a source line gives in place of an operand, if one of the two lines is a load.
func merge(line *listing.Line, operand int, source listing.Line) bool {
	switch {
	case letin.OpOf(source.Op).Action == letin.Load:
		line.Operands[operand] = source.Operands[0]
	case letin.OpOf(line.Op).Action == letin.Load:
		line.Op, line.Operands = source.Op, slices.Concat(listing.Positional(source.Operands), line.Operands[1:])
	default:
		return false
	}
	return true
}

// inline moves a function into the place of a call whose arguments come just before it.
func inline(s edit.Site) bool {
	call, fn := *s.Line(), callee(*s.Line())
	if fn == nil || fn == s.Function || len(fn.Lines) == 0 {
		return false
	}
	first := s.At - int(min(numberOr(fn.Operands, "args", 64, 0), int64(s.At)))
	arguments, body := s.Function.Lines[first:s.At], listing.Copy(fn.Lines)
	before, added := int64(countLocals(s.Function.Lines[:first])), int64(countLocals(body))
	eachLocal(body, func(local *int64) { *local += before })
	eachLocal(s.Function.Lines[s.At+1:], func(local *int64) {
		if *local >= before {
			*local += added
		}
	})
	for at := range body {
		for i, o := range slices.Backward(listing.Positional(body[at].Operands)) {
			if isRegister(&o, letin.Argument) && within(o.Int, arguments) && arguments[o.Int].Prefix == opArg.ID {
				merge(&body[at], i, arguments[o.Int])
			}
		}
	}
	if last := &body[len(body)-1]; last.Prefix == opRet.ID {
		last.Prefix, last.Operands = call.Prefix, slices.Concat(listing.Positional(last.Operands), call.Operands[1:])
	}
	s.Function.Replace(first, s.At+1, body...)
	index := slices.Index(s.Listing.Definitions, fn)
	return s.Listing.Remove(index, index+1)
}
