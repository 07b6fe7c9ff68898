package triage

import (
	"cmp"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/internal/leaf/partition"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// Groups returns the findings in groups that probably come from one fault, such as a helper
// that several instructions call. The one that says most leads its group. That does not go by
// counts, so that it is the same from night to night.
func (t *Triage) Groups() [][]*Finding {
	ranks := map[*Finding]int{}
	for _, f := range t.Findings {
		ranks[f] = t.rank(f)
	}
	findings := slices.SortedFunc(slices.Values(t.Findings), func(a, b *Finding) int {
		return cmp.Or(ranks[a]-ranks[b], t.needsLess(a, b), simplerFirst(a, b), cmp.Compare(a.ID, b.ID))
	})
	groups := partition.ByKeys(findings, t.ties)
	for _, f := range t.Pending() {
		groups = append(groups, []*Finding{f})
	}
	return groups
}

// rank is lower for a finding that says more about the fault.
func (t *Triage) rank(f *Finding) int {
	mayBeSideEffect := f.First.inPassing || f.isQuirk() || t.confounder(f) != nil
	switch {
	case classes[f.lead()] != "":
		return 0
	case mayBeSideEffect || f.certainty == reports.Unexplained:
		return 4
	case trial.Died(&f.First.Verdict):
		return 1
	case f.certainty == reports.Confirmed:
		return 2
	}
	return 3
}

// needsLess is negative if the input of a runs fewer operations than that of b.
func (t *Triage) needsLess(a, b *Finding) int {
	count := func(f *Finding) int {
		if f.lead().kind != operationTrait {
			return 0
		}
		return len(t.profile(f.Example).operations())
	}
	return count(a) - count(b)
}

func simplerFirst(a, b *Finding) int {
	return cmp.Or(len(a.needs)-len(b.needs), cmp.Compare(a.Cause, b.Cause))
}
