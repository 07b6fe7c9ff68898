package triage

import (
	"slices"
)

// A part is what an operation does in the smallest failing program. The later ones here are the
// likelier to be at fault.
type part int

const (
	replaceable part = iota // the failure stays with another operation in its place
	auxiliary               // it moves values, counts the turns of a loop, or makes garbage
	supporting              // it is scaffolding that some programs do without, such as a variable
	onNumbers
	onHeap
)

// stackFamily has the instructions that only push, pop and copy, in the formats that have such.
const stackFamily = "stack"

// partOf needs the count at which the program fails, or 0.
func (e *experiment) partOf(name string, count int64) part {
	u := e.profile(e.best).uses[operation(name)]
	isHot := u.times >= leastThreshold
	if op := e.opcodeOf(name); op.Family == stackFamily && (count > 0 || op.Operands == "") || count > 0 && e.jumps(name) {
		return auxiliary
	}
	if e.scaffolding(e.best)(name) {
		if e.isInMostCases(operation(name)) && (!u.prints || !isHot) {
			return auxiliary
		}
		return supporting
	}
	switch tried, stillFails := e.swapOut(name); {
	case stillFails:
		return replaceable
	case tried == 0 && isHot && !u.onHeap, count > 0 && e.makesMuch(name, count):
		return auxiliary
	case u.onHeap || tried == 0:
		return onHeap
	}
	return onNumbers
}

// likeliest returns those of some operations that have a part of their own in the failure, the
// likeliest first. If none has, it returns those that come nearest.
func (e *experiment) likeliest(names []string, count int64) []string {
	if len(names) < 2 {
		return names
	}
	parts := map[string]part{}
	for _, name := range names {
		parts[name] = e.partOf(name, count)
	}
	names = slices.Clone(names)
	slices.SortStableFunc(names, func(a, b string) int { return int(parts[b] - parts[a]) })
	if parts[names[0]] <= auxiliary && count > 0 {
		return names[:1]
	}
	least := min(parts[names[0]], onNumbers)
	// What runs once makes a value, which something else then holds.
	if count > 0 && e.profile(e.best).uses[operation(names[0])].times < leastThreshold {
		least = min(least, supporting)
	}
	return slices.DeleteFunc(names, func(name string) bool { return parts[name] < least })
}

// featureAtSite returns a feature of the smallest case that acts only at certain operations, with
// the one of those that runs last.
func (e *experiment) featureAtSite() (site, feature trait, ok bool) {
	p, g := e.profile(e.best), e.subject.Kit.Language
	for _, f := range e.unusualFeatures() {
		for _, name := range p.operations() {
			isSite := g != nil && slices.Contains(g.FeatureSites[f.name], name)
			if isSite && (!ok || p.uses[operation(name)].latest > p.uses[site].latest) {
				site, feature, ok = operation(name), f, true
			}
		}
	}
	return site, feature, ok
}
