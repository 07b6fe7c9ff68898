package triage

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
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
	bySymptom                   // a long word of the output, and what the target prints in its place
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
	if j.missesTrap() {
		ties = append(ties, tie{by: byTrap, name: cmp.Or(f.feature(), j.View.Result.Cause)})
	}
	if v.Kind == oracles.KindHang && (v.Role != oracles.Run || j.View.Malformed()) {
		ties = append(ties, tie{by: byLoaderHang})
	}
	if v.Frames != nil {
		return append(ties, t.deathTies(f)...)
	}
	for _, symptom := range append(slices.Clip(f.symptoms), symptomOf(v)) {
		if symptom != "" {
			ties = append(ties, tie{by: bySymptom, name: symptom})
		}
	}
	ties = append(ties, j.complaintTies()...)
	if field := f.field(); field != "" {
		ties = append(ties, tie{by: byField, name: field})
	}
	ties = append(ties, t.sizeTies(f)...)
	switch lead := f.lead(); {
	case v.Topic != "":
		ties = append(ties, tie{byCheck, lastStep(v.Topic), v.Kind})
	case lead.kind == operationTrait:
		ties = append(ties, t.operationTies(f)...)
	case f.isQuirk():
		ties = append(ties, t.quirkTies(f)...)
	case lead.kind == ruleTrait:
		ties = append(ties, t.ruleTies(f)...)
	case lead == libraries:
	case lead.kind == fieldTrait || strings.Contains(f.Cause, "/"+suite.AreaContainer+"/") && len(f.needs) == 0:
		ties = append(ties, tie{by: byVagueness, kind: v.Kind})
	}
	return ties
}

// missesTrap reports whether the target does not end with the run-time error of a valid program.
func (j *Judged) missesTrap() bool {
	v := &j.Verdict
	return v.Role == oracles.Run && j.View.Result.Outcome == formats.Trap && j.View.Valid() && !j.endsEarly() && v.Kind != oracles.KindWrongOutput
}

// endsEarly reports whether the target gave up cleanly before the reference did.
func (j *Judged) endsEarly() bool {
	v := &j.Verdict
	isCutShort := v.Kind == oracles.KindWrongOutput && v.Divergence() == len(v.Actual.Output)
	return v.Kind == oracles.KindRefusedValid || v.Actual.Outcome != string(oracles.Done) && (v.Kind == oracles.KindWrongOutcome || isCutShort)
}

func (f *Finding) isQuirk() bool { return strings.Contains(f.Cause, "/"+suite.AreaQuirk+"/") }

// feature returns the one that a finding's instruction needs, if any.
func (f *Finding) feature() string {
	if len(f.needs) > 1 && f.needs[1].kind == featureTrait {
		return f.needs[1].name
	}
	return ""
}

// field names the field of valid files that a target gets wrong, if the finding is on one.
func (f *Finding) field() string {
	if lead := f.lead(); lead.kind == fieldTrait {
		return lead.name
	}
	return cmp.Or(f.misread, f.Example.Verdict.Topic)
}

// ofLauncher matches what bytesmith, and not the target, says of an end.
var ofLauncher = regexp.MustCompile(`^(exit status|signal) `)

func (j *Judged) complaintTies() []tie {
	if said := j.complaint(); said != "" {
		return []tie{{by: byComplaint, name: said}}
	}
	return nil
}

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

