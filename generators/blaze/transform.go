package blaze

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var transforms = []generators.Transform{
	inPlace("dialect", func(_ *choice.Chooser, f *blaze.File) {
		dropLines(f)
		if f.Dialect == formats.Spec {
			f.Dialect = formats.Original
		} else {
			f.Dialect = formats.Spec
		}
	}),
	inPlace("source-lines", addLines),
	inPlace("varargs", setVarargs),
	inPlace("permuted-constants", func(c *choice.Chooser, f *blaze.File) {
		if c.OneIn(4) {
			// Enough unused ones that some operands need a prefix.
			f.Constants = append(f.Constants, make([]blaze.Constant, 300)...)
		}
		renumberConstants(f, permute(c, f.Constants, 0))
	}),
	inPlace("permuted-tables", func(c *choice.Chooser, f *blaze.File) {
		choice.Shuffle(c, f.Variables)
		renumberFunctions(f, permute(c, f.Functions, 1))
		renumberOperands(f, permute(c, f.Classes, 0), blaze.ClassOperand)
	}),
	inPlace("zero-prefixes", func(c *choice.Chooser, f *blaze.File) {
		editLines(f, func(l *line) {
			if c.OneIn(4) {
				l.prefixes = c.Between(1, blaze.MaxPrefixes)
			}
		})
	}),
	inPlace("absolute-jumps", func(_ *choice.Chooser, f *blaze.File) {
		editLines(f, func(l *line) {
			if l.op == blaze.Jmp || l.op == blaze.JmpB {
				l.op = blaze.JmpA
			}
		})
	}),
	inPlace("no-ops", func(c *choice.Chooser, f *blaze.File) {
		for range c.Between(1, 8) {
			insertAnywhere(c, f, apply(blaze.Nop))
		}
	}),
	inPlace("dead-code", func(c *choice.Chooser, f *blaze.File) {
		insertAnywhere(c, f, over(blaze.Jmp, slices.Repeat(apply(blaze.Ret), choice.Pick(c, []int{1, 3, 255}))))
	}),
}

func inPlace(name string, edit func(*choice.Chooser, *blaze.File)) generators.Transform {
	return generators.NewTransform(name, func(c *choice.Chooser, f *blaze.File) (generators.Linked, formats.Dialect) {
		edit(c, f)
		return generators.Linked{Main: f}, f.Dialect
	})
}

// permute shuffles a table but for its first few entries, and returns where each went.
func permute[T any](c *choice.Chooser, table []T, fixed int) func(int) int {
	places, old := make([]int, len(table)), slices.Clone(table)
	for i := range places {
		places[i] = i
	}
	choice.Shuffle(c, places[fixed:])
	for i, place := range places {
		table[place] = old[i]
	}
	return func(i int) int { return places[i] }
}

func insertAnywhere(c *choice.Chooser, f *blaze.File, lines listing) {
	fn := &f.Functions[c.Intn(len(f.Functions))]
	insert(fn, c.Intn(fn.Len()), lines)
}
