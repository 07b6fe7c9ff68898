// Package registry lists the formats. It is the one place above the generators
// that names them.
package registry

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators/glow"
	"github.com/bytesmith-fuzz/bytesmith/generators/letin"
	"github.com/bytesmith-fuzz/bytesmith/generators/parrot"
	"github.com/bytesmith-fuzz/bytesmith/generators/shake"
)

// All returns every format's kit.
func All() []*generators.Kit {
	return []*generators.Kit{
		parrot.Kit,
		shake.Kit,
		glow.Kit,
		letin.Kit,
		blaze.Kit,
	}
}

// Names returns the names of the formats.
func Names() []string {
	var names []string
	for _, k := range All() {
		names = append(names, k.Name)
	}
	return names
}

// Find returns the kit of the format with that name, in any case.
func Find(name string) (*generators.Kit, error) {
	for _, k := range All() {
		if strings.EqualFold(k.Name, name) {
			return k, nil
		}
	}
	return nil, fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(Names(), ", "))
}

// Identify returns the kit for a file, by its content and then by its extension, or nil.
func Identify(path string, data []byte) *generators.Kit {
	var byExtension *generators.Kit
	for _, k := range All() {
		if k.Sniff(data) {
			return k
		}
		if strings.EqualFold(k.Extension, filepath.Ext(path)) {
			byExtension = k
		}
	}
	return byExtension
}