func (t *Triage) actionTie(f *Finding) tie {
	op := t.opcodeOf(f.lead().name)
	return tie{by: byAction, name: op.Family + "/" + op.Action}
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

// sizeTies is for a reader that has too few bits for its counts. A program that fails as it runs
// may well need more than 8, so there only 16 are telling.
func (t *Triage) sizeTies(f *Finding) (ties []tie) {
	if f.Example.View.Malformed() {
		return nil
	}
	isOfReader := f.field() != "" || isRefusal(f.Example)
	p := t.profile(f.Example)
	for _, field := range p.largeFields() {
		if t.isCommon(field) || !isOfReader && field.class < 16 {
			continue
		}
		ties = append(ties, tie{by: bySize, name: strconv.Itoa(int(field.class))})
		if isOfReader && p.uses[field].measures {
			ties = append(ties, tie{by: byField, name: field.name})
		}
	}
	return ties
}

// quirkTies relates the other reading of a quirk to a fault of an instruction that the quirk is about.
func (t *Triage) quirkTies(f *Finding) (ties []tie) {
	ran := slices.DeleteFunc(t.profile(f.Example).operations(), t.scaffolding(f.Example))
	for _, other := range t.Findings {
		if len(other.needs) == 1 && slices.Contains(ran, other.needs[0].name) {
			ties = append(ties, tie{by: byFinding, name: other.ID})
		}
	}
	return ties
}

func (t *Triage) operationTies(f *Finding) (ties []tie) {
	kind, op := f.Example.Verdict.Kind, t.opcodeOf(f.lead().name)
	if feature := f.feature(); feature != "" {
		return []tie{{byAction, op.Family + "/" + op.Action + "+" + feature, kind}}
	}
	if len(f.needs) > 1 || f.count > 0 {
		return append(t.logicTies(f), tie{by: byPart, name: t.rarest(f.needs).name})
	}
	ties = append(t.logicTies(f), t.actionTie(f))
	family := map[string]bool{}
	for _, other := range t.subject.Kit.Opcodes {
		if other.Family == op.Family && other.Meaning == formats.Defined {
			family[other.Action] = family[other.Action] || t.isBlamed(operation(other.Operation))
		}
	}
	// No one helper serves so many things that are done to strings and objects.
	const fewActions = 6
	u := t.profile(f.Example).uses[f.lead()]
	if isDiverse := len(family) > fewActions && u != nil && u.onHeap; !isDiverse && isMostOf(family, 3) {
		ties = append(ties, tie{byFamily, op.Family, kind})
	}
	return ties
}

func (t *Triage) logicTies(f *Finding) (ties []tie) {
	k := t.subject.Kit
	if k.Language == nil || f.count > 0 {
		return nil
	}
	for i, group := range k.Language.SharedLogic {
		blamed := map[string]bool{}
		for _, op := range k.Opcodes {
			if group.Has(op.Operation) {
				blamed[op.Operation] = slices.ContainsFunc(t.Findings, func(other *Finding) bool {
					return other.count == 0 && other.lead() == operation(op.Operation)
				})
			}
		}
		if blamed[f.lead().name] && isMostOf(blamed, 2) {
			ties = append(ties, tie{by: byLogic, name: strconv.Itoa(i)})
		}
	}
	return ties
}

func (t *Triage) ruleTies(f *Finding) []tie {
	k, kind, id := t.subject.Kit, f.Example.Verdict.Kind, f.lead().name
	broken := k.Rule(formats.RuleID(id))
	ties := []tie{{byCheck, lastStep(id), kind}}
	// A field that is misread cannot be checked either, by any of its rules.
	for _, v := range f.Example.View.Reading.Violations {
		if v.Rule == broken {
			ties = append(ties, tie{by: byField, name: formats.Field{Path: v.Field}.Name()})
		}
	}
	for _, name := range f.cases {
		if field, ok := suite.FieldWithHighBit(name); ok {
			ties = append(ties, tie{by: byField, name: field})
		}
	}
	prefix, table := strings.TrimSuffix(id, lastStep(id)), map[string]bool{}
	for _, other := range k.Rules {
		if strings.HasPrefix(string(other.ID), prefix) && other.Level == broken.Level && other.AppliesTo(f.Example.Dialect) {
			table[string(other.ID)] = t.isBlamed(rule(other.ID))
		}
	}
	if isMostOf(table, min(max(len(table), 2), 3)) {
		ties = append(ties, tie{byTable, prefix + string(broken.Level), kind})
	}
	return ties
}

func (t *Triage) isBlamed(of trait) bool {
	return slices.ContainsFunc(t.Findings, func(f *Finding) bool { return len(f.needs) == 1 && f.needs[0] == of })
}

// isMostOf reports whether more than half of the members fail, and at least so many.
func isMostOf(members map[string]bool, least int) bool {
	failing := 0
	for _, fails := range members {
		if fails {
			failing++
		}
	}
	return failing >= least && 2*failing > len(members)
}

// lastStep returns "name" for "blaze.class.name".
func lastStep(path string) string { return path[strings.LastIndexByte(path, '.')+1:] }
