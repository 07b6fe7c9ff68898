package letin

import (
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/builder"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// The stores of this file are parts of a frame or of the file, and not objects.

// weigh observes the entries that the operands hold.
func (e *emitter) weigh(entries []listing.Operand) {
	e.emit(opPush, opIload, listing.Int(0))
	for _, entry := range entries {
		e.Write(`arg rload($0) | arg iforce(pp) | push icall(&weigh)`, entry)
	}
	e.observe(letin.IntKind, opIload, pp)
}

// holdExpressions puts its entries under the IO object and the checksum, each above its index.
func (e *emitter) holdExpressions(h builder.Holding) {
	checksum, io := e.let(opIload, pp), e.let(opRload, pp)
	e.Write(`push iload(0)
		make: | arg iload(ev0) | push rcall(&entry) | push iadd(ev1, 1) | push ilt(ev0, $0) | jc pp, @make
		push rload($1) | push iload($2)`, listing.Int(h.Entries), io, checksum)
	h.Meanwhile()
	checksum, io = e.let(opIload, pp), e.let(opRload, pp)
	sum := e.newLocal(`take: | arg rload(ev1) | arg iforce(pp) | pop 1 | jc pp, @more
		let icall(&weigh) | jump @done
		more: | push icall(&weigh) | jump @take
		done:`)
	e.Write(`push rload($0) | push iload($1) | print iload($2)`, io, checksum, sum)
}

func (e *emitter) holdLocals(h builder.Holding) {
	entries := make([]listing.Operand, h.Entries)
	for i := range entries {
		entries[i] = e.newLocal(`arg iload($0) | let rcall(&entry)`, listing.Int(i))
	}
	h.Meanwhile()
	e.weigh(entries)
}

func (e *emitter) holdArguments(h builder.Holding) {
	values := make([]value, h.Entries)
	for i := range values {
		e.Write(`arg iload($0) | push rcall(&entry)`, listing.Int(i))
		values[i] = value{kind: letin.RefKind, home: &pp}
	}
	e.procedure(values, func(arguments []value) {
		h.Meanwhile()
		entries := make([]listing.Operand, len(arguments))
		for i, v := range arguments {
			entries[i] = *v.home
		}
		e.weigh(entries)
	})
}

// caught runs a text that ends in a try, and observes the int that comes back.
func (e *emitter) caught(text string, argument listing.Operand) {
	var answer listing.Operand
	e.withIO(func() {
		e.emit(opPush, opRload, e.newLocal(text, argument))
		answer = e.local(2)
	})
	e.observe(letin.IntKind, opIload, answer)
}

func (e *emitter) holdHandlers(h builder.Holding) {
	e.caught(`arg rload($0) | arg iload(0) | arg rforce(pp) | lettuple try(&nest, &weigh_thrown)`,
		listing.Group("tuple", listing.Int(h.Entries), e.age(h)))
	h.Meanwhile()
}

func (e *emitter) holdTrace(h builder.Holding) {
	e.caught(`arg iload($0) | arg iload(0) | arg rforce(pp) | lettuple try(&descend, &count_frames)`, listing.Int(h.Entries))
	h.Meanwhile()
}

func (e *emitter) holdVariables(h builder.Holding) {
	entries := make([]listing.Operand, h.Entries)
	for i := range entries {
		entries[i] = listing.Group("tuple", listing.Int(i), listing.Group("iarray64", listing.Int(e.Int(64))))
	}
	h.Meanwhile()
	e.weigh(entries)
}

// holdFunctions returns a store of functions that differ only in their result.
func holdFunctions(options string) hold {
	return func(e *emitter, h builder.Holding) {
		e.Folded(func() {
			for i := range h.Entries {
				e.write(`push icall(&f) | print iload(pp) | .function f `+options+` | ret iload($0)`, listing.Int(i))
			}
		})
		h.Meanwhile()
	}
}

// holdOperands gives operations a new object that nothing else holds, and a thunk that makes garbage.
func (e *emitter) holdOperands(h builder.Holding) {
	pieces := e.age(h)
	e.Loop(h.Entries, func(turn builder.Variable) {
		e.write(`arg iload($0) | push rcall(&entry) | arg iload(1) | arg iload($1) | push icall(&costly_int)
			push rtnth(pp, pp) | print rianth64(pp, 0)

			arg iload($0) | push rcall(&lazy_entry) | arg iload(7) | arg iload($1) | push rcall(&costly_entry)
			push rtcat(pp, pp) | push rtnth(pp, 1) | print rianth64(pp, 0)

			arg iload(7) | arg iload($1) | push rcall(&costly_entry) | arg iload($0) | push rcall(&lazy_entry)
			arg rload(pp) | arg rload(pp) | push rrarray()
			arg rranth(pp, 0) | arg iload(0) | push icall(&weigh) | print iload(pp)

			push ruiafill64(2, $0) | arg iload(1) | arg iload($1) | push icall(&costly_int)
			lettuple ruianth64(pp, pp) | in`, e.variables[turn], pieces)
		e.observe(letin.IntKind, opIload, e.local(2))

		t := letin.ObjectType(e.Intn(int(letin.IArray64) + 1))
		array := e.let(objectOp(letin.Fill, t), listing.Int(2), listing.Int(1))
		e.write(`arg iload(9) | arg iload($0) | push icall(&costly_int) | arg iload(pp)`, pieces)
		e.sum(t, true, 2, e.let(objectOp(letin.SetNth, t), array, listing.Int(0)))
	})
	h.Meanwhile()
}

// holdForcedCalls has the stacks grow while an instruction is reading an operand of each mode.
func (e *emitter) holdForcedCalls(h builder.Holding) {
	uses := []string{
		`let iload(pp) | in | ret iadd(lv0, lv0)`,
		`push iadd(ev0, ev0) | ret iadd(pp, pp)`,
		`push iload(5) | ret isub(pp, pp)`,
		`arg iload(pp) | ret icall(&square)`,
		`arg iload(3) | arg iload(pp) | arg iload(4) | push riarray64() | push rianth64(ev0, 1) | ret imul(pp, 3)`,
	}
	// Only the first of them finds the stacks small.
	choice.Shuffle(e.Chooser, uses)
	for _, use := range uses {
		e.write(`push icall(&f) | print iload(pp)
			.function f | arg iload($int) | arg iload($0) | push icall(&distant) | `+use, listing.Int(h.Entries))
	}
	h.Meanwhile()
}

// holdTailCalls passes its arguments on in another order, each as it is or added to another.
func (e *emitter) holdTailCalls(h builder.Holding) {
	n := e.Between(2, 5)
	loop := e.newFunction(func(bool) {
		argument := func(i int) listing.Operand { return register(letin.Argument, i) }
		e.Function.Operands = []listing.Operand{option("args", n+1)}
		more := e.Jump(opJc.ID, argument(n))
		e.emit(opPush, opIload, listing.Int(0))
		for i := range n {
			e.Write(`push imul(pp, 31) | push iadd(pp, $0)`, argument(i))
		}
		e.emit(opRet, opIload, pp)
		e.Land(more)
		for _, from := range e.Permutation(n) {
			if e.Bool() {
				e.emit(opArg, opIload, argument(from))
			} else {
				e.emit(opArg, opIadd, argument(from), argument(e.Intn(n+1)))
			}
		}
		e.Write(`arg isub($0, 1) | retry`, argument(n))
	})
	for i := range n {
		e.emit(opArg, opIload, listing.Int(2*i+1))
	}
	e.Write(`arg iload($0) | push icall($1) | print iload(pp)`, listing.Int(h.Entries), listing.Reference(loop))
	h.Meanwhile()
}
