package triage

import (
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
)

// leastGarbage is the smallest number that is taken for an amount of garbage to make.
const leastGarbage = 1000

// mostBytesPerStep is more than any reference makes for one step. A number that the run's steps do
// not pay for is no size.
const mostBytesPerStep = 16

// makesMuch reports whether an operation takes a large number for a size. One that counts up to
// such a number runs about as many times.
func (e *experiment) makesMuch(name string, count int64) bool {
	p := e.profile(e.best)
	if e.allocates() {
		count = 0 // the garbage may come in portions of several sizes
	}
	times := p.uses[operation(name)].times
	isSize := func(o formats.Operand) bool {
		n, isNumber := constantOf(o)
		isPaidFor := n.Number() <= float64(mostBytesPerStep*e.best.View.Result.Steps)
		return isNumber && n.Number() >= float64(max(count, leastGarbage, 10*int64(times))) && (isPaidFor || times < leastThreshold)
	}
	readsSize := func(form trait) bool { return slices.ContainsFunc(p.uses[form].operands[:], isSize) }
	return (times < leastThreshold || e.allocates()) && slices.ContainsFunc(p.forms(name), readsSize)
}

// allocates reports whether the smallest case makes much data. The reference charges further steps for that.
func (e *experiment) allocates() bool {
	return e.best.View.Result.Steps > int64(e.profile(e.best).steps+leastGarbage)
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
	takesPart := func(name string) bool { return e.partOf(name, count) >= supporting }
	before, after := ran[:maker], ran[maker+1:]
	slices.Reverse(before)
	for _, side := range [][]string{before, after} {
		if i := slices.IndexFunc(side, takesPart); i >= 0 {
			names = append(names, side[i])
		}
	}
	return names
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
	return e.turns() > 50+e.lines() || e.allocates() || e.lines() > maxEdited
}

// isCount reports whether a number of the smallest case may be how often it loops, or how much it
// makes. Any other only happens to send it another way.
func (e *experiment) isCount(n int64) bool {
	const leastSize = 256
	makesMuch := n >= leastSize && (e.best.View.Result.Steps > leastGarbage || int64(len(e.best.Data)) > n)
	return makesMuch || 2*int64(e.turns()) > n && e.turns() > e.lines()/2
}

// blameDepth names the operations that take part in a failure that needs a long run.
func (e *experiment) blameDepth() (diagnosis, bool) {
	count, passing := e.threshold()
	if passing == nil && !e.isDeep() {
		return diagnosis{}, false
	}
	count = max(count, 1) // if no one number decides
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
	return d, true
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
