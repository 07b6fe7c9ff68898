package blaze

import (
	"math"

	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
)

// up is the operand for a local of the scope so many levels up.
func up(levels, slot int) int { return levels<<8 | slot }

// holdingLocal is a function whose local 0 is the value while the code runs.
func holdingLocal(value listing, code ...listing) listing {
	return closure(0, setLocal(0, value), join(code...))
}

func (s *suite) variables() {
	slots := []int{0, 1, 127, 128, 254}
	stores := each(slots, func(slot int) listing { return setLocal(slot, number(float64(slot+10))) })
	for _, op := range []blaze.Op{blaze.LdLocal, blaze.StLocal} {
		s.exec(op, "simple", setLocal(0, two), show(local(0)))
		s.exec(op, "boundary", stores, each(slots, func(slot int) listing { return show(local(slot)) }))
	}
	s.exec(blaze.LdLocal, "starts-null", show(local(0), local(3)))
	s.exec(blaze.LdLocal, "fresh-in-each-call", setGlobal("f", closure(0, show(local(0), local(1)), setLocal(0, one), setLocal(1, one), zero)),
		show(call(named("f")), call(named("f"))))
	s.exec(blaze.LdLocal, "levels", stores, show(call(holdingLocal(one,
		call(holdingLocal(two, show(local(0), local(up(1, 0)), local(up(2, 0)), local(up(2, 1))), local(up(2, 254))))))))
	s.exec(blaze.LdLocal, "level-past-instance", setLocal(0, two), show(construct(classOf("C", nil, show(local(up(2, 0)))))))
	s.exec(blaze.LdLocal, "not-an-argument", show(call(closure(1, local(0)), one)))
	deep := local(up(257, 0))
	for range 257 {
		deep = call(closure(0, deep))
	}
	s.exec(blaze.LdLocal, "level-257", setLocal(0, two), show(deep))
	s.exec(blaze.StLocal, "levels", stores, show(call(holdingLocal(one,
		show(call(holdingLocal(two, setLocal(up(1, 0), text("a")), setLocal(up(2, 128), text("b")), local(0)))), local(0))), local(0), local(128)))
	s.exec(blaze.StLocal, "overwrites", setLocal(0, one), setLocal(1, local(0)), setLocal(0, text("a")), show(local(0), local(1)))

	s.exec(blaze.LdVar, "boundary", show(naming(blaze.LdVar, global{name: "g"}), naming(blaze.LdVar, global{"h", blaze.Public})))
	s.exec(blaze.LdVar, "undefined", tried(named("missing"), named("this"), named("parse"), named("Console"), named(mainName), named("")))
	s.exec(blaze.LdVar, "absent-external", tried(external("absent")))
	s.exec(blaze.LdVar, "own-parse", show(naming(blaze.LdVar, global{name: "parse"})))
	s.exec(blaze.LdVar, "member-hides-variable", setGlobal("x", one), setGlobal("y", two), show(construct(classOf("C", []string{"x"}, show(named("x"), named("y"))))))
	s.exec(blaze.LdVar, "nested-instances", show(construct(classOf("Outer", []string{"x", "y"}, setNamed("x", one), setNamed("y", two),
		show(construct(classOf("Inner", []string{"x"}, show(named("x"), named("y"), named("this")))))))))
	s.exec(blaze.LdVar, "this-hides-member", setGlobal("this", one), show(construct(classOf("C", []string{"this"}, show(named("this")))), named("this")))
	s.exec(blaze.LdVar, "not-callers-members", setGlobal("f", closure(0, named("x"))), show(construct(classOf("C", []string{"x"}, tried(call(named("f")))))))
	s.exec(blaze.StVar, "boundary", setGlobal("a", one), setGlobal("A", two), setGlobal("a", text("x")), show(named("a"), named("A")))
	s.exec(blaze.StVar, "from-call", show(call(closure(0, setGlobal("g", two), one)), named("g")))
	s.exec(blaze.StVar, "undefined", attempt(setNamed("missing", two)), drain(2), tried(named("missing")))
	s.exec(blaze.StVar, "absent-external", attempt(naming(blaze.StVar, global{"absent", blaze.External}, two)), drain(2))
	s.exec(blaze.StVar, "external", naming(blaze.StVar, global{"parse", blaze.External}, two), show(named("parse")))
	s.exec(blaze.StVar, "member-hides-variable", setGlobal("x", one), show(property(construct(classOf("C", []string{"x"}, setNamed("x", two))), "x"), named("x")))
	s.exec(blaze.StVar, "this-is-dropped", show(construct(classOf("C", nil, setNamed("this", one), show(named("this"))))))
}

