package generators

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators/choice"
)

// DefaultSize is the size of a program, in instructions, when Options name none.
const DefaultSize = 100

// Options say what to generate. The zero value is everything, in the original dialect.
type Options struct {
	Dialect formats.Dialect
	// Size is about how many instructions a program has.
	Size int
	// Exclude names features, opcodes, operations and families to leave out. A name
	// that is both a family and an opcode means the opcode; "family:NAME" is the family.
	Exclude []string
}

// A Scope is Options resolved against a format. It is safe for concurrent use.
type Scope struct {
	Dialect formats.Dialect
	Size    int

	excluded []bool // by OpID
	lacking  []FeatureName
	families [][]formats.OpID // the allowed, Defined opcodes of each family
}

// Scope resolves the options, or says which name the format does not have.
func (k *Kit) Scope(opts Options) (*Scope, error) {
	dialect, err := k.ParseDialect(string(cmp.Or(opts.Dialect, formats.Original)))
	if err != nil {
		return nil, err
	}
	s := &Scope{Dialect: dialect, Size: cmp.Or(opts.Size, DefaultSize), excluded: make([]bool, len(k.Opcodes))}
	for _, name := range opts.Exclude {
		if !s.exclude(k, name) {
			return nil, fmt.Errorf("%s has no feature, opcode or family %q; `bytesmith rules %[1]s --opcodes` lists them", k.Name, name)
		}
	}
	index := map[string]int{}
	for id, op := range k.Opcodes {
		if op.Meaning != formats.Defined || s.excluded[id] {
			continue
		}
		if _, ok := index[op.Family]; !ok {
			index[op.Family] = len(s.families)
			s.families = append(s.families, nil)
		}
		s.families[index[op.Family]] = append(s.families[index[op.Family]], formats.OpID(id))
	}
	return s, nil
}

func (s *Scope) exclude(k *Kit, name string) bool {
	if slices.ContainsFunc(k.Features, func(f Feature) bool { return string(f.Name) == name }) {
		s.lacking = append(s.lacking, FeatureName(name))
		return true
	}
	return s.excludeOpcodes(k, func(op *formats.Opcode) bool { return op.Name == name || op.Operation == name }) ||
		s.excludeOpcodes(k, func(op *formats.Opcode) bool { return op.Family == name || "family:"+op.Family == name })
}

func (s *Scope) excludeOpcodes(k *Kit, match func(*formats.Opcode) bool) bool {
	found := false
	for id := range k.Opcodes {
		if match(&k.Opcodes[id]) {
			s.excluded[id], found = true, true
		}
	}
	return found
}

// Allows reports whether none of the opcodes is excluded. Generators still use the
// few without which no program can load a value, print it and end.
func (s *Scope) Allows(ops ...formats.OpID) bool {
	for _, op := range ops {
		if s.excluded[op] {
			return false
		}
	}
	return true
}

// Has reports whether the feature may be used.
func (s *Scope) Has(feature FeatureName) bool { return !slices.Contains(s.lacking, feature) }

// Opcodes returns the allowed opcodes that have a meaning.
func (s *Scope) Opcodes() []formats.OpID { return slices.Concat(s.families...) }

// Swarm draws the opcodes that one program is about: one family, several or all, so
// that a broken opcode is absent from most programs. It is empty only if everything
// is excluded. The caller must not change it.
func (s *Scope) Swarm(c *choice.Chooser) []formats.OpID {
	if len(s.families) == 0 {
		return nil
	}
	swarm := slices.Clip(choice.Pick(c, s.families))
	odds := choice.Pick(c, []int{0, 6, 3, 2, 1})
	for _, family := range s.families {
		if odds > 0 && family[0] != swarm[0] && c.OneIn(odds) {
			swarm = append(swarm, family...)
		}
	}
	return swarm
}
