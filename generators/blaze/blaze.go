// Package blaze generates and mutates Blaze modules.
package blaze

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze/vm"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

// Kit is all that bytesmith can make and do for Blaze.
var Kit = &generators.Kit{
	Format:       blaze.Format,
	Run:          generators.Runner(vm.Run),
	TouchesHost:  touchesHost,
	Features:     features,
	Container:    container,
	Program:      program,
	Single:       single,
	Probes:       probes,
	Lower:        lower,
	Breakers:     breakers,
	CodeMutators: codeMutators,
	Transforms:   transforms,
	Reductions:   reductions,
}

// Files returns a rapid generator of valid files, which need not run.
func Files(opts generators.Options) *rapid.Generator[*blaze.File] {
	return generators.Rapid[*blaze.File](Kit, opts, container)
}

// Programs returns a rapid generator of valid files that run to a defined end.
func Programs(opts generators.Options) *rapid.Generator[*blaze.File] {
	return generators.Rapid[*blaze.File](Kit, opts, program)
}

const (
	featureDebug   generators.FeatureName = "debug"
	featureUnicode generators.FeatureName = "unicode"
)

var features = []generators.Feature{
	generators.NewFeature(featureDebug, "The flag is_debug, and with it source lines.",
		func(f *blaze.File) bool { return f.IsDebug != 0 }),
	generators.NewFeature(featureUnicode, "A name or string that is not ASCII.", func(f *blaze.File) bool {
		return !isASCII(f.Name) || slices.ContainsFunc(f.Constants, func(c blaze.Constant) bool { return !isASCII(c.String) })
	}),
}

func isASCII(t formats.Text) bool {
	return !strings.ContainsFunc(string(t), func(r rune) bool { return r >= utf8.RuneSelf })
}

// touchesHost looks for the names that lead to the host. Code can spell a name only as a
// constant, so the search is for its length and text, wherever a loader might find them.
func touchesHost(data []byte, _ formats.Dialect) bool {
	has := func(name string) bool { return bytes.Contains(data, append([]byte{byte(len(name)), 0}, name...)) }
	return has("input") || has("key") || has("clear") || has("module") && has("load")
}

// opsWhere returns the opcodes that match.
func opsWhere(match func(blaze.Op) bool) []blaze.Op {
	var list []blaze.Op
	for op := range blaze.Attach + 1 {
		if match(op) {
			list = append(list, op)
		}
	}
	return list
}
