package formats

import "strings"

// A FieldKind says what a field's bytes are for.
type FieldKind string

// The kinds of field. All but the last four are integers.
const (
	KindCount   FieldKind = "count"   // a number of entries
	KindLength  FieldKind = "length"  // a size in bytes or words
	KindOffset  FieldKind = "offset"  // a position
	KindIndex   FieldKind = "index"   // a reference into a table
	KindTag     FieldKind = "tag"     // a signature, version, type or opcode
	KindFlags   FieldKind = "flags"   // a set of bits
	KindValue   FieldKind = "value"   // any other number
	KindPadding FieldKind = "padding" // bytes with no meaning
	KindData    FieldKind = "data"    // text or other bytes
	KindCode    FieldKind = "code"    // instructions
	KindGroup   FieldKind = "group"   // the start of a structure; it has no length
)

// IsInteger reports whether fields of the kind hold one integer.
func (k FieldKind) IsInteger() bool {
	return k != KindPadding && k != KindData && k != KindCode && k != KindGroup
}

// A Span is the place and kind of a field.
type Span struct {
	Offset    int
	Length    int
	Kind      FieldKind
	BigEndian bool
}

// End returns the offset after the span.
func (s Span) End() int { return s.Offset + s.Length }

// Uint reads an integer field from the file that it belongs to.
func (s Span) Uint(file []byte) uint64 {
	var v uint64
	for i := range s.Length {
		v |= uint64(file[s.Offset+i]) << s.shift(i)
	}
	return v
}

// PutUint overwrites an integer field with the low bytes of v.
func (s Span) PutUint(file []byte, v uint64) {
	for i := range s.Length {
		file[s.Offset+i] = byte(v >> s.shift(i))
	}
}

func (s Span) shift(i int) int {
	if s.BigEndian {
		return 8 * (s.Length - 1 - i)
	}
	return 8 * i
}

// A Field is one entry of a field map.
type Field struct {
	Path string // such as "constants[0].type"
	Span
}

// Name returns the path without its indexes, which all entries of a list share.
func (f Field) Name() string {
	var name strings.Builder
	for rest := f.Path; rest != ""; {
		before, after, _ := strings.Cut(rest, "[")
		name.WriteString(before)
		_, rest, _ = strings.Cut(after, "]")
	}
	return name.String()
}

// A Recorder hears of each field as a decoder reads it. The path is valid only
// during the call.
type Recorder func(path []byte, s Span)

// Fields returns the field map of data, in reading order and as far as it decodes.
func (f *Format) Fields(data []byte, d Dialect) []Field {
	var fields []Field
	// A file that does not decode still has the fields before the fault.
	_, _ = f.Decode(data, d, func(path []byte, s Span) {
		fields = append(fields, Field{string(path), s})
	})
	return fields
}

// Locate returns the file offset of each of the paths that data has.
func (f *Format) Locate(data []byte, d Dialect, paths []string) map[string]int {
	wanted := make(map[string]bool, len(paths))
	for _, p := range paths {
		wanted[p] = true
	}
	offsets := make(map[string]int, len(wanted))
	_, _ = f.Decode(data, d, func(path []byte, s Span) {
		if wanted[string(path)] {
			offsets[string(path)] = s.Offset
		}
	})
	return offsets
}
