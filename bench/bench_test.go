package main

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/bench/internal/mutate"
)

func TestTheClockLeavesOutWaiting(t *testing.T) {
	c := clock{{time.Unix(0, 0), 0}, {time.Unix(10, 0), time.Second}, {time.Unix(20, 0), time.Second}}
	for at, want := range map[int64]time.Duration{-1: 0, 5: time.Second / 2, 15: time.Second, 30: time.Second} {
		if got := c.usedAt(time.Unix(at, 0)); got != want {
			t.Errorf("at %d s: got %v, want %v", at, got, want)
		}
	}
}

func TestTheLeadIsOverFaultsThatMostCampaignsOfBothFind(t *testing.T) {
	scores := scoresOf(&subject{
		faults: []mutate.Fault{{ID: "a"}, {ID: "b"}, {ID: "c"}},
		campaigns: map[string][]campaign{
			fuzz:    {{"a": 1, "b": 4, "c": 1}, {"a": 2, "b": 4, "c": 1}, {"a": 90, "c": 1}},
			"rival": {{"a": 16, "b": 2, "c": 1000}, {"a": 16, "b": 2}, {"a": 16, "b": 2}},
		},
	})
	// 16/2 and 2/4 have the geometric mean 2.
	if ratio, faults := lead(scores, "rival"); math.Abs(ratio-2) > 1e-9 || faults != 2 {
		t.Errorf("got %v over %d faults, want 2 over 2", ratio, faults)
	}
}

func TestTheFaultsInCAreNumberedInOrder(t *testing.T) {
	source, err := os.ReadFile("testdata/" + nativeName)
	if err != nil {
		t.Fatal(err)
	}
	stages := map[mutate.Stage]int{}
	for _, f := range nativeFaults(string(source)) {
		if stages[f.Stage]++; f.ID != "c"+strconv.Itoa(f.Number) {
			t.Errorf("fault %d is %s", f.Number, f.ID)
		}
	}
	if stages[mutate.Loading] != 20 || stages[mutate.Execution] != 20 {
		t.Errorf("got %v, want 20 in each stage", stages)
	}
}

func TestThePlotStepsUpAtEachFind(t *testing.T) {
	scores := scoresOf(&subject{
		faults:    []mutate.Fault{{ID: "a"}, {ID: "b"}, {ID: "c"}, {ID: "d"}},
		campaigns: map[string][]campaign{fuzz: {{"a": time.Second, "b": plotStart}}},
	})
	svg := plot(group{"all", scores}, time.Second)
	// The line rises by a quarter of the height at each end of the axis.
	for _, part := range []string{`"M48 276H48V216H500V156H500"`, "fuzz: 2<", "of 4 planted"} {
		if !strings.Contains(svg, part) {
			t.Errorf("the plot lacks %s:\n%s", part, svg)
		}
	}
}
