// Package portable is a small language that every format can express. A program is
// evaluated here, by code that shares nothing with the VMs, and lowered to each
// format; all must print the same.
package portable

// Variables is the number of variables. Each starts as 0.
const Variables = 6

// MaxDepth bounds the depth of an expression; a constant or variable has depth 1.
const MaxDepth = 8

// A Program is a list of statements. Every value in it, intermediate ones too, fits
// in 32 signed bits, no divisor is zero, and every loop ends.
type Program []Statement

// A StatementKind says what a Statement does.
type StatementKind uint8

// The kinds of statement.
const (
	Assign StatementKind = iota // Variable = Value
	Print                       // Value in decimal, and a line feed
	If                          // Body if Test holds, or else Else
	While                       // Body for as long as Test holds
)

// A Statement uses the fields that its kind names.
type Statement struct {
	Kind       StatementKind
	Variable   int
	Value      *Expression
	Test       Test
	Body, Else Program
}

// A Comparison relates two integers.
type Comparison uint8

// The comparisons.
const (
	Equal Comparison = iota
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
)

// A Test compares two expressions.
type Test struct {
	Comparison  Comparison
	Left, Right *Expression
}

// An Operator says what an Expression computes.
type Operator uint8

// The operators.
const (
	Constant Operator = iota // Number
	Variable                 // the variable whose index is Number
	Add
	Subtract
	Multiply
	Divide    // rounds toward zero
	Remainder // has the sign of Left
)

// An Expression is a leaf with a Number, or an operator with Left and Right.
type Expression struct {
	Operator    Operator
	Number      int32
	Left, Right *Expression
}
