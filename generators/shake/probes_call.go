package shake

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

func (s *suite) calls(op *shake.Op) {
	switch op {
	case opRet:
		s.leaving()
	case opInvokeStatic:
		s.invoking()
	default:
		s.results(op)
	}
}

func (s *suite) results(op *shake.Op) {
	k := op.Kind
	s.exec(op, "boundary", func(a *assembler) {
		same := a.function(signature("same", k, k), func(callee *assembler) { callee.emit(op) })
		for _, v := range edges(k) {
			a.push(k, v)
			a.call(opInvokeStatic, same)
			a.print(k)
		}
	})
	// The instruction pops and does not leave, the last value counts, and a callee has a slot of its own.
	s.exec(op, "twice", func(a *assembler) {
		inner := a.function(signature("inner", k), func(callee *assembler) {
			callee.push(k, 9)
			callee.emit(op)
		})
		a.call(opInvokeStatic, a.function(signature("outer", k), func(callee *assembler) {
			callee.push(k, 1, 2, 3)
			callee.emit(op, op)
			callee.print(k)
			callee.call(opInvokeStatic, inner)
			callee.print(k)
		}))
		a.print(k)
	})
	if op == opIret {
		s.add("exec/iret/main", op.ID, func(a *assembler) {
			a.say(sentinel)
			a.push(k, -123456789)
			a.emit(op)
		})
	}
}

func (s *suite) leaving() {
	s.exec(opRet, "boundary", func(a *assembler) {
		a.call(opInvokeStatic, a.function("early()V", func(callee *assembler) {
			callee.push(shake.I64, pattern)
			callee.emit(opRet)
			callee.say(-1)
		}))
	})
	s.exec(opRet, "unset-result", func(a *assembler) {
		for _, k := range storable {
			a.call(opInvokeStatic, a.function(signature("zero", k), func(callee *assembler) { callee.push(shake.I64, -1) }))
			a.print(k)
		}
	})
}

// reversed returns the order in which a callee finds its arguments.
func reversed(kinds []shake.Kind) []shake.Kind {
	kinds = slices.Clone(kinds)
	slices.Reverse(kinds)
	return kinds
}

func (a *assembler) pushEach(kinds []shake.Kind) {
	for i, k := range kinds {
		a.push(k, pattern+int64(i))
	}
}

func (s *suite) invoking() {
	op := opInvokeStatic
	passing := func(kinds []shake.Kind, spare int) func(*assembler) {
		return func(a *assembler) {
			a.pushEach(kinds)
			a.call(op, a.function(signature("take", shake.Void, kinds...), func(callee *assembler) {
				callee.print(reversed(kinds)...)
				callee.spare = spare
			}))
		}
	}
	s.exec(op, "boundary", passing(storable, spareBytes))
	s.exec(op, "many-arguments", passing(slices.Repeat([]shake.Kind{shake.I32}, 300), spareBytes))
	s.exec(op, "full-stack", passing([]shake.Kind{shake.I64}, 0))
	s.exec(op, "overloads", func(a *assembler) {
		var paths []string
		for i, descriptor := range []string{"f(I)V", "f(i)V", "f(F)V", "f(S,S)V", "F(I)V", "ff(I)V"} {
			paths = append(paths, a.function(descriptor, func(callee *assembler) { callee.say(int64(i)) }))
		}
		paths = append(paths, a.addClass("Box", shake.Members{Methods: []shake.Method{
			a.method("f(I)V", memberFlags, func(callee *assembler) { callee.say(-1) }),
		}})+":f(I)V")
		for _, path := range paths {
			a.push(shake.I32, 0)
			a.call(op, path)
		}
	})
	// Each call starts with zeros in its locals and its slot, and leaves the caller's alone.
	s.exec(op, "fresh-frame", func(a *assembler) {
		path := a.function("spoil(I)V", func(callee *assembler) {
			callee.local(opIload, 0)
			callee.print(shake.I32)
			callee.local(opIstore, 0)
		})
		a.push(shake.I32, 1, 2, 3)
		a.local(opIstore, 0)
		a.call(op, path)
		a.call(op, path)
		a.local(opIload, 0)
		a.print(shake.I32)
	})
	s.exec(op, "recursion", func(a *assembler) {
		a.push(shake.I32, 300)
		a.call(op, a.function("down(I)V", func(callee *assembler) {
			callee.emit(shake.Dup.Op(shake.I32))
			callee.push(shake.I32, 0)
			callee.emit(opIcmp)
			done := callee.jump(shake.Je.Only())
			callee.emit(shake.Dup.Op(shake.I32), shake.Dec.Op(shake.I32))
			callee.call(op, home+"/down(I)V")
			callee.land(done)
			callee.print(shake.I32)
		}))
	})
	s.exec(op, "unreached-name", func(a *assembler) {
		a.call(op, a.function("early()V", func(callee *assembler) {
			callee.emit(opRet)
			callee.call(op, "elsewhere/absent()V")
		}))
	})
}
