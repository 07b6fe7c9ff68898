; What Blaze's deep programs grow, and hold under pressure. depth.go binds these words:
;
;   size        the number of entries
;   entry       a new entry for the number i
;   check       observes the entry on top of the stack
;   meanwhile   other statements, while the store is full
;   age         garbage under pressure, so that what exists by now is old

; Each kind of entry, and how to check it. A box is the only way to a new string.
define content [ADD("s", i)]
define plain_entries [
    [push(i), sum(top)], [push(i), sum(top)], [ADD(i, 0.5), print(1)], [content, print(1)], [[i], print(1)]]
define boxes [
    [content, print(1)],
    [content, print(1)],
    [ADD(MUL("long ", 9), i), print(1)],
    [[i, content], print(1)],
    [[[content], i], print(1)],
    [dict(content, ADD("v", i)), show(iterator.next(ITER(top)))],
    [CALL(&capture, content), show(CALL(top))],
    [NEW(&box, content), show(LDPROP("m", top))],
    [LDPROP("append", [content]), show(CALL(top))],
    [CALL(&ring, content), show(CALL(&round_ring, top))]]

define small_garbage [POP(2, any_garbage, any_garbage)]
define any_garbage [any(ADD("g", 7), ADD("garbage", 0.5), [0, "g"], [[]], dict("g", 0), fn(0), ITER("g"),
    CALL(&capture, "g"), NEW(&box, "g"), LDEVENT(), CALL(&ring, "g"))]
define medium_garbage [any(
    POP(2, string.split("aa,bb,cc,dd,ee,ff,gg,hh", ","), any_garbage),
    POP(2, MUL("sixteen letters.", size), any_garbage),
    for(i, [any(1, 22)], temporary))]
define large_garbage [POP(2, any_garbage,
    any(MUL("sixteen letters.", size), MUL("sixteen letters.", size),
        [MUL("sixteen letters.", size), string.split(MUL("gg,", 48), ",")]))]

; Each of these allocates while its operands are held by nothing but the instruction.
define temporary [show(any(temporaries))]
define temporaries [
    ADD(content, content), ADD(content, 0.5), MUL(content, 2), LDINDEX(1, content), parse.str([content, [i]]),
    string.split(ADD(content, ",a,b"), ADD("", ",")), [content, [i], content], list.append([content], [i], content),
    dict.keys(dict(content, 0, [i], 1)), iterator.next(ITER(dict(content, [i]))), iterator.next(ITER(content)),
    LDINDEX(content, dict(content, [i])), LDPROP("m", NEW(&box, content)), CALL(CALL(&capture, content)),
    CALL(event(fn(args=1, [0]), fn([a0])), content), try(LDINDEX([content], [0])), try(CALL(fn(THROW([a0])), content))]
; The rounds differ in what they allocate, so that collections begin at different places.
define store_temporaries [let(spare, 0, let(f, fn(for(i, [a0], show(temporaries)),
        set(spare, if(LT(spare, 10), ADD(spare, 1), 0)), string.split(MUL("ab,", spare), ",")),
    times(i, size, POP(1, CALL(f, i))), meanwhile, POP(1, CALL(f, 0))))]

define check_each [let(it, ITER(top), while(JMPB, iterator.available(it), iterator.next(it), check))]
define store_list [let(x, [], age,
    for(add, [any(list.append(x, entry), list.append(x, entry), list.append(x, entry, entry, entry))],
        let(n, size, times(i, n, JMPF(LT(list.length(x), n), POP(1, add))))),
    meanwhile, show(list.length(x), for(i, [SUB(list.length(x), 1)], [list.contains(x, i), list.contains(x, content)])),
    any(push(x, check_each), times(i, list.length(x), LDINDEX(i, x), check)))]
define store_slots [let(x, string.split(MUL(",", SUB(size, 1)), ","), age,
    times(i, list.length(x), STINDEX(entry, i, x)), meanwhile, x, check_each)]
; The list grows while its start moves on.
define store_queue [let(x, [],
    times(i, size, POP(1, list.append(x, entry, entry)), list.pop(x, any(0, 0, 0, 1, MUL(i, 0.5))), check),
    meanwhile, show(list.length(x)), x, check_each)]
