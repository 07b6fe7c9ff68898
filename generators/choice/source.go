// Package choice is where generators get their decisions. The same generator runs
// on a PRNG for bulk runs, on a byte tape for fuzzing engines, and on rapid for
// properties. Zero is always the simplest choice.
package choice

import "math/bits"

// A Source makes choices.
type Source interface {
	// Draw returns a number from 0 to limit, both included.
	Draw(limit uint64) uint64
}

// Seeded returns a chooser on a PRNG. The same words give the same choices on every
// platform and in every release.
func Seeded(words ...uint64) *Chooser {
	p := new(prng)
	for _, w := range words {
		p.state = p.next() ^ w
	}
	return New(p)
}

// prng is SplitMix64.
type prng struct{ state uint64 }

func (p *prng) next() uint64 {
	p.state += 0x9e3779b97f4a7c15
	z := p.state
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

func (p *prng) Draw(limit uint64) uint64 {
	if limit+1 == 0 {
		return p.next()
	}
	high, _ := bits.Mul64(p.next(), limit+1)
	return high
}

// Tape returns a chooser that reads each choice from as few bytes of data as hold
// it, and gives zeros when they run out.
func Tape(data []byte) *Chooser { return New(&tape{data}) }

type tape struct{ rest []byte }

func (t *tape) Draw(limit uint64) uint64 {
	n := min(tapeWidth(limit), len(t.rest))
	var v uint64
	for i, b := range t.rest[:n] {
		v |= uint64(b) << (8 * i)
	}
	t.rest = t.rest[n:]
	if v > limit {
		v %= limit + 1
	}
	return v
}

func tapeWidth(limit uint64) int { return (bits.Len64(limit) + 7) / 8 }

// Record calls use with the choices of source, and returns a tape that repeats them.
func Record(source Source, use func(*Chooser)) []byte {
	r := &recorder{source: source}
	use(New(r))
	return r.tape
}

type recorder struct {
	source Source
	tape   []byte
}

func (r *recorder) Draw(limit uint64) uint64 {
	v := r.source.Draw(limit)
	for i := range tapeWidth(limit) {
		r.tape = append(r.tape, byte(v>>(8*i)))
	}
	return v
}
