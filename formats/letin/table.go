package letin

import (
	"slices"
	"strings"
)

// ops is the instruction table, by family. An effect calls the operands a and b. A pair
// is a new unique tuple of two, and the numbers in brackets are error codes.
var ops = slices.Concat(instructionOps, scalarOps, objectOps(), callOps, nativeOps)

func instruction(name, family string, action Action, a, b Kind, effect string) Op {
	return Op{Class: InstructionClass, Number: uint8(action), Name: name, Family: family, Action: action, A: a, B: b, Result: NoKind, Effect: effect}
}

var instructionOps = []Op{
	instruction("let", "frame", Let, NoKind, NoKind, "the result becomes a hidden local; clears the pending arguments"),
	instruction("in", "frame", In, NoKind, NoKind, "reveals the hidden locals"),
	instruction("ret", "frame", Ret, NoKind, NoKind, "returns the result"),
	instruction("jc", "control", JumpIf, IntKind, RawKind, "skips b instructions, or goes back, unless a is 0"),
	instruction("jump", "control", Jump, RawKind, NoKind, "skips a instructions, or goes back"),
	instruction("arg", "frame", Arg, NoKind, NoKind, "the result joins the pending arguments, which the operation does not see"),
	instruction("retry", "control", Retry, NoKind, NoKind, "starts the function again on the pending arguments [13]"),
	instruction("lettuple", "frame", LetTuple, NoKind, NoKind, "the elements of the result become hidden locals [3, 4]; clears the pending arguments"),
	instruction("throw", "exception", Throw, RefKind, NoKind, "raises error 21, whose data is a"),
	instruction("push", "frame", Push, NoKind, NoKind, "the result goes on the expression stack; clears the pending arguments"),
	instruction("pop", "frame", Pop, RawKind, NoKind, "discards a values of the expression stack [6]"),
	instruction("rethrow", "exception", Rethrow, RefKind, NoKind, "raises the error that is being handled [23]; a is the IO object [4]"),
}

func operation(number uint8, name, family string, action Action, a, b, result Kind, effect string) Op {
	return Op{Class: OperationClass, Number: number, Name: name, Family: family, Action: action, A: a, B: b, Result: result, Effect: effect}
}

func unary(number uint8, name, family string, action Action, k Kind, effect string) Op {
	return operation(number, name, family, action, k, NoKind, k, effect)
}

func infix(number uint8, name, family string, action Action, k Kind, effect string) Op {
	return operation(number, name, family, action, k, k, k, effect)
}

func comparison(number uint8, name string, action Action, k Kind, relation string) Op {
	return operation(number, name, "compare", action, k, k, IntKind, "1 if a "+relation+" b, otherwise 0")
}