; An iterator stays open while the list moves.
define store_regrown_list [let(n, size, let(x, [], let(open, ITER(x),
    times(i, n, POP(1, list.append(x, entry))), iterator.next(open), check,
    while(JMPB, LT(2, list.length(x)), list.pop(x, SUB(list.length(x), 1)), check),
    meanwhile, attempt(LDINDEX(2, x)),
    times(i, n, POP(1, list.append(x, entry))),
    while(JMPB, iterator.available(open), iterator.next(open), check))))]
define store_literal [POP(1, CALL(fn(
    show([count(size)], list.append([1], count(size)), console.print(count(size))),
    let(x, dict(count(size), count(size)), show(dict.keys(x), LDINDEX(0, x), dict.length(x))), 0))), meanwhile]

; An earlier string must not change when a longer one is made from it.
define store_string [for(piece, [any(push(i), push(i), "a", "é", "€,")], let(s, "", let(earlier, "",
    times(i, size, set(earlier, s), set(s, any(ADD(s, piece), ADD(s, piece), ADD(ADD("", piece), s))),
        sum(string.length(s))),
    meanwhile,
    show(ADD(earlier, "!"), earlier, s, EQ(s, earlier), LDINDEX(parse.str([s]), dict(ADD(ADD("[", s), "]"), 1))),
    show(list.length(string.split(s, any("1", ",", "aa", "é")))),
    any(times(i, size, show(LDINDEX(i, s))), let(it, ITER(s), times(i, size, show(iterator.next(it))))))))]
; What a VM has cached of a string, such as its hash, must not pass to one that is made from it.
define store_grown_keys [for(piece, [any("a", "ab", "é")], let(s, "", let(x, dict(),
    times(i, size, STINDEX(i, s, x), sum(string.length(s)), set(s, any(ADD(s, piece), ADD(piece, s)))), meanwhile,
    times(i, size, sum(dict.get(x, MUL(piece, i), -1))), show(dict.length(x)))))]
; Strings that differ in one character: the first, the last or one in the middle.
define store_long_string [let(half, MUL(any("a", "a", "é"), DIV(size, 2)), let(x, dict(),
    for(s, [ADD(ADD(half, "x"), half), ADD(ADD(half, "y"), half), ADD(ADD(half, half), "x"), ADD(ADD(half, half), "y"),
            ADD("x", ADD(half, half)), ADD("y", ADD(half, half)), ADD(half, ADD("x", half))],
        let(t, s, show([string.length(t), dict.get(x, t, null), list.contains(dict.keys(x), t),
                LDINDEX(string.length(half), t), LDINDEX(SUB(string.length(t), 1), t), list.length(string.split(t, "x"))]),
            STINDEX(dict.length(x), t, x))),
    meanwhile, show(LDINDEX(0, dict.keys(x)))))]

; Keys that collide or nearly match, after some odd ones that must survive each rehash.
define nth_key [any(push(i), push(i), SUB(0, i), MUL(i, 1024), MUL(i, 4294967296), DIV(i, 8), ADD(i, 9007199254000000),
    content, content, ADD("", i), ADD(MUL("common prefix ", 5), i), ADD(ADD("", i), MUL(" common suffix", 5)),
    ADD(ADD(MUL("x", 40), i), MUL("y", 40)))]
define odd_keys [-0.0, "", null, true, false, 1, "1", 0.5, inf]
define store_keys [let(n, size, for(k, [any(nth_key)], let(x, dict(),
    for(odd, [some(6, any(odd_keys))], STINDEX("odd", odd, x)),
    times(i, n, STINDEX(i, k, x), any(top, sum(LDINDEX(k, x)), sum(dict.length(x)), STINDEX(ADD(i, 1), k, x))),
    meanwhile,
    for(odd, [odd_keys, 0, nan], show(LDINDEX(odd, x))),
    times(i, ADD(n, 2), any(sum(dict.get(x, k, -1)), show(LDINDEX(k, x)), push(show(dict.contains(x, k)),
        STINDEX(0, k, x)))),
    show(dict.length(x), dict.keys(x)),
    any(top, let(it, ITER(x), while(JMPB, iterator.available(it), show(iterator.next(it))))))))]
define store_many_keys [let(n, size, for(k, [any(push(i), content)], let(x, dict(),
    times(i, n, STINDEX(i, k, x)), meanwhile, show(dict.length(x)), times(i, n, sum(LDINDEX(k, x))))))]
