package shake

// A Kind is the way in which an instruction or a native reads some bytes.
type Kind uint8

// The kinds. The first ten are numbered as in the operand of pcast.
const (
	I8 Kind = iota
	I16
	I32
	I64
	U8
	U16
	U32
	U64
	F32
	F64
	Bool
	Char
	Void
	Reference
)

// Numbers is how many kinds are numbers.
const Numbers = 10

// kindLetters holds the descriptor of each kind but Reference.
const kindLetters = "BSIJbsijFDZCV"

var (
	kindSizes = [...]int{1, 2, 4, 8, 1, 2, 4, 8, 4, 8, 1, 2, 0, 8}
	kindNames = [...]string{"i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64", "f32", "f64", "bool", "char", "void", "ref"}
)

// Size returns the number of bytes in a value.
func (k Kind) Size() int { return kindSizes[k] }

// Signed reports whether k is a signed integer.
func (k Kind) Signed() bool { return k <= I64 }

// Float reports whether k is a floating-point number.
func (k Kind) Float() bool { return k == F32 || k == F64 }

// Descriptor returns the type of the kind; for Reference, that of the root class.
func (k Kind) Descriptor() string {
	if k == Reference {
		return "L" + RootClass + ";"
	}
	return kindLetters[k : k+1]
}

func (k Kind) String() string { return kindNames[k] }

// Cast returns the operand of a pcast.
func Cast(from, to Kind) uint64 { return uint64(from)<<4 | uint64(to) }

// CastKinds takes the operand of a pcast apart, and reports whether both are numbers.
func CastKinds(operand uint64) (from, to Kind, ok bool) {
	from, to = Kind(operand>>4), Kind(operand&15)
	return from, to, from < Numbers && to < Numbers
}
