package shake

import (
	"cmp"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// In a Shake listing, the package and each class, method and field is a definition. The
// tables keep only the constants that would not come back in their place by being used.
var language = &listing.Language{
	Format:     shake.Format,
	Empty:      shake.Format.New,
	Read:       func(m formats.Model) *listing.Listing { return read(m.(*shake.File)) },
	Write:      func(l *listing.Listing) formats.Model { return write(l) },
	Directives: []string{packageDirective, classDirective, fieldDirective},
	Alike:      alike,
	Constant:   constantFor,
	SharedLogic: []listing.Operations{
		{"load_static", "store_static"},   // the place of a static field
		{"load_virtual", "store_virtual"}, // the place of an object's field
	},
	NoOps: []string{"nop"},
}

const (
	packageDirective = "package"
	classDirective   = "class"
	fieldDirective   = "field"
	methodDirective  = listing.FunctionDirective

	// ownCode stands for a function's own lines in its list of attributes.
	ownCode = "code"
	// detached marks a function that is no method, but a Code attribute that a list names.
	detached = "detached"
	// usualFlags are those of a definition that names none.
	usualFlags = shake.Public | shake.Static
	// bodiless are the flags of methods that have no code.
	bodiless = shake.MethodAbstract | shake.MethodNative
)

var (
	// typeWords are the manual's names for the kinds that pcast knows.
	typeWords = []string{"byte", "short", "int", "long", "ubyte", "ushort", "uint", "ulong", "float", "double"}

	// flagWords names each sort's flags by their bit.
	flagWords = map[string][]string{
		classDirective:  withCommonFlags("interface", "abstract", "synthetic", "annotation", "enum", "object"),
		methodDirective: withCommonFlags("synchronized", "native", "abstract", "strict", "", "", "", "", "constructor"),
		fieldDirective:  withCommonFlags("", "abstract"),
	}
)

func withCommonFlags(own ...string) []string {
	return append([]string{"public", "private", "protected", "static", "final"}, own...)
}

func flagsOf(d *listing.Definition) (flags shake.Flags) {
	o := listing.Option(d.Operands, "flags")
	switch {
	case o == nil:
		return usualFlags
	case o.Kind != listing.GroupKind:
		return shake.Flags(o.Bits(16))
	}
	for i := range o.Items {
		flags |= 1 << o.Items[i].OneOf(flagWords[d.Directive]...)
	}
	return flags
}

// optionOr returns the named operand of a definition, or what stands for it if there is none.
func optionOr(d *listing.Definition, name string, usual listing.Operand) *listing.Operand {
	if o := listing.Option(d.Operands, name); o != nil {
		return o
	}
	usual.Place = d.Place
	return &usual
}

// nameOf returns the name that a definition has in the file.
func nameOf(d *listing.Definition) *listing.Operand {
	return optionOr(d, "name", listing.String(d.Name))
}

// typeOf returns a field's type, or what follows the name in a method's descriptor. It is
// empty if an index is given instead.
func typeOf(d *listing.Definition) string {
	switch {
	case len(listing.Positional(d.Operands)) > 0:
		return d.Operands[0].Text
	case d.Name == listing.Main:
		return "()I"
	}
	return "()V"
}

func isDetached(d *listing.Definition) bool {
	return len(d.Operands) > 0 && d.Operands[0].Kind == listing.WordKind && d.Operands[0].Text == detached
}

// kindPair reads the two types of a pcast or a pow.
func kindPair(line *listing.Line) (first, second shake.Kind) {
	words := line.Want(2)
	return shake.Kind(words[0].OneOf(typeWords...)), shake.Kind(words[1].OneOf(typeWords...))
}

func typeWord(k shake.Kind) listing.Operand { return listing.Word(typeWords[k]) }

// alike keeps the form of the operand, and the bytes that are popped and pushed.
func alike(line *listing.Line) (others []formats.OpID) {
	old := shake.OpOf(line.Op)
	popped, pushed := effect(old)
	for _, op := range opsWhere(func(op *shake.Op) bool { return op.Size == old.Size && op.Operand == old.Operand }) {
		if a, b := effect(op); op != old && a > 0 && a == popped && b == pushed {
			others = append(others, op.ID)
		}
	}
	return others
}

// mainOf returns the definition of the entry point, or nil.
func mainOf(l *listing.Listing) *listing.Definition {
	i := slices.IndexFunc(l.Definitions, func(d *listing.Definition) bool {
		isTopLevel := listing.Option(d.Operands, "in") == nil
		return isTopLevel && d.Directive == methodDirective && nameOf(d).Text+typeOf(d) == shake.Entry
	})
	if i < 0 {
		return nil
	}
	return l.Definitions[i]
}

// homeOf returns the name of the package.
func homeOf(l *listing.Listing) *listing.Operand {
	var home *listing.Definition
	for _, d := range l.Definitions {
		if d.Directive == packageDirective {
			if d.Want(0, "name"); home != nil {
				d.Place.Failf("a file holds one package; remove one .package")
			}
			home = d
		}
	}
	return nameOf(cmp.Or(home, &listing.Definition{Name: "app"}))
}

func constantFor(_ *listing.Line, value listing.Operand) (lines []listing.Line) {
	for id, op := range shake.Format.Opcodes {
		if op.Action == "push" && value.Kind != listing.StringKind {
			lines = append(lines, listing.NewLine(formats.OpID(id), value))
		}
	}
	return lines
}
