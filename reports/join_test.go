package reports_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

func join(t *testing.T, list ...*reports.Report) (*reports.Report, map[string]string) {
	t.Helper()
	joined, sources, err := reports.Join(runs(list...))
	check(t, err)
	return joined, sources
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestJoinKeepsOneFindingOfACause(t *testing.T) {
	variant := func(size int, flaky, known bool) reports.Finding {
		f := finding("toy/crash")
		f.Evidence.Size, f.Flaky, f.Known = size, flaky, known
		return f
	}
	for _, test := range []struct {
		name      string
		a, b      reports.Finding
		source    string
		stayKnown bool
	}{
		{"the smaller wins", variant(9, false, false), variant(3, false, false), "b", false},
		{"a steady one beats a smaller flaky one", variant(9, false, false), variant(3, true, false), "a", false},
		{"it is new if one shard says so", variant(9, false, false), variant(3, false, true), "b", false},
		{"it is known if all do", variant(3, false, true), variant(9, false, true), "a", true},
	} {
		t.Run(test.name, func(t *testing.T) {
			joined, sources := join(t, campaign(1, nil, test.a), campaign(1, nil, test.b))
			want := map[string]reports.Finding{"a": test.a, "b": test.b}[test.source]
			want.Count, want.Known = 2, test.stayKnown
			equal(t, "findings", joined.Findings, []reports.Finding{want})
			equal(t, "sources", sources, map[string]string{"toy-crash": test.source})
		})
	}
}

func TestJoinCombinesCountsCoverageAndTime(t *testing.T) {
	a, b := campaign(30, []string{"and"}, finding("toy/x")), campaign(12, []string{"or"}, finding("toy/y"))
	a.Formats[0].Opcodes.Missed, b.Formats[0].Opcodes.Missed = []string{"or", "call"}, []string{"and", "call"}
	a.Timeline = []reports.Point{{Seconds: 1, Cases: 10, Signals: 5}, {Seconds: 3, Cases: 30, Signals: 8, Findings: 1}}
	b.Timeline = []reports.Point{{Seconds: 1, Cases: 4, Signals: 6}, {Seconds: 2, Cases: 12, Signals: 7, Findings: 1}}
	a.Stale, b.Stale = []string{"toy/y*", "toy/z"}, []string{"toy/z"}
	joined, _ := join(t, a, b, a)
	equal(t, "formats", joined.Formats, []reports.Format{{
		Name: "toy", Tally: reports.Tally{Cases: 42, Passed: 42},
		Opcodes: reports.Coverage{Reached: []string{"and", "or"}, Missed: []string{"call"}},
	}})
	equal(t, "timeline", joined.Timeline, []reports.Point{
		{Seconds: 1, Cases: 14, Signals: 6}, {Seconds: 2, Cases: 22, Signals: 7, Findings: 1}, {Seconds: 3, Cases: 42, Signals: 8, Findings: 2},
	})
	equal(t, "stale entries", joined.Stale, []string{"toy/z"})
	equal(t, "the first shard's count", a.Formats[0].Cases, 30)
}

func TestJoinCountsACaseOnceByItsGravestVerdict(t *testing.T) {
	other := conformance()
	other.Findings, other.Cases = nil, []reports.Case{{Name: "toy/exec/and/1", Status: oracles.Pass}}
	one := reports.Tally{Cases: 1, Passed: 1}
	other.Formats = []reports.Format{{Name: "toy", Tally: one, Areas: []reports.Area{{Name: "exec", Tally: one}}}}
	joined, _ := join(t, other, conformance())
	equal(t, "cases", joined.Cases, conformance().Cases)
	equal(t, "formats", joined.Formats, conformance().Formats)
}

func TestJoinRefusesOneIDForTwoCauses(t *testing.T) {
	_, _, err := reports.Join(runs(campaign(1, nil, finding("toy/a/b")), campaign(1, nil, finding("toy/a-b"))))
	if err == nil || !strings.Contains(err.Error(), "toy-a-b") {
		t.Errorf("error is %v, want one that names the id", err)
	}
}
