package triage

import (
	"slices"
)

// blameByVariants names what a shrunken case needs, when no one trait of it fails in the suite.
// The first experiment that tells something gives the name.
func (e *experiment) blameByVariants() (diagnosis, bool) {
	for _, try := range []func() (diagnosis, bool){
		e.blameLayout, e.blameOwnCases, e.blameDepth, e.blameNeighbours, e.blameComputation, e.blameSuspects,
	} {
		if d, ok := try(); ok {
			return d, true
		}
	}
	return diagnosis{}, false
}

// blameLayout is for a failure that the code has no part in.
func (e *experiment) blameLayout() (diagnosis, bool) {
	p := e.profile(e.best)
	if len(p.operations()) == 0 {
		return e.blameContainer(slices.Concat(p.where(ruleTrait), e.unusualFeatures()))
	}
	if rules := p.where(ruleTrait); len(rules) > 0 && e.layOutPlainly() != nil {
		return e.blameContainer(rules)
	}
	if large := slices.DeleteFunc(p.largeFields(), e.isCommon); isRefusal(e.best) && len(large) > 0 {
		return e.named(e.rarest(large)), true
	}
	return diagnosis{}, false
}

// blameOwnCases blames an operation that fails in most of the cases that were made to test it. If
// it spoils an object, the rest of the program only decides whether that shows.
func (e *experiment) blameOwnCases() (diagnosis, bool) {
	for _, name := range e.suspects() {
		// A feature may hide that an operand is an object, as a thunk does.
		if !e.profile(e.best).uses[operation(name)].onHeap && len(e.unusualFeatures()) == 0 {
			continue
		}
		if e.failsMostOwnCases(name) {
			d := e.named(operation(name))
			d.mostly, d.passing = true, e.without(name)
			return d, true
		}
	}
	return diagnosis{}, false
}

// blameNeighbours blames two operations that fail only if nothing stands between them.
func (e *experiment) blameNeighbours() (diagnosis, bool) {
	pair, passing := e.adjacentPair()
	if passing == nil {
		return diagnosis{}, false
	}
	d := e.named(e.inOrder(slices.Compact(pair))...)
	d.passing = passing
	return d.confirmedIf(true), true
}

// blameComputation is for a program that has nothing unusual but its numbers.
func (e *experiment) blameComputation() (diagnosis, bool) {
	if len(e.unusualFeatures()) > 0 {
		return diagnosis{}, false
	}
	return e.blameFirstWrongValue(e.profile(e.best).steps)
}

// blameSuspects names the likeliest of the operations and features that could not be shrunk away.
func (e *experiment) blameSuspects() (diagnosis, bool) {
	p, features := e.profile(e.best), e.unusualFeatures()
	suspects := e.likeliest(e.suspects(), 0)
	if p.has(anyTrap) && len(suspects) == 0 && p.has(operation(p.last)) {
		suspects = []string{p.last}
	}
	if d, ok := e.blameWithFeature(features, suspects); ok {
		return d, true
	}
	// A reader of a wrong value is needed to show it, but has no failing case of its own. If the target
	// stops at the reader, only a program that passes without the other clears it.
	failing := slices.DeleteFunc(slices.Clone(suspects), e.hasCleanRecord)
	if len(failing) == 1 && len(suspects) > 1 {
		d := e.named(operation(failing[0]))
		if d.passing = e.without(failing[0]); d.passing != nil || !stops(e.best) {
			return d, true
		}
	}
	// Libraries are not shrunk, so their instructions stay whether the failure needs them or not.
	isInLinking := p.has(libraries) && len(failing) == 0
	if len(suspects) == 0 || isInLinking {
		return e.blameContainer(slices.Concat(p.where(ruleTrait), features))
	}
	if d, ok := e.blameMaker(suspects[0]); ok {
		return d, true
	}
	d := e.named(e.inOrder(suspects[:min(len(suspects), 2)])...)
	d.passing = e.without(suspects[0])
	return d.confirmedIf(d.passing != nil && len(e.suspects()) == 1 && !p.has(anyTrap) && !e.hasRival(suspects[0], false)), true
}

