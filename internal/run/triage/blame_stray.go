package triage

import (
	"regexp"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// straySuffix follows the name of an operation that prints text of its own.
const straySuffix = "+output"

var words = regexp.MustCompile(`\pL{2,}`)

// printsWords reports whether the target's first wrong line has words, where the reference has
// a number or nothing.
func (j *Judged) printsWords() bool {
	if j.Verdict.Kind != oracles.KindWrongOutput {
		return false
	}
	expected, actual := j.wrongLines()
	return words.MatchString(actual) && !words.MatchString(expected)
}

// apartFromWrongValues gives an operation that prints text of its own a name of its own, if other
// cases show that it computes wrongly too. Those are two faults.
func (e *experiment) apartFromWrongValues(d diagnosis) diagnosis {
	isPlain := d.isOfOneOperation() && d.count == 0
	breaksSilence := e.best.printsWords() && e.best.Verdict.Expected.Output == ""
	if !isPlain || !breaksSilence || e.index().printers[d.needs[0].name] || !e.runsEachLine() {
		return d
	}
	isWrongValue := func(j *Judged) bool { return j.Verdict.Kind == oracles.KindWrongOutput && !j.printsWords() }
	if slices.ContainsFunc(e.weighOwnCases(d.needs[0].name, endless).failed, isWrongValue) {
		d.name, d.stray, d.always = d.name+straySuffix, true, false
	}
	return d
}

// runsEachLine reports whether the smallest case has no code that a wrong jump could reach.
func (e *experiment) runsEachLine() bool {
	ran := map[formats.Position]bool{}
	e.subject.Check(e.best.Trial, func(s *formats.Step) { ran[s.At] = true })
	return len(ran) == e.lines()
}
