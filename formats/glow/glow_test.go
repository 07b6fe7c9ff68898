package glow_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
)

func unhex(text string) []byte {
	var b formats.Bytes
	if err := b.UnmarshalText([]byte(text)); err != nil {
		panic(err)
	}
	return b
}

const start = "474c4f42 00000000 0000 0100 "

// documentOrder is laid out from the document: header, symbols, constants, bytecode.
const documentOrder = start + `24000000 01000000  2d000000 02000000  3a000000 01000000
	04 00000000 01000000
	01 01000000 41  01 02000000 676f
	ef`

func TestDecodeReadsTheDocumentsLayout(t *testing.T) {
	got, err := glow.Decode(unhex(documentOrder))
	if err != nil {
		t.Fatal(err)
	}
	want := &glow.File{
		Version:   glow.Version{Main: 1},
		Symbols:   []glow.Symbol{{Type: glow.MethodDefinition, ClassName: 0, MethodName: 1}},
		Constants: []glow.Constant{{Type: glow.String, Data: "A"}, {Type: glow.String, Data: "go"}},
		Code:      []byte{0xef},
		Layout:    &glow.Layout{Symbols: 36, Constants: 45, Code: 58},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestCheckReportsRuleOffsetAndField(t *testing.T) {
	for _, test := range []struct {
		name, file string
		want       []string
	}{
		{"the document's layout is valid", documentOrder, nil},
		{"a gap is valid", start + "24000000 00000000 24000000 00000000 26000000 01000000 ffff ef", nil},
		{"a short header", "474c4f42 0000", []string{"0x4 header.version.patch glow.header.size"}},
		{"a count of 2^32-1", start + "24000000 ffffffff 24000000 00000000 24000000 01000000 ef",
			[]string{"0x10 header.symbols.length glow.symbols.bounds"}},
		{"code that is the header", start + "24000000 00000000 24000000 00000000 04000000 02000000",
			[]string{"0x1c header.code.offset glow.layout.overlap"}},
		{"every fault of a file that decodes",
			start + "24000000 01000000 33000000 01000000 2d000000 06000000  09 01000000 00000000  06 0801000000  02 00000000  aa",
			[]string{
				"0x24 symbols[0].type glow.symbol.type", "0x25 symbols[0].class_name glow.symbol.class-name",
				"0x2d code glow.code.opcode", "0x2e code glow.code.jump",
				"0x33 constants[0].type glow.constant.type", "0x38 trailing glow.file.trailing",
			}},
	} {
		t.Run(test.name, func(t *testing.T) {
			data := unhex(test.file)
			r, err := glow.Format.Check(data, "")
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
			if r.Model != nil {
				if again, err := r.Model.Encode(); err != nil || !bytes.Equal(again, data) {
					t.Errorf("it encodes as %x, %v", again, err)
				}
			}
		})
	}
}

func TestEncodeRefusesWhatItCannotRepresent(t *testing.T) {
	for want, layout := range map[string]glow.Layout{
		"needs an entry of 4 bytes": {Code: 40},
		"where other bytes lie":     {Code: 0},
		"more than there are gaps":  {Code: 36, Gaps: []formats.Bytes{{1}}},
	} {
		f := glow.File{Code: []byte{0xef}, Layout: &layout}
		if _, err := f.Encode(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("layout %v gives %v, want an error with %q", layout, err, want)
		}
	}
}

func ExampleDecode() {
	f, err := glow.Decode(unhex(start + "24000000 00000000 2e000000 00000000 24000000 0a000000 01 2a00000000000000 ef"))
	if err != nil {
		fmt.Println(err)
		return
	}
	for in := range f.Instructions() {
		fmt.Println(in.At.Index, in.Text)
	}
	// Output:
	// 0 loadc 42
	// 9 exit
}
