package harness_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bytesmith-fuzz/bytesmith/harness"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// loader stands for a Glow loader under test. It checks nothing but the size of the header.
type loader struct{}

func (loader) Capabilities() harness.Capabilities {
	return harness.Capabilities{Name: "loader", Roles: []oracles.Role{oracles.Load}}
}

func (loader) Do(_ context.Context, r harness.Request) (harness.Response, error) {
	if len(r.Data) < 36 {
		return harness.Response{Ending: oracles.Refused}, nil
	}
	return harness.Response{Ending: oracles.Done}, nil
}

func ExampleConform() {
	report, err := harness.Conform(context.Background(), "glow", harness.ConformOptions{
		Options: harness.Options{Target: loader{}},
		Run:     []string{"container", "invalid/header.*"},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range report.Findings {
		fmt.Println(f.Title)
	}
	// Output: The target accepts a file that breaks glow.header.magic
}

func ExampleFuzz() {
	report, err := harness.Fuzz(context.Background(), harness.FuzzOptions{Formats: []string{"glow"}, Cases: 200, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Formats[0].Cases, "cases,", report.NewFindings(), "findings")
	// Output: 200 cases, 0 findings
}

func ExampleReplay() {
	report, err := harness.Replay(context.Background(), harness.ReplayOptions{
		Options: harness.Options{Target: loader{}},
		Paths:   []string{"../corpus/samples/glow/gcd.glob"},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Cases[0].Name, report.Cases[0].Status)
	// Output: glow/file/gcd.glob passed
}
