package oracles_test

import (
	"fmt"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	glowformat "github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/glow"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

func TestACaseIsHeldToItsClaim(t *testing.T) {
	model := &glowformat.File{Version: glowformat.Version{Main: 1}, Code: formats.Bytes{0xef}} // exit
	valid, err := model.Encode()
	if err != nil {
		t.Fatal(err)
	}
	short, silent := []byte("GLOB"), &oracles.Recording{Outcome: formats.OK}
	for _, test := range []struct {
		name   string
		data   []byte
		claim  oracles.Claim
		oracle oracles.Oracle // empty for a pass
		kind   oracles.Kind
	}{
		{"all that is true of a valid file", valid, oracles.Claim{Valid: true, Defined: true, Model: model, Run: silent}, "", ""},
		{"the rule that a file breaks", short, oracles.Claim{Breaks: []formats.RuleID{"glow.header.size"}}, "", ""},
		{"another rule", short, oracles.Claim{Breaks: []formats.RuleID{"glow.symbol.type"}}, oracles.Validity, oracles.KindAcceptedInvalid},
		{"valid", short, oracles.Claim{Valid: true}, oracles.Validity, oracles.KindRefusedValid},
		{"defined", short, oracles.Claim{Defined: true}, oracles.Validity, oracles.KindWrongOutcome},
		{"another model", valid, oracles.Claim{Model: new(glowformat.File)}, oracles.RoundTrip, oracles.KindWrongModel},
		{"another outcome", short, oracles.Claim{Run: silent}, oracles.Differential, oracles.KindWrongOutcome},
		{"another result", valid, oracles.Claim{Run: &oracles.Recording{Outcome: formats.OK, Result: "1"}}, oracles.Differential, oracles.KindWrongResult},
	} {
		_, v := oracles.Check(glow.Kit, generators.Case{Data: test.data}, test.claim, formats.RunOptions{})
		if v.Oracle != test.oracle || v.Kind != test.kind || (v.Status == oracles.Pass) != (test.kind == "") {
			t.Errorf("%s: the verdict is %+v, want %q of %q", test.name, v, test.kind, test.oracle)
		}
	}
}

func TestAProgramThatMustEndMayMissItsLimitNarrowly(t *testing.T) {
	for nops, want := range map[int]oracles.Status{20: oracles.Pass, 2000: oracles.Fail} {
		data, err := (&glowformat.File{Version: glowformat.Version{Main: 1}, Code: append(make([]byte, nops), 0xef)}).Encode()
		if err != nil {
			t.Fatal(err)
		}
		for _, claim := range []oracles.Claim{{Defined: true}, {Run: &oracles.Recording{Outcome: formats.OK}}} {
			_, v := oracles.Check(glow.Kit, generators.Case{Data: data}, claim, formats.RunOptions{Limits: formats.Limits{Fuel: 10}})
			if v.Status != want {
				t.Errorf("%d steps on a fuel of 10: the verdict is %+v, want %s", nops, v, want)
			}
		}
	}
}

func ExampleCheck() {
	view, verdict := oracles.Check(glow.Kit, generators.Case{Data: []byte("GLOB")}, oracles.Claim{}, formats.RunOptions{})
	fmt.Println(view.Result.Outcome, view.Broken(), verdict.Status)
	// Output: rejected [glow.header.size] passed
}

func ExampleGuard() {
	verdict := oracles.Guard(func() oracles.Verdict { panic("out of range") })
	fmt.Println(verdict.Oracle, verdict.Kind, verdict.Actual.Detail)
	// Output: robustness crash out of range
}
