package letin

import (
	"math"
	"slices"
	"strconv"

	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
)

// inputs are the operands and the pending arguments of an operation.
type inputs struct {
	a, b    datum
	pending []datum
}

// computes reports whether the row is an operation whose result follows from its inputs
// alone. The others are written as scenes.
func computes(op *letin.Op) bool { return op.Class == letin.OperationClass && op.Action < letin.Call }

// readsObject reports whether operand a must be an object of the row's type.
func readsObject(op *letin.Op) bool {
	return op.A == letin.RefKind && op.Action > letin.Construct && op.Action != letin.TypeOf && op.Action != letin.UniqueTypeOf
}

func readsUnique(op *letin.Op) bool { return op.Action > letin.Fill }

func indexes(op *letin.Op) bool { return op.A == letin.RefKind && op.B == letin.IntKind }

func divides(op *letin.Op) bool {
	return op.A == letin.IntKind && (op.Action == letin.Divide || op.Action == letin.Remainder)
}

func shifts(op *letin.Op) bool {
	return op.Action >= letin.ShiftLeft && op.Action <= letin.ShiftRightUnsigned
}

// givesPair reports whether the result is a pair of an answer and operand a.
func givesPair(op *letin.Op) bool { return readsUnique(op) && op.Action != letin.SetNth }

// defined reports whether a numeric operation succeeds, and prints alike on every platform.
func defined(op *letin.Op, in inputs) bool {
	switch {
	case divides(op):
		return !in.b.vague && in.b.bits != 0 && (in.b.bits != -1 || !in.a.vague && in.a.bits != math.MinInt64)
	case shifts(op):
		return !in.b.vague && in.b.bits >= 0 && in.b.bits <= 63
	case op.Result == letin.FloatKind && op.A == letin.IntKind:
		return !in.a.vague && !in.b.vague
	case op.Action == letin.Convert:
		return in.a.float() >= -1<<63 && in.a.float() < 1<<63
	case !op.Rough():
		return true
	}
	// The margins are wide, so that the platform's own last bits decide nothing.
	a, b, x := math.Abs(in.a.float()), math.Abs(in.b.float()), math.Abs(estimate(op, in))
	spell := func(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }
	tiny := func(x float64) bool { return x != 0 && x < 1e-300 }
	periodic := op.Action >= letin.Cos && op.Action <= letin.Tan
	return !tiny(a) && !tiny(x) && (b < 1000 || math.IsInf(b, 0) && a != 1) && (a < 1e6 || math.IsInf(a, 0) || !periodic) &&
		spell(x*(1-2e-8)) == spell(x*(1+2e-8))
}

var mathFunctions = map[letin.Action]func(float64) float64{
	letin.SquareRoot: math.Sqrt, letin.Exp: math.Exp, letin.Log: math.Log, letin.Cos: math.Cos, letin.Sin: math.Sin, letin.Tan: math.Tan,
	letin.Acos: math.Acos, letin.Asin: math.Asin, letin.Atan: math.Atan,
	letin.Ceil: math.Ceil, letin.Floor: math.Floor, letin.Round: math.Round, letin.Trunc: math.Trunc,
}

// estimate returns the float that a numeric operation gives. It steers generators and
// is never what a run is compared with.
func estimate(op *letin.Op, in inputs) float64 {
	switch a, b := in.a.float(), in.b.float(); op.Action {
	case letin.Join:
		return math.Float64frombits(uint64(in.a.bits)<<32 | uint64(uint32(in.b.bits)))
	case letin.Convert:
		return float64(in.a.bits)
	case letin.Negate:
		return -a
	case letin.Add:
		return a + b
	case letin.Subtract:
		return a - b
	case letin.Multiply:
		return a * b
	case letin.Divide:
		return a / b
	case letin.Power:
		return math.Pow(a, b)
	default:
		return mathFunctions[op.Action](a)
	}
}

// outcome returns the result of an operation that succeeds, or of a pair its first half.
func outcome(op *letin.Op, in inputs) datum {
	switch op.Action {
	case letin.Load, letin.Force:
		return in.a
	case letin.Construct:
		return objectOf(op.Type, false, in.pending...)
	case letin.Nth, letin.UniqueNth:
		e := in.a.elements[in.b.bits]
		e.vague = e.kind == letin.IntKind
		return e
	case letin.Concatenate:
		return objectOf(op.Type, false, slices.Concat(in.a.elements, in.b.elements)...)
	case letin.Fill:
		return objectOf(op.Type, true, slices.Repeat([]datum{in.b}, int(in.a.bits))...)
	case letin.SetNth:
		elements := slices.Clone(in.a.elements)
		elements[in.b.bits] = in.pending[0]
		return objectOf(op.Type, true, elements...)
	case letin.Share:
		return objectOf(op.Type, false, in.a.elements...)
	default:
		if op.Result != letin.FloatKind {
			return someInt
		}
		x := float(estimate(op, in))
		x.vague = op.Rough()
		return x
	}
}