define store_dict [let(x, dict("old", 0), age,
    times(i, size, STINDEX(entry, any([i], content, fn(0)), x)), for(i, [-1], STINDEX(entry, "old", x)),
    meanwhile, show(dict.keys(x)),
    let(it, ITER(dict.keys(x)), while(JMPB, iterator.available(it), LDINDEX(iterator.next(it), x), check)))]
; Each object is written in one way only, or the barrier of another way would cover for it.
define write_each [times(i, size, STINDEX(entry, 0, slots), POP(1, list.append(grown, entry)),
    STINDEX(entry, "old", table), STINDEX(0, content, keyed), STINDEX(entry, dict.length(added), added),
    STPROP("m", entry, x), POP(1, CALL(LDPROP("put", y), entry)), POP(1, CALL(cell, entry)))]
define read_each [show(dict.keys(keyed)), LDINDEX(0, slots), check, grown, check_each, LDINDEX("old", table), check,
    times(i, dict.length(added), LDINDEX(i, added), check), LDPROP("m", x), check, LDPROP("m", y), check, CALL(cell, 0), check]
define store_writes [let(slots, [0], let(grown, [], let(table, dict("old", 0), let(keyed, dict(), let(added, dict(),
    let(x, NEW(&box, 0), let(y, NEW(class(members=["m", "put"], fn(STVAR("put", fn(STVAR("m", a0), 0)), 0))),
        let(cell, CALL(fn(let(kept, 0, fn(kept, set(kept, a0))))),
            age, write_each, age, read_each, write_each, meanwhile, read_each))))))))]

define store_stack [let(n, size, times(i, n, any(entry, entry, CALL(fn(a0), entry))), meanwhile, times(i, n, check))]
; The calls that hold arguments and locals make no closure, so a VM may keep them on its stack.
define keep_others [STVAR("age", fn(age, 0)), STVAR("meanwhile", fn(meanwhile, 0))]
define hold_arguments [POP(1, CALL(LDVAR("age"))), for(i, [-1], set(a0, entry)), POP(1, CALL(LDVAR("meanwhile"))),
    for(i, [count(size)], LDARG(i), check), 0]
define store_arguments [keep_others, POP(1, CALL(fn(hold_arguments), each(i, size, entry)))]
define store_surplus_arguments [keep_others, POP(1, CALL(fn(args=any(0, 1), varargs=1, hold_arguments), each(i, size, entry)))]
define store_locals [POP(1, CALL(fn(
    POP(1, CALL(a0)), for(i, [count(size)], STLOCAL(i, entry)), POP(1, CALL(a1)),
    for(i, [count(size)], LDLOCAL(i), check), 0), fn(age, 0), fn(meanwhile, 0)))]
define store_frames [let(f, fn(for(i, [a0], set(l0, entry), entry,
        POP(1, if(LT(a0, size), CALL(a1, ADD(a0, 1), a1, a2, entry), CALL(a2))), check, l0, check, a3, check), 0),
    for(i, [0], POP(1, CALL(f, 1, f, fn(meanwhile, 0), entry))))]
define store_variables [age, for(i, [count(size)], STVAR(name("v", i), entry)), meanwhile,
    for(i, [count(size)], LDVAR(name("v", i)), check)]
define store_constants [let(f, fn(for(i, [count(size)], show(any(name("c", i), name("", i), i))), 0),
    POP(1, CALL(f)), meanwhile, POP(1, CALL(f)))]
define store_functions [let(x, [each(i, size, fn(name=name("f", i), i))], meanwhile,
    times(i, size, sum(CALL(LDINDEX(i, x)))), show(x))]
define store_classes [let(x,
    [each(i, size, NEW(class(name=name("C", i), members=any(["m"], ["a", "m"], ["m", "b", "a"]), fn(STVAR("m", i), 0))))],
    meanwhile, times(i, size, sum(LDPROP("m", LDINDEX(i, x)))), show(x))]
define store_members [let(x,
    NEW(class(members=[series("m", size), "fill", "read"], fn(
        STVAR("fill", fn(for(i, [count(size)], any(STVAR(name("m", i), entry), STPROP(name("m", i), entry, this))), 0)),
        STVAR("read", fn(for(i, [count(size)], LDVAR(name("m", i)), check), 0)), 0))),
    age, POP(1, CALL(LDPROP("fill", x))), meanwhile,
    POP(1, CALL(LDPROP("read", x))), for(i, [count(size)], LDPROP(name("m", i), x), check))]

