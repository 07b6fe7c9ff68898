// Glowvm is a small Glow VM with two deliberate faults, for the walk-through in
// docs/checking.md: one instruction is wrong, and the loader lacks one check. It shares
// no code with bytesmith.
//
// It is a bare command: it prints what the program prints, and exits with 0 if the
// program ran, 1 for a trap, and 3 if it refuses the file.
package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
)

const (
	exitTrap    = 1
	exitTrouble = 2
	exitRefused = 3
)

func main() {
	if len(os.Args) != 2 {
		fail(exitTrouble, "usage: glowvm FILE")
	}
	file, err := os.ReadFile(os.Args[1])
	if err != nil {
		fail(exitTrouble, err.Error())
	}
	code, err := load(file)
	if err != nil {
		fail(exitRefused, "refused: "+err.Error())
	}
	m := machine{code: code, out: bufio.NewWriter(os.Stdout)}
	// What was printed before a trap counts too.
	if err := cmp.Or(m.run(), m.out.Flush()); err != nil {
		fail(exitTrap, "trap: "+err.Error())
	}
}

func fail(status int, message string) {
	fmt.Fprintln(os.Stderr, "glowvm:", message)
	os.Exit(status)
}
