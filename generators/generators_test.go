package generators_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

var toy = &generators.Kit{Features: []generators.Feature{{Name: "tables"}}, Format: &formats.Format{
	Name: "toy", Dialects: []formats.Dialect{formats.Original}, Opcodes: []formats.Opcode{
		{Name: "add_i", Operation: "add", Family: "math"}, {Name: "add_n", Operation: "add", Family: "math"},
		{Name: "call", Operation: "call", Family: "call"}, {Name: "return", Operation: "return", Family: "call"},
		{Name: "open", Operation: "open", Family: "files", Meaning: formats.Host},
	},
}}

func TestAScopeLeavesOutWhatIsNamed(t *testing.T) {
	for name, want := range map[string][]formats.OpID{
		"tables": {0, 1, 2, 3}, "add_n": {0, 2, 3}, "add": {2, 3}, "math": {2, 3}, "call": {0, 1, 3}, "family:call": {0, 1},
	} {
		s, err := toy.Scope(generators.Options{Exclude: []string{name}})
		if err != nil || !slices.Equal(s.Opcodes(), want) || s.Has("tables") == (name == "tables") {
			t.Fatalf("without %s the scope is %+v, %v; want the opcodes %v", name, s, err, want)
		}
		for seed := range uint64(20) {
			if swarm := s.Swarm(choice.Seeded(seed)); len(swarm) == 0 || !s.Allows(swarm...) {
				t.Errorf("without %s a swarm is %v", name, swarm)
			}
		}
	}
	for want, opts := range map[string]generators.Options{`family "sub"`: {Exclude: []string{"sub"}}, `no dialect "spec"`: {Dialect: formats.Spec}} {
		if _, err := toy.Scope(opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

func TestFieldMutantsFollowTheMapAndLeaveTheirSourceAlone(t *testing.T) {
	const file = "\x02aabb"
	field := func(path string, offset, length int, kind formats.FieldKind) formats.Field {
		return formats.Field{Path: path, Span: formats.Span{Offset: offset, Length: length, Kind: kind}}
	}
	im := &generators.Image{Data: []byte(file), Fields: []formats.Field{
		field("count", 0, 1, formats.KindCount),
		field("items[0]", 1, 0, formats.KindGroup), field("items[0].text", 1, 2, formats.KindData),
		field("items[1]", 3, 0, formats.KindGroup), field("items[1].text", 3, 2, formats.KindData),
	}}
	seen := map[string]bool{}
	for seed := range uint64(2000) {
		seen[string(generators.MutateFields(choice.Seeded(seed), im, im))] = true
	}
	for name, mutant := range map[string]string{
		"off by one": "\x03aabb", "the top value": "\xffaabb", "a cut": "\x02aa",
		"a dropped entry": "\x01bb", "a repeated entry": "\x03aaaabb", "a spliced entry": "\x02bbbb",
	} {
		if !seen[mutant] {
			t.Errorf("%s never comes up", name)
		}
	}
	if string(im.Data) != file {
		t.Errorf("the source is now %q", im.Data)
	}
}

func TestByteMutantsDifferAndLeaveTheirSourceAlone(t *testing.T) {
	for _, file := range []string{"", "x", "a file of some length"} {
		data, same := []byte(file), 0
		for seed := range uint64(500) {
			if bytes.Equal(generators.MutateBytes(choice.Seeded(seed), data, nil), data) {
				same++
			}
		}
		if same > 50 || string(data) != file {
			t.Errorf("%q is now %q, and %d of 500 mutants are the same", file, data, same)
		}
	}
}

func TestBeyondStaysBetweenTheFirstBadValueAndTheTop(t *testing.T) {
	if got := generators.Beyond(choice.Tape(nil), 200, 8); got != 200 {
		t.Errorf("the simplest choice is %d", got)
	}
	for seed := range uint64(50) {
		if got := generators.Beyond(choice.Seeded(seed), 200, 8); got < 200 || got > 255 {
			t.Errorf("seed %d gives %d", seed, got)
		}
	}
}

func TestRenumberClosesTheGap(t *testing.T) {
	for index, want := range []int{0, 1, 1, 1, 2, 3} {
		if got := generators.Renumber(index, 2, 4); got != want {
			t.Errorf("without 2 and 3, %d becomes %d, want %d", index, got, want)
		}
	}
}
