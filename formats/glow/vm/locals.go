package vm

import "encoding/binary"

const pageSize = 256

// locals is the local area, in pages that exist once they are written.
type locals []*page

// A page keeps a mark beside each byte: 0 if it was never written, and otherwise
// its byte of the pattern for the word that was stored.
type page struct{ bytes, marks [pageSize]byte }

// patterns has a different mark for each byte of an uncertain word, so that a load
// can tell a whole NaN from pieces of one.
var patterns = [...]uint64{
	exact: 0x0101010101010101,
	nan32: 0x1716151413121110,
	nan64: 0x2726252423222120,
	mixed: 0x3030303030303030,
}

func (v *vm) page(offset int) *page {
	index := offset / pageSize
	if index >= len(v.locals) {
		v.locals = append(v.locals, make(locals, index+1-len(v.locals))...)
	}
	if v.locals[index] == nil {
		v.Alloc(2, pageSize)
		v.locals[index] = new(page)
	}
	return v.locals[index]
}

func (v *vm) store(offset int, w word) {
	marks := patterns[w.certainty]
	if at := offset % pageSize; at <= pageSize-8 {
		p := v.page(offset)
		binary.LittleEndian.PutUint64(p.bytes[at:], w.bits)
		binary.LittleEndian.PutUint64(p.marks[at:], marks)
		return
	}
	for i := range 8 {
		p, at := v.page(offset+i), (offset+i)%pageSize
		p.bytes[at], p.marks[at] = byte(w.bits>>(8*i)), byte(marks>>(8*i))
	}
}

func (v *vm) load(offset int) word {
	var bits, marks uint64
	if at := offset % pageSize; at <= pageSize-8 {
		p := v.page(offset)
		bits, marks = binary.LittleEndian.Uint64(p.bytes[at:]), binary.LittleEndian.Uint64(p.marks[at:])
	} else {
		for i := range 8 {
			p, at := v.page(offset+i), (offset+i)%pageSize
			bits |= uint64(p.bytes[at]) << (8 * i)
			marks |= uint64(p.marks[at]) << (8 * i)
		}
	}
	for c, pattern := range patterns {
		if marks == pattern {
			return word{bits, certainty(c)}
		}
	}
	for i := range 8 {
		if byte(marks>>(8*i)) == 0 {
			v.Undefinedf("unwritten-local", "local byte %d is read but was never written", offset+i)
		}
	}
	return word{bits, mixed}
}
