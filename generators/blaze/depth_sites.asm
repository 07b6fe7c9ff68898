; The instructions that Blaze's deep programs come back to. "visits(f, variants)" evaluates each
; variant once, and then calls f with one or another as its argument, many times. The first three are ordinary.

define fill_xy [fn(STVAR("x", a0), STVAR("y", a1), 0)]
define site_property [let(p, class(name="P", members=["x", "y"], fill_xy),
    let(maker, fn(class(members=["y", "x"], fill_xy)),
    visits(fn(attempt(LDPROP("x", a0), push(STPROP("y", ADD(LDPROP("y", a0), 1), a0), [LDPROP("x", a0), LDPROP("y", a0)])), 0),
        NEW(p, 1, 10), NEW(p, "two", 20), NEW(p), NEW(CALL(maker), 3, 30), NEW(CALL(maker), 4, 40),
        NEW(class(name="P", members=["y", "x"], fill_xy), 5, 50),
        NEW(class(name="Q", members=["x", "y"], fill_xy), 6, 60),
        NEW(class(members=["x", "y"], fill_xy), 7, 70),
        NEW(class(members=["x", "z", "y"], fill_xy), 8, 80),
        NEW(class(name="P", members=["a", "b", "c", "d", "e", "f", "g", "h", "y", "x"], fill_xy), 9, 90),
        NEW(class(name="P", members=["x"])), NEW(class(name="P", members=["z", "y"])),
        dict("x", 1, "y", 2), p, null)))]

define site_built_in_member [visits(
    fn(attempt(LDPROP("length", a0), let(f, LDPROP("contains", a0), [CALL(f, 1), CALL(f, "a")]), LDPROP("keys", a0),
        let(f, LDPROP("append", a0), [CALL(f, 7), list.pop(a0, 0), a0])), 0),
    [1], [2, "a"], [], [1, 2, 3], dict(1, 2), dict("a", 1, "length", 9), dict(), "", "abc", "é€", ITER("a"), parse, 5,
    NEW(class(name="list", members=["length", "contains"], fn(STVAR("length", 7), STVAR("contains", fn(a0)), 0))))]

define site_callee [let(counter, fn(let(n, a0, fn(set(n, ADD(n, 1)), n))),
    visits(fn(attempt(CALL(a0, "a", 2), CALL(a0), CALL(a0, 0)), 0),
        CALL(counter, 0), CALL(counter, 1000), CALL(&capture, "one"), CALL(&capture, "other"),
        fn(1), fn(2), fn([a0, a1]), fn([a0, a1, a2, a3]), fn(name="f", [l0, l5], set(l0, 1), set(l5, 2)), fn(name="f", 3),
        fn(THROW(a0)), LDPROP("str", parse), LDPROP("bool", parse), LDPROP("contains", [0]), LDPROP("contains", [1]),
        LDPROP("get", dict("a", 1)), LDPROP("get", dict("a", 5)), LDPROP("split", "banana"),
        event(fn(args=2, 4)), event(CALL(counter, 50), fn([a0, a1]))))]

; A class is made anew on each visit, perhaps where an earlier one lay.
define site_class [let(maker, fn(let(kept, a0, class(members=["x", "y"], fn(STVAR("x", kept), 0)))),
    let(p, class(members=["x", "y"], fn(JMPF(a0, STVAR("y", a0)), STVAR("x", [a0, a1]), 0)),
        visits(fn(for(arguments, [[1, 2], []], let(x, NEW(CALL(a0), all(arguments)),
                attempt([x, LDPROP("x", x), LDPROP("y", x)]), STPROP("x", "used", x))), 0),
            fn(p), fn(p), fn(CALL(maker, 1)), fn(CALL(maker, "two")), fn(class(name="A", members=["y", "x"], fill_xy)),
            fn(class(name="A", members=["x", "y"], fill_xy)), fn(class(members=["x"])), fn(class(members=["z", "y", "x"])))))]

; The one function uses_name finds its name in the module, or in one instance or another.
define keep_function [fn(STVAR("shadowed", a0), STVAR("f", &uses_name), 0)]
define site_name [&shadowed, STVAR("shadowed", 100), let(c, class(members=["shadowed", "f"], keep_function),
    visits(fn(attempt(CALL(a0), LDVAR("shadowed")), 0),
        &uses_name, &uses_name, CALL(fn(CALL(fn(&uses_name)))),
        LDPROP("f", NEW(c, 200)), LDPROP("f", NEW(c, 300)),
        LDPROP("f", NEW(class(name="A", members=["f", "other", "shadowed"], keep_function), 400)),
        LDPROP("f", NEW(class(name="A", members=["f"], fn(STVAR("f", &uses_name), 0)))),
        LDPROP("f", NEW(class(members=["other", "shadowed", "f"], fn(STVAR("shadowed", 500),
            STVAR("f", LDPROP("f", NEW(class(members=["f"], fn(STVAR("f", &uses_name), 0))))), 0)))),
        LDPROP("f", NEW(class(members=["shadowed", "f"], fn(STVAR("shadowed", 600),
            STVAR("f", LDPROP("f", NEW(class(members=["f", "shadowed"], keep_function), 700))), 0))))))]

