package shake

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// statement writes code about op that prints what it computes, and leaves the stack as it was.
func (b *body) statement(op *shake.Op) {
	budget, start, free, guarded := b.budget, len(b.lines), b.free, b.c.OneIn(8)
	methods := b.author.Methods
	if guarded {
		b.push(shake.I16, sentinel)
	}
	b.about(op)
	if guarded {
		b.print(shake.I16)
	}
	b.free = free
	// Statements within this one have paid already; those of its callees stay paid.
	if spent := len(b.lines) - start; len(methods) == len(b.author.Methods) {
		b.budget = min(b.budget, budget-spent)
	} else {
		b.budget -= spent
	}
}

func (b *body) about(op *shake.Op) {
	switch action := op.Action; {
	case op.Operand == shake.TargetOperand:
		b.branch(op)
	case action == shake.Store:
		b.store(op)
	case action == shake.Ret || action == shake.SetResult || action == shake.InvokeStatic:
		b.callFunction(op)
	case action == shake.LoadStatic || action == shake.StoreStatic:
		b.useStatic()
	case action == shake.NewObject || action == shake.InvokeVirtual || action == shake.LoadVirtual || action == shake.StoreVirtual:
		b.useObjects()
	case action == shake.NewArray || action == shake.ArrayLoad || action == shake.ArrayStore:
		b.useArray(op)
	case action == shake.Print || action == shake.Println:
		b.printValue(op)
	case action == shake.Pow:
		b.power()
	default:
		b.print(b.compute(op, shake.Kind(b.c.Intn(shake.Numbers)), 2))
	}
}

// block writes up to a few statements, one level deeper.
func (b *body) block() {
	b.nesting++
	for n := b.c.Between(1, 3); n > 0 && b.budget > 0 && b.nesting <= maxNesting; n-- {
		b.statement(choice.Pick(b.c, b.swarm))
	}
	b.nesting--
}

// reserve returns the offset of locals that are free until the statement ends.
func (b *body) reserve(size int) int {
	b.free += size
	return b.free - size
}

// store stores into the data bytes, and shows those and some that overlap them.
func (b *body) store(op *shake.Op) {
	b.operand(op.Kind, 1)
	offset := b.keep(op)
	if load := shake.Load.Op(op.Kind); b.allows(load) {
		b.local(load, offset)
		b.print(op.Kind)
	}
	if load := shake.Load.Op(drawKind(b.c, 0)); b.allows(load) && b.c.Bool() {
		b.load(load)
		b.print(load.Kind)
	}
}

// keep pops a value into the data bytes, and returns its offset.
func (b *body) keep(op *shake.Op) int {
	offset := b.data + b.c.Intn(dataBytes-op.Kind.Size()+1)
	b.local(op, offset)
	b.stored = append(b.stored, offset)
	return offset
}

func (b *body) load(op *shake.Op) {
	offset := b.data + b.c.Intn(dataBytes)
	if len(b.stored) > 0 && !b.c.OneIn(4) {
		offset = choice.Pick(b.c, b.stored)
	}
	b.local(op, min(offset, b.data+dataBytes-op.Kind.Size()))
}

func (b *body) useStatic() {
	if len(b.statics) == 0 || len(b.statics) < 8 && b.c.Bool() {
		b.addStatic(drawKind(b.c, 0))
	}
	v := choice.Pick(b.c, b.statics)
	if b.allows(opStoreStatic) {
		b.operand(v.kind, 1)
		b.access(opStoreStatic, v.path, v.kind)
	}
	if b.allows(opLoadStatic) {
		for _, v := range slices.Compact([]variable{v, choice.Pick(b.c, b.statics)}) {
			b.access(opLoadStatic, v.path, v.kind)
			b.print(v.kind)
		}
	}
}

func (w *author) addStatic(k shake.Kind) {
	name := w.name("s")
	if w.c.OneIn(3) {
		class := w.addClass(w.name("Holder"), shake.Members{Fields: []shake.Field{w.field(name, k.Descriptor(), memberFlags)}})
		w.statics = append(w.statics, variable{class + ":" + name, k})
	} else {
		w.statics = append(w.statics, variable{w.static(name, k.Descriptor()), k})
	}
}

func (b *body) printValue(op *shake.Op) {
	switch k := op.Kind; {
	case k.Float() || k == shake.Char:
		v := drawValue(b.c, k)
		if !printable(v, k) {
			v = valueOf(float64(b.c.Between('!', '~')), k)
		}
		b.push(k, v)
	case k != shake.Void:
		b.operand(k, 1)
	}
	b.printWith(op)
}

func (b *body) power() {
	base, exponent := b.powerKind(), b.powerKind()
	x, y := drawValue(b.c, base), valueOf(float64(b.c.Between(-4, 12))/2, exponent)
	if !exactPower(base, exponent, x, y) {
		x = valueOf(float64(b.c.Between(-9, 16)), base)
	}
	if !exactPower(base, exponent, x, y) {
		x, y = valueOf(float64(b.c.Intn(10)), base), valueOf(3, exponent)
	}
	b.push(base, x)
	b.push(exponent, y)
	b.pow(base, exponent)
	b.print(shake.F64)
}

func (w *author) powerKind() shake.Kind {
	if k := shake.Kind(w.c.Intn(shake.Numbers)); k != shake.U64 || w.s.Has(featureUlongJ) {
		return k
	}
	return shake.I64
}

// trap calls a method that ends the program.
func (b *body) trap() {
	cases := choice.Pick(b.c, trapsByCause)
	if t := choice.Pick(b.c, cases); b.allows(t.op) && b.allows(t.uses...) {
		b.call(opInvokeStatic, b.author.function("fail()V", t.write))
	}
}
