package shake

import "github.com/bytesmith-fuzz/bytesmith/formats"

// A File is one package. Every name in it is an index into Constants.
type File struct {
	Dialect   formats.Dialect `json:"-"`
	Major     uint16          `json:"major"`
	Minor     uint16          `json:"minor"`
	Package   uint32          `json:"package"`
	Constants Pool            `json:"constants,omitempty"`
	Members
	Trailing formats.Bytes `json:"trailing,omitempty"`
}

// Members are what a package or a class declares.
type Members struct {
	Classes []Class  `json:"classes,omitempty"`
	Methods []Method `json:"methods,omitempty"`
	Fields  []Field  `json:"fields,omitempty"`
}

// A Tag is the kind of a constant.
type Tag uint8

// The tags.
const (
	TagUTF8 Tag = iota + 1
	TagByte
	TagShort
	TagInt
	TagLong
	TagFloat
	TagDouble
	TagClass
	TagString
)

// A Constant is an entry of the pool. A UTF8 constant has Text, and the others Value.
type Constant struct {
	Tag  Tag          `json:"tag"`
	Text formats.Text `json:"text,omitempty"`
	// Value is the stored bits, zero-extended: a number, the bits of a float, or
	// the index of a UTF8 constant.
	Value formats.Int64 `json:"value,omitempty"`
}

// A Pool is a file's constants, indexed from 0.
type Pool []Constant

// Text returns the UTF8 constant at an index, and false if there is none.
func (p Pool) Text(index uint32) (string, bool) {
	if uint64(index) >= uint64(len(p)) || p[index].Tag != TagUTF8 {
		return "", false
	}
	return string(p[index].Text), true
}

// CodeName is the name of the attribute that holds a method's instructions.
const CodeName = "Code"

func (p Pool) namesCode(index uint32) bool {
	text, _ := p.Text(index)
	return text == CodeName
}

// Flags are the access flags of a class, method or field.
type Flags uint16

// The flags of classes, methods and fields alike.
const (
	Public    Flags = 0x0001
	Private   Flags = 0x0002
	Protected Flags = 0x0004
	Static    Flags = 0x0008
	Final     Flags = 0x0010
)

// The flags of classes.
const (
	ClassInterface  Flags = 0x0020
	ClassAbstract   Flags = 0x0040
	ClassSynthetic  Flags = 0x0080
	ClassAnnotation Flags = 0x0100
	ClassEnum       Flags = 0x0200
	ClassObject     Flags = 0x0400
)

// The flags of methods. The document lacks MethodConstructor.
const (
	MethodSynchronized Flags = 0x0020
	MethodNative       Flags = 0x0040
	MethodAbstract     Flags = 0x0080
	MethodStrict       Flags = 0x0100
	MethodConstructor  Flags = 0x2000
)

// FieldAbstract is the one flag that fields have of their own.
const FieldAbstract Flags = 0x0040

// Sets of flags: the visibilities, and all that have a meaning on each kind of member.
const (
	Visibilities = Public | Private | Protected
	ClassFlags   = Visibilities | Static | Final | ClassInterface | ClassAbstract | ClassSynthetic | ClassAnnotation | ClassEnum | ClassObject
	MethodFlags  = Visibilities | Static | Final | MethodSynchronized | MethodNative | MethodAbstract | MethodStrict | MethodConstructor
	FieldFlags   = Visibilities | Static | Final | FieldAbstract
)

// Has reports whether any of the given flags is set.
func (f Flags) Has(flags Flags) bool { return f&flags != 0 }

// A Class is a class_info. Its Classes, which the document calls sub classes, are
// nested in it and not derived from it.
type Class struct {
	Name       uint32   `json:"name"`
	Super      uint32   `json:"super"`
	Flags      Flags    `json:"flags"`
	Interfaces []uint32 `json:"interfaces,omitempty"`
	Members
	Attributes []Attribute `json:"attributes,omitempty"`
}

// A Method is a method_info.
type Method struct {
	// Name is stored only in the spec dialect, and is 0 in the others.
	Name uint32 `json:"name,omitempty"`
	// Descriptor includes the name, as in "add(I,I)I".
	Descriptor uint32      `json:"descriptor"`
	Flags      Flags       `json:"flags"`
	Attributes []Attribute `json:"attributes,omitempty"`
}

// Code returns the method's first Code attribute, or nil, and how many it has.
func (m *Method) Code() (first *Code, count int) {
	for i := range m.Attributes {
		if code := m.Attributes[i].Code; code != nil {
			if count++; count == 1 {
				first = code
			}
		}
	}
	return first, count
}

// A Field is a field_info.
type Field struct {
	Name       uint32      `json:"name"`
	Type       uint32      `json:"type"`
	Flags      Flags       `json:"flags"`
	Attributes []Attribute `json:"attributes,omitempty"`
}

// An Attribute has Code if its name is CodeName, and otherwise Data.
type Attribute struct {
	Name uint32        `json:"name"`
	Data formats.Bytes `json:"data,omitempty"`
	Code *Code         `json:"code,omitempty"`
}

// Code is a code_attribute_info. MaxStack and MaxLocals count bytes.
type Code struct {
	MaxStack   uint16        `json:"max_stack"`
	MaxLocals  uint16        `json:"max_locals"`
	Bytes      formats.Bytes `json:"bytes,omitempty"`
	Exceptions []Exception   `json:"exceptions,omitempty"`
	Attributes []Attribute   `json:"attributes,omitempty"`
}

// An Exception is an entry of an exception table, which nothing consults.
type Exception struct {
	Start     uint16 `json:"start"`
	End       uint16 `json:"end"`
	Handler   uint16 `json:"handler"`
	CatchType uint16 `json:"catch_type"`
}
