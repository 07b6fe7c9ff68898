package formats

// An OpID is an index into Format.Opcodes.
type OpID int16

// NoOp stands for an instruction that the table does not have.
const NoOp OpID = -1

// A Meaning says whether the reference VM can run an opcode.
type Meaning uint8

// The meanings. Running an opcode that is not Defined is undefined.
const (
	Defined     Meaning = iota
	Meaningless         // no source says what it does
	Host                // it touches files, clocks, processes or libraries
)

// An Opcode is one row of an instruction table. Natives and built-in functions
// have rows too, so that they can be covered, excluded and blamed.
type Opcode struct {
	Name string // unique in the format; letters, digits, '_', '.' and '-'
	// Operation is shared by opcodes that differ only in where their operands come
	// from. Faults are grouped by it. For most opcodes it is the Name.
	Operation string
	// Action is shared by operations that an implementation is likely to serve with one
	// piece of code, as they do one thing to different types. Their findings are related.
	Action   string
	Number   string // as the format writes it, such as "0x62"; empty for a native
	Operands string
	Effect   string
	Family   string
	Meaning  Meaning
}

// A Position names an instruction in a program.
type Position struct {
	Unit  int // the function or method, counted in file order; 0 where there is one
	Index int // the format's own address within the unit
}

// An Instruction is one line of a disassembly.
type Instruction struct {
	At     Position
	Op     OpID
	Field  string // the path of the field or group that holds it
	Offset int    // in bytes from the start of Field
	Length int
	Text   string
}
