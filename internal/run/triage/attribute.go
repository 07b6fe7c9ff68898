package triage

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// wellKnown is how often experiments must have led to a cause before a failure that merely
// looks like it is counted there, if the cause cannot be taken out of the program.
const wellKnown = 4

// Attribute returns the finding that explains a failure, or nil. It takes the known causes out
// of the program: if that still fails, the failure is new. It may run concurrently with itself
// and Meets.
func (t *Triage) Attribute(ctx context.Context, j *Judged) *Finding {
	switch {
	case len(t.Findings) == 0 || j.Stored != nil:
		return nil
	case len(j.Earlier) > 0:
		return t.byKey[keyOf(t.sequenceCause(j), j)]
	case !j.ofTarget() || j.Verdict.Topic != "":
		return t.byKey[keyOf(t.byVerdict(j).name, j)]
	case j.View.Malformed():
		return t.attributeMalformed(j)
	}
	if d, ok := t.byReference(j, j.Name); ok {
		return t.byKey[keyOf(d.name, j)]
	}
	if _, d, ok := t.lackedBy(j); ok {
		return t.byKey[keyOf(d.name, j)]
	}
	if slices.ContainsFunc(t.Findings, func(f *Finding) bool { return f.misread != "" && f.failsLike(j) }) {
		if d, ok := t.byReader(ctx, j); ok {
			return t.byKey[keyOf(d.name, j)]
		}
	}
	e := t.experiment(ctx, j, &Budget{Runs: math.MaxInt})
	for _, f := range t.possibleCauses(j) {
		need := f.needs[0]
		if f.always && (need.kind != operationTrait || t.focus(j.Trial) == need.name) {
			return f
		}
		if !t.hasFailingForm(j, f) && (len(f.needs) > 1 || e.isolated(need.name, f.Example) == nil) {
			continue
		}
		isFamiliar := f.explained >= wellKnown && j.printsWords() == f.Example.printsWords()
		switch rest := e.takeOut(f); {
		case rest == nil && (isFamiliar || isLong(j)) && t.isNear(j, f):
			return f
		case rest == nil:
		case e.run(rest):
			e.adopt(rest)
			j.rest = rest
		case rest.passes():
			return f
		}
	}
	return nil
}

func (t *Triage) attributeMalformed(j *Judged) *Finding {
	// A case of the suite is small, and may be the only one that shows its fault.
	isOwn := func(f *Finding) bool { return f.needs[0] == rule(j.rule().ID) }
	for _, f := range t.Findings {
		if !f.failsLike(j) || len(f.needs) == 0 {
			continue
		}
		need, sameDeath := f.needs[0], signatureOf(&f.First.Verdict) == signatureOf(&j.Verdict)
		breaks := need.kind == ruleTrait && j.View.Reading.Breaks(formats.RuleID(need.name))
		sameFrames := sameDeath && j.Verdict.Frames != nil && f.First.View.Malformed()
		if need == anyFile || need == malformedFile || isOwn(f) || j.Rule == nil && (breaks && sameDeath || sameFrames) {
			return f
		}
	}
	return nil
}

// hasFailingForm reports whether a case gives a finding's operation operands of a class that has failed.
func (t *Triage) hasFailingForm(j *Judged, f *Finding) bool {
	return f.always || f.forms == nil || slices.ContainsFunc(f.forms, t.profile(j).has)
}

// possibleCauses returns the findings that fail as j does, and whose causes it has. Those that
// are nearest to its failure come first.
func (t *Triage) possibleCauses(j *Judged) []*Finding {
	var near, far []*Finding
	for _, f := range t.Findings {
		if !f.failsLike(j) || len(f.needs) == 0 || f.Flaky || !f.signatures[signatureOf(&j.Verdict)] {
			continue
		}
		switch {
		case !t.profile(j).hasAll(f.needs) || j.View.Result.Steps < f.count:
		case t.focus(j.Trial) == f.needs[0].name:
			near = slices.Insert(near, 0, f)
		case t.isNear(j, f):
			near = append(near, f)
		default:
			far = append(far, f)
		}
	}
	return append(near, far...)
}

func (t *Triage) isNear(j *Judged, f *Finding) bool {
	return f.count > 0 || slices.ContainsFunc(f.needs, func(need trait) bool {
		u := t.profile(j).uses[need]
		mayHaveSpoiledHeap := u.onHeap && f.mostly && j.Verdict.Kind == oracles.KindCrash
		return u.near || mayHaveSpoiledHeap
	})
}

// takeOut returns the case with another instruction in place of a finding's, or nil. The other
// is one that works.
func (e *experiment) takeOut(f *Finding) *Judged {
	need := f.needs[0]
	if need.kind != operationTrait || f.count > 0 || isLong(e.best) && e.scaffolding(e.best)(need.name) {
		return nil
	}
	for op, j := range e.swaps(need.name) {
		controls := e.controlsOf(operation(e.subject.Kit.Opcodes[op].Operation))
		if len(controls) == 0 || e.subject.Kit.Opcodes[op].Action == e.opcodeOf(need.name).Action {
			continue
		}
		if passed, _ := e.runControl(e.ctx, controls[0], e.first.Verdict.Role); passed {
			return j
		}
	}
	return nil
}

// Names returns what a baseline may call a finding: its cause, and the cases of the suite that
// fail for it.
func (t *Triage) Names(f *Finding) []string {
	names := append([]string{f.Cause, f.First.Name}, f.cases...)
	if f.Flaky {
		names = append(names, t.FlakyCause(f.First.Verdict.Kind))
	}
	return names
}

// ReleasedNames returns what the first release called a finding whose name has become sharper.
// That was the operation that a failing case of the suite was made to test.
func (f *Finding) ReleasedNames() []string { return f.released }

// noteCase remembers that a named case fails for a finding's cause.
func (t *Triage) noteCase(f *Finding, c *Judged) {
	if c.Name == "" || slices.Contains(f.cases, c.Name) {
		return
	}
	f.cases = append(f.cases, c.Name)
	if focus := t.focus(c.Trial); slices.Contains(f.needs, operation(focus)) || focus != "" && f.lead().kind == trapTrait {
		f.released = append(f.released, t.named(operation(focus)).name)
	}
}

// MatchListedCases looks among the cases of the suite that a baseline lists for one that fails
// for a finding's cause. So a baseline that conform wrote serves fuzz and replay too.
func (t *Triage) MatchListedCases(ctx context.Context, f *Finding, isListed func(name, released string) bool, b *Budget) {
	if len(f.needs) == 0 {
		return
	}
	const mostTries = 3
	tries := 0
	for _, c := range t.controlsOf(f.needs[0]) {
		released := t.named(operation(t.focus(c))).name
		if tries == mostTries || !isListed(c.Name, released) {
			continue
		}
		_, j := t.runControl(ctx, c, f.First.Verdict.Role)
		if j == nil || !f.failsLike(j) || !j.traits.hasAll(f.needs) {
			continue
		}
		tries++
		isOwn := strings.HasPrefix(c.Name, f.Cause+"/") || released == f.Cause
		if isOwn || t.experiment(ctx, j, new(*b)).diagnose().name == f.Cause {
			t.noteCase(f, j)
			return
		}
	}
}
