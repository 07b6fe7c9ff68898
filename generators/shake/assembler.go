package shake

import (
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

// spareBytes are added to max_stack and max_locals, so that a VM that is a little
// too strict about them fails only the cases that are about them.
const spareBytes = 8

// An assembler writes a method's code, and keeps count of the bytes that it needs.
// Code must leave the stack as deep on every path to a line.
type assembler struct {
	*builder
	lines          listing
	depth, deepest int
	locals         int
	spare          int
}

func (a *assembler) add(op *shake.Op, operand uint64, popped, pushed int) {
	a.lines = append(a.lines, line{op: op, operand: operand})
	a.depth = max(a.depth-popped, 0) + pushed
	a.deepest = max(a.deepest, a.depth)
}

// effect returns the bytes that an instruction pops and pushes, as far as its
// opcode tells.
func effect(op *shake.Op) (popped, pushed int) {
	const arrayAndIndex = 12
	switch size := op.Kind.Size(); {
	case arity(op) > 0:
		return arity(op) * size, resultOf(op).Size()
	case tests(op):
		return 1, 1
	case op.Operand == shake.TargetOperand && op != opJmp:
		return 1, 0
	case op.Action == shake.Push || op.Action == shake.Load:
		return 0, size
	case op.Action == shake.Dup:
		return size, 2 * size
	case op.Action == shake.ArrayLoad:
		return arrayAndIndex, size
	case op.Action == shake.ArrayStore:
		return arrayAndIndex + size, 0
	case op == opNewArray:
		return 4, 8
	default:
		return size, 0
	}
}

func (a *assembler) emitWith(op *shake.Op, operand uint64) {
	popped, pushed := effect(op)
	a.add(op, operand, popped, pushed)
}

// emit adds instructions that have no operand.
func (a *assembler) emit(ops ...*shake.Op) {
	for _, op := range ops {
		a.emitWith(op, 0)
	}
}

func (a *assembler) push(k shake.Kind, values ...int64) {
	for _, v := range values {
		a.emitWith(shake.Push.Op(k), uint64(v))
	}
}

// local loads or stores at an offset.
func (a *assembler) local(op *shake.Op, offset int) {
	a.emitWith(op, uint64(offset))
	a.locals = max(a.locals, offset+op.Kind.Size())
}

func (a *assembler) cast(from, to shake.Kind) {
	a.add(opPcast, shake.Cast(from, to), from.Size(), to.Size())
}

// call invokes a method, or constructs an object.
func (a *assembler) call(op *shake.Op, path string) {
	popped, pushed := signatureSizes(path)
	switch op {
	case opInvokeVirtual:
		popped += shake.Reference.Size()
	case opNewObject:
		pushed += shake.Reference.Size()
	}
	a.add(op, uint64(a.text(path)), popped, pushed)
}

// access loads or stores a field of a kind.
func (a *assembler) access(op *shake.Op, path string, k shake.Kind) {
	popped, pushed := 0, k.Size()
	if op == opStoreStatic || op == opStoreVirtual {
		popped, pushed = pushed, 0
	}
	if op == opLoadVirtual || op == opStoreVirtual {
		popped += shake.Reference.Size()
	}
	a.add(op, uint64(a.text(path)), popped, pushed)
}

func (a *assembler) newArray(element string, length int64) {
	a.push(shake.I32, length)
	a.emitWith(opNewArray, uint64(a.text(element)))
}

// jump emits a jump and returns its line, for land.
func (a *assembler) jump(op *shake.Op) int {
	a.emit(op)
	return len(a.lines) - 1
}

// land points a jump at the next line to be emitted.
func (a *assembler) land(jump int) { a.lines[jump].operand = uint64(len(a.lines)) }

// printerPaths holds the path of each print and println native.
var printerPaths = func() map[*shake.Op]string {
	paths := map[*shake.Op]string{}
	for _, op := range opsOf(shake.Print, shake.Println) {
		name, _, _ := strings.Cut(op.Name, ".")
		paths[op] = shake.Builtin + "/" + name + "(" + strings.TrimPrefix(op.Kind.Descriptor(), "V") + ")V"
	}
	return paths
}()

// printWith calls a printing native, and ends the line if it does not.
func (a *assembler) printWith(op *shake.Op) {
	a.add(opInvokeStatic, uint64(a.text(printerPaths[op])), op.Kind.Size(), 0)
	if op.Action == shake.Print {
		a.printWith(shake.Println.Only())
	}
}

// printedAs holds, by size, the kind that values are printed as. Floats are shown
// by their bits, whose text no VM can doubt.
var printedAs = [...]shake.Kind{1: shake.U8, 2: shake.I16, 4: shake.I32, 8: shake.I64}

// print prints and drops values of the kinds, from the top down.
func (a *assembler) print(kinds ...shake.Kind) {
	for _, k := range kinds {
		if k != shake.Void {
			a.printWith(shake.Println.Op(printedAs[k.Size()]))
		}
	}
}

// say prints a number.
func (a *assembler) say(n int64) {
	a.push(shake.I32, n)
	a.print(shake.I32)
}

func (a *assembler) pow(base, exponent shake.Kind) {
	a.call(opInvokeStatic, signature(shake.Builtin+"/pow", shake.F64, base, exponent))
}
