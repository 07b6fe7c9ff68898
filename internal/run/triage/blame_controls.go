package triage

import (
	"cmp"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
)

// blameByControls looks for one trait that makes the suite's cases fail too. In a case that
// is shrunk, each trait is one that the failure needs.
func (e *experiment) blameByControls(shrunk bool) (diagnosis, bool) {
	j, p := e.best, e.profile(e.best)
	if !e.anyPassed {
		if d, ok := e.wholeClass(wellFormed); ok {
			return d, true
		}
	}
	for _, broken := range p.where(ruleTrait) {
		// A target that checks nothing gets past some bad instructions, so passes do not clear their rule.
		endsAtIt := broken.name == j.View.Result.Cause && j.printsAllExpected()
		if endsAtIt || j.Rule != nil && broken == rule(j.Rule.ID) {
			return e.named(broken).confirmedIf(shrunk && len(e.suspects()) < 2), true
		}
	}
	// A reader that loses the high bits of a count fails at whichever instruction depends on the rest.
	if w, ok := e.weightiest(p.largeFields(), shrunk); ok && w.passed == 0 {
		return e.confirm(w, shrunk), true
	}
	if p.has(anyTrap) && j.printsAllExpected() {
		if d, ok := e.blameTrap(); ok {
			return d, true
		}
	}
	suspects := e.suspects()
	candidates := slices.Concat(slices.DeleteFunc(p.where(featureTrait), e.failsEitherWay), p.where(ruleTrait))
	for _, name := range p.operations() {
		isNeeded := len(suspects) == 0 || slices.Contains(suspects, name) || name == p.last && p.has(anyTrap)
		if shrunk && isNeeded || !shrunk && (p.uses[operation(name)].near || name == e.focus(j.Trial)) {
			candidates = append(append(candidates, operation(name)), p.forms(name)...)
		}
	}
	neverPrints := func(name string) bool {
		w := e.weigh(operation(name))
		return p.uses[w.trait].prints && w.passed == 0 && w.suffices() && !isRefusal(j)
	}
	if shrunk && len(suspects) == 0 && !slices.ContainsFunc(p.operations(), neverPrints) {
		candidates = append(candidates, slices.DeleteFunc(p.where(fieldTrait), e.isInMostCases)...)
	}
	w, ok := e.weightiest(candidates, shrunk)
	if !ok {
		return diagnosis{}, false
	}
	if shrunk && w.kind == operationTrait {
		// The controls of an instruction fail too if they get their operands from a faulty one.
		if d, ok := e.blameFirstWrongValue(p.uses[operation(w.name)].latest); ok {
			return d, true
		}
		if d, ok := e.blameMaker(w.name); ok {
			return d, true
		}
	}
	return e.confirm(w, shrunk), true
}

// blameMaker blames what runs before the reader of an object, if it fails in all its own cases, and
// in some of them without that reader.
func (e *experiment) blameMaker(reader string) (diagnosis, bool) {
	p := e.profile(e.best)
	isUnread := func(j *Judged) bool { return !j.traits.has(operation(reader)) }
	for _, name := range p.byLastUse() {
		if name == reader || !p.uses[operation(reader)].onHeap {
			break
		}
		if w := e.weighOwnCases(name, enoughControls); w.passed == 0 && len(w.failed) > 1 && slices.ContainsFunc(w.failed, isUnread) {
			d := e.named(operation(name))
			d.mostly = true
			return d, true
		}
	}
	return diagnosis{}, false
}

// failsEitherWay reports whether a feature, such as a word size, has an alternative that fails too.
func (e *experiment) failsEitherWay(feature trait) bool {
	alternatives := e.subject.Kit.Alternatives
	failsToo := func(other generators.FeatureName) bool {
		return string(other) != feature.name && e.weigh(trait{kind: featureTrait, name: string(other)}).suffices()
	}
	return slices.Contains(alternatives, generators.FeatureName(feature.name)) && slices.ContainsFunc(alternatives, failsToo)
}

// blameTrap blames a run-time error, if it goes wrong at several instructions.
func (e *experiment) blameTrap() (diagnosis, bool) {
	if d, ok := e.wholeClass(anyTrap); ok {
		return d, true
	}
	w := e.weigh(trait{kind: trapTrait, name: e.best.View.Result.Cause})
	elsewhere := func(j *Judged) bool { return j.traits.last != e.profile(e.best).last }
	if w.passed > 0 || !slices.ContainsFunc(w.failed, elsewhere) {
		return diagnosis{}, false
	}
	d := e.named(w.trait)
	d.always = true
	return d.confirmedIf(len(w.failed) > 2), true
}

