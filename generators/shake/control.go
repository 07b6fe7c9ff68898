package shake

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// branch writes an if, an if with an else, or a loop, around the jump op.
func (b *body) branch(op *shake.Op) {
	if op.Action != shake.Je && b.allows(opIload, opIstore, opIcmp, shake.Inc.Op(shake.I32), shake.Jge.Only()) && b.c.OneIn(3) {
		b.loop(op)
		return
	}
	if (op.Action == shake.Jz || op.Action == shake.Jnz) && b.c.Bool() {
		b.operand(shake.U8, 1)
	} else if op != opJmp {
		b.comparison(1)
	}
	skip := b.jump(op)
	b.marked()
	if op != opJmp && b.allows(opJmp) && b.c.Bool() {
		end := b.jump(opJmp)
		b.land(skip)
		b.marked()
		skip = end
	}
	b.land(skip)
}

// marked writes a block that shows that it ran.
func (b *body) marked() {
	b.say(int64(len(b.lines)))
	if b.c.Bool() {
		b.block()
	}
}

// loop counts up to a small bound. Op jumps back.
func (b *body) loop(op *shake.Op) {
	counter, bound := b.reserve(4), int64(b.c.Between(2, 3))
	b.push(shake.I32, 0)
	b.local(opIstore, counter)
	top := uint64(len(b.lines))
	b.local(opIload, counter)
	b.print(shake.I32)
	b.block()
	b.local(opIload, counter)
	b.emit(shake.Inc.Op(shake.I32))
	b.local(opIstore, counter)
	if op.Action == shake.Jz || op.Action == shake.Jge {
		b.push(shake.I32, bound)
		b.local(opIload, counter)
	} else {
		b.local(opIload, counter)
		b.push(shake.I32, bound)
	}
	b.emit(opIcmp)
	if op == opJmp {
		defer b.land(b.jump(shake.Jge.Only()))
	}
	b.emitWith(op, top)
}

// callFunction writes a static method and calls it once or twice.
func (b *body) callFunction(op *shake.Op) {
	if op.Action != shake.SetResult && b.allows(recursionOps...) && b.c.OneIn(3) {
		b.recurse()
		return
	}
	parameters, result := b.drawParameters(), drawKind(b.c, op.Kind.Size())
	if op.Action != shake.SetResult && b.c.OneIn(3) {
		result = shake.Void
	}
	path := b.author.function(signature(b.name("f"), result, parameters...), b.writing(func(callee *body) {
		callee.receive(parameters)
		callee.block()
		callee.answer(result, op.Action == shake.SetResult)
	}))
	for range b.c.Between(1, 2) {
		b.arguments(parameters)
		b.call(opInvokeStatic, path)
		b.print(result)
	}
}

func (w *author) drawParameters() []shake.Kind {
	kinds := make([]shake.Kind, w.c.Size(5))
	for i := range kinds {
		kinds[i] = drawKind(w.c, 0)
	}
	return kinds
}

func (b *body) arguments(parameters []shake.Kind) {
	for _, k := range parameters {
		b.operand(k, 1)
	}
}

// receive takes a method's arguments off its stack.
func (b *body) receive(parameters []shake.Kind) {
	for _, k := range slices.Backward(parameters) {
		if store, load := shake.Store.Op(k), shake.Load.Op(k); b.allows(store, load) && b.c.OneIn(3) {
			b.local(load, b.keep(store))
		}
		b.print(k)
	}
}

// answer fills the result slot up to twice, and may leave a value for ret to drop.
func (b *body) answer(result shake.Kind, atLeastOnce bool) {
	times := choice.Pick(b.c, []int{1, 1, 1, 2, 0})
	if atLeastOnce {
		times = max(times, 1)
	}
	for set := shake.SetResult.Op(result); times > 0 && result != shake.Void && b.allows(set); times-- {
		b.operand(result, 1)
		b.emit(set)
	}
	if b.c.OneIn(4) {
		b.operand(drawKind(b.c, 0), 0)
	}
}

var recursionOps = []*shake.Op{opIload, opIstore, opIcmp, opIret, shake.Je.Only(), shake.Dec.Op(shake.I32), shake.Add.Op(shake.I32)}

// recurse sums the numbers down to 0, by a method that reads its local again after
// it has called itself.
func (b *body) recurse() {
	descriptor := b.name("r") + "(I)I"
	path := home + "/" + descriptor
	b.author.function(descriptor, b.writing(func(callee *body) {
		n := callee.reserve(4)
		callee.local(opIstore, n)
		callee.local(opIload, n)
		callee.push(shake.I32, 0)
		callee.emit(opIcmp)
		done := callee.jump(shake.Je.Only())
		callee.block()
		callee.local(opIload, n)
		callee.emit(shake.Dec.Op(shake.I32))
		callee.call(opInvokeStatic, path)
		callee.local(opIload, n)
		callee.emit(shake.Add.Op(shake.I32), opIret)
		callee.land(done)
	}))
	b.push(shake.I32, int64(b.c.Between(1, 4)))
	b.call(opInvokeStatic, path)
	b.print(shake.I32)
}
