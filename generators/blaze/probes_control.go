package blaze

import (
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// ignoring probes that the first use of the opcode in an expression takes no notice of its operand.
func (s *suite) ignoring(op blaze.Op, code listing) {
	s.exec(op, "ignored-operand", each([]int64{1, 2, 255}, func(operand int64) listing {
		l := slices.Clone(code)
		l[slices.IndexFunc(l, func(l line) bool { return l.op == op })].operand = operand
		return show(l)
	}))
}

func (s *suite) stack() {
	for _, op := range []blaze.Op{blaze.Nop, blaze.Varargs} {
		s.exec(op, "boundary", show(apply(op, one), with(op, 1, two), with(op, 255, one)))
	}
	_, many := series("", 257)
	s.exec(blaze.Pop, "boundary", each([]int{0, 1, 2, 3, 128, 255}, func(n int) listing { return show(with(blaze.Pop, n, many[:n+1]...)) }))
	s.exec(blaze.Pop, "wide", show(with(blaze.Pop, 256, many...)))
	s.exec(blaze.Pop, "to-empty", with(blaze.Pop, 1), two)
	s.exec(blaze.Dup, "boundary", each([]int{0, 1, 2, 255}, func(n int) listing { return join(with(blaze.Dup, n, one, text("a")), drain(3)) }))
	s.exec(blaze.Dup, "same-object", show(apply(blaze.Eq, apply(blaze.Dup, list()))))
	s.exec(blaze.LdNull, "boundary", show(null, with(blaze.LdNull, 1), with(blaze.LdNull, 255)))
	s.exec(blaze.LdBool, "simple", show(with(blaze.LdBool, 0), with(blaze.LdBool, 1)))
	s.exec(blaze.LdBool, "boundary", show(with(blaze.LdBool, 2), with(blaze.LdBool, 3), with(blaze.LdBool, 255)))
	s.exec(blaze.LdConst, "boundary", show(zero, one, number(-1), text(""), text("1")))
	s.exec(blaze.LdConst, "high-index", show(many[:240]...))
	s.exec(blaze.LdConst, "deep-stack", slices.Repeat(two, 5000), slices.Repeat(with(blaze.Pop, 250), 20))

	s.exec(blaze.ExtendedArg, "boundary", show(prefixed(1, one), prefixed(2, two), prefixed(3, one), two))
	s.exec(blaze.ExtendedArg, "constant", show(many...))
	s.exec(blaze.ExtendedArg, "every-byte", each([]int{1<<8 + 1, 1<<16 + 1, 1<<24 + 1, 1 << 8, 1}, func(n int) listing { return show(with(blaze.LdBool, n)) }))
	s.exec(blaze.ExtendedArg, "top-bit", show(listing{{op: blaze.LdBool, operand: 1<<31 + 1}}, listing{{op: blaze.LdNull, operand: math.MaxUint32}}))
	s.exec(blaze.ExtendedArg, "not-counted", over(blaze.Jmp, show(prefixed(3, one))), show(prefixed(2, two)))
}

// table prints the result for every pair.
func table(op blaze.Op, lefts, rights []listing) listing {
	return each(lefts, func(a listing) listing {
		return each(rights, func(b listing) listing { return show(apply(op, a, b)) })
	})
}

var numberEdges = numbers(append(choice.FloatEdges(), nan, 1<<53, 1<<31, math.MaxFloat64, math.SmallestNonzeroFloat64)...)

func (s *suite) arithmetic() {
	for _, op := range []blaze.Op{blaze.Add, blaze.Sub, blaze.Mul, blaze.Div} {
		s.exec(op, "simple", show(apply(op, number(7.5), two)))
		s.exec(op, "boundary", table(op, numberEdges, numberEdges))
		s.exec(op, "operands-unchanged", setLocal(0, number(7)), show(with(op, 255, local(0), two), local(0), two))
		// Both zeros print alike, and the text of a number hides its last bits.
		s.exec(op, "sign-of-zero", each(numbers(0, negativeZero), func(a listing) listing {
			return each(numbers(0, negativeZero, 1, -1), func(b listing) listing { return show(apply(blaze.Div, one, apply(op, a, b))) })
		}))
		s.exec(op, "last-bits", show(apply(blaze.Sub, apply(op, number(1+0x1p-52), number(3)), apply(op, one, number(3)))))
		s.onTypes(op.ID(), func(x listing) listing {
			return tried(apply(op, x, two), apply(op, two, x), apply(op, text("s"), x), apply(op, x, text("s")))
		})
	}
	s.exec(blaze.Add, "strings", table(blaze.Add, texts("", "a", "bc"), texts("", "a", "12")))
	s.exec(blaze.Add, "string-and-number", table(blaze.Add, texts("", "x="), append(numbers(1e15, 1e-5, 0.1+0.2), numberEdges...)))
	s.exec(blaze.Add, "string-length", show(member(blaze.StringLength, apply(blaze.Add, apply(blaze.Add, text("é"), text("€a")), number(-1.5)))))
	s.exec(blaze.Mul, "repeat", table(blaze.Mul, texts("", "a", "xyz"), numbers(append(slices.Clip(repeats), negativeZero, 300)...)))
	s.exec(blaze.Mul, "repeat-length", show(member(blaze.StringLength, apply(blaze.Mul, text("é€"), number(3)))))
}

var truths = slices.Concat(numbers(0, negativeZero, 1, -1, 0.25, nan, 5e-324), texts("", "0", "False"))

func (s *suite) logic() {
	for _, op := range []blaze.Op{blaze.Eq, blaze.Lt, blaze.Lte} {
		s.exec(op, "simple", table(op, numbers(1, 2), numbers(1, 2)))
		s.exec(op, "boundary", table(op, numberEdges, numberEdges))
		s.exec(op, "neighbours", table(op, numbers(1, 1+0x1p-52), numbers(1, 1+0x1p-52)))
		if op != blaze.Eq {
			s.onTypes(op.ID(), func(x listing) listing { return show(apply(op, x, one), apply(op, x, x), apply(op, x, text("a"))) }, numberKind, stringKind)
		}
	}
	words := texts("", "a", "A", "b", "ab", "1", "a\x00")
	s.exec(blaze.Eq, "strings", table(blaze.Eq, words, append(words, one, apply(blaze.Add, text("a"), text("b")))))
	s.exec(blaze.Eq, "data-types", table(blaze.Eq, codeOf(dataSpecimens), append(codeOf(dataSpecimens), one)))
	s.exec(blaze.Eq, "object-types", table(blaze.Eq, codeOf(objectSpecimens), append(codeOf(objectSpecimens), null)))
	s.exec(blaze.Eq, "identity", each(append(codeOf(specimens), number(nan)), func(x listing) listing { return show(apply(blaze.Eq, apply(blaze.Dup, x))) }))
	s.exec(blaze.Eq, "built-in-functions", table(blaze.Eq,
		[]listing{member(blaze.ParseStr, external("parse")), member(blaze.ListPop, list())},
		[]listing{member(blaze.ParseNum, external("parse")), external("parse"), list()}))

	s.exec(blaze.Not, "boundary", each(truths, func(x listing) listing { return show(apply(blaze.Not, x)) }))
	s.onTypes(blaze.Not.ID(), func(x listing) listing { return show(apply(blaze.Not, x)) })
	s.exec(blaze.Not, "containers", show(apply(blaze.Not, list(zero)), apply(blaze.Not, member(blaze.ListPop, list()))))
	for _, op := range []blaze.Op{blaze.Or, blaze.And} {
		s.exec(op, "boundary", table(op, truths, truths))
		s.onTypes(op.ID(), func(x listing) listing {
			return join(table(op, []listing{x}, numbers(0, 1)), table(op, numbers(0, 1), []listing{x}))
		})
	}
	s.ignoring(blaze.Not, apply(blaze.Not, one))
	s.ignoring(blaze.Eq, apply(blaze.Eq, one, one))
}

// filler is code of about n instructions, all of which show if they run.
func filler(n int) listing { return slices.Repeat(show(two), n/5) }

func (s *suite) jumps() {
	for _, op := range []blaze.Op{blaze.Jmp, blaze.JmpA, blaze.JmpT, blaze.JmpF} {
		taken := map[blaze.Op]listing{blaze.JmpT: one, blaze.JmpF: zero}[op]
		skip := func(n int) listing { return join(taken, over(op, filler(n)), show(one)) }
		s.exec(op, "boundary", skip(0), skip(5), skip(130))
		s.exec(op, "far", skip(255), skip(1<<15))
	}
	for _, op := range []blaze.Op{blaze.JmpT, blaze.JmpF} {
		test := func(x listing) listing { return join(x, over(op, show(one)), show(two)) }
		s.exec(op, "truth", each(truths, test))
		s.onTypes(op.ID(), test)
	}
	for _, op := range []blaze.Op{blaze.JmpB, blaze.JmpA} {
		back := func(n int) listing {
			ahead := over(blaze.Jmp, show(one), with(blaze.Jmp, len(filler(n))+2), filler(n))
			return with(op, 1-len(ahead), ahead)
		}
		s.exec(op, map[blaze.Op]string{blaze.JmpB: "boundary", blaze.JmpA: "backward"}[op], back(0), back(130))
		s.exec(op, "far-backward", back(255), back(1<<15))
		s.exec(op, "loop", setLocal(0, number(3)), while(op, local(0), show(local(0)), setLocal(0, apply(blaze.Sub, local(0), one))))
		// The target is the first instruction of a function other than main.
		s.exec(op, "to-start", show(call(closure(0, while(op, apply(blaze.Not, local(0)), setLocal(0, two), show(one)), local(0)))))
	}
	s.exec(blaze.Jmp, "to-last", show(call(closure(0, one, over(blaze.Jmp, two)))))
}

func (s *suite) exceptions() {
	throw := func(x listing) listing { return join(apply(blaze.Throw, x), show(text("not reached"))) }
	s.exec(blaze.Throw, "boundary", tried(throw(one), throw(text(""))))
	s.onTypes(blaze.Throw.ID(), func(x listing) listing { return tried(throw(x)) })
	s.exec(blaze.Throw, "keeps-stack", attempt(one, two, throw(text("e"))), drain(3))
	s.exec(blaze.Throw, "keeps-shorter-stack", one, two, attempt(with(blaze.Pop, 2), throw(text("e"))), drain(1))
	s.exec(blaze.Throw, "through-calls", attempt(call(closure(0, one, call(closure(0, two, throw(text("e"))))))), drain(3))
	s.exec(blaze.Throw, "restores-call", show(call(closure(1, setLocal(0, two),
		tried(call(closure(1, setLocal(0, one), throw(one)), one)), show(argument(0)), local(0)), number(3))))
	s.exec(blaze.Throw, "from-constructor", attempt(construct(classOf("C", nil, throw(one)))), drain(2), show(call(closure(0, two))))
	s.exec(blaze.Throw, "again", tried(throw(apply(blaze.Add, attempt(throw(one)), one))))
	s.ignoring(blaze.Throw, attempt(throw(one)))

	s.exec(blaze.Catch, "boundary", show(attempt(one)), over(blaze.Catch, apply(blaze.Throw, two)), showTop, tried(join(throw(one), filler(130))))
	s.exec(blaze.Catch, "far", tried(join(throw(one), filler(255)), join(throw(one), filler(1<<15))))
	s.exec(blaze.Catch, "innermost", tried(join(tried(throw(one)), two)))
	s.exec(blaze.Catch, "in-callee", tried(call(closure(0, tried(throw(one)), two))))
	s.exec(blaze.Catch, "ends-with-call", tried(join(show(call(closure(0, over(blaze.Catch, apply(blaze.Ret, one)), two))), throw(text("e")))))
	s.exec(blaze.Catch, "in-constructor", show(construct(classOf("C", nil, tried(call(closure(0, throw(one))))))))
	s.exec(blaze.TryEnd, "boundary", tried(join(tried(one), throw(two))))
	s.exec(blaze.TryEnd, "keeps-outer", tried(join(show(call(closure(0, attempt(one)))), throw(two))))
	s.ignoring(blaze.TryEnd, attempt(throw(attempt(one))))
}

// traps probes each error with nothing to catch it.
func (s *suite) traps() {
	trap := func(name string, op blaze.Op, code ...listing) {
		s.add("trap/"+name+"/"+op.String(), op.ID(), module(newFile(s.dialect), nil, show(one), join(code...)))
	}
	trap("throw", blaze.Throw, apply(blaze.Throw, text("e")))
	trap("throw-in-call", blaze.Throw, call(closure(0, apply(blaze.Throw, two))))
	trap("after-handler-ended", blaze.Throw, tried(two), apply(blaze.Throw, two))
	trap("after-handler-used", blaze.Throw, tried(apply(blaze.Throw, one)), apply(blaze.Throw, two))
	trap("undefined-variable", blaze.LdVar, named("missing"))
	trap("undefined-variable", blaze.StVar, setNamed("missing", one))
	trap("type", blaze.Call, call(one))
	trap("type", blaze.New, construct(one))
	for _, op := range []blaze.Op{blaze.Add, blaze.Sub, blaze.Mul, blaze.Div, blaze.LdIndex, blaze.StIndex, blaze.Iter, blaze.Attach} {
		trap("type", op, apply(op, one, two, null))
	}
	trap("type", blaze.LdProp, property(one, "length"))
	trap("type", blaze.StProp, setProperty(one, "length", one))
	trap("unknown-property", blaze.LdProp, property(text("a"), "x"))
	trap("bounds", blaze.LdIndex, apply(blaze.LdIndex, one, text("a")))
	trap("bounds", blaze.StIndex, apply(blaze.StIndex, one, zero, list()))
	trap("built-in", blaze.Call, method(blaze.StringSplit, text("a")))
	s.add("trap/initialiser/THROW", blaze.Throw.ID(), module(newFile(s.dialect), apply(blaze.Throw, one)))
}
