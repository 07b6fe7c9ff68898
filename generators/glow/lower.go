package glow

import (
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators/portable"
)

var (
	opCmp64   = named("cmp64")
	operators = [...]*glow.Op{
		portable.Add: named("addi"), portable.Subtract: opSub64, portable.Multiply: named("mul32"),
		portable.Divide: named("div64"), portable.Remainder: named("mod64"),
	}
	// jumpsUnless holds the jump that is taken when a comparison fails.
	jumpsUnless = [...]*glow.Op{
		portable.Equal: named("jnz"), portable.NotEqual: named("jz"), portable.Less: named("jge"),
		portable.LessOrEqual: opJg, portable.Greater: named("jle"), portable.GreaterOrEqual: named("jl"),
	}
)

func lower(p portable.Program, _ formats.Dialect) formats.Model {
	var l listing
	for v := range portable.Variables {
		l.push(0)
		l.emit(opStorev, int64(8*v))
	}
	l.lowerBlock(p)
	l.emit(opExit, 0)
	return l.file()
}

func (l *listing) lowerBlock(p portable.Program) {
	for _, s := range p {
		switch s.Kind {
		case portable.Assign:
			l.lowerExpression(s.Value)
			l.emit(opStorev, int64(8*s.Variable))
		case portable.Print:
			l.lowerExpression(s.Value)
			l.print(1)
		case portable.If:
			otherwise := l.lowerTest(s.Test)
			l.lowerBlock(s.Body)
			end := l.skip()
			l.land(otherwise)
			l.lowerBlock(s.Else)
			l.land(end)
		case portable.While:
			top := len(*l)
			end := l.lowerTest(s.Test)
			l.lowerBlock(s.Body)
			l.push(0)
			l.emit(opJmp, int64(top))
			l.land(end)
		}
	}
}

// lowerTest returns the jump that is taken when the test fails.
func (l *listing) lowerTest(t portable.Test) int {
	l.lowerExpression(t.Left)
	l.lowerExpression(t.Right)
	l.emit(opCmp64, 0)
	return l.jump(jumpsUnless[t.Comparison])
}

func (l *listing) lowerExpression(x *portable.Expression) {
	switch x.Operator {
	case portable.Constant:
		l.push(int64(x.Number))
	case portable.Variable:
		l.emit(opLoadv, int64(8*x.Number))
	default:
		l.lowerExpression(x.Left)
		l.lowerExpression(x.Right)
		l.emit(operators[x.Operator], 0)
	}
}
