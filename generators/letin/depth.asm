
; The functions of deep programs. A sum is a checksum of its own.

; fold_string(string, index, sum), and a handler whose own argument is the checksum.
.function fold_string args=3
    push rialen8(a0) | push ilt(a1, pp) | jc pp, @more | ret iadd(a2, a1)
more:
    push rianth8(a0, a1) | push iadd(pp, a2)
    arg rload(a0) | arg iadd(a1, 1) | arg imul(pp, 31) | retry
.function folding args=4
    push iadd(a2, a0) | push imul(pp, 31)
    push rutfilli(2, pp) | arg rload(a3) | ret rutsnth(pp, 1)

; An entry is a new tuple of a number and a new array. weigh(entry, sum) adds all of it to the sum.
.function entry args=1
    arg imul(a0, 1000003) | push riarray64()
    arg iload(a0) | arg rload(pp) | ret rtuple()
.function weigh args=2
    lettuple rload(a0) | in
    push rianth64(lv1, 0) | push ixor(pp, lv0) | push iadd(pp, a1) | ret imul(pp, 31)
.function lazy_entry args=1, strategy=lazy | arg iload(a0) | ret rcall(&entry)

; churn(pieces) makes garbage from where no statement can stand.
.function churn args=1
    jc a0, @more | ret iload(0)
more:
    let rutfilli(400, a0) | arg iload(a0) | let rcall(&entry)
    arg isub(a0, 1) | retry

; Forcing a thunk of costly_int(n, pieces) or costly_entry makes garbage, and one of distant(n, depth) fills both stacks.
.function costly_int args=2, strategy=lazy | arg iload(a1) | push icall(&churn) | ret iadd(pp, a0)
.function costly_entry args=2, strategy=lazy | arg iload(a1) | push icall(&churn) | arg iadd(pp, a0) | ret rcall(&entry)
.function distant args=2, strategy=lazy | arg iload(a0) | arg iload(a1) | ret icall(&climb)
.function climb args=2
    jc a1, @more | ret iload(a0)
more:
    push iload(a1) | arg iload(a0) | arg isub(a1, 1) | push icall(&climb) | ret iadd(pp, pp)

; A list is a pair of an entry and a list. Each function takes the count that is left first.
.function link args=2
    jc a0, @more | ret rload(a1)
more:
    arg iload(a0) | push rcall(&entry) | arg rload(pp) | arg rload(a1) | push rtuple()
    arg isub(a0, 1) | arg rload(pp) | retry
.function weigh_list args=3
    jc a0, @more | ret iload(a2)
more:
    lettuple rload(a1) | in | arg rload(lv0) | arg iload(a2) | push icall(&weigh)
    arg isub(a0, 1) | arg rload(lv1) | arg iforce(pp) | retry

; join links tuples that are made of one of numbers and one of objects, in either order.
.function join args=2
    jc a0, @more | ret rload(a1)
more:
    arg iload(a0) | let rtuple()
    arg iload(a0) | push rcall(&entry) | arg rload(pp) | let rtuple() | in
    arg rtcat(lv0, lv1) | arg rtcat(lv1, lv0) | arg rload(a1) | push rtuple()
    arg isub(a0, 1) | arg rload(pp) | retry
.function weigh_joined args=3
    jc a0, @more | ret iload(a2)
more:
    lettuple rload(a1), count=3 | in
    arg rtnth(lv0, 1) | arg iload(a2) | push icall(&weigh)
    arg rtnth(lv1, 0) | arg iload(pp) | push icall(&weigh)
    arg isub(a0, 1) | arg rload(lv2) | arg iforce(pp) | retry

; link_lazy links tuples whose only references are thunks of numbers.
.function link_lazy args=2
    jc a0, @more | ret rload(a1)
more:
    arg imul(a0, 1000003) | push icall(&delay_iload) | arg iload(pp) | push rtuple()
    arg rload(pp) | arg rload(a1) | push rtuple()
    arg isub(a0, 1) | arg rload(pp) | retry
.function weigh_lazy args=3
    jc a0, @more | ret iload(a2)
more:
    lettuple rload(a1) | in | push rtnth(lv0, 0) | push iadd(pp, a2)
    arg isub(a0, 1) | arg rload(lv1) | arg imul(pp, 31) | retry

; A stream is a list whose rest is a thunk. A chain is thunks that each need the one before.
.function stream args=1, strategy=lazy
    arg iload(a0) | push rcall(&lazy_entry)
    arg iadd(a0, 1) | push rcall(&stream)
    arg rload(ev1) | arg rload(pp) | ret rtuple()
.function chain args=2
    jc a0, @more | ret iload(a1)
more:
    arg iload(a0) | push rcall(&entry) | arg rload(pp) | arg iload(a1) | push icall(&lazy_weigh)
    arg isub(a0, 1) | arg iload(pp) | retry
.function lazy_weigh args=2, strategy=lazy | arg rload(a0) | arg iforce(a1) | ret icall(&weigh)
.function lazy_tail args=2, strategy=lazy
    jc a0, @more | ret iload(a1)
more:
    push imul(a1, 31) | arg isub(a0, 1) | arg iadd(pp, a0) | ret icall(&lazy_tail)

; recall(count, function, stride, sum) weighs what a function gives for each multiple of the stride.
.function recall args=4
    jc a0, @more | ret iload(a3)
more:
    arg imul(a0, a2) | push rcall(a1) | arg rload(pp) | arg iload(a3) | push icall(&weigh)
    arg isub(a0, 1) | arg iload(a1) | arg iload(a2) | arg iforce(pp) | retry
.function by_number args=1, strategy=memoized | arg iload(a0) | ret rcall(&entry)
.function by_text args=1
    arg iload(a0) | push rncall(itoa)
    arg riacat8("                                                                  ", pp) | ret rcall(&by_key)
