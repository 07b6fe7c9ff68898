package letin

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
)

// inline moves a function into the place of a tail call whose arguments come just before
// it. Like every reduction it may change the meaning, which the shrinker's test finds out.
func inline(f *letin.File, at int) bool {
	call, caller := f.Code[at], functionAt(f, at)
	op, index := call.Reader(), int(call.A)
	if caller < 0 || op == nil || op.Action != letin.Call || call.Instr != opRet.Number || call.ModeA != letin.Immediate ||
		index < 0 || index >= len(f.Functions) || index == caller || len(f.Relocations) > 0 {
		return false
	}
	callee, start := f.Functions[index], int(f.Functions[caller].Address)
	if callee.End() > int64(len(f.Code)) || int64(callee.Arguments) > int64(at-start) {
		return false
	}
	first := at - int(callee.Arguments)
	arguments, body := f.Code[first:at], slices.Clone(f.Code[callee.Address:callee.End()])
	locals := int32(countLocals(f.Code[start:first]))
	eachField(body, letin.Local, func(_ *letin.Op, field *int32) { *field += locals })
	for i := range body {
		substitute(&body[i], arguments)
	}
	replace(f, first, at+1, body...)
	return dropFunctions(f, index, index+1)
}

// substitute makes an instruction read what the caller would have passed.
func substitute(in *letin.Instruction, arguments []letin.Instruction) {
	passed := func(mode letin.Mode, field int32) bool {
		return mode == letin.Argument && field >= 0 && int(field) < len(arguments)
	}
	if passed(in.ModeB, in.B) {
		in.ModeB, in.B = arguments[in.B].ModeA, arguments[in.B].A
	}
	if !passed(in.ModeA, in.A) {
		return
	}
	source := arguments[in.A]
	if op := in.Reader(); op != nil && op.Action == letin.Load {
		in.Op, in.ModeB, in.B = source.Op, source.ModeB, source.B
	}
	in.ModeA, in.A = source.ModeA, source.A
}
