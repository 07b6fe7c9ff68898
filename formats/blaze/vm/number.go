package vm

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const (
	// precision is the number of significant digits in the text of a number.
	precision = 15
	// exactDigits is enough for the exact decimal value of any double.
	exactDigits = 768
)

func (v *vm) writeNumber(x float64) {
	if x < 0 {
		v.write("-")
		x = -x
	}
	switch {
	case math.IsNaN(x):
		v.write("NaN")
	case math.IsInf(x, 0):
		v.write("Infinity")
	case x < 1e15 && x == math.Trunc(x):
		v.write(strconv.FormatInt(int64(x), 10))
	default:
		v.writeDecimal(v.significant(x))
	}
}

func (v *vm) writeDecimal(digits string, exponent int) {
	point := exponent + 1
	switch {
	case exponent < -4 || exponent >= precision:
		sign, magnitude := "E+", strconv.Itoa(max(exponent, -exponent))
		if exponent < 0 {
			sign = "E-"
		}
		v.writeDecimal(digits, 0)
		v.write(sign, "0"[:max(2-len(magnitude), 0)], magnitude)
	case point <= 0:
		v.write("0.", strings.Repeat("0", -point), digits)
	case point >= len(digits):
		v.write(digits, strings.Repeat("0", point-len(digits)))
	default:
		v.write(digits[:point], ".", digits[point:])
	}
}

// significant rounds a positive number to 15 digits, ties away from zero. It returns
// them without trailing zeros, and the exponent of the first.
func (v *vm) significant(x float64) (string, int) {
	digits, exponent := v.expand(x, precision+2)
	if string(digits[precision:]) == "50" {
		// Only here can rounding to 17 digits have crossed the half.
		digits, exponent = v.expand(x, exactDigits)
	}
	if digits[precision] < '5' {
		return string(bytes.TrimRight(digits[:precision], "0")), exponent
	}
	if digits = bytes.TrimRight(digits[:precision], "9"); len(digits) == 0 {
		return "1", exponent + 1
	}
	digits[len(digits)-1]++
	return string(digits), exponent
}

// expand returns the first n digits of x, and the exponent of the first.
func (v *vm) expand(x float64, n int) ([]byte, int) {
	v.Work(8 * int64(n))
	text := strconv.AppendFloat(make([]byte, 0, n+8), x, 'e', n-1, 64) // d.ddde+dd
	exponent, _ := strconv.Atoi(string(text[n+2:]))
	text[1] = text[0]
	return text[1 : n+1], exponent
}

var (
	numeral   = regexp.MustCompile(`^-?(\d+(?:\.\d+)?)(?:[eE][-+]?\d+)?$`)
	word      = regexp.MustCompile(`^[A-Za-z]*$`)
	nonFinite = regexp.MustCompile(`^(?i:nan|inf|infinity)$`)
)

// parseNumber is parse.num, for the texts that every locale and library reads alike.
func (v *vm) parseNumber(text string) float64 {
	v.Work(32 * int64(len(text)))
	match := numeral.FindStringSubmatch(text)
	if match == nil {
		if !word.MatchString(text) || nonFinite.MatchString(text) {
			v.Undefinedf("number-syntax", "platforms differ on the number in %.40q", text)
		}
		return 0
	}
	x, err := strconv.ParseFloat(text, 64)
	digits := strings.Trim(strings.Replace(match[1], ".", "", 1), "0")
	switch {
	case err != nil:
		v.Undefinedf("number-syntax", "platforms differ on %.40q, which is too large for a number", text)
	case len(digits) > precision || digits != "" && math.Abs(x) < 0x1p-1022:
		v.Caveat("parse.num may round differently past 15 digits, or below the least normal number")
	case x == 0 && math.Signbit(x):
		v.Caveat("parse.num may drop the sign of zero")
	}
	return x
}
