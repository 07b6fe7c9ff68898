package shake

import (
	"cmp"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// operand leaves a value of the kind's size: a constant, a variable, or, down to
// the given depth, what one of the swarm's instructions computes.
func (b *body) operand(k shake.Kind, depth int) {
	switch b.c.Weighted(4, 2*depth, 1, 1) {
	case 1:
		for range 4 {
			if op := choice.Pick(b.c, b.swarm); yields(op, k) {
				b.compute(op, k, depth-1)
				return
			}
		}
	case 2:
		if op := shake.Load.Op(k); len(b.stored) > 0 && b.allows(op) {
			b.load(op)
			return
		}
	case 3:
		if len(b.statics) > 0 && b.allows(opLoadStatic) {
			if v := choice.Pick(b.c, b.statics); v.kind.Size() == k.Size() {
				b.access(opLoadStatic, v.path, k)
				return
			}
		}
	}
	b.push(k, drawValue(b.c, k))
}

// yields reports whether compute can make a value of the kind with op.
func yields(op *shake.Op, k shake.Kind) bool {
	if arity(op) > 0 || tests(op) {
		return resultOf(op).Size() == k.Size() && resultOf(op).Float() == k.Float()
	}
	return op == opPcast && k < shake.Numbers
}

// compute leaves one value that depends on op, and returns its kind. That is want
// for an instruction that has no kind of its own.
func (b *body) compute(op *shake.Op, want shake.Kind, depth int) shake.Kind {
	switch k := op.Kind; {
	case op == opPcast:
		b.convert(want, depth)
		return want
	case op == opNop:
		b.operand(want, depth)
		b.emit(op)
		return want
	case op.Action == shake.Push:
		b.push(k, drawValue(b.c, k))
	case op.Action == shake.Load:
		if store := shake.Store.Op(k); b.allows(store) && b.c.Bool() {
			b.operand(k, depth)
			b.keep(store)
		}
		b.load(op)
	case op.Action == shake.Pop:
		b.operand(want, depth)
		b.pieces(k)
		b.emit(op)
		return want
	case op.Action == shake.Dup:
		b.pieces(k)
		b.emit(op)
		b.print(k)
	case tests(op):
		b.comparison(depth)
		b.emit(op)
	default:
		b.operands(op, depth)
		b.emit(op)
	}
	return resultOf(op)
}

// pieces leaves a value of the kind, at times joined from two halves.
func (b *body) pieces(k shake.Kind) {
	if k == shake.I8 || !b.c.OneIn(3) {
		b.operand(k, 1)
		return
	}
	b.operand(k-1, 0)
	b.operand(k-1, 0)
}

func (b *body) convert(to shake.Kind, depth int) {
	from := shake.Kind(b.c.Intn(shake.Numbers))
	if from == to && to.Float() {
		b.push(from, floatBits(b.c.Float(), from)) // a NaN's payload may or may not survive
	} else {
		b.operand(from, depth)
	}
	b.cast(from, to)
}

// operands leaves what an arithmetic instruction takes.
func (b *body) operands(op *shake.Op, depth int) {
	k, dup := op.Kind, shake.Dup.Op(op.Kind)
	if op.Action == shake.Shru && k.Size() < 4 {
		b.push(k, drawValue(b.c, k)&(1<<(8*k.Size()-1)-1))
	} else {
		b.operand(k, depth)
	}
	switch or := shake.Or.Op(k); {
	case arity(op) == 1:
	case divides(op) && b.allows(or) && b.c.OneIn(4):
		b.operand(k, depth)
		b.push(k, 1)
		b.emit(or)
	case divides(op):
		b.push(k, cmp.Or(drawValue(b.c, k), -1))
	case shifts(op) && !b.c.OneIn(3):
		b.push(k, int64(b.c.Intn(8*k.Size()+2)))
	case b.allows(dup) && b.c.OneIn(6):
		b.emit(dup)
	default:
		b.operand(k, depth)
	}
}

var comparisons = opsOf(shake.Cmp)

// comparison leaves 0, 1 or 2.
func (b *body) comparison(depth int) {
	if op := choice.Pick(b.c, comparisons); b.allows(op) && b.c.Bool() {
		b.compute(op, shake.U8, depth)
	} else {
		b.push(shake.U8, int64(b.c.Intn(3)))
	}
}