; Each closure swaps its argument for what its scope holds.
define store_closures [let(maker, fn(let(kept, a0, fn(kept, set(kept, a0)))), let(x, [],
    times(i, size, POP(1, list.append(x, CALL(maker, entry)))), age,
    times(i, list.length(x), CALL(LDINDEX(i, x), entry), check), meanwhile,
    times(i, list.length(x), CALL(LDINDEX(i, x), 0), check)))]
; Only the innermost closure is kept, and only its own call holds it while the other statements run.
define store_scopes [POP(1, CALL(nest(i, size, CALL(fn(set(l0, entry), inner)),
    fn(POP(1, CALL(a0)), for(i, [count(size)], LDLOCAL(0, up=successor(i)), check), 0)), fn(meanwhile, 0)))]
; A method holds its instance, and a class the scope that made it. Each constructor has yet to read its argument.
define store_instances [let(maker, fn(let(kept, a0, class(members=["m", "get"], fn(
        POP(1, CALL(a1)), STVAR("m", a0), STVAR("get", fn(kept, check, LDVAR("m"), check, this)), 0)))),
    let(x, [], let(classes, [],
        times(i, size, POP(2, list.append(x, LDPROP("get", NEW(CALL(maker, entry), entry, fn(0)))),
            list.append(classes, CALL(maker, entry)))),
        for(i, [-1], show(CALL(LDPROP("get", NEW(CALL(maker, entry), entry, fn(meanwhile, 0)))))),
        times(i, list.length(x), POP(2, CALL(LDINDEX(i, x)), CALL(LDPROP("get", NEW(LDINDEX(i, classes), entry, fn(0)))))))))]

; Some handlers end, and each of the others adds to what it catches.
define store_handlers [show(nest(i, size, try(THROW(ADD(inner, any(1, 1, try(2))))), push(meanwhile, THROW(0))))]
define store_unwinding [let(f, fn(for(i, [a0],
        JMPF(LT(a0, size), try(CALL(a1, ADD(a0, 1), a1, a2)), JMPF(EQ(a0, 1), POP(1, CALL(a2))), check), THROW(entry))),
    try(CALL(f, 1, f, fn(meanwhile, 0))), check,
    let(g, fn(if(LT(a0, size), CALL(a1, ADD(a0, 1), a1), THROW(a0))), attempt(CALL(g, 1, g))))]
; The event is gone while its first callback runs, and the others wait with their argument.
define store_callbacks [let(maker, fn(let(kept, a0, fn(kept, check, a0, check, 1))), let(x, event(fn(args=1, meanwhile, 0)),
    age, times(i, size, ATTACH(CALL(maker, entry), x)), age,
    for(i, [-1], show(CALL(push(x, set(x, null)), entry)))))]
define store_iterators [let(x, [],
    times(i, size, for(source, [[0, content, [i]], dict(0, 0, content, [i]), ADD("abc", i)],
        let(it, ITER(source), POP(2, iterator.next(it), list.append(x, it))))),
    meanwhile,
    times(i, list.length(x), let(it, LDINDEX(i, x), show([iterator.next(it), iterator.next(it)]))))]
define store_methods [let(x, [],
    times(i, size, POP(1, list.append(x, [LDPROP("pop", [entry]), LDPROP("get", dict(0, entry)), LDPROP("split", content)]))),
    meanwhile,
    times(i, list.length(x), let(m, LDINDEX(i, x),
        CALL(LDINDEX(0, m), 0), check, CALL(LDINDEX(1, m), 0, 0), check, show(CALL(LDINDEX(2, m), "x")))))]

define store_chain [let(n, size, let(x, null, any(
    push(times(i, n, set(x, [entry, x])), meanwhile, times(i, n, LDINDEX(0, x), check, set(x, LDINDEX(1, x)))),
    push(times(i, n, set(x, dict(0, x, 1, entry))), meanwhile, times(i, n, LDINDEX(1, x), check, set(x, LDINDEX(0, x)))),
    push(times(i, n, set(x, NEW(&box, [x, entry]))), meanwhile,
        times(i, n, set(x, LDPROP("m", x)), LDINDEX(1, x), check, set(x, LDINDEX(0, x)))),
    let(link, fn(let(next, a0, let(kept, a1, fn(kept, check, next)))),
        times(i, n, set(x, CALL(link, x, entry))), meanwhile, times(i, n, set(x, CALL(x)))),
    let(last, [], set(x, last), age,
        times(i, n, let(next, [], POP(1, list.append(last, entry, next)), set(last, next))),
        POP(1, list.append(last, x)), meanwhile, times(i, n, LDINDEX(0, x), check, set(x, LDINDEX(1, x)))))))]
