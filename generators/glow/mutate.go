package glow

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var codeMutators = []generators.CodeMutator{
	generators.NewCodeMutator("swap-opcode", swapOpcode),
	generators.NewCodeMutator("change-operand", changeOperand),
	generators.NewCodeMutator("splice", splice),
}

// editLine changes the first line, from a random one on, that edit accepts.
func editLine(c *choice.Chooser, f *glow.File, edit func(l listing, at int) bool) bool {
	l := parse(f.Code)
	start := c.Intn(len(l))
	for i := range l {
		if at := (start + i) % len(l); l[at].op != nil && edit(l, at) {
			l.into(f)
			return true
		}
	}
	return false
}

func swapOpcode(c *choice.Chooser, f, _ *glow.File) bool {
	return editLine(c, f, func(l listing, at int) bool {
		old := l[at].op
		if !computes(old) && old.Operand != glow.JumpOperand {
			return false
		}
		l[at].op = choice.Pick(c, opsWhere(func(op *glow.Op) bool {
			return op != old && op.Operand == old.Operand && computes(op) == computes(old) && arity(op) == arity(old)
		}))
		return true
	})
}

func changeOperand(c *choice.Chooser, f, _ *glow.File) bool {
	return editLine(c, f, func(l listing, at int) bool {
		switch operand := &l[at].operand; {
		case l[at].op.Operand.Size() == 0 || l[at].op == opCalln:
			return false
		case l[at].jumps():
			*operand = int64(c.Intn(len(l)))
		case l[at].op == opLoadc && c.Bool():
			*operand = drawWord(c, glow.Type(c.Intn(int(glow.F32)+1)))
		default:
			*operand += choice.Pick(c, []int64{1, -1, 8, -8})
		}
		return true
	})
}

func splice(c *choice.Chooser, f, donor *glow.File) bool {
	l, other := parse(f.Code), parse(donor.Code)
	if len(other) == 0 {
		return false
	}
	from, at := c.Intn(len(other)), c.Intn(len(l))
	piece := slices.DeleteFunc(other[from:min(from+c.Between(1, 12), len(other))], line.jumps)
	l.replace(at, at, piece...).into(f)
	return len(piece) > 0
}
