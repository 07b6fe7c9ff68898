// Package packages_test holds the code that docs/go.md shows.
package packages_test

import (
	"fmt"
	"log"
	"testing"

	"pgregory.net/rapid"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow"
	"github.com/bytesmith-fuzz/bytesmith/formats/glow/vm"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	glowgen "github.com/bytesmith-fuzz/bytesmith/generators/glow"
)

func Example() {
	// loadc 42, calln 0, exit
	code := []byte{0x01, 42, 0, 0, 0, 0, 0, 0, 0, 0x07, 0, 0, 0, 0, 0xEF}
	data, err := (&glow.File{Version: glow.Version{Main: 2}, Code: code}).Encode()
	if err != nil {
		log.Fatal(err)
	}
	reading, err := glow.Format.Check(data, formats.Original)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range reading.Violations {
		fmt.Println(v.Rule.Level, v)
	}
	result := vm.Run(reading.Model.(*glow.File), formats.RunOptions{Limits: formats.Limits{Fuel: 1000}})
	fmt.Printf("%s %q\n", result.Outcome, result.Stdout)
	// Output:
	// should offset 0x4: header.version is 2.0.0, want 1.0.0 [glow.header.version]
	// ok "42\n"
}

func TestProgramsWithoutDivisionNeverTrap(t *testing.T) {
	programs := glowgen.Programs(generators.Options{Size: 20, Exclude: []string{"divide"}})
	rapid.Check(t, func(t *rapid.T) {
		if r := vm.Run(programs.Draw(t, "program"), formats.RunOptions{}); r.Outcome != formats.OK {
			t.Fatal(r.Reason)
		}
	})
}
