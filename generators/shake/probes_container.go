package shake

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

// container adds a program that runs write, if there is one, and prints the
// sentinel. It returns the file for further changes.
func (s *suite) container(name string, write func(*assembler)) *builder {
	return s.add("container/"+name, formats.NoOp, func(a *assembler) {
		if write != nil {
			write(a)
		}
		a.say(sentinel)
	})
}

// saying returns a static method that prints n.
func (b *builder) saying(descriptor string, n int) shake.Method {
	return b.method(descriptor, memberFlags, func(a *assembler) { a.say(int64(n)) })
}

// Counts past these break a reader that takes one byte, or a sign.
const (
	pastByte  = 300
	pastShort = 1<<15 + 1
)

func (s *suite) constants() {
	s.container("minimal", nil)
	// Each comes before the names, which a wrong size would shift.
	with := func(name string, constants ...shake.Constant) {
		s.container("constants/"+name, func(a *assembler) { a.Constants = append(a.Constants, constants...) })
	}
	for tag, name := range []string{
		shake.TagByte: "byte", shake.TagShort: "short", shake.TagInt: "int", shake.TagLong: "long", shake.TagFloat: "float", shake.TagDouble: "double",
	} {
		if name == "" {
			continue
		}
		var constants []shake.Constant
		k := numberKinds[tag]
		for _, v := range append(edges(k), floatOr(k, math.Inf(1), 0)+1) {
			spare := 64 - 8*k.Size()
			constants = append(constants, shake.Constant{Tag: shake.Tag(tag), Value: formats.Int64(uint64(v) << spare >> spare)})
		}
		with(name, constants...)
	}
	text := func(t string) shake.Constant { return shake.Constant{Tag: shake.TagUTF8, Text: formats.Text(t)} }
	with("class", text("other/Thing"), shake.Constant{Tag: shake.TagClass, Value: 1})
	with("string", text("hello"), shake.Constant{Tag: shake.TagString, Value: 1})
	with("forward-reference", shake.Constant{Tag: shake.TagString, Value: 3}, shake.Constant{Tag: shake.TagClass, Value: 3}, text("p/A"))
	with("empty-text", text(""))
	with("control-bytes", text("a\x00b\n"))
	with("utf8", text("café 世界 😀"))
	with("long-text", text(strings.Repeat("x", pastByte)), text(strings.Repeat("y", math.MaxUint16)))
	with("repeated", text(home), text(shake.CodeName), text(shake.Entry), text(shake.CodeName))
	if s.dialect != formats.Spec {
		with("latin1", text("caf\xe9"))
	}
	padConstants(s.container("constants/package-last", nil).File, 0, 1)
	for _, n := range []int{pastByte, pastShort} {
		padConstants(s.container(fmt.Sprint("constants/count-", n), everyMember).File, 0, n)
	}
	if s.dialect != formats.Original {
		padConstants(s.container("constants/count-65537", everyMember).File, 0, 1<<16+1)
	}
}

// everyMember uses a class, a method and a field, so that each kind of index counts.
func everyMember(a *assembler) {
	class := a.addClass("Box", shake.Members{
		Methods: []shake.Method{a.saying("say()V", 1)}, Fields: []shake.Field{a.field("value", "S", memberFlags)},
	})
	a.call(opInvokeStatic, class+":say()V")
	a.access(opLoadStatic, class+":value", shake.I16)
	a.print(shake.I16)
}

func (s *suite) members() {
	s.container("class", everyMember)
	for _, name := range []string{"p", "a/very/long/package/path"} {
		b := s.container("package/"+strings.ReplaceAll(name, "/", "-"), func(a *assembler) {
			a.Methods = append(a.Methods, a.saying("say()V", 1))
			a.call(opInvokeStatic, name+"/say()V")
		})
		b.Package = b.text(name)
	}
	// Only the top-level method with the whole descriptor is the entry point.
	b := s.container("entry-among-others", func(a *assembler) {
		a.addClass("Box", shake.Members{Methods: []shake.Method{a.saying(shake.Entry, 1)}})
		a.Methods = append(a.Methods, a.saying("main()V", 2), a.saying("main(I)I", 3))
	})
	b.Methods = append(b.Methods, b.saying("main()J", 4))
	for _, depth := range []int{2, 8} {
		s.container(fmt.Sprint("nested-classes/depth-", depth), func(a *assembler) {
			var inner []shake.Class
			for level := range depth {
				inner = []shake.Class{a.class("Before", shake.Members{}), a.class("Box", shake.Members{
					Classes: inner, Methods: []shake.Method{a.saying("say()V", level)}, Fields: []shake.Field{a.field("value", "I", memberFlags)},
				})}
				a.call(opInvokeStatic, home+"/"+strings.Repeat("Box:", level+1)+"say()V")
			}
			a.Classes = inner
		})
	}
	for _, n := range []int{2, pastByte, pastShort} {
		b := s.container(fmt.Sprint("interfaces/count-", n), everyMember)
		faces := []uint32{b.text("other/First"), b.text("other/Second")}
		b.Classes[0].Interfaces = slices.Repeat(faces, n)[:n]
	}
	s.container("many-members/package", func(a *assembler) { a.Members = manyMembers(a, home+"/") })
	s.container("many-members/class", func(a *assembler) { a.addClass("Box", manyMembers(a, home+"/Box:")) })
	s.flags()
}

