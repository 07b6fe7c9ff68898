package shrink_test

import (
	"bytes"
	"context"
	"strings"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/glow"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/asm"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/shrink"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

func assemble(t *testing.T, k *generators.Kit, text string) generators.Case {
	t.Helper()
	data, err := asm.Assemble([]byte(".format "+k.Name+"\n"+text), asm.Only(k.Language))
	if err != nil {
		t.Fatal(err)
	}
	return generators.Case{Dialect: formats.Original, Data: data}
}

func TestALargeProgramShrinksInFewCandidates(t *testing.T) {
	const show = ` | LDVAR "console" | LDPROP "print" | CALL 1 | POP 1` + "\n"
	longSum := "LDCONST 1" + strings.Repeat(" | LDCONST 1 | ADD", 20) + show
	for _, test := range []struct {
		name            string
		kit             *generators.Kit
		padding, needle string
		end             string
	}{
		{"code without output", glow.Kit, "nop\n", "loadc 777 | calln 0\n", "exit"},
		{"long statements", blaze.Kit, longSum, "LDCONST 777" + show, "LDNULL | RET"},
	} {
		t.Run(test.name, func(t *testing.T) {
			padding := strings.Repeat(test.padding, 20_000/len(test.padding))
			large, candidates := assemble(t, test.kit, padding+test.needle+padding+test.end), 0
			got := shrink.Coarsely(t.Context(), test.kit, large, formats.RunOptions{}, func(c generators.Case) shrink.Answer {
				r := oracles.Examine(test.kit, c, formats.RunOptions{}).Result
				if candidates++; r.Outcome != formats.OK {
					return shrink.Unfit
				} else if !bytes.Contains(r.Stdout, []byte("777")) {
					return shrink.Differs
				}
				return shrink.Same
			})
			if len(got.Data) > len(large.Data)/20 || candidates > 100 {
				t.Errorf("%d candidates leave %d of %d bytes", candidates, len(got.Data), len(large.Data))
			}
		})
	}
}

func TestReductionsThatGiveNoCandidateEndToo(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	large := assemble(t, glow.Kit, strings.Repeat("loadc 1 | pop\n", 10_000)+"exit")
	for _, test := range []struct {
		name string
		ctx  context.Context
		most int
	}{{"with the context", ended, 1}, {"without progress", t.Context(), 500}} {
		k, refusals := *glow.Kit, 0
		k.Reductions = []generators.Reduction{{
			Len:   func(formats.Model) int { return 10_000 },
			Apply: func(formats.Model, int, int) bool { refusals++; return false },
		}}
		if shrink.Structure(test.ctx, &k, large, nil); refusals > test.most {
			t.Errorf("%s: %d ranges are tried, want at most %d", test.name, refusals, test.most)
		}
	}
}
