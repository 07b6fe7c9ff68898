package parrot

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/parrot"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/edit"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

var codeMutators = edit.Mutators(language, prints,
	edit.NewMutator(language, "change-class", func(c *choice.Chooser, s edit.Site) bool {
		operands := s.Line().Operands
		namesClass := len(operands) > 1 && operands[1].Kind == listing.WordKind
		if namesClass {
			operands[1].Text = choice.Pick(c, classNames)
		}
		return namesClass
	}),
)

var transforms = edit.Transforms(language, "branch @end | end:",
	edit.InPlace(language, "byte-order", func(_ *choice.Chooser, f *parrot.File) { f.Header.BigEndian = !f.Header.BigEndian }),
	edit.InPlace(language, "unused-constants", addUnusedConstants),
	edit.InPlace(language, "permuted-constants", func(c *choice.Chooser, f *parrot.File) {
		// The writer finds the numbers and strings wherever they are, and adds the keys after them.
		l, shuffled := read(f, true), slices.DeleteFunc(slices.Clone(f.Constants), isKey)
		choice.Shuffle(c, shuffled)
		tables := l.Tables.(*parrot.File)
		tables.Constants = slices.Concat(tables.Constants, shuffled)
		*f = *write(l)
	}),
	edit.NewTransform(language, "renamed-registers", func(c *choice.Chooser, l *listing.Listing) bool {
		names, hidden := c.Permutation(parrot.Registers-1), false
		l.Walk(func(o *operand) {
			hidden = hidden || o.Kind == listing.GroupKind && o.Text == parrot.KC.String()
			if o.Kind == listing.RegisterKind && o.Int > 0 { // invoke uses P0
				o.Int = int64(1 + names[o.Int-1])
			}
		})
		return !hidden
	}),
)

var reductions = []generators.Reduction{
	edit.Simplifications("layout",
		func(f *parrot.File) { f.Header.BigEndian = false },
		func(f *parrot.File) { f.Header.Padding = nil },
		func(f *parrot.File) { f.Fixup = nil },
		func(f *parrot.File) { f.Slack, f.Trailing = nil, nil },
	),
	edit.Instructions(language),
	edit.AtEachLine(language, "returns", endInPlaceOfRet),
	edit.AtEachLine(language, "endings", endHere),
	edit.AtEachLine(language, "copies", readTheOriginal),
	edit.Simplifications("unused-constants", func(f *parrot.File) { *f = *write(read(f, true)) }),
	edit.Entries("constants", func(f *parrot.File) *[]parrot.Constant { return &f.Constants }, renumberConstants),
}

// endInPlaceOfRet lets the call of a subroutine go, and leaves its body.
func endInPlaceOfRet(s edit.Site) bool {
	if s.Line().Op != named("ret") {
		return false
	}
	s.Line().Op = opEnd
	return true
}

// endHere lets a trap go that is all that keeps the program from running off its end.
func endHere(s edit.Site) bool {
	if s.Line().Op == opEnd {
		return false
	}
	s.Function.Replace(s.At, len(s.Function.Lines), listing.NewLine(opEnd))
	return true
}

// readTheOriginal removes a line that may only fetch a value back, as restore does. The lines after
// it then read, in place of its register, the one of that type that was named last.
func readTheOriginal(s edit.Site) bool {
	operands := s.Line().Operands
	if len(operands) == 0 || operands[0].Kind != listing.RegisterKind {
		return false
	}
	fetched, original := operands[0], operands[0].Int
	for _, line := range s.Function.Lines[:s.At+1] {
		listing.Walk(line.Operands, func(o *operand) {
			if o.Kind == listing.RegisterKind && o.Text == fetched.Text && o.Int != fetched.Int {
				original = o.Int
			}
		})
	}
	for _, line := range s.Function.Lines[s.At+1:] {
		listing.Walk(line.Operands, func(o *operand) {
			if o.Kind == listing.RegisterKind && o.Text == fetched.Text && o.Int == fetched.Int {
				o.Int = original
			}
		})
	}
	s.Function.Replace(s.At, s.At+1)
	return original != fetched.Int
}

// renumberConstants changes every index of a constant, in the code and in keys.
func renumberConstants(f *parrot.File, moved func(int) int) {
	for _, in := range f.Sweep {
		for i := range in.Operands {
			if in.Op.Operands[i].IsConstant() {
				in.Operands[i] = word(moved(int(in.Operands[i])))
			}
		}
	}
	for _, c := range f.Constants {
		for i := 0; c.Key != nil && i < len(c.Key.Components); i++ {
			if component := &c.Key.Components[i]; component.IsConstant() {
				component.Value = word(moved(int(component.Value)))
			}
		}
	}
}
