package blaze

import (
	"slices"
	"strconv"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var (
	wholeOps = opsWhere(func(op blaze.Op) bool { return op != blaze.ExtendedArg })
	lastOps  = []blaze.Op{blaze.Ret, blaze.Ret, blaze.Throw, blaze.Jmp, blaze.JmpB, blaze.JmpA}
)

func container(c *choice.Chooser, s *generators.Scope) formats.Model {
	f := newFile(s.Dialect)
	var names []int // the string constants, which all differ
	for i := range c.Size(12) {
		next := constant{Number: formats.Float64(c.Int(64))}
		if !c.OneIn(3) {
			next, names = stringConstant(drawText(c, s)+"_"+strconv.Itoa(i)), append(names, i)
		}
		f.Constants = append(f.Constants, blaze.Constant(next))
	}
	someNames := func() []int {
		choice.Shuffle(c, names)
		return names[:c.Size(len(names))]
	}
	nameRef := func() uint16 {
		if len(names) == 0 || c.OneIn(3) {
			return 0
		}
		return uint16(choice.Pick(c, names) + 1)
	}
	for _, name := range someNames() {
		f.Variables = append(f.Variables, blaze.Variable{Type: blaze.VariableType(c.Intn(3)), NameRef: uint16(name + 1)})
	}
	f.Functions = make([]blaze.Function, 1+c.Size(4))
	for range c.Size(3) {
		class := blaze.Class{NameRef: nameRef(), ConstructorRef: uint16(c.Intn(len(f.Functions)))}
		for _, name := range someNames() {
			class.Members = append(class.Members, uint16(name))
		}
		f.Classes = append(f.Classes, class)
	}
	for i := range f.Functions {
		fn := &f.Functions[i]
		if fn.LocalCount = uint8(c.Size(255)); i > 0 {
			fn.NameRef, fn.NumArgs = nameRef(), uint8(c.Size(255))
		}
		anyCode(c, s, f, fn, names).into(fn)
	}
	furnish(c, s, f)
	return f
}

// anyCode returns instructions that are valid in the function, whatever they would do.
func anyCode(c *choice.Chooser, s *generators.Scope, f *blaze.File, fn *blaze.Function, names []int) listing {
	l, wide := make(listing, 1+c.Size(16)), s.Allows(blaze.ExtendedArg.ID())
	for at := range l {
		op := choice.Pick(c, wholeOps)
		if at == len(l)-1 {
			op = choice.Pick(c, lastOps)
		}
		// The operand is from low up to, but not including, high.
		low, high := 0, 256
		switch op.Operand() {
		case blaze.LocalOperand:
			high = int(fn.LocalCount)
		case blaze.ConstantOperand:
			high = len(f.Constants)
		case blaze.NameOperand:
			if high = 0; len(names) > 0 {
				low = choice.Pick(c, names)
				high = low + 1
			}
		case blaze.FunctionOperand:
			high = len(f.Functions)
		case blaze.ClassOperand:
			high = len(f.Classes)
		case blaze.ForwardOperand:
			high = len(l) - at
		case blaze.BackwardOperand:
			low, high = -at, 1
		case blaze.AbsoluteOperand:
			low, high = -at, len(l)-at
		default:
			if wide && c.OneIn(4) {
				high = 1<<31 - 1
			}
		}
		if l[at] = (line{op: blaze.Ret}); low < high && s.Allows(op.ID()) {
			l[at] = line{op: op, operand: int64(c.Between(low, high-1))}
		}
		if wide && c.OneIn(16) {
			l[at].prefixes = c.Between(1, blaze.MaxPrefixes)
		}
	}
	return l
}

// furnish sets what has no effect on a run, as far as the scope allows.
func furnish(c *choice.Chooser, s *generators.Scope, f *blaze.File) {
	f.Name = formats.Text(drawText(c, s))
	setVarargs(c, f)
	if c.Bool() && s.Has(featureDebug) {
		addLines(c, f)
	}
}

func setVarargs(c *choice.Chooser, f *blaze.File) {
	for i := range f.Functions[1:] {
		f.Functions[i+1].Varargs = uint8(c.Intn(2))
	}
}

func addLines(c *choice.Chooser, f *blaze.File) {
	if f.IsDebug = 1; !f.HasLines() {
		return
	}
	source := uint16(c.Int(16))
	for _, fn := range f.Functions {
		for i := range fn.Records {
			source += uint16(c.Intn(2))
			fn.Records[i].Line = source
		}
	}
}

func dropLines(f *blaze.File) {
	f.IsDebug = 0
	for _, fn := range f.Functions {
		for i := range fn.Records {
			fn.Records[i].Line = 0
		}
	}
}

// addConstant appends a constant and returns its index.
func addConstant(f *blaze.File, c constant) int {
	f.Constants = append(slices.Clip(f.Constants), blaze.Constant(c))
	return len(f.Constants) - 1
}
