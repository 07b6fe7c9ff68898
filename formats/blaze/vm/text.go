package vm

import (
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
)

// maxNesting bounds the depth of the lists whose text is taken.
const maxNesting = 1000

// typeNames lacks classes and instances, whose type has the name of the class.
var typeNames = [...]string{
	numberKind: "number", nullKind: "null", booleanKind: "boolean", stringKind: "string", listKind: "list", dictKind: "dict",
	functionKind: "function", builtinKind: "function", eventKind: "event", iteratorKind: "iterator", libraryKind: "library",
}

func (v *vm) typeName(x value) string {
	if k := x.kind(); k != classKind && k != instanceKind {
		return typeNames[k]
	}
	return v.nameOf(v.file.Classes[x.object.index].NameRef)
}

func (v *vm) nameOf(ref uint16) string {
	if ref == 0 {
		return "<anonymous>"
	}
	return string(v.file.Constants[ref-1].String)
}

// textOf returns the text of a value, which lasts until the next call.
func (v *vm) textOf(x value) []byte {
	v.text = v.text[:0]
	v.writeValue(x, 0)
	return v.text
}

func (v *vm) write(pieces ...string) {
	for _, piece := range pieces {
		v.Work(int64(len(piece)))
		v.text = append(grow(v, v.text, len(piece), 1), piece...)
	}
}

func (v *vm) writeValue(x value, depth int) {
	switch k := x.kind(); k {
	case numberKind:
		v.writeNumber(x.number)
	case nullKind:
		v.write("null")
	case booleanKind:
		if x == trueValue {
			v.write("True")
		} else {
			v.write("False")
		}
	case stringKind:
		v.write(x.object.text)
	case listKind:
		v.writeList(x.object, depth+1)
	case functionKind:
		v.write("<function ", v.nameOf(v.file.Functions[x.object.index].NameRef), ">")
	case builtinKind:
		name := blaze.Format.Opcodes[x.builtin()].Name
		if !x.isMethod() {
			_, name, _ = strings.Cut(name, ".")
		}
		v.write("<built-in function ", name, ">")
	case classKind:
		v.write("<class ", v.typeName(x), ">")
	case instanceKind:
		v.write("<class instance ", v.typeName(x), ">")
	case libraryKind:
		v.write("<library '", x.object.text, "'>")
	default:
		v.write("<", typeNames[k], ">")
	}
}

func (v *vm) writeList(list *object, depth int) {
	if list.writing {
		v.Undefinedf("cyclic-text", "the program takes the text of a list that contains itself")
	}
	if depth > maxNesting {
		v.TooDeep("a list", maxNesting)
	}
	list.writing = true
	v.write("[")
	for i, element := range list.items {
		if i > 0 {
			v.write(", ")
		}
		v.writeValue(element, depth)
	}
	v.write("]")
	list.writing = false
}
