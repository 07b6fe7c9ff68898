package harness

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/glow"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// grouped returns each finding as the last steps of its causes, such as "and or".
func grouped(r *reports.Report) (findings []string) {
	for _, f := range r.Findings {
		names := []string{filepath.Base(f.Cause)}
		for _, related := range f.Related {
			names = append(names, filepath.Base(related.Cause))
		}
		slices.Sort(names)
		findings = append(findings, strings.Join(names, " "))
	}
	slices.Sort(findings)
	return findings
}

// givingUp returns a Glow VM that ends in another way on each of the operations.
func givingUp(ends map[string]Response) Target {
	return vm(glow.Kit, func(_ Request, v *oracles.View, r *Response) {
		for operation, end := range ends {
			if ran(v, operation) && v.Result.Outcome == formats.OK {
				*r = end
			}
		}
	})
}

func TestCausesAreOneFindingOnlyWithEvidence(t *testing.T) {
	crash := func(frames ...string) Response { return Response{Ending: oracles.Crashed, Frames: frames} }
	abort := func(message string) Response { return Response{Ending: oracles.Crashed, Detail: message} }
	trap := func(message string) Response { return Response{Ending: oracles.Trapped, Detail: message} }
	for _, test := range []struct {
		name   string
		target Target
		want   []string
	}{
		{"one action on several types", faultyGlow("mul8", "mul16", "mul32"), []string{"mul16 mul32 mul8"}},
		{"two actions of a family", faultyGlow("mul32", "sub32"), []string{"mul32", "sub32"}},
		{"most of a family", faultyGlow("and", "or", "xor", "sub8"), []string{"and or xor", "sub8"}},
		{
			"most of what shares a definition", faultyGlow("addf32", "subf32", "mulf32", "f64_f32", "i32_f32", "sub8"),
			[]string{"addf32 f64_f32 i32_f32 mulf32 subf32", "sub8"},
		},
		{"the same frames", givingUp(map[string]Response{"xor": crash("pop"), "sub8": crash("pop")}), []string{"sub8 xor"}},
		{
			"one helper under two callers", givingUp(map[string]Response{"xor": crash("pop", "a"), "sub8": crash("pop", "b")}),
			[]string{"sub8 xor"},
		},
		{
			"the same last words", givingUp(map[string]Response{"xor": abort("slot 3 is free"), "sub8": abort("slot 5 is free")}),
			[]string{"sub8 xor"},
		},
		{"last words that say nothing", givingUp(map[string]Response{"xor": abort("bug"), "sub8": abort("bug")}), []string{"sub8", "xor"}},
		{
			"the same last clause",
			givingUp(map[string]Response{"xor": trap("xor: it needs 1 word"), "sub8": trap("sub: it needs 2 words")}),
			[]string{"sub8 xor"},
		},
		{"other frames", givingUp(map[string]Response{"xor": crash("a"), "sub8": crash("b")}), []string{"sub8", "xor"}},
		{"the same message", givingUp(map[string]Response{"xor": trap("underflow at 9"), "sub8": trap("underflow at 0x12")}), []string{"sub8 xor"}},
		{"other messages", givingUp(map[string]Response{"xor": trap("underflow"), "sub8": trap("overflow")}), []string{"sub8", "xor"}},
		{"no message", givingUp(map[string]Response{"xor": trap("exit status 1"), "sub8": trap("exit status 1")}), []string{"sub8", "xor"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			if diff := cmp.Diff(test.want, grouped(conformGlow(t, Options{Target: test.target}, "exec"))); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestACrashInScaffoldingDoesNotExplainWrongAnswers(t *testing.T) {
	target := vm(miscomputing(glow.Kit, "mul32"), func(_ Request, v *oracles.View, r *Response) {
		if v.Result.Outcome == formats.OK && strings.Contains(string(v.Result.Stdout), "-9223372036854775808") {
			*r = Response{Ending: oracles.Crashed}
		}
	})
	if diff := cmp.Diff([]string{"calln", "mul32"}, grouped(conformGlow(t, Options{Target: target}, "exec"))); diff != "" {
		t.Error(diff)
	}
}

func TestAKnownCauseDoesNotHideARelatedNewOne(t *testing.T) {
	out, known := t.TempDir(), filepath.Join(t.TempDir(), "known.txt")
	if err := os.WriteFile(known, []byte("glow/exec/mul16\nglow/exec/mul32\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	o := Options{Target: faultyGlow("mul8", "mul16", "mul32"), Baseline: known, Out: out}
	r := conformGlow(t, o, "exec")
	if f := r.Findings[0]; len(r.Findings) != 1 || f.Cause != "glow/exec/mul8" || f.Known || len(f.Related) != 2 {
		t.Fatalf("the findings are %q, led by %s, want one new one led by mul8", grouped(r), f.Cause)
	}
	merged := must(t)(Merge(t.Context(), []string{out}, Options{Out: t.TempDir()}))
	if diff := cmp.Diff(grouped(r), grouped(merged)); diff != "" || merged.NewFindings() != 1 {
		t.Errorf("a merge has %d new findings, and %s", merged.NewFindings(), diff)
	}
	again := must(t)(Replay(t.Context(), ReplayOptions{Options: Options{Target: faultyGlow("mul16")}, Paths: []string{out}}))
	wantCauses(t, again, "glow/exec/mul16")
}

func TestALoaderThatRefusesEveryFileIsOneFinding(t *testing.T) {
	for _, ending := range []oracles.Ending{oracles.Refused, oracles.Failed} {
		refusing := vm(glow.Kit, func(_ Request, _ *oracles.View, r *Response) { *r = Response{Ending: ending} })
		if r := conformGlow(t, Options{Target: refusing}); len(r.Findings) != 1 || r.Findings[0].Cause != "glow/every/valid" {
			t.Errorf("%s: the findings are %q, want one led by every/valid", ending, grouped(r))
		}
	}
}

func TestADeathThatShrinkingMeetsIsTakenInOnce(t *testing.T) {
	// The smaller programs print nothing, and die in another way.
	target := vm(glow.Kit, func(_ Request, v *oracles.View, r *Response) {
		if ran(v, "xor") && v.Result.Outcome == formats.OK {
			*r = Response{Ending: oracles.Crashed, Detail: "signal SIGSEGV"}
			if len(v.Result.Stdout) == 0 {
				r.Detail = "signal SIGBUS"
			}
		}
	})
	r := conformGlow(t, Options{Target: target}, "exec/xor/simple")
	if f := r.Findings[0]; len(r.Findings) != 1 || f.Count > 2 {
		t.Errorf("the findings are %q, and the first counts %d failures", grouped(r), f.Count)
	}
}
