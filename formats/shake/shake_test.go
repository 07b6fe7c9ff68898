package shake_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

func unhex(text string) []byte {
	var b formats.Bytes
	if err := b.UnmarshalText([]byte(text)); err != nil {
		panic(err)
	}
	return b
}

const (
	start = "4a16a478 0000 0001 00000000 "
	// texts are the UTF8 constants p, Code, m, m()V and I.
	texts   = "01 0001 70  01 0004 436f6465  01 0001 6d  01 0004 6d282956  01 0001 49 "
	numbers = "02 80  03 8001  04 80000002  05 8000000000000003  06 7fc00001  07 3ff0000000000000 "
	// body is a code_attribute_info of 30 bytes: ret, an exception entry and an attribute.
	body = "0003 0005 00000001 90  0001 0000 0001 0000 000b  0001 00000002 00000001 ee "
)

// One package, laid out in each dialect: a class with an interface, a nested class, a
// field and an attribute, then a method and a field.
var laidOut = map[formats.Dialect]string{
	formats.Spec: start + "0000000d" + texts + numbers + `08 0002  09 0004
		00000001  00000002 00000000 0409  00000001 00000004
			00000001  00000004 00000002 0002 00000000 00000000 00000000 00000000 00000000
			00000000
			00000001  00000002 00000004 0044 00000000
			00000001  00000004 00000002 abcd
		00000001  00000002 00000003 0109 00000001  00000001 0000001e` + body + `
		00000001  00000002 00000004 0018 00000000`,
	formats.Original:       shortCounts("0001 0000001e"),
	formats.OriginalReader: shortCounts("00000001"),
}

func shortCounts(codeHeader string) string {
	return start + "0000000d" + texts + numbers + `08 00000002  09 00000004
		0001  00000002 00000000 0409  0001 00000004
			0001  00000004 00000002 0002 0000 0000 0000 0000 0000
			0000
			0001  00000002 00000004 0044 0000
			0001  00000004 00000002 abcd
		0001  00000003 0109 0001` + codeHeader + body + `
		0001  00000002 00000004 0018 0000`
}

func model(d formats.Dialect) *shake.File {
	f := &shake.File{Dialect: d, Minor: 1, Constants: shake.Pool{
		{Tag: 1, Text: "p"}, {Tag: 1, Text: "Code"}, {Tag: 1, Text: "m"}, {Tag: 1, Text: "m()V"}, {Tag: 1, Text: "I"},
		{Tag: 2, Value: 0x80}, {Tag: 3, Value: 0x8001}, {Tag: 4, Value: 0x80000002}, {Tag: 5, Value: -1<<63 + 3},
		{Tag: 6, Value: 0x7fc00001}, {Tag: 7, Value: 0x3ff << 52}, {Tag: 8, Value: 2}, {Tag: 9, Value: 4},
	}}
	f.Classes = []shake.Class{{
		Name: 2, Flags: shake.ClassObject | shake.Static | shake.Public, Interfaces: []uint32{4},
		Members: shake.Members{
			Classes: []shake.Class{{Name: 4, Super: 2, Flags: shake.Private}},
			Fields:  []shake.Field{{Name: 2, Type: 4, Flags: shake.FieldAbstract | shake.Protected}},
		},
		Attributes: []shake.Attribute{{Name: 4, Data: []byte{0xab, 0xcd}}},
	}}
	f.Methods = []shake.Method{{
		Descriptor: 3, Flags: shake.MethodStrict | shake.Static | shake.Public,
		Attributes: []shake.Attribute{{Name: 1, Code: &shake.Code{
			MaxStack: 3, MaxLocals: 5, Bytes: []byte{0x90},
			Exceptions: []shake.Exception{{End: 1, CatchType: 11}},
			Attributes: []shake.Attribute{{Name: 2, Data: []byte{0xee}}},
		}}},
	}}
	f.Fields = []shake.Field{{Name: 2, Type: 4, Flags: shake.Final | shake.Static}}
	if d == formats.Spec {
		f.Methods[0].Name = 2
	}
	return f
}

func TestEachDialectIsDetectedReadAndWritten(t *testing.T) {
	for d, file := range laidOut {
		t.Run(string(d), func(t *testing.T) {
			r, err := shake.Format.Check(unhex(file), "")
			if err != nil || len(r.Violations) > 0 {
				t.Fatalf("got %+v, %v", r, err)
			}
			if diff := cmp.Diff(model(d), r.Model); diff != "" {
				t.Error(diff)
			}
			if data, err := model(d).Encode(); err != nil || !bytes.Equal(data, unhex(file)) {
				t.Errorf("it encodes as %x, %v", data, err)
			}
		})
	}
}

func TestNoTruncatedFilePassesForAnotherDialect(t *testing.T) {
	for d, file := range laidOut {
		for data := unhex(file); len(data) > 0; {
			data = data[:len(data)-1]
			if r, err := shake.Format.Read(data, ""); err != nil || r.WellFormed() {
				t.Errorf("%d bytes of the %s file give %+v, %v", len(data), d, r, err)
			}
		}
	}
}

