package triage

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// A diagnosis is the cause of a failure, with the evidence for it.
type diagnosis struct {
	name      string
	certainty reports.Certainty
	// needs has the traits that the name stands for. It is empty if the verdict alone gives the name.
	needs []trait
	// mostly is set if most controls with those traits fail, and always if all do.
	mostly, always bool
	// count is the least at which a program fails, if it needs a long loop or a large structure.
	// It is 1 if that is not known.
	count   int64
	passing *contrast
	// misread is the field that the target's reader gets wrong, if that is why the program fails.
	misread string
	// stray is set if the operation prints text of its own, beside another fault that it has.
	stray bool
	// unfinished is set if the budget ended before the experiments did.
	unfinished bool
}

// named returns the diagnosis that some traits are suspected. It has the name of the part of
// the suite that tests the first.
func (t *Triage) named(needs ...trait) diagnosis {
	area := map[traitKind]string{generalTrait: "every", operationTrait: "exec", trapTrait: "trap"}[needs[0].kind]
	var names []string
	for _, need := range needs {
		names = append(names, need.name)
	}
	name := cmp.Or(area, suite.AreaContainer) + "/" + strings.Join(names, "+")
	if needs[0].kind == ruleTrait {
		name = suite.RuleName(formats.RuleID(needs[0].name))
	}
	return diagnosis{name: t.subject.Kit.Name + "/" + name, certainty: reports.Suspected, needs: needs}
}

func (d diagnosis) isOfOneOperation() bool {
	return len(d.needs) == 1 && d.needs[0].kind == operationTrait
}

func (d diagnosis) confirmedIf(confirmed bool) diagnosis {
	if confirmed {
		d.certainty = reports.Confirmed
	}
	return d
}

// byVerdict names a failure that needs no experiment: one of bytesmith's own, or a field that
// the target reads or writes wrongly.
func (t *Triage) byVerdict(j *Judged) diagnosis {
	v, format := &j.Verdict, t.subject.Kit.Name
	d := diagnosis{certainty: reports.Confirmed}
	switch {
	case j.ofTarget():
		d.name = fmt.Sprintf("%s/%s/%s", format, v.Role, v.Topic)
	case v.Frames != nil:
		d.name = t.crashName(v.Frames)
	default:
		d.name = fmt.Sprintf("%s/%s/%s", format, v.Oracle, cmp.Or(strings.TrimPrefix(v.Topic, format+"."), string(v.Kind)))
	}
	return d
}

// fuelForAnotherReading bounds a program that is read in another way, and may then never end.
func fuelForAnotherReading(v *oracles.View) int64 { return 4*v.Result.Steps + 100_000 }

// byReference names a failure on a program of which the reference says that it is undefined,
// or that the target has only read a quirk the other way. The name is that of the case as it was found.
func (t *Triage) byReference(j *Judged, name string) (diagnosis, bool) {
	v, format := j.View, t.subject.Kit.Name
	if v.CrashOnly() {
		cause := cmp.Or(v.Result.Cause, "caveat")
		parts := []string{format, suite.AreaHardened, cause, cmp.Or(t.profile(j).last, "start")}
		return diagnosis{name: strings.Join(parts, "/"), certainty: reports.Suspected}, true
	}
	for _, quirk := range v.Result.Quirks {
		opts := formats.RunOptions{Limits: j.Limits, Documented: append(slices.Clip(v.Documented), quirk)}
		opts.Limits.Fuel = fuelForAnotherReading(v)
		if i := slices.Index(v.Documented, quirk); i >= 0 {
			opts.Documented = slices.Delete(slices.Clone(v.Documented), i, i+1)
		}
		other := oracles.Examine(v.Kit, v.Case, opts).Result
		if !trial.Died(&j.Verdict) && other.Comparable() && j.behavesAs(&other) {
			// On any other case than the quirk's own, some fault may just happen to give that answer.
			d := diagnosis{name: format + "/" + generators.QuirkProbe(quirk), certainty: reports.Suspected}
			return d.confirmedIf(name == d.name), true
		}
	}
	return diagnosis{}, false
}

func (t *Triage) crashName(frames []string) string {
	sum := sha256.Sum256([]byte(strings.Join(frames, "\n")))
	return fmt.Sprintf("%s/crash/%x", t.subject.Kit.Name, sum[:6])
}

// hugeProbe is the size, in bytes, past which each variant of a file takes a tenth of a second.
const hugeProbe = 128 << 10

// diagnose finds the cause of the failure. The smallest case then shows no other.
func (e *experiment) diagnose() diagnosis {
	switch j := e.best; {
	case j.isProgram():
		// A huge probe is made to be so, and its name says how. Minimise shrinks it if there is time.
		if e.cut = j.Name != "" && j.Area == suite.AreaContainer && len(j.Data) > hugeProbe; !e.cut {
			e.shrinkProgram()
		}
		return e.blame()
	case j.ofTarget() && j.Verdict.Topic == "":
		return e.blameMalformed()
	default:
		return e.byVerdict(j)
	}
}

// wholeClass blames a class of files if several fail and none passes.
func (e *experiment) wholeClass(class trait) (diagnosis, bool) {
	w := e.weigh(class)
	if w.passed > 0 || len(w.failed) < 3 {
		return diagnosis{}, false
	}
	if class != anyTrap {
		valid, malformed := e.weigh(wellFormed), e.weigh(malformedFile)
		accepts := slices.ContainsFunc(malformed.failed, func(j *Judged) bool {
			return j.Verdict.Kind == oracles.KindAcceptedInvalid
		})
		if valid.passed+malformed.passed == 0 && valid.suffices() && malformed.suffices() && !accepts {
			class = anyFile
		}
	}
	d := e.named(class)
	d.always = true
	return d.confirmedIf(true), true
}