; Most variants change nothing, so that the loop which reads can become hot first.
define site_redefinition [STVAR("limit", 1), STVAR("helper", fn(1)), let(local, 2, let(items, [3], let(table, dict("k", 4),
    let(x, NEW(&box, fn(5)), let(signal, event(fn(6)), let(room, 5,
        visits(fn(show([LDVAR("limit"), local]), POP(1, CALL(a0)),
                show([LDVAR("limit"), CALL(LDVAR("helper")), local, LDINDEX(0, items), list.length(items), LDINDEX("k", table),
                    LDINDEX("new", table), dict.keys(table), CALL(LDPROP("m", x)), CALL(signal), parse.str(items)]), 0),
            each(i, 12, fn(0)),
            fn(STVAR("limit", ADD(LDVAR("limit"), 1)), 0), fn(STVAR("limit", "text"), 0),
            fn(STVAR("helper", CALL(&capture, local)), 0), fn(STVAR("helper", fn("other")), 0),
            fn(set(local, ADD(local, 0.5)), 0), fn(STINDEX(local, 0, items), 0), fn(set(items, ["a", local]), 0),
            fn(STINDEX([local], "k", table), 0), fn(STINDEX(local, "new", table), 0), fn(set(table, dict(0, 0, "k", 7)), 0),
            fn(STPROP("m", CALL(&capture, local), x), 0),
            fn(JMPF(room, set(room, SUB(room, 1)),
                ATTACH(CALL(&capture, room), signal), POP(1, list.append(items, room))), 0))))))))]

define site_operand [visits(
    fn(attempt(ADD(a0, a0), ADD(a0, any(0, 1)), ADD("", a0), SUB(a0, any(0, 1)), MUL(a0, any(0, 1, 2)), DIV(any(1, 6), a0)),
        show([EQ(a0, a0), EQ(a0, any(0, 1, "1")), NOT(a0), if(a0, "yes", "no"), OR(a0, 0), AND(1, a0), parse.str(a0)]), 0),
    0, 1, 2, 7, -3, 100, -0.0, 0.5, 1.5, nan, inf, 2147483647, 4294967297, "", "1", "a", null, true, false, [], [1], dict())]

define small_pairs [[0, 1], [1, 2], [6, 3], [7, 2], [5, 5], [-4, 2], [100, 7], [3, 1]]
define site_number [visits(
    fn(set(l0, LDINDEX(0, a0)), set(l1, LDINDEX(1, a0)),
        for(x, [ADD(l0, l1), SUB(l0, l1), MUL(l0, l1), DIV(l0, l1)], x, show_exactly),
        show([LT(l0, l1), LTE(l0, l1), EQ(l0, l1), if(NOT(LT(l0, l1)), 1, 2), if(LTE(l0, l1), 1, 2), ADD("", l0)]), 0),
    small_pairs, [0, -1], [-0.0, 0], [-0.0, -0.0], [1, 0], [0.5, 0.25], [1.5, 1], [0.1, 0.2], [nan, 1], [1, nan], [inf, inf],
    [2147483647, 1], [-2147483648, -1], [65536, 65537], [9007199254740992, 1], [4294967297, 4294967297], [1e19, -1e19])]

; A cache of texts or of keys must tell numbers apart by all of their bits.
define site_near_number [let(table, dict(), visits(
    fn(show([ADD("n", a0), parse.str(a0), a0, dict.get(table, a0, "new"), parse.num(ADD("", a0))]), STINDEX(a0, a0, table), 0),
    100000000, 100000001, 100000256, 100065536, -100000000, 4394967296, 100000000.5, 200000000, 1, 4294967297, 257, 65537,
    1.5, 1.50000000001, 0.1, 0.100000000001, 123456789012, 123456789013))]

