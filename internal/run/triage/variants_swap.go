package triage

import (
	"iter"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// swaps yields the variants in which another opcode stands for each use of an operation.
func (e *experiment) swaps(name string) iter.Seq2[formats.OpID, *Judged] {
	k := e.subject.Kit
	return func(yield func(formats.OpID, *Judged) bool) {
		others := e.alternatives(name)
		if isLong(e.best) {
			others = e.onePerAction(others, name)
			others = others[:min(len(others), mostLongSwaps)]
		}
		for _, other := range others {
			j, p := e.edited(func(l *listing.Listing) bool {
				for fn := range l.Functions() {
					for i := range fn.Lines {
						if line := &fn.Lines[i]; e.isUseOf(name, line) {
							line.Op = formOf(k.Language, line, k.Opcodes[other].Operation)
						}
					}
				}
				return true
			})
			if j != nil && times(p, name) == 0 && !yield(other, j) {
				return
			}
		}
	}
}

func (t *Triage) isUseOf(name string, line *listing.Line) bool {
	return line.Op != formats.NoOp && t.subject.Kit.Opcodes[line.Op].Operation == name
}

// alternatives returns the opcodes that could stand for the first use of an operation.
func (e *experiment) alternatives(name string) []formats.OpID {
	k := e.subject.Kit
	if k.Language == nil {
		return nil
	}
	for fn := range k.Language.Read(e.best.View.Reading.Model).Functions() {
		for i := range fn.Lines {
			if line := &fn.Lines[i]; e.isUseOf(name, line) {
				isLacked := func(op formats.OpID) bool { return !e.subject.Scope.Allows(op) }
				return slices.DeleteFunc(k.Language.Alike(line), isLacked)
			}
		}
	}
	return nil
}

// onePerAction keeps, of the opcodes that do something else than an operation, the last of each
// action. That is the one for the widest type.
func (t *Triage) onePerAction(ops []formats.OpID, name string) (kept []formats.OpID) {
	seen := map[string]bool{t.opcodeOf(name).Action: true}
	for _, op := range slices.Backward(ops) {
		if action := t.subject.Kit.Opcodes[op].Action; !seen[action] {
			seen[action], kept = true, append(kept, op)
		}
	}
	slices.Reverse(kept)
	return kept
}

// formOf returns the opcode of an operation that takes a line's operands, or else the line's own.
func formOf(g *listing.Language, line *listing.Line, name string) formats.OpID {
	for _, op := range g.Alike(line) {
		if g.Format.Opcodes[op].Operation == name {
			return op
		}
	}
	return line.Op
}

// swapOut tries a few operations that do something else in the place of one. It counts the
// variants that are defined, and reports whether one of them still fails.
func (e *experiment) swapOut(name string) (tried int, stillFails bool) {
	const enough = 4
	for op, j := range e.swaps(name) {
		// One helper may serve both, and a run that is much shorter shows nothing.
		if e.subject.Kit.Opcodes[op].Action == e.opcodeOf(name).Action || 2*j.View.Result.Steps < e.best.View.Result.Steps {
			continue
		}
		if tried, stillFails = tried+1, e.run(j); stillFails || tried == enough {
			return tried, stillFails
		}
	}
	return tried, false
}
