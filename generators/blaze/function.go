package blaze

import (
	"strconv"

	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// function builds a function that is always passed so many numbers, and may declare
// more or fewer. Its body leaves its result.
func (b *builder) function(passed int, body func() listing) *function {
	defer b.forget(len(b.variables))
	b.depth++
	declared := max(passed+choice.Pick(b.c, []int{0, 0, 1, -1}), 0)
	for i := range max(passed, declared) {
		v := variable{load: blaze.LdArg, store: blaze.StArg, slot: i}
		if i >= passed {
			v.kind = otherKind
		}
		b.declare(v)
	}
	fn := routine(uint8(declared), body())
	fn.name = choice.Pick(b.c, []string{"", "f", "Main"})
	b.depth--
	return fn
}

func (b *builder) numbers(n int) []listing {
	args := make([]listing, n)
	for i := range args {
		args[i] = b.expression(numberKind, 1)
	}
	return args
}

// ordinary is the body of a function that does anything and returns anything.
func (b *builder) ordinary() listing { return join(b.block(), b.value(1)) }

// calls defines a function and calls it.
func (b *builder) calls(op blaze.Op) listing {
	switch kind := b.c.Intn(4); {
	case op == blaze.LdArg || op == blaze.StArg:
		passed := b.c.Between(1, 3)
		first := len(b.variables)
		fn := b.function(passed, func() (l listing) {
			args := b.variables[first:]
			if op == blaze.StArg {
				l = b.store(args[b.c.Intn(passed)], b.expression(numberKind, 1))
			}
			for _, v := range args {
				l = join(l, show(b.load(v)))
			}
			return join(l, b.ordinary())
		})
		return show(call(naming(blaze.LdFunc, fn), b.numbers(passed)...))
	case kind == 1:
		return b.recursion()
	case kind == 2:
		return b.counters()
	case kind == 3 && op == blaze.Ret:
		// What a function leaves under its result is the caller's.
		fn := b.function(0, func() listing { return join(b.element(0), b.element(0)) })
		return join(call(naming(blaze.LdFunc, fn)), drain(2))
	}
	passed := b.c.Size(3)
	return show(call(naming(blaze.LdFunc, b.function(passed, b.ordinary)), b.numbers(passed)...))
}

// recursion passes a function itself and a count, which it adds up on the way back.
func (b *builder) recursion() listing {
	self, n := argument(0), argument(1)
	fn := naming(blaze.LdFunc, b.function(0, func() listing {
		// The arguments are this statement's own, so that the count runs down.
		for len(b.variables) > 0 && b.variables[len(b.variables)-1].depth == b.depth {
			b.forget(len(b.variables) - 1)
		}
		deeper := apply(blaze.Add, call(self, self, apply(blaze.Sub, n, one)), n)
		return join(b.block(), branch(n, deeper, b.expression(numberKind, 1)))
	}))
	return show(call(fn, fn, number(float64(b.c.Intn(4)))))
}

// counters makes two closures, each over a local of a call that has returned.
func (b *builder) counters() listing {
	maker := naming(blaze.LdFunc, b.function(0, func() listing {
		start := b.expression(numberKind, 1)
		count := b.declareLocal(numberKind, false)
		return join(b.store(count, start), naming(blaze.LdFunc, b.function(0, func() listing {
			return join(b.store(count, apply(blaze.Add, b.load(count), b.literal(numberKind))), b.load(count))
		})))
	}))
	return b.holding(call(maker), func(first listing) listing {
		return b.holding(call(maker), func(second listing) listing { return show(call(first), call(second), call(first)) })
	})
}

// instance defines a class with numbers as members and one method, and uses an instance.
func (b *builder) instance() listing {
	const methodName = "run"
	known, passed := len(b.variables), b.c.Size(2)
	c := &class{name: choice.Pick(b.c, []string{"C", "", "list"})}
	b.depth++ // the instance's scope
	c.constructor = b.function(passed, func() (l listing) {
		for range b.c.Between(1, 3) {
			name, value := "m"+strconv.Itoa(len(b.variables)), b.expression(numberKind, 1)
			c.members = append(c.members, name)
			l = join(l, b.store(b.declare(variable{load: blaze.LdVar, store: blaze.StVar, name: stringConstant(name)}), value))
		}
		last := b.variables[len(b.variables)-1]
		run := b.function(0, func() listing {
			return join(b.block(), choice.Pick(b.c, []listing{b.load(last), property(named("this"), c.members[0]), named("this")}))
		})
		return join(l, setNamed(methodName, naming(blaze.LdFunc, run)), b.element(0))
	})
	b.depth--
	b.forget(known)
	field := choice.Pick(b.c, c.members)
	c.members = append(c.members, methodName)
	return b.holding(construct(naming(blaze.LdClass, c), b.numbers(passed)...), func(object listing) listing {
		return join(
			show(property(object, field)), setProperty(object, field, b.expression(numberKind, 1)),
			show(call(property(object, methodName)), property(object, field)))
	})
}

// event attaches a few callbacks to an event and calls it.
func (b *builder) event() listing {
	passed := b.c.Size(2)
	return b.holding(apply(blaze.LdEvent), func(e listing) (l listing) {
		for range b.c.Between(1, 3) {
			l = apply(blaze.Attach, l, naming(blaze.LdFunc, b.function(passed, b.ordinary)), e)
		}
		return join(l, show(call(e, b.numbers(passed)...)))
	})
}
