package shake

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// renumber replaces every index into the pool, wherever it is.
func renumber(f *shake.File, to func(uint32) uint32) {
	update := func(indexes ...*uint32) {
		for _, index := range indexes {
			*index = to(*index)
		}
	}
	update(&f.Package)
	for i, c := range f.Constants {
		if c.Tag == shake.TagClass || c.Tag == shake.TagString {
			f.Constants[i].Value = formats.Int64(to(uint32(c.Value)))
		}
	}
	f.Walk(shake.Visitor{
		Class: func(c *shake.Class) {
			update(&c.Name, &c.Super)
			for i := range c.Interfaces {
				update(&c.Interfaces[i])
			}
		},
		Method: func(m *shake.Method) {
			if update(&m.Descriptor); f.Dialect == formats.Spec {
				update(&m.Name)
			}
		},
		Field: func(field *shake.Field) { update(&field.Name, &field.Type) },
		Attributes: func(list *[]shake.Attribute) {
			for i := range *list {
				update(&(*list)[i].Name)
			}
		},
		Code: func(code *shake.Code) {
			for i, x := range code.Exceptions {
				code.Exceptions[i].CatchType = uint16(to(uint32(x.CatchType)))
			}
			for at, in := range code.All() {
				if in.Whole() && in.Op.Operand.Constant() {
					binary.BigEndian.PutUint32(code.Bytes[at+1:], to(uint32(in.Operand)))
				}
			}
		},
	})
}

// shuffleConstants permutes a valid file's pool, and keeps Code from index 0.
func shuffleConstants(c *choice.Chooser, f *shake.File) {
	if len(f.Constants) > math.MaxUint16 {
		return
	}
	places := c.Permutation(len(f.Constants))
	if first := slices.Index(places, 0); f.Constants[first].Text == shake.CodeName {
		places[first], places[f.Package] = places[f.Package], 0
	}
	renumber(f, func(index uint32) uint32 { return uint32(places[index]) })
	pool := make(shake.Pool, len(places))
	for i, place := range places {
		pool[place] = f.Constants[i]
	}
	f.Constants = pool
}

// padConstants puts n Byte constants into the pool at an index.
func padConstants(f *shake.File, at uint32, n int) {
	renumber(f, func(index uint32) uint32 {
		if index >= at {
			return index + uint32(n)
		}
		return index
	})
	f.Constants = slices.Insert(f.Constants, int(at), slices.Repeat(shake.Pool{{Tag: shake.TagByte, Value: 1}}, n)...)
}

// usedConstants reports for each constant whether anything refers to it.
func usedConstants(f *shake.File) []bool {
	used := make([]bool, len(f.Constants))
	renumber(f, func(index uint32) uint32 {
		if uint64(index) < uint64(len(used)) {
			used[index] = true
		}
		return index
	})
	return used
}