// blameMalformed blames the rule that a file breaks, unless the target cannot refuse any file.
func (e *experiment) blameMalformed() diagnosis {
	accepted := e.best.Verdict.Kind == oracles.KindAcceptedInvalid
	if !accepted {
		if d, ok := e.wholeClass(malformedFile); ok {
			return d
		}
		e.adopt(e.twin())
	}
	broken := rule(e.best.rule().ID)
	return e.named(broken).confirmedIf(accepted || len(e.best.View.Broken()) == 1 && e.weigh(broken).suffices())
}

// twin returns a case of the suite that dies in the same frames as a malformed mutant, or else
// the mutant. That may break several rules, and if it does not decode, even the reference
// knows only one.
func (e *experiment) twin() *Judged {
	j := e.best
	if j.Rule != nil || j.Verdict.Frames == nil {
		return j
	}
	var twins []*Judged
	for _, c := range slices.Concat(e.index().cases[rule(j.rule().ID)], e.index().cases[malformedFile]) {
		if e.stopped() {
			break
		}
		if _, twin := e.runControl(e.ctx, c, j.Verdict.Role); twin != nil && sameFailure(&twin.Verdict, &j.Verdict) {
			if twin.rule() == j.rule() {
				return j
			}
			twins = append(twins, twin)
		}
	}
	// A file that decodes has all its faults known.
	if i := slices.IndexFunc(twins, func(twin *Judged) bool { return twin.View.Reading.Model != nil }); i >= 0 {
		return twins[i]
	}
	return append(twins, j)[0]
}

// scaffolding returns a test of whether a program like j needs an operation just to run.
func (t *Triage) scaffolding(j *Judged) func(name string) bool {
	x, long := t.index(), isLong(j)
	return func(name string) bool { return x.scaffolding[name] || long && x.loopScaffolding[name] }
}

// suspects returns the operations of the smallest case that are not scaffolding, the rarest first.
func (e *experiment) suspects() []string {
	return e.ranked(slices.DeleteFunc(e.profile(e.best).operations(), e.scaffolding(e.best)))
}

func (e *experiment) ranked(names []string) []string {
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(e.rarity(b), e.rarity(a)) })
	return names
}

// rarity is higher for operations that fewer cases of the suite run.
func (t *Triage) rarity(names ...string) (sum float64) {
	for _, name := range names {
		sum -= math.Log(float64(1 + len(t.index().cases[operation(name)])))
	}
	return sum
}

// blame names the cause of a well-formed case's failure, from what its smallest form needs.
func (e *experiment) blame() diagnosis {
	if d, ok := e.byReference(e.best, e.first.Name); ok {
		return d
	}
	ctx, cancel := e.until(controlTime)
	defer cancel()
	if d, ok := e.byReader(ctx, e.best); ok {
		d.unfinished = e.stopped()
		return d
	}
	shrunk := !e.stopped()
	brittle := shrunk && e.isBrittle()
	if what, passing := e.emptyName(); passing != nil && !brittle {
		name := e.subject.Kit.Name + "/" + suite.AreaContainer + "/" + what
		return diagnosis{name: name, certainty: reports.Confirmed, passing: passing}
	}
	d, ok := e.blameByControls(shrunk && !brittle)
	if !ok && shrunk && !brittle {
		d, ok = e.blameByVariants()
	}
	if !ok && trial.Died(&e.best.Verdict) {
		d, ok = e.blameOwnCases() // a spoiled heap is hard to shrink, and any change may hide it
	}
	if !ok && e.needsSize && e.lines() > maxEdited && !isRefusal(e.best) {
		d, ok = e.blameSize(), true
	}
	if !ok {
		d = e.guess()
	}
	if d.passing == nil && e.nearest != nil && !brittle {
		d.passing = &contrast{e.nearest, "with this change"}
	}
	if d.unfinished = e.stopped(); d.unfinished && d.certainty == reports.Confirmed && !d.always {
		d.certainty = reports.Suspected
	}
	return e.apartFromWrongValues(d)
}

// guess is for a failure on which experiments have told nothing.
func (e *experiment) guess() diagnosis {
	j, format := e.first, e.subject.Kit.Name
	suspects := e.suspects()
	switch focus := e.focus(j.Trial); {
	case e.profile(e.best).has(operation(focus)):
		return e.named(operation(focus))
	case j.Name != "" && suite.IsProbe(j.Area):
		return diagnosis{name: j.Name, certainty: reports.Suspected}
	case len(suspects) == 1:
		return e.named(operation(suspects[0]))
	case j.Verdict.Frames != nil:
		return diagnosis{name: e.crashName(j.Verdict.Frames), certainty: reports.Unexplained}
	}
	name := format + "/unexplained/" + string(j.Verdict.Kind) + signatureOf(&j.Verdict).suffix()
	return diagnosis{name: name, certainty: reports.Unexplained}
}

func runs(v *oracles.View, name string) bool {
	for id, executed := range v.Executed {
		if executed && v.Kit.Opcodes[id].Operation == name {
			return true
		}
	}
	return false
}

// opcodeOf returns the first opcode of an operation.
func (t *Triage) opcodeOf(name string) formats.Opcode {
	opcodes := t.subject.Kit.Opcodes
	return opcodes[slices.IndexFunc(opcodes, func(op formats.Opcode) bool { return op.Operation == name })]
}