// weightiest returns the trait with the most failing controls, of those that suffice and that no
// other explains.
func (e *experiment) weightiest(candidates []trait, shrunk bool) (weight, bool) {
	var sufficient []weight
	for _, c := range candidates {
		w := e.weigh(c)
		if shrunk && c.kind == operationTrait && c.class != 0 {
			// Classes of operands do not show a feature, which may be all that fails in their controls.
			w = w.apartFrom(e.unusualFeatures())
		}
		if w.suffices() {
			sufficient = append(sufficient, w)
		}
	}
	isExplained := func(w weight) bool {
		return slices.ContainsFunc(sufficient, func(other weight) bool { return other.explains(w) })
	}
	left := slices.DeleteFunc(slices.Clone(sufficient), isExplained)
	// Scaffolding that is handed a spoiled value fails in its controls too, and only shrinking tells which it is.
	isScaffolding := func(w weight) bool { return e.scaffolding(e.best)(w.name) }
	if others := slices.DeleteFunc(slices.Clone(left), isScaffolding); !shrunk && len(others) > 0 {
		left = others
	}
	if len(left) == 0 {
		return weight{}, false
	}
	return slices.MaxFunc(left, func(a, b weight) int {
		return cmp.Or(len(a.failed)-len(b.failed), e.breakTie(a.trait, b.trait))
	}), true
}

// breakTie is positive if a is the likelier of two traits with as many failing controls. The
// commoner may be why the other's controls fail. But an operation that fails only on some operands
// is likelier to be in the program by chance the commoner it is, unless any program needs it.
func (e *experiment) breakTie(a, b trait) int {
	isForm := func(of trait) bool {
		return of.kind == operationTrait && of.class != 0 && !e.index().scaffolding[of.name]
	}
	if isForm(a) && isForm(b) {
		a, b = operation(b.name), operation(a.name)
	}
	return len(e.index().cases[a]) - len(e.index().cases[b])
}

// confirm tests a trait that suffices by taking it out of the smallest case.
func (e *experiment) confirm(w weight, shrunk bool) (d diagnosis) {
	if w.kind != operationTrait {
		d = e.named(w.trait)
		d.always = w.passed == 0
		// The name of a probe of some large count would mislead, if the failure needs none.
		isUnlike := func(j *Judged) bool {
			return j.Area != suite.AreaContainer || len(j.traits.largeFields()) > 0 && len(e.profile(e.best).largeFields()) == 0
		}
		probes := slices.DeleteFunc(slices.Clone(w.failed), isUnlike)
		if w.kind == fieldTrait && len(probes) > 0 {
			d.name = slices.MinFunc(probes, func(a, b *Judged) int { return cmp.Compare(a.Name, b.Name) }).Name
		}
		if shrunk {
			d.passing = e.layOutPlainly()
		}
		return d.confirmedIf(d.passing != nil && len(e.suspects()) == 0 && w.kind != fieldTrait)
	}
	d = e.named(operation(w.name))
	d.mostly, d.always = true, w.class == 0 && w.passed == 0
	if shrunk {
		d.passing = e.without(w.name)
	}
	return d.confirmedIf(d.passing != nil && !e.hasRival(w.name, d.always))
}

// hasRival reports whether another operation of the smallest case may be at fault as well. If it
// has spoiled an object or a variable, a constant in place of the reader hides that too.
func (e *experiment) hasRival(name string, alwaysFails bool) bool {
	p, suspects := e.profile(e.best), e.suspects()
	return slices.ContainsFunc(p.operations(), func(rival string) bool {
		if rival == name || e.isInMostCases(operation(rival)) && !slices.Contains(suspects, rival) {
			return false
		}
		u, w := p.uses[operation(rival)], e.weigh(operation(rival))
		failsBefore := u.latest < p.uses[operation(name)].latest && e.failsMostOwnCases(rival)
		mayBeAtFault := !alwaysFails && u.onHeap || w.passed == 0
		return failsBefore || mayBeAtFault && slices.Contains(suspects, rival)
	})
}
