package triage

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/asm"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/shrink"
)

const (
	// A constant may replace an instruction with up to maxFeeders lines before it, and is looked
	// for in the operands of the next lookAhead steps.
	maxFeeders, lookAhead = 6, 8
	// maxEdited is the longest program, in lines, on which each line is tried.
	maxEdited = 120
	// mostLongSwaps is how many other opcodes are tried in a program that takes long to run.
	mostLongSwaps = 8
	// leastThreshold is the lowest count that says more than that a loop has to run.
	leastThreshold = 5
)

// A contrast is a program that is like the failing one, and passes.
type contrast struct {
	*Judged
	change string // ends the sentence "It passes ..."
}

// edited returns a variant of the smallest case, or nil if the change gives none.
func (e *experiment) edited(change func(*listing.Listing) bool) (*Judged, *profile) {
	g, c := e.subject.Kit.Language, e.best.View.Case
	if g == nil || e.stopped() {
		return nil, nil
	}
	l := g.Read(e.best.View.Reading.Model)
	if !change(l) {
		return nil, nil
	}
	m, err := g.Assemble(l)
	if err == nil {
		c.Data, err = m.Encode()
	}
	if err != nil || bytes.Equal(c.Data, e.best.Data) {
		return nil, nil
	}
	return e.variant(c)
}

// lineAt returns the function that has an instruction, and its index there, or -1.
func lineAt(l *listing.Listing, at formats.Position) (*listing.Definition, int) {
	for fn := range l.Functions() {
		if i := slices.IndexFunc(fn.Lines, func(line listing.Line) bool { return line.At == at }); i >= 0 {
			return fn, i
		}
	}
	return nil, -1
}

func (e *experiment) lines() (n int) {
	for range e.best.View.Reading.Model.Instructions() {
		n++
	}
	return n
}

// layOutPlainly tries the code in the container that the assembler would give it. It adopts
// that if it fails too, and returns it if it passes.
func (e *experiment) layOutPlainly() *contrast {
	j, _ := e.edited(func(l *listing.Listing) bool {
		l.Tables = nil
		return true
	})
	switch {
	case j == nil || !sameRun(j, e.best):
	case e.run(j) && len(j.Data) < len(e.best.Data):
		e.adopt(j)
	case j.passes():
		return &contrast{j, "with the container laid out plainly"}
	}
	return nil
}

func sameRun(a, b *Judged) bool {
	x, y := &a.View.Result, &b.View.Result
	return bytes.Equal(x.Stdout, y.Stdout) && x.Outcome == y.Outcome && x.Value == y.Value
}

// without returns a variant that passes, and differs from the smallest case in nothing but an
// operation: it prints the same, and all that follows has operands of the same classes.
func (e *experiment) without(name string) *contrast {
	if j := e.withConstant(name); j != nil && !runs(j.View, name) && !e.run(j) && j.passes() {
		return &contrast{j, "with a constant in place of " + name}
	}
	printsTheSame := func(j *Judged) bool { return bytes.Equal(j.View.Result.Stdout, e.best.View.Result.Stdout) }
	for op, j := range e.swaps(name) {
		if sameRun(j, e.best) && e.keepsWhatFollows(e.profile(j), name) && !e.run(j) && j.passes() {
			return &contrast{j, "with " + e.subject.Kit.Opcodes[op].Operation + " in place of " + name}
		}
	}
	for feeders := range maxFeeders + 1 {
		j, p := e.edited(func(l *listing.Listing) bool {
			fn, at := lineAt(l, e.profile(e.best).uses[operation(name)].at)
			if at < feeders {
				return false
			}
			if removing := e.subject.Kit.Language.Removing; removing != nil {
				removing(fn, at-feeders, at+1)
			}
			fn.Replace(at-feeders, at+1)
			return true
		})
		if j != nil && printsTheSame(j) && times(p, name) == 0 && e.keepsWhatFollows(p, name) && !e.run(j) && j.passes() {
			return &contrast{j, "without " + name}
		}
	}
	return nil
}

