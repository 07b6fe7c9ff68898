package triage

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// endingTies is for a target that misses a trap, or hangs in its loader.
func (f *Finding) endingTies() (ties []tie) {
	j := f.Example
	if j.missesTrap() {
		ties = append(ties, tie{by: byTrap, name: cmp.Or(f.feature(), j.View.Result.Cause)})
	}
	if j.Verdict.Kind == oracles.KindHang && (j.Verdict.Role != oracles.Run || j.View.Malformed()) {
		ties = append(ties, tie{by: byLoaderHang})
	}
	return ties
}

// missesTrap reports whether the target does not end with the run-time error of a valid program.
func (j *Judged) missesTrap() bool {
	v := &j.Verdict
	mustTrap := v.Role == oracles.Run && j.View.Result.Outcome == formats.Trap && j.View.Valid()
	return mustTrap && !j.endsEarly() && v.Kind != oracles.KindWrongOutput
}

// endsEarly reports whether the target gave up cleanly before the reference did.
func (j *Judged) endsEarly() bool {
	v := &j.Verdict
	isCutShort := v.Kind == oracles.KindWrongOutput && v.Divergence() == len(v.Actual.Output)
	gaveUp := v.Actual.Outcome != string(oracles.Done) && (v.Kind == oracles.KindWrongOutcome || isCutShort)
	return gaveUp || v.Kind == oracles.KindRefusedValid
}

func (f *Finding) wordTies() (ties []tie) {
	for _, word := range append(slices.Clip(f.wrongWords), wrongWord(&f.Example.Verdict)) {
		if word != "" {
			ties = append(ties, tie{by: byWord, name: word})
		}
	}
	return ties
}

func (j *Judged) complaintTies() []tie {
	if said := j.complaint(); said != "" {
		return []tie{{by: byComplaint, name: said}}
	}
	return nil
}

// ofLauncher matches what bytesmith, and not the target, says of an end.
var ofLauncher = regexp.MustCompile(`^(exit status|signal) `)

// plurals matches the end of a word that follows a number.
var plurals = regexp.MustCompile(`(# \w+?)s\b`)

// complaint returns what the target said as it gave up on a file, or died of it. Of a message in
// several clauses, it is the last: those before say where the target was.
func (j *Judged) complaint() string {
	const leastWords = 3
	v := &j.Verdict
	said, isCrash := string(v.Actual.Detail), v.Kind == oracles.KindCrash
	switch isOwn := said != "" && !ofLauncher.MatchString(said); {
	case !isCrash && !j.endsEarly():
		return ""
	case !isOwn && isCrash:
		said = fatalLine.FindString(string(v.Actual.Diagnostics))
	case !isOwn:
		said = strings.TrimSpace(string(v.Actual.Diagnostics))
	}
	said = plurals.ReplaceAllString(withoutVariables(said), "$1")
	if last := said[strings.LastIndex(said, ": ")+1:]; len(strings.Fields(last)) >= leastWords {
		return strings.TrimSpace(last)
	} else if isCrash && len(strings.Fields(said)) < leastWords {
		return ""
	}
	return said
}

// deathTies is for a death with frames. They say where the fault is, which is better than any
// likeness of the causes.
func (t *Triage) deathTies(f *Finding) []tie {
	v, ties := &f.Example.Verdict, f.Example.frameTies()
	if lead := f.lead(); lead.kind == ruleTrait {
		return append(ties, tie{by: byCheck, name: lastStep(lead.name) + " in " + v.Frames[0]})
	}
	if f.isOfOneOperation() && f.count == 0 {
		ties = append(ties, t.actionTie(f))
	}
	return append(ties, t.logicTies(f)...)
}

// frameTies goes by the top frame alone, since one helper may die under several callers.
func (j *Judged) frameTies() []tie {
	v := j.Verdict
	if v.Frames == nil {
		return nil
	}
	v.Frames = v.Frames[:1]
	return []tie{{by: byDeath, name: signatureOf(&v).death + fatalMessage(&v)}}
}
