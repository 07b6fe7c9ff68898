package letin

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

var reductions = []generators.Reduction{
	whole("slack", func(f *letin.File) { f.Slack, f.Trailing = nil, nil }),
	whole("links", strip),
	generators.NewReduction("infos", func(f *letin.File) int { return len(f.Infos) }, func(f *letin.File, from, to int) bool {
		f.Infos = slices.Delete(f.Infos, from, to)
		return true
	}),
	generators.NewReduction("instructions", countCode, dropInstructions),
	oneAtATime("entry", countFunctions, func(f *letin.File, i int) bool {
		// Moving only to a shorter function cannot go round in circles.
		shorter := uint64(f.Entry) < uint64(len(f.Functions)) && f.Functions[i].Instructions < f.Functions[f.Entry].Instructions
		f.Entry = uint32(i)
		return shorter
	}),
	generators.NewReduction("functions", countFunctions, dropFunctions),
	oneAtATime("returns", countCode, func(f *letin.File, at int) bool { return returnAt(f, at, 0) }),
	oneAtATime("exits", countCode, func(f *letin.File, at int) bool { return returnAt(f, at, maxNesting+2) }),
	oneAtATime("copies", countCode, forward),
	oneAtATime("calls", countCode, inline),
	generators.NewReduction("relocations", func(f *letin.File) int { return len(f.Relocations) }, func(f *letin.File, from, to int) bool {
		f.Relocations = slices.Delete(f.Relocations, from, to)
		return true
	}),
	generators.NewReduction("symbols", func(f *letin.File) int { return len(f.Symbols) }, func(f *letin.File, from, to int) bool {
		f.Symbols = slices.Delete(f.Symbols, from, to)
		for i := range f.Relocations {
			f.Relocations[i].Symbol = generators.Renumber(f.Relocations[i].Symbol, from, to)
		}
		return true
	}),
	generators.NewReduction("variables", func(f *letin.File) int { return len(f.Variables) }, dropVariables),
	generators.NewReduction("objects", func(f *letin.File) int { return len(f.Data) }, dropObjects),
}

func countCode(f *letin.File) int { return len(f.Code) }

func countFunctions(f *letin.File) int { return len(f.Functions) }

func whole(name string, edit func(*letin.File)) generators.Reduction {
	return generators.NewReduction(name, func(*letin.File) int { return 1 }, func(f *letin.File, _, _ int) bool {
		edit(f)
		return true
	})
}

func oneAtATime(name string, length func(*letin.File) int, edit func(*letin.File, int) bool) generators.Reduction {
	return generators.NewReduction(name, length, func(f *letin.File, from, to int) bool { return to == from+1 && edit(f, from) })
}

// eachField calls visit for the operands of the code that have the mode.
func eachField(code []letin.Instruction, mode letin.Mode, visit func(op *letin.Op, field *int32)) {
	for i := range code {
		in := &code[i]
		op := in.Reader()
		if op != nil && op.A <= letin.RefKind && in.ModeA == mode {
			visit(op, &in.A)
		}
		if op != nil && op.B <= letin.RefKind && in.ModeB == mode {
			visit(op, &in.B)
		}
	}
}

// countLocals returns how many locals the code defines if it runs straight through.
func countLocals(code []letin.Instruction) (n int) {
	for _, in := range code {
		switch in.Instr {
		case opLet.Number:
			n++
		case opLetTuple.Number:
			n += int(in.Count) + 2
		}
	}
	return n
}

func dropInstructions(f *letin.File, from, to int) bool {
	if i := functionAt(f, to); i >= 0 {
		fn := f.Functions[i]
		first, last := countLocals(f.Code[fn.Address:max(from, int(fn.Address))]), countLocals(f.Code[fn.Address:to])
		eachField(f.Code[to:fn.End()], letin.Local, func(_ *letin.Op, field *int32) { *field = generators.Renumber(*field, first, last) })
	}
	replace(f, from, to)
	return true
}

