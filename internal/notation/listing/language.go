package listing

import (
	"bytes"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// A Language is what a format gives so that its files can be listings and assembly text.
type Language struct {
	Format *formats.Format
	// Empty returns the file that a text with no directives stands for. Its lists are empty.
	Empty func(formats.Dialect) formats.Model
	// Read returns the listing of any decoded file, with its dialect, and leaves the model
	// as it is. Write gives the same file back.
	Read func(formats.Model) *Listing
	// Write adds the definitions to a copy of the tables, and changes neither. It appends
	// the values that the tables lack, and fails through Place.Failf.
	Write func(*Listing) formats.Model

	// Directives lists the kinds of definition other than functions.
	Directives []string
	// HoldsOperation, unless nil, reports whether the opcode is a Line.Prefix.
	HoldsOperation func(formats.OpID) bool
	// Mnemonic and Overloaded are for a format whose opcodes share mnemonics, and are told
	// apart by their operands. Both may be nil. An opcode's full name always works too.
	Mnemonic   func(*Line) string
	Overloaded func(mnemonic string, line *Line) (formats.OpID, bool)

	// Alike returns the other opcodes that take the line's operands, and take and leave
	// as many values. It is empty for a line that is not worth changing.
	Alike func(*Line) []formats.OpID
	// Constant returns the instructions that give a value where the line would give its result.
	// The reference finds out which of them fits, if any.
	Constant func(line *Line, value Operand) []Line
	// SharedLogic has groups of operations that rest on one definition, such as that of equality.
	// An implementation is likely to have one helper for each group.
	SharedLogic []Operations
	// FeatureSites has, by the name of a feature, the only operations at which it acts.
	FeatureSites map[string]Operations
	// NoOps are assembly texts that do nothing, wherever they stand. The first is the plainest.
	NoOps []string
	// Removing, unless nil, is called before a range of lines goes, to renumber what the
	// other lines count by position.
	Removing func(fn *Definition, from, to int)

	names sync.Once
	ops   map[string]formats.OpID
}

// Operations is a set of them, given by names and by patterns such as "add.p*".
type Operations []string

// Has reports whether an operation is in the set.
func (o Operations) Has(name string) bool {
	return slices.ContainsFunc(o, func(pattern string) bool {
		matches, _ := path.Match(pattern, name)
		return matches
	})
}

// Lookup returns the opcode with that name, in any case.
func (g *Language) Lookup(name string) (formats.OpID, bool) {
	g.names.Do(func() {
		g.ops = make(map[string]formats.OpID, len(g.Format.Opcodes))
		for id, op := range g.Format.Opcodes {
			g.ops[strings.ToLower(op.Name)] = formats.OpID(id)
		}
	})
	id, ok := g.ops[strings.ToLower(name)]
	return id, ok
}

// Assemble returns the file that a listing stands for. Its error is an *Error.
func (g *Language) Assemble(l *Listing) (m formats.Model, err error) {
	defer Catch(&err)
	whole := *l
	if whole.Tables == nil {
		whole.Tables = g.Empty(l.Dialect)
	}
	if len(whole.Definitions) == 0 {
		return whole.Tables, nil
	}
	return g.Write(&whole), nil
}

// Disassemble returns a listing that assembles to the model's very bytes. Of a file that
// is too odd for Read, it is the tables alone, with the code in them.
func (g *Language) Disassemble(m formats.Model, d formats.Dialect) *Listing {
	l := g.Read(m)
	l.Dialect = d
	if !g.Gives(l, m) {
		return &Listing{Dialect: d, Tables: m}
	}
	return l
}

// Gives reports whether a listing assembles to the bytes of a model.
func (g *Language) Gives(l *Listing, m formats.Model) bool {
	again, err := g.Assemble(l)
	if err != nil {
		return false
	}
	got, err := again.Encode()
	want, _ := m.Encode()
	return err == nil && bytes.Equal(got, want)
}

// Delete removes a range of the listing's lines, which may span functions.
func (g *Language) Delete(l *Listing, from, to int) {
	for _, fn := range l.Definitions {
		n := len(fn.Lines)
		if first, last := max(from, 0), min(to, n); first < last {
			if g.Removing != nil {
				g.Removing(fn, first, last)
			}
			fn.Replace(first, last)
		}
		from, to = from-n, to-n
	}
}
