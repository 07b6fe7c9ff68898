package letin

import (
	"fmt"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

func nameOf(space letin.SymbolType, index int64) string {
	return fmt.Sprintf("%c%d", "fv"[space], index)
}

func named(t letin.SymbolType, index uint32, name string) letin.Symbol {
	return letin.Symbol{Index: index, Type: t, Name: formats.Text(name)}
}

// A symbolTable adds each symbol to its file once.
type symbolTable struct {
	*letin.File
	added map[letin.Symbol]uint32
}

func (t *symbolTable) symbol(s letin.Symbol) uint32 {
	if t.added == nil {
		t.added = map[letin.Symbol]uint32{}
	}
	if _, ok := t.added[s]; !ok {
		t.added[s] = addSymbol(t.File, s.Type, s.Index, string(s.Name))
	}
	return t.added[s]
}

// nameOwnIndexes makes plain relocations symbolic; on the simplest choices all of them.
func nameOwnIndexes(c *choice.Chooser, f *letin.File) {
	table := symbolTable{File: f}
	f.Relocate(func(rel *letin.Relocation, number int64) int64 {
		if rel.Type&letin.Symbolic != 0 || c.OneIn(3) {
			return number
		}
		space := rel.Type.Names()
		rel.Type |= letin.Symbolic
		rel.Symbol = table.symbol(named(space|letin.Defined, uint32(number), nameOf(space, number)))
		return 0
	})
}

// split takes a generated program apart, whose only symbolic relocations are of natives.
// The chosen functions go to a library. Variables and data stay together, so that
// references keep their identity.
func split(f *letin.File, toLibrary func(function int) bool, dataToLibrary bool) (main, library *letin.File) {
	main, library = &letin.File{Flags: f.Flags}, &letin.File{Flags: f.Flags | letin.Library}
	tables := map[bool]*symbolTable{false: {File: main}, true: {File: library}}
	type home struct {
		*symbolTable
		index uint32
	}
	functions, code, data := make([]home, len(f.Functions)), make([]home, len(f.Code)), tables[dataToLibrary]
	for i, fn := range f.Functions {
		t := tables[toLibrary(i)]
		functions[i] = home{t, uint32(len(t.Functions))}
		t.Functions = append(t.Functions, letin.Function{Address: uint32(len(t.Code)), Arguments: fn.Arguments, Instructions: fn.Instructions})
		for at := range fn.Instructions {
			code[fn.Address+at] = home{t, uint32(len(t.Code)) + at}
		}
		t.Code = slices.Grow(t.Code, int(fn.Instructions))[:len(t.Code)+int(fn.Instructions)]
	}
	f.Relocate(func(rel *letin.Relocation, number int64) int64 {
		site, space := home{data, rel.Address}, rel.Type.Names()
		if inCode(*rel) {
			site = code[rel.Address]
		}
		moved, target := letin.Relocation{Type: rel.Type, Address: site.index}, home{data, uint32(number)}
		if space == letin.FunctionSymbol {
			target = functions[number]
		}
		if space == letin.NativeSymbol {
			moved.Symbol = site.symbol(f.Symbols[rel.Symbol])
		} else if target.symbolTable != site.symbolTable {
			target.symbol(named(space|letin.Defined, target.index, nameOf(space, number)))
			moved.Type, moved.Symbol, target.index = rel.Type|letin.Symbolic, site.symbol(named(space, 0, nameOf(space, number))), 0
		}
		site.Relocations = append(site.Relocations, moved)
		return int64(target.index)
	})
	for at, h := range code {
		h.Code[h.index] = f.Code[at]
	}
	for _, info := range f.Infos {
		h := functions[info.Function]
		info.Function = h.index
		h.Infos = append(h.Infos, info)
	}
	main.Entry, data.Variables, data.Data = functions[f.Entry].index, f.Variables, f.Data
	return main, library
}
