package kittest

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
	"github.com/bytesmith-fuzz/bytesmith/generators/portable"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/shrink"
)

func (k tester) programCoverage(t *testing.T) {
	s := k.scope(t, generators.Options{})
	ok, size, covered := 0, 0, map[formats.OpID]bool{}
	for seed := range uint64(*programs) {
		what, m := fmt.Sprint("seed ", seed), k.Program(choice.Seeded(seed), s)
		data := k.valid(t, what, m, s.Dialect)
		if k.TouchesHost != nil && k.TouchesHost(data, s.Dialect) {
			t.Fatalf("%s touches the host", what)
		}
		r, executed := k.defined(t, what, generators.Linked{Main: m})
		if r.Outcome == formats.OK {
			ok++
		}
		size += countInstructions(m)
		maps.Copy(covered, executed)
	}
	t.Logf("%d programs of %d instructions on average: %d ok, %d opcodes executed", *programs, size / *programs, ok, len(covered))
	if ok*10 < *programs*8 || ok == *programs {
		t.Errorf("%d of %d programs end as ok, want at least 80%% and some traps", ok, *programs)
	}
	for _, id := range s.Opcodes() {
		if !covered[id] {
			t.Errorf("no program executes %s", k.Opcodes[id].Name)
		}
	}
}

func (k tester) singles(t *testing.T) {
	s := k.scope(t, generators.Options{})
	for _, id := range s.Opcodes() {
		for seed := range uint64(8) {
			what, m := fmt.Sprintf("%s, seed %d", k.Opcodes[id].Name, seed), k.Single(choice.Seeded(seed, uint64(id)), s, id)
			k.valid(t, what, m, s.Dialect)
			if _, executed := k.defined(t, what, generators.Linked{Main: m}); !executed[id] {
				t.Fatalf("%s does not execute it: %s", what, disassemble(m))
			}
		}
	}
}

func (k tester) exclusions(t *testing.T) {
	for seed := range uint64(300) {
		c, odds := choice.Seeded(seed), 1+int(seed%5)
		var names []string
		for _, op := range k.Opcodes {
			if c.OneIn(odds) && !slices.Contains(k.Essential, op.Name) && op.Operation == op.Name || c.OneIn(8*odds) {
				names = append(names, op.Name)
			}
		}
		for _, f := range k.Features {
			if c.OneIn(odds) {
				names = append(names, string(f.Name))
			}
		}
		s := k.scope(t, generators.Options{Exclude: names})
		what, m := fmt.Sprint("seed ", seed), k.Program(c, s)
		k.valid(t, what, m, s.Dialect)
		_, executed := k.defined(t, what, generators.Linked{Main: m})
		for id := range executed {
			if name := k.Opcodes[id].Name; !s.Allows(id) && !slices.Contains(k.Essential, name) {
				t.Fatalf("%s executes %s, which is excluded", what, name)
			}
		}
		for _, f := range k.Features {
			if !s.Has(f.Name) && f.Name != k.Fallback && (f.In(m) || f.In(k.Container(c, s))) {
				t.Fatalf("%s has the feature %s, which is excluded", what, f.Name)
			}
		}
	}
}

func (k tester) rapidPrograms(t *testing.T) {
	programs := generators.Rapid[formats.Model](k.Kit, generators.Options{}, k.Program)
	for seed := range 20 {
		k.defined(t, fmt.Sprint("seed ", seed), generators.Linked{Main: programs.Example(seed)})
	}
}

var probeName = regexp.MustCompile(`^(container|exec|trap|link|quirk)(/[\w.-]+)+$`)

func (k tester) probes(t *testing.T, s *generators.Scope) {
	names := map[string]bool{}
	for _, p := range k.Probes(s) {
		if names[p.Name] || !probeName.MatchString(p.Name) {
			t.Fatalf("the name %q is repeated or malformed", p.Name)
		}
		names[p.Name] = true
		k.valid(t, p.Name, p.Main, s.Dialect)
		r, executed := k.run(p.Linked)
		switch area := probeName.FindStringSubmatch(p.Name)[1]; {
		case !r.Comparable() || r.Outcome == formats.Rejected && area != "link" || area == "trap" && r.Outcome != formats.Trap:
			t.Errorf("%s ends as %s: %s %s", p.Name, r.Outcome, r.Reason, r.Caveat)
		case p.Op != formats.NoOp && !executed[p.Op]:
			t.Errorf("%s does not execute %s", p.Name, k.Opcodes[p.Op].Name)
		case !bytes.Contains(r.Stdout, []byte(k.Prints[p.Name])):
			t.Errorf("%s does not print %s", p.Name, k.Prints[p.Name])
		}
	}
	t.Logf("%d probes", len(names))
	for name := range k.Prints {
		if !names[name] {
			t.Errorf("there is no probe %s", name)
		}
	}
	for _, id := range s.Opcodes() {
		if name := "exec/" + k.Opcodes[id].Name + "/boundary"; !names[name] {
			t.Errorf("there is no probe %s", name)
		}
	}
}

