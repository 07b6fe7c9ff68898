package shake

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

// fieldSet declares a field of each storable kind.
func fieldSet(b *builder, flags shake.Flags) (fields []shake.Field) {
	for _, k := range storable {
		fields = append(fields, b.field(k.String(), k.Descriptor(), flags))
	}
	return fields
}

func (s *suite) statics(op *shake.Op) {
	show := func(a *assembler, path string, k shake.Kind) {
		a.access(opLoadStatic, path, k)
		a.print(k)
	}
	// fill stores into every field and then shows each, so that any overlap is seen.
	fill := func(a *assembler, prefixes ...string) {
		for n, prefix := range prefixes {
			for i, k := range storable {
				a.push(k, pattern+int64(16*n+i))
				a.access(opStoreStatic, prefix+k.String(), k)
			}
		}
		for _, prefix := range prefixes {
			for _, k := range storable {
				show(a, prefix+k.String(), k)
			}
		}
	}
	if op == opLoadStatic {
		s.exec(op, "boundary", func(a *assembler) {
			a.Fields = fieldSet(a.builder, memberFlags)
			for _, k := range storable {
				show(a, home+"/"+k.String(), k)
			}
		})
		return
	}
	s.exec(op, "simple", func(a *assembler) {
		path := a.static("value", "I")
		a.push(shake.I32, pattern)
		a.access(op, path, shake.I32)
		a.call(opInvokeStatic, a.function("show()V", func(callee *assembler) { show(callee, path, shake.I32) }))
	})
	s.exec(op, "boundary", func(a *assembler) {
		a.Fields = fieldSet(a.builder, memberFlags)
		fill(a, home+"/")
	})
	s.exec(op, "classes", func(a *assembler) {
		class := func(name string) string {
			return a.addClass(name, shake.Members{Fields: fieldSet(a.builder, memberFlags)}) + ":"
		}
		fill(a, class("A"), class("B"))
	})
}

func (s *suite) fields(op *shake.Op) {
	// use makes objects, stores into each field of each if op is the store, and shows them all.
	use := func(objects int, others ...string) func(*assembler) {
		return func(a *assembler) {
			fields := fieldSet(a.builder, shake.Public)
			for i, name := range others {
				fields = slices.Insert(fields, 2*i, a.field(name, "J", memberFlags))
			}
			class := a.plainClass("Box", shake.Members{Fields: fields}) + ":"
			for n := range objects {
				a.call(opNewObject, class+constructor)
				a.local(opLstore, 8*n)
				for i := 0; i < len(storable) && op == opStoreVirtual; i++ {
					a.push(storable[i], pattern+int64(16*n+i))
					a.local(opLload, 8*n)
					a.access(op, class+storable[i].String(), storable[i])
				}
			}
			for n := range objects {
				for _, k := range storable {
					a.local(opLload, 8*n)
					a.access(opLoadVirtual, class+k.String(), k)
					a.print(k)
				}
			}
		}
	}
	s.exec(op, "boundary", use(1))
	if op == opLoadVirtual {
		return
	}
	s.exec(op, "two-objects", use(2))
	s.exec(op, "among-statics", use(1, "first", "second"))
	s.exec(op, "reference", func(a *assembler) {
		const next, value = home + "/Node:next", home + "/Node:value"
		class := a.plainClass("Node", shake.Members{Fields: []shake.Field{
			a.field("next", "L"+home+"/Node;", shake.Public), a.field("value", "I", shake.Public),
		}})
		for _, local := range []int{0, 8} {
			a.call(opNewObject, class+":"+constructor)
			a.local(opLstore, local)
		}
		a.local(opLload, 8)
		a.local(opLload, 0)
		a.access(op, next, shake.Reference)
		a.push(shake.I32, 5)
		a.local(opLload, 8)
		a.access(op, value, shake.I32)
		a.local(opLload, 0)
		a.access(opLoadVirtual, next, shake.Reference)
		a.access(opLoadVirtual, value, shake.I32)
		a.print(shake.I32)
	})
}

