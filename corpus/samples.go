// Package corpus keeps inputs as plain files: the built-in samples and regressions,
// and the directories that campaigns and users fill.
package corpus

import (
	"embed"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

//go:embed samples
var samples embed.FS

// A Sample is a program that the format's original tools built and ran.
type Sample struct {
	Name      string // the file's name without its extension
	Data      []byte
	Libraries [][]byte

	// What the original did. Outcome is empty for a file that has nothing to run.
	Outcome formats.Outcome
	Stdout  []byte
	Result  string
	Status  int // the launcher's exit status
	// OriginalIsWrong marks a record of the original's fault, which the reference VM
	// does not reproduce.
	OriginalIsWrong bool
}

// Samples returns the built-in samples of a format, all in its original dialect.
func Samples(format string) ([]Sample, error) {
	dir := path.Join("samples", format)
	index, err := samples.ReadFile(path.Join(dir, "index.tsv"))
	if err != nil {
		return nil, fmt.Errorf("no samples of %s: %w", format, err)
	}
	var list []Sample
	for _, row := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		s, err := readSample(dir, strings.Split(row, "\t"))
		if err != nil {
			return nil, fmt.Errorf("samples of %s: %w", format, err)
		}
		list = append(list, s)
	}
	return list, nil
}

// The columns of index.tsv.
const (
	columnFile = iota
	columnOutcome
	columnExit
	columnResult
	columnLibraries
	columnOriginal
)

func readSample(dir string, row []string) (s Sample, err error) {
	s.Name = strings.TrimSuffix(row[columnFile], path.Ext(row[columnFile]))
	s.Result, s.OriginalIsWrong = row[columnResult], row[columnOriginal] == "wrong"
	if row[columnOutcome] != "load-only" {
		s.Outcome = formats.Outcome(row[columnOutcome])
		if s.Status, err = strconv.Atoi(row[columnExit]); err != nil {
			return s, err
		}
	}
	if s.Data, err = samples.ReadFile(path.Join(dir, row[columnFile])); err != nil {
		return s, err
	}
	for name := range strings.FieldsSeq(row[columnLibraries]) {
		library, err := samples.ReadFile(path.Join(dir, name))
		if err != nil {
			return s, err
		}
		s.Libraries = append(s.Libraries, library)
	}
	s.Stdout, err = samples.ReadFile(path.Join(dir, s.Name+".stdout"))
	return s, err
}
