package triage_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	blazeformat "github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	glowformat "github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators/parrot"
	"github.com/bytesmith-fuzz/bytesmith/generators/shake"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/triage"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

const (
	// noise is right on every faulty VM here.
	noise      = "loadc 6 | loadc 7 | mul64 | calln 0 | loadc 9 | not | calln 0\n"
	negativeOr = "loadc 3 | loadc 10 | sub64 | loadc 5 | or | loadc 2 | mul64 | calln 0\n"
	xorThenAnd = "loadc 12 | loadc 3 | loadc 5 | xor | and | calln 0\n"
	countTo300 = `loadc 300 | storev 0
		again: loadc 1 | loadc 2 | modu8 | calln 0 | pop | pop
		loadv 0 | loadc -1 | addi | storev 0 | loadv 0 | jnz @again` + "\n"
)

func TestAFaultGetsItsName(t *testing.T) {
	for _, test := range []struct {
		name      string
		fault     func(step) bool
		program   string
		cause     string
		certainty reports.Certainty
		threshold int64
	}{
		{
			"an instruction, and not those that feed and read it", func(s step) bool { return s.isNegative("or") },
			negativeOr, "glow/exec/or", reports.Confirmed, 0,
		},
		{
			"a value that the suite lacks", func(s step) bool { return s.operation == "or" && s.operands[0].Bits+s.operands[1].Bits == 123461 },
			"loadc 123450 | loadc 6 | addi | loadc 5 | or | calln 0\n", "glow/exec/or", reports.Confirmed, 0,
		},
		{
			"two neighbours", func(s step) bool { return s.previous == "xor" && s.operation == "and" },
			xorThenAnd, "glow/exec/xor+and", reports.Confirmed, 0,
		},
		{
			"a comparison, and not the jump that reads it", func(s step) bool { return s.isNegative("cmp64") },
			"loadc -77 | loadc 2 | cmp64 | jg @over | loadc 5 | calln 0 | over:\n", "glow/exec/cmp64", reports.Confirmed, 0,
		},
		{
			"a count", func(s step) bool { return s.operation == "modu8" && s.times > 200 },
			countTo300, "glow/deep/modu8", reports.Suspected, 201,
		},
		{
			"the body of a loop, and not its counter", func(s step) bool { return s.operation == "mulu" && s.times > 200 },
			`loadc 300 | again: dup | dup | mulu | calln 0 | pop | pop | pop | loadc 1 | sub64 | dup | loadc 0 | cmp64 | jg @again` + "\n",
			"glow/deep/mulu", reports.Suspected, 201,
		},
		{
			"scaffolding", func(s step) bool { return s.isNegative("calln") },
			"loadc 3 | loadc 10 | sub64 | calln 0\n", "glow/exec/calln", "", 0,
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			f := explain(t, faulty{kit: glow.Kit, fault: test.fault}, 1500, noise+test.program+noise+"exit")[0]
			if f.Cause != test.cause || test.certainty != "" && f.Certainty != test.certainty || f.Threshold != test.threshold {
				t.Errorf("the cause is %s, %s at %d, want %s, %s at %d", f.Cause, f.Certainty, f.Threshold, test.cause, test.certainty, test.threshold)
			}
			differs := func(l reports.ContrastLine) bool { return l.Only != "" }
			if len(f.Evidence.Code) > 16 || f.Contrast == nil || !slices.ContainsFunc(f.Contrast.Lines, differs) {
				t.Errorf("the input has %d instructions, and the contrast is %+v", len(f.Evidence.Code), f.Contrast)
			}
		})
	}
}

func TestNeighboursAreNotBlamedForASize(t *testing.T) {
	t.Parallel()
	target := faulty{kit: glow.Kit, stops: oracles.Crashed, fault: func(s step) bool {
		return s.operation == "not" && len(s.model.(*glowformat.File).Code) == 11
	}}
	if f := explain(t, target, 1500, "loadc 123457 | not | exit")[0]; strings.Contains(f.Cause, "+") {
		t.Errorf("the cause is %s, %s", f.Cause, f.Certainty)
	}
}

func TestAnInstructionThatOnlyHidesAConstantIsNotBlamed(t *testing.T) {
	t.Parallel()
	// The VM folds a division of two constants, and is wrong in the one that it does not fold.
	hidden := false
	target := faulty{kit: glow.Kit, fault: func(s step) bool {
		hidden = s.operation == "dup" || hidden && s.previous != ""
		return hidden && s.operation == "divu64" && s.operands[0].Bits+s.operands[1].Bits == 52480+77
	}}
	f := explain(t, target, 1500, "loadc 52480 | dup | loadc 77 | divu64 | calln 0 | exit")[0]
	if f.Cause != "glow/exec/divu64" {
		t.Errorf("the cause is %s, %s", f.Cause, f.Certainty)
	}
}

