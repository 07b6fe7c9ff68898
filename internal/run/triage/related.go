package triage

import (
	"cmp"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/internal/leaf/partition"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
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

// confounder returns another cause that a finding in doubt could not be shrunk free of, or nil.
// It prefers one that fails in the same way, and then the simplest.
func (t *Triage) confounder(f *Finding) *Finding {
	// An instruction that has come out of two kinds of failure is no accident.
	isRepeated := f.isOfOneOperation() && !f.unfinished && slices.ContainsFunc(t.Findings, func(other *Finding) bool {
		return other.Cause == f.Cause && other.First.Verdict.Kind != f.First.Verdict.Kind
	})
	inDoubt := f.certainty != reports.Confirmed || f.lead().kind == ruleTrait
	if !inDoubt || isRepeated || !f.Example.isProgram() {
		return nil
	}
	var alike, unlike []*Finding
	for _, other := range t.Findings {
		switch {
		case other.Cause == f.Cause || !t.confounds(other, f):
		case other.failsLike(f.First):
			alike = append(alike, other)
		default:
			unlike = append(unlike, other)
		}
	}
	for _, others := range [][]*Finding{alike, unlike} {
		if len(others) > 0 {
			return slices.MinFunc(others, simplerFirst)
		}
	}
	return nil
}

// confounds reports whether a finding's smallest case has all that another cause needs to fail.
func (t *Triage) confounds(other, f *Finding) bool {
	isPlain := len(other.needs) > 0 && other.count == 0 && !other.Flaky && !other.stray && other.lead().kind != generalTrait
	// An instruction that works in most programs is a poor explanation, but better than none.
	seldomFails := other.lead().kind == operationTrait && !other.mostly && other.certainty != reports.Confirmed
	hasOwnName := f.certainty != reports.Unexplained && !f.unfinished
	// One that most programs run would explain them all, so it must at least fail in the same way.
	isEverywhere := t.isCommon(other.lead()) && !other.always && (other.unfinished || !other.failsLike(f.First))
	if !isPlain || isEverywhere || seldomFails && (hasOwnName || !other.failsLike(f.First)) || other.First.Verdict.Role != f.First.Verdict.Role {
		return false
	}
	p := t.profile(f.Example)
	if !p.hasAll(other.needs) {
		return false
	} else if !hasOwnName && other.certainty == reports.Confirmed {
		return true
	}
	isHalfOfPair := other.mostly && len(f.needs) > 1 && slices.Contains(f.needs, other.lead())
	// An instruction that the shrinker could not remove has a part in the failure, whatever its operands.
	isNeeded := !f.unfinished && f.count == 0 && other.isOfOneOperation() && !t.scaffolding(f.Example)(other.lead().name)
	// A wrong value may show in any way, at whichever instruction reads it.
	givesWrongValue := other.First.Verdict.Kind == oracles.KindWrongOutput || other.First.Verdict.Kind == oracles.KindWrongResult
	isProven := other.certainty == reports.Confirmed && (other.failsLike(f.First) || givesWrongValue && f.lead().kind == operationTrait)
	spoilsHeap := other.mostly && p.uses[other.lead()].onHeap && trial.Died(&other.First.Verdict) && trial.Died(&f.First.Verdict)
	return isHalfOfPair || isNeeded && isProven || spoilsHeap || t.hasFailingForm(f.Example, other)
}

func (f *Finding) isOfOneOperation() bool {
	return len(f.needs) == 1 && f.lead().kind == operationTrait
}
