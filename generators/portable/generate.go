package portable

import (
	"math"

	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

const (
	// modulus bounds the magnitude of a variable, so that a product of two fits.
	modulus = 30011
	// maxNesting variables are kept for loop counters, one for each level.
	maxNesting    = 2
	dataVariables = Variables - maxNesting
)

// Generate returns a program that ends by printing its variables.
func Generate(c *choice.Chooser) Program {
	p := block(c, 0)
	for v := range dataVariables {
		p = append(p, Statement{Kind: Print, Value: variable(v)})
	}
	return p
}

func block(c *choice.Chooser, nesting int) Program {
	var p Program
	for range c.Between(1, 5-nesting) {
		kind := StatementKind(c.Weighted(3, 2, maxNesting-nesting, maxNesting-nesting))
		switch kind {
		case Assign:
			p = append(p, Statement{Kind: Assign, Variable: c.Intn(dataVariables), Value: expression(c, 2).reduced().Expression})
		case Print:
			p = append(p, Statement{Kind: Print, Value: expression(c, 3).Expression})
		case If:
			test := Test{Comparison(c.Intn(6)), expression(c, 1).Expression, expression(c, 1).Expression}
			p = append(p, Statement{Kind: If, Test: test, Body: block(c, nesting+1), Else: block(c, nesting+1)})
		case While:
			p = append(p, loop(c, nesting)...)
		}
	}
	return p
}

func loop(c *choice.Chooser, nesting int) Program {
	counter := dataVariables + nesting
	step := Statement{Kind: Assign, Variable: counter, Value: binary(Add, variable(counter), constant(1))}
	test := Test{Less, variable(counter), constant(int64(c.Intn(5)))}
	return Program{
		{Kind: Assign, Variable: counter, Value: constant(0)},
		{Kind: While, Test: test, Body: append(block(c, nesting+1), step)},
	}
}

// A bounded expression never has a magnitude above most.
type bounded struct {
	*Expression
	most int64
}

func (b bounded) reduced() bounded {
	if b.most < modulus {
		return b
	}
	return bounded{binary(Remainder, b.Expression, constant(modulus)), modulus - 1}
}

func expression(c *choice.Chooser, depth int) bounded {
	if depth == 0 || !c.Bool() && c.Bool() {
		if c.Bool() {
			return bounded{variable(c.Intn(Variables)), modulus - 1}
		}
		n := c.Int(16)
		return bounded{constant(n), max(n, -n)}
	}
	op, left := Add+Operator(c.Intn(5)), expression(c, depth-1)
	if op == Divide || op == Remainder {
		divisor := c.Int(8)
		if divisor == 0 {
			divisor = 3
		}
		return bounded{binary(op, left.Expression, constant(divisor)), left.most}
	}
	right := expression(c, depth-1)
	if mostOf(op, left, right) > math.MaxInt32 {
		left, right = left.reduced(), right.reduced()
	}
	return bounded{binary(op, left.Expression, right.Expression), mostOf(op, left, right)}
}

func mostOf(op Operator, left, right bounded) int64 {
	if op == Multiply {
		return left.most * right.most
	}
	return left.most + right.most
}

func constant(n int64) *Expression { return &Expression{Operator: Constant, Number: int32(n)} }

func variable(v int) *Expression { return &Expression{Operator: Variable, Number: int32(v)} }

func binary(op Operator, left, right *Expression) *Expression {
	return &Expression{Operator: op, Left: left, Right: right}
}
