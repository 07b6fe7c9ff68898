package letin

import (
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
)

// reuse returns, half of the time, a value that the function holds and that suits.
func (b *builder) reuse(suits func(*datum) bool) (datum, bool) {
	if len(b.known) > 0 && b.c.Bool() {
		start := b.c.Intn(len(b.known))
		for i := range b.known {
			if d := &b.known[(start+i)%len(b.known)]; suits(d) {
				return *d, true
			}
		}
	}
	return datum{}, false
}

func (b *builder) operand(k letin.Kind) datum {
	if d, ok := b.reuse(func(d *datum) bool { return d.kind == k || k == letin.AnyKind }); ok {
		return d
	}
	return drawDatum(b.c, k, 0)
}

// objectFor returns an object that the operation can read.
func (b *builder) objectFor(op *letin.Op) datum {
	least := 0
	if indexes(op) {
		least = 1
	}
	d, ok := b.reuse(func(d *datum) bool {
		return !readsUnique(op) && d.kind == letin.RefKind && d.object == op.Type && len(d.elements) >= least && len(d.elements) < longObject
	})
	if !ok {
		d = drawObject(b.c, op.Type, readsUnique(op), max(b.c.Size(4), least), 1)
	}
	return d
}

// drawInputs returns inputs of the right kinds, types and lengths.
func (b *builder) drawInputs(op *letin.Op) (in inputs) {
	switch {
	case readsObject(op):
		in.a = b.objectFor(op)
	case op.Action == letin.Fill:
		in.a = integer(int64(b.c.Size(4)))
	case (op.Action == letin.TypeOf || op.Action == letin.UniqueTypeOf) && b.c.Bool():
		in.a = drawObject(b.c, letin.ObjectType(b.c.Intn(int(letin.Tuple)+1)), true, b.c.Intn(2), 1)
	case op.ComparesObjects():
		in.a = drawDatum(b.c, letin.RefKind, 0)
		in.a.home = new(b.place(in.a, inVariable))
	case op.A != letin.NoKind:
		in.a = b.operand(op.A)
	}
	switch {
	case indexes(op):
		in.b = integer(int64(b.c.Intn(len(in.a.elements))))
	case shifts(op):
		in.b = integer(b.c.Int(8) & 63)
	case op.B == op.A && (b.c.OneIn(6) || op.ComparesObjects() && b.c.Bool()) && op.Action != letin.Fill:
		in.b = in.a
	case op.Action == letin.Concatenate:
		in.b = b.objectFor(op)
	case op.B != letin.NoKind:
		in.b = b.operand(op.B)
	}
	switch op.Action {
	case letin.SetNth:
		in.pending = []datum{b.operand(op.Type.Element())}
	case letin.Construct:
		for range b.c.Size(5) {
			in.pending = append(in.pending, b.operand(op.Type.Element()))
		}
	}
	return in
}
