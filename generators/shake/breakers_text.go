package shake

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/edit"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// These breakers add one of some assembly texts to a program. Members are added unused, so
// that the program runs as before on a loader that lets them through. In a text, $index is
// not a UTF8 constant's, $flags has a flag without a meaning, and copy("s") is the index
// of a second constant with that text.
var memberBreakers = slices.Concat([]generators.Breaker{
	adding("shake.class.name", `.class Spare name=$index`),
	adding("shake.class.super", `.class Spare super=$index`),
	adding("shake.class.flags", `.class Spare flags=$flags`),
	adding("shake.class.static", `.class Spare flags=[public]`),
	adding("shake.class.interface", `.class Spare interfaces=[$index]`),
	adding("shake.class.interface",
		`.class Spare interfaces=["other/Face", $index]`, `.class Spare interfaces=["other/Face", $index, "other/Last"]`),
	adding("shake.class.duplicate", `.class A | .class B name="A"`, `.class A | .class B name=copy("A")`),

	adding("shake.method.name", `.function spare short_name=$index | ret`),
	adding("shake.method.descriptor", `.function spare $index | ret`),
	adding("shake.method.name-match", `.function spare short_name="other" | ret`),
	adding("shake.method.flags", `.function spare flags=$flags | ret`),
	adding("shake.method.static", `.function spare flags=[public] | ret`),
	adding("shake.method.static", `.function spare flags=[public, constructor] | ret`),
	adding("shake.method.body", `.function spare attributes=[]`,
		`.function spare attributes=[["Code", code], ["Code", &more]] | ret | .function more detached | ret`,
		`.function spare flags=[static, abstract] | ret`, `.function spare flags=[static, native] | ret`),
	adding("shake.method.duplicate", `.function a | ret | .function b name="a" | ret`,
		`.function a | ret | .function b copy("a()V"), name="a" | ret`),

	adding("shake.field.name", `.field spare "I", name=$index`),
	adding("shake.field.type", `.field spare $index`),
	adding("shake.field.flags", `.field spare "I", flags=$flags`),
	adding("shake.field.static", `.field spare "I", flags=[public]`),
	adding("shake.field.duplicate", `.field a "I" | .field b "I", name="a"`, `.field a "I" | .field b "J", name=copy("a")`),

	adding("shake.flags.visibility", `.class Spare flags=[static, public, private]`,
		`.function spare flags=[static, public, protected] | ret`, `.field spare "I", flags=[static, private, protected]`),
	adding("shake.name.separator", `.field a "I", name="a:b"`, `.field a "I", name="a/b"`, `.field a "I", name="a("`,
		`.field a "I", name=""`, `.function a name="a/b" | ret`, `.class A name="a/B"`, `.class A name="A:B"`, `.class A name=""`),
	adding("shake.descriptor.spelling",
		`.function spare "([I;)V" | ret`, `.function spare "(?)V" | ret`, `.function spare "(Lp/Map@I+byte;)V" | ret`),
	adding("shake.descriptor.valueless", `.field spare "V"`, `.field spare "N"`, `.field spare "[V"`),

	adding("shake.attribute.name", `.function spare attributes=[["Code", code], [$index, ""]] | ret`,
		`.class Spare attributes=[[$index, ""]]`, `.field spare "I", attributes=[[$index, ""]]`,
		`.function spare code_attributes=[[$index, ""]] | ret`),
	adding("shake.attribute.code-placement",
		`.function spare code_attributes=[["Code", &more]] | ret | .function more detached | ret`,
		`.class Spare attributes=[["Code", &more]] | .function more detached | ret`,
		`.field spare "I", attributes=[["Code", &more]] | .function more detached | ret`),
},
	eachOf(adding, "shake.method.signature", `.function spare "", name=%q | ret`,
		"spare()", "spare", "spare(I", "spare(Q)V", "spare(II)V", "spare(I,)V", "spare()VV", "()V", "", "spare(Lp/A)V"),
	eachOf(adding, "shake.field.descriptor", `.field spare %q`, badTypes...),
	eachOf(adding, "shake.field.descriptor", `.field spare %q`, strings.Split(besideTypeLetters, "")...),
)

