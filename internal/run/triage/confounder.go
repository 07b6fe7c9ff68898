package triage

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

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
	p := t.profile(f.Example)
	if !t.mayExplain(other, f) || !p.hasAll(other.needs) {
		return false
	}
	isHalfOfPair := other.mostly && len(f.needs) > 1 && slices.Contains(f.needs, other.lead())
	bothDie := trial.Died(&other.First.Verdict) && trial.Died(&f.First.Verdict)
	spoilsHeap := other.mostly && p.uses[other.lead()].onHeap && bothDie
	isProven := other.certainty == reports.Confirmed && (!f.hasOwnName() || t.takesPartIn(other, f))
	return isHalfOfPair || spoilsHeap || isProven || t.hasFailingForm(f.Example, other)
}

// mayExplain reports whether a cause is of a kind that says something about another finding.
func (t *Triage) mayExplain(other, f *Finding) bool {
	lead, failsAlike := other.lead(), other.failsLike(f.First)
	isPlain := len(other.needs) > 0 && other.count == 0 && !other.Flaky && !other.stray && lead.kind != generalTrait
	// An instruction that works in most programs is a poor explanation, but better than none.
	seldomFails := lead.kind == operationTrait && !other.mostly && other.certainty != reports.Confirmed
	isTooPoor := seldomFails && (f.hasOwnName() || !failsAlike)
	// One that most programs run would explain them all, so it must at least fail in the same way.
	// A loop, though, may turn its wrong value into any failure.
	mayLoopOn := f.count > 0 && other.givesWrongValue()
	isEverywhere := t.isCommon(lead) && !other.always && (other.unfinished || !failsAlike && !mayLoopOn)
	return isPlain && !isTooPoor && !isEverywhere && other.First.Verdict.Role == f.First.Verdict.Role
}

// takesPartIn reports whether a finding's short program needs the instruction of another. That then
// has a part in the failure, whatever its operands, and a wrong value of its may show in any way.
func (t *Triage) takesPartIn(other, f *Finding) bool {
	isNeeded := f.count == 0 && other.isOfOneOperation() && !t.scaffolding(f.Example)(other.lead().name)
	return isNeeded && (other.failsLike(f.First) || other.givesWrongValue() && f.lead().kind == operationTrait)
}

func (f *Finding) givesWrongValue() bool {
	kind := f.First.Verdict.Kind
	return kind == oracles.KindWrongOutput || kind == oracles.KindWrongResult
}

func (f *Finding) hasOwnName() bool { return f.certainty != reports.Unexplained && !f.unfinished }
