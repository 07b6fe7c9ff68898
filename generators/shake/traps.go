package shake

import (
	"math"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

// A trap is code that breaks no rule and ends the program, in a method that starts
// with an empty stack.
type trap struct {
	name  string // CAUSE/WHAT
	op    *shake.Op
	uses  []*shake.Op // besides op, pushing, calling and printing
	write func(*assembler)
}

var trapsByCause = [][]trap{divisionTraps(), indexTraps(), overflowTraps(), underflowTraps(), nameTraps(), usageTraps()}

func divisionTraps() (list []trap) {
	for _, op := range opsWhere(divides) {
		list = append(list, trap{"divide-by-zero/" + op.Name, op, nil, func(a *assembler) {
			a.push(op.Kind, 7, 0)
			a.emit(op)
		}})
	}
	return list
}

func indexTraps() (list []trap) {
	for _, op := range opsOf(shake.ArrayLoad, shake.ArrayStore) {
		for _, bad := range []struct {
			name          string
			length, index int64
		}{{"past-the-end", 3, 3}, {"negative", 3, -1}, {"empty", 0, 0}, {"wrapping", 3, math.MinInt32}, {"far", 3, 1 << 30}} {
			list = append(list, trap{"index-out-of-range/" + op.Name + "/" + bad.name, op, []*shake.Op{opNewArray}, func(a *assembler) {
				a.newArray(op.Kind.Descriptor(), bad.length)
				a.push(shake.I32, bad.index)
				if op.Action == shake.ArrayStore {
					a.push(op.Kind, 1)
				}
				a.emit(op)
			}})
		}
	}
	return list
}

// overflowTraps need one byte more than max_stack, at the last thing that they do.
func overflowTraps() (list []trap) {
	add := func(name string, op *shake.Op, write func(*assembler)) {
		list = append(list, trap{"stack-overflow/" + name, op, nil, func(a *assembler) {
			a.push(shake.I64, 0)
			write(a)
			a.spare = -1
		}})
	}
	for _, op := range opsOf(shake.Push, shake.Dup) {
		add(op.Name, op, func(a *assembler) { a.emit(op) })
	}
	for _, op := range opsOf(shake.Load) {
		add(op.Name, op, func(a *assembler) { a.local(op, 0) })
	}
	add("pcast", opPcast, func(a *assembler) { a.cast(shake.I8, shake.I16) })
	add("new_arr", opNewArray, func(a *assembler) { a.newArray("I", 1) })
	add("new_obj", opNewObject, func(a *assembler) { a.call(opNewObject, a.talkingClass(constructor)) })
	add("load_static", opLoadStatic, func(a *assembler) { a.access(opLoadStatic, a.static("value", "I"), shake.I32) })
	add("result", opInvokeStatic, func(a *assembler) { a.call(opInvokeStatic, a.function("give()I", func(*assembler) {})) })
	return append(list, trap{"stack-overflow/arguments", opInvokeStatic, nil, func(a *assembler) {
		a.push(shake.I64, 0)
		a.call(opInvokeStatic, a.function("take(J)V", func(callee *assembler) { callee.spare = -1 }))
	}})
}

// underflowTraps are one byte short of what an instruction takes.
func underflowTraps() (list []trap) {
	add := func(name string, op *shake.Op, popped int, write func(*assembler)) {
		list = append(list, trap{"stack-underflow/" + name, op, nil, func(a *assembler) {
			a.push(shake.I8, make([]int64, popped-1)...)
			write(a)
		}})
	}
	for _, op := range opsWhere(func(op *shake.Op) bool {
		moves := op.Action == shake.Pop || op.Action == shake.Dup
		return moves || tests(op) || arity(op) > 0 && op.Kind == shake.I32 && !divides(op)
	}) {
		popped, _ := effect(op)
		add(op.Name, op, popped, func(a *assembler) { a.emit(op) })
	}
	for _, op := range opsOf(shake.Store) {
		add(op.Name, op, op.Kind.Size(), func(a *assembler) { a.local(op, 0) })
	}
	add("jz", shake.Jz.Only(), 1, func(a *assembler) { a.land(a.jump(shake.Jz.Only())) })
	add("pcast", opPcast, 4, func(a *assembler) { a.cast(shake.I32, shake.I64) })
	add("store_static", opStoreStatic, 4, func(a *assembler) { a.access(opStoreStatic, a.static("value", "I"), shake.I32) })
	add("arguments", opInvokeStatic, 4, func(a *assembler) { a.call(opInvokeStatic, a.function("take(I)V", func(*assembler) {})) })
	add("native", opInvokeStatic, 4, func(a *assembler) { a.print(shake.I32) })
	// The caller's bytes are out of the callee's reach.
	add("iret", opIret, 9, func(a *assembler) {
		a.call(opInvokeStatic, a.function("give()I", func(callee *assembler) { callee.emit(opIret) }))
	})
	return list
}

// box adds a class with a static and an instance member of each sort.
func box(b *builder) string {
	nothing := func(*assembler) {}
	return b.plainClass("Box", shake.Members{
		Methods: []shake.Method{
			b.method("own()V", shake.Public, nothing), b.method("shared()V", memberFlags, nothing),
			b.declare("bodiless()V", shake.Public|shake.MethodAbstract),
		},
		Fields: []shake.Field{b.field("own", "I", shake.Public), b.field("shared", "I", memberFlags)},
	})
}

// misuse is a trap in which op names a member, with an int and a Box on the stack.
// Declare adds what else the case needs.
func misuse(name string, op *shake.Op, path string, declare func(*builder)) trap {
	return trap{name, op, []*shake.Op{opNewObject}, func(a *assembler) {
		a.push(shake.I32, 1)
		a.call(opNewObject, box(a.builder)+":"+constructor)
		if declare != nil {
			declare(a.builder)
		}
		if op.Operand == shake.MethodOperand {
			a.call(op, path)
		} else {
			a.access(op, path, shake.I32)
		}
	}}
}

func nameTraps() []trap {
	const inBox, absent = home + "/Box:", "L" + home + "/Absent;"
	derived := func(b *builder) {
		b.addClass("Derived", shake.Members{})
		b.Classes[len(b.Classes)-1].Super = b.text(home + "/Box")
	}
	function := func(descriptor string) func(*builder) {
		return func(b *builder) { b.function(descriptor, func(*assembler) {}) }
	}
	return []trap{
		misuse("unknown-method/invoke_static", opInvokeStatic, home+"/absent()V", nil),
		misuse("unknown-method/invoke_virtual", opInvokeVirtual, inBox+"absent()V", nil),
		misuse("unknown-method/new_obj", opNewObject, inBox+"+absent()V", nil),
		misuse("unknown-method/package", opInvokeStatic, "gen/other/Box:shared()V", nil),
		misuse("unknown-method/class", opInvokeStatic, home+"/Absent:shared()V", nil),
		misuse("unknown-method/outside-its-class", opInvokeStatic, home+"/shared()V", nil),
		misuse("unknown-method/return-type", opInvokeStatic, inBox+"shared()I", nil),
		misuse("unknown-method/parameters", opInvokeStatic, inBox+"shared(B)V", nil),
		misuse("unknown-method/inherited", opInvokeStatic, home+"/Derived:shared()V", derived),
		misuse("unknown-field/load_static", opLoadStatic, home+"/absent", nil),
		misuse("unknown-field/store_static", opStoreStatic, inBox+"absent", nil),
		misuse("unknown-field/load_virtual", opLoadVirtual, inBox+"absent", nil),
		misuse("unknown-field/store_virtual", opStoreVirtual, inBox+"absent", nil),
		misuse("unknown-field/inherited", opLoadStatic, home+"/Derived:shared", derived),
		misuse("unknown-class/parameter", opInvokeStatic, home+"/take("+absent+")V", function("take("+absent+")V")),
		misuse("unknown-class/result", opInvokeStatic, home+"/give()["+absent, function("give()["+absent)),
		misuse("unknown-class/field", opLoadStatic, home+"/value", func(b *builder) { b.static("value", absent) }),
	}
}

func usageTraps() []trap {
	const inBox = home + "/Box:"
	return []trap{
		misuse("static-mismatch/invoke_static", opInvokeStatic, inBox+"own()V", nil),
		misuse("static-mismatch/invoke_virtual", opInvokeVirtual, inBox+"shared()V", nil),
		misuse("static-mismatch/load_static", opLoadStatic, inBox+"own", nil),
		misuse("static-mismatch/store_static", opStoreStatic, inBox+"own", nil),
		misuse("static-mismatch/load_virtual", opLoadVirtual, inBox+"shared", nil),
		misuse("static-mismatch/store_virtual", opStoreVirtual, inBox+"shared", nil),
		misuse("not-constructor/new_obj", opNewObject, inBox+"own()V", nil),
		misuse("no-code/invoke_virtual", opInvokeVirtual, inBox+"bodiless()V", nil),
		// A native is bound by its full path, so the built-in one of the same name will not do.
		misuse("unknown-native/invoke_static", opInvokeStatic, home+"/println()V", func(b *builder) {
			b.Methods = append(b.Methods, b.declare("println()V", memberFlags|shake.MethodNative))
		}),
	}
}