; One list occurs many times, which is no cycle.
define store_nested_text [let(shared, [0], let(x, [], times(i, size, set(x, [i, x, shared])), meanwhile, show(x)))]
; What a loop reads stays the same until its last turns, when the loop itself or a call changes one thing after another.
define late_changes [STVAR("invariant", 2), set(local, 0.5), STINDEX(3, 0, items), POP(1, list.append(items, 0)),
    STPROP("m", 4, x), STINDEX(5, "k", table), set(items, [6]), set(x, NEW(&box, 7)), STVAR("invariant", 8.5)]
define store_turns [STVAR("invariant", 1), let(local, 1, let(items, [1], let(table, dict("k", 1), let(x, NEW(&box, 1),
    let(left, size, let(total, 0, for(route, [any(push(change), POP(1, CALL(fn(change, 0))))],
        while(JMPB, LT(0, left),
            set(total, ADD(ADD(ADD(total, MUL(LDVAR("invariant"), local)), MUL(LDINDEX(0, items), list.length(items))),
                MUL(LDPROP("m", x), LDINDEX("k", table)))),
            JMPF(LT(left, 12), show(total),
                let(n, 11, for(change, [late_changes], JMPF(EQ(left, n), route), set(n, SUB(n, 1))))),
            set(left, SUB(left, 1)))))))))), meanwhile]
; An optimiser may take only code without calls and handlers. These expressions have none, and never throw on
; the values that follow them. The first of those is the ordinary one. The last comes right after it,
; and is drawn because a VM may give up its compiled code at the first surprise.
define plain_code [
    [[LDINDEX(x, items), LDINDEX(x, "wxyz"), push(STINDEX(x, x, slots), LDINDEX(2, slots)), MUL("a", x), LDINDEX(x, table)],
        [1, 0, 2, 3, 0.5, 2.5, -0.0, -0.4, 0.7, 1.5, any(0.7, 1.5, 2.6)]],
    [[ADD(x, 1), SUB(0, x), MUL(x, x), DIV(1, MUL(x, 0)), DIV(x, 2), if(LT(x, 2), 1, 2), if(NOT(LTE(x, 2)), 1, 2), EQ(x, x)],
        [1, 0, 2, -3, -0.0, 0.5, nan, inf, 2147483647, 9007199254740992, any(-3, 0.5, nan, 4294967296)]],
    [[if(x, 1, 2), NOT(x), EQ(x, 1), EQ(x, "a"), AND(x, 1), LDINDEX(x, table)],
        [1, 0, nan, "", "a", "1", null, true, false, [], any("", "1", true, [], [0])]]]
define plain_data [let(items, [5, 6, 7, 8], let(slots, [0, 0, 0, 0], let(table, dict(0, 1, 1, 2, "a", 3, true, 4), plain)))]
define plain_loop [let(inputs, item(1, both), let(results, [count(11)], let(x, LDINDEX(0, inputs), let(left, ADD(size, 10),
    while(JMPB, left, set(left, SUB(left, 1)),
        let(late, LT(left, 11), JMPF(late, set(x, LDINDEX(left, inputs))),
            let(result, item(0, both), JMPF(late, STINDEX(result, left, results))))),
    show(results)))))]
define store_plain_turns [for(both, [plain_code], for(plain, [push(plain_loop)], plain_data)), meanwhile]
; The number passes every width of integer, and then every exponent.
define store_magnitude [for(next, [any(ADD(x, x), ADD(ADD(x, x), 1), SUB(MUL(x, 2), 1), MUL(x, -2), MUL(x, 3), DIV(x, 2))],
    let(x, any(1, -1, 3), times(i, size, set(x, next), x, show_exactly, show([SUB(ADD(x, 1), x), LT(x, ADD(x, 1))])))),
    meanwhile]
