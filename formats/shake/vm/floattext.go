package vm

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

// floatTextWork is what printing a float is charged as, in bytes touched.
const floatTextWork = 1024

// FloatText returns x, a value of kind F32 or F64, as Java prints it with the
// fewest digits. It also reports whether every Java version prints that, erring
// toward no.
func FloatText(x float64, k shake.Kind) (text string, agreed bool) {
	sign := ""
	if math.Signbit(x) {
		sign, x = "-", -x
	}
	switch {
	case math.IsNaN(x):
		return "NaN", true
	case math.IsInf(x, 0):
		return sign + "Infinity", true
	case x == 0:
		return sign + "0.0", true
	}
	shortest := strconv.FormatFloat(x, 'e', -1, 8*k.Size())
	mantissa, power, _ := strings.Cut(shortest, "e")
	text, suffix := strconv.FormatFloat(x, 'f', -1, 8*k.Size()), ""
	if exponent, _ := strconv.Atoi(power); exponent < -3 || exponent >= 7 {
		text, suffix = mantissa, "E"+strconv.Itoa(exponent)
	}
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return sign + text + suffix, javaAgrees(x, k, shortest)
}

// javaAgrees knows the values for which Java up to 18, or from 19 on, does not print
// the shortest digits.
func javaAgrees(x float64, k shake.Kind, shortest string) bool {
	precision, smallestNormal := 53, 0x1p-1022
	if k == shake.F32 {
		precision, smallestNormal = 24, 0x1p-126
	}
	fraction, top := math.Frexp(x) // x is below 2^top
	switch {
	case x < smallestNormal:
		// Java prints two digits at least, and among subnormals the second may not be 0.
		return false
	case x == math.Trunc(x) && top <= precision:
		return true
	case x == math.Trunc(x) && top <= 63:
		return sameNumber(shortest, roundedInteger(uint64(x), top-precision-2))
	case fraction == 0.5:
		// Old versions take the gap above a power of two to be as narrow as the one below.
		return sameNumber(shortest, new(big.Rat).SetFloat64(x))
	case top > 81 && top <= 87:
		// Their 64-bit arithmetic can overflow here, and the last digit is then one too low.
		return false
	case top > 63:
		// They also pass over digits that lie halfway to a neighbour.
		value, halfGap := new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(math.Ldexp(1, top-precision-1))
		return !sameNumber(shortest, new(big.Rat).Add(value, halfGap)) && !sameNumber(shortest, value.Sub(value, halfGap))
	}
	return true
}

// roundedInteger is the number that old versions print for a large integer: they
// round off only the decimal places that lie wholly below 2^spareBits.
func roundedInteger(v uint64, spareBits int) *big.Rat {
	unit := uint64(1)
	for spareBits > 0 && unit*10 <= 1<<spareBits {
		unit *= 10
	}
	return new(big.Rat).SetUint64((v + unit/2) / unit * unit)
}

func sameNumber(decimal string, r *big.Rat) bool {
	d, _ := new(big.Rat).SetString(decimal)
	return d.Cmp(r) == 0
}
