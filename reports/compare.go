package reports

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// A Comparison puts runs side by side, and says what the last of them changed.
type Comparison struct {
	runs    []Run
	entries []entry // in the order of changes, and then by cause
}

// An entry is one cause, and how it stands in each run.
type entry struct {
	finding   *Finding // from the last run that has it
	run       int      // which that is
	standings []standing
	change    change
}

// A standing is what one run says of a cause.
type standing string

const (
	fails    standing = "fails"
	passes   standing = "passes"
	untested standing = "not tested"
	// masked is for a cause whose cases fail for another.
	masked standing = "fails otherwise"
)

// A change compares the last run with the nearest before it that failed or passed.
type change string

const (
	changeNew     change = "new"
	changeFixed   change = "fixed"
	changeOpen    change = "still failing"
	changeUnknown change = "not retested"
	changeEarlier change = "fixed earlier"
)

var changes = []change{changeNew, changeFixed, changeOpen, changeUnknown, changeEarlier}

// Compare matches the findings of runs, oldest first, by their causes. A finding is
// fixed only in a run that tested for it: one that passed its cases, or a campaign of at
// least half the size that reached its rule and its opcode.
func Compare(runs []Run) *Comparison {
	c := &Comparison{runs: runs}
	records := make([]record, len(runs))
	latest := map[string]int{}
	for i, run := range runs {
		records[i] = newRecord(run.Report)
		for cause := range records[i].findings {
			latest[cause] = i
		}
	}
	for _, cause := range slices.Sorted(maps.Keys(latest)) {
		source := &records[latest[cause]]
		e := entry{finding: source.findings[cause], run: latest[cause]}
		for i := range records {
			e.standings = append(e.standings, records[i].standing(e.finding, source))
		}
		e.change = changeOf(e.standings)
		c.entries = append(c.entries, e)
	}
	slices.SortStableFunc(c.entries, func(a, b entry) int {
		return cmp.Compare(slices.Index(changes, a.change), slices.Index(changes, b.change))
	})
	return c
}

// NewFindings returns the number of findings that are new in the last run, and that its
// baseline does not list.
func (c *Comparison) NewFindings() (n int) {
	for _, e := range c.entries {
		if e.change == changeNew && !e.finding.Known {
			n++
		}
	}
	return n
}

func changeOf(standings []standing) change {
	now, before := standings[len(standings)-1], untested
	for _, s := range standings[:len(standings)-1] {
		if s == fails || s == passes {
			before = s
		}
	}
	switch {
	case now == fails && before == fails:
		return changeOpen
	case now == fails:
		return changeNew
	case before != fails:
		return changeEarlier
	case now == passes:
		return changeFixed
	default:
		return changeUnknown
	}
}

// A record is a report, indexed for comparison.
type record struct {
	*Report
	findings map[string]*Finding       // by cause
	failed   map[string][]string       // the names of cases, by the id of their finding
	statuses map[string]oracles.Status // by the name of the case
}

func newRecord(r *Report) record {
	rec := record{r, map[string]*Finding{}, map[string][]string{}, map[string]oracles.Status{}}
	for f := range r.Causes() {
		// A fix may be partial, so each cause is followed on its own.
		rec.findings[f.Cause] = new(*f)
		rec.findings[f.Cause].Related = nil
	}
	for _, c := range r.Cases {
		rec.statuses[c.Name] = c.Status
		if c.Status == oracles.Fail {
			rec.failed[c.Finding] = append(rec.failed[c.Finding], c.Name)
		}
	}
	return rec
}

// standing judges a finding of the source run by this one.
func (r *record) standing(f *Finding, source *record) standing {
	switch {
	case r.findings[f.Cause] != nil:
		return fails
	case len(r.Cases) == 0:
		return r.campaignStanding(f, source)
	case r.Command == Replay:
		if names := r.replayed(f); names != nil {
			return r.caseStanding(names)
		}
	}
	return r.caseStanding(source.failed[f.ID])
}

// replayed returns the cases of a replay that are named after the finding.
func (r *record) replayed(f *Finding) (names []string) {
	for _, c := range r.Cases {
		if c.Name == f.Cause || c.Finding == f.ID || strings.HasSuffix(c.Name, "/"+f.ID) {
			names = append(names, c.Name)
		}
	}
	return names
}

func (r *record) caseStanding(names []string) standing {
	passed := 0
	for _, name := range names {
		switch r.statuses[name] {
		case oracles.Fail:
			return masked
		case oracles.Pass:
			passed++
		}
	}
	if passed == 0 || passed < len(names) {
		return untested
	}
	return passes
}

func (r *record) campaignStanding(f *Finding, source *record) standing {
	here, there := r.format(f.Format), source.format(f.Format)
	if here == nil || there == nil || here.Passed == 0 || 2*(here.Passed+here.Failed) < there.Passed+there.Failed ||
		(r.Target == "") != (source.Target == "") || // the built-in oracles ask nothing of a target
		f.Rule != nil && !slices.Contains(here.Rules.Reached, string(f.Rule.ID)) ||
		f.Opcode != nil && !slices.Contains(here.Opcodes.Reached, f.Opcode.Name) {
		return untested
	}
	return passes
}
