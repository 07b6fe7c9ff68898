package letin

import (
	"slices"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// A scene is statements that show one thing about a row, for probes and programs alike.
// Its text starts with no locals and with the IO object on the expression stack.
type scene struct {
	op, name string
	text     string
}

var (
	scenes    = slices.Concat(frameScenes, callScenes, nativeScenes, tryScenes, strategyScenes)
	scenesOf  = byRow(scenes)
	mishapsOf = byRow(mishaps)
)

func byRow(list []scene) map[formats.OpID][]scene {
	table := map[formats.OpID][]scene{}
	for _, s := range list {
		id := letin.OpNamed(s.op).ID
		table[id] = append(table[id], s)
	}
	return table
}

// play runs a scene in a function of its own.
func (b *builder) play(s scene) {
	if b.scope.Allows(letin.OpNamed(s.op).ID) {
		b.procedure([]datum{integer(0)}, func([]datum) { b.Write(b.fn, b.expand(s.text)) })
	}
}

var (
	spaces   = []string{"", "", " ", `\t\n\v\f\r `}
	signs    = []string{"", "-", "+"}
	suffixes = []string{"", "", " 1", "x", ".", "e", "e+", "E2", "e-3", ".5", ".25e1"}
)

// expand replaces $i by an int, $f by a float, $n by a count from 1 to 5, $s by a string
// of any bytes and $d by one that looks like a number.
func (b *builder) expand(text string) string {
	var out []byte
	for {
		before, after, found := strings.Cut(text, "$")
		if out = append(out, before...); !found {
			return string(out)
		}
		switch c := b.c; after[0] {
		case 'i':
			out = strconv.AppendInt(out, c.Int(64), 10)
		case 'f':
			out = strconv.AppendFloat(out, c.Float(), 'e', -1, 64)
		case 'n':
			out = strconv.AppendInt(out, int64(c.Between(1, 5)), 10)
		case 's':
			out = append(out, '"')
			for _, char := range c.Bytes(c.Size(8)) {
				out = append(out, '\\', '0'+char>>6, '0'+char>>3&7, '0'+char&7)
			}
			out = append(out, '"')
		default:
			digits := strconv.FormatUint(uint64(c.Int(64))>>c.Intn(64), 10)
			out = append(out, `"`+choice.Pick(c, spaces)+choice.Pick(c, signs)+digits+choice.Pick(c, suffixes)+`"`...)
		}
		text = after[1:]
	}
}
