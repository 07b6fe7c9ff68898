package glow

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// A Glow listing has one function. A jump has a label, or else its bare displacement.
var language = &listing.Language{
	Format:   glow.Format,
	Empty:    func(formats.Dialect) formats.Model { return &glow.File{Version: glow.Version{Main: 1}} },
	Read:     func(m formats.Model) *listing.Listing { return read(m.(*glow.File)) },
	Write:    func(l *listing.Listing) formats.Model { return write(l) },
	Alike:    alike,
	Constant: constantFor,
	SharedLogic: []listing.Operations{
		{"addf32", "subf32", "mulf32", "divf32", "negf32", "f64_f32", "i32_f32", "i64_f32"}, // a float as a word
		{"addf64", "subf64", "mulf64", "divf64", "negf64", "f32_f64", "i32_f64", "i64_f64"}, // a double as a word
		{"loadv", "storev", "loadvref", "storevref"},                                        // the place of a local
	},
	NoOps: []string{"nop"},
}

func read(f *glow.File) *listing.Listing {
	main := listing.NewFunction(listing.Main)
	for at := 0; at < len(f.Code); {
		in := glow.InstructionAt(f.Code, at)
		end := min(at+in.Size, len(f.Code))
		var line listing.Line
		switch {
		case in.Op == nil || end < at+in.Size:
			line = listing.Raw(listing.Bytes(f.Code[at:end]))
		case in.Size == 1:
			line = listing.NewLine(in.Op.ID)
		default:
			line = listing.NewLine(in.Op.ID, listing.Int(in.Operand))
		}
		line.At.Index = at
		main.Lines, at = append(main.Lines, line), end
	}
	for i, line := range main.Lines {
		if line.Op != formats.NoOp && glow.OpOf(line.Op).Operand == glow.JumpOperand {
			target := glow.InstructionAt(f.Code, line.At.Index).Target(line.At.Index)
			if label, ok := main.LabelAt(i, target, int64(len(f.Code))); ok {
				line.Operands[0] = label
			}
		}
	}
	tables := *f
	tables.Code = nil
	return &listing.Listing{Dialect: formats.Original, Tables: &tables, Definitions: []*listing.Definition{main}}
}

func write(l *listing.Listing) *glow.File {
	if len(l.Definitions) > 1 {
		l.Definitions[1].Place.Failf("a Glow file has one function; use labels and jumps")
	}
	f, main := *l.Tables.(*glow.File), l.Definitions[0]
	main.Want(0)
	addresses := main.Addresses(sizeOf)
	f.Code = slices.Grow(slices.Clip(f.Code), int(addresses[len(main.Lines)]))
	for at := range main.Lines {
		f.Code = appendLine(f.Code, &main.Lines[at], at, addresses)
	}
	fitLayout(&f)
	return &f
}

func sizeOf(line *listing.Line) int {
	if line.Op == formats.NoOp {
		return len(line.Want(1)[0].Data())
	}
	return 1 + glow.OpOf(line.Op).Operand.Size()
}

func appendLine(code []byte, line *listing.Line, at int, addresses []int64) []byte {
	if line.Op == formats.NoOp {
		return append(code, line.Operands[0].Data()...)
	}
	op := glow.OpOf(line.Op)
	code = append(code, op.Number)
	if op.Operand.Size() == 0 {
		line.Want(0)
		return code
	}
	switch o := &line.Want(1)[0]; {
	case op.Operand == glow.ValueOperand:
		return binary.LittleEndian.AppendUint64(code, uint64(wordOf(o)))
	case op.Operand == glow.JumpOperand && o.Kind != listing.IntKind:
		displacement := addresses[o.Target(at, len(addresses)-1)] - addresses[at+1]
		return binary.LittleEndian.AppendUint32(code, uint32(displacement))
	default:
		return binary.LittleEndian.AppendUint32(code, uint32(o.Bits(32)))
	}
}

// wordOf reads an integer, a double, or a single as in f32(1.5).
func wordOf(o *listing.Operand) int64 {
	switch {
	case o.Kind == listing.FloatKind:
		return o.Int
	case o.Kind == listing.GroupKind && o.Text == "f32" && len(o.Items) == 1:
		return floatWord(o.Items[0].Number(), glow.F32)
	}
	return o.Bits(64)
}

// fitLayout keeps only the order of the sections if they no longer fit their places.
func fitLayout(f *glow.File) {
	if f.Layout == nil {
		return
	}
	if _, err := f.Encode(); err != nil {
		offsets, order := [...]uint32{f.Layout.Symbols, f.Layout.Constants, f.Layout.Code}, assemblerOrder
		slices.SortStableFunc(order[:], func(a, b glow.Section) int { return cmp.Compare(offsets[a], offsets[b]) })
		f.Arrange(order, [3]formats.Bytes{})
	}
}

func alike(line *listing.Line) (others []formats.OpID) {
	old := glow.OpOf(line.Op)
	if !computes(old) && old.Operand != glow.JumpOperand {
		return nil
	}
	for _, op := range opsWhere(func(op *glow.Op) bool { return op != old && op.Operand == old.Operand }) {
		if computes(op) == computes(old) && arity(op) == arity(old) && results(op) == results(old) {
			others = append(others, op.ID)
		}
	}
	return others
}

func constantFor(_ *listing.Line, value listing.Operand) []listing.Line {
	if value.Kind == listing.StringKind {
		return nil
	}
	lines := []listing.Line{listing.NewLine(opLoadc.ID, value)}
	if value.Kind == listing.FloatKind {
		lines = append(lines, listing.NewLine(opLoadc.ID, listing.Group("f32", value)))
	}
	return lines
}
