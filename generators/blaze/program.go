package blaze

import (
	"slices"
	"strconv"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

const (
	maxNesting   = 2
	maxVariables = 10
	// maxSize keeps main within the 65,535 records of a function, prefixes included.
	maxSize = 20_000
	// narrowSize keeps every index and distance within a byte, where prefixes are excluded.
	narrowSize = 100
)

// A kind is what the builder knows of a value's type.
type kind uint8

const (
	numberKind kind = iota
	stringKind
	listKind
	dictKind
	callableKind
	classKind
	otherKind
)

// A variable holds values of one kind for as long as it is visible.
type variable struct {
	kind        kind
	load, store blaze.Op
	depth       int // of its scope
	slot        int
	name        entry
	fixed       bool // only the statement that declared it may assign to it
}

// A builder writes a program. Statements leave the stack as they find it, with sentinels
// that are printed at the end: an instruction that pops too much or too little shows.
type builder struct {
	c         *choice.Chooser
	scope     *generators.Scope
	swarm     []formats.OpID
	variables []variable // those that are visible and assigned on every path
	firstSlot int
	depth     int // scopes between main's and the current one
	nesting   int
}

func program(c *choice.Chooser, s *generators.Scope) formats.Model {
	b := builder{c: c, scope: s, swarm: s.Swarm(c), firstSlot: choice.Pick(c, []int{0, 0, 0, 120, 220})}
	var initialiser listing
	if c.OneIn(4) && s.Allows(blaze.StVar.ID()) {
		initialiser = b.store(b.declareGlobal(numberKind), b.literal(numberKind))
	}
	code, sentinels := make(listing, 0, 2*s.Size), c.Size(3)
	for range sentinels {
		code = append(code, b.literal(numberKind)...)
	}
	limit := min(s.Size, maxSize)
	if !s.Allows(blaze.ExtendedArg.ID()) {
		limit = min(limit, narrowSize)
	}
	for size := 0; size < limit; {
		statement := b.statement()
		code, size = append(code, statement...), size+statement.size()
	}
	for _, v := range b.variables {
		code = append(code, b.admit(func() listing { return show(b.load(v)) })...)
	}
	if code = append(code, drain(sentinels)...); c.OneIn(10) {
		code = append(code, b.admit(b.trap)...)
	}
	f := link(newFile(s.Dialect), initialiser, *routine(0, code, zero))
	if c.OneIn(4) {
		furnish(c, s, f)
	}
	return f
}

func single(c *choice.Chooser, s *generators.Scope, id formats.OpID) formats.Model {
	b := builder{c: c, scope: s, nesting: maxNesting}
	return link(newFile(s.Dialect), nil, *routine(0, b.use(id), zero))
}

// draw returns an opcode or built-in member of the swarm.
func (b *builder) draw() formats.OpID {
	if len(b.swarm) == 0 {
		return blaze.LdConst.ID()
	}
	return choice.Pick(b.c, b.swarm)
}

func (b *builder) statement() listing {
	return b.admit(func() listing {
		switch kind := b.c.Weighted(10, 2, 2, 1); {
		case kind == 1 && len(b.variables) < maxVariables:
			return b.define(b.c.OneIn(3))
		case kind == 2 && len(b.variables) > 0:
			return b.update(choice.Pick(b.c, b.variables))
		case kind == 3 && b.nesting < maxNesting:
			return b.loop(blaze.JmpB)
		}
		return b.use(b.draw())
	})
}

// admit returns the statement, or a plain one if it needs what the scope excludes.
func (b *builder) admit(statement func() listing) listing {
	known := len(b.variables)
	if l := statement(); b.allows(l) && (b.scope.Allows(blaze.ExtendedArg.ID()) || l.size() <= narrowSize) {
		return l
	}
	b.variables = b.variables[:known]
	return show(b.literal(numberKind))
}

func (b *builder) allows(code listing) bool {
	return !slices.ContainsFunc(code, func(l line) bool {
		switch {
		case l.member != 0 && l.member != blaze.ConsolePrint && !b.scope.Allows(l.member):
			return true
		case (l.prefixes > 0 || l.operand > 0xff) && !b.scope.Allows(blaze.ExtendedArg.ID()):
			return true
		}
		return !b.scope.Allows(l.op.ID()) && !slices.Contains(essential, l.op) || !b.allows(l.body())
	})
}

// essential are the opcodes without which no program can print a value and end.
var essential = []blaze.Op{blaze.LdConst, blaze.LdVar, blaze.LdProp, blaze.Call, blaze.Pop, blaze.Ret}

// body returns the code of the function or constructor that the line loads.
func (l line) body() listing {
	switch e := l.entry.(type) {
	case *function:
		return e.code
	case *class:
		return e.constructor.code
	}
	return nil
}

// size counts the instructions, with those of the functions that they load.
func (l listing) size() int {
	n := len(l)
	for _, line := range l {
		n += line.body().size()
	}
	return n
}

// block returns a few statements, whose variables end with it.
func (b *builder) block() listing {
	if b.nesting >= maxNesting {
		return show(b.value(1))
	}
	defer b.forget(len(b.variables))
	b.nesting++
	l := b.statement()
	if b.c.OneIn(3) {
		l = join(l, b.statement())
	}
	b.nesting--
	return l
}

func (b *builder) forget(known int) { b.variables = b.variables[:known] }

func (b *builder) declare(v variable) variable {
	v.depth = b.depth
	b.variables = append(b.variables, v)
	return v
}

func (b *builder) declareLocal(k kind, fixed bool) variable {
	return b.declare(variable{kind: k, load: blaze.LdLocal, store: blaze.StLocal, slot: b.firstSlot + len(b.variables), fixed: fixed})
}

func (b *builder) declareGlobal(k kind) variable {
	name := global{"g" + strconv.Itoa(len(b.variables)), blaze.VariableType(b.c.Intn(2))}
	return b.declare(variable{kind: k, load: blaze.LdVar, store: blaze.StVar, name: name})
}

// visible reports whether the current function can reach the variable.
func (b *builder) visible(v variable) bool { return v.load != blaze.LdArg || v.depth == b.depth }

func (b *builder) access(op blaze.Op, v variable) line {
	if op.Operand() == blaze.LocalOperand {
		v.slot |= (b.depth - v.depth) << 8
	}
	return line{op: op, operand: int64(v.slot), entry: v.name}
}

func (b *builder) load(v variable) listing { return listing{b.access(v.load, v)} }

func (b *builder) store(v variable, value listing) listing {
	return after([]listing{value}, b.access(v.store, v))
}

// define declares a variable and gives it a value, which may be another variable's.
func (b *builder) define(isGlobal bool) listing {
	k := kind(b.c.Weighted(3, 2, 2, 1))
	value := b.expression(k, 2)
	if isGlobal {
		return b.store(b.declareGlobal(k), value)
	}
	return b.store(b.declareLocal(k, false), value)
}

// update changes a variable, or the container in it, and prints it.
func (b *builder) update(v variable) listing {
	switch {
	case !b.visible(v):
		return show(b.value(1))
	case v.kind == listKind:
		return show(method(blaze.ListAppend, b.load(v), b.element(1)))
	case v.kind == dictKind:
		return join(apply(blaze.StIndex, b.element(1), b.key(), b.load(v)), show(member(blaze.DictKeys, b.load(v))))
	case v.fixed || v.kind > stringKind:
		return show(b.load(v))
	}
	return join(b.store(v, b.expression(v.kind, 2)), show(b.load(v)))
}