func (k tester) transforms(t *testing.T, s *generators.Scope) {
	for _, transform := range k.Transforms {
		changed := false
		for seed := range uint64(100) {
			what, c := fmt.Sprintf("%s, seed %d", transform.Name, seed), choice.Seeded(seed)
			m := k.Program(c, s)
			before := encode(t, what, m)
			want, _ := k.run(generators.Linked{Main: m})
			after, d := transform.Apply(c, m)
			if after.Main == nil {
				continue
			}
			changed = changed || !bytes.Equal(before, encode(t, what, after.Main))
			k.valid(t, what, after.Main, d)
			got, _ := k.defined(t, what, after)
			if got.Outcome != want.Outcome || got.Value != want.Value || !bytes.Equal(got.Stdout, want.Stdout) {
				t.Fatalf("%s: got %s %q %q, want %s %q %q", what, got.Outcome, got.Value, got.Stdout, want.Outcome, want.Value, want.Stdout)
			}
		}
		if !changed {
			t.Errorf("%s never changed a file", transform.Name)
		}
	}
}

func (k tester) portable(t *testing.T, s *generators.Scope) {
	for seed := range uint64(200) {
		what, p := fmt.Sprint("seed ", seed), portable.Generate(choice.Seeded(seed))
		m := k.Lower(p, s.Dialect)
		k.valid(t, what, m, s.Dialect)
		if r, _ := k.defined(t, what, generators.Linked{Main: m}); r.Outcome != formats.OK || !bytes.Equal(r.Stdout, p.Evaluate()) {
			t.Fatalf("%s: got %s %q (%s), want %q", what, r.Outcome, r.Stdout, r.Reason, p.Evaluate())
		}
	}
}

// shrinks stands in for a fault in one opcode: a program fails if it runs the
// opcode, goes on to print the line that followed it, and ends as before.
func (k tester) shrinks(t *testing.T) {
	s := k.scope(t, generators.Options{})
	var sizes []int
	for seed := uint64(0); len(sizes) < 12; seed++ {
		c := choice.Seeded(seed)
		m := k.Program(c, s)
		r, executed := k.run(generators.Linked{Main: m})
		op := choice.Pick(c, slices.Sorted(maps.Keys(executed)))
		line := k.lineAfter(m, op)
		if len(line) == 0 || r.Outcome != formats.OK {
			continue
		}
		small := shrink.Structure(t.Context(), k.Kit, generators.Case{Dialect: s.Dialect, Data: encode(t, "program", m)}, func(c generators.Case) shrink.Answer {
			r, err := k.Read(c.Data, c.Dialect)
			if err == nil && r.Model != nil && len(r.Violations) == 0 && bytes.Equal(k.lineAfter(r.Model, op), line) {
				return shrink.Same
			}
			return shrink.Differs
		})
		m = k.decode(t, "the shrunken program", small.Data, s.Dialect)
		sizes = append(sizes, countInstructions(m))
		t.Logf("%s: %d bytes: %s", k.Opcodes[op].Name, len(small.Data), disassemble(m))
	}
	if slices.Sort(sizes); sizes[len(sizes)/2] > 10+k.Boilerplate {
		t.Errorf("programs shrink to %v instructions, want a median of at most %d", sizes, 10+k.Boilerplate)
	}
}

// lineAfter returns the first line that an OK program prints once op has run.
func (k tester) lineAfter(m formats.Model, op formats.OpID) []byte {
	from, printed := -1, 0
	r := k.Run(m, formats.RunOptions{Limits: formats.Limits{Fuel: 20_000}, Observe: func(s *formats.Step) {
		if s.Op == op && from < 0 {
			from = printed
		}
		printed = s.Printed
	}})
	if from < 0 || from == len(r.Stdout) || r.Outcome != formats.OK || !r.Comparable() {
		return nil
	}
	line, _, _ := bytes.Cut(r.Stdout[from:], []byte("\n"))
	return line
}
