package letin

import (
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var codeMutators = []generators.CodeMutator{
	editsLine("swap-opcode", swapOpcode),
	editsLine("swap-instruction", swapInstruction),
	editsLine("change-operand", changeOperand),
	editsLine("change-mode", changeMode),
	generators.NewCodeMutator("change-variable", changeVariable),
	generators.NewCodeMutator("change-strategy", changeStrategy),
	generators.NewCodeMutator("splice", splice),
}

// editsLine changes the first instruction, from a random one on, that edit accepts. One
// that is relocated is left alone.
func editsLine(name string, edit func(*choice.Chooser, *letin.Instruction, *letin.Op) bool) generators.CodeMutator {
	return generators.NewCodeMutator(name, func(c *choice.Chooser, f, _ *letin.File) bool {
		relocated := make([]bool, len(f.Code))
		for _, rel := range f.Relocations {
			if inCode(rel) && name != "swap-opcode" {
				relocated[rel.Address] = true
			}
		}
		start := c.Intn(len(f.Code))
		for i := range f.Code {
			at := (start + i) % len(f.Code)
			if op := f.Code[at].Reader(); op != nil && !relocated[at] && edit(c, &f.Code[at], op) {
				return true
			}
		}
		return false
	})
}

func swapOpcode(c *choice.Chooser, in *letin.Instruction, old *letin.Op) bool {
	if old.Class != letin.OperationClass || old.Action == letin.Load && !c.OneIn(4) {
		return false
	}
	like := opsWhere(func(op *letin.Op) bool {
		return op != old && op.Class == old.Class && op.A == old.A && op.B == old.B && (op.Result == old.Result || op.Action == old.Action)
	})
	if len(like) > 0 {
		in.Op = choice.Pick(c, like).Number
	}
	return len(like) > 0
}

func swapInstruction(c *choice.Chooser, in *letin.Instruction, op *letin.Op) bool {
	other := choice.Pick(c, []*letin.Op{opLet, opArg, opPush, opRet, opLetTuple})
	if op.Class != letin.OperationClass || other == in.Outer() {
		return false
	}
	in.Instr, in.Count = other.Number, 0
	return true
}

// someOperand returns the kind, mode and field of a or of b.
func someOperand(c *choice.Chooser, in *letin.Instruction, op *letin.Op) (letin.Kind, *letin.Mode, *int32) {
	if op.B != letin.NoKind && c.Bool() {
		return op.B, &in.ModeB, &in.B
	}
	return op.A, &in.ModeA, &in.A
}

func changeOperand(c *choice.Chooser, in *letin.Instruction, op *letin.Op) bool {
	switch k, mode, field := someOperand(c, in, op); {
	case k == letin.NoKind || *mode == letin.Popped:
		return false
	case *mode != letin.Immediate || k == letin.RawKind || op.Action >= letin.Call || c.Bool():
		*field += choice.Pick(c, []int32{1, -1, 2, -2})
	case k == letin.FloatKind:
		*field = int32(math.Float32bits(float32(c.Float())))
	default:
		*field = int32(c.Int(32))
	}
	return true
}

func changeMode(c *choice.Chooser, in *letin.Instruction, op *letin.Op) bool {
	k, mode, field := someOperand(c, in, op)
	if k > letin.RefKind {
		return false
	}
	*mode, *field = (*mode+letin.Mode(c.Between(1, 5)))%(letin.Peeked+1), int32(c.Intn(2))
	return true
}

func changeVariable(c *choice.Chooser, f, _ *letin.File) bool {
	if len(f.Variables) == 0 {
		return false
	}
	v := &f.Variables[c.Intn(len(f.Variables))]
	if v.Type == letin.Ref {
		v.Value = formats.Int64(choice.Pick(c, f.Addresses()))
	} else {
		v.Value = formats.Int64(drawDatum(c, letin.Kind(v.Type), 0).bits)
	}
	return true
}

func changeStrategy(c *choice.Chooser, f, _ *letin.File) bool {
	if len(f.Functions) == 0 {
		return false
	}
	info := letin.Info{Function: uint32(c.Intn(len(f.Functions))), Strategy: letin.Strategy(c.Intn(4)), Mask: 0xff}
	f.Infos = append(slices.DeleteFunc(f.Infos, func(old letin.Info) bool { return old.Function == info.Function }), info)
	f.Flags, f.Slack = f.Flags|letin.FunctionInfos, nil
	return true
}

func splice(c *choice.Chooser, f, donor *letin.File) bool {
	from, at := c.Intn(len(donor.Code)), c.Intn(len(f.Code))
	piece := slices.Clone(donor.Code[from:min(from+c.Between(1, 8), len(donor.Code))])
	piece = slices.DeleteFunc(piece, func(in letin.Instruction) bool { return in.Distance() != nil })
	replace(f, at, at, piece...)
	return len(piece) > 0
}
