package shake

import (
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var codeMutators = []generators.CodeMutator{
	generators.NewCodeMutator("swap-opcode", swapOpcode),
	generators.NewCodeMutator("change-operand", changeOperand),
	generators.NewCodeMutator("splice", splice),
}

// editLine changes the first line of some method, from a random one on, that edit accepts.
func editLine(c *choice.Chooser, f *shake.File, edit func(l listing, at int) bool) bool {
	codes := f.Codes()
	if len(codes) == 0 {
		return false
	}
	code := choice.Pick(c, codes)
	l := parse(code)
	start := c.Intn(len(l))
	for i := range l {
		if at := (start + i) % len(l); l[at].op != nil && edit(l, at) {
			l.into(code)
			return true
		}
	}
	return false
}

// swapOpcode keeps the operand's form and the bytes that are popped and pushed.
func swapOpcode(c *choice.Chooser, f, _ *shake.File) bool {
	return editLine(c, f, func(l listing, at int) bool {
		old := l[at].op
		popped, pushed := effect(old)
		alike := opsWhere(func(op *shake.Op) bool {
			a, b := effect(op)
			return op != old && op.Size == old.Size && op.Operand == old.Operand && a == popped && b == pushed
		})
		if len(alike) == 0 || popped == 0 {
			return false
		}
		l[at].op = choice.Pick(c, alike)
		return true
	})
}

func changeOperand(c *choice.Chooser, f, _ *shake.File) bool {
	return editLine(c, f, func(l listing, at int) bool {
		switch op, operand := l[at].op, &l[at].operand; op.Operand {
		case shake.NoOperand:
			return false
		case shake.ValueOperand:
			*operand = uint64(drawValue(c, drawKind(c, op.Kind.Size())))
		case shake.LocalOperand:
			*operand += uint64(choice.Pick(c, []int64{1, -1, 4, -4}))
		case shake.TargetOperand:
			*operand = uint64(c.Intn(len(l)))
		case shake.CastOperand:
			*operand = shake.Cast(shake.Kind(c.Intn(shake.Numbers)), shake.Kind(c.Intn(shake.Numbers)))
		default:
			other := choice.Pick(c, l)
			if other.op == nil || other.op.Operand != op.Operand {
				return false
			}
			*operand = other.operand
		}
		return true
	})
}

// splice copies a run of the donor's instructions, with the constants that they name.
func splice(c *choice.Chooser, f, donor *shake.File) bool {
	codes, others := f.Codes(), donor.Codes()
	if len(codes) == 0 || len(others) == 0 {
		return false
	}
	code, other, b := choice.Pick(c, codes), parse(choice.Pick(c, others)), edit(f)
	from := c.Intn(len(other))
	piece := slices.DeleteFunc(other[from:min(from+c.Between(1, 12), len(other))], line.jumps)
	for i := range piece {
		if text, ok := donor.Constants.Text(uint32(piece[i].operand)); ok && piece[i].namesConstant() {
			piece[i].operand = uint64(b.text(text))
		}
	}
	l := parse(code)
	at := c.Intn(len(l))
	l.replace(at, at, piece...).into(code)
	code.MaxStack = uint16(min(int(code.MaxStack)+8*len(piece), math.MaxUint16))
	return len(piece) > 0
}