; Each operation meets each constant that has a rule. The results are printed when the argument is a new one.
define site_constant [let(last, null, visits(
    fn(let(results, [
            ADD(a0, 0), ADD(0, a0), ADD(a0, -0.0), ADD(a0, 1), SUB(a0, 0), SUB(0, a0), SUB(a0, 1), SUB(1, a0), SUB(a0, a0),
            MUL(a0, 0), MUL(0, a0), MUL(a0, 1), MUL(a0, -1), MUL(a0, 2), MUL(a0, 0.5), MUL(a0, 3), MUL(a0, a0),
            DIV(a0, 1), DIV(a0, -1), DIV(a0, 2), DIV(a0, 3), DIV(a0, 10), DIV(a0, 0), DIV(0, a0), DIV(1, a0), DIV(a0, a0),
            SUB(ADD(a0, 1e16), 1e16), ADD(ADD(a0, 0.1), 0.2), MUL(MUL(a0, 0.1), 10), ADD(MUL(a0, 0.1), -0.3),
            LT(a0, 1), LT(1, a0), LTE(a0, 1), LTE(1, a0), NOT(LT(a0, 0)), NOT(LTE(a0, 0)), EQ(a0, 0), NOT(NOT(a0)),
            any(ADD(a0, special), SUB(special, a0), MUL(a0, special)), DIV(a0, special)],
        JMPT(EQ(a0, last), set(last, a0), let(it, ITER(results), while(JMPB, iterator.available(it),
            iterator.next(it), show_exactly)))), 0),
    3, 5, 7, 0, -0.0, 1, -7, 0.3, 1.5, nan, inf, 2147483647))]

; A function without calls and handlers, as in store_plain_turns.
define site_leaf [for(both, [any(plain_code)], for(plain, [push(
    let(leaf, fn(for(x, [a0], item(0, both))), visits(fn(show(CALL(leaf, a0)), 0), all(item(1, both)))))], plain_data))]

define near_keys [0, 1, 2, -0.0, 1.5, 0.5, 2.5, -1, 3, 257, nan, "1", "0", "", "Aa", "BB", ADD("A", "a"), "aA",
    true, false, null, "True", "null", [1]]
define site_key [let(table, dict(0, "zero", 1, "one", "1", "text", true, "true", "Aa", "first", null, "none", 1.5, "half"),
    let(items, [1, "Aa", false, -0.0], let(counts, dict(),
        visits(fn(show([LDINDEX(a0, table), dict.contains(table, a0), dict.get(table, a0, "other"), list.contains(items, a0)]),
            JMPF(EQ(a0, a0), attempt(LDINDEX(a0, items), LDINDEX(a0, "abc")),
                STINDEX(ADD(dict.get(counts, a0, 0), 1), a0, counts), show(LDINDEX(a0, counts))), 0),
            near_keys))))]

define site_container [visits(
    fn(attempt(LDINDEX(1, a0), LDINDEX("k", a0), LDINDEX(2, a0)),
        JMPT(EQ(a0, parse.str(a0)), attempt(push(STINDEX(LDINDEX(0, a0), 1, a0), STINDEX(LDINDEX(2, a0), 0, a0), a0))), 0),
    [1, 2, 3], [4, 5, 6, 7], [1, 2], [0.5, 1, "x"], [1, 2, null], [], "abc", "xé€", "a",
    dict("k", 1, 1, 2), dict(1, 3, "k", 4), dict("j", 5, 2, 6), dict(0, 7, 1, 8, 2, 9), dict(count(24), "k", 10), dict(), 7)]

define site_string [visits(
    fn(attempt([LDINDEX(3, a0), LDINDEX(1, a0), LDINDEX(4, a0)]),
        show([string.length(a0), string.split(a0, "b"), string.split(a0, "é"), EQ(a0, "abcde"), ADD(a0, "1"), ADD(a0, "2"),
            MUL(a0, 2), iterator.next(ITER(a0))]), 0),
    "abcde", "abcdf", "bbcde", "abxde", "edcba", ADD("abc", "de"), "ab\x00de", "ab\x00df", "ébcdé", "a€béz", "éééééé",
    "šbcde", "ab", "", ADD(MUL("ab", 20), "x"), ADD(MUL("ab", 20), "y"))]

; Two iterators walk one thing at once, and one is left before its end.
define site_iteration [visits(
    fn(let(outer, ITER(a0), let(ended, ITER(a0),
        while(JMPB, iterator.available(outer), let(other, ITER(a0),
            show([iterator.next(outer), iterator.next(other), iterator.next(other), iterator.next(ended)]))),
        attempt(let(add, LDPROP("append", a0), POP(1, CALL(add, 9)),
            [iterator.available(ended), iterator.next(ended), iterator.next(outer), list.pop(a0, 0)])),
        attempt(let(keys, dict.keys(a0), STINDEX(list.length(keys), "changed", a0), list.append(keys, dict.keys(a0)))))), 0),
    [1, 2], [3, "a", null], [], [[4]], "ab", "é€z", "", dict(1, 2), dict("a", [1], "b", 3), dict(), dict(count(20)))]

