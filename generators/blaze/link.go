package blaze

import (
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
)

const mainName = "main"

// An entry is what an operand names before it has a place in the file's tables.
type entry interface{ index(*linker) int }

type constant blaze.Constant

func stringConstant(text string) constant {
	return constant{Type: blaze.String, String: formats.Text(text)}
}

// A global is a name that the module declares as a variable.
type global struct {
	name       string
	visibility blaze.VariableType
}

type function struct {
	name         string // empty for none
	args, locals uint8
	code         listing
}

type class struct {
	name        string // empty for none
	members     []string
	constructor *function
}

// A linker gives each entry one place in a file.
type linker struct {
	file      *blaze.File
	constants map[constant]int
	functions map[*function]int
	classes   map[*class]int
}

func newFile(d formats.Dialect) *blaze.File {
	return &blaze.File{Dialect: d, Version: blaze.Version{Major: 1}, Name: "case"}
}

// link adds a program to the file, after any entries that its tables have. The
// initialiser is all of function 0 but its return.
func link(f *blaze.File, initialiser listing, main function) *blaze.File {
	l := linker{file: f, constants: map[constant]int{}, functions: map[*function]int{}, classes: map[*class]int{}}
	if len(f.Functions) == 0 {
		f.Functions = make([]blaze.Function, 1, 4)
	}
	l.define(0, &function{locals: localsOf(initialiser), code: join(initialiser, finish)})
	main.name = mainName
	main.index(&l)
	return f
}

// localsOf returns how many locals of its own scope the code uses.
func localsOf(code listing) (n uint8) {
	for _, l := range code {
		if l.op.Operand() == blaze.LocalOperand && l.operand < 0xff {
			n = max(n, uint8(l.operand)+1)
		}
	}
	return n
}

func (c constant) index(l *linker) int {
	i, ok := l.constants[c]
	if !ok {
		i = len(l.file.Constants)
		l.constants[c], l.file.Constants = i, append(l.file.Constants, blaze.Constant(c))
	}
	return i
}

func (g global) index(l *linker) int {
	ref := l.nameRef(g.name)
	if !slices.ContainsFunc(l.file.Variables, func(v blaze.Variable) bool { return v.NameRef == ref }) {
		l.file.Variables = append(l.file.Variables, blaze.Variable{Type: g.visibility, NameRef: ref})
	}
	return int(ref) - 1
}

func (fn *function) index(l *linker) int {
	i, ok := l.functions[fn]
	if !ok {
		i = len(l.file.Functions)
		l.functions[fn], l.file.Functions = i, append(l.file.Functions, blaze.Function{})
		l.define(i, fn)
	}
	return i
}

func (c *class) index(l *linker) int {
	i, ok := l.classes[c]
	if !ok {
		linked := blaze.Class{NameRef: l.nameRef(c.name), ConstructorRef: uint16(c.constructor.index(l))}
		for _, member := range c.members {
			linked.Members = append(linked.Members, uint16(stringConstant(member).index(l)))
		}
		i = len(l.file.Classes)
		l.classes[c], l.file.Classes = i, append(l.file.Classes, linked)
	}
	return i
}

func (l *linker) nameRef(name string) uint16 {
	if name == "" {
		return 0
	}
	return uint16(stringConstant(name).index(l) + 1)
}

func (l *linker) define(i int, fn *function) {
	linked := blaze.Function{
		NameRef: l.nameRef(fn.name), NumArgs: fn.args, LocalCount: fn.locals, Records: make([]blaze.Record, 0, len(fn.code)),
	}
	for at, line := range fn.code {
		if line.entry != nil {
			line.operand = int64(line.entry.index(l))
		}
		linked.Records = line.appendRecords(linked.Records, at)
	}
	l.file.Functions[i] = linked
}
