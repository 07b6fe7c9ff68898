package glow

import (
	"cmp"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// A Section is one of the three parts that the header locates.
type Section uint8

// The sections, in the order of the header.
const (
	SymbolTable Section = iota
	ConstantTable
	Bytecode
)

// sections gives each section's name in the header and in the field map.
var sections = [...]string{"symbols", "constants", "code"}

// A Layout places the sections. They may lie in any order and even share bytes.
type Layout struct {
	Symbols   uint32 `json:"symbols"`
	Constants uint32 `json:"constants"`
	Code      uint32 `json:"code"`
	// Gaps holds, in file order, each run of bytes that lies before a section and in none.
	Gaps []formats.Bytes `json:"gaps,omitempty"`
}

// Arrange lays the sections out in the order given, each after its gap. The gap of
// an empty section is left out.
func (f *File) Arrange(order [3]Section, gaps [3]formats.Bytes) {
	var offsets [3]uint32
	var kept []formats.Bytes
	sizes, at := f.sizes(), uint64(headerSize)
	for i, s := range order {
		if sizes[s] > 0 && len(gaps[i]) > 0 {
			kept = append(kept, gaps[i])
			at += uint64(len(gaps[i]))
		}
		offsets[s] = uint32(at)
		at += sizes[s]
	}
	f.setLayout(offsets, kept)
}

func (f *File) setLayout(offsets [3]uint32, gaps []formats.Bytes) {
	f.Layout = nil
	if f.offsets() != [3]uint64{uint64(offsets[0]), uint64(offsets[1]), uint64(offsets[2])} {
		f.Layout = &Layout{offsets[SymbolTable], offsets[ConstantTable], offsets[Bytecode], gaps}
	}
}

func (f *File) sizes() [3]uint64 {
	constants := 0
	for _, c := range f.Constants {
		constants += constantHeaderSize + len(c.Data)
	}
	return [3]uint64{uint64(symbolSize * len(f.Symbols)), uint64(constants), uint64(len(f.Code))}
}

func (f *File) offsets() [3]uint64 {
	if l := f.Layout; l != nil {
		return [3]uint64{uint64(l.Symbols), uint64(l.Constants), uint64(l.Code)}
	}
	code := uint64(headerSize + symbolSize*len(f.Symbols))
	return [3]uint64{headerSize, code + uint64(len(f.Code)), code}
}

// An extent is the bytes of a section that is not empty.
type extent struct {
	section    Section
	start, end uint64
}

// extents returns the sections that take up bytes, in file order.
func extents(offsets, sizes [3]uint64) []extent {
	list := make([]extent, 0, len(sections))
	for s, size := range sizes {
		if size > 0 {
			list = append(list, extent{Section(s), offsets[s], offsets[s] + size})
		}
	}
	slices.SortStableFunc(list, func(a, b extent) int { return cmp.Compare(a.start, b.start) })
	return list
}
