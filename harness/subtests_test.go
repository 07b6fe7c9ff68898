package harness

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

const faultVariable = "BYTESMITH_TEST_FAULT"

// TestGlowVM is the test that a user would write. The next one runs it with a fault.
func TestGlowVM(t *testing.T) {
	Test(t, "glow", faultyGlow(os.Getenv(faultVariable)), "sample", "program", "exec/and")
}

func TestAFaultFailsTheSubtestsOfItsCases(t *testing.T) {
	t.Parallel()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run=^TestGlowVM$/glow/exec/^(and|or|xor)$")
	cmd.Env = append(os.Environ(), faultVariable+"=xor")
	output, err := cmd.CombinedOutput()
	if err == nil {
		t.Error("the test passes")
	}
	for text, want := range map[string]bool{
		"--- FAIL: TestGlowVM/glow/exec/xor/": true, "differential oracle, wrong-output": true, "header.magic": true,
		"--- PASS: TestGlowVM/glow/exec/or/": true, "--- FAIL: TestGlowVM/glow/exec/or/": false, "glow/exec/and/": false,
	} {
		if strings.Contains(string(output), text) != want {
			t.Fatalf("that the output has %q is %t, want %t:\n%s", text, !want, want, output)
		}
	}
}
