package glow

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

var reductions = []generators.Reduction{
	generators.NewReduction("layout", func(*glow.File) int { return 1 }, func(f *glow.File, _, _ int) bool {
		f.Layout, f.Trailing = nil, nil
		return true
	}),
	generators.NewReduction("symbols", func(f *glow.File) int { return len(f.Symbols) }, func(f *glow.File, from, to int) bool {
		f.Symbols, f.Layout = slices.Delete(f.Symbols, from, to), nil
		return true
	}),
	generators.NewReduction("constants", func(f *glow.File) int { return len(f.Constants) }, dropConstants),
	generators.NewReduction("instructions", countLines, func(f *glow.File, from, to int) bool {
		parse(f.Code).replace(from, to).into(f)
		return true
	}),
}

func countLines(f *glow.File) int { return len(parse(f.Code)) }

func dropConstants(f *glow.File, from, to int) bool {
	f.Constants, f.Layout = slices.Delete(f.Constants, from, to), nil
	for i := range f.Symbols {
		s := &f.Symbols[i]
		s.ClassName, s.MethodName = generators.Renumber(s.ClassName, from, to), generators.Renumber(s.MethodName, from, to)
	}
	return true
}