// separated returns a variant with an instruction that does nothing before line n of the listing.
func (e *experiment) separated(n int) (j *Judged, pair []string) {
	k := e.subject.Kit
	j, _ = e.edited(func(l *listing.Listing) bool {
		fn, at := l.Line(n)
		if fn == nil {
			return false
		}
		for _, line := range fn.Lines[max(at-1, 0) : at+1] {
			if line.Op != formats.NoOp {
				pair = append(pair, k.Opcodes[line.Op].Operation)
			}
		}
		noOp := (&asm.Templates{Language: k.Language}).Parse(k.Language.NoOps[0])
		fn.Insert(at, noOp.Definitions[0].Lines...)
		return true
	})
	return j, pair
}

// isBrittle reports whether the failure goes at any change, so that an experiment says nothing.
func (e *experiment) isBrittle() bool {
	return e.best == e.first && e.passesIfShifted()
}

// passesIfShifted reports whether the failure goes with an instruction that does nothing before all others.
func (e *experiment) passesIfShifted() bool {
	j, _ := e.separated(0)
	return j != nil && !e.run(j) && j.passes()
}

// adjacentPair returns two operations that fail only if nothing stands between them.
func (e *experiment) adjacentPair() (pair []string, passing *contrast) {
	const longest, mostPlaces = 40, 3
	places, p := 0, e.profile(e.best)
	for n := 1; n < e.lines() && e.lines() <= longest; n++ {
		j, around := e.separated(n)
		if j == nil || len(around) < 2 || !p.has(operation(around[0])) || !sameRun(j, e.best) || e.run(j) || !j.passes() {
			continue
		}
		if places++; pair == nil || e.rarity(around...) > e.rarity(pair...) {
			pair = around
			passing = &contrast{j, "with an instruction that does nothing between " + pair[0] + " and " + pair[1]}
		}
	}
	if places > mostPlaces || places > 0 && e.passesIfShifted() {
		return nil, nil // it is a distance or a size that matters
	}
	return pair, passing
}

// threshold returns the largest count at which the case fails, while it passes at one less.
func (e *experiment) threshold() (count int64, passing *contrast) {
	ctx, cancel := e.until(0)
	defer cancel()
	for n, c := range shrink.OneLess(ctx, e.subject.Kit, e.best.View.Case, e.isShorter) {
		if n < leastThreshold || e.stopped() {
			break
		}
		if !e.isCount(n) {
			continue
		}
		if j, _ := e.variant(c); j != nil && !e.run(j) && j.passes() {
			return n, &contrast{j, "with a count of " + strconv.FormatInt(n-1, 10)}
		}
	}
	return 0, nil
}

// emptyName returns which empty name of a definition, such as "class.empty-name", the failure needs.
func (e *experiment) emptyName() (what string, passing *contrast) {
	j, _ := e.edited(func(l *listing.Listing) bool {
		for _, d := range l.Definitions {
			listing.Walk(d.Operands, func(o *listing.Operand) {
				if o.Kind == listing.NamedKind && o.Items[0].Kind == listing.StringKind && o.Items[0].Text == "" {
					what, o.Items[0].Text = d.Directive+".empty-"+o.Text, "a"
				}
			})
		}
		return what != ""
	})
	if j == nil || e.run(j) || !j.passes() {
		return "", nil
	}
	return what, &contrast{j, "with a name that is not empty"}
}

// jumps reports whether an operation has a label for an operand.
func (e *experiment) jumps(name string) bool {
	g := e.subject.Kit.Language
	if g == nil {
		return false
	}
	fn, at := lineAt(g.Read(e.best.View.Reading.Model), e.profile(e.best).uses[operation(name)].at)
	return at >= 0 && fn.Lines[at].Has(listing.LabelKind)
}
