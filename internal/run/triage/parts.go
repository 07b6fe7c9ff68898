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
	p := e.profile(e.best)
	u := p.uses[operation(name)]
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
	readsCount := slices.ContainsFunc(p.forms(name), func(form trait) bool {
		return slices.ContainsFunc(p.uses[form].operands[:], func(o formats.Operand) bool {
			n, isNumber := constantOf(o)
			return isNumber && n.Number() >= float64(max(count, leastGarbage))
		})
	})
	switch tried, stillFails := e.swapOut(name); {
	case stillFails:
		return replaceable
	case tried == 0 && isHot && !u.onHeap, count > 0 && !isHot && readsCount:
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

// turns returns how often the smallest case runs its busiest operation.
func (e *experiment) turns() (most int) {
	for _, u := range e.profile(e.best).uses {
		most = max(most, u.times)
	}
	return most
}

// isDeep reports whether the smallest case still runs an instruction many times over, or is large.
func (e *experiment) isDeep() bool { return e.turns() > 50+e.lines() || e.lines() > maxEdited }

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
	names := e.likeliest(e.ranked(e.profile(e.best).operations()), count)
	d := e.named(e.inOrder(names[:min(len(names), 2)])...)
	d.name = strings.Replace(d.name, "/exec/", "/"+suite.AreaDeep+"/", 1)
	d.count, d.passing = count, passing
	return d
}
