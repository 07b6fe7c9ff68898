package blaze

import (
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// use returns a statement that shows what the opcode or built-in member does.
func (b *builder) use(id formats.OpID) listing {
	if b.c.OneIn(5) {
		if l, left := b.misuse(id); l != nil {
			return join(show(attempt(l)), drain(left))
		}
	}
	if l, _ := b.compute(id, 2); l != nil {
		return show(l)
	}
	switch id {
	case blaze.ListPop:
		return b.holding(b.expression(listKind, 1), func(l listing) listing { return show(attempt(method(id, l, b.index())), l) })
	case blaze.IteratorAvailable, blaze.IteratorNext, blaze.Iter.ID():
		return b.iterate()
	case blaze.ConsolePrint, blaze.ConsoleWrite:
		return show(library(id, b.elements(b.c.Size(4), 1)...))
	}
	return b.useOpcode(blaze.Op(id))
}

func (b *builder) useOpcode(op blaze.Op) listing {
	switch op {
	case blaze.Nop, blaze.Varargs:
		return show(with(op, b.c.Size(255), b.value(1)))
	case blaze.Dup:
		return join(with(op, b.c.Size(255), b.value(1)), drain(2))
	case blaze.Pop:
		n := b.c.Size(4)
		return show(with(op, n, b.elements(n+1, 0)...))
	case blaze.ExtendedArg:
		return show(prefixed(b.c.Between(1, blaze.MaxPrefixes), b.value(1)))
	case blaze.LdLocal, blaze.StLocal, blaze.LdVar, blaze.StVar:
		defer b.forget(len(b.variables))
		l := b.define(op.Operand() == blaze.NameOperand)
		v := b.variables[len(b.variables)-1]
		return join(l, b.block(), show(b.load(v)))
	case blaze.StIndex:
		return b.storeIndex()
	case blaze.Jmp:
		return over(op, b.block())
	case blaze.JmpT, blaze.JmpF:
		if op == blaze.JmpF && b.c.Bool() {
			return branch(b.value(2), b.block(), b.block())
		}
		return join(b.value(2), over(op, b.block()))
	case blaze.JmpB, blaze.JmpA:
		return b.loop(op)
	case blaze.Throw, blaze.Catch, blaze.TryEnd:
		return b.handler(op)
	case blaze.LdClass, blaze.New, blaze.LdProp, blaze.StProp:
		return b.instance()
	case blaze.LdEvent, blaze.Attach:
		return b.event()
	default:
		return b.calls(op)
	}
}

func (b *builder) index() listing { return number(choice.Pick(b.c, indexes)) }

// holding keeps a value in a local for a statement, which is given the code that loads it.
func (b *builder) holding(value listing, statement func(load listing) listing) listing {
	defer b.forget(len(b.variables))
	v := b.declareLocal(otherKind, true)
	return join(b.store(v, value), statement(b.load(v)))
}

func (b *builder) storeIndex() listing {
	if b.c.Bool() {
		return b.holding(b.expression(listKind, 1), func(l listing) listing {
			return show(attempt(apply(blaze.StIndex, b.element(1), b.index(), l), zero), l)
		})
	}
	return b.holding(b.expression(dictKind, 1), func(d listing) listing {
		key := b.key()
		return join(apply(blaze.StIndex, b.element(1), key, d), show(apply(blaze.LdIndex, key, d), member(blaze.DictKeys, d)))
	})
}

func (b *builder) loop(back blaze.Op) listing {
	defer b.forget(len(b.variables))
	counter := b.declareLocal(numberKind, true)
	return join(
		b.store(counter, number(float64(b.c.Between(1, 4)))),
		while(back, b.load(counter), b.block(), b.store(counter, apply(blaze.Sub, b.load(counter), one))))
}

// iterate walks to the end of a literal, or takes a few items of any container.
func (b *builder) iterate() listing {
	k := choice.Pick(b.c, []kind{listKind, stringKind, dictKind})
	if b.c.OneIn(3) {
		return b.holding(apply(blaze.Iter, b.literal(k)), func(it listing) listing {
			next := show(member(blaze.IteratorNext, it))
			return join(while(blaze.JmpB, member(blaze.IteratorAvailable, it), next), next)
		})
	}
	source := b.expression(k, 0)
	return b.holding(apply(blaze.Iter, source), func(it listing) (l listing) {
		for range b.c.Between(1, 3) {
			l = join(l, show(member(blaze.IteratorAvailable, it), member(blaze.IteratorNext, it)))
			if k == listKind && b.c.OneIn(4) {
				l = join(l, discard(method(blaze.ListAppend, source, b.element(0))))
			}
		}
		return l
	})
}

// handler runs a block under a handler, and may throw from it or from a call in it.
func (b *builder) handler(op blaze.Op) listing {
	if op == blaze.TryEnd || op == blaze.Catch && b.c.Bool() {
		return show(attempt(b.block(), b.value(1)))
	}
	left := b.c.Size(2)
	throw := func() listing {
		return apply(blaze.Throw, b.block(), join(b.elements(left, 0)...), b.value(1))
	}
	var l listing
	switch b.c.Intn(3) {
	case 0:
		l = throw()
	case 1:
		l = call(naming(blaze.LdFunc, b.function(0, throw)))
	default:
		l = apply(blaze.Throw, attempt(throw()))
	}
	return join(show(attempt(l)), drain(left))
}

// misuse returns code in which the opcode or member is likely to throw, and how many
// values it leaves under what it throws or returns. It is nil if it never throws.
func (b *builder) misuse(id formats.OpID) (code listing, left int) {
	if id > blaze.Attach.ID() {
		return b.misuseMember(id), 0
	}
	some := func() listing { return choice.Pick(b.c, specimens).code }
	but := func(k kind) listing { return b.pick(func(other kind) bool { return other != k }) }
	switch op := blaze.Op(id); op {
	case blaze.Add, blaze.Sub, blaze.Mul, blaze.Div:
		return apply(op, some(), some()), 0
	case blaze.LdVar:
		return choice.Pick(b.c, []listing{named("missing"), external("absent")}), 0
	case blaze.StVar:
		return setNamed("missing", b.element(0)), 1
	case blaze.Call:
		return call(but(callableKind), b.element(0)), 1
	case blaze.New:
		return construct(but(classKind), b.element(0)), 1
	case blaze.LdIndex:
		if b.c.OneIn(3) {
			return apply(op, some(), some()), 0
		}
		return apply(op, b.index(), b.expression(choice.Pick(b.c, []kind{listKind, stringKind}), 1)), 0
	case blaze.StIndex:
		return join(apply(op, one, some(), but(stringKind)), zero), 0
	case blaze.LdProp:
		return property(some(), "x"), 0
	case blaze.StProp:
		return join(setProperty(some(), choice.Pick(b.c, []string{"x", "length"}), one), zero), 0
	case blaze.Iter:
		return apply(op, some()), 0
	case blaze.Attach:
		return join(apply(op, some(), choice.Pick(b.c, []listing{apply(blaze.LdEvent), some()})), zero), 0
	default:
		return nil, 0
	}
}

// misuseMember calls a built-in function with any number of arguments of any type.
func (b *builder) misuseMember(id formats.OpID) listing {
	args := make([]listing, b.c.Intn(4))
	for i := range args {
		args[i] = choice.Pick(b.c, dataSpecimens).code
	}
	switch id {
	case blaze.StringSplit:
		return method(id, b.literal(stringKind), args...)
	case blaze.ListPop, blaze.ListContains:
		return method(id, b.literal(listKind), args...)
	case blaze.DictContains, blaze.DictGet:
		return method(id, b.literal(dictKind), args...)
	case blaze.ParseStr, blaze.ParseBool, blaze.ParseNum:
		return library(id, args...)
	}
	return nil
}

// trap returns a last statement, which is likely to throw with no handler.
func (b *builder) trap() listing {
	if l, _ := b.misuse(b.draw()); l != nil {
		return show(l)
	}
	return apply(blaze.Throw, b.value(1))
}