.function by_key args=1, strategy=memoized | arg rload(a0) | push incall(atoi) | arg iload(pp) | ret rcall(&entry)
; long_key(count, last) is an array of at least so many zeros and then the last.
.function long_key args=2
    arg iload(0) | push riarray64() | arg iload(a0) | arg rload(pp) | push rcall(&double)
    arg iload(a1) | push riarray64() | ret riacat64(pp, pp)
.function double args=2
    push rialen64(a1) | push ilt(pp, a0) | jc pp, @more | ret rload(a1)
more:
    arg iload(a0) | arg riacat64(a1, a1) | retry
.function by_last args=1, strategy=memoized | push rialen64(a0) | push isub(pp, 1) | ret rianth64(a0, pp)

; nest((count, pieces), IO) nests tries. Each handler weighs what was thrown and its own entry, and throws a new one.
.function nest args=2
    lettuple rload(a0) | in | jc lv0, @more
    arg iload(lv1) | push icall(&churn) | arg iforce(pp) | push rcall(&entry) | throw pp
more:
    arg isub(lv0, 1) | arg iload(lv1) | push rtuple()
    arg iload(lv0) | push rcall(&entry) | arg rload(pp) | arg iload(lv1) | push rtuple()
    arg rload(ev1) | arg rload(pp) | arg rload(a1) | ret try(&nest, &throw_on)
.function throw_on args=4
    lettuple rload(a2) | in
    arg iload(lv1) | push icall(&churn) | arg rload(lv0) | arg iforce(pp) | push icall(&weigh)
    arg rload(a1) | arg iload(pp) | push icall(&weigh)
    arg iforce(pp) | push rcall(&entry) | throw pp
.function weigh_thrown args=4
    arg rload(a1) | arg iload(a2) | push icall(&weigh)
    push rutfilli(2, pp) | arg rload(a3) | ret rutsnth(pp, 1)

; descend(count, IO) throws from so many calls deep.
.function descend args=2
    jc a0, @more | throw ""
more:
    arg isub(a0, 1) | arg rload(a1) | ret rcall(&descend)
.function count_frames args=4
    lettuple stacktrace(a3) | in | push rralen(lv0)
    push rutfilli(2, pp) | arg rload(lv1) | ret rutsnth(pp, 1)

; The sites, and what they are reached with.
.function dispatch args=2 | arg iload(a1) | push icall(a0) | ret iadd(pp, 1)
.function twice args=1 | ret imul(a0, 2)
.function negated args=1 | ret ineg(a0)
.function as_float args=1 | ret itof(a0)
.function with_locals args=1 | let iadd(a0, 1) | let imul(a0, 5) | push iload(3) | in | ret isub(lv1, lv0)
.function remembered args=1, strategy=memoized | ret imul(a0, 7)
.function postponed args=1, strategy=lazy_memoized | ret imul(a0, 11)
.function redirected args=1 | arg iload(a0) | ret icall(&delay_iload)
.function square args=1 | ret imul(a0, a0)
.function element args=2 | push rtnth(a0, a1) | push imul(pp, 3) | push rtlen(a0) | ret iadd(pp, pp)
.function paths args=1
    push iand(a0, 1) | jc pp, @second | let iload(10)
second:
    push iand(a0, 2) | jc pp, @third | let iload(20) | push iload(5) | in
third:
    let iload(30) | let iload(a0) | in | push imul(lv0, 100) | ret iadd(pp, lv1)
.function of_ints args=2, strategy=memoized | push imul(a0, 1000003) | ret ixor(pp, a1)
.function of_float args=1, strategy=memoized | push fdiv(1.0, a0) | ret fsub(pp, 1.0)
.function of_object args=1, strategy=memoized
    let rtype(a0) | in
    jc lv0, @wide | arg rload(a0) | arg iload(0) | arg iload(0) | ret icall(&fold_string)
wide:
    push ine(lv0, 1) | jc pp, @array | push rialen16(a0) | push rianth16(a0, 0) | ret isub(pp, pp)
array:
    push ine(lv0, 6) | jc pp, @tuple | arg rranth(a0, 0) | push icall(&of_object) | ret iadd(pp, 6)
tuple:
    push rtnth(a0, 0) | push imul(pp, 100) | push rtnth(a0, 1) | push iadd(pp, pp) | push rtlen(a0) | ret ixor(pp, pp)

; The ways out of a try. Each body is given the checksum.
.function guarded args=3 | arg iload(a1) | arg iload(a1) | arg rload(a2) | ret try(a0, &folding)
.function returning args=2 | push iadd(a0, 1) | push rutfilli(2, pp) | arg rload(a1) | ret rutsnth(pp, 1)
.function throwing args=2 | let iload(1) | push iload(2) | arg iload(3) | throw "text"
.function dividing args=2 | arg iload(1) | arg idiv(a0, 0) | retry
.function forcing args=2 | push icall(&never) | ret ineg(pp)
.function calling args=2 | arg iload(5) | arg rload(a1) | ret rcall(&descend)
.function misusing args=2 | arg fload(1.0) | ret rncall(itoa)
.function catching args=2 | arg iload(a0) | arg iload(a0) | arg rload(a1) | ret try(&dividing, &folding)
.function rethrowing args=2 | arg iload(a0) | arg iload(a0) | arg rload(a1) | ret try(&dividing, &rethrow)
.function rethrow args=4 | rethrow a3

; wrap(count, object) puts the object inside so many tuples.
.function wrap args=2
    jc a0, @more | ret rload(a1)
more:
    arg rload(a1) | push rtuple() | arg isub(a0, 1) | arg rload(pp) | retry
