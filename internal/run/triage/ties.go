package triage

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// A tie is something that findings of one fault share, and those of two seldom do.
type tie struct {
	by   tieKind
	name string
	kind oracles.Kind // empty if the kinds may differ
}

type tieKind uint8

const (
	byCause      tieKind = iota // in another role, or of another kind
	byFinding                   // with this id, or one that it explains
	byDeath                     // its top frame and its message
	byLack                      // the target lacks both instructions
	byComplaint                 // the target's message, without its numbers
	byVagueness                 // valid files, with nothing to tell their faults apart
	byAction                    // of an instruction, whatever its types
	byPart                      // the rarest instruction of failures that need more than one, or a count
	byFamily                    // of instructions, most of which fail
	byLogic                     // that instructions share, most of which fail
	byWord                      // a long word of the output, and what the target prints in its place
	byTrap                      // that should have ended the run, or the misuse that made it undefined
	byLoaderHang                // the target hangs before it runs anything
	byField                     // of the file
	bySize                      // of counts and lengths that could not be made smaller
	byCheck                     // the same of rules or fields in different tables
	byTable                     // most of whose rules fail
)

func (t *Triage) ties(f *Finding) []tie {
	j := f.Example
	v := &j.Verdict
	if f.Flaky || !j.ofTarget() || len(j.Earlier) > 0 {
		return nil
	}
	ties := []tie{{by: byFinding, name: f.ID}}
	if f.stray {
		return ties
	}
	if t.isLacked(f) && len(t.lacking.proven) >= manyLacks {
		// A fault in an instruction's sibling is no lack, so only the target's own words count.
		ties = append(ties, tie{by: byLack}, tie{by: byCause, name: f.Cause})
		return slices.Concat(ties, j.complaintTies(), j.frameTies())
	}
	// A target that fails on every valid file says little by how it fails on the others.
	for _, other := range t.Findings {
		failsAll := other.lead() == wellFormed || other.lead() == anyFile
		if failsAll && (other.First.Verdict.Role == v.Role || !j.View.Malformed()) {
			ties = append(ties, tie{by: byFinding, name: other.ID})
		}
	}
	// A program that holds several faults would join them all, so it goes with one, and has no other tie.
	if other := t.confounder(f); other != nil && v.Frames == nil && !j.View.CrashOnly() {
		if other.Example.complaint() == j.complaint() {
			ties = append(ties, j.complaintTies()...)
		}
		return append(ties, tie{by: byFinding, name: other.ID})
	}
	ties = append(ties, tie{by: byCause, name: f.Cause})
	if j.View.CrashOnly() {
		return append(ties, tie{byTrap, j.View.Result.Cause, v.Kind})
	}
	if v.Frames != nil {
		return slices.Concat(ties, f.endingTies(), t.deathTies(f))
	}
	return slices.Concat(ties, f.endingTies(), f.wordTies(), j.complaintTies(), t.causeTies(f))
}
