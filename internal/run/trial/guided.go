package trial

import (
	"bytes"
	"math/bits"
	"slices"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// A Seed is a file that takes one of the target's rare edges.
type Seed struct {
	Data      []byte
	Malformed bool
	Traps     bool

	once   sync.Once
	values []formats.Span // its constants and operands
}

// A Parent is a seed as a round is to mutate it, for one of its edges.
type Parent struct {
	*Seed
	Edge uint32
	// Free is empty, or says for each byte whether a mutant that changed it has still taken the edge.
	Free []bool
}

// DependsOnValues reports whether the edge may need some byte of the seed's constants and operands.
func (p *Parent) DependsOnValues() bool {
	if p.Malformed || len(p.Free) == 0 {
		return !p.Malformed
	}
	return slices.ContainsFunc(p.values, func(v formats.Span) bool { return slices.Contains(p.Free[v.Offset:v.End()], false) })
}

// Guided changes a seed a little, so that most mutants still take its edge and some get past
// the next condition. It has a share of a campaign only if the target counts its edges.
var Guided = &Strategy{Name: "guided", make: mutateSeed}

// smallSeed is the size up to which a seed has few enough values for each to get its turn.
const smallSeed = 128

func mutateSeed(src *Source, c *choice.Chooser) *Trial {
	if len(src.Rare) == 0 {
		return program(src, c)
	}
	seed, batches, reductions := choice.Pick(c, src.Rare), 16, 4
	if len(seed.Data) > smallSeed {
		batches, reductions = 0, 32
	}
	seed.once.Do(func() { seed.values = src.valuesIn(seed.Data) })
	var data []byte
	way := c.Weighted(10, batches, reductions, 2, 1)
	switch way {
	case 0:
		data = changeValues(c, seed)
	case 1:
		if data = src.batch(c, seed); data == nil {
			data = changeFreeBytes(c, seed)
		}
	case 2:
		data = src.reduced(c, seed)
	case 3:
		data = src.edited(seed.Data, func(m formats.Model) {
			choice.Pick(c, src.Kit.CodeMutators).Apply(c, m, src.parsed(c, src.donor(c, seed.Data)))
		})
	}
	if data == nil {
		image := &generators.Image{Data: seed.Data, Fields: src.Kit.Fields(seed.Data, src.Scope.Dialect)}
		data = generators.MutateFields(c, image, image)
	}
	t := Raw(data, src.Scope.Dialect)
	// After another change, the edge may be taken at another instruction, which says nothing of the seed's bytes.
	if changesValues := way <= 1; changesValues {
		t.Parent = seed
	}
	return t
}

// edited returns a file after a change to its model, or nil if it has none.
func (src *Source) edited(data []byte, change func(formats.Model)) []byte {
	r, err := src.Kit.Read(data, src.Scope.Dialect)
	if err != nil || !r.WellFormed() {
		return nil
	}
	change(r.Model)
	data, _ = r.Model.Encode()
	return data
}

// reduced drops a random part of a seed, and tries for one that leaves a defined program. The
// mutant becomes the seed if it still takes the edge.
func (src *Source) reduced(c *choice.Chooser, seed *Parent) (data []byte) {
	const tries = 8
	for range tries {
		isFit := false
		data = src.edited(seed.Data, func(m formats.Model) {
			r := choice.Pick(c, src.Kit.Reductions)
			if n := r.Len(m); n > 0 {
				length := 1 + c.Intn(n>>c.Intn(3))
				from := c.Intn(n - length + 1)
				isFit = r.Apply(m, from, from+length) && src.endsWell(m)
			}
		})
		if data == nil || isFit && len(data) < len(seed.Data) {
			break
		}
	}
	return data
}

// changeValues makes a mutant from which to learn which bytes the edge does not depend on. It
// returns nil if the seed has no values.
func changeValues(c *choice.Chooser, seed *Parent) []byte {
	if len(seed.values) == 0 {
		return nil
	}
	data := bytes.Clone(seed.Data)
	if len(seed.Free) > 0 || c.Bool() {
		changeValue(c, data, choice.Pick(c, seed.values))
		return data
	}
	// Most edges depend on no constant, and one mutant with other ones shows it.
	for _, value := range seed.values {
		if value.Length == 8 {
			copy(data[value.Offset:], c.Bytes(value.Length))
		}
	}
	return data
}

// changeFreeBytes tries many of the bytes that the edge does not depend on at once, for the next
// condition, as FairFuzz does.
func changeFreeBytes(c *choice.Chooser, seed *Parent) []byte {
	if len(seed.Free) == 0 {
		return changeValues(c, seed)
	}
	// A byte may be free only within a range, so some mutants change fewer.
	data, oneIn := bytes.Clone(seed.Data), choice.Pick(c, []int{1, 1, 1, 4})
	for _, value := range seed.values {
		for i := value.Offset; i < value.End(); i++ {
			if seed.Free[i] && c.OneIn(oneIn) {
				data[i] = byte(c.Intn(256))
			}
		}
	}
	return data
}

func changeValue(c *choice.Chooser, data []byte, value formats.Span) {
	switch kind := c.Weighted(4, 1, 1, 3); {
	case kind == 1 && value.Length <= 8:
		value.PutUint(data, uint64(c.Int(8*value.Length)))
	case kind == 2 && value.Length <= 8:
		value.PutUint(data, value.Uint(data)+uint64(c.Between(-16, 16)))
	case kind == 3:
		copy(data[value.Offset:], c.Bytes(value.Length))
	default:
		for range 1 + c.Intn(3) {
			data[value.Offset+c.Intn(value.Length)] = byte(c.Intn(256))
		}
	}
}

// valuesIn returns the places in a file that can change without a change to its structure.
func (src *Source) valuesIn(data []byte) (values []formats.Span) {
	starts, bigEndian := map[string]int{}, false
	for _, f := range src.Kit.Fields(data, src.Scope.Dialect) {
		starts[f.Path], bigEndian = f.Offset, bigEndian || f.BigEndian
		if f.Length > 0 && (f.Kind == formats.KindValue || f.Kind == formats.KindData) {
			values = append(values, f.Span)
		}
	}
	r, err := src.Kit.Read(data, src.Scope.Dialect)
	if err != nil || r.Model == nil {
		return values
	}
	// An instruction ends with an operand, which is taken to be the widest word that leaves room for an opcode.
	for in := range r.Model.Instructions() {
		end := starts[in.Field] + in.Offset + in.Length
		if operand := min(8, 1<<bits.Len(uint(in.Length-1))>>1); in.Length > 1 && end <= len(data) {
			values = append(values, formats.Span{Offset: end - operand, Length: operand, BigEndian: bigEndian})
		}
	}
	return values
}