// plainInputs returns ordinary inputs on which the operation succeeds.
func plainInputs(op *letin.Op) inputs {
	var in inputs
	if op.A != letin.NoKind {
		in.a = sample(op.A, 0)
	}
	if op.B != letin.NoKind {
		in.b = sample(op.B, 1)
	}
	if readsObject(op) {
		in.a = sampleObject(op.Type, readsUnique(op), 3)
	}
	switch {
	case op.Action == letin.Construct:
		in.pending = sampleObject(op.Type, false, 3).elements
	case op.Action == letin.Concatenate:
		in.b = sampleObject(op.Type, false, 2)
	case op.Action == letin.Fill:
		in.a = integer(2)
	case indexes(op):
		in.b = integer(1)
	}
	if op.Action == letin.SetNth {
		in.pending = []datum{sample(op.Type.Element(), 3)}
	}
	return in
}

// otherType returns a type like t. It is never an array of references, which is harder to make.
func otherType(t letin.ObjectType) letin.ObjectType {
	if t == letin.Tuple {
		return letin.IArray64
	}
	return t ^ 1
}

// A mistake is inputs on which an operation raises an error.
type mistake struct {
	cause string
	inputs
}

// mistakes returns a way to fail each check that the operation makes.
func mistakes(op *letin.Op) (list []mistake) {
	add := func(cause string, edit func(*inputs)) {
		in := plainInputs(op)
		edit(&in)
		list = append(list, mistake{cause, in})
	}
	element := op.Type.Element()
	for _, step := range []letin.Kind{1, 2} {
		if op.A != letin.NoKind {
			add("incorrect-value", func(in *inputs) { in.a = sample((op.A+step)%3, 0) })
		}
		if op.B != letin.NoKind {
			add("incorrect-value", func(in *inputs) { in.b = sample((op.B+step)%3, 0) })
		}
		if (op.Action == letin.Construct || op.Action == letin.SetNth) && element != letin.AnyKind {
			add("incorrect-value", func(in *inputs) { in.pending[len(in.pending)-1] = sample((element+step)%3, 0) })
		}
	}
	if readsObject(op) {
		for _, wrong := range []datum{sampleObject(otherType(op.Type), readsUnique(op), 3), sampleObject(op.Type, !readsUnique(op), 3)} {
			add("incorrect-object", func(in *inputs) { in.a = wrong })
			if op.Action == letin.Concatenate {
				add("incorrect-object", func(in *inputs) { in.b = wrong })
			}
		}
	}
	if indexes(op) {
		for _, i := range []int64{3, -1, 1 << 32, math.MinInt64} {
			add("index-out-of-bounds", func(in *inputs) { in.b = integer(i) })
		}
		add("incorrect-object", func(in *inputs) { in.a, in.b = sampleObject(otherType(op.Type), readsUnique(op), 3), integer(3) })
	}
	unique := sampleObject(letin.IArray8, true, 1)
	switch {
	case divides(op):
		add("divide-by-zero", func(in *inputs) { in.b = integer(0) })
	case op.Action == letin.SetNth:
		add("argument-count", func(in *inputs) { in.pending = nil })
		add("argument-count", func(in *inputs) { in.pending = append(in.pending, in.pending[0]) })
	case op.Action == letin.Construct && op.Type >= letin.RArray:
		add("unique-object", func(in *inputs) { in.pending[2] = unique })
	case op.Action == letin.Share && op.Type >= letin.RArray:
		add("unique-object", func(in *inputs) { in.a.elements[2] = unique })
	case op.Action == letin.Fill:
		add("out-of-memory", func(in *inputs) { in.a = integer(-1) })
		if op.Type == letin.RArray {
			add("unique-object", func(in *inputs) { in.a, in.b = integer(1), unique })
		} else if op.B == letin.RefKind {
			add("unique-used-again", func(in *inputs) { in.b = unique })
		}
	}
	return list
}
