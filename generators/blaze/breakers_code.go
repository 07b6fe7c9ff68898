package blaze

import (
	"math"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// codeBreakers has one breaker for each opcode that can break a rule, as a VM checks each
// opcode's operand in a place of its own.
func codeBreakers() []generators.Breaker {
	list := []generators.Breaker{
		badLine("blaze.code.opcode", func(c *choice.Chooser, _ *blaze.File) listing {
			return apply(blaze.Op(generators.Beyond(c, int(blaze.Attach)+1, 8)))
		}),
		generators.BreakModel("blaze.code.prefix-end", func(c *choice.Chooser, f *blaze.File) {
			main := mainOf(f)
			main.Records = append(main.Records[:len(main.Records)-1+c.Intn(2)], blaze.Record{Op: blaze.ExtendedArg})
		}),
		generators.BreakModel("blaze.code.prefix-count", func(c *choice.Chooser, f *blaze.File) {
			prefixed(blaze.MaxPrefixes+c.Between(1, 3), apply(blaze.Ret)).into(spareFunction(f))
		}),
	}
	for _, op := range wholeOps {
		switch op.Operand() {
		case blaze.NameOperand:
			list = append(list, badLine("blaze.code.name", func(_ *choice.Chooser, f *blaze.File) listing { return with(op, int(numberRef(f)-1)) }))
			fallthrough
		case blaze.ConstantOperand:
			list = append(list, pastTable("blaze.code.constant", op, func(f *blaze.File) int { return len(f.Constants) }))
		case blaze.FunctionOperand:
			list = append(list, pastTable("blaze.code.function", op, countFunctions))
		case blaze.ClassOperand:
			list = append(list, pastTable("blaze.code.class", op, func(f *blaze.File) int { return len(f.Classes) }))
		case blaze.LocalOperand:
			list = append(list, badLine("blaze.code.local", func(c *choice.Chooser, f *blaze.File) listing {
				return with(op, choice.Pick(c, []int{int(mainOf(f).LocalCount), math.MaxUint8}))
			}))
		case blaze.ForwardOperand, blaze.BackwardOperand, blaze.AbsoluteOperand:
			list = append(list, badLine("blaze.code.jump", func(c *choice.Chooser, f *blaze.File) listing { return badJump(c, f, op) }))
		default:
		}
	}
	return list
}

func pastTable(rule formats.RuleID, op blaze.Op, size func(*blaze.File) int) generators.Breaker {
	return badLine(rule, func(c *choice.Chooser, f *blaze.File) listing {
		return listing{{op: op, operand: generators.Beyond(c, size(f), 32)}}
	})
}

// badJump returns a jump or CATCH that is followed to just outside main.
func badJump(c *choice.Chooser, f *blaze.File, op blaze.Op) listing {
	switch op {
	case blaze.JmpB:
		// A VM that takes the second distance for -1 goes on to the next instruction.
		return listing{{op: op, operand: -choice.Pick(c, []int64{int64(mainOf(f).Len()) + 1, math.MaxUint32})}}
	case blaze.JmpF:
		return with(op, 2, with(blaze.LdConst, int(numberRef(f)-1)))
	case blaze.Catch:
		return apply(blaze.Throw, with(op, 3))
	default:
		return with(op, 2)
	}
}

// badLine puts code, and two strings for it to pop, just before main's RET or
// else after it.
func badLine(rule formats.RuleID, bad func(*choice.Chooser, *blaze.File) listing) generators.Breaker {
	return generators.BreakModel(rule, func(c *choice.Chooser, f *blaze.File) {
		main := mainOf(f)
		l, push := parse(main), line{op: blaze.LdConst, operand: int64(main.NameRef - 1)}
		if !c.OneIn(4) {
			l = l[:len(l)-1]
		}
		l = append(l, push, push)
		l.into(main)
		apply(blaze.Ret, l, bad(c, f)).into(main)
	})
}