// manyMembers declares more than 255 members of each sort, and uses the last.
func manyMembers(a *assembler, prefix string) shake.Members {
	var m shake.Members
	for i := range pastByte {
		n := strconv.Itoa(i)
		m.Classes = append(m.Classes, a.class("C"+n, shake.Members{}))
		m.Methods = append(m.Methods, a.saying("m"+n+"()V", i))
		m.Fields = append(m.Fields, a.field("f"+n, "I", memberFlags))
	}
	last := strconv.Itoa(pastByte - 1)
	m.Classes[pastByte-1].Methods = []shake.Method{a.saying("say()V", -1)}
	a.call(opInvokeStatic, prefix+"C"+last+":say()V")
	a.call(opInvokeStatic, prefix+"m"+last+"()V")
	a.access(opLoadStatic, prefix+"f"+last, shake.I32)
	a.print(shake.I32)
	return m
}

// flags adds a case for each sort of member, with one member for each of its flags.
func (s *suite) flags() {
	each := func(name string, known shake.Flags, add func(b *builder, in *shake.Members, name string, flag shake.Flags)) {
		s.container("flags/"+name, func(a *assembler) {
			var m shake.Members
			for bit := range 17 {
				if flag := shake.Flags(1 << bit); known.Has(flag) || flag == 0 {
					add(a.builder, &m, "m"+strconv.Itoa(bit), flag)
				}
			}
			a.addClass("Box", m)
		})
	}
	each("class", shake.ClassFlags, func(b *builder, in *shake.Members, name string, flag shake.Flags) {
		in.Classes = append(in.Classes, shake.Class{Name: b.text(name), Super: b.text(shake.RootClass), Flags: flag})
	})
	each("method", shake.MethodFlags, func(b *builder, in *shake.Members, name string, flag shake.Flags) {
		m := b.method(name+"()V", flag, func(*assembler) {})
		if flag.Has(shake.MethodAbstract | shake.MethodNative) {
			m.Attributes = nil
		}
		in.Methods = append(in.Methods, m)
	})
	each("field", shake.FieldFlags, func(b *builder, in *shake.Members, name string, flag shake.Flags) {
		in.Fields = append(in.Fields, b.field(name, "I", flag))
	})
	s.container("flags/called-method", func(a *assembler) {
		for i, flag := range []shake.Flags{0, shake.Private, shake.Protected, shake.Final, shake.MethodSynchronized, shake.MethodStrict} {
			a.call(opInvokeStatic, a.function("m"+strconv.Itoa(i)+"()V", func(callee *assembler) { callee.say(int64(i)) }))
			a.Methods[i].Flags = shake.Static | flag
		}
	})
}

// descriptors passes values of each type through a call and a field, so that both
// the parser and the size count.
func (s *suite) descriptors() {
	const class = "L" + home + "/Box"
	for _, c := range []struct {
		name  string
		types []string
	}{
		{"primitives", strings.Fields("B b S s I i J F D Z C")},
		{"ulong-j", []string{"j"}},
		{"ulong-l", []string{"l"}},
		{"arrays", []string{"[B", "[[D", "[" + class + ";"}},
		{"objects", []string{class + ";", shake.Reference.Descriptor()}},
		{"nested-class", []string{class + ":Inner;"}},
		{"generics", []string{class + "@I;", class + "@" + class + ";+[Z;", class + "@" + class + "@I+" + class + ";;+B;"}},
	} {
		s.container("descriptors/"+c.name, func(a *assembler) {
			a.addClass("Box", shake.Members{})
			if c.name == "nested-class" {
				a.Classes[0].Classes = []shake.Class{a.class("Inner", shake.Members{})}
			}
			for i, t := range c.types {
				k, value := shake.Type(t).Kind(), int64(pattern)
				if k == shake.Reference {
					value = 0
				}
				field := a.static("value"+strconv.Itoa(i), t)
				a.push(shake.I8, 1, 2)
				a.push(k, value)
				a.push(shake.I16, 3)
				a.call(opInvokeStatic, a.function("pass(B,"+t+",S)"+t, func(callee *assembler) {
					callee.print(shake.I16)
					callee.emit(shake.SetResult.Op(k))
					callee.print(shake.I8)
				}))
				a.access(opStoreStatic, field, k)
				a.access(opLoadStatic, field, k)
				a.print(k, shake.I8)
			}
		})
	}
}

// packages calls into a library, whose names are indexes into its own pool.
func (s *suite) packages() {
	b := newBuilder(s.dialect, home)
	b.function(shake.Entry, func(a *assembler) {
		everyMember(a)
		a.say(sentinel)
	})
	s.probes = append(s.probes, generators.Probe{Name: "link/other-package", Op: formats.NoOp, Linked: launcher(b.File)})
}
