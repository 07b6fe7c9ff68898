package shake

import (
	"math"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

// home is the package of generated programs and probes.
const home = "gen/app"

// memberFlags suit any member that is used without an object.
const memberFlags = shake.Public | shake.Static

// A builder adds to a file, and keeps each text in its pool once.
type builder struct {
	*shake.File
	indexes map[string]uint32
}

// newBuilder starts a package. Its name is constant 0, which Code must not be.
func newBuilder(d formats.Dialect, name string) *builder {
	b := edit(&shake.File{Dialect: d, Minor: shake.Minor, Constants: make(shake.Pool, 0, 16)})
	b.Package = b.text(name)
	return b
}

func edit(f *shake.File) *builder {
	b := &builder{f, make(map[string]uint32, 16)}
	for i, c := range slices.Backward(f.Constants) {
		if c.Tag == shake.TagUTF8 {
			b.indexes[string(c.Text)] = uint32(i)
		}
	}
	return b
}

func (b *builder) constant(c shake.Constant) uint32 {
	b.Constants = append(b.Constants, c)
	return uint32(len(b.Constants) - 1)
}

func (b *builder) text(text string) uint32 {
	index, ok := b.indexes[text]
	if !ok {
		index = b.constant(shake.Constant{Tag: shake.TagUTF8, Text: formats.Text(text)})
		b.indexes[text] = index
	}
	return index
}

// classConstant adds a Class constant for the root class.
func (b *builder) classConstant() uint16 {
	return uint16(b.constant(shake.Constant{Tag: shake.TagClass, Value: formats.Int64(b.text(shake.RootClass))}))
}

func (b *builder) class(name string, members shake.Members) shake.Class {
	return shake.Class{Name: b.text(name), Super: b.text(shake.RootClass), Flags: memberFlags, Members: members}
}

func (b *builder) field(name, descriptor string, flags shake.Flags) shake.Field {
	return shake.Field{Name: b.text(name), Type: b.text(descriptor), Flags: flags}
}

// declare returns a method without attributes.
func (b *builder) declare(descriptor string, flags shake.Flags) shake.Method {
	m := shake.Method{Descriptor: b.text(descriptor), Flags: flags}
	if b.Dialect == formats.Spec {
		name, _, _ := strings.Cut(descriptor, "(")
		m.Name = b.text(name)
	}
	return m
}

// method returns a method whose code is what write emits, and then ret.
func (b *builder) method(descriptor string, flags shake.Flags, write func(*assembler)) shake.Method {
	a := &assembler{builder: b, spare: spareBytes}
	a.depth, _ = signatureSizes(descriptor)
	if !flags.Has(shake.Static) {
		a.depth += shake.Reference.Size()
	}
	a.deepest = a.depth
	write(a)
	a.emit(opRet)
	m := b.declare(descriptor, flags)
	m.Attributes = []shake.Attribute{{Name: b.text(shake.CodeName), Code: &shake.Code{
		MaxStack:  uint16(min(a.deepest+a.spare, math.MaxUint16)),
		MaxLocals: uint16(min(a.locals+max(a.spare, 0), math.MaxUint16)),
		Bytes:     a.lines.assemble(),
	}}}
	return m
}

// function adds a top-level method and returns its path.
func (b *builder) function(descriptor string, write func(*assembler)) string {
	m := b.method(descriptor, memberFlags, write)
	b.Methods = append(b.Methods, m)
	return home + "/" + descriptor
}

// static adds a top-level field and returns its path.
func (b *builder) static(name, descriptor string) string {
	b.Fields = append(b.Fields, b.field(name, descriptor, memberFlags))
	return home + "/" + name
}

// addClass adds a top-level class and returns its path.
func (b *builder) addClass(name string, members shake.Members) string {
	b.Classes = append(b.Classes, b.class(name, members))
	return home + "/" + name
}

// constructor is the descriptor of the one that plainClass gives.
const constructor = "+default()V"

// plainClass is addClass with a constructor that does nothing.
func (b *builder) plainClass(name string, members shake.Members) string {
	members.Methods = append(members.Methods, b.method(constructor, shake.Public|shake.MethodConstructor, func(*assembler) {}))
	return b.addClass(name, members)
}

// talkingClass adds a class with a constructor that prints, and returns the path of that.
func (b *builder) talkingClass(descriptor string) string {
	m := b.method(descriptor, shake.Public|shake.MethodConstructor, func(a *assembler) { a.say(1) })
	return b.addClass("Box", shake.Members{Methods: []shake.Method{m}}) + ":" + descriptor
}

func signatureSizes(descriptor string) (arguments, result int) {
	s, err := shake.ParseSignature(descriptor)
	if err != nil {
		panic(err)
	}
	for _, t := range s.Parameters {
		arguments += t.Kind().Size()
	}
	return arguments, s.Result.Kind().Size()
}

func signature(name string, result shake.Kind, parameters ...shake.Kind) string {
	types := make([]string, len(parameters))
	for i, k := range parameters {
		types[i] = k.Descriptor()
	}
	return name + "(" + strings.Join(types, ",") + ")" + result.Descriptor()
}

// mainCode returns the code of a generated program's main, which is its last
// top-level method.
func mainCode(f *shake.File) *shake.Code {
	code, _ := f.Methods[len(f.Methods)-1].Code()
	return code
}
