package triage

import (
	"bytes"
	"iter"
	"math"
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
	mostLongSwaps = 4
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

// foldConstants clears an instruction by putting its result in its place, if the case then still fails.
func (e *experiment) foldConstants() {
	for _, name := range e.suspects() {
		if j := e.withConstant(name); j != nil && e.run(j) {
			e.adopt(j)
			return
		}
	}
}

// withConstant returns a variant that runs as the smallest case does, with a constant in place
// of one use of an operation. It keeps as many of the lines before that as it can.
func (e *experiment) withConstant(name string) *Judged {
	g, u := e.subject.Kit.Language, e.profile(e.best).uses[operation(name)]
	if g == nil || g.Constant == nil || e.lines() > maxEdited || u.times > maxFeeders {
		return nil
	}
	fn, at := lineAt(g.Read(e.best.View.Reading.Model), u.at)
	if at < 0 {
		return nil
	}
	var constants []listing.Line
	for _, value := range e.valuesAfter(u.at) {
		constants = append(constants, g.Constant(&fn.Lines[at], value)...)
	}
	for feeders := range min(at, maxFeeders) + 1 {
		for _, constant := range constants {
			j, p := e.edited(func(l *listing.Listing) bool {
				fn, _ := lineAt(l, u.at)
				fn.Lines[at] = constant
				if g.Removing != nil {
					g.Removing(fn, at-feeders, at)
				}
				fn.Replace(at-feeders, at)
				return true
			})
			if j != nil && sameRun(j, e.best) && times(p, name) < u.times && e.keepsWhatFollows(p, name) {
				return j
			}
		}
	}
	return nil
}

func times(p *profile, name string) int {
	if u := p.uses[operation(name)]; u != nil {
		return u.times
	}
	return 0
}

// valuesAfter guesses the result of an instruction, from what is read and printed after it.
func (e *experiment) valuesAfter(at formats.Position) (values []listing.Operand) {
	add := func(o listing.Operand) {
		isSame := func(v listing.Operand) bool { return v.Kind == o.Kind && v.Int == o.Int && v.Text == o.Text }
		if !slices.ContainsFunc(values, isSame) {
			values = append(values, o)
		}
	}
	var read []formats.Operand
	since, printed := lookAhead, 0
	e.subject.Check(e.best.Trial, func(s *formats.Step) {
		if since++; s.At == at {
			read, since, printed = nil, 0, s.Printed
		} else if since <= lookAhead {
			read = append(read, s.Operands...)
		}
	})
	for _, o := range read {
		switch o.Kind {
		case formats.IntOperand:
			add(listing.Int(int64(o.Bits)))
		case formats.FloatOperand:
			add(listing.Float(math.Float64frombits(o.Bits)))
		}
	}
	line, _, _ := bytes.Cut(e.best.View.Result.Stdout[printed:], []byte("\n"))
	for _, text := range []string{string(line), e.best.View.Result.Value, "0", "1"} {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			add(listing.Int(n))
		}
	}
	add(listing.String(string(line)))
	return values
}

// keepsWhatFollows reports whether a variant runs each other instruction that follows an
// operation in the smallest case, on operands of the same classes.
func (e *experiment) keepsWhatFollows(variant *profile, name string) bool {
	p := e.profile(e.best)
	traits := p.where(operationTrait)
	after := traits[max(slices.Index(traits, operation(name)), 0):]
	return !slices.ContainsFunc(after, func(t trait) bool {
		// What holds the operation, such as the call of a native, goes with it.
		return t.name != name && p.uses[t].at != p.uses[operation(name)].at && variant.uses[t] == nil
	})
}

// swaps yields the variants in which another opcode stands for each use of an operation.
func (e *experiment) swaps(name string) iter.Seq2[formats.OpID, *Judged] {
	k := e.subject.Kit
	isUse := func(line *listing.Line) bool { return line.Op != formats.NoOp && k.Opcodes[line.Op].Operation == name }
	return func(yield func(formats.OpID, *Judged) bool) {
		others := e.alternatives(isUse)
		if isLong(e.best) {
			others = others[:min(len(others), mostLongSwaps)]
		}
		for _, other := range others {
			j, p := e.edited(func(l *listing.Listing) bool {
				for fn := range l.Functions() {
					for i := range fn.Lines {
						if line := &fn.Lines[i]; isUse(line) {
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

// alternatives returns the opcodes that could stand for the first of some lines.
func (e *experiment) alternatives(isUse func(*listing.Line) bool) []formats.OpID {
	k := e.subject.Kit
	if k.Language == nil {
		return nil
	}
	for fn := range k.Language.Read(e.best.View.Reading.Model).Functions() {
		for i := range fn.Lines {
			if line := &fn.Lines[i]; isUse(line) {
				isLacked := func(op formats.OpID) bool { return !e.subject.Scope.Allows(op) }
				return slices.DeleteFunc(k.Language.Alike(line), isLacked)
			}
		}
	}
	return nil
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

// swapOut tries a few operations that do something else in the place of one. It counts the
// variants that are defined, and reports whether one of them still fails.
func (e *experiment) swapOut(name string) (tried int, stillFails bool) {
	const enough = 2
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
	if e.best != e.first {
		return false
	}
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
	if places > mostPlaces {
		return nil, nil // it is a distance that matters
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
