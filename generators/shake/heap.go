package shake

import (
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// keepReference pops a reference into a new local and returns its offset.
func (b *body) keepReference() int {
	offset := b.reserve(shake.Reference.Size())
	b.local(opLstore, offset)
	return offset
}

// alias returns a local that holds the same reference as another, after a trip
// through a call, a static field or an array.
func (b *body) alias(local int, descriptor string) int {
	lret, laload, lastore := shake.SetResult.Op(shake.I64), shake.ArrayLoad.Op(shake.I64), shake.ArrayStore.Op(shake.I64)
	switch route := b.c.Intn(6); {
	case route == 1 && b.allows(lret):
		b.local(opLload, local)
		b.call(opInvokeStatic, b.author.function(b.name("same")+"("+descriptor+")"+descriptor, func(a *assembler) { a.emit(lret) }))
	case route == 2 && b.allows(opStoreStatic, opLoadStatic):
		path := b.author.static(b.name("ref"), descriptor)
		b.local(opLload, local)
		b.access(opStoreStatic, path, shake.Reference)
		b.access(opLoadStatic, path, shake.Reference)
	case route == 3 && b.allows(opNewArray, opLdup, laload, lastore):
		b.newArray(descriptor, 2)
		b.emit(opLdup)
		b.push(shake.I32, 1)
		b.local(opLload, local)
		b.emit(lastore)
		b.push(shake.I32, 1)
		b.emit(laload)
	default:
		return local
	}
	return b.keepReference()
}

// compareReferences at times prints whether two locals hold the same reference.
func (b *body) compareReferences(x, y int) {
	if test := choice.Pick(b.c, []shake.Action{shake.Ceq, shake.Cne}).Only(); b.allows(opUlcmp, test) && b.c.OneIn(3) {
		b.local(opLload, x)
		b.local(opLload, y)
		b.emit(opUlcmp, test)
		b.print(shake.U8)
	}
}

// useArray writes to an array through one reference and reads all of it through another.
func (b *body) useArray(op *shake.Op) {
	k, length := drawKind(b.c, op.Kind.Size()), b.c.Between(1, 4)
	if op == opNewArray && b.c.OneIn(4) {
		length = 0
	}
	b.newArray(k.Descriptor(), int64(length))
	array := b.keepReference()
	other := b.alias(array, "["+k.Descriptor())
	for n, store := b.c.Between(1, 2), shake.ArrayStore.Op(k); n > 0 && length > 0 && b.allows(store); n-- {
		b.local(opLload, other)
		b.push(shake.I32, int64(b.c.Intn(length)))
		b.operand(k, 1)
		b.emit(store)
	}
	if b.c.OneIn(4) {
		b.block()
	}
	for i, load := 0, shake.ArrayLoad.Op(k); i < length && b.allows(load); i++ {
		b.local(opLload, array)
		b.push(shake.I32, int64(i))
		b.emit(load)
		b.print(k)
	}
	b.compareReferences(array, other)
}

// A generatedClass has fields, a constructor and one instance method.
type generatedClass struct {
	path                string
	fields              []variable
	constructor, method string // descriptors
	parameters          []shake.Kind
	result              shake.Kind // of the constructor
}

// useObjects makes one or two objects of a new class, changes one, and shows both.
func (b *body) useObjects() {
	class := b.newClass()
	objects := make([]int, 1+b.c.Intn(3)/2)
	for i := range objects {
		b.arguments(class.parameters)
		b.call(opNewObject, class.path+":"+class.constructor)
		b.print(class.result)
		objects[i] = b.keepReference()
	}
	other := b.alias(objects[0], "L"+class.path+";")
	b.setField(other, choice.Pick(b.c, class.fields))
	if b.allows(opInvokeVirtual) {
		b.local(opLload, other)
		b.arguments(class.parameters)
		b.call(opInvokeVirtual, class.method)
		b.print(shake.I32)
	}
	for _, object := range objects {
		for i := 0; i < len(class.fields) && b.allows(opLoadVirtual); i++ {
			b.local(opLload, object)
			b.access(opLoadVirtual, class.fields[i].path, class.fields[i].kind)
			b.print(class.fields[i].kind)
		}
	}
	b.compareReferences(objects[len(objects)-1], other)
}

func (b *body) setField(object int, v variable) {
	if b.allows(opStoreVirtual) {
		b.operand(v.kind, 1)
		b.local(opLload, object)
		b.access(opStoreVirtual, v.path, v.kind)
	}
}

func (w *author) newClass() generatedClass {
	name, outer := w.name("Thing"), ""
	class := generatedClass{path: home + "/" + name, parameters: w.drawParameters(), result: shake.Void}
	if w.s.Has(featureNested) && w.c.OneIn(4) {
		outer = w.name("Outer")
		class.path = home + "/" + outer + ":" + name
	}
	var members shake.Members
	for i := range w.c.Between(1, 3) {
		field, k := "v"+strconv.Itoa(i), drawKind(w.c, 0)
		members.Fields = append(members.Fields, w.field(field, k.Descriptor(), shake.Public))
		class.fields = append(class.fields, variable{class.path + ":" + field, k})
	}
	class.constructor = signature("+default", shake.Void, class.parameters...)
	if w.c.Bool() {
		class.constructor, class.result = strings.TrimSuffix(class.constructor, "V")+"N", shake.I64
	}
	update := func(result shake.Kind) func(*assembler) {
		return w.writing(func(b *body) {
			b.receive(class.parameters)
			b.setField(b.keepReference(), choice.Pick(w.c, class.fields))
			b.answer(result, false)
			w.budget -= len(b.lines)
		})
	}
	method := signature("update", shake.I32, class.parameters...)
	members.Methods = []shake.Method{
		w.method(class.constructor, shake.Public|shake.MethodConstructor, update(shake.Void)),
		w.method(method, shake.Public, update(shake.I32)),
	}
	declared := w.class(name, members)
	class.method = class.path + ":" + method
	if w.c.OneIn(4) {
		// There is no dispatch: naming the base's method runs that one.
		base := w.addClass(w.name("Base"), shake.Members{Methods: []shake.Method{w.method(method, shake.Public, func(a *assembler) { a.say(-1) })}})
		declared.Super, class.method = w.text(base), base+":"+method
	}
	if outer != "" {
		declared = w.class(outer, shake.Members{Classes: []shake.Class{declared}})
	}
	w.Classes = append(w.Classes, declared)
	return class
}
