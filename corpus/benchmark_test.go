package corpus_test

import (
	"fmt"
	"testing"
	"time"
)

// BenchmarkTenTimesTheEntries compares 100,000 inputs with 10,000. Both ratios should be about 10.
func BenchmarkTenTimesTheEntries(b *testing.B) {
	var storing, loading [2]time.Duration
	for b.Loop() {
		for i, n := range []int{10_000, 100_000} {
			store, start := open(b, b.TempDir()), time.Now()
			for entry := range n {
				if _, err := store.Add(format, fmt.Appendf(nil, "%200d", entry)); err != nil {
					b.Fatal(err)
				}
			}
			storing[i], start = storing[i]+time.Since(start), time.Now()
			if got := len(inputs(b, store)); got != n {
				b.Fatalf("loaded %d inputs of %d", got, n)
			}
			loading[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(storing[1])/float64(storing[0]), "store-ratio")
	b.ReportMetric(float64(loading[1])/float64(loading[0]), "load-ratio")
}
