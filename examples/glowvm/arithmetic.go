package main

import (
	"cmp"
	"math"
)

var unary = map[byte]func(a uint64) uint64{
	0x36: func(a uint64) uint64 { return uint64(-int8(a)) },              // neg8
	0x37: func(a uint64) uint64 { return uint64(-int16(a)) },             // neg16
	0x38: func(a uint64) uint64 { return uint64(-int32(a)) },             // neg32
	0x39: func(a uint64) uint64 { return uint64(-int64(a)) },             // neg64
	0x6E: func(a uint64) uint64 { return ^a },                            // not
	0x6F: func(a uint64) uint64 { return 1 - min(a, 1) },                 // notbool
	0x3A: func(a uint64) uint64 { return word32(-f32(a)) },               // negf32
	0x3B: func(a uint64) uint64 { return word64(-f64(a)) },               // negf64
	0x30: func(a uint64) uint64 { return uint64(uint16(int8(a))) },       // se8_16
	0x31: func(a uint64) uint64 { return uint64(uint32(int8(a))) },       // se8_32
	0x32: func(a uint64) uint64 { return uint64(int8(a)) },               // se8_64
	0x33: func(a uint64) uint64 { return uint64(uint32(int16(a))) },      // se16_32
	0x34: func(a uint64) uint64 { return uint64(int16(a)) },              // se16_64
	0x35: func(a uint64) uint64 { return uint64(int32(a)) },              // se32_64
	0x80: func(a uint64) uint64 { return word32(float32(int8(a))) },      // i8_f32
	0x81: func(a uint64) uint64 { return word32(float32(int16(a))) },     // i16_f32
	0x82: func(a uint64) uint64 { return word32(float32(int32(a))) },     // i32_f32
	0x83: func(a uint64) uint64 { return word32(float32(int64(a))) },     // i64_f32
	0x84: func(a uint64) uint64 { return word64(float64(int8(a))) },      // i8_f64
	0x85: func(a uint64) uint64 { return word64(float64(int16(a))) },     // i16_f64
	0x86: func(a uint64) uint64 { return word64(float64(int32(a))) },     // i32_f64
	0x87: func(a uint64) uint64 { return word64(float64(int64(a))) },     // i64_f64
	0x88: func(a uint64) uint64 { return uint64(uint8(int8(f32(a)))) },   // f32_i8
	0x89: func(a uint64) uint64 { return uint64(uint16(int16(f32(a)))) }, // f32_i16
	0x8A: func(a uint64) uint64 { return uint64(uint32(int32(f32(a)))) }, // f32_i32
	0x8B: func(a uint64) uint64 { return uint64(int64(f32(a))) },         // f32_i64
	0x8C: func(a uint64) uint64 { return uint64(uint8(int8(f64(a)))) },   // f64_i8
	0x8D: func(a uint64) uint64 { return uint64(uint16(int16(f64(a)))) }, // f64_i16
	0x8E: func(a uint64) uint64 { return uint64(uint32(int32(f64(a)))) }, // f64_i32
	0x8F: func(a uint64) uint64 { return uint64(int64(f64(a))) },         // f64_i64
	0x9C: func(a uint64) uint64 { return word64(float64(f32(a))) },       // f32_f64
	0x9D: func(a uint64) uint64 { return word32(float32(f64(a))) },       // f64_f32
}

