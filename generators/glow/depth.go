package glow

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow/vm"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/builder"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

var means = &builder.Means{
	Run: generators.Runner(vm.Run),
	Stores: []builder.Store{
		store("stack", "words on the stack", glow.StackWords, (*emitter).holdStack),
		store("locals", "words in the local area", 33_000, (*emitter).holdLocals),
		store("jumps", "jumps in one chain", 8_200, (*emitter).holdJumps),
		store("printed-words", "turns of a loop that prints a growing word", 4100, (*emitter).holdPrinting),
		builder.Code(66_000),
		builder.Output(66_000),
	},
	Sites: []builder.Site{
		{Name: "operation", Variants: 12, Steps: 150, Open: site((*emitter).operationSite)},
		{Name: "branch", Variants: 6, Steps: 60, Open: site((*emitter).branchSite)},
		{Name: "local", Variants: 15, Steps: 40, Open: site((*emitter).localSite)},
	},
	Pair: func(b *builder.Builder, first, second formats.OpID, entered bool) {
		b.Emitter.(*emitter).pair(glow.OpOf(first), glow.OpOf(second), entered)
	},
	Loads: []formats.OpID{opLoadc.ID, opLoadc.ID, opLoadc.ID, opLoadv.ID, opDup.ID},
}

var opDup, opAddi = named("dup"), named("addi")

var (
	loads  = opsWhere(func(op *glow.Op) bool { return op.Action == glow.Load })
	stores = opsWhere(func(op *glow.Op) bool { return op.Action == glow.Store })
	jumps  = opsWhere(func(op *glow.Op) bool { return op.Action == glow.Jump })
	pushes = append([]*glow.Op{opLoadc, opDup}, loads...)
	totals = opsWhere(isTotal)
)

func store(name, text string, most int, hold func(*emitter, builder.Holding)) builder.Store {
	return builder.Store{
		Capacity: generators.Capacity{Name: name, Text: text, Most: most}, Steps: 12,
		Hold: func(b *builder.Builder, h builder.Holding) { hold(b.Emitter.(*emitter), h) },
	}
}

// holdStack runs the other statements while they still have room, and then drawn
// instructions that keep the stack as good as full.
func (e *emitter) holdStack(h builder.Holding) {
	const statementWords, instructions = 10, 60
	e.setPairLocals(glow.I64)
	full := min(h.Entries, glow.StackWords-e.sentinels)
	height := min(full, glow.StackWords-e.sentinels-statementWords)
	for range height {
		e.operand(glow.I64)
	}
	h.Meanwhile()
	for range instructions {
		op := choice.Pick(e.Chooser, choice.Pick(e.Chooser, [][]*glow.Op{pushes, pushes, stores, totals, {opPop}}))
		popped, pushed := effect(op)
		for ; height < full && (height < popped || height < full-2 || popped > pushed); height++ {
			e.operand(glow.I64)
		}
		if popped <= height && height-popped+pushed <= full {
			e.neighbour(op, op.Type)
			height += pushed - popped
		}
	}
	if height > 0 {
		e.emit(opStorev, pairLocals) // observing needs a free word
		height--
	}
	e.observe(height)
	e.observePairLocals()
}

// holdLocals writes words a stride apart, upwards or downwards. Some straddle a page.
func (e *emitter) holdLocals(h builder.Holding) {
	const first = 0x1000
	widest := (glow.LocalBytes - 2*first) / h.Entries
	stride := min(choice.Pick(e.Chooser, []int{8, 9, 5, 64, 256, 4096, 1 << 16}), widest)
	offsets, start := make([]int64, h.Entries), first-e.Intn(2)*e.Intn(8)
	for i := range offsets {
		offsets[i] = int64(start + i*stride)
	}
	if e.OneIn(3) {
		slices.Reverse(offsets)
	}
	for _, offset := range offsets {
		e.push(int64(e.Uint64()))
		e.emit(opStorev, offset)
	}
	h.Meanwhile()
	e.Folded(func() {
		for _, offset := range offsets {
			e.emit(opLoadv, offset)
			e.observe(1)
		}
	})
}

// holdJumps lays blocks out in a drawn order, and runs through them twice.
func (e *emitter) holdJumps(h builder.Holding) {
	e.Folded(func() {
		e.Repeat(2, func(builder.Variable) {
			starts, exits := make([]int, h.Entries+1), make([]int, h.Entries+1)
			exits[0] = e.JumpAlways()
			for _, i := range e.Permutation(h.Entries) {
				starts[i] = e.Here()
				// Some blocks only jump on, as jump threading wants them.
				if !e.OneIn(3) {
					e.push(int64(i))
					e.observe(1)
				}
				exits[i+1] = e.JumpAlways()
			}
			starts[h.Entries] = e.Here()
			for i, exit := range exits {
				e.Point(exit, starts[i])
			}
		})
	})
	h.Meanwhile()
}

