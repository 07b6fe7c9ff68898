package shake

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

var reductions = []generators.Reduction{
	generators.NewReduction("trailing", func(f *shake.File) int { return len(f.Trailing) }, func(f *shake.File, from, to int) bool {
		f.Trailing = slices.Delete(f.Trailing, from, to)
		return true
	}),
	generators.NewReduction("entry", func(f *shake.File) int { return len(f.Codes()) }, promote),
	generators.NewReduction("instructions", countLines, dropLines),
	dropEntries("classes", memberLists(func(m *shake.Members) *[]shake.Class { return &m.Classes })),
	dropEntries("methods", memberLists(func(m *shake.Members) *[]shake.Method { return &m.Methods })),
	dropEntries("fields", memberLists(func(m *shake.Members) *[]shake.Field { return &m.Fields })),
	dropEntries("interfaces", func(f *shake.File) (lists []*[]uint32) {
		f.Walk(shake.Visitor{Class: func(c *shake.Class) { lists = append(lists, &c.Interfaces) }})
		return lists
	}),
	dropEntries("attributes", func(f *shake.File) (lists []*[]shake.Attribute) {
		f.Walk(shake.Visitor{Attributes: func(list *[]shake.Attribute) { lists = append(lists, list) }})
		return lists
	}),
	dropEntries("exceptions", func(f *shake.File) (lists []*[]shake.Exception) {
		f.Walk(shake.Visitor{Code: func(c *shake.Code) { lists = append(lists, &c.Exceptions) }})
		return lists
	}),
	generators.NewReduction("constants", func(f *shake.File) int { return len(f.Constants) }, dropConstants),
}

func memberLists[T any](list func(*shake.Members) *[]T) func(*shake.File) []*[]T {
	return func(f *shake.File) (lists []*[]T) {
		f.Walk(shake.Visitor{Members: func(m *shake.Members) { lists = append(lists, list(m)) }})
		return lists
	}
}

// dropEntries sees several lists as one.
func dropEntries[T any](name string, lists func(*shake.File) []*[]T) generators.Reduction {
	length := func(f *shake.File) (n int) {
		for _, list := range lists(f) {
			n += len(*list)
		}
		return n
	}
	return generators.NewReduction(name, length, func(f *shake.File, from, to int) bool {
		all := lists(f)
		// Inner lists go first, as deleting from an outer one moves them.
		end := length(f)
		for _, list := range slices.Backward(all) {
			n := len(*list)
			end -= n
			*list = slices.Delete(*list, within(from-end, n), within(to-end, n))
		}
		return true
	})
}

func within(index, length int) int { return min(max(index, 0), length) }

func countLines(f *shake.File) (n int) {
	for _, code := range f.Codes() {
		for range code.All() {
			n++
		}
	}
	return n
}

// dropLines removes instructions, but never a method's final ret.
func dropLines(f *shake.File, from, to int) (changed bool) {
	for _, code := range f.Codes() {
		l := parse(code)
		n, removable := len(l), len(l)
		if n > 0 && l[n-1].op == opRet {
			removable--
		}
		if first, end := within(from, removable), within(to, removable); first < end {
			l.replace(first, end).into(code)
			changed = true
		}
		from, to = from-n, to-n
	}
	return changed
}

// promote exchanges the code of main with another method's, so that the calls
// which led there can go. The other is left only a ret.
func promote(f *shake.File, from, to int) bool {
	i := slices.IndexFunc(f.Methods, func(m shake.Method) bool {
		text, _ := f.Constants.Text(m.Descriptor)
		return text == shake.Entry
	})
	if i < 0 || to != from+1 {
		return false
	}
	main, _ := f.Methods[i].Code()
	other := f.Codes()[from]
	if main == nil || main == other {
		return false
	}
	l := parse(other)
	for at, line := range slices.Backward(l) {
		if line.op != nil && line.op.Action == shake.SetResult && line.op != opIret {
			l = l.replace(at, at+1)
		}
	}
	l.into(main)
	main.MaxStack, main.MaxLocals = other.MaxStack, other.MaxLocals
	listing{{op: opRet}}.into(other)
	return true
}

// dropConstants removes those of a range that nothing refers to.
func dropConstants(f *shake.File, from, to int) bool {
	used, places := usedConstants(f), make([]uint32, len(f.Constants))
	var pool shake.Pool
	for i, c := range f.Constants {
		places[i] = uint32(len(pool))
		if used[i] || i < from || i >= to {
			pool = append(pool, c)
		}
	}
	dropped := len(places) - len(pool)
	f.Constants = pool
	renumber(f, func(index uint32) uint32 {
		if uint64(index) < uint64(len(places)) {
			return places[index]
		}
		return index - uint32(dropped)
	})
	return dropped > 0
}
