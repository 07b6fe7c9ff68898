package generators

import (
	"pgregory.net/rapid"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// Rapid returns one of a kit's generators as a rapid generator, which shrinks by
// making simpler choices. It panics if the options name what the format lacks, as
// rapid's own constructors do on bad arguments.
func Rapid[M formats.Model](k *Kit, opts Options, generate func(*choice.Chooser, *Scope) formats.Model) *rapid.Generator[M] {
	scope, err := k.Scope(opts)
	if err != nil {
		panic(err)
	}
	return rapid.Custom(func(t *rapid.T) M { return generate(choice.New(rapidSource{t}), scope).(M) })
}

type rapidSource struct{ t *rapid.T }

var rapidWord = rapid.Uint64()

// Draw scatters rapid's draw, which leans small, over the range. Zero stays zero,
// so shrinking still ends at the simplest choice.
func (s rapidSource) Draw(limit uint64) uint64 {
	v := rapidWord.Draw(s.t, "choice") * 0x9e3779b97f4a7c15
	if limit+1 == 0 {
		return v
	}
	return (v >> 11) % (limit + 1)
}
