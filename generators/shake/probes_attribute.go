package shake

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

func (s *suite) attributes() {
	unknown := func(b *builder, sizes ...int) (list []shake.Attribute) {
		for _, size := range sizes {
			list = append(list, shake.Attribute{Name: b.text("Codec"), Data: bytes.Repeat([]byte{0xa5}, size)})
		}
		return list
	}
	for _, place := range []struct {
		name string
		list func(*builder) *[]shake.Attribute
	}{
		{"class", func(b *builder) *[]shake.Attribute { return &b.Classes[0].Attributes }},
		{"field", func(b *builder) *[]shake.Attribute { return &b.Classes[0].Fields[0].Attributes }},
		{"method", func(b *builder) *[]shake.Attribute { return &b.Classes[0].Methods[0].Attributes }},
		{"code", func(b *builder) *[]shake.Attribute { return &b.Classes[0].Methods[0].Attributes[0].Code.Attributes }},
	} {
		b := s.container("attributes/"+place.name, everyMember)
		*place.list(b) = slices.Concat(unknown(b, 3), *place.list(b), unknown(b, 0, 5))
		b = s.container("attributes/many-on-"+place.name, everyMember)
		*place.list(b) = append(unknown(b, make([]int, pastByte)...), *place.list(b)...)
	}
	b := s.container("attributes/long", everyMember)
	b.Classes[0].Attributes = unknown(b, 1<<16+1)

	for _, n := range []int{1, pastByte} {
		b := s.container(fmt.Sprint("exceptions/count-", n), everyMember)
		code, _ := b.Classes[0].Methods[0].Code()
		code.Exceptions = slices.Repeat([]shake.Exception{{Start: 0, End: 5, Handler: 10, CatchType: b.classConstant()}}, n)
	}
	uncaught := divisionTraps()[0]
	uncaught.name = "divide-by-zero/with-handler"
	b = s.trap(uncaught)
	// The handler is the two instructions that print, before the last ret.
	code := mainCode(b.File)
	handler := uint16(len(code.Bytes) - 11)
	code.Exceptions = []shake.Exception{{End: handler, Handler: handler, CatchType: b.classConstant()}}

	code = mainCode(s.container("code/largest-frame", nil).File)
	code.MaxStack, code.MaxLocals = math.MaxUint16, math.MaxUint16
	s.container("code/deep-stack", func(a *assembler) {
		a.push(shake.I32, 1)
		a.push(shake.I64, make([]int64, pastShort/8+1)...)
		a.emit(slices.Repeat([]*shake.Op{shake.Pop.Op(shake.I64)}, pastShort/8+1)...)
		a.print(shake.I32)
	})
}