func (s *suite) objects(op *shake.Op) {
	const value = home + "/Box:value"
	// boxWith declares a method that prints its arguments and marks its receiver.
	boxWith := func(a *assembler, descriptor string, flags shake.Flags) string {
		m := a.method(descriptor, shake.Public|flags, func(callee *assembler) {
			callee.print(reversed(storable)...)
			callee.local(opLstore, 0)
			callee.push(shake.I32, 5)
			callee.local(opLload, 0)
			callee.access(opStoreVirtual, value, shake.I32)
		})
		return a.plainClass("Box", shake.Members{Methods: []shake.Method{m}, Fields: []shake.Field{a.field("value", "I", shake.Public)}}) + ":"
	}
	s.exec(op, "boundary", func(a *assembler) {
		descriptor, flags := signature("+marked", shake.Void, storable...), shake.MethodConstructor
		if op == opInvokeVirtual {
			descriptor, flags = descriptor[1:], 0
		}
		class := boxWith(a, descriptor, flags)
		if op == opInvokeVirtual {
			a.call(opNewObject, class+constructor)
			a.emit(opLdup)
		}
		a.pushEach(storable)
		a.call(op, class+descriptor)
		a.access(opLoadVirtual, value, shake.I32)
		a.print(shake.I32)
	})
	if op == opNewObject {
		s.construction()
		return
	}
	s.exec(op, "no-dispatch", func(a *assembler) {
		saying := func(n int64) shake.Members {
			return shake.Members{Methods: []shake.Method{a.method("say()I", shake.Public, func(callee *assembler) { callee.say(n) })}}
		}
		base, derived := a.addClass("Base", saying(1)), a.plainClass("Derived", saying(2))
		a.Classes[1].Super = a.text(base)
		for _, class := range []string{base, derived} {
			a.call(opNewObject, derived+":"+constructor)
			a.call(op, class+":say()I")
			a.print(shake.I32)
		}
	})
}

func (s *suite) construction() {
	// The constructor's result lies on top of the reference. Only the flag makes it a constructor.
	for _, c := range []struct {
		name, descriptor string
		result           shake.Kind
	}{{"simple", "+default()V", shake.Void}, {"result-n", "+default()N", shake.I64}, {"any-name", "make()V", shake.Void}} {
		s.exec(opNewObject, c.name, func(a *assembler) {
			a.call(opNewObject, a.talkingClass(c.descriptor))
			a.print(c.result)
			a.emit(shake.Pop.Op(shake.I64))
		})
	}
	s.exec(opNewObject, "full-stack", func(a *assembler) {
		a.call(opNewObject, a.talkingClass(constructor))
		a.emit(shake.Pop.Op(shake.I64))
		a.spare = 0
	})
}

func (s *suite) arrays(op *shake.Op) {
	element := func(a *assembler, local int, index int64) {
		a.local(opLload, local)
		a.push(shake.I32, index)
	}
	// use makes two arrays, stores at the indexes if asked, and shows those elements.
	use := func(a *assembler, descriptor string, stores bool, length int64, indexes ...int64) {
		k := shake.Type(descriptor).Kind()
		for _, local := range []int{0, 8} {
			a.newArray(descriptor, length)
			a.local(opLstore, local)
			for i := 0; i < len(indexes) && stores; i++ {
				element(a, local, indexes[i])
				a.push(k, pattern+int64(local+i))
				a.emit(shake.ArrayStore.Op(k))
			}
		}
		for _, local := range []int{0, 8} {
			for _, index := range indexes {
				element(a, local, index)
				a.emit(shake.ArrayLoad.Op(k))
				a.print(k)
			}
		}
	}
	if op != opNewArray {
		descriptor := op.Kind.Descriptor()
		s.exec(op, "simple", func(a *assembler) { use(a, descriptor, op.Action == shake.ArrayStore, 1, 0) })
		// The elements lie on both sides of byte offsets 2^15 and 2^16.
		far := int64(1 << 16 / op.Kind.Size())
		s.exec(op, "boundary", func(a *assembler) { use(a, descriptor, true, far+2, 1, 0, 2, 255, 256, far/2, far, far+1) })
		return
	}
	s.exec(op, "boundary", func(a *assembler) {
		for _, length := range []int64{0, 1, 70000} {
			a.newArray("B", length)
			a.emit(shake.Pop.Op(shake.I64))
		}
	})
	s.exec(op, "element-types", func(a *assembler) {
		for _, k := range storable {
			use(a, k.Descriptor(), true, 3, 2, 0, 1)
		}
	})
	s.exec(op, "references", func(a *assembler) {
		use(a, shake.Reference.Descriptor(), false, 2, 0, 1)
		use(a, "I", true, 1, 0)
		a.newArray("[I", 2)
		a.emit(opLdup)
		a.push(shake.I32, 1)
		a.local(opLload, 0)
		a.emit(shake.ArrayStore.Op(shake.I64))
		a.push(shake.I32, 1)
		a.emit(shake.ArrayLoad.Op(shake.I64))
		a.push(shake.I32, 0)
		a.emit(shake.ArrayLoad.Op(shake.I32))
		a.print(shake.I32)
	})
}
