package parrot

import (
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/portable"
)

var (
	operators = [...]string{
		portable.Add: "add_i_i_i", portable.Subtract: "sub_i_i_i", portable.Multiply: "mul_i_i_i",
		portable.Divide: "div_i_i_i", portable.Remainder: "cmod_i_i_i",
	}
	// branchesUnless holds the branch that is taken when a comparison fails.
	branchesUnless = [...]string{
		portable.Equal: "ne_i_i_ic", portable.NotEqual: "eq_i_i_ic", portable.Less: "ge_i_i_ic",
		portable.LessOrEqual: "gt_i_i_ic", portable.Greater: "le_i_i_ic", portable.GreaterOrEqual: "lt_i_i_ic",
	}
)

// The variables are the first I registers, and the temporaries follow them.
const temporary = portable.Variables

func lower(p portable.Program, _ formats.Dialect) formats.Model {
	b := newBuilder(nil, nil, 4)
	b.lowerBlock(p)
	return b.finish()
}

func (b *builder) lowerBlock(p portable.Program) {
	for _, s := range p {
		switch s.Kind {
		case portable.Assign:
			b.emit("set_i_i", word(s.Variable), b.lowerExpression(s.Value, temporary))
		case portable.Print:
			b.show('i', b.lowerExpression(s.Value, temporary))
		case portable.If:
			otherwise := b.lowerTest(s.Test)
			b.lowerBlock(s.Body)
			end := b.emit("branch_ic")
			b.land(otherwise)
			b.lowerBlock(s.Else)
			b.land(end)
		case portable.While:
			top := len(b.listing)
			end := b.lowerTest(s.Test)
			b.lowerBlock(s.Body)
			b.add(line("branch_ic").To(top))
			b.land(end)
		}
	}
}

// lowerTest returns the branch that is taken when the test fails.
func (b *builder) lowerTest(t portable.Test) int {
	return b.emit(branchesUnless[t.Comparison], b.lowerExpression(t.Left, temporary), b.lowerExpression(t.Right, temporary+1))
}

// lowerExpression returns the register that holds the value. It changes none below free.
func (b *builder) lowerExpression(x *portable.Expression, free word) word {
	switch x.Operator {
	case portable.Variable:
		return word(x.Number)
	case portable.Constant:
		b.set(free, integer(int64(x.Number)))
	default:
		b.emit(operators[x.Operator], free, b.lowerExpression(x.Left, free), b.lowerExpression(x.Right, free+1))
	}
	return free
}