// returnAt makes the instruction return its operation's result. The first call of its
// function then does the same, for as many levels as are given.
func returnAt(f *letin.File, at, levels int) bool {
	i, outer := functionAt(f, at), f.Code[at].Outer()
	if i < 0 || outer == nil || !outer.Evaluates() {
		return false
	}
	f.Code[at].Instr, f.Code[at].Count = opRet.Number, 0
	replace(f, at+1, int(f.Functions[i].End()))
	call := slices.IndexFunc(f.Code, func(in letin.Instruction) bool {
		op := in.Reader()
		return op != nil && op.Action == letin.Call && in.ModeA == letin.Immediate && int(in.A) == i
	})
	if call >= 0 && levels > 0 {
		returnAt(f, call, levels-1)
	}
	return true
}

// forward removes a load onto the expression stack or into a local, and gives its
// operand to the next instruction that reads it.
func forward(f *letin.File, at int) bool {
	load, i := f.Code[at], functionAt(f, at)
	op := load.Reader()
	if i < 0 || op == nil || op.Action != letin.Load || load.Instr != opPush.Number && load.Instr != opLet.Number {
		return false
	}
	local := int32(countLocals(f.Code[f.Functions[i].Address:at]))
	reads := func(mode letin.Mode, field int32) bool {
		if load.Instr == opLet.Number {
			return mode == letin.Local && field == local
		}
		return mode == letin.Popped
	}
	for next := at + 1; int64(next) < f.Functions[i].End(); next++ {
		switch in := &f.Code[next]; {
		case reads(in.ModeB, in.B):
			in.ModeB, in.B = load.ModeA, load.A
		case reads(in.ModeA, in.A) && (op.A == letin.RefKind) == (in.Reader() != nil && in.Reader().A == letin.RefKind):
			in.ModeA, in.A = load.ModeA, load.A
		default:
			continue
		}
		return dropInstructions(f, at, at+1)
	}
	return false
}

func dropFunctions(f *letin.File, from, to int) bool {
	for i := from; i < to; i++ {
		if fn := f.Functions[i]; fn.End() <= int64(len(f.Code)) {
			replace(f, int(fn.Address), int(fn.End()))
		}
	}
	f.Functions = slices.Delete(f.Functions, from, to)
	f.Infos = slices.DeleteFunc(f.Infos, func(info letin.Info) bool {
		return int64(info.Function) >= int64(from) && int64(info.Function) < int64(to)
	})
	renumber(f, letin.FunctionSymbol, func(i uint32) uint32 { return generators.Renumber(i, from, to) })
	eachField(f.Code, letin.Immediate, func(op *letin.Op, field *int32) {
		if len(f.Relocations) == 0 && (op.Action == letin.Call || op.Action == letin.Try) {
			*field = generators.Renumber(*field, from, to)
		}
	})
	return true
}

func dropVariables(f *letin.File, from, to int) bool {
	renumber(f, letin.VariableSymbol, func(i uint32) uint32 { return generators.Renumber(i, from, to) })
	if len(f.Relocations) == 0 {
		eachField(f.Code, letin.Global, func(_ *letin.Op, field *int32) { *field = generators.Renumber(*field, from, to) })
	}
	for i, rel := range f.Relocations {
		if rel.Type.Site() == letin.InVariable {
			f.Relocations[i].Address = generators.Renumber(rel.Address, from, to)
		}
	}
	f.Variables = slices.Delete(f.Variables, from, to)
	return true
}

func dropObjects(f *letin.File, from, to int) bool {
	addresses := f.Addresses()
	start, end := addresses[from], addresses[to-1]+int64(f.Data[to-1].Size())
	moved := func(address int64) int64 {
		if address >= end {
			return address - (end - start)
		} else if address >= start {
			return 0
		}
		return address
	}
	f.Data, f.Slack = slices.Delete(f.Data, from, to), nil
	for i, v := range f.Variables {
		if v.Type == letin.Ref {
			f.Variables[i].Value = formats.Int64(moved(int64(v.Value)))
		}
	}
	for _, o := range f.Data {
		for j := range o.Len() {
			if t, address := o.Element(j); t == letin.Ref {
				o.SetElement(j, t, moved(address))
			}
		}
	}
	for i, rel := range f.Relocations {
		if rel.Type.Site() == letin.InElement {
			f.Relocations[i].Address = uint32(moved(int64(rel.Address)))
		}
	}
	return true
}
