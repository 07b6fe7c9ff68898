package glow

import (
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// pairLocals is the offset of three words for the operands of a pair, and pairFlag that
// of a word which says whether its first instruction is to run.
const pairLocals, pairFlag = reserved + 64, reserved + 96

// effect returns how many words an instruction pops and pushes.
func effect(op *glow.Op) (popped, pushed int) {
	switch op.Action {
	case glow.Nop, glow.Exit:
		return 0, 0
	case glow.Push, glow.Load:
		return 0, 1
	case glow.Pop, glow.Store, glow.Jump:
		return 1, 0
	case glow.Duplicate, glow.Native:
		return 1, 2
	default:
		return arity(op), results(op)
	}
}

// pair runs two instructions, and at times a third that takes their result, as the jump
// after a comparison and the store after a sum do.
func (e *emitter) pair(first, second *glow.Op, entered bool) {
	if first.Action == glow.Exit || second.Action == glow.Exit || first.Action == glow.Jump {
		e.Refuse()
		return
	}
	e.setPairLocals(first.Type, second.Type)
	if isChainable(first) && isChainable(second) && !entered && e.Bool() {
		e.chain(first, second)
		return
	}
	taken, given := effect(first)
	needed, _ := effect(second)
	height := max(given, needed)
	operands := func(below, above int) {
		for i := range below + above {
			if i < below {
				e.operand(second.Type)
			} else {
				e.operand(first.Type)
			}
		}
	}
	if !entered {
		operands(height-given, taken)
		e.neighbour(first, second.Type)
		e.finishPair(second, height)
		return
	}
	// The first pass runs both. The second pass jumps to the second, with other operands.
	e.Write("loadc 1 | storev $0", listing.Int(pairFlag))
	operands(height-given, taken)
	e.neighbour(first, second.Type)
	between := e.Here()
	e.finishPair(second, height)
	e.Write("loadv $0 | loadc 0 | storev $0", listing.Int(pairFlag))
	done := e.Jump(named("jz").ID)
	operands(height, 0)
	if op := choice.Pick(e.Chooser, jumps); op.When&glow.Positive != 0 {
		e.push(1)
		e.Point(e.Jump(op.ID), between)
	} else {
		e.Point(e.JumpAlways(), between)
	}
	e.Land(done)
}

func isChainable(op *glow.Op) bool { return computes(op) && arity(op) == 2 }

// chain gives each of two operations a constant, which an optimiser may merge into one.
func (e *emitter) chain(first, second *glow.Op) {
	e.emit(opLoadv, e.pairLocal())
	constant := e.special(first.Type)
	for _, op := range []*glow.Op{first, second} {
		e.push(constant)
		e.emit(op, 0)
		if e.Bool() {
			constant = e.special(second.Type)
		}
	}
	e.observe(results(first) + results(second) - 1)
}

// finishPair runs the second instruction on a stack of that height, and observes all that is left.
func (e *emitter) finishPair(second *glow.Op, height int) {
	ops := []*glow.Op{second}
	if _, pushed := effect(second); pushed > 0 && e.OneIn(3) {
		ops = append(ops, choice.Pick(e.Chooser, [...][]*glow.Op{jumps, stores}[e.Intn(2)]))
	}
	stored := false
	for _, op := range ops {
		popped, pushed := effect(op)
		height, stored = height-popped+pushed, stored || op.Action == glow.Store
		e.neighbour(op, op.Type)
	}
	e.observe(height)
	if stored {
		e.observePairLocals()
	}
}

func (e *emitter) setPairLocals(types ...glow.Type) {
	for i := range int64(3) {
		e.push(e.special(choice.Pick(e.Chooser, types)))
		e.emit(opStorev, pairLocals+8*i)
	}
}

func (e *emitter) observePairLocals() {
	for i := range int64(3) {
		e.emit(opLoadv, pairLocals+8*i)
		e.observe(1)
	}
}

// neighbour emits an instruction whose words are on the stack. A constant is of the type.
func (e *emitter) neighbour(op *glow.Op, t glow.Type) {
	switch op.Action {
	case glow.Push:
		e.push(e.special(t))
	case glow.Load, glow.Store:
		e.emit(op, e.pairLocal())
	case glow.Jump:
		over := e.Jump(op.ID)
		e.Write("loadc $word | print")
		e.Land(over)
	case glow.Native:
		e.emit(op, 1)
	default:
		e.emit(op, 0)
	}
}

// pairLocal draws mostly the same word, so that a load follows a store to it, and at
// times one that overlaps it.
func (e *emitter) pairLocal() int64 {
	return pairLocals + int64(choice.Pick(e.Chooser, []int{8, 8, 8, 0, 16, e.Intn(17)}))
}

// operand leaves a constant, which an optimiser can fold, or a local, which it cannot.
func (e *emitter) operand(t glow.Type) {
	if e.Bool() {
		e.emit(opLoadv, e.pairLocal())
	} else {
		e.push(e.special(t))
	}
}

// special draws a word that optimisers have a rule for, or else any of the type.
func (e *emitter) special(t glow.Type) int64 {
	switch {
	case e.OneIn(3):
		return drawWord(e.Chooser, t)
	case t.IsFloat():
		return floatWord(e.SpecialFloat(), t)
	}
	return e.SpecialInt()
}
