package generators

import (
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// MutateFields returns a copy of the image's file with one change that follows its
// field map: a boundary value, a step of one, a cut at a field, a part that is made
// shorter, or an entry that is dropped, repeated or spliced in from donor.
func MutateFields(c *choice.Chooser, im, donor *Image) []byte {
	if len(im.Fields) == 0 {
		return MutateBytes(c, im.Data, donor.Data)
	}
	data := slices.Clone(im.Data)
	f := choice.Pick(c, im.Fields)
	switch kind := c.Weighted(8, 1, 3); {
	case kind == 1:
		return data[:min(f.Offset+c.Intn(f.Length+1), len(data))]
	case kind == 2 || f.Kind == formats.KindGroup:
		return mutateEntry(c, im, donor)
	case f.Kind == formats.KindLength && f.Uint(data) <= uint64(len(data)-f.End()) && c.OneIn(3):
		return shorten(c, data, f.Span)
	case f.Kind.IsInteger():
		f.PutUint(data, nearValue(c, im, f.Span))
	case f.Length > 0:
		data[f.Offset+c.Intn(f.Length)] ^= byte(1 + c.Intn(255))
	default:
		return slices.Insert(data, f.Offset, c.Bytes(c.Between(1, 8))...)
	}
	return data
}

// shorten cuts the bytes that follow a length, and lowers it to match. What is left is a few
// bytes, or nearly all.
func shorten(c *choice.Chooser, data []byte, length formats.Span) []byte {
	old := int(length.Uint(data))
	kept := min(c.Size(8), old)
	if c.Bool() {
		kept = old - kept
	}
	length.PutUint(data, uint64(kept))
	return slices.Delete(data, length.End()+kept, length.End()+old)
}

// nearValue returns a value for an integer field that is likely to sit on a bound.
func nearValue(c *choice.Chooser, im *Image, f formats.Span) uint64 {
	old, bits := f.Uint(im.Data), 8*f.Length
	step := uint64(c.Between(-1, 1))
	switch c.Weighted(3, 3, 2, 2, 1, 2) {
	case 0:
		return old + choice.Pick(c, []uint64{1, ^uint64(0)})
	case 1:
		return uint64(c.Int(bits))
	case 2:
		return old ^ 1<<c.Intn(bits)
	case 3:
		// An index is out of range at some table's count.
		start := c.Intn(len(im.Fields))
		for i := range im.Fields {
			if other := im.Fields[(start+i)%len(im.Fields)]; other.Kind == formats.KindCount || other.Kind == formats.KindLength {
				return other.Uint(im.Data) + step
			}
		}
		return step
	case 4:
		return uint64(len(im.Data)-f.End()*c.Intn(2)) + step
	}
	return uint64(c.Intn(17))
}

// An entry is one element of a list in a file.
type entry struct {
	start, end int
	count      formats.Span // the nearest count before the list; empty if there is none
}

// pickEntry returns some entry of some list, and false if the file has none.
func pickEntry(c *choice.Chooser, im *Image) (entry, bool) {
	var groups []int
	for i, f := range im.Fields {
		if f.Kind == formats.KindGroup && strings.HasSuffix(f.Path, "]") {
			groups = append(groups, i)
		}
	}
	if len(groups) == 0 {
		return entry{}, false
	}
	at := choice.Pick(c, groups)
	group := im.Fields[at]
	e := entry{start: group.Offset, end: group.Offset}
	for _, f := range im.Fields[at:] {
		if !strings.HasPrefix(f.Path, group.Path) {
			break
		}
		e.end = max(e.end, f.End())
	}
	list := group.Path[:strings.LastIndexByte(group.Path, '[')+1]
	for _, f := range slices.Backward(im.Fields[:at]) {
		if f.Kind == formats.KindCount && !strings.HasPrefix(f.Path, list) {
			e.count = f.Span
			break
		}
	}
	return e, true
}

func mutateEntry(c *choice.Chooser, im, donor *Image) []byte {
	e, ok := pickEntry(c, im)
	if !ok {
		return MutateBytes(c, im.Data, donor.Data)
	}
	var replacement []byte
	change := -1
	if other, ok := pickEntry(c, donor); ok && c.OneIn(3) {
		replacement, change = donor.Data[other.start:other.end], 0
	} else if c.Bool() {
		replacement, change = slices.Repeat(im.Data[e.start:e.end], 2), 1
	}
	data := slices.Clone(im.Data)
	if !c.OneIn(4) {
		e.count.PutUint(data, e.count.Uint(data)+uint64(change))
	}
	return slices.Concat(data[:e.start], replacement, data[e.end:])
}

// MutateBytes returns a copy of data with a few changes that know nothing of the format.
func MutateBytes(c *choice.Chooser, data, donor []byte) []byte {
	data = slices.Clone(data)
	for range 1 + c.Size(7) {
		if len(data) == 0 {
			return c.Bytes(c.Between(1, 16))
		}
		at := c.Intn(len(data))
		end := min(at+1+c.Size(32), len(data))
		switch c.Weighted(4, 4, 2, 1, 1, 1) {
		case 0:
			data[at] ^= 1 << c.Intn(8)
		case 1:
			data[at] = byte(c.Int(8))
		case 2:
			data[at] += byte(c.Between(-4, 4))
		case 3:
			data = slices.Delete(data, at, end)
		case 4:
			data = slices.Insert(data, at, c.Bytes(end-at)...)
		default:
			copy(data[at:end], donor[c.Intn(len(donor)):])
		}
	}
	return data
}
