package glow

import (
	"encoding/binary"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
)

// A listing is code that can be edited: its jumps name lines, not bytes.
type listing []line

// A line is an instruction, or raw bytes if op is nil. A jump's operand is the index of a line.
type line struct {
	op      *glow.Op
	operand int64
	raw     []byte
}

func (l line) jumps() bool { return l.op != nil && l.op.Operand == glow.JumpOperand }

// parse cuts any code into lines. What is not an instruction, and a jump that does
// not land on one, stays raw.
func parse(code []byte) listing {
	var l listing
	var starts []int
	for at := 0; at < len(code); {
		in := glow.InstructionAt(code, at)
		end := min(at+in.Size, len(code))
		next := line{in.Op, in.Operand, code[at:end]}
		if end < at+in.Size {
			next.op = nil
		} else if next.jumps() {
			next.operand = in.Target(at)
		}
		l, starts, at = append(l, next), append(starts, at), end
	}
	for i := range l {
		if l[i].jumps() {
			target, found := slices.BinarySearch(starts, int(l[i].operand))
			if l[i].operand = int64(target); !found {
				l[i].op = nil
			}
		}
	}
	return l
}

func (l listing) assemble() []byte {
	starts := make([]int64, len(l)+1)
	for i, line := range l {
		size := len(line.raw)
		if line.op != nil {
			size = 1 + line.op.Operand.Size()
		}
		starts[i+1] = starts[i] + int64(size)
	}
	code := make([]byte, 0, starts[len(l)]+8)
	for i, line := range l {
		if line.op == nil {
			code = append(code, line.raw...)
			continue
		}
		if line.jumps() {
			line.operand = starts[line.operand] - starts[i+1]
		}
		code = binary.LittleEndian.AppendUint64(append(code, line.op.Number), uint64(line.operand))[:starts[i+1]]
	}
	return code
}

// file returns the listing as a file without tables.
func (l listing) file() *glow.File {
	return &glow.File{Version: glow.Version{Main: 1}, Code: l.assemble()}
}

// into replaces the file's code, and packs its sections as their sizes have changed.
func (l listing) into(f *glow.File) { f.Code, f.Layout = l.assemble(), nil }

// replace puts the lines, whose jumps count from their own start, in place of a
// range. A jump into the range lands on its start.
func (l listing) replace(from, to int, lines ...line) listing {
	l = slices.Replace(l, from, to, lines...)
	for i := range l {
		switch target := &l[i].operand; {
		case !l[i].jumps():
		case i >= from && i < from+len(lines):
			*target += int64(from)
		case *target >= int64(to):
			*target += int64(len(lines) - (to - from))
		case *target > int64(from):
			*target = int64(from)
		}
	}
	return l
}

func (l *listing) emit(op *glow.Op, operand int64) { *l = append(*l, line{op: op, operand: operand}) }

func (l *listing) push(words ...int64) {
	for _, w := range words {
		l.emit(opLoadc, w)
	}
}

// print prints and drops the top n words.
func (l *listing) print(n int) {
	for range n {
		*l = append(*l, line{op: opCalln}, line{op: opPop}, line{op: opPop})
	}
}

// jump emits a jump and returns its line, for land.
func (l *listing) jump(op *glow.Op) int {
	l.emit(op, 0)
	return len(*l) - 1
}

// skip emits a jump that is always taken, with the word that it pops.
func (l *listing) skip() int {
	l.push(0)
	return l.jump(opJmp)
}

// land points a jump at the next line to be emitted.
func (l *listing) land(jump int) { (*l)[jump].operand = int64(len(*l)) }
