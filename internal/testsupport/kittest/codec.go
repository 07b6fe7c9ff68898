package kittest

import (
	"bytes"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// anyFile returns a container or a program, by turns.
func (k tester) anyFile(s *generators.Scope, seed uint64) formats.Model {
	if seed%2 == 0 {
		return k.Container(choice.Seeded(seed), s)
	}
	return k.Program(choice.Seeded(seed), s)
}

func (k tester) generatedValid(t *testing.T, s *generators.Scope) {
	k.valid(t, "the simplest container", k.Container(choice.Tape(nil), s), s.Dialect)
	k.valid(t, "the simplest program", k.Program(choice.Tape(nil), s), s.Dialect)
	for seed := range uint64(300) {
		what, m := fmt.Sprint("seed ", seed), k.anyFile(s, seed)
		data := k.valid(t, what, m, s.Dialect)
		if !bytes.Equal(data, encode(t, what, k.anyFile(s, seed))) {
			t.Fatalf("%s gives other bytes the second time", what)
		}
		k.lossless(t, what, m, data, s.Dialect)
		k.mapped(t, what, m, data, s.Dialect)
		r, err := k.Read(data, "")
		if err != nil || len(r.Violations) > 0 {
			t.Fatalf("%s: detecting its dialect gives %+v, %v", what, r, err)
		}
		tape := bytes.Repeat(choice.Seeded(seed).Bytes(1+int(seed%7)), 300)
		k.valid(t, what+" as a repeating tape", k.Container(choice.Tape(tape), s), s.Dialect)
		k.defined(t, what+" as a repeating tape", generators.Linked{Main: k.Program(choice.Tape(tape), s)})
	}
}

func (k tester) filledModels(t *testing.T, s *generators.Scope) {
	filler, accepted := generators.NewFiller(), 0
	for seed := range uint64(1000) {
		what, m := fmt.Sprint("seed ", seed), filler.Fill(choice.Seeded(seed), k.Format, s.Dialect)
		// A model from a caller may hold anything, so none of these may panic.
		k.run(generators.Linked{Main: m})
		countInstructions(m)
		data, err := m.Encode()
		if err != nil {
			continue
		}
		accepted++
		if got := k.decode(t, what, data, s.Dialect); !formats.Equal(got, m) {
			t.Fatalf("%s: the encoder lost something:\n%s\n%s", what, marshal(t, m), marshal(t, got))
		}
	}
	if accepted < 20 {
		t.Errorf("the encoder took only %d models of 1000, too few to test it", accepted)
	}
}

func (k tester) breakers(t *testing.T, s *generators.Scope) {
	broken := map[formats.RuleID]bool{}
	for _, b := range k.Breakers {
		rule := k.Rule(b.Rule)
		if rule == nil {
			t.Fatalf("a breaker names %s, which is no rule", b.Rule)
		}
		for seed := uint64(0); seed < 24 && rule.AppliesTo(s.Dialect); seed++ {
			c := choice.Seeded(seed)
			base := k.Program(c, s)
			if seed == 0 {
				c = choice.Tape(nil)
			}
			if data := b.Apply(c, base); data != nil {
				broken[b.Rule] = true
				k.breaks(t, fmt.Sprintf("%s, seed %d", b.Rule, seed), rule, data, s.Dialect)
			}
		}
	}
	for _, r := range k.Rules {
		if r.AppliesTo(s.Dialect) && !broken[r.ID] {
			t.Errorf("no breaker breaks %s", r.ID)
		}
	}
}

func (k tester) breaks(t *testing.T, what string, rule *formats.Rule, data []byte, d formats.Dialect) {
	t.Helper()
	r, err := k.Check(data, d)
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	if !r.Breaks(rule.ID) || rule.Level != formats.Must && !r.WellFormed() {
		t.Fatalf("%s: the mutant has %v", what, r.Violations)
	}
	k.located(t, what, r, data)
}

// located checks that each violation names a catalogued rule and a real field.
func (k tester) located(t *testing.T, what string, r *formats.Reading, data []byte) {
	t.Helper()
	for _, v := range r.Violations[:min(len(r.Violations), 4)] {
		if k.Rule(v.Rule.ID) != v.Rule || !v.Rule.AppliesTo(r.Dialect) || v.Offset < 0 || v.Offset > len(data) {
			t.Fatalf("%s: %v is outside the catalogue or the file", what, v)
		}
		if _, ok := k.Locate(data, r.Dialect, []string{v.Field})[v.Field]; !ok && r.Model != nil {
			t.Fatalf("%s: %v names no field of the map", what, v)
		}
	}
}

func (k tester) mutants(t *testing.T, s *generators.Scope) {
	changed := map[string]bool{}
	for seed := range uint64(1500) {
		what, c := fmt.Sprint("seed ", seed), choice.Seeded(seed)
		m, donor := k.anyFile(s, seed), k.anyFile(s, seed+1)
		var data []byte
		switch im := generators.NewImage(k.Format, m, s.Dialect); seed % 3 {
		case 0:
			data = generators.MutateFields(c, im, im)
		case 1:
			data = generators.MutateBytes(c, im.Data, im.Data)
		default:
			mutator := choice.Pick(c, k.CodeMutators)
			mutator.Apply(c, m, donor)
			if data, _ = m.Encode(); data != nil && !bytes.Equal(data, im.Data) {
				changed[mutator.Name] = true
			}
		}
		k.handles(t, what, c, data, s.Dialect)
	}
	if len(changed) != len(k.CodeMutators) {
		t.Errorf("of the code mutators only %v ever changed a file", changed)
	}
}

// handles puts arbitrary bytes through everything that may be given them.
func (k tester) handles(t *testing.T, what string, c *choice.Chooser, data []byte, d formats.Dialect) {
	t.Helper()
	if k.TouchesHost != nil {
		k.TouchesHost(data, d)
	}
	r, err := k.Check(data, d)
	if err != nil {
		return
	}
	k.located(t, what, r, data)
	if r.Model == nil {
		return
	}
	k.lossless(t, what, r.Model, data, d)
	k.mapped(t, what, r.Model, data, d)
	for _, f := range k.Features {
		f.In(r.Model)
	}
	if result, _ := k.run(generators.Linked{Main: r.Model}); !r.WellFormed() && result.Outcome != formats.Rejected {
		t.Fatalf("%s is malformed but ends as %s", what, result.Outcome)
	}
	if !bytes.Equal(encode(t, what, r.Model), data) {
		t.Fatalf("%s: running changed the model", what)
	}
	if r.WellFormed() {
		choice.Pick(c, k.CodeMutators).Apply(c, k.decode(t, what, data, d), r.Model)
	}
	if reduction := choice.Pick(c, k.Reductions); reduction.Len(r.Model) > 0 {
		from := c.Intn(reduction.Len(r.Model))
		changed := reduction.Apply(r.Model, from, c.Between(from+1, reduction.Len(r.Model)))
		if !changed && !bytes.Equal(encode(t, what, r.Model), data) {
			t.Fatalf("%s: the reduction %s changed the model, and reports that it did not", what, reduction.Name)
		}
	}
}

func (k tester) hugeCounts(t *testing.T, s *generators.Scope) {
	for seed := range uint64(6) {
		im := generators.NewImage(k.Format, k.anyFile(s, seed), s.Dialect)
		for _, f := range im.Fields {
			if f.Kind != formats.KindCount && f.Kind != formats.KindLength {
				continue
			}
			for _, v := range []uint64{math.MaxUint64, math.MaxUint32, math.MaxInt32} {
				data := slices.Clone(im.Data)
				f.PutUint(data, v)
				if n := allocated(func() { _, _ = k.Decode(data, s.Dialect, nil) }); n > uint64(32*len(data)+4096) {
					t.Fatalf("seed %d: %d bytes with %s = %#x take %d bytes to decode", seed, len(data), f.Path, v, n)
				}
			}
		}
	}
}

// allocated takes the least of three runs, since the count includes the runtime's own work.
func allocated(work func()) uint64 {
	least := uint64(math.MaxUint64)
	for range 3 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		work()
		runtime.ReadMemStats(&after)
		least = min(least, after.TotalAlloc-before.TotalAlloc)
	}
	return least
}