var scalarOps = []Op{
	unary(0x00, "iload", "load", Load, IntKind, "a, which may stay a thunk"),
	unary(0x15, "fload", "load", Load, FloatKind, "a, which may stay a thunk"),
	unary(0x22, "rload", "load", Load, RefKind, "a, which may stay a thunk"),
	infix(0x01, "iload2", "load", Join, IntKind, "the int whose halves are the low 32 bits of a and of b"),
	operation(0x16, "fload2", "load", Join, IntKind, IntKind, FloatKind, "the float whose halves are the low 32 bits of a and of b"),
	unary(0x88, "iforce", "force", Force, IntKind, "a, evaluated"),
	unary(0x89, "fforce", "force", Force, FloatKind, "a, evaluated"),
	unary(0x8A, "rforce", "force", Force, RefKind, "a, evaluated; its elements may stay thunks"),

	unary(0x02, "ineg", "integer", Negate, IntKind, "-a modulo 2^64"),
	infix(0x03, "iadd", "integer", Add, IntKind, "a + b modulo 2^64"),
	infix(0x04, "isub", "integer", Subtract, IntKind, "a - b modulo 2^64"),
	infix(0x05, "imul", "integer", Multiply, IntKind, "a * b modulo 2^64"),
	infix(0x06, "idiv", "integer", Divide, IntKind, "the truncated quotient [14]"),
	infix(0x07, "imod", "integer", Remainder, IntKind, "the remainder of idiv [14]"),
	unary(0x08, "inot", "bits", Not, IntKind, "the complement of a"),
	infix(0x09, "iand", "bits", And, IntKind, "the bits of both"),
	infix(0x0A, "ior", "bits", Or, IntKind, "the bits of either"),
	infix(0x0B, "ixor", "bits", Xor, IntKind, "the bits of just one"),
	infix(0x0C, "ishl", "bits", ShiftLeft, IntKind, "a << b"),
	infix(0x0D, "ishr", "bits", ShiftRight, IntKind, "a >> b, signed"),
	infix(0x0E, "ishru", "bits", ShiftRightUnsigned, IntKind, "a >> b, unsigned"),

	comparison(0x0F, "ieq", Equal, IntKind, "="),
	comparison(0x10, "ine", NotEqual, IntKind, "!="),
	comparison(0x11, "ilt", Less, IntKind, "<"),
	comparison(0x12, "ige", GreaterOrEqual, IntKind, ">="),
	comparison(0x13, "igt", Greater, IntKind, ">"),
	comparison(0x14, "ile", LessOrEqual, IntKind, "<="),
	comparison(0x1C, "feq", Equal, FloatKind, "="),
	comparison(0x1D, "fne", NotEqual, FloatKind, "is unequal to or unordered with"),
	comparison(0x1E, "flt", Less, FloatKind, "<"),
	comparison(0x1F, "fge", GreaterOrEqual, FloatKind, ">="),
	comparison(0x20, "fgt", Greater, FloatKind, ">"),
	comparison(0x21, "fle", LessOrEqual, FloatKind, "<="),
	comparison(0x23, "req", Equal, RefKind, "is the very object"),
	comparison(0x24, "rne", NotEqual, RefKind, "is another object than"),

	unary(0x17, "fneg", "float", Negate, FloatKind, "-a"),
	infix(0x18, "fadd", "float", Add, FloatKind, "a + b"),
	infix(0x19, "fsub", "float", Subtract, FloatKind, "a - b"),
	infix(0x1A, "fmul", "float", Multiply, FloatKind, "a * b"),
	infix(0x1B, "fdiv", "float", Divide, FloatKind, "a / b, also where b is 0"),
	operation(0x49, "itof", "float", Convert, IntKind, NoKind, FloatKind, "a, rounded to a float"),
	operation(0x4A, "ftoi", "float", Convert, FloatKind, NoKind, IntKind, "a, truncated to an int"),
	infix(0x79, "fpow", "math", Power, FloatKind, "a to the power b"),
	unary(0x7A, "fsqrt", "math", SquareRoot, FloatKind, "the square root"),
	unary(0x7B, "fexp", "math", Exp, FloatKind, "e to the power a"),
	unary(0x7C, "flog", "math", Log, FloatKind, "the natural logarithm"),
	unary(0x7D, "fcos", "math", Cos, FloatKind, "the cosine"),
	unary(0x7E, "fsin", "math", Sin, FloatKind, "the sine"),
	unary(0x7F, "ftan", "math", Tan, FloatKind, "the tangent"),
	unary(0x80, "facos", "math", Acos, FloatKind, "the arc cosine"),
	unary(0x81, "fasin", "math", Asin, FloatKind, "the arc sine"),
	unary(0x82, "fatan", "math", Atan, FloatKind, "the arc tangent"),
	unary(0x83, "fceil", "math", Ceil, FloatKind, "a, rounded up"),
	unary(0x84, "ffloor", "math", Floor, FloatKind, "a, rounded down"),
	unary(0x85, "fround", "math", Round, FloatKind, "a, rounded; a tie goes away from 0"),
	unary(0x86, "ftrunc", "math", Trunc, FloatKind, "a, rounded toward 0"),
}

