package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"log"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/harness"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

type target struct{ lacks []string }

func (t target) Capabilities() harness.Capabilities {
	return harness.Capabilities{Name: "glowvm", Roles: []oracles.Role{oracles.Run}, Lacks: t.lacks}
}

func (target) Do(_ context.Context, r harness.Request) (harness.Response, error) {
	code, err := load(r.Data)
	if err != nil {
		return harness.Response{Ending: oracles.Refused, Detail: err.Error()}, nil
	}
	var output bytes.Buffer
	m, ending := machine{code: code, out: bufio.NewWriter(&output)}, oracles.Done
	if m.run() != nil {
		ending = oracles.Trapped
	}
	err = m.out.Flush()
	return harness.Response{Ending: ending, Output: output.Bytes()}, err
}

func TestConformsButForItsTwoFaults(t *testing.T) {
	harness.Test(t, "glow", target{lacks: []string{"cmpu"}}, "invalid/symbol.class-name", "oversized/symbols.class_name")
}

func Example_campaign() {
	report, err := harness.Fuzz(context.Background(), harness.FuzzOptions{
		Options: harness.Options{Target: target{}},
		Formats: []string{"glow"}, Cases: 1000, Seed: 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range report.Findings {
		fmt.Println(f.Cause, f.Kind)
	}
	// Unordered output:
	// glow/exec/cmpu wrong-output
	// glow/invalid/symbol.class-name accepted-invalid
}