func (s *suite) functions() {
	_, many := series("", 257)
	three := join(show(argument(0), argument(1)), argument(2))
	s.exec(blaze.LdArg, "simple", show(call(closure(1, argument(0)), two)))
	s.exec(blaze.LdArg, "boundary", show(call(closure(math.MaxUint8, show(argument(0), argument(127), argument(128)), argument(254)), many[:200]...)))
	s.exec(blaze.LdArg, "surplus", show(call(closure(1, three), many[1:4]...)))
	s.exec(blaze.LdArg, "wide", show(call(closure(0, argument(256)), many...)))
	s.exec(blaze.LdArg, "after-call", show(call(closure(2, show(call(closure(3, three), two)), argument(1)), one, text("a"))))
	s.exec(blaze.StArg, "boundary", each([]int{0, 1, 2}, func(i int) listing { return show(call(closure(3, with(blaze.StArg, i, text("a")), three), one, two)) }))
	s.exec(blaze.StArg, "surplus", show(call(closure(0, with(blaze.StArg, 2, text("a")), three), many[1:4]...)))
	s.exec(blaze.StArg, "wide", show(call(closure(0, with(blaze.StArg, 256, text("a")), show(argument(0)), argument(256)), many...)))
	s.exec(blaze.StArg, "own-call-only", show(call(closure(1, show(call(closure(1, with(blaze.StArg, 0, two), local(0)), argument(0))), argument(0)), one)))

	s.exec(blaze.LdFunc, "boundary", show(closure(0, one), naming(blaze.LdFunc, &function{name: "f", code: finish}), with(blaze.LdFunc, 0), with(blaze.LdFunc, 1)))
	s.exec(blaze.LdFunc, "initialiser", show(call(with(blaze.LdFunc, 0))))
	s.exec(blaze.LdFunc, "by-reference", setLocal(0, one), closure(0, local(up(1, 0))), setLocal(0, two), with(blaze.Call, 0), showTop)
	counter := holdingLocal(zero, closure(0, setLocal(up(1, 0), apply(blaze.Add, local(up(1, 0)), one)), local(up(1, 0))))
	s.exec(blaze.LdFunc, "outlives-call", setLocal(0, call(counter)), setLocal(1, call(counter)), show(call(local(0)), call(local(0)), call(local(1)), call(local(0))))
	s.exec(blaze.LdFunc, "not-callers-scope", setLocal(0, one), setLocal(1, closure(0, local(up(1, 0)))), show(call(holdingLocal(two, call(local(up(1, 1)))))))

	s.exec(blaze.Call, "simple", show(call(closure(0, two))))
	s.exec(blaze.Call, "boundary", each([]int{0, 1, 2, 3, 4, 255}, func(n int) listing { return show(call(closure(3, three), many[:n]...)) }))
	s.onTypes(blaze.Call.ID(), func(x listing) listing { return join(attempt(call(x, one, two)), drain(3)) }, callableKind)
	sum := closure(2, branch(argument(1), apply(blaze.Add, argument(1), call(argument(0), argument(0), apply(blaze.Sub, argument(1), one))), zero))
	s.exec(blaze.Call, "recursion", show(call(sum, sum, number(1500))))
	s.exec(blaze.Call, "shares-stack", one, call(closure(0, showTop, two)), showTop)
	s.exec(blaze.Ret, "boundary", show(call(closure(0, apply(blaze.Ret, one), show(two), two))))
	s.exec(blaze.Ret, "keeps-stack", call(closure(0, one, two, text("a"))), drain(3))
	s.exec(blaze.Ret, "no-result", show(one, join(two, call(closure(0)))))
	s.exec(blaze.Ret, "ends-program", show(one), finish)
	s.exec(blaze.Ret, "ignored-operand", show(call(closure(0, with(blaze.Ret, 1, one))), call(closure(0, with(blaze.Ret, 255, two)))))
}

