package blaze

import (
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var (
	letters = list(texts("a", "b", "c")...)
	entries = dict(text("a"), one, two, text("b"), text("n"), null)
	// The indexes of a container of three, by what they probe.
	wholeIndexes   = numbers(0, 1, 2, negativeZero)
	roundedIndexes = numbers(0.5, -0.5, 0.51, 1.5, 1.49, 2.5, 0.49999999999999994)
	outsideIndexes = numbers(3, -1, 2.51, -0.51, 256, 1<<16, math.MaxInt32, math.MinInt32)
	// distinctKeys are all different, but for the two zeros.
	distinctKeys = slices.Concat(keys, []listing{null, with(blaze.LdBool, 0), with(blaze.LdBool, 1), text("null"), text("0")})
)

// onIndexes probes code that takes an index into a container of three.
func (s *suite) onIndexes(id formats.OpID, prefix string, code func(index listing) listing) {
	s.native(id, prefix+"boundary", each(wholeIndexes, func(i listing) listing { return show(code(i)) }))
	s.native(id, prefix+"rounding", each(roundedIndexes, func(i listing) listing { return show(code(i)) }))
	s.native(id, prefix+"out-of-bounds", each(outsideIndexes, func(i listing) listing { return tried(code(i)) }))
	s.native(id, prefix+"not-a-number", each(append(codeOf(dataSpecimens, numberKind), text("0")), func(i listing) listing { return tried(code(i)) }))
}

// everyKey is a dict that maps each of distinctKeys to its position.
func everyKey() listing {
	var pairs []listing
	for i, key := range distinctKeys {
		pairs = append(pairs, key, number(float64(i)))
	}
	return dict(pairs...)
}

func (s *suite) containers() {
	_, many := series("", 514)
	s.exec(blaze.LdList, "boundary", each([]int{0, 1, 2, 3, 128, 200}, func(n int) listing { return show(list(many[:n]...)) }))
	s.exec(blaze.LdList, "wide", show(list(many[:257]...)))
	s.exec(blaze.LdList, "nested", setLocal(0, list(one)), show(list(list(), local(0), list(local(0), text("")), text("a"))))
	s.exec(blaze.LdObj, "boundary", each([]int{0, 1, 2, 100}, func(n int) listing { return show(member(blaze.DictKeys, dict(many[:2*n]...))) }))
	s.exec(blaze.LdObj, "method-key", show(member(blaze.DictKeys, dict(one, one, member(blaze.ListPop, list()), one, two, one))))
	s.exec(blaze.LdObj, "wide", show(apply(blaze.LdIndex, many[512], dict(many...))))
	s.exec(blaze.LdObj, "equal-keys", setLocal(0, dict(one, text("first"), two, zero, one, text("last"))),
		show(apply(blaze.LdIndex, one, local(0)), member(blaze.DictKeys, local(0))))

	s.onIndexes(blaze.LdIndex.ID(), "", func(i listing) listing { return apply(blaze.LdIndex, i, letters) })
	s.onIndexes(blaze.LdIndex.ID(), "string-", func(i listing) listing { return apply(blaze.LdIndex, i, text("xyz")) })
	s.exec(blaze.LdIndex, "unicode", each(numbers(0, 1, 2, 3, 4), func(i listing) listing { return tried(apply(blaze.LdIndex, i, text("é€aß"))) }))
	s.exec(blaze.LdIndex, "high", show(apply(blaze.LdIndex, many[256], list(many[:257]...))))
	s.exec(blaze.LdIndex, "dict", setLocal(0, everyKey()), each(append(numbers(7, 0.5), distinctKeys...), func(key listing) listing {
		return show(apply(blaze.LdIndex, key, local(0)))
	}), show(member(blaze.DictLength, local(0))))
	s.exec(blaze.LdIndex, "computed-key", show(apply(blaze.LdIndex, apply(blaze.Add, text("a"), text("b")), dict(text("ab"), one))))
	s.exec(blaze.LdIndex, "identity-keys", each(append(codeOf(specimens), number(nan)), func(x listing) listing {
		return join(setLocal(0, x), setLocal(1, dict(local(0), one)), show(apply(blaze.LdIndex, local(0), local(1)), apply(blaze.LdIndex, x, local(1))))
	}))
	s.onTypes(blaze.LdIndex.ID(), func(x listing) listing { return tried(apply(blaze.LdIndex, zero, x)) })

	s.onIndexes(blaze.StIndex.ID(), "", func(i listing) listing {
		return join(setLocal(0, letters), apply(blaze.StIndex, one, i, local(0)), local(0))
	})
	s.exec(blaze.StIndex, "shared", setLocal(0, list(one)), setLocal(1, list(local(0), local(0))), apply(blaze.StIndex, two, zero, local(0)), show(local(1)))
	s.exec(blaze.StIndex, "dict", setLocal(0, entries), each(append(texts("z", "a", "n"), distinctKeys...), func(key listing) listing {
		return join(apply(blaze.StIndex, text("new"), key, local(0)), show(apply(blaze.LdIndex, key, local(0)), member(blaze.DictKeys, local(0))))
	}))
	s.onTypes(blaze.StIndex.ID(), func(x listing) listing { return tried(join(apply(blaze.StIndex, one, zero, x), two)) }, stringKind)
}

func (s *suite) iterators() {
	start := func(x listing) listing { return setLocal(1, apply(blaze.Iter, x)) }
	next, available := show(member(blaze.IteratorNext, local(1))), show(member(blaze.IteratorAvailable, local(1)))
	s.exec(blaze.Iter, "boundary", show(apply(blaze.Iter, text("")), with(blaze.Iter, 255, text("a"))))
	s.exec(blaze.Iter, "own-position", setLocal(0, letters), start(local(0)), next, show(member(blaze.IteratorNext, apply(blaze.Iter, local(0)))), next, show(local(0)))
	s.onTypes(blaze.Iter.ID(), func(x listing) listing { return tried(apply(blaze.Iter, x)) })
	for _, source := range []struct {
		name   string
		values []listing
	}{
		{"boundary", []listing{list(), list(null), letters}}, {"string", texts("", "a", "xyz")},
		{"unicode", texts("é€a")}, {"dict", []listing{dict(), dict(one, two), entries}},
	} {
		walk := func(step listing) listing {
			return each(source.values, func(x listing) listing { return join(start(x), slices.Repeat(step, 5)) })
		}
		s.native(blaze.IteratorNext, source.name, walk(next))
		s.native(blaze.IteratorAvailable, source.name, walk(join(available, available, next)))
	}
	s.native(blaze.IteratorNext, "live-list", setLocal(0, list(one)), start(local(0)), next, next, available,
		discard(method(blaze.ListAppend, local(0), two, text("a"), text("b"))), available, next,
		discard(method(blaze.ListPop, local(0), zero)), next, available)
	s.native(blaze.IteratorNext, "new-pairs", setLocal(0, entries), start(local(0)),
		apply(blaze.StIndex, zero, one, member(blaze.IteratorNext, local(1))), show(apply(blaze.LdIndex, text("a"), local(0))), next)
}

// onArguments probes a method with none to three arguments, and with one of each type.
func (s *suite) onArguments(id formats.OpID, object listing) {
	s.native(id, "arguments", each([]int{0, 1, 2, 3}, func(n int) listing {
		return tried(method(id, object, slices.Repeat([]listing{one}, n)...), method(id, object, slices.Repeat(texts("a"), n)...))
	}), each(codeOf(dataSpecimens), func(x listing) listing { return tried(method(id, object, x)) }), show(member(id, object)))
}

func (s *suite) members() {
	lengths := func(id formats.OpID, objects ...listing) listing {
		return each(objects, func(x listing) listing { return show(member(id, x)) })
	}
	s.native(blaze.StringLength, "boundary", lengths(blaze.StringLength, texts("", "a", "a\x00b", " a ")...))
	s.native(blaze.StringLength, "unicode", lengths(blaze.StringLength, texts("é", "a€ß", "\uffff")...))
	s.native(blaze.ListLength, "boundary", lengths(blaze.ListLength, list(), list(null), letters, list(letters)))
	s.native(blaze.DictLength, "boundary", lengths(blaze.DictLength, dict(), entries, dict(one, one, one, two), dict(text("length"), text("x"))))
	s.native(blaze.DictKeys, "boundary", lengths(blaze.DictKeys, dict(), entries, everyKey()))
	s.native(blaze.DictKeys, "new-list", setLocal(0, entries), show(method(blaze.ListAppend, member(blaze.DictKeys, local(0)), one)), lengths(blaze.DictKeys, local(0)))

	s.native(blaze.StringSplit, "boundary", each(texts("", ",", "a,b", ",a,,b,", "aaa", "a b", "aab"), func(whole listing) listing {
		return each(texts(",", "", "a", "aa", "ab", ",,", "."), func(d listing) listing {
			return join(setLocal(0, method(blaze.StringSplit, whole, d)), show(local(0), member(blaze.ListLength, local(0))))
		})
	}))
	s.native(blaze.StringSplit, "unicode", lengths(blaze.StringLength, apply(blaze.LdIndex, one, method(blaze.StringSplit, text("a€éß€"), text("€")))))
	s.onArguments(blaze.StringSplit, text("bab"))

	s.native(blaze.ListAppend, "boundary", setLocal(0, list()), each([][]listing{nil, {one}, {two, text("a"), letters}}, func(args []listing) listing {
		return show(method(blaze.ListAppend, local(0), args...), local(0))
	}))
	s.native(blaze.ListAppend, "same-list", setLocal(0, list()), show(apply(blaze.Eq, local(0), method(blaze.ListAppend, local(0), one))))
	s.native(blaze.ListAppend, "stays-bound", setLocal(0, member(blaze.ListAppend, list(one))), show(method(blaze.ListAppend, list(), two), call(local(0), two), local(0)))
	s.onIndexes(blaze.ListPop, "", func(i listing) listing {
		return join(setLocal(0, letters), show(method(blaze.ListPop, local(0), i)), local(0))
	})
	s.onArguments(blaze.ListPop, letters)

	absent := append(numbers(7, 0.5), text("b"), list())
	for _, id := range []formats.OpID{blaze.ListContains, blaze.DictContains, blaze.DictGet} {
		object, empty, other := everyKey(), dict(), []listing{}
		switch id {
		case blaze.ListContains:
			object, empty = list(append(slices.Clip(distinctKeys), list())...), list()
		case blaze.DictGet:
			other = texts("other")
		}
		ask := func(object listing) func(listing) listing {
			return func(key listing) listing { return show(method(id, object, append([]listing{key}, other...)...)) }
		}
		s.native(id, "boundary", setLocal(0, object), each(append(absent, distinctKeys...), ask(local(0))), ask(empty)(null), ask(local(0))(text("other")))
		if id == blaze.ListContains {
			s.onArguments(id, letters)
		} else {
			s.native(id, "null-value", setLocal(0, entries), each(texts("n", "b"), ask(local(0))), show(member(blaze.DictLength, local(0))))
			s.onArguments(id, entries)
		}
	}
}

func (s *suite) libraries() {
	for _, id := range []formats.OpID{blaze.ConsolePrint, blaze.ConsoleWrite} {
		s.native(id, "boundary", show(library(id), library(id, text("")), library(id, one, text("a\n"), two), library(id, text("{0} %s \\n")), member(id, external("console"))))
	}
	s.onTypes(blaze.ConsolePrint, func(x listing) listing { return show(x) })
	s.native(blaze.ConsolePrint, "in-list", show(list(codeOf(specimens)...)))
	s.native(blaze.ConsolePrint, "special-numbers", show(numbers(nan, math.Inf(1), math.Inf(-1), negativeZero)...))
	s.native(blaze.ConsolePrint, "fractions", show(numbers(0.5, -0.25, 120.25, 0.001, 0.0001, -0.00012, 12345.6789, 1.0/3, 2.0/3, 0.1+0.2)...))
	s.native(blaze.ConsolePrint, "exponents", show(numbers(1e14, 1e15, -1.5e15, 1e-5, -1.25e-5, 1e-9, 1e-10, 1e99, 1e100, 1e-100, math.MaxFloat64, 5e-324)...))
	s.native(blaze.ConsolePrint, "rounding", show(numbers(numberTexts...)...), show(numbers(
		1.000000000000004, 1.000000000000006, 0.9999999999999999, 1.9999999999999998, 99999999999999.98, -100000000000000.5, 10000000000000.25, 1e15+5,
		1.000000000003195, // 2e-19 below a tie, so that rounding twice goes up
	)...))
	s.native(blaze.ConsolePrint, "integers", each(choice.IntEdges(64), func(n int64) listing { return show(number(float64(n))) }), show(numbers(100, 1<<31, 1<<32, 1<<53)...))

	s.native(blaze.ParseStr, "boundary", each(codeOf(dataSpecimens), func(x listing) listing { return show(apply(blaze.Add, library(blaze.ParseStr, x), text("."))) }))
	s.native(blaze.ParseBool, "boundary", each(truths, func(x listing) listing { return show(library(blaze.ParseBool, x)) }))
	s.native(blaze.ParseNum, "boundary", each(texts(append(slices.Clip(numerals), "-1.5e-3", "0.000", "1e-307", "2147483648")...), func(x listing) listing {
		return show(library(blaze.ParseNum, x))
	}))
	for _, id := range []formats.OpID{blaze.ParseStr, blaze.ParseBool, blaze.ParseNum} {
		s.onArguments(id, external("parse"))
		s.native(id, "first-argument", show(library(id, text("12"), zero)))
	}
}
