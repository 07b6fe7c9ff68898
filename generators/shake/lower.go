package shake

import (
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators/portable"
)

// lower keeps each variable in four bytes of main's locals.
func lower(p portable.Program, d formats.Dialect) formats.Model {
	b := newBuilder(d, home)
	b.function(shake.Entry, func(a *assembler) { a.lowerBlock(p) })
	return b.File
}

func (a *assembler) lowerBlock(p portable.Program) {
	for _, s := range p {
		switch s.Kind {
		case portable.Assign:
			a.lowerExpression(s.Value)
			a.local(opIstore, 4*s.Variable)
		case portable.Print:
			a.lowerExpression(s.Value)
			a.print(shake.I32)
		case portable.If:
			otherwise := a.jumpUnless(s.Test)
			a.lowerBlock(s.Body)
			end := a.jump(opJmp)
			a.land(otherwise)
			a.lowerBlock(s.Else)
			a.land(end)
		case portable.While:
			top := uint64(len(a.lines))
			end := a.jumpUnless(s.Test)
			a.lowerBlock(s.Body)
			a.emitWith(opJmp, top)
			a.land(end)
		}
	}
}

// opposites holds the jump that is taken when a comparison does not hold.
var opposites = [...]shake.Action{
	portable.Equal: shake.Jne, portable.NotEqual: shake.Je, portable.Less: shake.Jge,
	portable.LessOrEqual: shake.Jz, portable.Greater: shake.Jle, portable.GreaterOrEqual: shake.Jl,
}

func (a *assembler) jumpUnless(t portable.Test) int {
	a.lowerExpression(t.Left)
	a.lowerExpression(t.Right)
	a.emit(opIcmp)
	return a.jump(opposites[t.Comparison].Only())
}

var operators = [...]shake.Action{
	portable.Add: shake.Add, portable.Subtract: shake.Sub, portable.Multiply: shake.Mul,
	portable.Divide: shake.Div, portable.Remainder: shake.Mod,
}

func (a *assembler) lowerExpression(x *portable.Expression) {
	switch x.Operator {
	case portable.Constant:
		a.push(shake.I32, int64(x.Number))
	case portable.Variable:
		a.local(opIload, 4*int(x.Number))
	default:
		a.lowerExpression(x.Left)
		a.lowerExpression(x.Right)
		a.emit(operators[x.Operator].Op(shake.I32))
	}
}
