package blaze

import (
	"embed"
	"slices"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

//go:embed values.asm
//go:embed operations.asm
//go:embed operations_hardened.asm
//go:embed depth_pairs.asm
//go:embed depth_sites.asm
//go:embed depth_stores.asm
var vocabularyFiles embed.FS

// readAll returns the text of all the files, one after the other.
func readAll(files embed.FS) (text string) {
	entries, _ := files.ReadDir(".")
	for _, entry := range entries {
		data, _ := files.ReadFile(entry.Name())
		text += string(data)
	}
	return text
}

// An operation has the ways to use one opcode or built-in member.
type operation struct {
	gives      [otherKind + 1][][]listing.Operand // expressions, by the kind of their value
	uses       [][]listing.Operand                // statements, which include showing each of those
	fails      [][]listing.Operand                // expressions that are likely to throw
	neighbours [][]listing.Operand                // see depth_pairs.asm
	misuses    [][]listing.Operand                // statements that are likely to be undefined
}

// A dictionary is what the .asm files of words and operations define.
type dictionary struct {
	words      map[string][]listing.Operand
	operations []operation // by opcode
}

var vocabulary = sync.OnceValue(func() *dictionary {
	d := &dictionary{words: map[string][]listing.Operand{}, operations: make([]operation, len(blaze.Format.Opcodes))}
	for _, line := range templates.Parse(readAll(vocabularyFiles)).Definitions[0].Lines {
		macro, head, rest := templates.Macros[int(line.Op)-len(d.operations)], line.Operands[0], line.Operands[1:]
		if macro == "define" {
			if d.words[head.Text] != nil {
				panic("blaze: a second definition of " + head.Text)
			}
			d.words[head.Text] = rest[0].Items
			continue
		}
		names := head.Items
		if head.Kind == listing.WordKind {
			names = []listing.Operand{head}
		}
		for _, name := range names {
			d.operations[opcodeNamed(name.Text)].add(macro, forOpcode(rest, name.Text))
		}
	}
	for word, items := range d.words {
		d.words[word] = d.inline(items)
	}
	return d
})

// inline replaces the defined words in a list, and in its choices, so that a program need not.
func (d *dictionary) inline(items []listing.Operand) (inlined []listing.Operand) {
	for _, o := range items {
		if meaning, ok := d.words[o.Text]; ok && o.Kind == listing.WordKind {
			inlined = append(inlined, d.inline(meaning)...)
			continue
		}
		if o.Kind == listing.GroupKind && o.Text == "any" {
			o.Items = d.inline(o.Items)
		}
		inlined = append(inlined, o)
	}
	return inlined
}

// forOpcode returns a copy of the operands in which OP stands for the opcode.
func forOpcode(operands []listing.Operand, name string) []listing.Operand {
	operands = listing.CopyOperands(operands)
	listing.Walk(operands, func(o *listing.Operand) {
		if o.Text == "OP" {
			o.Text = name
		}
	})
	return operands
}

func (o *operation) add(macro string, operands []listing.Operand) {
	switch macro {
	case "gives":
		k, value := slices.Index(kindNames, operands[0].Text), operands[1:]
		o.gives[k], o.uses = append(o.gives[k], value), append(o.uses, []listing.Operand{listing.Group("show", value...)})
		if kind(k) != otherKind {
			o.gives[otherKind] = append(o.gives[otherKind], value)
		}
	case "use":
		o.uses = append(o.uses, operands)
	case "neighbour":
		o.neighbours = append(o.neighbours, operands)
	case "misuse":
		o.misuses = append(o.misuses, operands)
	default:
		o.fails = append(o.fails, operands)
	}
}

// pick pushes one of the expressions.
func (e *emitter) pick(options [][]listing.Operand) { e.push(choice.Pick(e.Chooser, options)...) }

// mostVariables bounds those that Use leaves behind.
const mostVariables = 10

func (e *emitter) Use(id formats.OpID) {
	if !e.hasRoom() {
		return
	}
	if !e.Plain() && e.OneIn(4) {
		e.Attempt(e.changeVariables)
	}
	if o := &vocabulary().operations[id]; len(o.fails) > 0 && e.OneIn(5) {
		e.Macro("attempt", choice.Pick(e.Chooser, o.fails))
	} else {
		e.pick(o.uses)
	}
}

func (e *emitter) Fail(id formats.OpID) {
	if fails := vocabulary().operations[id].fails; len(fails) > 0 {
		e.pick(fails)
		e.observe(1)
	}
}

// Misuse implements builder.Misuser. Any opcode may be followed by one that empties the stack.
func (e *emitter) Misuse(id formats.OpID) {
	if misuses := vocabulary().operations[id].misuses; len(misuses) > 0 {
		e.pick(misuses)
		return
	}
	e.Use(id)
	e.Write("POP 255 | print 1")
}

// changeVariables defines a variable, or changes one or the container in it.
func (e *emitter) changeVariables() {
	k := kind(e.Weighted(3, 2, 2, 1, 1))
	if index, found := e.findVariable(k); found && !e.OneIn(3) {
		e.bind("x", listing.Register(variablePrefix, index), vocabulary().words["change_"+kindNames[k]])
	} else if len(e.variables) < mostVariables {
		e.define(k, [...]storage{inLocal, inLocal, inModule}[e.Intn(3)], kindNames[k])
	}
}

// mostBlocks bounds how deep the statements of operations.asm go into one another.
const mostBlocks = 2

// block draws a few statements, whose variables end with it.
func (e *emitter) block() {
	isLongEnough := !e.Deep && e.Listing.Len() >= e.Scope.Size
	if e.Plain() || isLongEnough || e.blocks == mostBlocks {
		e.draw("value")
		e.observe(1)
		return
	}
	defer e.Save()()
	e.blocks++
	for range 1 + e.Weighted(2, 1) {
		e.Statements(1)
	}
	e.blocks--
}
