package trial

import (
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/glow"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/asm"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

func TestABatchRunsAnOperationOnManyValues(t *testing.T) {
	for _, test := range []struct {
		kit             *generators.Kit
		seed, operation string
	}{
		{glow.Kit, "loadc 3 | loadc 5 | xor | exit", "xor"},
		{blaze.Kit, "LDCONST 3 | LDCONST 5 | SUB | RET", "SUB"},
	} {
		data, err := asm.Assemble([]byte(".format "+test.kit.Name+"\n"+test.seed), asm.Only(test.kit.Language))
		if err != nil {
			t.Fatal(err)
		}
		scope, _ := test.kit.Scope(generators.Options{})
		src, seed := &Source{Kit: test.kit, Scope: scope}, &Parent{Seed: &Seed{Data: data}}
		seed.values = src.valuesIn(data)
		operands := map[[2]formats.Operand]bool{}
		batch := generators.Case{Dialect: formats.Original, Data: src.batch(choice.Seeded(1), seed)}
		v := oracles.Examine(test.kit, batch, formats.RunOptions{Observe: func(s *formats.Step) {
			if test.kit.Opcodes[s.Op].Operation == test.operation {
				operands[[2]formats.Operand(s.Operands)] = true
			}
		}})
		if v.Result.Outcome != formats.OK || len(operands) < 4 {
			t.Errorf("%s: the batch ends as %s, and tries %d pairs of operands", test.kit.Name, v.Result.Outcome, len(operands))
		}
	}
}
