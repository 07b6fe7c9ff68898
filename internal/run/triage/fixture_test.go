package triage_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	blazeformat "github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/blaze"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/asm"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/triage"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// A step is what a faulty VM knows as it runs an instruction.
type step struct {
	operation, previous string
	operands            []formats.Operand
	times               int   // that the operation has run
	largest             int64 // of the numbers that MUL has had
	model               formats.Model
}

func (s step) isNegative(operation string) bool {
	return s.operation == operation && slices.ContainsFunc(s.operands, func(o formats.Operand) bool { return int64(o.Bits) < 0 })
}

// A faulty VM goes wrong at the first step that its fault picks: it stops there with an ending, or else spoils
// the next byte that it prints.
type faulty struct {
	kit   *generators.Kit
	fault func(step) bool
	stops oracles.Ending
}

func (faulty) Capabilities() oracles.Capabilities {
	return oracles.Capabilities{Name: "faulty", Roles: []oracles.Role{oracles.Run}, Links: true}
}

func (f faulty) Do(ctx context.Context, request oracles.Request) (oracles.Response, error) {
	kit, at := *f.kit, -1
	kit.Run = func(m formats.Model, opts formats.RunOptions) formats.Result {
		previous, times, printed, largest := "", map[string]int{}, 0, int64(0)
		opts.Observe = func(s *formats.Step) {
			name := kit.Opcodes[s.Op].Operation
			for _, o := range s.Operands {
				if name == "MUL" && o.Kind == formats.FloatOperand {
					largest = max(largest, int64(math.Float64frombits(o.Bits)))
				}
			}
			if times[name]++; at < 0 && f.fault(step{name, previous, s.Operands, times[name], largest, m}) {
				at = printed
			}
			previous, printed = name, s.Printed
		}
		return f.kit.Run(m, opts)
	}
	r, err := oracles.Reference(&kit, "").Do(ctx, request)
	if at >= 0 && f.stops != "" {
		r = oracles.Response{Ending: f.stops, Output: r.Output[:at]}
	} else if at >= 0 && at < len(r.Output) {
		r.Output[at] ^= 1
	}
	return r, err
}

func explain(t *testing.T, target faulty, runs int, programs ...string) []reports.Finding {
	t.Helper()
	return explainOn(t, target.kit, target, runs, programs...)
}

// explainOn gives programs to a target, and returns the finding of each in the first role that fails.
func explainOn(t *testing.T, k *generators.Kit, target oracles.Target, runs int, programs ...string) (findings []reports.Finding) {
	t.Helper()
	subject, err := trial.NewSubject(k, target)
	if err != nil {
		t.Fatal(err)
	}
	tr := triage.New(subject, 1)
	tr.Surveys = true
	for _, text := range programs {
		data, err := asm.Assemble([]byte(".format "+k.Name+"\n"+text), asm.Only(k.Language))
		if err != nil {
			t.Fatal(err)
		}
		j := &triage.Judged{Trial: trial.Fixed("", "", generators.Case{Dialect: formats.Original, Data: data})}
		j.View, _ = subject.Check(j.Trial, nil)
		failures, err := j.Try(t.Context(), subject)
		if err != nil || len(failures) == 0 {
			t.Fatalf("the verdict is %+v, %v, want a failure on\n%s", j.Verdict, err, text)
		}
		for tr.Add(failures[0]); tr.Waiting() > 0; {
			if _, err := tr.ExplainNext(t.Context(), &triage.Budget{Runs: runs}, func() error { return nil }); err != nil {
				t.Fatal(err)
			}
		}
		findings = append(findings, tr.Describe(failures[0].Finding))
	}
	return findings
}

// chatty prints a word of its own when an operation gets 40, beside its other fault.
type chatty struct {
	faulty
	operation string
}

func (c chatty) Do(ctx context.Context, request oracles.Request) (oracles.Response, error) {
	r, err := c.faulty.Do(ctx, request)
	oracles.Examine(c.kit, request.Case, formats.RunOptions{Observe: func(s *formats.Step) {
		is40 := func(o formats.Operand) bool { return o.Bits == 40 || o.Bits == math.Float64bits(40) }
		if c.kit.Opcodes[s.Op].Operation == c.operation && slices.ContainsFunc(s.Operands, is40) {
			r.Output = append([]byte("debug"), r.Output...)
		}
	}})
	return r, err
}

// misreading reads Blaze's numbers as singles, in each of its roles.
type misreading struct{}

func (misreading) Capabilities() oracles.Capabilities {
	return oracles.Capabilities{Name: "misreading", Roles: []oracles.Role{oracles.Run, oracles.Rewrite}, Links: true}
}

func (misreading) Do(ctx context.Context, request oracles.Request) (oracles.Response, error) {
	if f, err := blazeformat.Decode(request.Data, request.Dialect); err == nil {
		for i := range f.Constants {
			f.Constants[i].Number = formats.Float64(float32(f.Constants[i].Number))
		}
		if request.Data, err = f.Encode(); err != nil {
			return oracles.Response{}, err
		}
	}
	return oracles.Reference(blaze.Kit, "").Do(ctx, request)
}

type crashing struct{ faulty }

func (crashing) Do(context.Context, oracles.Request) (oracles.Response, error) {
	return oracles.Response{Ending: oracles.Crashed}, nil
}
