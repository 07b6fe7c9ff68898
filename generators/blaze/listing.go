package blaze

import (
	"math/bits"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
)

// A listing is code that can be joined and edited: its prefixes are merged, and every
// jump's operand is a signed distance.
type listing []line

type line struct {
	op       blaze.Op
	source   uint16       // the source line
	member   formats.OpID // the built-in member that an LDPROP reads, if any
	prefixes int          // at least this many, even if they are 0
	operand  int64
	entry    entry // unless nil, linking makes its index the operand
}

func prefixesFor(operand uint32) int { return max(bits.Len32(operand)-1, 0) / 8 }

func parse(fn *blaze.Function) listing {
	l := make(listing, 0, len(fn.Records))
	for at, in := range fn.Merged() {
		next := line{op: in.Op, source: in.Line, operand: int64(in.Operand)}
		if in.Prefixes > prefixesFor(in.Operand) {
			next.prefixes = in.Prefixes
		}
		if in.Op.Jumps() {
			next.operand = in.Target(at) - int64(at)
		}
		l = append(l, next)
	}
	return l
}

// appendRecords assembles the line, which is instruction at of its function.
func (l line) appendRecords(records []blaze.Record, at int) []blaze.Record {
	operand := uint32(l.operand)
	switch l.op {
	case blaze.JmpB:
		operand = -operand
	case blaze.JmpA:
		operand += uint32(at)
	default:
	}
	for i := max(l.prefixes, prefixesFor(operand)); i > 0; i-- {
		records = append(records, blaze.Record{Line: l.source, Op: blaze.ExtendedArg, Arg: uint8(operand >> (8 * i))})
	}
	return append(records, blaze.Record{Line: l.source, Op: l.op, Arg: uint8(operand)})
}

// into replaces the function's code.
func (l listing) into(fn *blaze.Function) {
	fn.Records = make([]blaze.Record, 0, len(l))
	for at, line := range l {
		fn.Records = line.appendRecords(fn.Records, at)
	}
}

// replace puts the lines in place of a range. A jump into the range lands on its start.
func (l listing) replace(from, to int, lines ...line) listing {
	moved := func(at int64) int64 {
		if at >= int64(to) {
			return at + int64(len(lines)-(to-from))
		}
		return min(at, int64(from))
	}
	for at := range int64(len(l)) {
		if l[at].op.Jumps() {
			l[at].operand = moved(at+l[at].operand) - moved(at)
		}
	}
	return slices.Replace(l, from, to, lines...)
}

// insert puts lines before an instruction of the function.
func insert(fn *blaze.Function, at int, lines listing) { parse(fn).replace(at, at, lines...).into(fn) }

// editLines calls edit on every instruction of the file.
func editLines(f *blaze.File, edit func(*line)) {
	for i := range f.Functions {
		l := parse(&f.Functions[i])
		for at := range l {
			edit(&l[at])
		}
		l.into(&f.Functions[i])
	}
}

// renumberOperands maps the operands of the kinds.
func renumberOperands(f *blaze.File, moved func(int) int, kinds ...blaze.OperandKind) {
	editLines(f, func(l *line) {
		if slices.Contains(kinds, l.op.Operand()) && l.operand < 1<<31 {
			l.operand = int64(moved(int(l.operand)))
		}
	})
}

// renumberConstants maps every reference to a constant.
func renumberConstants(f *blaze.File, moved func(int) int) {
	rename := func(ref *uint16) {
		if *ref != 0 {
			*ref = uint16(moved(int(*ref)-1) + 1)
		}
	}
	for i := range f.Variables {
		rename(&f.Variables[i].NameRef)
	}
	for i := range f.Functions {
		rename(&f.Functions[i].NameRef)
	}
	for i := range f.Classes {
		rename(&f.Classes[i].NameRef)
		for j, member := range f.Classes[i].Members {
			f.Classes[i].Members[j] = uint16(moved(int(member)))
		}
	}
	renumberOperands(f, moved, blaze.ConstantOperand, blaze.NameOperand)
}

// renumberFunctions maps every reference to a function.
func renumberFunctions(f *blaze.File, moved func(int) int) {
	for i := range f.Classes {
		f.Classes[i].ConstructorRef = uint16(moved(int(f.Classes[i].ConstructorRef)))
	}
	renumberOperands(f, moved, blaze.FunctionOperand)
}

// mainOf returns the function where a run starts, or nil.
func mainOf(f *blaze.File) *blaze.Function {
	for i, fn := range f.Functions {
		if fn.NameRef != 0 && int(fn.NameRef) <= len(f.Constants) && f.Constants[fn.NameRef-1].String == mainName {
			return &f.Functions[i]
		}
	}
	return nil
}