func TestStrayOutputAndAWrongValueOfOneInstructionAreTwoCauses(t *testing.T) {
	t.Parallel()
	const (
		or  = "loadc 40 | loadc 40 | or | calln 0 | exit"
		pow = `bpush 40 | bpush 1 | invoke_static "shake/lang/pow(B,B)D" | ret`
	)
	for _, test := range []struct {
		kit                      *generators.Kit
		operation, program, want string
		computesWrongly          bool
	}{
		{glow.Kit, "or", or, "glow/exec/or", false},
		{glow.Kit, "or", or, "glow/exec/or+output", true},
		{shake.Kit, "pow", pow, "shake/exec/pow+output", true}, // so many probes run it that it passes for scaffolding
	} {
		fault := func(s step) bool { return test.computesWrongly && s.isNegative(test.operation) }
		target := chatty{faulty{kit: test.kit, fault: fault}, test.operation}
		if f := explainOn(t, test.kit, target, 1500, test.program)[0]; f.Cause != test.want {
			t.Errorf("the cause is %s, want %s", f.Cause, test.want)
		}
	}
}

func TestAProgramThatIsMisreadIsBlamedOnTheField(t *testing.T) {
	t.Parallel()
	const program = `LDCONST 16777217 | LDCONST 16777216 | SUB | LDVAR "console" | LDPROP "print" | CALL 1 | RET`
	f := explainOn(t, blaze.Kit, misreading{}, 1500, program)[0]
	if f.Cause != "blaze/container/constants.value" {
		t.Errorf("the cause is %s, %s", f.Cause, f.Certainty)
	}
}

func TestWhatOnlyCarriesAValueOrEndsTheProgramIsShrunkAway(t *testing.T) {
	t.Parallel()
	const rare = 123457
	for operation, program := range map[string]string{
		"print.i": "set I1, 123457 | save I1 | restore I2 | print I2 | end",
		"abs.ii":  "set I1, 123457 | abs I0, I1 | ord I2, S3",
	} {
		target := faulty{kit: parrot.Kit, stops: oracles.Crashed, fault: func(s step) bool {
			return s.operation == operation && s.operands[0].Bits == rare
		}}
		f := explain(t, target, 1500, program)[0]
		isCarrier := func(l reports.Line) bool {
			return strings.HasPrefix(string(l.Text), "save") || strings.HasPrefix(string(l.Text), "ord")
		}
		if f.Cause != "parrot/exec/"+operation || slices.ContainsFunc(f.Evidence.Code, isCarrier) {
			t.Errorf("the cause is %s, in %v", f.Cause, f.Evidence.Code)
		}
	}
}

func TestTheMakerOfASpoiledObjectIsBlamedAndNotItsReader(t *testing.T) {
	t.Parallel()
	spoiled := false
	target := faulty{kit: blaze.Kit, fault: func(s step) bool {
		hasEntries := func(o formats.Operand) bool { return o.Kind == formats.ObjectOperand && o.Bits > 0 }
		spoiled = s.operation == "LDOBJ" || spoiled && s.previous != ""
		return spoiled && slices.ContainsFunc(s.operands, hasEntries) && s.operation != "LDPROP"
	}}
	const program = `LDCONST 1 | LDCONST 7 | LDCONST 1 | LDOBJ 1 | LDINDEX | LDVAR "console" | LDPROP "print" | CALL 1 | RET`
	if f := explain(t, target, 1500, program)[0]; f.Cause != "blaze/exec/LDOBJ" {
		t.Errorf("the cause is %s, %s", f.Cause, f.Certainty)
	}
}

func TestGarbageIsACountAndNotACause(t *testing.T) {
	t.Parallel()
	const program = `LDCONST 7 | LDLIST 1 | STLOCAL 0 | LDCONST "x" | LDCONST 100003 | MUL | POP 1
		LDLOCAL 0 | LDVAR "console" | LDPROP "print" | CALL 1 | RET`
	losesLocals := func(s step) bool { return s.operation == "LDLOCAL" && s.largest > 50_002 }
	f := explain(t, faulty{kit: blaze.Kit, fault: losesLocals}, 1500, program)[0]
	if f.Cause != "blaze/deep/LDLOCAL" || f.Threshold != 50_003 {
		t.Errorf("the cause is %s at %d", f.Cause, f.Threshold)
	}
}

