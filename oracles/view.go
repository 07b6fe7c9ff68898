package oracles

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

// A View is a case as the reference implementation sees it.
type View struct {
	Kit *generators.Kit
	generators.Case
	// Reading is nil if the file is past one of bytesmith's limits.
	Reading *formats.Reading
	Result  formats.Result
	// Executed is indexed by OpID.
	Executed []bool

	// Documented lists the quirks on which the run followed the document.
	Documented []formats.QuirkID
	// Hardened lets a target be given the case even if its run is undefined.
	Hardened bool

	libraries []formats.Model
	// original is the result under the original's readings, if Check found that those matter.
	original *formats.Result
}

// Examine reads, validates and runs a case. Its libraries replace those of opts.
func Examine(k *generators.Kit, c generators.Case, opts formats.RunOptions) *View {
	v := &View{Kit: k, Case: c, Executed: make([]bool, len(k.Opcodes)), Documented: opts.Documented}
	var err error
	if v.Reading, err = k.Read(c.Data, c.Dialect); err != nil {
		v.Result = formats.Result{Outcome: formats.Limit, Cause: "file", Reason: err.Error()}
		return v
	}
	v.Dialect = v.Reading.Dialect
	if violation := v.Reading.First(formats.Must); violation != nil {
		v.Result = formats.Result{Outcome: formats.Rejected, Cause: string(violation.Rule.ID), Reason: violation.Message}
		return v
	}
	for _, data := range c.Libraries {
		library, err := k.Decode(data, v.Dialect, nil)
		if err != nil {
			v.Result = formats.Result{Outcome: formats.Rejected, Cause: "library", Reason: "a library does not decode: " + err.Error()}
			return v
		}
		v.libraries = append(v.libraries, library)
	}
	observe := opts.Observe
	opts.Libraries, opts.Observe = v.libraries, func(s *formats.Step) {
		v.Executed[s.Op] = true
		if observe != nil {
			observe(s)
		}
	}
	v.Result = k.Run(v.Reading.Model, opts)
	return v
}

// DependsOn returns one of the quirks on whose reading the run depended, or "".
func (v *View) DependsOn(quirks []formats.QuirkID) formats.QuirkID {
	for _, id := range v.Result.Quirks {
		if slices.Contains(quirks, id) {
			return id
		}
	}
	return ""
}

// Malformed reports whether the file breaks a rule of level must.
func (v *View) Malformed() bool { return v.Reading != nil && !v.Reading.WellFormed() }

// Valid reports whether the file breaks no rule at all.
func (v *View) Valid() bool { return v.Reading != nil && len(v.Reading.Violations) == 0 }

// Broken returns the rules that the file breaks, each once.
func (v *View) Broken() []formats.RuleID {
	if v.Reading == nil {
		return nil
	}
	var ids []formats.RuleID
	for _, violation := range v.Reading.Violations {
		if !slices.Contains(ids, violation.Rule.ID) {
			ids = append(ids, violation.Rule.ID)
		}
	}
	return ids
}

// Needs returns the name of something in the case that the scope excludes, or "".
func (v *View) Needs(s *generators.Scope) string {
	if v.Reading == nil || v.Reading.Model == nil {
		return ""
	}
	for id, ran := range v.Executed {
		if ran && !s.Allows(formats.OpID(id)) {
			return v.Kit.Opcodes[id].Name
		}
	}
	for _, m := range append([]formats.Model{v.Reading.Model}, v.libraries...) {
		for _, f := range v.Kit.Features {
			if !s.Has(f.Name) && f.In(m) {
				return string(f.Name)
			}
		}
		// A verifier may refuse an opcode that it lacks even if it is never reached.
		for in := range m.Instructions() {
			if in.Op != formats.NoOp && !s.Allows(in.Op) {
				return v.Kit.Opcodes[in.Op].Name
			}
		}
	}
	return ""
}

const mayTouchHost = "the code may touch the host"

// Doubt returns why no target can be judged on the case in the role, or "".
func (v *View) Doubt(role Role) string {
	switch r := &v.Result; {
	case v.Reading == nil:
		return r.Reason
	case v.fitsAnotherDialect():
		return "another dialect reads the file too"
	case role != Run:
		return ""
	case r.Cause == hostCause, v.CrashOnly() && v.mayRunOnToHost():
		return mayTouchHost
	case v.CrashOnly():
		return ""
	case r.Outcome == formats.Undefined || r.Outcome == formats.Limit:
		return string(r.Outcome) + ": " + r.Reason
	case r.Caveat != "" && r.Cause != noEntryCause:
		// Even if the reference refuses the file, a target may go on to code that nobody has judged.
		return r.Caveat
	case v.touchesHost():
		return mayTouchHost
	}
	return ""
}

// noEntryCause is why the reference refuses a file that has nothing to run.
const noEntryCause = "no-entry"

// fitsAnotherDialect reports whether a reader that detects dialects may rightly take
// the file for something else.
func (v *View) fitsAnotherDialect() bool {
	if len(v.Kit.Dialects) == 1 {
		return false
	}
	best, err := v.Kit.Read(v.Data, "")
	return err != nil || best.Dialect != v.Dialect && best.WellFormed() && !v.Valid()
}

func (v *View) touchesHost() bool {
	touches := func(data []byte) bool { return v.Kit.TouchesHost(data, v.Dialect) }
	return v.Kit.TouchesHost != nil && (touches(v.Data) || slices.ContainsFunc(v.Libraries, touches))
}
