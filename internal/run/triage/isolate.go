package triage

import (
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// mostIsolated is how many sets of operands an operation is tried on, on its own.
const mostIsolated = 8

// isolated runs an operation on its own, on the numbers that it had in the smallest case. It puts
// them in place of the constants of a small program that tests the operation, and returns that
// if it then fails as the case does.
func (e *experiment) isolated(name string, template *Judged) *Judged {
	p, forms := e.profile(e.best), e.profile(template).forms(name)
	if len(forms) == 0 {
		return nil
	}
	old := e.profile(template).uses[forms[0]].operands
	inTemplate := e.experiment(e.ctx, template, e.budget)
	own := p.forms(name)
	for _, form := range slices.Backward(own[max(len(own)-mostIsolated, 0):]) {
		j, steps := inTemplate.edited(func(l *listing.Listing) bool { return substitute(l, old, p.uses[form].operands) })
		if j != nil && steps.has(form) && e.run(j) {
			return j
		}
	}
	return nil
}

// substitute changes one constant of a listing for each number that changes.
func substitute(l *listing.Listing, from, to [2]formats.Operand) (changed bool) {
	var done []*listing.Operand
	for i := range from {
		old, isNumber := constantOf(from[i])
		wanted, wantsNumber := constantOf(to[i])
		if !isNumber || !wantsNumber {
			continue
		}
		l.Walk(func(o *listing.Operand) {
			if len(done) <= i && !slices.Contains(done, o) && spells(o, old) {
				*o, done, changed = wanted, append(done, o), true
			}
		})
	}
	return changed
}

// spells reports whether an operand stands for a number. Some formats give a double by its bits.
func spells(o *listing.Operand, number listing.Operand) bool {
	if o.Kind != listing.IntKind && o.Kind != listing.FloatKind {
		return false
	}
	return o.Int == number.Int || number.Kind == listing.FloatKind && o.Number() == number.Number()
}

func constantOf(o formats.Operand) (listing.Operand, bool) {
	if o.Kind == formats.FloatOperand {
		return listing.Float(math.Float64frombits(o.Bits)), true
	}
	return listing.Int(int64(o.Bits)), o.Kind == formats.IntOperand
}

// isolateSuspects leaves the smallest case for a program in which one of its operations fails on
// its own. That saves shrinking a loop which only works its way to the wrong operands.
func (e *experiment) isolateSuspects() {
	p, size := e.profile(e.best), e.best.bulk()
	for _, name := range e.ranked(p.operations()) {
		if e.stopped() || e.index().scaffolding[name] || !p.uses[operation(name)].near {
			continue
		}
		if template := e.templateFor(name); template != nil {
			if j := e.isolated(name, template); j != nil && j.bulk() < size {
				e.adopt(j)
				return
			}
		}
	}
}

// templateFor returns the shortest case of the suite that was made to test an operation.
func (e *experiment) templateFor(name string) (best *Judged) {
	for _, c := range e.ownCases(name) {
		if !e.index().mayStop[c] && (best == nil || len(c.Data) < len(best.Data)) {
			best = &Judged{Trial: c}
		}
	}
	if best != nil {
		best.View, _ = e.subject.Check(best.Trial, nil)
		best.Verdict.Role = e.first.Verdict.Role
	}
	return best
}
