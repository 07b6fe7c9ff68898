package suite

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

const (
	// maxNameSteps keeps nested structures from repeating the same fields.
	maxNameSteps = 4
	// maxDamagedSize leaves out the large files, which have more fields but no other kinds.
	maxDamagedSize = 32 << 10
	// maxTries is in how many places a field is damaged, in search of a malformed file.
	maxTries = 16
	// highBit stands before the number of the bit that a case sets in a field.
	highBit = "/bit-"
)

// damaged adds, for each kind of field, a file that ends inside it, and for each count
// and length, one in which it is as large as it can be. Each comes from the smallest
// runnable file that has the field. Integers also get the bits that a narrow reader loses.
func (b *builder) damaged(base func() formats.Model) {
	files := []*trial.Trial{trial.Generated(generators.Linked{Main: base()}, b.Scope.Dialect)}
	for _, t := range b.cases {
		if t.Area == AreaContainer && len(t.Libraries) == 0 && len(t.Data) <= maxDamagedSize {
			files = append(files, t)
		}
	}
	slices.SortStableFunc(files[1:], func(x, y *trial.Trial) int { return cmp.Compare(len(x.Data), len(y.Data)) })

	b.addIfBreaks(formats.Must, areaTruncated+"/empty", []byte{})
	tries, added := map[string]int{}, map[string]bool{}
	// try adds a case under a name that is still free. The same damage may leave one file
	// well-formed and not the next, as when an index stays within a longer table.
	try := func(name string, damage func() []byte) {
		if tries[name]++; !added[name] && tries[name] <= maxTries {
			added[name] = b.addIfBreaks(formats.Must, name, damage())
		}
	}
	paddingCuts := map[string][]byte{}
	for _, t := range files {
		if v, _ := b.Check(t, nil); v == nil || v.Needs(b.Scope) != "" {
			continue
		}
		// From the end, so that the cut falls in the last entry of a list.
		for _, f := range slices.Backward(b.Kit.Fields(t.Data, t.Dialect)) {
			name := f.Name()
			if f.Length == 0 || strings.Count(name, ".") >= maxNameSteps {
				continue
			}
			with := func(value uint64) []byte {
				data := slices.Clone(t.Data)
				f.PutUint(data, value)
				return data
			}
			for bit := 8; f.Kind.IsInteger() && bit < 8*f.Length; bit *= 2 {
				try(fmt.Sprint(areaOversized, "/", name, highBit, bit), func() []byte { return with(f.Uint(t.Data) ^ 1<<bit) })
			}
			try(areaTruncated+"/"+name, func() []byte { return t.Data[:f.End()-1] })
			if cut := areaTruncated + "/" + name; f.Kind == formats.KindPadding && paddingCuts[cut] == nil {
				paddingCuts[cut] = t.Data[:f.End()-1]
			}
			if f.Kind == formats.KindCount || f.Kind == formats.KindLength {
				try(areaOversized+"/"+name, func() []byte { return with(math.MaxUint64) })
			}
		}
	}
	// A loader may take a file that ends within its last padding, but must not crash on it.
	for _, name := range slices.Sorted(maps.Keys(paddingCuts)) {
		if !added[name] {
			b.addIfBreaks(formats.Should, name, paddingCuts[name])
		}
	}
}

// addIfBreaks adds a file that breaks a rule of the level, and can be judged.
func (b *builder) addIfBreaks(level formats.Level, name string, data []byte) (added bool) {
	t := trial.Raw(data, b.Scope.Dialect)
	v, _ := b.Check(t, nil)
	if v == nil || v.Reading == nil || v.Reading.First(level) == nil || v.Malformed() != (level == formats.Must) {
		return false
	}
	if v.Malformed() && v.Doubt(oracles.Load) != "" {
		return false
	}
	t.Rule = v.Reading.First(level).Rule
	b.add(name, t)
	return true
}

// FieldWithHighBit returns the field in which a case of the suite sets a bit that a narrow reader loses.
func FieldWithHighBit(caseName string) (field string, ok bool) {
	_, rest, _ := strings.Cut(caseName, "/"+areaOversized+"/")
	field, _, ok = strings.Cut(rest, highBit)
	return field, ok
}
