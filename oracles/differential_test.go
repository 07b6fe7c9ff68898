package oracles_test

import (
	"context"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	glowformat "github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/glow"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// A canned target has one answer, and counts how often it gives it.
type canned struct {
	oracles.Response
	asked int
}

func (*canned) Capabilities() oracles.Capabilities {
	return oracles.Capabilities{NormalizeNewlines: true}
}

func (c *canned) Do(context.Context, oracles.Request) (oracles.Response, error) {
	c.asked++
	return c.Response, nil
}

// view returns a case that breaks a rule of the level, if there is one, and runs so.
func view(level formats.Level, outcome formats.Outcome, stdout string) *oracles.View {
	v := &oracles.View{Kit: glow.Kit, Reading: &formats.Reading{Model: new(glowformat.File)}, Result: formats.Result{Outcome: outcome, Stdout: []byte(stdout)}}
	if level != "" {
		v.Reading.Addf(&formats.Rule{Level: level}, "field is wrong")
	}
	return v
}

func says(e oracles.Ending, output string) oracles.Response {
	return oracles.Response{Ending: e, Output: []byte(output)}
}

func TestATargetIsHeldToWhatEachLevelAllows(t *testing.T) {
	ok, trap := view("", formats.OK, "1\n2\n"), view("", formats.Trap, "1\n")
	malformed, badCode, unusual := view(formats.Must, formats.Rejected, ""), view(formats.Code, formats.Trap, "1\n"), view(formats.Should, formats.OK, "1\n")
	large := view("", formats.OK, "1\n2\n")
	large.Result.PastCapacity = "more than 2 calls"
	if v, _ := oracles.Compare(t.Context(), large, &canned{Response: says(oracles.Trapped, "1\n")}, oracles.Run); v.Status != oracles.Inconclusive {
		t.Errorf("a clean stop past a capacity is %s", v.Status)
	}
	for _, test := range []struct {
		name string
		view *oracles.View
		got  oracles.Response
		want oracles.Kind // empty for a pass
	}{
		{"the same output", ok, says(oracles.Done, "1\n2\n"), ""},
		{"its own line ends", ok, says(oracles.Done, "1\r\n2\r\n"), ""},
		{"a wrong answer past a capacity", large, says(oracles.Done, "1\n3\n"), oracles.KindWrongOutput},
		{"a wrong answer before a stop past a capacity", large, says(oracles.Trapped, "3\n"), oracles.KindWrongOutcome},
		{"a crash past a capacity", large, says(oracles.Crashed, "1\n"), oracles.KindCrash},
		{"less output", ok, says(oracles.Done, "1\n"), oracles.KindWrongOutput},
		{"output without end", ok, says(oracles.Flooded, "1\n2\n"), oracles.KindWrongOutput},
		{"another exit status", ok, oracles.Response{Ending: oracles.Done, Output: []byte("1\n2\n"), Status: new(3)}, oracles.KindWrongResult},
		{"an error before any output", ok, says(oracles.Failed, ""), oracles.KindRefusedValid},
		{"an error after some", ok, says(oracles.Failed, "1\n"), oracles.KindWrongOutcome},
		{"an error for a trap", trap, says(oracles.Failed, "1\n"), ""},
		{"a trap that loses buffered output", trap, oracles.Response{Ending: oracles.Trapped, PartialOutput: true}, ""},
		{"a trap that comes too early", trap, says(oracles.Trapped, ""), oracles.KindWrongOutput},
		{"no trap", trap, says(oracles.Done, "1\n"), oracles.KindWrongOutcome},
		{"a crash for a trap", trap, says(oracles.Crashed, "1\n"), oracles.KindCrash},
		{"refusing a malformed file", malformed, says(oracles.Refused, ""), ""},
		{"running it", malformed, says(oracles.Done, ""), oracles.KindAcceptedInvalid},
		{"running it to a trap", malformed, says(oracles.Trapped, ""), oracles.KindAcceptedInvalid},
		{"hanging on it", malformed, says(oracles.Hung, ""), oracles.KindHang},
		{"refusing bad code", badCode, says(oracles.Refused, ""), ""},
		{"trapping on it", badCode, says(oracles.Trapped, "1\n"), ""},
		{"running past it", badCode, says(oracles.Done, "1\n"), oracles.KindWrongOutcome},
		{"refusing an unusual file", unusual, says(oracles.Refused, ""), ""},
		{"running that", unusual, says(oracles.Done, "1\n"), ""},
		{"running that wrongly", unusual, says(oracles.Done, "2\n"), oracles.KindWrongOutput},
		{"crashing on that", unusual, says(oracles.Crashed, ""), oracles.KindCrash},
	} {
		v, err := oracles.Compare(t.Context(), test.view, &canned{Response: test.got}, oracles.Run)
		if err != nil || v.Kind != test.want || (v.Status == oracles.Pass) != (test.want == "") {
			t.Errorf("%s: the verdict is %s %q, %v; want %q", test.name, v.Status, v.Kind, err, test.want)
		}
	}
}

func TestAFileWithNothingToRunMustNotCrashATarget(t *testing.T) {
	empty := view("", formats.Rejected, "")
	empty.Result.Cause, empty.Result.Caveat = "no-entry", "the file has nothing to run"
	v, err := oracles.Compare(t.Context(), empty, &canned{Response: says(oracles.Crashed, "")}, oracles.Run)
	if err != nil || v.Kind != oracles.KindCrash {
		t.Errorf("the verdict is %s %q, %v", v.Status, v.Kind, err)
	}
}

func TestACaseWithoutOneRightAnswerIsNotGivenToATarget(t *testing.T) {
	caveat, host := view("", formats.OK, ""), view("", formats.OK, "")
	caveat.Result.Caveat = "it depends"
	mayBeTaken := view("", formats.Rejected, "")
	mayBeTaken.Result.Caveat = "another loader may take it"
	host.Kit = &generators.Kit{Format: glow.Kit.Format, TouchesHost: func([]byte, formats.Dialect) bool { return true }}
	for name, v := range map[string]*oracles.View{
		"undefined": view("", formats.Undefined, ""), "past a limit": view("", formats.Limit, ""), "with a caveat": caveat, "touching the host": host,
		"refused with a caveat": mayBeTaken,
	} {
		target := &canned{Response: says(oracles.Crashed, "")}
		if verdict, err := oracles.Compare(t.Context(), v, target, oracles.Run); err != nil || verdict.Status != oracles.Inconclusive || target.asked > 0 {
			t.Errorf("%s: the verdict is %s, %v, after %d runs", name, verdict.Status, err, target.asked)
		}
	}
}
