package triage

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/corpus"
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/leaf/plural"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// maxText bounds each text of a behaviour in a report.
const maxText = 64 << 10

var notInID = regexp.MustCompile(`[^\w.]+`)

// id returns the name of the finding's directory. It spells out the role and the kind unless
// they are the usual ones for the cause.
func (k key) id() string {
	text := k.cause
	if k.role != "" && k.role != oracles.Run && !strings.Contains(k.cause, "/"+string(k.role)+"/") {
		text += " " + string(k.role)
	}
	_, area, _ := strings.Cut(k.cause, "/")
	area, _, _ = strings.Cut(area, "/")
	if k.kind != cmp.Or(usualKinds[area], oracles.KindWrongOutput) && !strings.HasSuffix(k.cause, "/"+string(k.kind)) {
		text += " " + string(k.kind)
	}
	return ID(text)
}

// ID returns the name of a directory for a cause. Its hash keeps apart causes that differ only
// in case or punctuation.
func ID(cause string) string {
	name, sum := notInID.ReplaceAllString(cause, "-"), sha256.Sum256([]byte(cause))
	return fmt.Sprintf("%.80s-%x", strings.Trim(name, "-."), sum[:2])
}

var usualKinds = map[string]oracles.Kind{
	"invalid": oracles.KindAcceptedInvalid, "trap": oracles.KindWrongOutcome, "crash": oracles.KindCrash,
	"decode": oracles.KindWrongModel, "encode": oracles.KindWrongBytes, "rewrite": oracles.KindWrongBytes,
}

// Describe returns a finding as a report holds it, but for its paths and command.
func (t *Triage) Describe(f *Finding) reports.Finding {
	j, k := f.Example, t.subject.Kit
	v := &j.Verdict
	d := reports.Finding{
		ID: f.ID, Cause: f.Cause, Format: k.Name, Dialect: j.Dialect, Oracle: v.Oracle, Role: v.Role, Kind: v.Kind,
		Title: t.title(f), Count: f.Count, Flaky: f.Flaky, Earlier: len(j.Earlier), Rule: k.Rule(formats.RuleID(v.Topic)),
	}
	// Long outputs are cut so that the first difference stays in.
	skip := max(v.Divergence()-maxText/2, 0)
	d.Expected, d.Actual = behaviour(v.Expected, skip), behaviour(v.Actual, skip)
	if d.Certainty = f.certainty; f.count > 1 {
		d.Threshold = f.count
	}
	var blamed *formats.Position
	switch need := f.lead(); {
	case need.kind == operationTrait:
		if u := t.profile(j).uses[need]; u != nil {
			blamed = &u.at
		}
		d.Opcode = opcode(j.View, need.name)
	case need.kind == ruleTrait:
		d.Rule = k.Rule(formats.RuleID(need.name))
	case j.ofTarget() && j.View.Malformed():
		d.Rule = j.rule()
	}
	if t.isLacked(f) {
		d.Lacks, d.Untried = t.lacking.proven, t.lacking.untried
	}
	d.Evidence = reports.Evidence{Size: len(j.Data), Data: j.Data[:min(len(j.Data), maxEvidence)]}
	if j.View != nil {
		// The fault may be in the very code that takes a file apart.
		oracles.Guard(func() oracles.Verdict {
			d.Evidence = evidence(j, d.Rule, blamed)
			d.Contrast = f.passing.beside(j)
			return oracles.Verdict{}
		})
	}
	return d
}

// lead returns the trait that a report marks: of a pair, the later one. It is the zero trait
// for a cause that has none.
func (f *Finding) lead() (lead trait) {
	for i, need := range f.needs {
		if i == 0 || need.kind == operationTrait {
			lead = need
		}
	}
	return lead
}

func behaviour(b oracles.Behaviour, skip int) reports.Behaviour {
	clip := func(text formats.Text) formats.Text { return text[:min(len(text), maxText)] }
	return reports.Behaviour{
		Outcome: b.Outcome, Detail: clip(b.Detail), Output: clip(b.Output[skip:]), Result: clip(b.Result), Diagnostics: clip(b.Diagnostics),
	}
}

// opcode returns the form of the operation that the case ran.
func opcode(v *oracles.View, operation string) (found *reports.Opcode) {
	for id, op := range v.Kit.Opcodes {
		if op.Operation == operation && (found == nil || v.Executed[id]) {
			found = &reports.Opcode{Name: op.Name, Number: op.Number, Effect: op.Effect}
		}
	}
	return found
}

var verbs = map[oracles.Kind]string{
	oracles.KindCrash:           "crashes on",
	oracles.KindHang:            "hangs on",
	oracles.KindOutOfMemory:     "runs out of memory on",
	oracles.KindSanitizer:       "trips a sanitizer on",
	oracles.KindAcceptedInvalid: "accepts",
	oracles.KindRefusedValid:    "refuses",
	oracles.KindWrongOutcome:    "traps, and must not, on",
	oracles.KindWrongOutput:     "prints the wrong output for",
	oracles.KindWrongResult:     "returns the wrong result for",
}

