package triage

import (
	"bytes"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/feedback"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// A trait is something about a case that may be why a target fails it.
type trait struct {
	kind traitKind
	name string
	// class sorts an operation's operands or a field's value. It is 0 for the operation as such.
	class uint32
}

type traitKind uint8

const (
	generalTrait traitKind = iota // a whole class of files
	operationTrait
	ruleTrait
	featureTrait
	trapTrait
	fieldTrait
)

var (
	anyFile       = trait{name: "any"}
	wellFormed    = trait{name: "valid"}
	malformedFile = trait{name: "invalid"}
	anyTrap       = trait{name: "trap"}
	libraries     = trait{kind: fieldTrait, name: "libraries"}
)

func operation(name string) trait { return trait{kind: operationTrait, name: name} }

func rule(id formats.RuleID) trait { return trait{kind: ruleTrait, name: string(id)} }

// A use is how a trait occurs in a case.
type use struct {
	at    formats.Position // of the step nearest to the failure
	times int
	// latest is the number of its last step.
	latest int
	// operands are the first two of that step, and reads says how many it had.
	operands [2]formats.Operand
	reads    int
	// prints is set for an operation that added to the output.
	prints bool
	// onHeap is set for one that read a string or an object.
	onHeap bool
	// large is set for a field whose number or size a signed byte does not hold.
	large bool
	// measures is set for a field that is a count or a length.
	measures bool
	// near is set if it occurs after the last line of output that was right, and late if it
	// first occurs after the output has gone wrong.
	near, late bool
}

// A profile is the traits of one case.
type profile struct {
	traits []trait // in order of first appearance
	uses   map[trait]*use
	last   string // the operation that ran last
	steps  int
}

func newProfile() *profile { return &profile{uses: map[trait]*use{}} }

func (p *profile) add(t trait, late bool) *use {
	u := p.uses[t]
	if u == nil {
		u = &use{late: late}
		p.uses[t], p.traits = u, append(p.traits, t)
	}
	return u
}

// has reports whether the trait occurs early enough to have caused a failure.
func (p *profile) has(t trait) bool { return p.uses[t] != nil && !p.uses[t].late }

func (p *profile) hasAll(traits []trait) bool {
	for _, t := range traits {
		if !p.has(t) {
			return false
		}
	}
	return true
}

// where returns the traits of a kind that the profile has.
func (p *profile) where(kind traitKind) (traits []trait) {
	for _, t := range p.traits {
		if t.kind == kind && p.has(t) {
			traits = append(traits, t)
		}
	}
	return traits
}

func (p *profile) largeFields() []trait {
	return slices.DeleteFunc(p.where(fieldTrait), func(t trait) bool { return !p.uses[t].large })
}

// operations returns those that ran, in order.
func (p *profile) operations() (names []string) {
	for _, t := range p.where(operationTrait) {
		if t.class == 0 {
			names = append(names, t.name)
		}
	}
	return names
}

// byLastUse returns the operations in the order of their last steps.
func (p *profile) byLastUse() []string {
	latest := func(name string) int { return p.uses[operation(name)].latest }
	return slices.SortedFunc(slices.Values(p.operations()), func(a, b string) int { return latest(a) - latest(b) })
}

// holdsAnother reports whether an operation last went on to run another, as the call of a native does.
func (p *profile) holdsAnother(name string) bool {
	u := p.uses[operation(name)]
	return slices.ContainsFunc(p.operations(), func(other string) bool {
		inner := p.uses[operation(other)]
		return inner.at == u.at && inner.latest == u.latest+1
	})
}

// forms returns an operation with each class of operands that it had.
func (p *profile) forms(name string) (traits []trait) {
	for _, t := range p.where(operationTrait) {
		if t.name == name && t.class != 0 {
			traits = append(traits, t)
		}
	}
	return traits
}

// endless is more than the length of any output.
const endless = math.MaxInt

// tracer returns an observer that adds a run's steps to the profile. The steps that are near
// the failure run from when the output has the length from, until it passes the length to.
func (p *profile) tracer(opcodes []formats.Opcode, from, to int) func(*formats.Step) {
	// A hot loop repeats its steps, and a short list finds their uses sooner than the map does.
	type entry struct {
		class         uint32
		general, form *use
	}
	met := make([][]entry, len(opcodes))
	printed, late := 0, false
	return func(s *formats.Step) {
		late = late || printed > to && !s.Inner
		name, class := opcodes[s.Op].Operation, 1<<16|uint32(feedback.Classes(s))
		i := slices.IndexFunc(met[s.Op], func(e entry) bool { return e.class == class })
		if i < 0 {
			i = len(met[s.Op])
			general, form := p.add(operation(name), late), p.add(trait{operationTrait, name, class}, late)
			met[s.Op] = append(met[s.Op], entry{class, general, form})
		}
		e := &met[s.Op][i]
		if e.form.times == 0 {
			e.general.onHeap = e.general.onHeap || slices.ContainsFunc(s.Operands, isOnHeap)
		}
		p.steps++
		for _, u := range [...]*use{e.general, e.form} {
			u.times, u.latest = u.times+1, p.steps
			u.prints = u.prints || s.Printed > printed
			if !late {
				u.at, u.near = s.At, printed >= from || s.Printed > from
			}
		}
		if !late {
			e.form.reads = copy(e.form.operands[:], s.Operands)
		}
		printed, p.last = s.Printed, name
	}
}

func isOnHeap(o formats.Operand) bool {
	return o.Kind == formats.StringOperand || o.Kind == formats.ObjectOperand
}

// profile returns a case's traits, which it gathers once.
func (t *Triage) profile(j *Judged) *profile {
	if j.traits == nil {
		p := newProfile()
		if !j.View.Malformed() {
			from, to := j.wrongOutput()
			t.subject.Check(j.Trial, p.tracer(j.View.Kit.Opcodes, from, to))
		}
		p.addStatic(j)
		j.traits = p
	}
	return j.traits
}

// wrongOutput returns the start of the first line of output that is not right, and the first
// byte that is known to be wrong. Output that merely stops short may have been lost in a buffer.
func (j *Judged) wrongOutput() (from, to int) {
	v := &j.Verdict
	if v.Status != oracles.Fail || v.Role != oracles.Run || v.Kind == oracles.KindWrongResult {
		return 0, endless
	}
	right := v.Divergence()
	from = bytes.LastIndexByte([]byte(v.Expected.Output[:right]), '\n') + 1
	isWrong := right < len(v.Actual.Output) || v.Kind == oracles.KindWrongOutput
	// Lengths differ from the reference's if line ends were normalised.
	if !isWrong || len(v.Expected.Output) != len(j.View.Result.Stdout) {
		return from, endless
	}
	return from, right
}

// addStatic adds what is not a step of the run.
func (p *profile) addStatic(j *Judged) {
	v := j.View
	note := func(t trait) { p.add(t, false).near = true }
	if note(anyFile); v.Malformed() {
		note(malformedFile)
		note(rule(j.rule().ID))
		return
	}
	note(wellFormed)
	if j.Verdict.Status == oracles.Fail && isRefusal(j) {
		for in := range v.Reading.Model.Instructions() {
			if in.Op != formats.NoOp && !p.has(operation(v.Kit.Opcodes[in.Op].Operation)) {
				*p.add(operation(v.Kit.Opcodes[in.Op].Operation), false) = use{at: in.At, near: true}
			}
		}
	}
	if v.Result.Outcome == formats.Trap {
		note(anyTrap)
		if id := formats.RuleID(v.Result.Cause); v.Kit.Rule(id) != nil {
			note(rule(id))
		} else {
			note(trait{kind: trapTrait, name: v.Result.Cause})
		}
	}
	for _, id := range v.Broken() {
		note(rule(id))
	}
	for _, f := range v.Kit.Features {
		if f.In(v.Reading.Model) {
			note(trait{kind: featureTrait, name: string(f.Name)})
		}
	}
	if len(v.Libraries) > 0 {
		note(libraries)
	}
	for _, f := range tableFields(v) {
		field := trait{fieldTrait, f.Name(), fieldClass(f.Span, v.Data)}
		note(field)
		p.uses[field].large = f.Kind != formats.KindTag && field.class >= 8
		p.uses[field].measures = f.Kind == formats.KindCount || f.Kind == formats.KindLength
	}
}

// tableFields leaves out the opcodes within instructions, which have traits of their own.
func tableFields(v *oracles.View) []formats.Field {
	code := ""
	for in := range v.Reading.Model.Instructions() {
		code = formats.Field{Path: in.Field}.Name()
		break
	}
	return slices.DeleteFunc(v.Kit.Fields(v.Data, v.Dialect), func(f formats.Field) bool {
		return f.Kind == formats.KindTag && strings.HasPrefix(f.Name(), code+".")
	})
}

// fieldClass tells tags apart, and other fields by the widths that would hold them.
func fieldClass(f formats.Span, file []byte) uint32 {
	size := uint64(f.Length)
	switch {
	case f.Kind == formats.KindTag:
		return uint32(f.Uint(file))
	case f.Kind == formats.KindValue || f.Kind == formats.KindFlags:
		return 0
	case f.Kind.IsInteger():
		size = f.Uint(file)
	}
	switch n := uint32(bits.Len64(size)); n {
	case 0, 8, 16:
		return n
	default:
		return min(n/8*8+1, 17)
	}
}
