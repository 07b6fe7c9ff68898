package triage

import (
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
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

// leastGarbage is the smallest number that is taken for an amount of garbage to make.
const leastGarbage = 1000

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

// makesMuch reports whether an operation runs just a few times, on a number as large as the count.
func (e *experiment) makesMuch(name string, count int64) bool {
	p := e.profile(e.best)
	isLarge := func(o formats.Operand) bool {
		n, isNumber := constantOf(o)
		return isNumber && n.Number() >= float64(max(count, leastGarbage))
	}
	readsCount := func(form trait) bool { return slices.ContainsFunc(p.uses[form].operands[:], isLarge) }
	return p.uses[operation(name)].times < leastThreshold && slices.ContainsFunc(p.forms(name), readsCount)
}

// aroundGarbage returns the operations on either side of one that only makes garbage. A collection
// there has lost what the first stored and the second reads.
func (e *experiment) aroundGarbage(count int64) (names []string) {
	ran := e.profile(e.best).byLastUse()
	isMaker := func(name string) bool { return !e.index().scaffolding[name] && e.makesMuch(name, count) }
	maker := slices.IndexFunc(ran, isMaker)
	if maker < 0 || e.without(ran[maker]) == nil {
		return nil
	}
	takesPart := func(name string) bool { return e.partOf(name, count) > auxiliary }
	before, after := ran[:maker], ran[maker+1:]
	slices.Reverse(before)
	for _, side := range [][]string{before, after} {
		if i := slices.IndexFunc(side, takesPart); i >= 0 {
			names = append(names, side[i])
		}
	}
	return names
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

// turns returns how often the smallest case runs its busiest operation.
func (e *experiment) turns() (most int) {
	for _, u := range e.profile(e.best).uses {
		most = max(most, u.times)
	}
	return most
}

// isDeep reports whether the smallest case still runs an instruction many times over, or makes
// much data, or is large.
func (e *experiment) isDeep() bool {
	// The reference charges further steps for the bytes that an instruction makes.
	makesMuch := e.best.View.Result.Steps > int64(e.profile(e.best).steps+leastGarbage)
	return e.turns() > 50+e.lines() || makesMuch || e.lines() > maxEdited
}

// isCount reports whether a number of the smallest case may be how often it loops, or how much it
// makes. Any other only happens to send it another way.
func (e *experiment) isCount(n int64) bool {
	const leastSize = 256
	makesMuch := n >= leastSize && (e.best.View.Result.Steps > leastGarbage || int64(len(e.best.Data)) > n)
	return makesMuch || 2*int64(e.turns()) > n && e.turns() > e.lines()/2
}

// blameCount names the operations that take part in a failure that needs a long run. The count
// is 0 if no one number decides on that.
func (e *experiment) blameCount(count int64, passing *contrast) diagnosis {
	count = max(count, 1)
	names := e.aroundGarbage(count)
	if len(names) == 0 {
		names = e.likeliest(e.ranked(e.profile(e.best).operations()), count)
	}
	needs := e.inOrder(names[:min(len(names), 2)])
	if site, feature, ok := e.featureAtSite(); ok {
		needs = []trait{site, feature}
	}
	d := e.namedDeep(count, needs...)
	d.passing = passing
	return d
}

// blameSize names the operations that a large program is made of, when it will not shrink.
func (e *experiment) blameSize() diagnosis {
	p, turns := e.profile(e.best), e.turns()
	names := slices.DeleteFunc(p.operations(), func(name string) bool { return 4*p.uses[operation(name)].times < turns })
	if len(names) == 0 {
		return e.guess()
	}
	return e.namedDeep(1, e.inOrder(e.ranked(names)[:min(len(names), 2)])...)
}

func (t *Triage) namedDeep(count int64, needs ...trait) diagnosis {
	d := t.named(needs...)
	d.name, d.count = strings.Replace(d.name, "/exec/", "/"+suite.AreaDeep+"/", 1), count
	return d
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
