package letin

import (
	"cmp"
	_ "embed" // for the cases
	"slices"
	"strings"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/letin"
	"github.com/bytesmith-fuzz/bytesmith/formats/letin/vm"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/asm"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

//go:embed cases.asm
var plainCases string

//go:embed cases_try.asm
var tryCases string

//go:embed cases_strategy.asm
var strategyCases string

//go:embed cases_trap.asm
var trapCases string

//go:embed cases_fixed.asm
var fixedCases string

//go:embed cases_quirks.asm
var quirkCases string

//go:embed cases_hardened.asm
var hardenedCases string

//go:embed cases_files.asm
var fileCases string

// The cases that programs use as templates, by the opcode that they test.
var (
	templates     = sync.OnceValue(func() [][]asm.Case { return byOpcode(plainCases + tryCases + strategyCases) })
	trapTemplates = sync.OnceValue(func() [][]asm.Case { return byOpcode(trapCases) })
)

// foldingTemplates are those that need no IO object. The others trap when they take the checksum for it.
var foldingTemplates = sync.OnceValue(func() [][]asm.Case {
	table := slices.Clone(templates())
	for id, list := range table {
		table[id] = slices.DeleteFunc(slices.Clone(list), func(c asm.Case) bool {
			f := fixed(everything, 0, func(e *emitter) {
				e.emit(opPush, opIload, listing.Int(0))
				e.summing, e.Folding = e.Function, true
				e.useTemplate(c)
			})
			return vm.Run(f, formats.RunOptions{}).Outcome != formats.OK
		})
	}
	return table
})

func byOpcode(text string) [][]asm.Case {
	table := make([][]asm.Case, len(letin.Format.Opcodes))
	for _, c := range asm.Cases(text) {
		table[opOf(c).ID] = append(table[opOf(c).ID], c)
	}
	return table
}

// opOf returns the opcode that a case's heading names, or else that in a name like "exec/OPCODE/WHAT".
func opOf(c asm.Case) *letin.Op {
	return letin.OpNamed(cmp.Or(c.Opcode, strings.Split(c.Name, "/")[1]))
}

// useTemplate runs a template in a function of its own, whose arguments are like the entry's.
func (e *emitter) useTemplate(c asm.Case) {
	e.Needs(opOf(c).ID)
	e.procedure([]value{integer(0)}, func([]value) { e.write(c.Text) })
}

// write is Builder.Write, and refuses the attempt if the text uses a native or a strategy that is excluded.
func (e *emitter) write(text string, arguments ...listing.Operand) {
	line, definition := e.Here(), len(e.Listing.Definitions)
	e.Write(text, arguments...)
	e.refuseExcluded(line, definition)
}

// refuseExcluded looks at the lines and the definitions from those on.
func (e *emitter) refuseExcluded(line, definition int) {
	check := func(o *listing.Operand) {
		if o.Kind != listing.WordKind || isPopped(o) {
			return
		} else if op := nativeNamed(o.Text); op != nil {
			e.Needs(op.ID)
		} else if letin.Strategy(slices.Index(strategyWords, o.Text))&^strategiesIn(e.Scope) != 0 {
			e.Refuse()
		}
	}
	for _, line := range e.Function.Lines[line:] {
		listing.Walk(line.Operands, check)
	}
	(&listing.Listing{Definitions: e.Listing.Definitions[definition:]}).Walk(check)
}

// prelude is Builder.Prelude, with the refusals of write.
func (e *emitter) prelude(name string) listing.Operand {
	added := len(e.Listing.Definitions)
	reference := e.Prelude(name)
	e.refuseExcluded(e.Here(), added)
	return reference
}