func TestCheckReportsRuleOffsetAndField(t *testing.T) {
	const pool = start + "00000005" + texts // it ends at 0x2a
	for _, test := range []struct {
		name, file string
		want       []string
	}{
		{"an empty package is valid", pool + "0000 0000 0000", nil},
		{"so is an empty package with the document's counts", pool + "00000000 00000000 00000000", nil},
		{"another magic", "cafebabe 0000 0001", []string{"0x0 magic shake.header.magic"}},
		{"a count of 2^32-1", start + "ffffffff 01 0000", []string{"0xc constant_count shake.file.truncated"}},
		{"tag 10", start + "00000001 0a 00", []string{"0x10 constants[0].tag shake.constant.tag"}},
		{"Code with a byte to spare", pool + "0000 0001 00000003 0008 0001  0001 0000000e 0000 0000 00000001 90 0000 0000 ff  0000",
			[]string{"0x49 methods[0].attributes[0].spare shake.attribute.code-length"}},
		{"every fault of a file that decodes",
			pool + "0000 0001 00000003 0203 0001  0001 00000016 0000 0003 0000000a 070000 0d 800000000a 00 0000 0000" +
				"0001 00000005 00000002 0008 0000  ff",
			[]string{
				"0x32 methods[0].flags shake.method.flags", "0x32 methods[0].flags shake.flags.visibility", "0x32 methods[0].flags shake.method.static",
				"0x44 methods[0].attributes[0].code.bytes shake.code.local", "0x47 methods[0].attributes[0].code.bytes shake.code.opcode",
				"0x48 methods[0].attributes[0].code.bytes shake.code.jump", "0x4d methods[0].attributes[0].code.bytes shake.code.end",
				"0x54 fields[0].name shake.field.name", "0x58 fields[0].type shake.field.descriptor", "0x60 trailing shake.file.trailing",
			}},
	} {
		t.Run(test.name, func(t *testing.T) {
			r, err := shake.Format.Check(unhex(test.file), "")
			if err != nil {
				t.Fatal(err)
			}
			var got []string
			for _, v := range r.Violations {
				got = append(got, fmt.Sprintf("%#x %s %s", v.Offset, v.Field, v.Rule.ID))
			}
			if diff := cmp.Diff(test.want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestEncodeRefusesWhatItCannotRepresent(t *testing.T) {
	for _, test := range []struct {
		dialect formats.Dialect
		want    string
		edit    func(*shake.File)
	}{
		{formats.Original, "constants[0].length is 65536", func(f *shake.File) { f.Constants[0].Text = formats.Text(make([]byte, 1<<16)) }},
		{formats.Original, "constants[5].value is 256", func(f *shake.File) { f.Constants[5].Value = 256 }},
		{formats.Original, "constants[5].value is -1", func(f *shake.File) { f.Constants[5].Value = -1 }},
		{formats.Spec, "constants[11].value is 65536", func(f *shake.File) { f.Constants[11].Value = 1 << 16 }},
		{formats.Original, "field_count is 65536", func(f *shake.File) { f.Fields = make([]shake.Field, 1<<16) }},
		{formats.Original, "methods[0].name is 2", func(f *shake.File) { f.Methods[0].Name = 2 }},
		{formats.Original, "whose high half", func(f *shake.File) { f.Classes[0].Attributes[0].Name = 1 << 16 }},
		{formats.Spec, "needs code and no data", func(f *shake.File) { f.Classes[0].Attributes[0].Name = 1 }},
		{formats.Spec, "is not the UTF8 constant Code", func(f *shake.File) { f.Methods[0].Attributes[0].Name = 2 }},
	} {
		f := model(test.dialect)
		test.edit(f)
		if _, err := f.Encode(); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want an error with %q", err, test.want)
		}
	}
}

func TestNestingStopsAtItsLimit(t *testing.T) {
	for depth, refused := range map[int]bool{shake.MaxNesting: false, shake.MaxNesting + 1: true} {
		file := start + "00000001 01 0001 70" + strings.Repeat("0001 00000000 00000000 0008 0000", depth) +
			"0000" + strings.Repeat("0000 0000 0000", depth) + "0000 0000"
		_, err := shake.Decode(unhex(file), formats.Original)
		if _, limit := errors.AsType[*formats.LimitError](err); limit != refused || !refused && err != nil {
			t.Errorf("classes %d deep give %v", depth, err)
		}
	}
}

func ExampleDecode() {
	f, err := shake.Decode(unhex(start+`00000003 01 0001 70  01 0007 6d61696e282949  01 0004 436f6465
		0000 0001 00000001 0009 0001  0002 00000013 0004 0000 00000007 030000002a 93 90 0000 0000  0000`), formats.Original)
	if err != nil {
		fmt.Println(err)
		return
	}
	for in := range f.Instructions() {
		fmt.Println(in.At.Index, in.Text)
	}
	// Output:
	// 0 ipush 42
	// 5 iret
	// 6 ret
}
