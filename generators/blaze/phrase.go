package blaze

import (
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
)

// The phrases that programs and probes are written in. None changes its arguments, so
// listings may be shared.

func join(parts ...listing) listing { return slices.Concat(parts...) }

// apply is an instruction whose operand is 0, after the code that pushes its values.
func apply(op blaze.Op, values ...listing) listing { return with(op, 0, values...) }

func with(op blaze.Op, operand int, values ...listing) listing {
	return after(values, line{op: op, operand: int64(operand)})
}

func naming(op blaze.Op, e entry, values ...listing) listing {
	return after(values, line{op: op, entry: e})
}

func after(values []listing, last ...line) listing {
	size := len(last)
	for _, v := range values {
		size += len(v)
	}
	l := make(listing, 0, size)
	for _, v := range values {
		l = append(l, v...)
	}
	return append(l, last...)
}

// reversed returns values in the order that puts the first on top.
func reversed(values []listing) listing {
	values = slices.Clone(values)
	slices.Reverse(values)
	return join(values...)
}

func number(x float64) listing {
	return naming(blaze.LdConst, constant{Number: formats.Float64Of(x)})
}

func text(s string) listing { return naming(blaze.LdConst, stringConstant(s)) }

func list(elements ...listing) listing { return with(blaze.LdList, len(elements), reversed(elements)) }

// dict takes keys and values by turns, in the order of insertion.
func dict(pairs ...listing) listing { return with(blaze.LdObj, len(pairs)/2, reversed(pairs)) }

// routine returns an unnamed function that returns what its code leaves on top.
func routine(args uint8, code ...listing) *function {
	body := apply(blaze.Ret, code...)
	return &function{args: args, locals: localsOf(body), code: body}
}

func closure(args uint8, code ...listing) listing {
	return naming(blaze.LdFunc, routine(args, code...))
}

// classOf loads a class whose constructor runs the code.
func classOf(name string, members []string, code ...listing) listing {
	return naming(blaze.LdClass, &class{name, members, routine(0, join(code...), zero)})
}

func call(callee listing, args ...listing) listing {
	return with(blaze.Call, len(args), reversed(args), callee)
}

func construct(class listing, args ...listing) listing {
	return with(blaze.New, len(args), reversed(args), class)
}

func local(slot int) listing { return with(blaze.LdLocal, slot) }

func setLocal(slot int, value listing) listing { return with(blaze.StLocal, slot, value) }

func argument(index int) listing { return with(blaze.LdArg, index) }

// named and setNamed use a name without declaring it.
func named(name string) listing { return naming(blaze.LdVar, stringConstant(name)) }

func setNamed(name string, value listing) listing {
	return naming(blaze.StVar, stringConstant(name), value)
}

func setGlobal(name string, value listing) listing {
	return naming(blaze.StVar, global{name: name}, value)
}

func external(name string) listing { return naming(blaze.LdVar, global{name, blaze.External}) }

func property(object listing, name string) listing {
	return naming(blaze.LdProp, stringConstant(name), object)
}

func setProperty(object listing, name string, value listing) listing {
	return naming(blaze.StProp, stringConstant(name), value, object)
}

// member reads a built-in member of the object.
func member(id formats.OpID, object listing) listing {
	_, name, _ := strings.Cut(blaze.Format.Opcodes[id].Name, ".")
	return after([]listing{object}, line{op: blaze.LdProp, entry: stringConstant(name), member: id})
}

func method(id formats.OpID, object listing, args ...listing) listing {
	return call(member(id, object), args...)
}

// library calls a function of console or parse.
func library(id formats.OpID, args ...listing) listing {
	return method(id, external(blaze.Format.Opcodes[id].Family), args...)
}

func discard(value listing) listing { return with(blaze.Pop, 1, value) }

var (
	zero, one, two = number(0), number(1), number(2)
	null           = apply(blaze.LdNull)
	// finish ends a function, with a result for the VMs that need one.
	finish = apply(blaze.Ret, zero)
	// showTop prints and drops the top value.
	showTop = discard(with(blaze.Call, 1, member(blaze.ConsolePrint, external("console"))))
)

// show prints each value on a line of its own.
func show(values ...listing) listing {
	var l listing
	for _, v := range values {
		l = append(append(slices.Grow(l, len(v)+len(showTop)), v...), showTop...)
	}
	return l
}

// drain prints and drops the top n values.
func drain(n int) listing { return slices.Repeat(showTop, n) }

// over is a jump or CATCH that names the instruction after the code.
func over(op blaze.Op, code ...listing) listing {
	body := join(code...)
	return join(with(op, len(body)+1), body)
}

// attempt leaves the value of the code, or else what it throws.
func attempt(code ...listing) listing { return over(blaze.Catch, apply(blaze.TryEnd, code...)) }

// branch runs one of two pieces of code.
func branch(test, then, otherwise listing) listing {
	return join(test, over(blaze.JmpF, then, with(blaze.Jmp, len(otherwise)+1)), otherwise)
}

// while is a loop that goes back by JMPB or JMPA.
func while(back blaze.Op, test listing, code ...listing) listing {
	body := join(code...)
	return join(test, over(blaze.JmpF, with(back, -len(test)-1-len(body), body)))
}

// prefixed gives the last instruction at least n prefixes.
func prefixed(n int, code listing) listing {
	code = slices.Clone(code)
	code[len(code)-1].prefixes = n
	return code
}

// event leaves a new event with the callbacks.
func event(callbacks ...listing) listing {
	const slot = 0
	l := setLocal(slot, apply(blaze.LdEvent))
	for i := range callbacks {
		l = apply(blaze.Attach, l, argument(i), local(slot))
	}
	return call(closure(0, l, local(slot)), callbacks...)
}

// A specimen is one value of a type, for instructions that take any.
type specimen struct {
	kind kind
	code listing
}

// The specimens: data first, and then those whose loading needs more of a VM.
var (
	dataSpecimens = []specimen{
		{numberKind, zero}, {numberKind, number(1.5)}, {stringKind, text("")}, {stringKind, text("ab")},
		{otherKind, null}, {otherKind, with(blaze.LdBool, 0)}, {otherKind, with(blaze.LdBool, 1)},
		{listKind, list()}, {listKind, list(one, text("a"), two)}, {dictKind, dict()},
	}
	objectSpecimens = []specimen{
		{callableKind, closure(0, one)}, {callableKind, member(blaze.ParseStr, external("parse"))},
		{callableKind, apply(blaze.LdEvent)}, {classKind, classOf("Point", nil)},
		{otherKind, construct(classOf("Thing", []string{"x"}))}, {otherKind, apply(blaze.Iter, text("a"))},
		{otherKind, external("console")},
	}
	specimens = slices.Concat(dataSpecimens, objectSpecimens)
)
