package triage

import (
	"slices"
)

// unusualFeatures returns those of the smallest case that most cases do without.
func (e *experiment) unusualFeatures() []trait {
	return slices.DeleteFunc(e.profile(e.best).where(featureTrait), e.isInMostCases)
}

// blameWithFeature blames a feature alone if most of its controls fail. Otherwise it pairs the
// feature with the operation whose own case fails with it too, or at which it acts, or else with
// the likeliest suspect.
func (e *experiment) blameWithFeature(features []trait, suspects []string) (diagnosis, bool) {
	if len(features) == 0 {
		return diagnosis{}, false
	}
	feature, p := e.rarest(features), e.profile(e.best)
	if w := e.weigh(feature); w.failsMoreOften() {
		return e.confirm(w, true), true
	}
	for _, name := range e.ranked(p.operations()) {
		if slices.ContainsFunc(e.failuresWith(name, feature), func(j *Judged) bool { return e.doesAll(j, suspects) }) {
			return e.named(operation(name), feature), true
		}
	}
	if site, feature, ok := e.featureAtSite(); ok {
		return e.named(site, feature), true
	}
	if len(suspects) == 0 {
		return diagnosis{}, false
	}
	failing := slices.IndexFunc(suspects, func(name string) bool { return len(e.failuresWith(name, feature)) > 0 })
	return e.named(operation(suspects[max(failing, 0)]), feature), true
}

// failuresWith returns the failures of an operation's own cases that have a feature.
func (e *experiment) failuresWith(name string, feature trait) (failures []*Judged) {
	for _, c := range e.ownCases(name) {
		if !slices.Contains(e.index().cases[feature], c) {
			continue
		}
		if _, j := e.runControl(e.ctx, c, e.first.Verdict.Role); j != nil {
			failures = append(failures, j)
		}
	}
	return failures
}

// doesAll reports whether a case runs each of some operations, on whichever type.
func (t *Triage) doesAll(j *Judged, names []string) bool {
	actions := map[string]bool{}
	for _, name := range t.profile(j).operations() {
		actions[t.opcodeOf(name).Action] = true
	}
	return !slices.ContainsFunc(names, func(name string) bool { return !actions[t.opcodeOf(name).Action] })
}

// featureAtSite returns a feature of the smallest case that acts only at certain operations, with
// the one of those that runs last.
func (e *experiment) featureAtSite() (site, feature trait, ok bool) {
	p, g := e.profile(e.best), e.subject.Kit.Language
	for _, f := range e.unusualFeatures() {
		for _, name := range p.operations() {
			isSite := g != nil && g.FeatureSites[f.name].Has(name)
			if isSite && (!ok || p.uses[operation(name)].latest > p.uses[site].latest) {
				site, feature, ok = operation(name), f, true
			}
		}
	}
	return site, feature, ok
}
