package glow

import (
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var transforms = []generators.Transform{
	inPlace("section-order", arrange),
	inPlace("unused-tables", addTables),
	inPlace("no-ops", func(c *choice.Chooser, f *glow.File) {
		l := parse(f.Code)
		for range c.Between(1, 8) {
			at := c.Intn(len(l))
			l = l.replace(at, at, line{op: opNop})
		}
		l.into(f)
	}),
	inPlace("dead-code", func(c *choice.Chooser, f *glow.File) {
		var dead listing
		jump := dead.skip()
		dead.push(c.Int(64))
		dead.print(c.Between(1, 3))
		dead.land(jump)
		l := parse(f.Code)
		at := c.Intn(len(l))
		l.replace(at, at, dead...).into(f)
	}),
	inPlace("moved-locals", func(_ *choice.Chooser, f *glow.File) {
		// Programs keep their variables in clusters far apart, so the low ones may move to the empty middle.
		l := parse(f.Code)
		for i := range l {
			if l[i].op.Operand == glow.LocalOperand && l[i].operand < glow.LocalBytes/4 {
				l[i].operand += glow.LocalBytes/2 + 3
			}
		}
		l.into(f)
	}),
}

func inPlace(name string, edit func(*choice.Chooser, *glow.File)) generators.Transform {
	return generators.NewTransform(name, func(c *choice.Chooser, f *glow.File) (generators.Linked, formats.Dialect) {
		edit(c, f)
		return generators.Linked{Main: f}, formats.Original
	})
}