func TestAProgramThatMustBeLargeIsNamedAfterWhatItIsMadeOf(t *testing.T) {
	t.Parallel()
	target := faulty{kit: glow.Kit, fault: func(s step) bool { return s.operation == "not" && s.times > 300 }}
	program := noise + "loadc 1\n" + strings.Repeat("not\n", 400) + "calln 0 | exit"
	if f := explain(t, target, 200, program)[0]; f.Cause != "glow/deep/not" {
		t.Errorf("the cause is %s, %s", f.Cause, f.Certainty)
	}
}

func TestAKnownCauseExplainsOnlyItsOwnFailures(t *testing.T) {
	t.Parallel()
	fault := func(s step) bool {
		return s.isNegative("or") || s.previous == "or" && s.operation == "not" || s.isNegative("xor")
	}
	var causes []string
	for _, f := range explain(t, faulty{kit: glow.Kit, fault: fault}, 1500,
		negativeOr+"exit",
		noise+negativeOr+"exit",
		"loadc 1 | loadc 2 | or | not | calln 0 | exit",
		negativeOr+"loadc -1 | loadc 2 | xor | calln 0 | exit",
	) {
		causes = append(causes, strings.TrimPrefix(f.Cause, "glow/exec/"))
	}
	if want := []string{"or", "or", "or+not", "xor"}; !slices.Equal(causes, want) {
		t.Errorf("the causes are %q, want %q", causes, want)
	}
}

func TestWithoutABudgetNoCauseIsConfirmed(t *testing.T) {
	t.Parallel()
	target := faulty{kit: glow.Kit, fault: func(s step) bool { return s.previous == "xor" && s.operation == "and" }}
	if f := explain(t, target, 0, noise+xorThenAnd+"exit")[0]; f.Certainty != reports.Unexplained {
		t.Errorf("%s is %s, want it unexplained", f.Cause, f.Certainty)
	}
}

func TestWithoutTimeAMalformedFileIsNamedAfterItsRule(t *testing.T) {
	t.Parallel()
	subject, err := trial.NewSubject(glow.Kit, crashing{})
	if err != nil {
		t.Fatal(err)
	}
	j := &triage.Judged{Trial: trial.Raw([]byte("GLOB"), formats.Original)}
	j.View, _ = subject.Check(j.Trial, nil)
	failures, _ := j.Try(t.Context(), subject)
	tr := triage.New(subject, 1)
	tr.Add(failures[0])
	tr.Settle()
	if f := tr.Describe(tr.FindingOf(failures[0])); f.Cause != "glow/invalid/header.size" || f.Certainty != reports.Suspected {
		t.Errorf("the cause is %s, %s", f.Cause, f.Certainty)
	}
}

func TestAHalfWrittenVMGetsAListOfWhatItLacks(t *testing.T) {
	t.Parallel()
	has := strings.Fields("LDNULL LDCONST LDVAR LDPROP CALL RET POP ADD SUB NOP console.print")
	target := faulty{kit: blaze.Kit, stops: oracles.Trapped, fault: func(s step) bool { return !slices.Contains(has, s.operation) }}
	f := explain(t, target, 1500, `LDCONST 2 | LDCONST 3 | MUL | LDVAR "console" | LDPROP "print" | CALL 1 | RET`)[0]
	for _, name := range strings.Fields("MUL DIV EQ LT NOT JMP DUP LDLIST LDBOOL") {
		if !slices.Contains(f.Lacks, name) {
			t.Errorf("%s is not among %q", name, f.Lacks)
		}
	}
	if i := slices.IndexFunc(f.Lacks, func(name string) bool { return slices.Contains(has, name) }); i >= 0 || f.Cause != "blaze/exec/MUL" {
		t.Errorf("%s says that the target lacks %q", f.Cause, f.Lacks)
	}
}

func TestAnEmptyNameIsBlamedAndNotTheHeader(t *testing.T) {
	t.Parallel()
	target := faulty{kit: blaze.Kit, fault: func(s step) bool {
		f := s.model.(*blazeformat.File)
		return s.operation == "LDCLASS" && f.Classes[0].NameRef > 0 && f.Constants[f.Classes[0].NameRef-1].String == ""
	}}
	const program = `.class c name="", constructor=&new
		.function main
		LDCLASS &c | LDVAR "console" | LDPROP "print" | CALL 1 | RET
		.function new
		LDNULL | RET`
	if f := explain(t, target, 1500, program)[0]; f.Cause != "blaze/container/class.empty-name" || f.Certainty != reports.Confirmed {
		t.Errorf("the cause is %s, %s", f.Cause, f.Certainty)
	}
}
