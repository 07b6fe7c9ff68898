package reports

import (
	"slices"
	"strconv"
	"strings"
)

// explainedChange is how many lines of a contrast a plain explanation holds.
const explainedChange = 8

// Blame says in a sentence how sure the cause is. It is empty for a finding of the first release.
func (c card) Blame() string { return c.blame() }

func (f *Finding) blame() string {
	text := map[Certainty]string{
		Confirmed:   "confirmed",
		Suspected:   "suspected, and the fault may be in something else that the input needs",
		Unexplained: "unexplained",
	}[f.Certainty]
	if f.Contrast != nil {
		text += "; it passes " + f.Contrast.Change
	}
	return text
}

// LacksLine returns the line of a target file that skips what the target lacks.
func (c card) LacksLine() string { return c.lacksLine() }

func (f *Finding) lacksLine() string {
	if len(f.Lacks) == 0 {
		return ""
	}
	quoted := make([]string, len(f.Lacks))
	for i, name := range f.Lacks {
		quoted[i] = strconv.Quote(name)
	}
	return "lacks = [" + strings.Join(quoted, ", ") + "]"
}

// mark returns the sign that a diff puts before the line.
func (l ContrastLine) mark() string {
	return map[Only]string{"": " ", OnlyFailing: "-", OnlyPassing: "+"}[l.Only]
}

// contrast adds the cause, and the lines in which the nearest passing program differs.
func (e *explanation) contrast(f *Finding) {
	if blame := f.blame(); blame != "" {
		e.list("cause", plain, []string{blame})
	}
	if f.Contrast == nil {
		return
	}
	changed := slices.DeleteFunc(slices.Clone(f.Contrast.Lines), func(l ContrastLine) bool { return l.Only == "" })
	for _, l := range changed[:min(len(changed), explainedChange)] {
		s := red
		if l.Only == OnlyPassing {
			s = green
		}
		e.add("", s, sentence(l.mark()+" "+strings.TrimSpace(string(l.Text))))
	}
}

// lacks adds the instructions that a half-written target is without. The line is whole, to be pasted.
func (e *explanation) lacks(f *Finding) {
	if len(f.Lacks) == 0 {
		return
	}
	e.add("to skip", plain, "put this line in the target file, or give --lacks "+strings.Join(f.Lacks, ","))
	e.add("", bold, f.lacksLine())
	if len(f.Untried) > 0 {
		e.list("not tried", plain, wrapped(f.Untried))
	}
}

// A program is one side of a contrast.
type program struct {
	Heading, Tone string
	Lines         []ContrastLine
}

// Programs returns the failing program and the passing one, or nil.
func (c card) Programs() []program {
	if c.Contrast == nil {
		return nil
	}
	without := func(other Only) []ContrastLine {
		lines := slices.DeleteFunc(slices.Clone(c.Contrast.Lines), func(l ContrastLine) bool { return l.Only == other })
		first := slices.IndexFunc(lines, func(l ContrastLine) bool { return l.Only != "" })
		start := max(0, min(first-shownCode/2, len(lines)-shownCode))
		return lines[start:min(len(lines), start+shownCode)]
	}
	return []program{{"This fails", classes[red], without(OnlyPassing)}, {"This passes", classes[green], without(OnlyFailing)}}
}
