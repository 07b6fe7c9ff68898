package shake

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var memberBreakers = []generators.Breaker{
	breakWith("shake.class.name", func(b *breaker) { class := b.spareClass(b.place()); class.Name = b.badIndex(32) }),
	breakWith("shake.class.super", func(b *breaker) { class := b.spareClass(b.place()); class.Super = b.badIndex(32) }),
	breakWith("shake.class.flags", func(b *breaker) { b.spareClass(b.place()).Flags |= b.unknownFlag(shake.ClassFlags) }),
	breakWith("shake.class.static", func(b *breaker) { b.spareClass(&b.Members).Flags &^= shake.Static }),
	breakWith("shake.class.interface", func(b *breaker) {
		class := b.spareClass(b.place())
		class.Interfaces = slices.Repeat([]uint32{b.text("other/Face")}, b.c.Between(1, 3))
		class.Interfaces[b.c.Intn(len(class.Interfaces))] = b.badIndex(32)
	}),
	breakWith("shake.class.duplicate", func(b *breaker) {
		place := b.place()
		b.spareClass(place)
		class := b.spareClass(place)
		class.Name = b.again(class.Name)
	}),

	breakWith("shake.method.name", func(b *breaker) { m := b.spareMethod(b.place(), "spare()V"); m.Name = b.badIndex(32) }),
	breakWith("shake.method.descriptor", func(b *breaker) { m := b.spareMethod(b.place(), "spare()V"); m.Descriptor = b.badIndex(32) }),
	breakWith("shake.method.name-match", func(b *breaker) { m := b.spareMethod(b.place(), "spare()V"); m.Name = b.text("other") }),
	breakWith("shake.method.flags", func(b *breaker) { b.spareMethod(b.place(), "spare()V").Flags |= b.unknownFlag(shake.MethodFlags) }),
	breakWith("shake.method.static", func(b *breaker) { b.spareMethod(&b.Members, "spare()V").Flags &^= shake.Static }),
	breakWith("shake.method.body", func(b *breaker) {
		switch m := b.spareMethod(b.place(), "spare()V"); b.c.Intn(3) {
		case 0:
			m.Attributes = nil
		case 1:
			m.Attributes = append(m.Attributes, m.Attributes...)
		default:
			m.Flags |= choice.Pick(b.c, []shake.Flags{shake.MethodAbstract, shake.MethodNative})
		}
	}),
	breakWith("shake.method.duplicate", func(b *breaker) {
		place := b.place()
		b.spareMethod(place, "spare()V")
		m := b.spareMethod(place, "spare()V")
		m.Descriptor = b.again(m.Descriptor)
	}),

	breakWith("shake.field.name", func(b *breaker) { f := b.spareField(b.place(), "spare", "I"); f.Name = b.badIndex(32) }),
	breakWith("shake.field.type", func(b *breaker) { f := b.spareField(b.place(), "spare", "I"); f.Type = b.badIndex(32) }),
	breakWith("shake.field.flags", func(b *breaker) { b.spareField(b.place(), "spare", "I").Flags |= b.unknownFlag(shake.FieldFlags) }),
	breakWith("shake.field.static", func(b *breaker) { b.spareField(&b.Members, "spare", "I").Flags &^= shake.Static }),
	breakWith("shake.field.duplicate", func(b *breaker) {
		place := b.place()
		b.spareField(place, "spare", "I")
		f := b.spareField(place, "spare", choice.Pick(b.c, []string{"I", "J"}))
		f.Name = b.again(f.Name)
	}),

	breakWith("shake.flags.visibility", func(b *breaker) {
		second := choice.Pick(b.c, []shake.Flags{shake.Private, shake.Protected})
		switch place := b.place(); b.c.Intn(3) {
		case 0:
			b.spareClass(place).Flags |= second
		case 1:
			b.spareMethod(place, "spare()V").Flags |= second
		default:
			b.spareField(place, "spare", "I").Flags |= second
		}
	}),
	breakWith("shake.name.separator", func(b *breaker) {
		switch place := b.place(); b.c.Intn(3) {
		case 0:
			b.spareField(place, choice.Pick(b.c, []string{"a:b", "a/b", "a(", ""}), "I")
		case 1:
			b.spareMethod(place, "a/b()V")
		default:
			class := b.spareClass(place)
			class.Name = b.text(choice.Pick(b.c, []string{"a/B", "A:B", ""}))
		}
	}),
	breakWith("shake.descriptor.spelling", func(b *breaker) {
		b.spareMethod(b.place(), choice.Pick(b.c, []string{"spare([I;)V", "spare(?)V", "spare(Lp/Map@I+byte;)V"}))
	}),
	breakWith("shake.descriptor.valueless", func(b *breaker) {
		b.spareField(b.place(), "spare", choice.Pick(b.c, []string{"V", "N", "[V"}))
	}),
}

var (
	badTypes      = []string{"Q", "", "[", "Lp/A", "II", "L;", "Lp/A@;", "Lp/A@I", "Lp/A@II;", "Lp/A@I,I;", "Lp/A;;", "int"}
	badSignatures = []string{"spare()", "spare", "spare(I", "spare(Q)V", "spare(II)V", "spare(I,)V", "spare()VV", "()V", "", "spare(Lp/A)V"}
)

var descriptorBreakers = slices.Concat(
	breakEach(badSignatures, func(text string) generators.Breaker {
		return breakWith("shake.method.signature", func(b *breaker) { b.spareMethod(b.place(), text) })
	}),
	breakEach(badTypes, func(text string) generators.Breaker {
		return breakWith("shake.field.descriptor", func(b *breaker) { b.spareField(b.place(), "spare", text) })
	}),
)

// place returns the members of the package, or of a new class.
func (b *breaker) place() *shake.Members {
	if b.c.Bool() {
		b.addClass("Extra", shake.Members{})
		return &b.Classes[len(b.Classes)-1].Members
	}
	return &b.Members
}

// insert puts an entry first or last, and returns it.
func insert[T any](c *choice.Chooser, list *[]T, entry T) *T {
	at := c.Intn(2) * len(*list)
	*list = slices.Insert(*list, at, entry)
	return &(*list)[at]
}

func (b *breaker) spareClass(in *shake.Members) *shake.Class {
	return insert(b.c, &in.Classes, b.class("Spare", shake.Members{}))
}

func (b *breaker) spareField(in *shake.Members, name, descriptor string) *shake.Field {
	return insert(b.c, &in.Fields, b.field(name, descriptor, memberFlags))
}

// spareMethod takes any text as the descriptor.
func (b *breaker) spareMethod(in *shake.Members, descriptor string) *shake.Method {
	m := b.declare(descriptor, memberFlags)
	m.Attributes = []shake.Attribute{{Name: b.text(shake.CodeName), Code: &shake.Code{MaxStack: 16, Bytes: []byte{opRet.Byte}}}}
	return insert(b.c, &in.Methods, m)
}

func (b *breaker) unknownFlag(known shake.Flags) shake.Flags {
	flag := shake.Flags(1) << b.c.Intn(16)
	for known.Has(flag) {
		flag <<= 1
	}
	return flag
}

// again returns the index, or that of a new copy of its constant.
func (b *breaker) again(index uint32) uint32 {
	if b.c.Bool() {
		return b.constant(b.Constants[index])
	}
	return index
}
