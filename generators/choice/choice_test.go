package choice

import (
	"math"
	"slices"
	"testing"
)

func TestThePRNGIsSplitMix64(t *testing.T) {
	c := Seeded() // with the state 0, whose sequence is published
	for _, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		if got := c.Uint64(); got != want {
			t.Errorf("it draws %#x, want %#x", got, want)
		}
	}
	if Seeded(1, 2).Uint64() == Seeded(2, 1).Uint64() {
		t.Error("the order of a seed's words does not matter")
	}
}

func TestATapeGivesEachChoiceAsFewBytesAsHoldIt(t *testing.T) {
	c := Tape([]byte{7, 0x34, 0x12, 12, 9})
	if got := []int{c.Intn(256), c.Intn(1), c.Intn(1 << 16), c.Intn(10), c.Intn(1 << 16), c.Intn(5)}; !slices.Equal(got, []int{7, 0, 0x1234, 2, 9, 0}) {
		t.Errorf("the choices are %v", got)
	}
}

func TestAnEmptyTapeMakesTheSimplestChoices(t *testing.T) {
	c := Tape(nil)
	if c.Bool() || c.OneIn(2) || c.Int(32) != 0 || c.Float() != 0 || c.Size(9) != 0 || c.Between(3, 8) != 3 || c.Weighted(0, 2, 1) != 1 || !slices.IsSorted(c.Permutation(9)) {
		t.Error("one of them is not")
	}
}

func TestARecordingRepeatsItsChoices(t *testing.T) {
	draw := func(c *Chooser) []int64 { return []int64{c.Int(64), int64(c.Intn(300)), int64(c.Uint64()), c.Int(8)} }
	for seed := range uint64(50) {
		if tape := Record(Seeded(seed), func(c *Chooser) { draw(c) }); !slices.Equal(draw(Tape(tape)), draw(Seeded(seed))) {
			t.Errorf("seed %d is not repeated by %x", seed, tape)
		}
	}
}

func TestIntStaysInItsWidthAndReachesItsEdges(t *testing.T) {
	for width, top := range map[int]int64{8: math.MaxInt8, 16: math.MaxInt16, 32: math.MaxInt32, 64: math.MaxInt64} {
		c, seen := Seeded(1), map[int64]bool{}
		for range 2000 {
			v := c.Int(width)
			if seen[v] = true; v > top || v < -top-1 {
				t.Fatalf("%d is wider than %d bits", v, width)
			}
		}
		if !seen[0] || !seen[-1] || !seen[top] || !seen[-top-1] {
			t.Errorf("2000 integers of %d bits miss 0, -1 or an extreme", width)
		}
	}
}
