package shake

import (
	"strconv"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/shake"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

const (
	// maxNesting bounds blocks within blocks. Each runs a few times at most, so
	// every program ends soon.
	maxNesting = 3
	// dataBytes of a method's locals hold numbers, at any offset and overlapping.
	// Counters and references lie above them.
	dataBytes = 16
)

// An author writes one program.
type author struct {
	*builder
	c       *choice.Chooser
	s       *generators.Scope
	swarm   []*shake.Op
	budget  int // instructions yet to be written
	nesting int
	serial  int
	statics []variable
}

// A variable is a field.
type variable struct {
	path string
	kind shake.Kind
}

// A body writes one method of a program.
type body struct {
	*assembler
	*author
	data   int   // the offset of the data bytes
	stored []int // offsets that were stored to
	free   int   // the offset of the first unused local
}

func program(c *choice.Chooser, s *generators.Scope) formats.Model {
	w := &author{builder: newBuilder(s.Dialect, home), c: c, s: s, budget: s.Size}
	for _, id := range s.Swarm(c) {
		if op := shake.OpOf(id); w.usable(op) {
			w.swarm = append(w.swarm, op)
		}
	}
	if len(w.swarm) == 0 {
		w.swarm = opsOf(shake.Push)
	}
	w.function(shake.Entry, w.writing(func(b *body) {
		for w.budget > 0 {
			b.statement(choice.Pick(c, w.swarm))
		}
		if c.OneIn(10) {
			b.trap()
		}
		if w.allows(opIret) && c.Bool() {
			b.operand(shake.I32, 0)
			b.emit(opIret)
		}
	}))
	if c.OneIn(4) {
		decorate(c, s, w.builder)
	}
	return w.File
}

func single(c *choice.Chooser, s *generators.Scope, id formats.OpID) formats.Model {
	w := &author{builder: newBuilder(s.Dialect, home), c: c, s: s, swarm: opsOf(shake.Push)}
	w.function(shake.Entry, w.writing(func(b *body) {
		if op := shake.OpOf(id); w.usable(op) {
			b.statement(op)
		}
	}))
	return w.File
}

func (w *author) allows(ops ...*shake.Op) bool {
	for _, op := range ops {
		if !w.s.Allows(op.ID) {
			return false
		}
	}
	return true
}

// usable reports whether the scope has all that a statement about op cannot do without.
func (w *author) usable(op *shake.Op) bool {
	switch op.Action {
	case shake.NewObject, shake.InvokeVirtual, shake.LoadVirtual, shake.StoreVirtual:
		return w.allows(opNewObject, opLstore, opLload)
	case shake.NewArray, shake.ArrayLoad, shake.ArrayStore:
		return w.allows(opNewArray, opLstore, opLload)
	default:
		return !op.Native() || op.Kind != shake.U64 || w.s.Has(featureUlongJ)
	}
}

// name returns a name that the program does not have yet.
func (w *author) name(prefix string) string {
	w.serial++
	return prefix + strconv.Itoa(w.serial)
}

// writing adapts write to builder.method. The method ends by printing its data bytes.
func (w *author) writing(write func(*body)) func(*assembler) {
	return func(a *assembler) {
		b := &body{assembler: a, author: w}
		if w.c.OneIn(8) {
			b.data, a.spare = w.c.Intn(2)*250, 0
		}
		b.free = b.data + dataBytes
		write(b)
		for offset := 0; offset < dataBytes && len(b.stored) > 0 && w.allows(opLload); offset += 8 {
			b.local(opLload, b.data+offset)
			b.print(shake.I64)
		}
	}
}
