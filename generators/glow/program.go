package glow

import (
	"math"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

const (
	maxNesting = 2
	// counters is the offset of the loop counters. Variables lie elsewhere.
	counters = 0x400
)

// A builder writes a program. Between statements the stack holds only sentinels,
// which are printed at the end: an instruction that pops too much or too little shows.
type builder struct {
	listing
	c         *choice.Chooser
	scope     *generators.Scope
	swarm     []formats.OpID
	variables []int64 // offsets that have been written on every path
	nesting   int
}

func program(c *choice.Chooser, s *generators.Scope) formats.Model {
	b := builder{listing: make(listing, 0, s.Size+s.Size/2), c: c, scope: s, swarm: s.Swarm(c)}
	sentinels := c.Size(4)
	for range sentinels {
		b.push(c.Int(64))
	}
	for len(b.listing) < s.Size && len(b.swarm) > 0 {
		b.statement()
	}
	for _, offset := range b.variables {
		if s.Allows(opLoadv.ID) {
			b.emit(opLoadv, offset)
			b.print(1)
		}
	}
	b.print(sentinels)
	if op := b.draw(); op != nil && divides(op) && c.OneIn(4) {
		b.apply(op, drawWord(c, op.Type), withNoise(0, c.Int(64), op.Type))
		b.print(1)
	}
	b.emit(opExit, 0)
	f := b.file()
	if c.OneIn(4) {
		furnish(c, s, f)
	}
	return f
}

func single(c *choice.Chooser, s *generators.Scope, id formats.OpID) formats.Model {
	b := builder{c: c, scope: s, nesting: maxNesting}
	b.use(glow.OpOf(id))
	b.emit(opExit, 0)
	return b.file()
}

// draw returns an instruction of the swarm, or nil if there is none.
func (b *builder) draw() *glow.Op {
	if len(b.swarm) == 0 {
		return nil
	}
	return glow.OpOf(choice.Pick(b.c, b.swarm))
}

func (b *builder) statement() {
	switch kind := b.c.Weighted(8, 2, 1); {
	case kind == 1 && b.scope.Allows(opLoadv.ID, opStorev.ID):
		b.assign(opStorev)
	case kind == 2 && b.nesting < maxNesting && b.scope.Allows(opLoadv.ID, opStorev.ID, opSub64.ID, opJg.ID):
		b.loop()
	default:
		b.use(b.draw())
	}
}

// use emits a statement that shows what the instruction does.
func (b *builder) use(op *glow.Op) {
	switch op.Action {
	case glow.Jump:
		b.branch(op)
	case glow.Load, glow.Store:
		b.local(op)
	case glow.Push, glow.Exit:
		b.push(b.c.Int(64))
		b.print(1)
	case glow.Nop, glow.Pop, glow.Duplicate, glow.Native:
		b.shuffle(op)
	default:
		b.compute(op, 2)
		b.print(results(op))
	}
}

func (b *builder) shuffle(op *glow.Op) {
	b.word(1)
	b.word(1)
	left, operand := 2, int64(0)
	switch op.Action {
	case glow.Pop:
		left--
	case glow.Duplicate:
		left++
	case glow.Native:
		left, operand = left+1, int64(uint32(b.c.Int(32)))
	default:
	}
	b.emit(op, operand)
	b.print(left)
}

func (b *builder) local(op *glow.Op) {
	load, store := opLoadv, opStorev
	if op.Action == glow.Load {
		load = op
	} else {
		store = op
	}
	if !b.scope.Allows(load.ID, store.ID) {
		b.use(opLoadc)
		return
	}
	b.emit(load, b.assign(store))
	b.print(1)
}

// assign stores a word in a variable, which may be new and may overlap others.
func (b *builder) assign(store *glow.Op) (offset int64) {
	b.word(2)
	if len(b.variables) > 0 && b.c.Bool() {
		offset = choice.Pick(b.c, b.variables)
	} else {
		offset = choice.Pick(b.c, []int64{0, 0, 0, 240, 1<<16 - 16, glow.LocalBytes - 32}) + int64(b.c.Intn(4)*8)
		if b.c.OneIn(3) {
			offset = max(offset-int64(b.c.Intn(8)), 0)
		}
		b.variables = append(b.variables, offset)
	}
	b.emit(store, offset)
	return offset
}

func (b *builder) branch(op *glow.Op) {
	b.word(1)
	jump := b.jump(op)
	known := len(b.variables)
	b.body()
	b.variables = b.variables[:known]
	b.land(jump)
}

func (b *builder) loop() {
	counter := int64(counters + 8*b.nesting)
	b.push(int64(b.c.Between(1, 4)))
	b.emit(opStorev, counter)
	top := len(b.listing)
	b.body()
	b.emit(opLoadv, counter)
	b.push(1)
	b.emit(opSub64, 0)
	b.emit(opStorev, counter)
	b.emit(opLoadv, counter)
	b.emit(opJg, int64(top))
}

func (b *builder) body() {
	if b.nesting >= maxNesting {
		b.use(opLoadc)
		return
	}
	b.nesting++
	b.use(opLoadc)
	for range b.c.Between(0, 2) {
		b.statement()
	}
	b.nesting--
}

// word leaves any one word on the stack.
func (b *builder) word(depth int) {
	switch op := b.draw(); {
	case depth > 0 && op != nil && computes(op) && results(op) == 1 && b.c.Bool():
		b.compute(op, depth-1)
	case len(b.variables) > 0 && b.c.Bool() && b.scope.Allows(opLoadv.ID):
		b.emit(opLoadv, choice.Pick(b.c, b.variables))
	default:
		b.push(b.c.Int(64))
	}
}

// compute emits the instruction and its operands. An operand is itself computed only
// where any value would do.
func (b *builder) compute(op *glow.Op, depth int) {
	x, y := drawOperands(b.c, op)
	switch t := op.Type; {
	case len(b.swarm) == 0 || b.c.Bool() || op.Action == glow.Negate:
		b.apply(op, x, y)
		return
	case t.IsFloat():
		b.floatOperands(op, x, y, depth)
	case divides(op) && signed(y, t) == -1:
		b.push(x, y)
	case divides(op):
		b.word(depth)
		b.push(y)
	default:
		for range arity(op) {
			b.word(depth)
		}
	}
	b.emit(op, 0)
}

// floatOperands computes the left operand if the right one is finite and not zero,
// as no operation then gives a NaN.
func (b *builder) floatOperands(op *glow.Op, x, y int64, depth int) {
	inner, right := b.draw(), floatOf(y, op.Type)
	gives := inner.Action != glow.Compare && inner.Action != glow.Convert && inner.Type == op.Type ||
		inner.Action == glow.Convert && inner.To == op.Type
	switch {
	case arity(op) == 1:
	case depth > 0 && gives && right != 0 && !math.IsInf(right, 0):
		b.compute(inner, depth-1)
	default:
		b.push(x)
	}
	b.push(y)
}
