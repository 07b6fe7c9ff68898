package blaze

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

var reductions = []generators.Reduction{
	generators.NewReduction("header", func(*blaze.File) int { return 3 }, func(f *blaze.File, from, to int) bool {
		for _, simplify := range []func(){func() { f.Name = "" }, func() { dropLines(f) }, func() { f.Trailing = nil }}[from:to] {
			simplify()
		}
		return true
	}),
	generators.NewReduction("entry", countFunctions, startAt),
	generators.NewReduction("instructions", countLines, func(f *blaze.File, from, to int) bool {
		editRange(f, from, to, func(l listing, from, to int) listing { return l.replace(from, to) })
		return true
	}),
	generators.NewReduction("stores", countLines, forward),
	generators.NewReduction("calls", countLines, inline),
	generators.NewReduction("expressions", countLines, flatten),
	generators.NewReduction("counts", countLines, shorten),
	generators.NewReduction("operands", countLines, func(f *blaze.File, from, to int) bool {
		editRange(f, from, to, func(l listing, from, to int) listing {
			for i := from; i < to; i++ {
				if l[i].prefixes = 0; l[i].op.Operand() == blaze.NoOperand || l[i].op == blaze.LdConst {
					l[i].operand = 0
				}
			}
			return l
		})
		return true
	}),
	generators.NewReduction("classes", func(f *blaze.File) int { return len(f.Classes) }, func(f *blaze.File, from, to int) bool {
		f.Classes = slices.Delete(f.Classes, from, to)
		renumberOperands(f, without(from, to), blaze.ClassOperand)
		return true
	}),
	generators.NewReduction("functions", countFunctions, func(f *blaze.File, from, to int) bool {
		f.Functions = slices.Delete(f.Functions, from, to)
		renumberFunctions(f, without(from, to))
		return true
	}),
	generators.NewReduction("members", countMembers, func(f *blaze.File, from, to int) bool {
		for i := range f.Classes {
			c := &f.Classes[i]
			n := len(c.Members)
			c.Members = slices.Delete(c.Members, min(max(from, 0), n), min(max(to, 0), n))
			from, to = from-n, to-n
		}
		return true
	}),
	generators.NewReduction("variables", func(f *blaze.File) int { return len(f.Variables) }, func(f *blaze.File, from, to int) bool {
		f.Variables = slices.Delete(f.Variables, from, to)
		return true
	}),
	generators.NewReduction("constants", func(f *blaze.File) int { return len(f.Constants) }, func(f *blaze.File, from, to int) bool {
		f.Constants = slices.Delete(f.Constants, from, to)
		renumberConstants(f, without(from, to))
		return true
	}),
}

func without(from, to int) func(int) int {
	return func(index int) int { return generators.Renumber(index, from, to) }
}

func countFunctions(f *blaze.File) int { return len(f.Functions) }

func countLines(f *blaze.File) (n int) {
	for i := range f.Functions {
		n += f.Functions[i].Len()
	}
	return n
}

func countMembers(f *blaze.File) (n int) {
	for _, c := range f.Classes {
		n += len(c.Members)
	}
	return n
}

// editRange calls edit on each function's part of a range of all the file's instructions.
func editRange(f *blaze.File, from, to int, edit func(l listing, from, to int) listing) {
	for i := range f.Functions {
		fn := &f.Functions[i]
		n := fn.Len()
		if from < n && to > 0 {
			edit(parse(fn), max(from, 0), min(to, n)).into(fn)
		}
		from, to = from-n, to-n
	}
}

// startAt makes one function main, so that those which only lead to it can go.
func startAt(f *blaze.File, from, to int) bool {
	main := mainOf(f)
	if main == nil || to != from+1 || from == 0 || main == &f.Functions[from] {
		return false
	}
	f.Functions[from].NameRef, main.NameRef = main.NameRef, 0
	// Emptied, the old main cannot be made main again.
	apply(blaze.Ret).into(main)
	return true
}

// flatten puts one constant in place of the range, which helps if that computes one value.
func flatten(f *blaze.File, from, to int) (changed bool) {
	editRange(f, from, to, func(l listing, from, to int) listing {
		if to-from == 1 && l[from].op == blaze.LdConst {
			return l
		}
		changed = true
		return l.replace(from, to, line{op: blaze.LdConst})
	})
	return changed
}

// shorten removes the range, which helps if that is one argument, element or pair, and
// takes one off the next count that is not 0.
func shorten(f *blaze.File, from, to int) (changed bool) {
	editRange(f, from, to, func(l listing, from, to int) listing {
		if at := slices.IndexFunc(l[to:], func(l line) bool { return l.op.Operand() == blaze.CountOperand && l.operand > 0 }); at >= 0 {
			l[to+at].operand--
			changed = true
		}
		return l.replace(from, to)
	})
	return changed
}

// forward takes a range that ends with a store, and puts the rest of it, which may be the
// value, in place of the next load of that variable.
func forward(f *blaze.File, from, to int) (changed bool) {
	loads := map[blaze.Op]blaze.Op{blaze.StLocal: blaze.LdLocal, blaze.StVar: blaze.LdVar}
	editRange(f, from, to, func(l listing, from, to int) listing {
		if from == to {
			return l
		}
		store := l[to-1]
		load, isStore := loads[store.op]
		at := slices.IndexFunc(l[to:], func(l line) bool { return l.op == load && l.operand == store.operand })
		if !isStore || at < 0 {
			return l
		}
		changed = true
		return l.replace(to+at, to+at+1, slices.Clone(l[from:to-1])...).replace(from, to)
	})
	return changed
}

// inline moves a function's code in place of a range that loads it and calls it.
func inline(f *blaze.File, from, to int) (changed bool) {
	editRange(f, from, to, func(l listing, from, to int) listing {
		if to-from != 2 || l[from].op != blaze.LdFunc || l[from+1].op != blaze.Call || l[from].operand >= int64(len(f.Functions)) {
			return l
		}
		callee := &f.Functions[l[from].operand]
		body := parse(callee)
		if len(body) == 0 {
			return l
		}
		changed = true
		apply(blaze.Ret).into(callee)
		return l.replace(from, to, body[:len(body)-1]...)
	})
	return changed
}
