package letin

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// An ObjectType says what an Object holds.
type ObjectType uint32

// The object types that a file can hold.
const (
	IArray8 ObjectType = iota
	IArray16
	IArray32
	IArray64
	SFArray
	DFArray
	RArray
	Tuple
)

var objectTypes = [...]struct {
	name    string
	width   int
	element Kind
}{
	{"iarray8", 1, IntKind}, {"iarray16", 2, IntKind}, {"iarray32", 4, IntKind}, {"iarray64", 8, IntKind},
	{"sfarray", 4, FloatKind}, {"dfarray", 8, FloatKind}, {"rarray", 4, RefKind}, {"tuple", 9, AnyKind},
}

// Name returns the name of a type from IArray8 to Tuple.
func (t ObjectType) Name() string { return objectTypes[t].name }

// Width returns the bytes that an element takes in a file, with its type in a tuple.
func (t ObjectType) Width() int { return objectTypes[t].width }

// Element returns the kind of the elements.
func (t ObjectType) Element() Kind { return objectTypes[t].element }

// An Object is an entry of the data block.
type Object struct {
	Type ObjectType `json:"type"`
	// Elements are as in the file: big-endian, and in a tuple all the values and then
	// all their types.
	Elements formats.Bytes `json:"elements,omitempty"`
	Padding  formats.Int64 `json:"padding,omitempty"`
}

// NewObject returns an object of n elements, all zero.
func NewObject(t ObjectType, n int) Object {
	return Object{Type: t, Elements: make([]byte, n*t.Width())}
}

// Len returns the number of elements, or 0 if the type is unknown.
func (o *Object) Len() int {
	if o.Type > Tuple {
		return 0
	}
	return len(o.Elements) / o.Type.Width()
}

// Size returns the bytes that the object takes in the data block.
func (o *Object) Size() int { return objectHeaderSize + len(o.Elements) + padding(len(o.Elements)) }

// Element returns element i as a variable would hold it.
func (o *Object) Element(i int) (ValueType, int64) {
	switch o.Type {
	case IArray8:
		return Int, int64(int8(o.Elements[i]))
	case IArray16:
		return Int, int64(int16(binary.BigEndian.Uint16(o.Elements[2*i:])))
	case IArray32:
		return Int, int64(int32(binary.BigEndian.Uint32(o.Elements[4*i:])))
	case SFArray:
		return Float, int64(math.Float64bits(float64(math.Float32frombits(binary.BigEndian.Uint32(o.Elements[4*i:])))))
	case RArray:
		return Ref, int64(binary.BigEndian.Uint32(o.Elements[4*i:]))
	case DFArray:
		return Float, int64(binary.BigEndian.Uint64(o.Elements[8*i:]))
	case Tuple:
		return ValueType(o.Elements[8*o.Len()+i]), int64(binary.BigEndian.Uint64(o.Elements[8*i:]))
	default:
		return Int, int64(binary.BigEndian.Uint64(o.Elements[8*i:]))
	}
}

// SetElement stores a value, cut or rounded to fit. Only a tuple keeps its type.
func (o *Object) SetElement(i int, t ValueType, v int64) {
	switch o.Type {
	case IArray8:
		o.Elements[i] = byte(v)
	case IArray16:
		binary.BigEndian.PutUint16(o.Elements[2*i:], uint16(v))
	case IArray32, RArray:
		binary.BigEndian.PutUint32(o.Elements[4*i:], uint32(v))
	case SFArray:
		binary.BigEndian.PutUint32(o.Elements[4*i:], math.Float32bits(float32(math.Float64frombits(uint64(v)))))
	case Tuple:
		o.Elements[8*o.Len()+i] = byte(t)
		fallthrough
	default:
		binary.BigEndian.PutUint64(o.Elements[8*i:], uint64(v))
	}
}

// Addresses are where the objects of a file start, in order.
type Addresses []int64

// Addresses returns the address of each object.
func (f *File) Addresses() Addresses {
	list, next := make(Addresses, len(f.Data)), int64(0)
	for i := range f.Data {
		list[i] = next
		next += int64(f.Data[i].Size())
	}
	return list
}

// Find returns the index of the object that starts at the address.
func (a Addresses) Find(address int64) (index int, ok bool) { return slices.BinarySearch(a, address) }

func (f *File) dataSize() (size int) {
	for i := range f.Data {
		size += f.Data[i].Size()
	}
	return size
}
