package harness

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/corpus"
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/glow"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

func TestReplaySaysWhichFindingsAreFixed(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	conformGlow(t, Options{Target: faultyGlow("and", "xor"), Out: out}, "exec")
	for name, test := range map[string]struct {
		target   Target
		and, xor oracles.Status
	}{
		"one is fixed":   {faultyGlow("xor"), oracles.Pass, oracles.Fail},
		"both are fixed": {faultyGlow(), oracles.Pass, oracles.Pass},
	} {
		r := must(t)(Replay(t.Context(), ReplayOptions{Options: Options{Target: test.target}, Paths: []string{out, out}}))
		if len(r.Cases) != 2 || r.Cases[0].Status != test.and || r.Cases[1].Status != test.xor {
			t.Errorf("%s: the cases are %+v, want %s and %s", name, r.Cases, test.and, test.xor)
		}
	}
	if _, err := Replay(t.Context(), ReplayOptions{Paths: []string{out}}); err == nil || !strings.Contains(err.Error(), "found in the target fake") {
		t.Errorf("without their target the error is %v", err)
	}
}

func TestReplayHoldsTheReferenceToARegressionsExpectation(t *testing.T) {
	dir := t.TempDir()
	store, err := corpus.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	r := &corpus.Regression{Name: "gcd", Format: "glow", Expect: oracles.Claim{Run: &oracles.Recording{Outcome: formats.OK, Stdout: "not this"}}}
	r.Case.Data = read(t, "../corpus/samples/glow/gcd.glob")
	if _, _, err := store.AddRegression(glow.Kit.Format, r); err != nil {
		t.Fatal(err)
	}
	wantCauses(t, must(t)(Replay(t.Context(), ReplayOptions{Paths: []string{dir}})), "glow/differential/recording")
}

func TestShrinkKeepsTheCauseOfAPlainFile(t *testing.T) {
	t.Parallel()
	const sample = "../corpus/samples/glow/divide_signed.glob"
	out := t.TempDir()
	smallest, r, err := Shrink(t.Context(), sample, "", time.Minute, Options{Target: faultyGlow("mod16"), Out: out})
	wantCauses(t, must(t)(r, err), "glow/exec/mod16")
	if n := instructions(t, glow.Kit, out, r.Findings[0]); n > 10 || string(smallest.Data) != string(read(t, out, r.Findings[0].Input)) {
		t.Errorf("the finding has %d instructions, and the result is %x", n, smallest.Data)
	}

	same, r, err := Shrink(t.Context(), sample, "", time.Minute, Options{Target: faultyGlow()})
	if wantCauses(t, must(t)(r, err)); string(same.Data) != string(read(t, sample)) {
		t.Error("a file that passes was changed")
	}
	if _, _, err := Shrink(t.Context(), filepath.Dir(sample), "", time.Minute, Options{}); err == nil || !strings.Contains(err.Error(), "give one file") {
		t.Errorf("the error for a directory is %v", err)
	}
}
