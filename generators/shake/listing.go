package shake

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

// A listing is code that can be edited: its jumps name lines, not bytes.
type listing []line

// A line is an instruction, or raw bytes if op is nil. A jump's operand is the index of a line.
type line struct {
	op      *shake.Op
	operand uint64
	raw     []byte
}

func (l line) jumps() bool { return l.op != nil && l.op.Operand == shake.TargetOperand }

func (l line) namesConstant() bool { return l.op != nil && l.op.Operand.Constant() }

// parse cuts any code into lines. What is not an instruction, and a jump that does
// not land on one, stays raw.
func parse(code *shake.Code) listing {
	var l listing
	var starts []uint64
	for at, in := range code.All() {
		next := line{in.Op, in.Operand, code.Bytes[at : at+in.Size]}
		if !in.Whole() {
			next.op = nil
		}
		l, starts = append(l, next), append(starts, uint64(at))
	}
	for i := range l {
		if l[i].jumps() {
			target, found := slices.BinarySearch(starts, l[i].operand)
			if l[i].operand = uint64(target); !found {
				l[i].op = nil
			}
		}
	}
	return l
}

func (l listing) assemble() []byte {
	starts := make([]uint32, len(l)+1)
	for i, line := range l {
		size := len(line.raw)
		if line.op != nil {
			size = line.op.Size
		}
		starts[i+1] = starts[i] + uint32(size)
	}
	code := make([]byte, 0, starts[len(l)])
	for _, line := range l {
		switch {
		case line.op == nil:
			code = append(code, line.raw...)
		case line.jumps():
			code = line.op.Append(code, uint64(starts[line.operand]))
		default:
			code = line.op.Append(code, line.operand)
		}
	}
	return code
}

// into replaces the instructions. Offsets have moved, so each exception entry is
// made an empty one at the start.
func (l listing) into(code *shake.Code) {
	code.Bytes = l.assemble()
	for i, x := range code.Exceptions {
		code.Exceptions[i] = shake.Exception{CatchType: x.CatchType}
	}
}

// replace puts the lines, whose jumps count from their own start, in place of a
// range. A jump into the range lands on its start.
func (l listing) replace(from, to int, lines ...line) listing {
	l = slices.Replace(l, from, to, lines...)
	for i := range l {
		switch target := &l[i].operand; {
		case !l[i].jumps():
		case i >= from && i < from+len(lines):
			*target += uint64(from)
		case *target >= uint64(to):
			*target += uint64(len(lines) - (to - from))
		case *target > uint64(from):
			*target = uint64(from)
		}
	}
	return l
}
