package portable

import (
	"math"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

func TestEvaluateFollowsTheDefinition(t *testing.T) {
	show := func(op Operator, a, b int64) Statement {
		return Statement{Kind: Print, Value: binary(op, constant(a), constant(b))}
	}
	p := Program{show(Subtract, 2, 5), show(Multiply, -4, 6), show(Divide, -7, 2), show(Remainder, -7, 2), {
		Kind: While, Test: Test{Less, variable(0), constant(3)}, Body: Program{
			{Kind: If, Test: Test{Equal, variable(0), constant(1)}, Body: Program{show(Add, 50, 50)}, Else: Program{{Kind: Print, Value: variable(0)}}},
			{Kind: Assign, Value: binary(Add, variable(0), constant(1))},
		},
	}}
	if got, want := string(p.Evaluate()), "-3\n-24\n-3\n-1\n0\n100\n2\n"; got != want {
		t.Errorf("it prints %q, want %q", got, want)
	}
}

func TestAGeneratedExpressionFitsEveryFormat(t *testing.T) {
	for seed := range uint64(3000) {
		c, e := choice.Seeded(seed), evaluator{}
		for v := range e.variables {
			e.variables[v] = choice.Pick(c, []int64{modulus - 1, 1 - modulus})
		}
		var check func(x *Expression, depth int)
		check = func(x *Expression, depth int) {
			if v := e.value(x); v > math.MaxInt32 || v < math.MinInt32 || depth > MaxDepth {
				t.Fatalf("seed %d gives the value %d at depth %d", seed, v, depth)
			}
			if x.Left != nil {
				check(x.Left, depth+1)
				check(x.Right, depth+1)
			}
		}
		check(expression(c, 3).Expression, 1)
	}
}
