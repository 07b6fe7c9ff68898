package harness

import (
	"runtime"
	"testing"
	"time"
)

// BenchmarkTwoJobs compares a campaign on two cores with the same campaign on one, where
// the garbage collector has no second core either. The goal for the speedup is 1.8.
func BenchmarkTwoJobs(b *testing.B) {
	if runtime.NumCPU() < 2 {
		b.Skip("the machine has one core")
	}
	const cases = 40_000
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var spent [2]time.Duration
	for b.Loop() {
		for i := range spent {
			runtime.GOMAXPROCS(i + 1)
			start := time.Now()
			if _, err := Fuzz(b.Context(), FuzzOptions{Options: Options{Jobs: i + 1}, Cases: cases, Seed: 1}); err != nil {
				b.Fatal(err)
			}
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(spent[0])/float64(spent[1]), "speedup")
	b.ReportMetric(float64(b.N*cases)/spent[0].Seconds(), "cases/s/job")
}
