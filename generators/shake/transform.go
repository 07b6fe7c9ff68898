package shake

import (
	"math"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var transforms = []generators.Transform{
	inPlace("dialect", func(c *choice.Chooser, f *shake.File) {
		dialects := shake.Format.Dialects
		convert(f, dialects[(slices.Index(dialects, f.Dialect)+c.Between(1, 2))%len(dialects)])
	}),
	inPlace("permuted-constants", shuffleConstants),
	inPlace("unused-constants", func(c *choice.Chooser, f *shake.File) {
		padConstants(f, uint32(c.Intn(len(f.Constants))), c.Between(1, 300))
	}),
	inPlace("member-order", func(c *choice.Chooser, f *shake.File) {
		f.Walk(shake.Visitor{Members: func(m *shake.Members) {
			choice.Shuffle(c, m.Classes)
			choice.Shuffle(c, m.Methods)
			choice.Shuffle(c, m.Fields)
		}})
	}),
	inPlace("no-ops", func(c *choice.Chooser, f *shake.File) {
		for range c.Between(1, 8) {
			insertAnywhere(c, f, line{op: opNop})
		}
	}),
	inPlace("dead-code", func(c *choice.Chooser, f *shake.File) {
		insertAnywhere(c, f, line{op: opJmp, operand: 3}, line{op: shake.Push.Op(shake.I64), operand: c.Uint64()}, line{op: opRet})
	}),
	inPlace("moved-locals", func(c *choice.Chooser, f *shake.File) {
		for _, code := range f.Codes() {
			l, distance := parse(code), c.Intn(math.MaxUint16-int(code.MaxLocals)+1)>>c.Intn(16)
			for i := range l {
				if l[i].op.Operand == shake.LocalOperand {
					l[i].operand += uint64(distance)
				}
			}
			code.Bytes, code.MaxLocals = l.assemble(), code.MaxLocals+uint16(distance)
		}
	}),
	generators.NewTransform("library", func(_ *choice.Chooser, f *shake.File) (generators.Linked, formats.Dialect) {
		return launcher(f), f.Dialect
	}),
}

func inPlace(name string, edit func(*choice.Chooser, *shake.File)) generators.Transform {
	return generators.NewTransform(name, func(c *choice.Chooser, f *shake.File) (generators.Linked, formats.Dialect) {
		edit(c, f)
		return generators.Linked{Main: f}, f.Dialect
	})
}

// convert changes a valid file's dialect.
func convert(f *shake.File, d formats.Dialect) {
	f.Dialect = d
	for i, c := range f.Constants {
		if d == formats.Spec {
			f.Constants[i].Text = formats.Text(strings.ToValidUTF8(string(c.Text), "?"))
		}
	}
	b := edit(f)
	f.Walk(shake.Visitor{Method: func(m *shake.Method) {
		m.Name = b.declare(string(f.Constants[m.Descriptor].Text), m.Flags).Name
	}})
}

func insertAnywhere(c *choice.Chooser, f *shake.File, lines ...line) {
	code := choice.Pick(c, f.Codes())
	l := parse(code)
	at := c.Intn(len(l))
	l.replace(at, at, lines...).into(code)
}

// launcher makes a program the library of a package that only calls its main.
func launcher(library *shake.File) generators.Linked {
	b := newBuilder(library.Dialect, "launcher")
	b.function(shake.Entry, func(a *assembler) {
		a.call(opInvokeStatic, home+"/"+shake.Entry)
		a.emit(opIret)
	})
	return generators.Linked{Main: b.File, Libraries: []formats.Model{library}}
}
