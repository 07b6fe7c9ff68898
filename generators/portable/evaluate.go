package portable

import "strconv"

// Evaluate returns what the program prints.
func (p Program) Evaluate() []byte {
	var e evaluator
	e.run(p)
	return e.output
}

type evaluator struct {
	variables [Variables]int64
	output    []byte
}

func (e *evaluator) run(p Program) {
	for _, s := range p {
		switch s.Kind {
		case Assign:
			e.variables[s.Variable] = e.value(s.Value)
		case Print:
			e.output = append(strconv.AppendInt(e.output, e.value(s.Value), 10), '\n')
		case If:
			if e.holds(s.Test) {
				e.run(s.Body)
			} else {
				e.run(s.Else)
			}
		case While:
			for e.holds(s.Test) {
				e.run(s.Body)
			}
		}
	}
}

func (e *evaluator) holds(t Test) bool {
	a, b := e.value(t.Left), e.value(t.Right)
	return [...]bool{
		Equal: a == b, NotEqual: a != b, Less: a < b, LessOrEqual: a <= b, Greater: a > b, GreaterOrEqual: a >= b,
	}[t.Comparison]
}

func (e *evaluator) value(x *Expression) int64 {
	switch x.Operator {
	case Constant:
		return int64(x.Number)
	case Variable:
		return e.variables[x.Number]
	case Add:
		return e.value(x.Left) + e.value(x.Right)
	case Subtract:
		return e.value(x.Left) - e.value(x.Right)
	case Multiply:
		return e.value(x.Left) * e.value(x.Right)
	case Divide:
		return e.value(x.Left) / e.value(x.Right)
	default:
		return e.value(x.Left) % e.value(x.Right)
	}
}
