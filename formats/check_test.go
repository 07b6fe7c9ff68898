package formats

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"testing"
)

var toyShort, toyZero, toyOdd = &Rule{ID: "toy.short", Level: Must}, &Rule{ID: "toy.zero", Level: Must}, &Rule{ID: "toy.odd", Level: Should}

// A toy file is a list of numbers, of one byte each in the original dialect and two in the other.
type toy struct{ Items []uint64 }

func (*toy) Encode() ([]byte, error)             { return nil, errors.ErrUnsupported }
func (*toy) Instructions() iter.Seq[Instruction] { return slices.Values([]Instruction{}) }

func (m *toy) Validate(r *Report) {
	for i, v := range slices.Backward(m.Items) {
		if v == 0 {
			r.Addf(toyZero, "items[%d] is 0", i)
		} else if v%2 == 1 {
			r.Addf(toyOdd, "items[%d] is odd", i)
		}
	}
}

var toyFormat = &Format{Dialects: []Dialect{Original, Spec}, Decode: func(data []byte, d Dialect, rec Recorder) (Model, error) {
	m, width := new(toy), map[Dialect]int{Original: 1, Spec: 2}[d]
	for at := 0; at < len(data); at += width {
		s := Span{Offset: at, Length: width, Kind: KindValue, BigEndian: true}
		if s.End() > len(data) {
			return nil, &Violation{Rule: toyShort, Offset: at}
		} else if rec != nil {
			rec(fmt.Appendf(nil, "items[%d]", len(m.Items)), s)
		}
		m.Items = append(m.Items, s.Uint(data))
	}
	return m, nil
}}

func TestTheDialectThatFitsBestIsDetected(t *testing.T) {
	for _, test := range []struct {
		name, file string
		want       Dialect
	}{
		{"one that decodes, before one that does not", "\x00", Original},
		{"a well-formed reading, before a malformed one", "\x00\x02", Spec},
		{"the one with fewer violations", "\x01\x02", Spec},
		{"the first of two that read the same fields", "", Original},
	} {
		if r, err := toyFormat.Read([]byte(test.file), ""); err != nil || r.Dialect != test.want {
			t.Errorf("%s: the reading is %+v, %v", test.name, r, err)
		}
	}
	if _, err := toyFormat.Read([]byte{2, 2}, ""); err == nil || err.Error() != (&AmbiguityError{Original, Spec}).Error() {
		t.Errorf("two clean readings give %v", err)
	}
}

func TestCheckGivesViolationsInTheOrderOfTheFile(t *testing.T) {
	r, err := toyFormat.Check([]byte{0, 2, 0, 3, 0, 0}, Spec)
	want := "[offset 0x2: items[1] is odd [toy.odd] offset 0x4: items[2] is 0 [toy.zero]]"
	if err != nil || fmt.Sprint(r.Violations) != want || r.WellFormed() {
		t.Errorf("the reading is %+v, %v; want %s", r, err, want)
	}
}

func TestOneRuleCannotFillAReport(t *testing.T) {
	var r Report
	(&toy{append([]uint64{1}, make([]uint64, MaxViolationsPerRule+5)...)}).Validate(&r)
	if len(r.Violations) != MaxViolationsPerRule+1 || r.Omitted != 5 || !r.Breaks(toyOdd.ID) {
		t.Errorf("the report has %d violations and omits %d", len(r.Violations), r.Omitted)
	}
}

func TestEqualModelsDifferAtMostInEmptyLists(t *testing.T) {
	one := &toy{[]uint64{1}}
	if !Equal(&toy{}, &toy{[]uint64{}}) || !Equal(one, &toy{[]uint64{1}}) || Equal(one, &toy{}) || Equal(one, &toy{[]uint64{2}}) {
		t.Error("Equal does not go by the items")
	}
}

func TestAFieldsNameHasNoIndexes(t *testing.T) {
	if got := (Field{Path: "classes[10].methods[2].flags"}).Name(); got != "classes.methods.flags" {
		t.Errorf("the name is %s", got)
	}
}
