package generators

import (
	"math/rand"

	fuzz "github.com/google/gofuzz"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// A Filler fills models with arbitrary values, to test encoders: each must refuse a
// model or write bytes that decode to it. It is not safe for concurrent use.
type Filler struct {
	fuzzer *fuzz.Fuzzer
	source *chooserSource
}

// NewFiller returns a filler. Making one costs more than a fill, so keep it.
func NewFiller() *Filler {
	f := &Filler{source: new(chooserSource)}
	// Arbitrary integers would hardly ever be a valid tag, width or index.
	small := func(bits int) int64 {
		if c := f.source.c; !c.OneIn(6) {
			return int64(c.Intn(10))
		}
		return f.source.c.Int(bits)
	}
	f.fuzzer = fuzz.New().RandSource(f.source).NilChance(0.5).NumElements(0, 3).MaxDepth(12).Funcs(
		func(d *formats.Dialect, _ fuzz.Continue) { *d = f.source.dialect },
		func(v *uint8, _ fuzz.Continue) { *v = uint8(small(8)) },
		func(v *uint16, _ fuzz.Continue) { *v = uint16(small(16)) },
		func(v *uint32, _ fuzz.Continue) { *v = uint32(small(32)) },
	)
	return f
}

// Fill returns a model of the format in which every field is arbitrary.
func (f *Filler) Fill(c *choice.Chooser, format *formats.Format, d formats.Dialect) formats.Model {
	f.source.c, f.source.dialect = c, d
	m := format.New(d)
	f.fuzzer.Fuzz(m)
	return m
}

// chooserSource feeds gofuzz from a chooser.
type chooserSource struct {
	c       *choice.Chooser
	dialect formats.Dialect
}

var _ rand.Source = (*chooserSource)(nil)

func (s *chooserSource) Int63() int64 { return int64(s.c.Uint64() >> 1) }

func (*chooserSource) Seed(int64) {}
