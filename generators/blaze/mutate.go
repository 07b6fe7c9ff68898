package blaze

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var codeMutators = []generators.CodeMutator{
	generators.NewCodeMutator("swap-opcode", swapOpcode),
	generators.NewCodeMutator("change-operand", changeOperand),
	generators.NewCodeMutator("change-constant", changeConstant),
	generators.NewCodeMutator("splice", splice),
}

// alike groups the opcodes that take the same operand and as many values.
var alike = [][]blaze.Op{
	{blaze.Add, blaze.Sub, blaze.Mul, blaze.Div, blaze.Eq, blaze.Lt, blaze.Lte, blaze.Or, blaze.And, blaze.LdIndex},
	{blaze.Not, blaze.Iter, blaze.Nop, blaze.Varargs, blaze.Throw},
	{blaze.LdNull, blaze.LdBool, blaze.LdEvent, blaze.Dup},
	{blaze.JmpT, blaze.JmpF},
	{blaze.Jmp, blaze.Catch},
	{blaze.Call, blaze.New},
	{blaze.LdList, blaze.LdObj, blaze.Pop},
}

// someFunction returns a function, the longer ones more often. The file is well formed,
// so it has one.
func someFunction(c *choice.Chooser, f *blaze.File) *blaze.Function {
	weights := make([]int, len(f.Functions))
	for i, fn := range f.Functions {
		weights[i] = min(len(fn.Records), 1000)
	}
	return &f.Functions[c.Weighted(weights...)]
}

// editLine changes the first line of a function, from a random one on, that edit accepts.
func editLine(c *choice.Chooser, f *blaze.File, edit func(*line) bool) bool {
	fn := someFunction(c, f)
	l := parse(fn)
	start := c.Intn(len(l))
	for i := range l {
		if edit(&l[(start+i)%len(l)]) {
			l.into(fn)
			return true
		}
	}
	return false
}

func swapOpcode(c *choice.Chooser, f, _ *blaze.File) bool {
	return editLine(c, f, func(l *line) bool {
		for _, group := range alike {
			// Most calls and pops are those that print.
			if at := slices.Index(group, l.op); at >= 0 && (!slices.Contains(essential, l.op) || c.OneIn(8)) {
				l.op = group[(at+c.Between(1, len(group)-1))%len(group)]
				return true
			}
		}
		return false
	})
}

func changeOperand(c *choice.Chooser, f, _ *blaze.File) bool {
	return editLine(c, f, func(l *line) bool {
		switch {
		case l.op == blaze.LdConst:
			l.operand = int64(c.Intn(len(f.Constants)))
		case slices.Contains(essential, l.op) && !c.OneIn(8):
			return false
		case l.operand > 0 && c.Bool():
			l.operand--
		default:
			l.operand += choice.Pick(c, []int64{1, 1, 2, 256})
		}
		return true
	})
}

// changeConstant gives one LDCONST a new constant of its own.
func changeConstant(c *choice.Chooser, f, _ *blaze.File) bool {
	return editLine(c, f, func(l *line) bool {
		if l.op != blaze.LdConst {
			return false
		}
		next := constant{Number: formats.Float64Of(drawNumber(c))}
		if c.OneIn(3) {
			next = stringConstant(choice.Pick(c, asciiPieces) + choice.Pick(c, numerals))
		}
		l.operand = int64(addConstant(f, next))
		return true
	})
}

// splice copies a run of the donor's instructions, with the constants that they use.
func splice(c *choice.Chooser, f, donor *blaze.File) bool {
	other, fn := parse(someFunction(c, donor)), someFunction(c, f)
	from := c.Intn(len(other))
	piece := slices.DeleteFunc(other[from:min(from+c.Between(1, 12), len(other))], func(l line) bool {
		return l.op.Jumps() || l.op == blaze.LdFunc || l.op == blaze.LdClass
	})
	for i := range piece {
		l := &piece[i]
		if kind := l.op.Operand(); (kind == blaze.ConstantOperand || kind == blaze.NameOperand) && l.operand < int64(len(donor.Constants)) {
			l.operand = int64(addConstant(f, constant(donor.Constants[l.operand])))
		}
		l.source = 0
	}
	insert(fn, c.Intn(fn.Len()), piece)
	return len(piece) > 0
}
