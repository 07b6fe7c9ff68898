package shake

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var codeBreakers = []generators.Breaker{
	breakWith("shake.code.end", func(b *breaker) {
		code := mainCode(b.File)
		l := parse(code)
		l[len(l)-1].op = opNop
		l[:len(l)*(1-b.c.Intn(4)/3)].into(code)
	}),
	cutOperand(opsWhere(func(op *shake.Op) bool { return op.Size > 1 })...),
	cutOperand(opJmp),
	badLine("shake.code.local", func(b *breaker, code *shake.Code) line {
		op := choice.Pick(b.c, opsOf(shake.Load, shake.Store))
		first := max(int(code.MaxLocals)-op.Kind.Size()+1, 0)
		return line{op: op, operand: uint64(generators.Beyond(b.c, first, 16))}
	}),
	breakWith("shake.code.jump", func(b *breaker) {
		code := mainCode(b.File)
		// The jump is taken: jnz is given 1.
		op := choice.Pick(b.c, []*shake.Op{opJmp, shake.Jnz.Only()})
		code.Bytes = shake.Push.Op(shake.I8).Append(code.Bytes[:len(code.Bytes)-1], 1)
		code.Bytes = append(op.Append(code.Bytes, uint64(generators.Beyond(b.c, len(code.Bytes)+op.Size+1, 32))), opRet.Byte)
		code.MaxStack, code.Exceptions = code.MaxStack+1, nil
	}),
	breakWith("shake.code.jump-boundary", func(b *breaker) {
		// The jump lands in the operand of ipush 0, whose bytes are nops.
		code := mainCode(b.File)
		l := parse(code)
		l.replace(0, 0, line{raw: opJmp.Append(nil, uint64(opJmp.Size+b.c.Between(1, 4)))}, line{op: shake.Push.Op(shake.I32)}).into(code)
	}),
	badLine("shake.code.result", func(*breaker, *shake.Code) line { return line{op: shake.SetResult.Op(shake.I64)} }),
	badLine("shake.code.narrow-result", func(b *breaker, _ *shake.Code) line {
		return line{op: shake.SetResult.Op(shake.Kind(b.c.Intn(2)))}
	}),
	badLine("shake.code.constant", func(b *breaker, _ *shake.Code) line {
		op := choice.Pick(b.c, opsWhere(func(op *shake.Op) bool { return op.Operand.Constant() }))
		return line{op: op, operand: uint64(b.badIndex(32))}
	}),
	badLine("shake.code.descriptor", func(b *breaker, _ *shake.Code) line {
		op, text := opNewArray, choice.Pick(b.c, badTypes)
		switch b.c.Intn(3) {
		case 1:
			op, text = opInvokeStatic, choice.Pick(b.c, []string{home + "/main", home + "/main()", "shake/lang/println(I", ""})
		case 2:
			op, text = opLoadStatic, choice.Pick(b.c, []string{home + "/", ""})
		}
		return line{op: op, operand: uint64(b.text(text))}
	}),
}

// tableBreakers use the numbers next to those that opcodes and casts have, and the highest.
var tableBreakers = slices.Concat(
	breakEach([]byte{0x0d, 0x0f, 0x6c, 0x6f, 0x88, 0x8f, 0x95, 0xa0, 0xaa, 0xaf, 0xbe, 0xbf, 0xc3, 0xff}, func(opcode byte) generators.Breaker {
		return badLine("shake.code.opcode", func(*breaker, *shake.Code) line { return line{raw: []byte{opcode}} })
	}),
	breakEach([]uint64{0x2a, 0xa2, 0xff}, func(kinds uint64) generators.Breaker {
		return badLine("shake.code.cast", func(*breaker, *shake.Code) line { return line{op: opPcast, operand: kinds} })
	}),
)

// cutOperand puts the start of one of the instructions in place of main's last ret.
func cutOperand(ops ...*shake.Op) generators.Breaker {
	return breakWith("shake.code.operand", func(b *breaker) {
		code, op := mainCode(b.File), choice.Pick(b.c, ops)
		l := parse(code)
		l[len(l)-1] = line{raw: op.Append(nil, 0)[:op.Size-1-b.c.Intn(op.Size-1)]}
		l.into(code)
	})
}

// badLine puts an instruction, with eight zero bytes on the stack for it, before
// main's last ret or else after it.
func badLine(rule formats.RuleID, bad func(*breaker, *shake.Code) line) generators.Breaker {
	return breakWith(rule, func(b *breaker) {
		code := mainCode(b.File)
		l, lines := parse(code), []line{{op: shake.Push.Op(shake.I64)}, bad(b, code), {op: opRet}}
		if !b.c.OneIn(4) {
			l = l[:len(l)-1] // jumps to the ret now land on the new lines
		}
		append(l, lines...).into(code)
		code.MaxStack += 16
	})
}