// blameFirstWrongValue puts a constant in place of each result before a step, and blames the first
// operation with which the case then passes. All that follows works on the very same numbers. That
// is no proof for a string or an object, which a VM may keep in another way if it is a constant.
func (e *experiment) blameFirstWrongValue(before int) (diagnosis, bool) {
	p := e.profile(e.best)
	if slices.ContainsFunc(e.suspects(), func(name string) bool { return p.uses[operation(name)].onHeap }) {
		return diagnosis{}, false
	}
	for _, name := range p.byLastUse() {
		u := p.uses[operation(name)]
		computes := !u.onHeap && !u.prints && !e.index().constants[name]
		if !computes || u.latest >= before || p.holdsAnother(name) || e.onlyHidesAConstant(name) {
			continue
		}
		switch j := e.withConstant(name); {
		case j == nil && !e.isInMostCases(operation(name)):
			return diagnosis{}, false // it may have spoiled what a later one reads
		case j != nil && !e.run(j) && j.passes():
			d, w := e.named(operation(name)), e.weigh(operation(name))
			d.mostly, d.always = w.suffices(), w.suffices() && w.passed == 0
			d.passing = &contrast{j, "with a constant in place of " + name}
			isAlone := len(e.suspects()) == 1 || !e.hasCleanRecord(name)
			return d.confirmedIf(isAlone && !runs(j.View, name) && !e.isInMostCases(operation(name))), true
		}
	}
	return diagnosis{}, false
}

// onlyHidesAConstant reports whether an operation that has never failed just moves a value to other
// suspects. With a constant in its place, a VM that folds constants would not run those at all.
func (e *experiment) onlyHidesAConstant(name string) bool {
	isOther := func(suspect string) bool { return suspect != name }
	return e.opcodeOf(name).Family == stackFamily && slices.ContainsFunc(e.suspects(), isOther) && e.hasCleanRecord(name)
}

// hasCleanRecord reports whether no control fails at an operation, on such operands as it has here.
func (e *experiment) hasCleanRecord(name string) bool {
	return !slices.ContainsFunc(e.profile(e.best).forms(name), func(form trait) bool { return len(e.weigh(form).failed) > 0 })
}

// inOrder returns operations as traits, in the order in which they first run.
func (e *experiment) inOrder(names []string) (traits []trait) {
	for _, name := range e.profile(e.best).operations() {
		if slices.Contains(names, name) {
			traits = append(traits, operation(name))
		}
	}
	return traits
}

func (t *Triage) isCommon(of trait) bool {
	return len(t.index().cases[of])*scaffoldingOneIn >= len(t.index().cases[wellFormed])
}

func (t *Triage) isInMostCases(of trait) bool {
	return 2*len(t.index().cases[of]) > len(t.index().cases[wellFormed])
}

// blameContainer is for a case in which no instruction but scaffolding is suspected.
func (e *experiment) blameContainer(unusual []trait) (diagnosis, bool) {
	p, passing := e.profile(e.best), e.layOutPlainly()
	if passing != nil && len(unusual) == 0 {
		unusual = slices.DeleteFunc(p.where(fieldTrait), e.profile(passing.Judged).has)
		slices.SortStableFunc(unusual, func(a, b trait) int { return len(e.index().cases[a]) - len(e.index().cases[b]) })
	}
	if len(unusual) == 0 && p.has(libraries) {
		unusual = []trait{libraries}
	}
	if len(unusual) > 0 {
		d := e.named(unusual[0])
		d.passing = passing
		return d.confirmedIf(passing != nil && len(unusual) == 1), true
	}
	for _, name := range e.ranked(p.operations()) {
		if passing = e.without(name); passing != nil {
			d := e.named(operation(name))
			d.passing = passing
			return d, true
		}
	}
	for _, name := range e.ranked(p.operations()) {
		if slices.ContainsFunc(p.forms(name), func(form trait) bool { return e.weigh(form).passed == 0 }) {
			return e.named(operation(name)), true
		}
	}
	// Nothing is left but a value, and what prints it.
	for _, name := range p.operations() {
		if u := p.uses[operation(name)]; u.prints && u.near && !isRefusal(e.best) {
			return e.named(operation(name)), true
		}
	}
	return diagnosis{}, false
}