; After each way out, a throw must find the right handler, and a new call fresh locals.
define guarded [any(
    try(CALL(a0)), try(try(CALL(a0)), THROW(top)), CALL(fn(try(RET(CALL(a0)))), a0), try(CALL(fn(CALL(a0)), a0)),
    try(POP(1, CALL(event(fn(CALL(a0)), fn(args=1, show("next"), 0)), a0)), "fired"))]
define site_exit [visits(
    fn(set(l0, "mine"), attempt(push(show(guarded, l0, CALL(fn([l0, l1, a0, a1]))), THROW("last"))), 0),
    fn(1), fn(set(l0, 2), set(l1, 3), l0), fn(try(RET(4))), fn(try(try(RET(5)))), fn(try(6)), fn(THROW(7)),
    fn(try(THROW(8))), fn(try(THROW(9)), THROW(top)), fn(set(l1, 10), CALL(fn(set(l0, a1), THROW(a0)), 11, 12)),
    fn(ADD(null, 1)), fn(list.pop([], 0)), fn(LDVAR("missing")), fn(try(CALL(fn(try(RET(13)))), THROW(top))),
    fn(NEW(class(fn(try(RET(14)))))), fn(NEW(class(fn(CALL(fn(15)))))), fn(NEW(class(fn(try(CALL(fn(THROW(16)))))))),
    fn(CALL(event(fn(THROW(18)), fn(19)))),
    fn(CALL(event(fn(CALL(fn(20))), fn(try(RET(21)))))), fn(let(kept, 22, THROW(CALL(fn(kept))))),
    fn(while(JMPB, true, try(RET(23))), 0), fn(CATCH(JMP(THROW(0)), TRY_END(24))),
    fn(CALL(try(CALL(fn(let(kept, 25, THROW(fn(kept)))))), CALL(fn(set(l0, 26), set(l2, 26), 0)))))]

; Each of these is entered again before it has ended, to the depth that the variant gives.
define site_re_entry [let(signal, LDEVENT(), let(node, null, let(f, null, let(tail, null,
    ATTACH(fn(set(l0, a0), JMPF(a0, POP(1, CALL(signal, SUB(a0, 1)))), l0), signal), ATTACH(fn(show(a0), a0), signal),
    set(node, class(members=["n", "child"], fn(STVAR("n", a0), JMPF(a0, STVAR("child", NEW(node, SUB(a0, 1)))),
        show(LDVAR("n")), 0))),
    set(f, fn(let(own, a0, let(get, fn(own), JMPF(a0, attempt(CALL(f, SUB(a0, 1)))), THROW([CALL(get), a0]))))),
    set(tail, fn(let(own, a0, JMPF(a0, RET(CALL(tail, SUB(a0, 1), fn(own), a1))), [CALL(a1), a2]))),
    visits(fn(any(show(CALL(signal, a0)), show(LDPROP("child", NEW(node, a0))), attempt(CALL(f, a0))),
            show(CALL(tail, ADD(a0, 1))), 0),
        0, 0, 1, 1, 2, 3, 9)))))]

; What a literal or a built-in gives is new each time, whatever was done to the last one.
define site_literal [let(last, [], visits(
    fn(let(made, [[1, 2], [], dict("k", 1), dict(), string.split("a,b", ","), fn(0), LDEVENT(), ADD("a", "b")],
        show(made, dict.keys(LDINDEX(2, made)), dict.length(LDINDEX(3, made))),
        attempt([EQ(LDINDEX(1, made), LDINDEX(1, last)), EQ(LDINDEX(5, made), LDINDEX(5, last))]),
        POP(1, CALL(a0, made)), show(last), set(last, made)), 0),
    fn(args=1, 0), fn(args=1, 0), fn(args=1, 0), fn(STINDEX("x", 0, LDINDEX(0, a0)), 0), fn(list.pop(LDINDEX(0, a0), 0)),
    fn(list.append(LDINDEX(0, a0), 3)), fn(list.append(LDINDEX(1, a0), 4)), fn(STINDEX(5, "new", LDINDEX(2, a0)), 0),
    fn(STINDEX(6, 0, LDINDEX(3, a0)), 0), fn(list.pop(LDINDEX(4, a0), 1))))]
