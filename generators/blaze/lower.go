package blaze

import (
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/portable"
)

// Blaze has no integer division. These functions take the right operand, then the left.
var (
	quotient = func() listing {
		// A sum of this size has no room for a fraction, so it is rounded to the nearest integer.
		shift, exact, nearest := number(3<<51), local(0), local(1)
		return closure(2,
			setLocal(0, apply(blaze.Div, argument(1), argument(0))),
			setLocal(1, apply(blaze.Sub, apply(blaze.Add, exact, shift), shift)),
			branch(apply(blaze.Lt, exact, zero),
				branch(apply(blaze.Lt, nearest, exact), apply(blaze.Add, nearest, one), nearest),
				branch(apply(blaze.Lt, exact, nearest), apply(blaze.Sub, nearest, one), nearest)))
	}()
	remainder = closure(2, apply(blaze.Sub, argument(1), apply(blaze.Mul, call(quotient, argument(0), argument(1)), argument(0))))

	operators = [...]listing{
		portable.Add: apply(blaze.Add), portable.Subtract: apply(blaze.Sub), portable.Multiply: apply(blaze.Mul),
		portable.Divide: with(blaze.Call, 2, quotient), portable.Remainder: with(blaze.Call, 2, remainder),
	}
	comparisons = [...]listing{
		portable.Equal: apply(blaze.Eq), portable.NotEqual: apply(blaze.Not, apply(blaze.Eq)),
		portable.Less: apply(blaze.Lt), portable.GreaterOrEqual: apply(blaze.Not, apply(blaze.Lt)),
		portable.LessOrEqual: apply(blaze.Lte), portable.Greater: apply(blaze.Not, apply(blaze.Lte)),
	}
)

func lower(p portable.Program, d formats.Dialect) formats.Model {
	var l listing
	for v := range portable.Variables {
		l = append(l, setLocal(v, zero)...)
	}
	return link(newFile(d), nil, *routine(0, l, lowerBlock(p), zero))
}

func lowerBlock(p portable.Program) (l listing) {
	for _, s := range p {
		switch s.Kind {
		case portable.Assign:
			l = append(l, setLocal(s.Variable, lowerExpression(s.Value))...)
		case portable.Print:
			l = append(l, show(lowerExpression(s.Value))...)
		case portable.If:
			l = append(l, branch(lowerTest(s.Test), lowerBlock(s.Body), lowerBlock(s.Else))...)
		case portable.While:
			l = append(l, while(blaze.JmpB, lowerTest(s.Test), lowerBlock(s.Body))...)
		}
	}
	return l
}

func lowerTest(t portable.Test) listing {
	return join(lowerExpression(t.Left), lowerExpression(t.Right), comparisons[t.Comparison])
}

func lowerExpression(x *portable.Expression) listing {
	switch x.Operator {
	case portable.Constant:
		return number(float64(x.Number))
	case portable.Variable:
		return local(int(x.Number))
	default:
		return join(lowerExpression(x.Left), lowerExpression(x.Right), operators[x.Operator])
	}
}