var binaries = map[byte]func(a, b uint64) uint64{
	0x10: func(a, b uint64) uint64 { return order(int8(a), int8(b)) },             // cmp8
	0x11: func(a, b uint64) uint64 { return order(int16(a), int16(b)) },           // cmp16
	0x12: func(a, b uint64) uint64 { return order(int32(a), int32(b)) },           // cmp32
	0x13: func(a, b uint64) uint64 { return order(int64(a), int64(b)) },           // cmp64
	0x14: func(a, b uint64) uint64 { return order(int64(a), int64(b)) },           // cmpu
	0x15: func(a, b uint64) uint64 { return order(f32(a), f32(b)) },               // cmpf32
	0x16: func(a, b uint64) uint64 { return order(f64(a), f64(b)) },               // cmpf64
	0x40: func(a, b uint64) uint64 { return a + b },                               // addi
	0x48: func(a, b uint64) uint64 { return uint64(int8(a)) * uint64(int8(b)) },   // mul8
	0x49: func(a, b uint64) uint64 { return uint64(int16(a)) * uint64(int16(b)) }, // mul16
	0x4A: func(a, b uint64) uint64 { return uint64(int32(a)) * uint64(int32(b)) }, // mul32
	0xA6: func(a, b uint64) uint64 { return uint64(int8(a - b)) },                 // sub8
	0xA7: func(a, b uint64) uint64 { return uint64(int16(a - b)) },                // sub16
	0xA8: func(a, b uint64) uint64 { return uint64(int32(a - b)) },                // sub32
	0xA9: func(a, b uint64) uint64 { return a - b },                               // sub64
	0xAA: func(a, b uint64) uint64 { return a - b },                               // subu
	0x62: func(a, b uint64) uint64 { return a & b },                               // and
	0x66: func(a, b uint64) uint64 { return a | b },                               // or
	0x6A: func(a, b uint64) uint64 { return a ^ b },                               // xor
	0x44: func(a, b uint64) uint64 { return word32(f32(a) + f32(b)) },             // addf32
	0x45: func(a, b uint64) uint64 { return word64(f64(a) + f64(b)) },             // addf64
	0xAB: func(a, b uint64) uint64 { return word32(f32(a) - f32(b)) },             // subf32
	0xAC: func(a, b uint64) uint64 { return word64(f64(a) - f64(b)) },             // subf64
	0x50: func(a, b uint64) uint64 { return word32(f32(a) * f32(b)) },             // mulf32
	0x51: func(a, b uint64) uint64 { return word64(f64(a) * f64(b)) },             // mulf64
	0x60: func(a, b uint64) uint64 { return word32(f32(a) / f32(b)) },             // divf32
	0x61: func(a, b uint64) uint64 { return word64(f64(a) / f64(b)) },             // divf64
}

var divisions = map[byte]division{
	0x58: {width: 8, signed: true},                   // div8
	0x59: {width: 16, signed: true},                  // div16
	0x5A: {width: 32, signed: true},                  // div32
	0x5B: {width: 64, signed: true},                  // div64
	0x5C: {width: 8},                                 // divu8
	0x5D: {width: 16},                                // divu16
	0x5E: {width: 32},                                // divu32
	0x5F: {width: 64},                                // divu64
	0x9E: {width: 8, signed: true, remainder: true},  // mod8
	0x9F: {width: 16, signed: true, remainder: true}, // mod16
	0xA0: {width: 32, signed: true, remainder: true}, // mod32
	0xA1: {width: 64, signed: true, remainder: true}, // mod64
	0xA2: {width: 8, remainder: true},                // modu8
	0xA3: {width: 16, remainder: true},               // modu16
	0xA4: {width: 32, remainder: true},               // modu32
	0xA5: {width: 64, remainder: true},               // modu64
}

type division struct {
	width             int
	signed, remainder bool
}

// apply reports false for a division that traps.
func (d division) apply(a, b uint64) (uint64, bool) {
	unused := 64 - d.width
	a, b = a<<unused, b<<unused
	x, y := int64(a)>>unused, int64(b)>>unused
	switch {
	case b == 0 || d.signed && d.width >= 32 && a == 1<<63 && y == -1:
		return 0, false
	case d.signed && d.remainder:
		return uint64(x % y), true
	case d.signed:
		return uint64(x / y << unused >> unused), true
	case d.remainder:
		return a % b >> unused, true
	}
	return a / b, true
}

func order[T cmp.Ordered](a, b T) uint64 { return uint64(cmp.Compare(a, b)) }

func f32(w uint64) float32    { return math.Float32frombits(uint32(w)) }
func f64(w uint64) float64    { return math.Float64frombits(w) }
func word32(f float32) uint64 { return uint64(math.Float32bits(f)) }
func word64(f float64) uint64 { return math.Float64bits(f) }
