package shrink_test

import (
	"bytes"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/shrink"
)

var haystack = generators.Case{Data: []byte("a long text with one X and, much later, one Y in it")}

func TestBytesKeepsOnlyWhatFails(t *testing.T) {
	for want, fails := range map[string]func([]byte) bool{
		"XY":        func(b []byte) bool { return bytes.Contains(b, []byte("X")) && bytes.Contains(b, []byte("Y")) },
		"\x00\x00X": func(b []byte) bool { return bytes.IndexByte(b, 'X') >= 2 },
	} {
		asked := map[string]bool{}
		got := shrink.Bytes(haystack, func(c generators.Case) shrink.Answer {
			if asked[string(c.Data)] {
				t.Errorf("%q is tried twice", c.Data)
			}
			if asked[string(c.Data)] = true; fails(c.Data) {
				return shrink.Same
			}
			return shrink.Differs
		})
		if string(got.Data) != want {
			t.Errorf("the result is %q, want %q", got.Data, want)
		}
	}
}

func TestNothingIsTriedAfterStop(t *testing.T) {
	calls := 0
	got := shrink.Bytes(haystack, func(generators.Case) shrink.Answer { calls++; return shrink.Stop })
	if calls != 1 || !bytes.Equal(got.Data, haystack.Data) {
		t.Errorf("%d calls give %q", calls, got.Data)
	}
}

func TestACaseOnWhichTheDecoderPanicsStaysAsItIs(t *testing.T) {
	k := &generators.Kit{Reductions: make([]generators.Reduction, 1), Format: &formats.Format{
		Decode: func([]byte, formats.Dialect, formats.Recorder) (formats.Model, error) { panic("the fault") },
	}}
	if got := shrink.Structure(t.Context(), k, haystack, func(generators.Case) shrink.Answer { return shrink.Same }); !bytes.Equal(got.Data, haystack.Data) {
		t.Errorf("the result is %q", got.Data)
	}
}
