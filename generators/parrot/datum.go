package parrot

import (
	"math"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats/parrot"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// A datum is a value for an operand.
type datum struct {
	kind    byte // 'i', 'n' or 's'; 'p' for an object, 'k' for a key of several components, 0 for an empty slot
	class   parrot.Class
	integer int64
	number  float64
	text    string
	parts   []datum // the content of an object, or the components of a key
}

func integer(n int64) datum  { return datum{kind: 'i', integer: n} }
func number(x float64) datum { return datum{kind: 'n', number: x} }
func text(s string) datum    { return datum{kind: 's', text: s} }
func path(parts ...datum) datum {
	return datum{kind: 'k', parts: parts}
}

func object(class parrot.Class, parts ...datum) datum {
	return datum{kind: 'p', class: class, parts: parts}
}

func each[T any](of func(T) datum, values ...T) []datum {
	list := make([]datum, len(values))
	for i, v := range values {
		list[i] = of(v)
	}
	return list
}

// as converts a datum for an operand of a type.
func (d datum) as(kind byte) datum {
	switch {
	case kind == 'n' && d.kind == 'i':
		return number(float64(d.integer))
	case kind == 'i' && d.kind == 'n':
		return integer(int64(min(max(d.number, -1e9), 1e9)))
	case kind == 'p' && d.kind != 'p':
		return object(parrot.PerlInt+parrot.Class(strings.IndexByte(types, d.kind)), d)
	}
	return d
}

// hashKeys name the parts of a hash, in order.
var hashKeys = []string{"a", "", "key", "ab"}

// A domain is the values that suit an operand. Probes try every edge. Programs draw
// an edge or, half of the time, anything else.
type domain struct {
	edges []datum
	draw  func(c *choice.Chooser, width int) datum
}

func (d *domain) pick(c *choice.Chooser, width int) datum {
	if d.draw != nil && (d.edges == nil || c.Bool()) {
		return d.draw(c, width)
	}
	return choice.Pick(c, d.edges)
}

func drawInteger(c *choice.Chooser, width int) datum { return integer(c.Int(width)) }
func drawNumber(c *choice.Chooser, _ int) datum      { return number(c.Float()) }

func drawScalar(c *choice.Chooser, width int) datum {
	return choice.Pick(c, []func(*choice.Chooser, int) datum{drawInteger, drawNumber, drawNumeral})(c, width)
}

func drawBetween(low, high int) func(*choice.Chooser, int) datum {
	return func(c *choice.Chooser, _ int) datum { return integer(int64(c.Between(low, high))) }
}

func drawFrom(alphabet string, most int) func(*choice.Chooser, int) datum {
	return func(c *choice.Chooser, _ int) datum {
		s := make([]byte, c.Intn(most+1))
		for i := range s {
			s[i] = alphabet[c.Intn(len(alphabet))]
		}
		return text(string(s))
	}
}

var drawNumeral = drawFrom("1023456789-.e x", 6)

var (
	undef    = object(parrot.PerlUndef)
	mixed    = []datum{integer(7), number(2.5), {}, text("12 monkeys")}
	row      = object(parrot.PerlArray, each(integer, 4, 5)...)
	record   = object(parrot.PerlHash, integer(3), text("empty"), number(1.5), integer(-8).as('p'))
	scalars  = slices.Concat(each(integer, 0, 1, 2, -7, 21, math.MaxInt64), each(number, 0, 2.5, -7), each(text, "", "0", "3", "-2.5"), []datum{undef})
	families = []datum{
		object(parrot.PerlArray), object(parrot.PerlArray, mixed...), object(parrot.Array, mixed...),
		object(parrot.PerlArray, row, record), record,
	}
)

// domains are named by the letters of a shape.
var domains = [128]domain{
	'i': {each(integer, append(choice.IntEdges(64), 0x1122334455667788)...), drawInteger},
	'n': {each(number, append(choice.FloatEdges(), 21, -2147483648, 2147483647.5)...), drawNumber},
	's': {each(text, "", "0", "a", "ab", "b", "00", "\xe9", "a\x00b", "0.0"), drawFrom("ab0 Z\x00\x7f\xff", 9)},
	'p': {scalars, drawScalar},
	// a destination
	'D': {nil, func(c *choice.Chooser, _ int) datum {
		return choice.Pick(c, []datum{text("old"), integer(99), number(9.5), undef})
	}},
	// an argument of a mathematical function; on the last three, single precision shows within six decimals
	'm': {each(number, 0, 1, -1, 2, 0.5, -0.25, 10, -3, 100, math.Inf(1), math.Inf(-1), math.Copysign(0, -1), 700.1, 0.9999999, 1.0000001), drawNumber},
	// a numeral
	'd': {each(text, "", "0", "-12", "+7", "x-8.9", "- 4", "-.25", ".5", "1.5.5", "1e3", "1E+2", "25e-1", "2e", "3.e2x", "09:", "/1", "1e22", "1e-22",
		"2147483648", "18446744073709551617", "abc", "1 2"), drawNumeral},
	// a subject, a pattern, an offset from either end, one from the start, and a character code
	't': {each(text, "", "a", "aab 7", "ababa"), drawFrom("aab _7\t\xe9", 8)},
	'x': {each(text, "", "a", "ab", "b 7", "7"), drawFrom("aab 7", 3)},
	'o': {each(integer, 0, 1, 2, 4, 5, 6, -1, -2, -5, math.MaxInt64, math.MinInt64), drawBetween(-9, 9)},
	'f': {each(integer, 0, 1, 2, 3, 4, 5, 6), drawBetween(0, 9)},
	'c': {each(integer, 'a', 'b', '7', 0, 0xe9, 'a'+256), nil},
	// a shift count, a count, a positive integer and a depth in the stack
	'h': {each(integer, 0, 1, 7, 31, 32, 63), drawBetween(0, 63)},
	'u': {each(integer, 0, 1, 2, 3, 4, 8, 13, 21, 22, -1), drawBetween(0, 70)},
	'g': {each(integer, 1, 2, 12, 18, 35, 1071, 65537, math.MaxInt32), drawBetween(1, 5000)},
	'e': {each(integer, 0, 1, 2, 3, -1, -2, -3), nil},
	'1': {each(integer, 1, 2), drawBetween(1, 1)},
	'0': {each(integer, 0), nil},
	// a class, and its name
	'C': {each(integer, 0, 2, 3, 4, 5, 6, 7, 10, 11, 12, 15), nil},
	'T': {each(text, "PerlInt", "Array", "Boolean", "PerlUndef", "PerlNum", "PerlString", "PerlArray", "PerlHash", "Pointer",
		"IntQueue", "Sub", "Coroutine", "Continuation", "CSub", "MultiArray", "Key", "", "perlint", "PerlIn"), nil},
	// any object, an array or hash, a key, a character set, and a value to store
	'V': {slices.Concat(scalars, families, each(text, "x-8.9", "1e3")), nil},
	'A': {families, nil},
	'K': {slices.Concat(each(integer, 0, 1, 2, 3, 4, 6, -1, -4), each(text, "a", "", "key", "ab", "none"), []datum{
		path(integer(0), integer(1)), path(integer(-2), integer(2)), path(integer(1), text("a")), path(integer(1), text("")),
		path(integer(1), text("key")), path(integer(1), text("ab")),
	}), nil},
	'B': {[]datum{object(parrot.Pointer, text("ab")), object(parrot.Pointer, text("")), object(parrot.Pointer, text("7 a\xe9"))}, nil},
	'I': {nil, drawInteger},
	'N': {nil, drawNumber},
	'S': {nil, drawNumeral},
	'P': {nil, drawScalar},
}