// besideTypeLetters has the characters that stand for no type, and are next to one that does.
const besideTypeLetters = "@AEGHKMORTUWY\\achkmrt>"

var badTypes = []string{"Q", "", "[", "Lp/A", "II", "L;", "Lp/A@;", "Lp/A@I", "Lp/A@II;", "Lp/A@I,I;", "Lp/A;;", "int"}

var codeBreakers = slices.Concat([]generators.Breaker{
	inMain("shake.code.end", func(c *choice.Chooser, main *listing.Definition) {
		if main.Lines[len(main.Lines)-1].Op = shake.Nop.Only().ID; c.OneIn(4) {
			main.Replace(0, len(main.Lines))
		}
	}),
	cutOperand(opsWhere(func(op *shake.Op) bool { return op.Size > 1 })...),
	cutOperand(opJmp),
	breakWith("shake.code.local", func(b *breaker) {
		op, code := choice.Pick(b.c, opsOf(shake.Load, shake.Store)), mainCode(b.File)
		first := max(int(code.MaxLocals)-op.Kind.Size()+1, 0)
		b.endMainWith(op, func(int) int64 { return generators.Beyond(b.c, first, 16) })
	}),
	breakWith("shake.code.jump", func(b *breaker) {
		// The jump is taken, as jz finds zeros.
		op := choice.Pick(b.c, []*shake.Op{opJmp, shake.Jz.Only()})
		b.endMainWith(op, func(length int) int64 { return generators.Beyond(b.c, length, 32) })
	}),
	inMain("shake.code.jump-boundary", func(c *choice.Chooser, main *listing.Definition) {
		// The jump lands in the operand of ipush 0, whose bytes are nops.
		main.Insert(0, listing.NewLine(opJmp.ID, listing.Int(opJmp.Size+c.Between(1, 4))),
			listing.NewLine(shake.Push.Op(shake.I32).ID, listing.Int(0)))
	}),
	running("shake.code.result", "lret"),
	running("shake.code.narrow-result", "bret", "sret"),
	running("shake.code.constant", "invoke_static $index", "invoke_virtual $index", "new_obj $index", "new_arr $index",
		"load_static $index", "load_virtual $index", "store_static $index", "store_virtual $index"),
	running("shake.code.descriptor", slices.Concat(
		texts("new_arr %q", badTypes...),
		texts("invoke_static %q", home+"/main", home+"/main()", "shake/lang/println(I", ""),
		texts("load_static %q", home+"/", ""))...),
},
	// These are the numbers next to those that opcodes and casts have, and the highest.
	eachOf(running, "shake.code.opcode", ".raw x%q",
		"0d", "0f", "6c", "6f", "88", "8f", "95", "a0", "aa", "af", "be", "bf", "c3", "ff"),
	eachOf(running, "shake.code.cast", "pcast %s", "0x2a", "0xa2", "0xff"),
)

func texts(format string, faults ...string) (list []string) {
	for _, fault := range faults {
		list = append(list, fmt.Sprintf(format, fault))
	}
	return list
}

// eachOf gives each fault a breaker of its own, since the suite takes only a few mutants from one.
func eachOf(
	breaker func(formats.RuleID, ...string) generators.Breaker, rule formats.RuleID, format string, faults ...string,
) (list []generators.Breaker) {
	for _, text := range texts(format, faults...) {
		list = append(list, breaker(rule, text))
	}
	return list
}

// badIndexMark stands for $index until the pool is whole.
const badIndexMark = math.MaxUint16

func onListing(rule formats.RuleID, change func(*choice.Chooser, *listing.Listing)) generators.Breaker {
	return breakWith(rule, func(b *breaker) {
		edit.Code(language, b.File, func(l *listing.Listing) bool {
			change(b.c, l)
			return true
		})
		// In the original dialect, the high half of an attribute's name may be taken for Code.
		bits := 32
		if rule == "shake.attribute.name" {
			bits = 16
		}
		renumber(b.File, func(index uint32) uint32 {
			if index == badIndexMark {
				return b.badIndex(bits)
			}
			return index
		})
	})
}

