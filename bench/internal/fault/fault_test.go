package fault

import (
	"math"
	"testing"
)

func TestFaults(t *testing.T) {
	for _, test := range []struct {
		name         string
		site         func() any
		right, wrong any
	}{
		{"a dropped check is false", func() any { return Force(3, true, false) }, true, false},
		{"a check that passes is not touched", func() any { return Force(3, false, false) }, false, false},
		{"a constant is one more", func() any { return Next(3, 8) }, 8, 9},
		{"a signed value keeps its low half, with that sign", func() any { return Truncate(3, int64(0x1_8000_0000), 32) }, int64(0x1_8000_0000), int64(math.MinInt32)},
		{"an unsigned value keeps its low half", func() any { return Truncate(3, uint32(0x18000), 16) }, uint32(0x18000), uint32(0x8000)},
		{"a double loses its 25th bit", func() any { return Single(3, 1<<24+1) }, float64(1<<24 + 1), float64(1 << 24)},
		{"a byte of 200 is read as signed", func() any { return Extend(3, 200, 8) }, 200, -56},
		{"a byte of -56 is read as unsigned", func() any { return Extend(3, -56, 8) }, -56, 200},
		{"a byte of 100 is the same either way", func() any { return Extend(3, 100, 8) }, 100, 100},
		{"a bound is wrong for equal sides", func() any { return Bound(3, 5, "<", 5) }, false, true},
		{"a bound is right for other sides", func() any { return Bound(3, 6, ">=", 5) }, true, true},
		{"-1 is large when unsigned", func() any { return Unsigned(3, -1, "<", 0) }, true, false},
		{"a quotient becomes a remainder", func() any { return Integer(3, 7, "/", 2) }, 3, 1},
	} {
		t.Run(test.name, func(t *testing.T) {
			for n, want := range map[int]any{0: test.right, 2: test.right, 3: test.wrong} {
				var got any
				touched, _ := With(Of(n), math.MaxInt64, func() { got = test.site() })
				if got != want || touched.Has(3) != (test.right != test.wrong) {
					t.Errorf("with fault %d: got %v and touched %b, want %v", n, got, touched, want)
				}
			}
		})
	}
}

func TestFaultsAreBounded(t *testing.T) {
	for name, run := range map[string]func(){
		"a loop": func() {
			for range 101 {
				Tick()
			}
		},
		"an allocation": func() { Size(uint64(1) << 40) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if p := recover(); p != (Overrun{}) {
					t.Errorf("got %v, want an overrun", p)
				}
			}()
			With(Of(1), 100, run)
		})
	}
}
