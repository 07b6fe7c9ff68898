package shake

import (
	"math"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

// pattern has eight different bytes, with the high bit set in every other one.
const pattern = 0x11_a2_33_c4_55_e6_77_88

func (s *suite) stack(op *shake.Op) {
	k := op.Kind
	s.exec(op, "boundary", func(a *assembler) {
		if op == opNop {
			a.emit(op)
			return
		}
		for _, v := range edges(k) {
			switch a.push(k, v); op.Action {
			case shake.Dup:
				a.emit(op)
				a.print(k)
			case shake.Pop:
				a.push(k, pattern)
				a.emit(op)
			}
			a.print(k)
		}
	})
	if op == opNop {
		return
	}
	// The stack is bytes: a value may be taken apart, or be part of a wider one.
	s.exec(op, "bytes", func(a *assembler) {
		if op.Action == shake.Push {
			a.push(k, pattern)
		} else {
			a.push(shake.I64, pattern)
			a.emit(op)
		}
		for a.depth > 4 {
			a.print(shake.U8)
		}
	})
	if op.Action != shake.Pop {
		s.exec(op, "full-stack", func(a *assembler) {
			if a.push(k, 1); op.Action == shake.Dup {
				a.emit(op)
				a.print(k)
			}
			a.print(k)
			a.spare = 0
		})
	}
}

func (s *suite) locals(op *shake.Op) {
	k := op.Kind
	load, store := shake.Load.Op(k), shake.Store.Op(k)
	s.exec(op, "boundary", func(a *assembler) {
		offsets := []int{0, 9, 120, 128, 256, 1 << 15, math.MaxUint16 - k.Size()}
		for i, offset := range offsets {
			a.push(k, pattern+int64(i))
			a.local(store, offset)
		}
		for _, offset := range offsets {
			a.local(load, offset)
			a.print(k)
		}
	})
	s.exec(op, "last-local", func(a *assembler) {
		a.push(k, pattern)
		a.local(store, 0)
		a.local(load, 0)
		a.print(k)
		a.deepest, a.spare = a.deepest+spareBytes, 0
	})
	// Locals are bytes, low byte first, and start as zeros.
	s.exec(op, "bytes", func(a *assembler) {
		if op == load {
			for i := range k.Size() {
				a.push(shake.I8, pattern>>(8*i))
				a.local(shake.Store.Op(shake.I8), 1+i)
			}
			for _, offset := range []int{0, 1, 2, 20} {
				a.local(load, offset)
				a.print(k)
			}
			return
		}
		a.push(k, pattern)
		a.local(store, 1)
		for i := range k.Size() + 2 {
			a.local(shake.Load.Op(shake.I8), i)
			a.print(shake.U8)
		}
	})
}