func inMain(rule formats.RuleID, change func(*choice.Chooser, *listing.Definition)) generators.Breaker {
	return onListing(rule, func(c *choice.Chooser, l *listing.Listing) { change(c, mainOf(l)) })
}

// adding puts a text's members first or last, and in the package or a new class.
func adding(rule formats.RuleID, texts ...string) generators.Breaker {
	return onListing(rule, func(c *choice.Chooser, l *listing.Listing) {
		added := instantiate(c, l, choice.Pick(c, texts))
		// What is not static breaks a rule only at the top level.
		if flagsOf(added[0]).Has(shake.Static) && c.Bool() {
			class := &listing.Definition{Directive: classDirective, Name: "Extra"}
			for _, d := range added {
				if !isDetached(d) {
					addOption(d, "in", listing.Reference(class))
				}
			}
			added = append(added, class)
		}
		l.Definitions = slices.Insert(l.Definitions, c.Intn(2)*len(l.Definitions), added...)
	})
}

// running puts an instruction, with eight zero bytes on the stack for it, before main's
// last ret or else after it.
func running(rule formats.RuleID, texts ...string) generators.Breaker {
	return onListing(rule, func(c *choice.Chooser, l *listing.Listing) {
		main, lines := mainOf(l), instantiate(c, l, "lpush 0 | "+choice.Pick(c, texts)+" | ret")[0].Lines
		if !c.OneIn(4) {
			main.Lines = main.Lines[:len(main.Lines)-1] // jumps to the ret now land on the new lines
		}
		main.Lines = append(main.Lines, lines...)
	})
}

// endMainWith is running for an operand that depends on the length of the finished code.
func (b *breaker) endMainWith(op *shake.Op, operand func(length int) int64) {
	code := mainCode(b.File)
	code.Bytes = shake.Push.Op(shake.I64).Append(code.Bytes[:len(code.Bytes)-1], 0)
	code.Bytes = append(op.Append(code.Bytes, uint64(operand(len(code.Bytes)+op.Size+1))), opRet.Byte)
	code.MaxStack, code.Exceptions = code.MaxStack+2*referenceSize, nil
}

// cutOperand puts the start of one of the instructions in place of main's last ret.
func cutOperand(ops ...*shake.Op) generators.Breaker {
	return inMain("shake.code.operand", func(c *choice.Chooser, main *listing.Definition) {
		op := choice.Pick(c, ops)
		main.Lines[len(main.Lines)-1] = listing.Raw(listing.Bytes(op.Append(nil, 0)[:op.Size-1-c.Intn(op.Size-1)]))
	})
}

// instantiate returns a copy of a text's definitions, with values for its placeholders.
func instantiate(c *choice.Chooser, l *listing.Listing, text string) []*listing.Definition {
	var copies listing.Listing
	for _, d := range backend.Parse(text).Definitions {
		copies.Definitions = append(copies.Definitions, &listing.Definition{
			Directive: d.Directive, Name: d.Name, Operands: listing.CopyOperands(d.Operands), Lines: listing.Copy(d.Lines),
		})
	}
	copies.Walk(func(o *listing.Operand) {
		switch {
		case o.Kind == listing.ReferenceKind:
			o.To = copies.Definitions[len(copies.Definitions)-1]
		case o.Kind == listing.GroupKind && o.Text == "copy":
			tables := poolOf(l.Tables.(*shake.File))
			tables.text(o.Items[0].Text)
			*o = listing.Int(tables.add(textConstant(o.Items[0].Text)))
		case o.Kind == listing.PlaceholderKind && o.Text == "index":
			*o = listing.Int(badIndexMark)
		case o.Kind == listing.PlaceholderKind:
			*o = listing.Int(usualFlags | unknownFlag(c, copies.Definitions[0].Directive))
		}
	})
	return copies.Definitions
}

func unknownFlag(c *choice.Chooser, directive string) shake.Flags {
	bit, words := c.Intn(16), flagWords[directive]
	for bit < len(words) && words[bit] != "" {
		bit++
	}
	return 1 << bit
}
