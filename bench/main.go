// Bench measures how many seeded faults bytesmith and other fuzzers find, and how soon.
// It prints its figures as Markdown; docs/bug-finding.md has the method. It needs Linux.
//
//	go run ./bench --quick
//	go run ./bench deep
package main

import (
	"cmp"
	"context"
	"flag"
	"log"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/internal/run/registry"
)

// A plan is the size of a run.
type plan struct {
	Time         time.Duration // of CPU, for each campaign
	Seeds        int
	Every        int   // findings are counted for one fault in so many
	ControlCases int64 // over all formats
	FaultSeed    int
	Subjects     []string
	Contestants  []string
}

var (
	quick = plan{Time: 8 * time.Second, Seeds: 3, Every: 6, ControlCases: 250_000}
	full  = plan{Time: 30 * time.Second, Seeds: 3, Every: 1, ControlCases: 10_000_000}
)

// freshDraw is the default seed of the faults. bytesmith was tuned on the draws 1 to 5, and never on this one.
const freshDraw = 6

func main() {
	log.SetFlags(0)
	commands := map[string]func([]string) error{"deep": runDeep, "names": runNames}
	if len(os.Args) > 1 && commands[os.Args[1]] != nil {
		if err := commands[os.Args[1]](os.Args[2:]); err != nil {
			log.Fatal("bench: ", err)
		}
		return
	}
	isQuick, isFull := flag.Bool("quick", false, "8 s of CPU for each campaign"), flag.Bool("full", false, "30 s of CPU for each campaign")
	campaignTime := flag.Duration("time", 0, "CPU time for each campaign, in place of the mode's")
	seeds := flag.Int("seeds", 0, "campaigns for each contestant, in place of the mode's")
	every := flag.Int("every", 0, "count the findings of one fault in so many, in place of the mode's")
	faultSeed := flag.Int("faults", freshDraw, "the seed that chooses the faults")
	subjects := flag.String("subjects", strings.Join(append(registry.Names(), nativeName), ","), "the implementations to run on")
	names := flag.String("contestants", strings.Join(contestantNames(), ","), "the contestants, and the two checks of findings")
	jobs := flag.Int("jobs", runtime.NumCPU(), "campaigns at once")
	out := flag.String("out", "", "a directory that keeps the builds, results and plot, and lets a stopped run go on")
	flag.Parse()
	if *isQuick == *isFull || flag.NArg() > 0 || *jobs < 1 || *campaignTime < 0 || min(*seeds, *every) < 0 {
		flag.Usage()
		log.Fatal("bench: give either --quick or --full, or the command deep or names")
	}
	p := map[bool]plan{true: quick, false: full}[*isQuick]
	p.Time, p.Seeds, p.Every = cmp.Or(*campaignTime, p.Time), cmp.Or(*seeds, p.Seeds), cmp.Or(*every, p.Every)
	p.FaultSeed, p.Subjects, p.Contestants = *faultSeed, strings.Split(*subjects, ","), strings.Split(*names, ",")
	if err := inArena(p, *out, func(ctx context.Context, a *arena) error { return a.run(ctx, *jobs) }); err != nil {
		log.Fatal("bench: ", err)
	}
}

func (a *arena) run(ctx context.Context, jobs int) error {
	if err := a.plant(); err != nil {
		return err
	}
	if err := a.measure(ctx, jobs); err != nil {
		return err
	}
	groups := groupsOf(a.subjects)
	// Not every contestant runs on the subject in C, so the plot is of those in Go if there are any.
	shown := max(slices.IndexFunc(groups, func(g group) bool { return g.name == allInGo }), 0)
	return a.publish(report(a.plan, a.subjects, groups), "faults.svg", groups[shown])
}
