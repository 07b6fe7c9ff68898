package blaze

import (
	"math"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// An expression pushes one value and never throws. No list holds another that is in a
// variable, and a string is made from at most one other, so nothing is cyclic and nothing
// grows faster than the program runs.

var (
	nan          = math.Float64frombits(0x7ff8000000000000)
	negativeZero = math.Copysign(0, -1)

	// numberTexts lie on the bounds of the rule that turns a number into text.
	numberTexts = []float64{
		0.1 + 0.2, 0.0001, 0.00001, 0.00009999999999999999, 100000000000000.5, 100000000000001.5, 999999999999999,
		999999999999999.5, 99999999999999.95, 54.27674911417585, 0.5000000000000005, 1.000000000000005, 1.5e-10, 1.25e100,
		123456789012345678, 1234567890123455, 1e14, 1e15, 1e-9, 1e-100, 120.25, 1e-3, 1.0 / 3, 2.0 / 3,
	}
	indexes = []float64{0, 1, 2, 3, -1, 0.5, 1.5, 2.5, -0.5, 0.51, -0.51, 1.49, negativeZero, 256, math.MaxInt32, math.MinInt32}
	repeats = []float64{2, 0, 1, 3, 0.99, 1.5, 2.5, -0.5, -0.99}
	keys    = []listing{one, text("a"), zero, number(negativeZero), text("1"), text(""), number(1.5), text("A"), number(nan)}

	asciiPieces   = []string{"a", "b", ",", "ab", " ", "1", "A", ",,", "\n", "\"", "\\", "\x00", "{0}", "%s"}
	unicodePieces = []string{"é", "ß", "ж", "€", "\u0080", "\u07ff", "\u0800", "\ufffd", "\uffff"}
	numerals      = []string{"0", "7", "-7", "007", "1.5", "-0.25", "1e3", "1E+2", "25e-1", "1e308", "123456789012345", "", "abc", "e", "true"}
)

func drawNumber(c *choice.Chooser) float64 {
	switch c.Weighted(8, 8, 3, 1) {
	case 0:
		return float64(c.Int(16))
	case 1:
		return c.Float()
	case 2:
		return choice.Pick(c, numberTexts)
	}
	return nan
}

func drawText(c *choice.Chooser, s *generators.Scope) string {
	var b strings.Builder
	for range c.Size(8) {
		if c.OneIn(12) && s.Has(featureUnicode) {
			b.WriteString(choice.Pick(c, unicodePieces))
		} else {
			b.WriteString(choice.Pick(c, asciiPieces))
		}
	}
	return b.String()
}

func (b *builder) literal(k kind) listing {
	switch k {
	case numberKind:
		return number(drawNumber(b.c))
	case stringKind:
		return text(drawText(b.c, b.scope))
	case listKind:
		return list(b.elements(b.c.Size(6), 0)...)
	default:
		var pairs []listing
		for range b.c.Size(5) {
			pairs = append(pairs, b.key(), b.element(0))
		}
		return dict(pairs...)
	}
}

func (b *builder) key() listing {
	if b.c.OneIn(8) {
		return choice.Pick(b.c, dataSpecimens).code
	}
	return choice.Pick(b.c, keys)
}

// element returns a value that any container may hold.
func (b *builder) element(depth int) listing {
	switch b.c.Weighted(6, 3, 2, 1) {
	case 0:
		return b.expression(numberKind, depth)
	case 1:
		return b.literal(stringKind)
	case 2:
		return b.key()
	}
	return choice.Pick(b.c, specimens).code
}

func (b *builder) elements(n, depth int) []listing {
	values := make([]listing, n)
	for i := range values {
		values[i] = b.element(depth)
	}
	return values
}

// value returns an expression of any kind.
func (b *builder) value(depth int) listing {
	if depth > 0 && b.c.Bool() {
		if l, _ := b.compute(b.draw(), depth-1); l != nil {
			return l
		}
	}
	if b.c.OneIn(6) {
		return choice.Pick(b.c, specimens).code
	}
	return b.expression(kind(b.c.Weighted(8, 4, 1)), 0)
}

// expression returns a number, string, list or dict.
func (b *builder) expression(k kind, depth int) listing {
	if depth > 0 && b.c.Bool() {
		if l, got := b.compute(b.draw(), depth-1); l != nil && got == k {
			return l
		}
	}
	if !b.c.OneIn(3) {
		start := b.c.Intn(len(b.variables))
		for i := range b.variables {
			if v := b.variables[(start+i)%len(b.variables)]; v.kind == k && b.visible(v) {
				return b.load(v)
			}
		}
	}
	return b.literal(k)
}

// compute returns an expression that ends by running the opcode or member, or nil if
// it takes a statement.
func (b *builder) compute(id formats.OpID, depth int) (listing, kind) {
	if id > blaze.Attach.ID() {
		return b.computeMember(id, depth)
	}
	switch op := blaze.Op(id); op {
	case blaze.LdNull:
		return null, otherKind
	case blaze.LdBool:
		return with(op, b.c.Weighted(4, 4, 1)), otherKind
	case blaze.LdConst:
		k := kind(b.c.Intn(2))
		return b.literal(k), k
	case blaze.Add, blaze.Sub, blaze.Mul, blaze.Div:
		return b.arithmetic(op, depth)
	case blaze.Lt, blaze.Lte:
		if b.c.OneIn(8) {
			return apply(op, b.pick(func(k kind) bool { return k > stringKind }), b.value(0)), otherKind
		}
		return apply(op, b.pair(func() listing { return b.expression(numberKind, depth) })), otherKind
	case blaze.Eq, blaze.Or, blaze.And:
		return apply(op, b.pair(func() listing { return b.value(depth) })), otherKind
	case blaze.Not:
		return apply(op, b.value(depth)), otherKind
	case blaze.LdList:
		return list(b.elements(b.c.Size(6), depth)...), listKind
	case blaze.LdObj:
		return b.literal(dictKind), dictKind
	case blaze.LdIndex:
		if b.c.Bool() {
			return apply(op, b.key(), b.expression(dictKind, 0)), otherKind
		}
		n := b.c.Between(1, 4)
		return apply(op, number(float64(b.c.Intn(n))+float64(b.c.Between(-1, 1))*0.49), list(b.elements(n, 0)...)), otherKind
	default:
		return nil, otherKind
	}
}

// pair pushes two values, which are often the same.
func (b *builder) pair(value func() listing) listing {
	left := value()
	if b.c.OneIn(4) {
		return join(left, left)
	}
	return join(left, value())
}

// pick returns a specimen whose kind matches.
func (b *builder) pick(match func(kind) bool) listing {
	for at := b.c.Intn(len(specimens)); ; at++ {
		if s := specimens[at%len(specimens)]; match(s.kind) {
			return s.code
		}
	}
}

func (b *builder) arithmetic(op blaze.Op, depth int) (listing, kind) {
	switch strings := b.c.OneIn(3); {
	case strings && op == blaze.Add && b.c.Bool():
		return apply(op, b.expression(stringKind, depth), b.expression(numberKind, depth)), stringKind
	case strings && op == blaze.Add:
		return apply(op, b.expression(stringKind, depth), b.literal(stringKind)), stringKind
	case strings && op == blaze.Mul:
		return apply(op, b.literal(stringKind), number(choice.Pick(b.c, repeats))), stringKind
	}
	return apply(op, b.pair(func() listing { return b.expression(numberKind, depth) })), numberKind
}

func (b *builder) computeMember(id formats.OpID, depth int) (listing, kind) {
	switch id {
	case blaze.StringLength:
		return member(id, b.expression(stringKind, depth)), numberKind
	case blaze.StringSplit:
		return method(id, b.expression(stringKind, depth), text(choice.Pick(b.c, []string{",", "a", "", "ab", ",,"}))), listKind
	case blaze.ListLength:
		return member(id, b.expression(listKind, depth)), numberKind
	case blaze.ListAppend:
		return method(id, b.expression(listKind, depth), b.elements(b.c.Size(3), 0)...), listKind
	case blaze.ListContains:
		return method(id, b.expression(listKind, depth), b.key()), otherKind
	case blaze.DictLength:
		return member(id, b.expression(dictKind, depth)), numberKind
	case blaze.DictKeys:
		return member(id, b.expression(dictKind, depth)), listKind
	case blaze.DictContains:
		return method(id, b.expression(dictKind, depth), b.key()), otherKind
	case blaze.DictGet:
		return method(id, b.expression(dictKind, depth), b.key(), b.element(0)), otherKind
	case blaze.ParseStr, blaze.ParseBool:
		return library(id, b.value(depth)), otherKind
	case blaze.ParseNum:
		if b.c.Bool() {
			return library(id, text(strconv.FormatFloat(float64(b.c.Int(32))/1000, 'f', 3, 64))), numberKind
		}
		return library(id, text(choice.Pick(b.c, numerals))), numberKind
	}
	return nil, otherKind
}