// objectOps returns the operations on objects. Most come in runs, one for each type.
func objectOps() []Op {
	list := []Op{
		operation(0x45, "rtype", "shared", TypeOf, RefKind, NoKind, IntKind, "the type number of a: 256 more if it is unique, -1 for nil"),
		operation(0x70, "rutype", "unique", UniqueTypeOf, RefKind, NoKind, RefKind, "the pair of a's type number and a"),
	}
	// In a run, AnyKind stands for the kind of the type's elements.
	run := func(first uint8, names, family string, action Action, a, b, result Kind, effect string) {
		for i, name := range strings.Fields(names) {
			t := min(ObjectType(i), Tuple)
			op := operation(first+uint8(i), name, family, action, a, b, result, strings.ReplaceAll(effect, "%", t.Name()))
			if op.Type = t; result == AnyKind {
				op.Result = t.Element()
			}
			if b == AnyKind && t == Tuple {
				op.B = Kind(i - int(Tuple))
			} else if b == AnyKind {
				op.B = t.Element()
			}
			list = append(list, op)
		}
	}
	run(0x25, "riarray8 riarray16 riarray32 riarray64 rsfarray rdfarray rrarray rtuple", "shared",
		Construct, NoKind, NoKind, RefKind, "a shared % that holds the pending arguments")
	run(0x2D, "rianth8 rianth16 rianth32 rianth64 rsfanth rdfanth rranth rtnth", "shared",
		Nth, RefKind, IntKind, AnyKind, "a[b] of a shared % [4, 15]")
	run(0x35, "rialen8 rialen16 rialen32 rialen64 rsfalen rdfalen rralen rtlen", "shared",
		Length, RefKind, NoKind, IntKind, "the length of a shared % [4]")
	run(0x3D, "riacat8 riacat16 riacat32 riacat64 rsfacat rdfacat rracat rtcat", "shared",
		Concatenate, RefKind, RefKind, RefKind, "a followed by b, all three of type shared % [4]")
	run(0x4E, "ruiafill8 ruiafill16 ruiafill32 ruiafill64 rusfafill rudfafill rurafill rutfilli rutfillf rutfillr", "unique",
		Fill, IntKind, AnyKind, RefKind, "a unique % of length a [8], full of b")
	run(0x58, "ruianth8 ruianth16 ruianth32 ruianth64 rusfanth rudfanth ruranth rutnth", "unique",
		UniqueNth, RefKind, IntKind, RefKind, "the pair of a[b] and a, a unique % [4, 15]")
	run(0x60, "ruiasnth8 ruiasnth16 ruiasnth32 ruiasnth64 rusfasnth rudfasnth rurasnth rutsnth", "unique",
		SetNth, RefKind, IntKind, RefKind, "a, a unique %, with a[b] set to the one pending argument [13, 3, 4, 15]")
	run(0x68, "ruialen8 ruialen16 ruialen32 ruialen64 rusfalen rudfalen ruralen rutlen", "unique",
		UniqueLength, RefKind, NoKind, RefKind, "the pair of a's length and a, a unique % [4]")
	run(0x71, "ruiatoia8 ruiatoia16 ruiatoia32 ruiatoia64 rusfatosfa rudfatodfa ruratora ruttot", "unique",
		Share, RefKind, NoKind, RefKind, "the pair of a shared copy of a and a, a unique % [4]")
	return list
}

var callOps = []Op{
	operation(0x46, "icall", "call", Call, IntKind, NoKind, IntKind, "the int that function a returns for the pending arguments [9, 13]"),
	operation(0x47, "fcall", "call", Call, IntKind, NoKind, FloatKind, "as icall, for a float"),
	operation(0x48, "rcall", "call", Call, IntKind, NoKind, RefKind, "as icall, for a reference"),
	operation(0x4B, "incall", "native", CallNative, IntKind, NoKind, IntKind, "the int that native a returns for the pending arguments [18, 13, 3, 4]"),
	operation(0x4C, "fncall", "native", CallNative, IntKind, NoKind, FloatKind, "as incall, for a float"),
	operation(0x4D, "rncall", "native", CallNative, IntKind, NoKind, RefKind, "as incall, for a reference"),
	operation(0x87, "try", "exception", Try, IntKind, IntKind, RefKind, "with x, y and IO pending: function a of (x, IO), or if that fails function b of (code, data, y, IO)"),
	operation(0x8B, "stacktrace", "exception", StackTrace, RefKind, NoKind, RefKind, "the pair of the handled error's frames and a, the IO object [4]"),
}

func native(number uint8, name string, action Action, a, b, result Kind, effect string) Op {
	return Op{Class: NativeClass, Number: number, Name: name, Family: "native", Action: action, A: a, B: b, Result: result, Effect: effect}
}

var nativeOps = []Op{
	native(0, "atoi", Parse, RefKind, NoKind, IntKind, "the decimal int that a string starts with, or 0"),
	native(1, "itoa", Spell, IntKind, NoKind, RefKind, "an int as a string"),
	native(2, "atof", Parse, RefKind, NoKind, FloatKind, "the decimal float that a string starts with, or 0"),
	native(3, "ftoa", Spell, FloatKind, NoKind, RefKind, "a float as a string of 6 significant digits"),
	native(4, "get_char", GetChar, RefKind, NoKind, RefKind, "the pair of a byte of input and IO; undefined here, as the input is empty"),
	native(5, "put_char", PutChar, IntKind, RefKind, RefKind, "prints a byte; the pair of the int and IO"),
	native(6, "get_line", GetLine, RefKind, NoKind, RefKind, "the pair of a line of input, which is empty here, and IO"),
	native(7, "put_string", PutString, RefKind, RefKind, RefKind, "prints a string; the pair of its length and IO"),
}
