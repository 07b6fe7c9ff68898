package vm

import (
	"math"

	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
)

// operands fetches a and then b, and takes those that are popped off the expression stack.
func (v *vm) operands(in *letin.Instruction, op *letin.Op) (a, b value) {
	if op.A > letin.RefKind {
		return a, b
	}
	popped, hasB := 0, op.B <= letin.RefKind
	if in.ModeA == letin.Popped {
		popped++
	}
	if in.ModeB == letin.Popped && hasB {
		popped++
	}
	a = v.fetch(in.ModeA, in.A, op.A, popped, popped-1, op.Action != letin.Load)
	if hasB {
		b = v.fetch(in.ModeB, in.B, op.B, popped, 0, true)
	}
	v.expressions = v.expressions[:len(v.expressions)-popped]
	if v.Observed() {
		if v.note(a); hasB {
			v.note(b)
		}
	}
	return a, b
}

// fetch reads one operand. The instruction pops that many values, and if this operand
// is one of them it lies at the depth.
func (v *vm) fetch(mode letin.Mode, field int32, k letin.Kind, popped, depth int, force bool) value {
	index, slots := int64(uint32(field)), &v.stack
	switch mode {
	case letin.Local:
		if index += int64(v.locals); index >= int64(v.hidden) {
			v.raise(noLocalVariable)
		}
	case letin.Argument:
		if index += int64(v.base); index >= int64(v.locals) {
			v.raise(noArgument)
		}
	case letin.Immediate:
		if k == letin.IntKind {
			return integer(int64(field))
		}
		if k == letin.RefKind {
			v.raise(incorrectInstruction)
		}
		return float(float64(math.Float32frombits(uint32(field))))
	case letin.Global:
		if slots = &v.globals; index >= int64(len(v.globals)) {
			v.raise(noGlobalVariable)
		}
	case letin.Popped:
		if slots, index = &v.expressions, int64(len(v.expressions)-1-depth); index < int64(v.floor) {
			v.raise(emptyStack)
		}
	case letin.Peeked:
		if slots, index = &v.expressions, int64(len(v.expressions)-1-popped)-index; index < int64(v.floor) {
			v.raise(noExpressionValue)
		}
	default:
		v.raise(incorrectInstruction)
	}
	slot := &(*slots)[index]
	if slot.kind != k || slot.state != 0 {
		if v.wantKind(*slot, k); force {
			// Forcing may move the stack.
			x := v.force(*slot)
			slot = &(*slots)[index]
			*slot = x
		}
	}
	return take(slot)
}

func (v *vm) note(x value) {
	switch {
	case x.state&delayed != 0:
		v.Object(math.MaxUint8, 0)
	case x.kind == letin.IntKind:
		v.Int(x.bits)
	case x.kind == letin.FloatKind:
		v.Float(x.float())
	case x.ref.Type == nilType:
		v.Null()
	case x.ref.unique:
		v.Object(uint8(x.ref.Type)+16, x.ref.length())
	default:
		v.Object(uint8(x.ref.Type), x.ref.length())
	}
}

func (v *vm) wantKind(x value, k letin.Kind) {
	if x.kind != k {
		v.raise(incorrectValue)
	}
	if x.state == cancelled {
		v.raise(usedUnique)
	}
}

func (v *vm) wantPending(n int64) {
	if int64(len(v.stack)-v.pending) != n {
		v.raise(incorrectArgumentCount)
	}
}

// forcePending evaluates pending argument i, which is to be of kind k, and returns it.
func (v *vm) forcePending(i int, k letin.Kind) value {
	x := v.stack[v.pending+i]
	if x.state&delayed != 0 {
		if x.kind != k {
			v.Caveat("a thunk of the wrong kind may or may not run before it is refused")
		}
		x = v.force(x)
		v.stack[v.pending+i] = x
	}
	return x
}