// holdPrinting prints a word that is small while the loop gets hot, and outgrows 32 bits near its end.
func (e *emitter) holdPrinting(h builder.Holding) {
	if e.Folding {
		e.Refuse() // a loop around it would print too much
	}
	step := choice.Pick(e.Chooser, []int64{1, -1}) * (5 << 30 / int64(h.Entries))
	e.Write("loadc 0 | storev $0", listing.Int(pairLocals))
	e.Repeat(h.Entries, func(builder.Variable) {
		e.Write("loadv $0 | loadc $1 | addi | dup | storev $0 | print", listing.Int(pairLocals), listing.Int(step))
	})
	h.Meanwhile()
}

// The locals of a site: two operands, and the number of the visit to go back to.
const siteLeft, siteRight, siteCaller = reserved + 8, reserved + 24, reserved + 40

// site makes a subroutine of the code that write emits, since Glow has no calls. Write
// returns what prepares a variant.
func site(write func(*emitter) (prepare func(variant int))) func(*builder.Builder, func(func(int))) {
	return func(b *builder.Builder, use func(visit func(int))) {
		e := b.Emitter.(*emitter)
		e.Write("loadc 0 | storev $0 | loadc 0 | storev $1", listing.Int(siteLeft), listing.Int(siteRight))
		over := e.JumpAlways()
		start := e.Here()
		prepare := write(e)
		leave := e.JumpAlways()
		e.Land(over)
		var callers []int
		use(func(variant int) {
			prepare(variant)
			e.Write("loadc $0 | storev $1", listing.Int(len(callers)), listing.Int(siteCaller))
			e.Point(e.JumpAlways(), start)
			callers = append(callers, e.Here())
		})
		end := e.JumpAlways()
		e.Land(leave)
		for i, caller := range callers {
			e.Write("loadv $0 | loadc $1 | cmp64", listing.Int(siteCaller), listing.Int(i))
			e.Point(e.Jump(named("jz").ID), caller)
		}
		e.Land(end)
	}
}

func (e *emitter) setOperands(left, right int64) {
	e.Write("loadc $0 | storev $1", listing.Int(left), listing.Int(siteLeft))
	e.Write("loadc $0 | storev $1", listing.Int(right), listing.Int(siteRight))
}

// operationSite gives the same two operands to several operations. Each operand is small in
// half of the variants, so that what is specialised for small ones meets the others.
func (e *emitter) operationSite() func(int) {
	const operations, draws = 12, 20
	t := choice.Pick(e.Chooser, []glow.Type{glow.I64, glow.I64, glow.F64, glow.F32})
	ops := opsWhere(func(op *glow.Op) bool {
		return computes(op) && e.Scope.Allows(op.ID) && (op.Type == t || !op.Type.IsFloat() && t == glow.I64)
	})
	choice.Shuffle(e.Chooser, ops)
	ops = ops[:min(len(ops), operations)]
	for _, op := range ops {
		if arity(op) == 2 {
			e.emit(opLoadv, siteLeft)
		}
		e.emit(opLoadv, siteRight)
		e.emit(op, 0)
		e.observe(results(op))
	}
	draw := func(small bool) int64 {
		switch n := e.Between(1, 100); {
		case !small:
			return drawWord(e.Chooser, t)
		case t.IsFloat():
			return floatWord(float64(n), t)
		default:
			return int64(n)
		}
	}
	return func(variant int) {
		for tries := 0; ; tries++ {
			left, right := draw(variant&1 == 0 || tries > draws), draw(variant&2 == 0 || tries > draws)
			if !slices.ContainsFunc(ops, func(op *glow.Op) bool { return !printable(op, left, right) }) {
				e.setOperands(left, right)
				return
			}
		}
	}
}

func (e *emitter) branchSite() func(int) {
	for _, op := range jumps {
		e.emit(opLoadv, siteLeft)
		over := e.Jump(op.ID)
		e.Write("loadc $word | print")
		e.Land(over)
	}
	return func(variant int) { e.setOperands([]int64{0, 1, -1, 1 << 32, 1 << 31, -1 << 63}[variant], 0) }
}

// localSite reads a word that each variant overwrites at another alignment.
func (e *emitter) localSite() func(int) {
	for _, load := range loads {
		e.emit(load, siteLeft)
		e.observe(1)
	}
	return func(variant int) {
		e.push(int64(e.Uint64()))
		e.emit(choice.Pick(e.Chooser, stores), int64(siteLeft-7+variant))
	}
}
