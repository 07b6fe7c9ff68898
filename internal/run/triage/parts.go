package triage

import (
	"maps"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// A part is what an operation does in the smallest failing program. The later ones here are the
// likelier to be at fault.
type part int

const (
	replaceable part = iota // the failure stays with another operation in its place
	auxiliary               // it moves values, or makes garbage
	counting                // it counts the turns of a loop
	looping                 // it closes or leaves a loop
	supporting              // it is scaffolding that some programs do without, such as a variable
	onNumbers
	onHeap
)

const (
	// stackFamily has the instructions that only push, pop and copy, in the formats that have such.
	stackFamily = "stack"
	// exceptionFamily has those whose label is a handler's, and no place to jump to.
	exceptionFamily = "exception"
)

// partOf needs the count at which the program fails, or 0.
func (e *experiment) partOf(name string, count int64) part {
	u, op := e.profile(e.best).uses[operation(name)], e.opcodeOf(name)
	isHot, isScaffolding := u.times >= leastThreshold, e.scaffolding(e.best)(name)
	switch {
	case op.Family == stackFamily && (count > 0 || op.Operands == ""),
		isScaffolding && e.isInMostCases(operation(name)) && (!u.prints || !isHot),
		count > 0 && e.makesMuch(name, count):
		return auxiliary
	case count > 0 && op.Family != exceptionFamily && e.jumps(name):
		if e.goesBothWays(name) {
			return onNumbers
		}
		return looping
	}
	switch tried, stillFails := e.swapOut(name); {
	case stillFails:
		return replaceable
	case tried == 0 && isHot && !u.onHeap && e.isArithmetic(name):
		return counting // no other in its place keeps the loop going
	case isScaffolding && !e.isArithmetic(name):
		return supporting
	case u.onHeap || tried == 0:
		return onHeap
	}
	return onNumbers
}

// isArithmetic reports whether an operation takes two values, as some others do that could stand for it.
func (e *experiment) isArithmetic(name string) bool {
	p := e.profile(e.best)
	takesTwo := slices.ContainsFunc(p.forms(name), func(form trait) bool { return p.uses[form].reads > 1 })
	return takesTwo && len(e.onePerAction(e.alternatives(name), name)) > 0
}

// goesBothWays reports whether a jump is taken and not taken several times each. A loop's own is not.
func (e *experiment) goesBothWays(name string) bool {
	ways := map[formats.Position]map[formats.Position]int{}
	var from map[formats.Position]int
	e.subject.Check(e.best.Trial, func(s *formats.Step) {
		if from != nil {
			from[s.At]++
		}
		if from = nil; e.subject.Kit.Opcodes[s.Op].Operation == name {
			if ways[s.At] == nil {
				ways[s.At] = map[formats.Position]int{}
			}
			from = ways[s.At]
		}
	})
	for _, to := range ways {
		if times := slices.Collect(maps.Values(to)); len(times) > 1 && slices.Min(times) >= leastThreshold {
			return true
		}
	}
	return false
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
	least := min(parts[names[0]], onNumbers)
	switch {
	case count == 0:
	case least <= auxiliary:
		return names[:1]
	case least <= supporting:
		least = counting
	case e.profile(e.best).uses[operation(names[0])].times < leastThreshold:
		least = supporting // what runs once makes a value, which something else then holds
	}
	return slices.DeleteFunc(names, func(name string) bool { return parts[name] < least })
}
