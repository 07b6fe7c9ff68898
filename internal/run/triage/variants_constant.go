package triage

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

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