func (s *suite) classes() {
	point := classOf("Point", []string{"x", "y"})
	s.exec(blaze.LdClass, "boundary", show(point, classOf("", nil)))
	s.exec(blaze.LdClass, "outlives-call", setLocal(0, call(holdingLocal(two, classOf("C", nil, show(local(up(2, 0))))))),
		show(call(holdingLocal(one, construct(local(up(1, 0)))))))

	_, many := series("", 257)
	taking := naming(blaze.LdClass, &class{"C", nil, routine(2, show(argument(0), argument(1)), two)})
	s.exec(blaze.New, "simple", show(construct(point), construct(classOf("", nil))))
	s.exec(blaze.New, "boundary", each([]int{0, 1, 2, 3, 255}, func(n int) listing { return show(construct(taking, many[:n]...)) }))
	s.exec(blaze.New, "wide", show(construct(classOf("C", nil, show(argument(256))), many...)))
	s.exec(blaze.New, "pushes-first", construct(classOf("C", nil, showTop, one)), showTop)
	s.exec(blaze.New, "constructor-leaves-values", construct(classOf("C", nil, one, two)), drain(3))
	s.exec(blaze.New, "constructor-calls", show(construct(classOf("C", nil, show(call(closure(0, one)), construct(point))))))
	s.exec(blaze.New, "own-members", setLocal(0, point), setLocal(1, construct(local(0))), setProperty(local(1), "x", one),
		show(property(construct(local(0)), "x"), property(local(1), "x")))
	s.onTypes(blaze.New.ID(), func(x listing) listing { return join(attempt(construct(x, one, two)), drain(3)) }, classKind)

	held := setLocal(0, construct(point))
	s.exec(blaze.LdProp, "boundary", show(property(construct(point), "x"), property(construct(classOf("C", []string{"a", "length"}, setNamed("length", two))), "length")))
	s.exec(blaze.LdProp, "unknown", held, tried(property(local(0), "z"), property(local(0), "X"), property(local(0), "this"), property(local(0), "")))
	s.exec(blaze.LdProp, "class-named-list", tried(property(construct(classOf("list", nil)), "length")))
	s.exec(blaze.LdProp, "bound-method", setLocal(0, classOf("C", []string{"x", "get"}, setNamed("x", argument(0)), setNamed("get", closure(0, named("x"))))),
		setLocal(1, property(construct(local(0), one), "get")), show(call(property(construct(local(0), two), "get")), call(local(1))))
	s.onTypes(blaze.LdProp.ID(), func(x listing) listing {
		return each([]string{"x", "length", "split", "append", "contains", "keys", "get", "available", "write", "num"}, func(name string) listing { return tried(property(x, name)) })
	})
	s.exec(blaze.StProp, "boundary", held, setProperty(local(0), "x", one), setProperty(local(0), "y", two), setProperty(local(0), "x", text("a")),
		show(property(local(0), "x"), property(local(0), "y")))
	s.exec(blaze.StProp, "seen-by-name", show(construct(classOf("C", []string{"x"}, setProperty(named("this"), "x", two), show(named("x"))))))
	s.onTypes(blaze.StProp.ID(), func(x listing) listing {
		return each([]string{"z", "length", "write"}, func(name string) listing { return tried(setProperty(x, name, one)) })
	})
}

func (s *suite) events() {
	saying := func(word string) listing { return closure(0, show(text(word)), text(word+" result")) }
	a, b, c := saying("a"), saying("b"), saying("c")
	s.exec(blaze.LdEvent, "boundary", show(apply(blaze.LdEvent), with(blaze.LdEvent, 255)))
	s.exec(blaze.LdEvent, "own-callbacks", event(a), show(call(event(b))), with(blaze.Call, 0), showTop)
	s.exec(blaze.Attach, "simple", show(call(event(a))))
	s.exec(blaze.Attach, "boundary", show(call(event(a, b)), call(event(a, b, c))))
	s.exec(blaze.Attach, "repeated", setLocal(0, a), show(call(event(local(0), local(0)))))
	s.exec(blaze.Attach, "called-twice", setLocal(0, event(a)), show(call(local(0))), apply(blaze.Attach, b, local(0)), show(call(local(0))))
	s.exec(blaze.Attach, "during-call", setLocal(0, event(closure(0, apply(blaze.Attach, b, local(up(1, 0))), one))), show(call(local(0)), call(local(0))))
	s.onTypes(blaze.Attach.ID(), func(x listing) listing {
		return tried(join(apply(blaze.Attach, x, apply(blaze.LdEvent)), one), join(apply(blaze.Attach, a, x), one), join(apply(blaze.Attach, x, x), one))
	})

	changing, reading := closure(1, with(blaze.StArg, 0, text("changed")), zero), closure(2, show(argument(0)), argument(1))
	s.exec(blaze.Call, "event-arguments", show(call(event(reading, reading), one, two), call(event(reading), one)))
	s.exec(blaze.Call, "event-shared-arguments", show(call(event(changing, reading), one)))
	s.exec(blaze.Call, "event-no-arguments", show(call(event(changing, reading)), call(event(reading, changing))))
	s.exec(blaze.Call, "event-padding", show(call(event(closure(3, with(blaze.StArg, 2, two), zero), closure(0, argument(2))), one)))
	s.exec(blaze.Call, "event-throws", tried(call(event(a, closure(0, apply(blaze.Throw, one)), b))))
	s.exec(blaze.Call, "event-callback-catches", tried(call(event(closure(0, tried(apply(blaze.Throw, one)), show(call(a)), zero), b))))
	s.exec(blaze.Call, "event-leftovers", call(event(closure(0, one, two), a)), drain(2))
}
