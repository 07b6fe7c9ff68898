package gofuzz

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// go-fuzz-build understands an embed directive only if it starts its line and names one file.
// Any other in the generators breaks the builds for go-fuzz, libFuzzer and ClusterFuzzLite.
func TestEachEmbedDirectiveIsOneThatGoFuzzBuildUnderstands(t *testing.T) {
	paths, err := filepath.Glob("../../../../generators/*/*.go")
	if err != nil {
		t.Fatal(err)
	}
	directives := 0
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(source)) {
			indent, name, isDirective := strings.Cut(strings.TrimSuffix(line, "\n"), "//go:embed ")
			if !isDirective {
				continue
			}
			directives++
			if info, err := os.Stat(filepath.Join(filepath.Dir(path), name)); indent != "" || err != nil || info.IsDir() {
				t.Errorf("%s has %q", path, line)
			}
		}
	}
	if directives == 0 {
		t.Error("the generators embed nothing")
	}
}
