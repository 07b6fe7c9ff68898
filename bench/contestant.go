package main

import (
	"strconv"
)

// A contestant is a way to look for faults.
type contestant struct {
	name string
	// fixed says that it has no seed and ends by itself.
	fixed bool
	// onGo and onC say how it is started on each kind of subject, and are nil if it cannot be.
	onGo, onC func(*start) []string
}

// A start is what a contestant's command is made of. The command runs in a directory
// of its own, where corpus holds the samples.
type start struct {
	*arena
	seed    int
	journal string
	needs   []program
}

func (s *start) use(p program) string {
	s.needs = append(s.needs, p)
	return s.path(p)
}

const (
	conform, fuzz = "conform", "fuzz"
	// These two are no contestants, but are selected like them.
	findings, control = "findings", "control"
)

var contestants = []*contestant{
	{name: conform, fixed: true, onGo: player, onC: playerOnC},
	{name: fuzz, onGo: player, onC: playerOnC},
	// The Go engines take no seed. They do not shrink their inputs, which would take most of a short campaign.
	{name: "go-test", onGo: func(s *start) []string {
		return []string{s.use(goTestProgram), "-test.run=^$", "-test.fuzz=FuzzBytes", "-test.fuzzcachedir=cache", "-test.parallel=1", "-test.fuzzminimizetime=0s"}
	}},
	{name: "go-fuzz", onGo: func(s *start) []string {
		return []string{s.use(goFuzzProgram), "-bin", s.use(goFuzzArchive), "-workdir=.", "-procs=1", "-minimize=0"}
	}},
	{name: "afl++", onC: func(s *start) []string {
		return []string{
			"env", "AFL_NO_UI=1", "AFL_NO_AFFINITY=1", "AFL_SKIP_CPUFREQ=1",
			"afl-fuzz", "-i", "corpus", "-o", "out", "-t", "1000", "-s", strconv.Itoa(s.seed), "-c", s.use(cmplogProgram), "--", s.use(aflProgram), "0", s.journal,
		}
	}},
}

func player(s *start) []string { return []string{s.use(playerProgram), "-seed", strconv.Itoa(s.seed)} }

func playerOnC(s *start) []string { return append(player(s), "-program", s.use(nativeProgram)) }

func (c *contestant) on(s *subject) func(*start) []string {
	if s.name == nativeName {
		return c.onC
	}
	return c.onGo
}

func contestantNames() (names []string) {
	for _, c := range contestants {
		names = append(names, c.name)
	}
	return append(names, findings, control)
}
