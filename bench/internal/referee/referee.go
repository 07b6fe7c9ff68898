// Package referee holds the faulty implementations. It says when a journal first shows
// each fault, and how many findings bytesmith makes of one. It runs as a process of its
// own, since the copies exist only in an overlay.
package referee

import (
	"context"
	"encoding/json"
	"log"
	"os"
	"slices"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/bench/internal/fault"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/harness"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/registry"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// A Question is read from standard input, as JSON.
type Question struct {
	Format string

	// Journal is to be replayed against faults 1 to Faults, up to the time End. They are
	// those of Program, if that names a pipe target, and otherwise of the format's copy.
	Journal, Program string
	Faults           int
	End              time.Time

	// Without a journal, bytesmith runs against these faults of the copy: a campaign of so
	// many cases, or the suite for 0.
	On    fault.Set
	Cases int64
	Seed  int64
}

// An Answer is written to standard output, as JSON.
type Answer struct {
	// Shown has the time of the first request that shows each fault.
	Shown map[int]time.Time
	// Cases counts the journal's requests or bytesmith's cases, and Failed those of the latter that fail.
	Cases, Failed int64
	// Findings has the causes of each finding.
	Findings [][]string
	// Name is the cause that leads the finding with the most failures, if there is one.
	Name *Name
}

// Main answers one question. The kits are the copies, and need only a Format and a Run.
func Main(copies ...*generators.Kit) {
	var q Question
	var a Answer
	err := json.NewDecoder(os.Stdin).Decode(&q)
	if err == nil {
		a, err = q.answer(context.Background(), copies)
	}
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(a)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func (q *Question) answer(ctx context.Context, copies []*generators.Kit) (a Answer, err error) {
	k, err := registry.Find(q.Format)
	if err != nil {
		return a, err
	}
	copied := copies[slices.IndexFunc(copies, func(c *generators.Kit) bool { return c.Name == k.Name })]
	duplicate := oracles.Reference(copied, "")
	switch {
	case q.Program != "":
		return q.replayOnProgram(ctx, k)
	case q.Journal != "":
		return q.replayOnCopy(ctx, k, duplicate)
	}
	return q.count(ctx, k, copied, faulty{duplicate, q.On})
}

func (q *Question) count(ctx context.Context, k, copied *generators.Kit, t oracles.Target) (a Answer, err error) {
	out, err := os.MkdirTemp("", "bytesmith-referee-")
	if err != nil {
		return a, err
	}
	defer func() { _ = os.RemoveAll(out) }()
	var r *reports.Report
	if o := (harness.Options{Target: t, Jobs: 1, Out: out}); q.Cases == 0 {
		r, err = harness.Conform(ctx, q.Format, harness.ConformOptions{Options: o})
	} else {
		r, err = harness.Fuzz(ctx, harness.FuzzOptions{Options: o, Formats: []string{q.Format}, Cases: q.Cases, Seed: q.Seed})
	}
	if err != nil {
		return a, err
	}
	a.Cases, a.Failed = r.Formats[0].Cases, r.Formats[0].Failed
	var most int64
	for _, f := range r.Findings {
		causes, count := []string{f.Cause}, f.Count
		for _, related := range f.Related {
			causes, count = append(causes, related.Cause), count+related.Count
		}
		if a.Findings = append(a.Findings, causes); count > most {
			name, err := judgeName(k, copied, q.On, out, &f)
			if a.Name, most = &name, count; err != nil {
				return a, err
			}
		}
	}
	return a, nil
}