var classes = map[trait]string{
	anyFile: "every file", wellFormed: "every valid file", malformedFile: "every malformed file", anyTrap: "every program that must trap",
}

func (t *Triage) title(f *Finding) string {
	j := f.Example
	v := &j.Verdict
	switch {
	case t.isLacked(f) && len(t.lacking.proven) > 1:
		return "The target lacks " + plural.Count(len(t.lacking.proven), "instruction") + ", among them " + f.lead().name
	case t.isLacked(f):
		return "The target seems to lack the instruction " + f.lead().name
	case strings.HasPrefix(v.Reason, "bytesmith") && !j.ofTarget():
		return v.Reason
	case !j.ofTarget() || v.Topic != "":
		return strings.ToUpper(v.Reason[:1]) + v.Reason[1:]
	}
	verb := verbs[v.Kind]
	if v.Kind == oracles.KindWrongOutcome && j.View.Result.Outcome == formats.Trap {
		verb = "does not trap on"
	}
	if f.Flaky {
		verb = "sometimes " + verb
	}
	return "The target " + verb + " " + t.culprit(f)
}

// culprit words what a finding is blamed on.
func (t *Triage) culprit(f *Finding) string {
	j, lead := f.Example, f.lead()
	a := "a valid"
	if !j.View.Valid() {
		a = "a"
	}
	switch {
	case f.IsPending():
		return "this file, and there was no time to find out why"
	case j.View.CrashOnly():
		return "an undefined program: " + cmp.Or(j.View.Result.Reason, j.View.Result.Caveat)
	case len(j.Earlier) > 0 && !f.Flaky:
		return "this file, after " + plural.Count(len(j.Earlier), "earlier case") + " in the same process"
	case lead.kind == operationTrait && j.Verdict.Kind == oracles.KindRefusedValid:
		return a + " program with " + f.instructions()
	case f.stray:
		return f.instructions() + ", which must print nothing"
	case lead.kind == operationTrait:
		return f.instructions()
	case lead.kind == ruleTrait:
		return "a file that breaks " + lead.name
	case lead.kind == featureTrait:
		return a + " file with the feature " + lead.name
	case lead.kind == trapTrait:
		return "a program that must end with the trap " + lead.name
	case classes[lead] != "":
		return classes[lead]
	case f.Flaky:
		return "a file that it passes at other times"
	case f.certainty != reports.Unexplained:
		return a + " file that tests " + strings.TrimPrefix(f.Cause, t.subject.Kit.Name+"/")
	case j.Verdict.Frames != nil:
		return "this file, in " + j.Verdict.Frames[0]
	}
	return "this file"
}

func (f *Finding) instructions() string {
	text := "the instruction " + f.lead().name
	switch last := f.needs[len(f.needs)-1]; {
	case last.kind == featureTrait:
		text += ", with the feature " + last.name
	case len(f.needs) > 1:
		text += " after " + f.needs[0].name
	}
	if f.count > 1 {
		text += fmt.Sprint(", once a count passes ", f.count-1)
	} else if f.count == 1 {
		text += ", in a long run"
	}
	return text
}

// Regression returns a finding's example with what is expected of it.
func (t *Triage) Regression(f *Finding) *corpus.Regression {
	j := f.Example
	r := &corpus.Regression{Format: t.subject.Kit.Name, Cause: f.Cause, Flaky: f.Flaky, Note: t.title(f), Case: j.Case, Expect: j.Claim}
	r.Role, r.Kind = j.Verdict.Role, j.Verdict.Kind
	if f.IsPending() {
		r.Cause = "" // the next run finds one
	}
	needsGenerator := j.GeneratorFailed() || j.Verdict.Kind == oracles.KindWrongModel || j.Verdict.Oracle == oracles.Metamorphic
	switch {
	case j.ofTarget():
		r.Target, r.Expect, r.Earlier = t.subject.Capabilities.Name, j.View.Claim(), storedSequence(j.Earlier)
	case j.Origin != nil && needsGenerator:
		r.Recipe = &corpus.Recipe{Strategy: j.Origin.Strategy.Name, Dialect: j.Origin.Source.Scope.Dialect, Tape: j.Origin.Tape()}
	}
	return r
}

// StoredAs returns what a record says of a failure, or nil unless the case fails as it did when
// its cause was found. Released records have no role and no kind.
func StoredAs(r *corpus.Regression, j *Judged) *Stored {
	sameWay := r.Kind == "" || r.Kind == j.Verdict.Kind && r.Role == j.Verdict.Role
	if r.Cause == "" || !sameWay || j.ofTarget() != (r.Target != "") || (len(j.Earlier) > 0) != (len(r.Earlier) > 0) {
		return nil
	}
	return &Stored{Cause: r.Cause, Released: r.Kind == ""}
}
