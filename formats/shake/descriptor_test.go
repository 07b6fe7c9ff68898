package shake_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
)

func TestTypesHaveTheirSizeAndClasses(t *testing.T) {
	for _, test := range []struct {
		types   string
		size    int
		classes []string
	}{
		{"V", 0, nil},
		{"B b Z", 1, nil},
		{"S s C", 2, nil},
		{"I i F", 4, nil},
		{"J j l D N [B [[I", 8, nil},
		{"Lp/A; [[Lp/A; Lp/A@I+[Z;", 8, []string{"p/A"}},
		{"Lp/A@Lp/B@Lp/C:D;;+i;", 8, []string{"p/A", "p/B", "p/C:D"}},
	} {
		for text := range strings.FieldsSeq(test.types) {
			if got, err := shake.ParseType(text); err != nil {
				t.Errorf("%s: %v", text, err)
			} else if got.Kind().Size() != test.size || !slices.Equal(got.Classes(), test.classes) {
				t.Errorf("%s has %d bytes and names %v, want %d and %v", text, got.Kind().Size(), got.Classes(), test.size, test.classes)
			}
		}
	}
}

func TestMalformedDescriptorsAreRefused(t *testing.T) {
	for _, text := range []string{"", "Q", "[", "II", "I;", "int", "L;", "Lp/A", "Lp/A@;", "Lp/A@I", "Lp/A@I,I;", "Lp/A@I+;", "Lp/A;;"} {
		if _, err := shake.ParseType(text); err == nil || errors.Is(err, shake.ErrSpelling) {
			t.Errorf("the type %q gives %v", text, err)
		}
	}
	for _, text := range []string{"", "f", "f(", "f()", "()V", "f(I", "f(II)V", "f(I,)V", "f(,I)V", "f()VV", "f([)V"} {
		if _, err := shake.ParseSignature(text); err == nil || errors.Is(err, shake.ErrSpelling) {
			t.Errorf("the method %q gives %v", text, err)
		}
	}
	for _, text := range []string{"", "p/", "p/A:", "p/()V"} {
		if _, err := shake.ParsePath(text); err == nil {
			t.Errorf("the path %q parses", text)
		}
	}
}

func TestSpellingsOutsideTheGrammarAreToldApart(t *testing.T) {
	for _, text := range []string{"[I;", "[[Lp/A;;;", "?", "Lshake/lang/Map@Lshake/lang/String;+byte;"} {
		if _, err := shake.ParseType(text); !errors.Is(err, shake.ErrSpelling) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestPathsSplitBeforeTheFirstParenthesis(t *testing.T) {
	for text, want := range map[string]shake.Path{
		"shake/lang/String":               {Package: "shake/lang", Member: "String"},
		"shake/lang/String:Builder:build": {Package: "shake/lang", Classes: []string{"String", "Builder"}, Member: "build"},
		"p/A:f(Lq/B:C;)V":                 {Package: "p", Classes: []string{"A"}, Member: "f(Lq/B:C;)V"},
		"A:x":                             {Classes: []string{"A"}, Member: "x"},
	} {
		if got, err := shake.ParsePath(text); err != nil || !cmp.Equal(got, want) {
			t.Errorf("%q gives %+v, %v", text, got, err)
		}
	}
}

func ExampleParseSignature() {
	s, err := shake.ParseSignature("put(Lp/Map@I+Z;,[j)V")
	fmt.Println(s.Name, s.Parameters, s.Result, err)
	// Output: put [Lp/Map@I+Z; [j] V <nil>
}
