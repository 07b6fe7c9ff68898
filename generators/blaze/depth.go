package blaze

import (
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze/vm"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/builder"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// longRun is the number of steps from which printing every value would pass the limit on output.
const longRun = 1 << 21

func depth() *generators.Depth {
	d, long := backend.Depth(means), newBackend(true).Depth(means).Program
	short := d.Program
	d.Program = func(
		c *choice.Chooser, s *generators.Scope, first generators.Dimension, steps int,
	) (formats.Model, generators.Reach) {
		if steps >= longRun {
			return long(c, s, first, steps/2)
		}
		return short(c, s, first, steps)
	}
	return d
}

// The code of each store is in depth_stores.asm, and that of each site in depth_sites.asm.
var means = &builder.Means{
	// A pair that is defined under the document's readings is so under the original's too.
	Run: func(m formats.Model, opts formats.RunOptions) formats.Result {
		opts.Documented = blaze.Format.DocumentedQuirks()
		return vm.Run(m.(*blaze.File), opts)
	},
	Stores: []builder.Store{
		root("list", "elements of a list", 66_000, 50),
		root("slots", "elements that are stored over", 260, 55),
		store("queue", "elements that pass through a list", 600, 90),
		store("regrown-list", "elements of a list that is emptied and filled again", 260, 110),
		store("literal", "values in one LDLIST, LDOBJ or built-in call", 1100, 10),
		store("string", "pieces that are added to a string", 1100, 60),
		store("long-string", "characters of a string", 140_000, 1),
		store("grown-keys", "keys that are each made from the one before", 260, 70),
		store("keys", "keys of a dict that nearly match", 1100, 70),
		store("many-keys", "keys of a dict", 66_000, 40),
		root("dict", "objects as keys and values of a dict", 260, 60),
		root("writes", "rounds of each kind of write to an old object", 18, 500),
		root("stack", "values on the operand stack", 66_000, 30),
		root("arguments", "arguments of a call", 255, 20),
		root("surplus-arguments", "arguments that a function does not declare", 260, 20),
		root("locals", "locals of a call", 255, 15),
		root("frames", "nested calls that hold objects", 260, 50),
		root("variables", "variables of the module", 260, 15),
		root("constants", "constants", 1100, 20),
		store("functions", "functions", 260, 25),
		store("classes", "classes", 260, 45),
		root("members", "members of a class", 250, 30),
		root("closures", "closures of one function", 260, 80),
		root("scopes", "nested closures", 260, 20),
		root("instances", "instances and classes that only a method holds", 130, 90),
		store("handlers", "nested handlers in one call", 260, 12),
		root("unwinding", "nested calls with handlers", 260, 45),
		root("callbacks", "callbacks of an event", 260, 60),
		root("iterators", "open iterators", 130, 100),
		root("methods", "bound built-in methods", 130, 60),
		root("chain", "objects that are linked one to the next", 8300, 45),
		store("nested-text", "nested lists whose text is taken", 260, 20),
		store("temporaries", "rounds of instructions that allocate while their operands are new", 260, 300),
		store("turns", "turns of a loop whose invariants then change", 66_000, 50),
		store("plain-turns", "turns of a loop without calls, whose operands then change", 1100, 120),
		store("magnitude", "doublings of a number", 1100, 60),
		builder.Calls(4200),
		builder.Code(8300),
		builder.Output(66_000),
	},
	Sites: []builder.Site{
		site("property", 45), site("built-in-member", 60), site("callee", 50), site("class", 70), site("name", 50),
		site("redefinition", 70), site("operand", 90), site("number", 130), site("key", 70), site("container", 70),
		site("string", 70), site("iteration", 150), site("exit", 70), site("re-entry", 120), site("literal", 90),
		site("constant", 150), site("leaf", 60), site("near-number", 70),
	},
	Garbage: func(b *builder.Builder, bytes int) { b.Emitter.(*emitter).garbage(bytes) },
	Pair: func(b *builder.Builder, first, second formats.OpID, entered bool) {
		b.Emitter.(*emitter).pair(first, second, entered)
	},
	Loads: []formats.OpID{
		blaze.LdConst.ID(), blaze.LdConst.ID(), blaze.LdConst.ID(), blaze.LdLocal.ID(), blaze.LdLocal.ID(),
		blaze.StLocal.ID(), blaze.LdVar.ID(), blaze.LdArg.ID(), blaze.Dup.ID(), blaze.Not.ID(), blaze.Lt.ID(),
	},
}

// wordFor returns the word that defines a store or a site.
func wordFor(what, name string) string { return what + "_" + strings.ReplaceAll(name, "-", "_") }

func root(name, text string, most, steps int) builder.Store {
	s := store(name, text, most, steps)
	s.Root = true
	return s
}

func store(name, text string, most, steps int) builder.Store {
	return builder.Store{
		Capacity: generators.Capacity{Name: name, Text: text, Most: most}, Steps: steps,
		Hold: func(b *builder.Builder, h builder.Holding) { b.Emitter.(*emitter).hold(wordFor("store", name), h) },
	}
}

// fewEntries is how many a store has at most when it is a root under pressure.
const fewEntries = 8

// hold uses a store. A small one is used several times, to try more of its drawn forms.
func (e *emitter) hold(word string, h builder.Holding) {
	const entriesInAll, mostUses = 520, 6
	for n := min(entriesInAll/h.Entries, mostUses); n > 1 && h.Entries > fewEntries && !e.Folding; n-- {
		e.holdOnce(word, builder.Holding{Entries: h.Entries, Meanwhile: func() {}, Age: func() {}})
	}
	e.holdOnce(word, h)
}

// holdOnce gives the words of a store their meaning. Many entries are mostly cheap ones.
func (e *emitter) holdOnce(word string, h builder.Holding) {
	defer e.Save()()
	kinds := "boxes"
	if h.Entries > fewEntries && !e.OneIn(4) {
		kinds = "plain_entries"
	}
	entry := choice.Pick(e.Chooser, vocabulary().words[kinds])
	e.bindings = []binding{
		{word: "size", value: listing.Int(h.Entries)},
		{word: "entry", value: entry.Items[0]},
		{word: "check", value: entry.Items[1]},
		{word: "meanwhile", write: h.Meanwhile},
		{word: "age", write: h.Age},
	}
	e.draw(word)
}

// mostVariants is how many a site may list. Those of a shorter list come round again.
const mostVariants = 24

func site(name string, steps int) builder.Site {
	open := func(b *builder.Builder, use func(func(int))) {
		e := b.Emitter.(*emitter)
		defer e.Save()()
		e.bindings, e.useSite = nil, use
		e.draw(wordFor("site", name))
	}
	return builder.Site{Name: name, Variants: mostVariants, Steps: steps, Open: open}
}

// visits keeps a function and its variants in locals, and lets the builder call the one with each of the others.
func (e *emitter) visits(fn *listing.Operand, variants []listing.Operand) {
	defer e.Save()()
	variants = e.spread(variants)
	callee, list := e.keep(fn), e.keep(new(listing.Group("", variants...)))
	e.bindings = nil
	// The first visit is the one that is repeated, and a VM speculates mostly on ordinary values.
	const ordinary = 3
	isWarmUp := e.Plain() || !e.OneIn(3)
	e.useSite(func(variant int) {
		if isWarmUp {
			variant, isWarmUp = variant%ordinary, false
		}
		e.Write("push POP(1, CALL($0, LDINDEX($1, $2)))", callee, listing.Int(variant%len(variants)), list)
	})
}

func (e *emitter) garbage(bytes int) {
	word := "small_garbage"
	if bytes > 1<<10 {
		word = "large_garbage"
	} else if bytes > 64 {
		word = "medium_garbage"
	}
	e.bind("size", listing.Int(bytes/16), vocabulary().words[word])
}

// checksumName is the variable that integers are folded into.
const checksumName = "checksum"

// hasChecksum reports whether the program is deep, and may use the instructions that fold.
func (e *emitter) hasChecksum() bool {
	return e.Deep && e.Scope.Allows(blaze.Add.ID(), blaze.Mul.ID(), blaze.StVar.ID())
}

// fold observes an integer. Other values are printed even in long runs: Blaze can hash a
// text only one character at a time, and printing takes four instructions.
func (e *emitter) fold() {
	if !e.hasChecksum() {
		e.observe(1)
		return
	}
	// The factor makes the order count, and is too near 1 for early values to swamp late ones.
	name := listing.String(checksumName)
	e.emit(blaze.LdVar, name)
	e.emit(blaze.Add)
	e.emit(blaze.LdConst, listing.Float(1.00001))
	e.emit(blaze.Mul)
	e.emit(blaze.StVar, name)
}

// printIfChanged drops the top value, and prints its text unless this line printed the same last time.
func (e *emitter) printIfChanged() {
	e.lastTexts++
	e.Write(`push if(EQ(DUP(parse.str(top)), LDVAR($0)), top, push(STVAR($0, DUP()), console.print(top))) | POP 1`,
		listing.String("last"+strconv.Itoa(e.lastTexts)))
}

// beginDeep starts the checksum, and defines variables for hot code to use and for Change to change.
func (e *emitter) beginDeep() {
	if e.hasChecksum() {
		e.Write("LDCONST 0 | STVAR $0", listing.String(checksumName))
	}
	for _, k := range []kind{numberKind, numberKind, stringKind, listKind, dictKind, otherKind} {
		if e.Outer == nil && !e.Plain() {
			e.Attempt(func() { e.define(k, choice.Pick(e.Chooser, []storage{inLocal, inModule}), literals[k]) })
		}
	}
}

func (e *emitter) EmitChecksum() {
	if e.hasChecksum() {
		e.Write("show LDVAR($0)", listing.String(checksumName))
	}
}

func (e *emitter) Change() {
	for i, v := range e.variables {
		if v.kind != heldKind && e.visible(i) && !e.OneIn(4) {
			e.draw("new_" + kindNames[v.kind])
			e.store(i)
		}
	}
}
