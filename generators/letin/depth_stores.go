package letin

import (
	"fmt"

	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/builder"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// The original has 32,768 slots of stack and 16,384 of expression stack. No store takes over half.
var stores = []builder.Store{
	store("unique-array", "elements of a unique array", 66_000, 20, (*emitter).holdNumbers),
	store("shared-copy", "elements of a shared copy", 66_000, 20, (*emitter).holdCopy),
	store("concatenation", "concatenations of an array", 4100, 20, (*emitter).holdConcatenation),
	root("unique-tuple", "objects in a unique tuple", 8200, 35, holdUnique(letin.Tuple)),
	root("unique-references", "objects in a unique array", 8200, 35, holdUnique(letin.RArray)),
	root("shared-tuple", "pending arguments of a tuple", 4100, 35, holdShared(letin.Tuple)),
	root("shared-references", "pending arguments of an array", 4100, 35, holdShared(letin.RArray)),
	root("list", "linked tuples", 8200, 35, holdBuilt(
		`arg iload($0) | arg rload(&nothing) | let rcall(&link)`,
		`arg iload($0) | arg rload($1) | arg iload(0) | push icall(&weigh_list) | print iload(pp)`)),
	root("joined-tuples", "concatenations of numbers and objects", 260, 120, holdBuilt(
		`arg iload($0) | arg rload(&nothing) | let rcall(&join)`,
		`arg iload($0) | arg rload($1) | arg iload(0) | push icall(&weigh_joined) | print iload(pp)`)),
	root("lazy-numbers", "tuples that hold only thunks of numbers", 260, 50, holdBuilt(
		`arg iload($0) | arg rload(&nothing) | let rcall(&link_lazy)`,
		`arg iload($0) | arg rload($1) | arg iload(0) | push icall(&weigh_lazy) | print iload(pp)`)),
	root("thunk-chain", "thunks that are forced inside one another", 520, 30, holdBuilt(
		`arg iload($0) | arg iload(0) | let icall(&chain)`, `print iforce($1)`)),
	store("thunk-tail", "thunks that each return the next", 1100, 6, holdBuilt(
		`arg iload($0) | arg iload(0) | let icall(&lazy_tail)`, `print iforce($1)`)),
	root("stream", "forced thunks of a stream", 4100, 50, (*emitter).holdStream),
	root("memoized-results", "results of a memoized function", 33_000, 35, holdMemoized("by_number")),
	root("memoized-keys", "strings as keys of a memoized function", 8200, 50, holdMemoized("by_text")),
	root("expressions", "objects on the expression stack", 2100, 25, (*emitter).holdExpressions),
	root("locals", "locals", 2100, 18, (*emitter).holdLocals),
	root("arguments", "arguments", 1100, 18, (*emitter).holdArguments),
	root("handlers", "nested tries", 300, 60, (*emitter).holdHandlers),
	root("operands", "operands that wait while another is forced", 18, 90, (*emitter).holdOperands),
	store("forced-calls", "calls inside a thunk that an operand forces", 1100, 40, (*emitter).holdForcedCalls),
	store("tail-calls", "turns of retry", 66_000, 10, (*emitter).holdTailCalls),
	store("trace", "frames of a trace", 1100, 4, (*emitter).holdTrace),
	root("variables", "variables and objects", 4100, 10, (*emitter).holdVariables),
	store("functions", "functions", 4100, 5, holdFunctions("")),
	store("memoized-functions", "memoized functions", 1100, 8, holdFunctions("strategy=memoized")),
	store("long-keys", "elements of an array as the key of a memoized function", 8200, 12, holdBuilt(
		`arg iload($0) | arg iload(1) | let rcall(&long_key)`,
		`arg rload($1) | push icall(&by_last) | print iload(pp)
		arg iload($0) | arg iload(2) | push rcall(&long_key) | arg rload(pp) | push icall(&by_last) | print iload(pp)`)),
	builder.Calls(1100),
	builder.Code(16_500),
	builder.Output(66_000),
}

type hold func(*emitter, builder.Holding)

func store(name, text string, most, steps int, write hold) builder.Store {
	return builder.Store{
		Capacity: generators.Capacity{Name: name, Text: text, Most: most}, Steps: steps,
		Hold: func(b *builder.Builder, h builder.Holding) { write(b.Emitter.(*emitter), h) },
	}
}

func root(name, text string, most, steps int, write hold) builder.Store {
	s := store(name, text, most, steps, write)
	s.Root = true
	return s
}

// newLocal runs a text that ends by defining a local, and returns that.
func (e *emitter) newLocal(text string, arguments ...listing.Operand) listing.Operand {
	e.write(text, arguments...)
	e.Emit(opIn.ID)
	return e.local(1)
}

// age calls Age, and returns how many pieces of garbage a function is to make where no
// statement can stand: none, unless the program is under pressure and in no long loop.
func (e *emitter) age(h builder.Holding) listing.Operand {
	const pieces = 300
	before := e.Here()
	if h.Age(); e.Here() == before || e.Folding {
		return listing.Int(0)
	}
	return listing.Int(pieces)
}

// holdBuilt returns a store that one text builds for $0 entries, and another reads from $1.
func holdBuilt(build, read string) hold {
	return func(e *emitter, h builder.Holding) {
		holder := e.newLocal(build, listing.Int(h.Entries))
		h.Meanwhile()
		e.write(read, listing.Int(h.Entries), holder)
	}
}

// These texts go through the first $0 elements of the object $1. Their verbs take the names of operations.
const (
	// setting takes the operation that sets, and the text that pushes the value for index a0.
	setting = `arg iload(0) | arg rload($1) | let rcall(&set)
		.function set args=2 | push ilt(a0, $0) | jc pp, @more | ret rload(a1) | more:
			%[2]s | push %[1]s(a1, a0)
			arg iadd(a0, 1) | arg rload(pp) | retry`
	// summing takes the text that gives element a0 of a1 as lv0 and the object as lv1, and the
	// text that pushes the new sum.
	summing = `arg iload(0) | arg rload($1) | arg iload(0) | push icall(&sum) | print iload(pp)
		.function sum args=3 | push ilt(a0, $0) | jc pp, @more | ret iload(a2) | more:
			%s | in | %s
			arg iadd(a0, 1) | arg rload(lv1) | arg iforce(pp) | retry`

	newEntry = `arg iload(a0) | push rcall(&entry) | arg rload(pp)`
)

// newElement has the text that makes pending a value for index a0, for each kind.
var newElement = [...]string{
	letin.IntKind:   `push imul(a0, 0x9e3779b97f4a7c15) | arg ishr(pp, 7)`,
	letin.FloatKind: `arg itof(a0)`,
	letin.RefKind:   newEntry,
	letin.AnyKind:   newEntry,
}

// addElement has the text that pushes the sum a2 with the element lv0, for each kind.
var addElement = [...]string{
	letin.IntKind:   `push imul(a2, 31) | push iadd(pp, lv0)`,
	letin.FloatKind: `push imul(a2, 31) | push ftoi(lv0) | push iadd(pp, pp)`,
	letin.RefKind:   `arg rload(lv0) | arg iload(a2) | push icall(&weigh)`,
	letin.AnyKind:   `arg rload(lv0) | arg iload(a2) | push icall(&weigh)`,
}

// filled returns a unique object that gets its elements one by one, once it has aged.
func (e *emitter) filled(t letin.ObjectType, h builder.Holding) listing.Operand {
	fill, n := objectOp(letin.Fill, t), listing.Int(h.Entries)
	object := e.let(fill, n, sample(fill.B, 0).constant())
	h.Age()
	return e.newLocal(fmt.Sprintf(setting, objectOp(letin.SetNth, t).Name, newElement[t.Element()]), n, object)
}

// sum observes the first n elements of an object.
func (e *emitter) sum(t letin.ObjectType, unique bool, n int, object listing.Operand) {
	read := "lettuple " + objectOp(letin.UniqueNth, t).Name + "(a1, a0)"
	if !unique {
		e.observe(letin.IntKind, objectOp(letin.Length, t), object)
		read = "let " + objectOp(letin.Nth, t).Name + "(a1, a0) | let rload(a1)"
	}
	e.write(fmt.Sprintf(summing, read, addElement[t.Element()]), listing.Int(n), object)
}

func (e *emitter) numberType() letin.ObjectType { return letin.ObjectType(e.Intn(int(letin.RArray))) }

func holdUnique(t letin.ObjectType) hold {
	return func(e *emitter, h builder.Holding) {
		object := e.filled(t, h)
		h.Meanwhile()
		e.sum(t, true, h.Entries, object)
	}
}

func (e *emitter) holdNumbers(h builder.Holding) { holdUnique(e.numberType())(e, h) }

func (e *emitter) holdCopy(h builder.Holding) {
	t := e.numberType()
	shared, _ := e.letPair(objectOp(letin.Share, t), e.filled(t, h))
	h.Meanwhile()
	e.sum(t, false, h.Entries, shared)
}

func (e *emitter) holdConcatenation(h builder.Holding) {
	// The copies take time and fuel, so only arrays of bytes get long.
	const mostWide = 300
	t := letin.IArray8
	if h.Entries <= mostWide {
		t = letin.ObjectType(e.Intn(int(letin.Tuple) + 1))
	}
	object := e.newLocal(fmt.Sprintf(`arg iload(0) | arg %[1]s() | let rcall(&grow)
		.function grow args=2 | push ilt(a0, $0) | jc pp, @more | ret rload(a1) | more:
			%[2]s | push %[1]s() | push %[3]s(%[4]s)
			arg iadd(a0, 1) | arg rload(pp) | retry`,
		objectOp(letin.Construct, t).Name, newElement[t.Element()], objectOp(letin.Concatenate, t).Name,
		choice.Pick(e.Chooser, []string{"a1, pp", "pp, a1"})), listing.Int(h.Entries))
	h.Meanwhile()
	e.sum(t, false, h.Entries, object)
}

// holdShared makes the elements pending one by one, and then garbage, before it makes the object.
func holdShared(t letin.ObjectType) hold {
	return func(e *emitter, h builder.Holding) {
		// Each entry lies on the expression stack above its index, until it is pending.
		object := e.newLocal(fmt.Sprintf(`let rcall(&gather)
			.function gather | push iload(0)
			make: | arg iload(ev0) | push rcall(&entry) | push iadd(ev1, 1) | push ilt(ev0, $0) | jc pp, @make
			pop 1
			move: | arg rload(pp) | jc pp, @move
			arg rcall(&last) | ret %s()
			.function last | arg iload($1) | push icall(&churn) | arg iforce(pp) | ret rcall(&entry)`,
			objectOp(letin.Construct, t).Name), listing.Int(h.Entries), e.age(h))
		h.Meanwhile()
		e.sum(t, false, h.Entries+1, object)
	}
}

// holdStream forces the thunks of a stream that has aged, and later reads their results again.
func (e *emitter) holdStream(h builder.Holding) {
	const read = `arg iload($0) | arg rload($1) | arg iload(0) | push icall(&weigh_list) | print iload(pp)`
	stream := e.newLocal(`arg iload(0) | let rcall(&stream)`)
	e.write(read, listing.Int(1), stream)
	h.Age()
	e.write(read, listing.Int(h.Entries), stream)
	h.Meanwhile()
	e.write(read, listing.Int(h.Entries), stream)
}

func holdMemoized(function string) hold {
	const recall = `arg iload($0) | arg iload($1) | arg iload($2) | arg iload(0) | push icall(&recall) | print iload(pp)`
	return func(e *emitter, h builder.Holding) {
		// Keys a power of two apart fall into few buckets of a poor table, so they are fewer.
		const mostApart = 1100
		fn, stride := e.prelude(function), listing.Int(1)
		if h.Entries <= mostApart {
			stride = listing.Int(choice.Pick(e.Chooser, []int64{1, -1, 1 << 8, 1 << 16, 1 << 32}))
		}
		e.write(recall, listing.Int(1), fn, stride)
		h.Age()
		e.write(recall, listing.Int(h.Entries), fn, stride)
		h.Meanwhile()
		e.write(recall, listing.Int(h.Entries), fn, stride)
	}
}
