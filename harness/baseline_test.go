package harness

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/generators/glow"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

func newCauses(r *reports.Report) (causes []string) {
	for _, f := range r.Findings {
		if !f.Known {
			causes = append(causes, f.Cause)
		}
	}
	return causes
}

func TestABaselineSortsFailuresIntoNewKnownAndStale(t *testing.T) {
	for _, test := range []struct {
		name, baseline string
		fresh, stale   []string
	}{
		{"an empty one knows nothing", "", []string{"glow/exec/and", "glow/exec/xor"}, nil},
		{"a known fault does not hide another", "glow/exec/and # as ever\n", []string{"glow/exec/xor"}, nil},
		{"a pattern covers both", "glow/exec/*\n", nil, nil},
		{"an entry whose cases pass is stale", "glow/exec/and\nglow/exec/xor\nglow/exec/or\n", nil, []string{"glow/exec/or"}},
		{"an entry whose cases did not run is not", "glow/exec/and\nglow/exec/xor\nglow/exec/not\n", nil, nil},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			path := write(t, filepath.Join(t.TempDir(), "known.txt"), []byte(test.baseline))
			r := conformGlow(t, Options{Target: faultyGlow("and", "xor"), Baseline: path}, "exec/and", "exec/xor", "exec/or")
			wantCauses(t, r, "glow/exec/and", "glow/exec/xor")
			if !slices.Equal(newCauses(r), test.fresh) || !slices.Equal(r.Stale, test.stale) {
				t.Errorf("%q are new and %q stale, want %q and %q", newCauses(r), r.Stale, test.fresh, test.stale)
			}
		})
	}
}

func TestAnUpdatedBaselineServesConformAndFuzzUntilTheFaultIsFixed(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "known.txt")
	known := Options{Target: faultyGlow("xor"), Baseline: path}
	update := known
	update.UpdateBaseline = true
	for i, r := range []*reports.Report{conformGlow(t, update), conformGlow(t, known), fuzzGlow(t, 600, known)} {
		if wantCauses(t, r, "glow/exec/xor"); r.NewFindings() > 0 || len(r.Stale) > 0 {
			t.Errorf("run %d has %d new findings and the stale entries %q", i, r.NewFindings(), r.Stale)
		}
	}

	worse := fuzzGlow(t, 1200, Options{Target: faultyGlow("xor", "mod16"), Baseline: path})
	if got := newCauses(worse); !slices.Equal(got, []string{"glow/exec/mod16"}) {
		t.Errorf("with a second fault %q are new, want that one alone", got)
	}

	known.Target, update.Target = vm(glow.Kit, nil), vm(glow.Kit, nil)
	if r := conformGlow(t, known); len(r.Stale) == 0 {
		t.Error("no entry is stale once the fault is fixed")
	}
	if conformGlow(t, update); strings.Contains(string(read(t, path)), "glow/") {
		t.Errorf("the update leaves\n%s", read(t, path))
	}
}

func TestFuzzUpdatesABaselineWithItsCauses(t *testing.T) {
	t.Parallel()
	o := Options{Target: faultyGlow("xor"), Baseline: filepath.Join(t.TempDir(), "known.txt"), UpdateBaseline: true}
	fuzzGlow(t, 600, o)
	o.UpdateBaseline = false
	r := must(t)(Conform(t.Context(), "glow", ConformOptions{Options: o}))
	if wantCauses(t, r, "glow/exec/xor"); r.NewFindings() > 0 {
		t.Errorf("conform does not know the fault from\n%s", read(t, o.Baseline))
	}
}
