package vm

import (
	"math"

	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
)

// A word is 64 bits, and how far they are the same on every platform.
type word struct {
	bits      uint64
	certainty certainty
}

// A certainty tracks computed NaNs, whose sign and payload the platform chooses.
type certainty uint8

const (
	exact certainty = iota
	nan32           // some NaN, if read as F32
	nan64           // some NaN, if read as F64
	mixed           // holds some bytes of a NaN
)

func (v *vm) push(w word) {
	if v.height == len(v.stack) {
		v.Undefinedf("stack-overflow", "the operand stack holds more than %d words", len(v.stack))
	}
	v.stack[v.height] = w
	v.height++
}

func (v *vm) pop() word {
	if v.height == 0 {
		v.Undefinedf("stack-underflow", "the operand stack is empty")
	}
	v.height--
	return v.stack[v.height]
}

func (v *vm) pushBits(bits uint64) { v.push(word{bits: bits}) }

// popAs pops a word that is exact, or else a computed NaN of the tolerated kind.
func (v *vm) popAs(tolerated certainty) uint64 {
	w := v.pop()
	if w.certainty != exact && w.certainty != tolerated {
		v.Undefinedf("nan-bits", "the program depends on the sign or payload of a NaN")
	}
	return w.bits
}

// popInt pops an integer and extends it to 64 bits.
func (v *vm) popInt(t glow.Type) uint64 {
	bits := extend(v.popAs(exact), t)
	v.Int(int64(bits))
	return bits
}

func (v *vm) popFloat(t glow.Type) (x float64) {
	if t == glow.F32 {
		x = float64(math.Float32frombits(uint32(v.popAs(nan32))))
	} else {
		x = math.Float64frombits(v.popAs(nan64))
	}
	v.Float(x)
	return x
}

// pushFloat rounds x to the type and pushes it.
func (v *vm) pushFloat(x float64, t glow.Type) {
	w, nan := word{bits: math.Float64bits(x)}, nan64
	if t == glow.F32 {
		w.bits, nan = uint64(math.Float32bits(float32(x))), nan32
	}
	if math.IsNaN(x) {
		w.certainty = nan
	}
	v.push(w)
}

// extend fills the bits above an integer type by its signedness.
func extend(bits uint64, t glow.Type) uint64 {
	if spare := 64 - t.Bits(); t.IsSigned() {
		return uint64(int64(bits) << spare >> spare)
	}
	return zeroFill(bits, t)
}

func zeroFill(bits uint64, t glow.Type) uint64 {
	spare := 64 - t.Bits()
	return bits << spare >> spare
}
