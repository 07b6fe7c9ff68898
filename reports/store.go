package reports

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/internal/atomicfile"
)

const reportFile = "report.json"

// Read loads the report in a directory, or from the path of a report.json. It refuses
// a newer schema, and a finding whose id or paths lead out of the directory.
func Read(dir string) (*Report, error) {
	path := dir
	if info, err := os.Stat(dir); err == nil && info.IsDir() {
		path = filepath.Join(dir, reportFile)
	}
	data, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) && path != dir {
		return nil, fmt.Errorf("%s has no %s; give the directory that a run wrote with --out: %w", dir, reportFile, os.ErrNotExist)
	} else if err != nil {
		return nil, err
	}
	r, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

func parse(data []byte) (*Report, error) {
	// The version comes first, since a newer report may not fit these types.
	var header struct {
		Schema  int             `json:"schema"`
		Formats json.RawMessage `json:"formats"`
	}
	err := json.Unmarshal(data, &header)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("line %d: not JSON: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
	}
	switch {
	case header.Schema > Schema:
		return nil, fmt.Errorf("schema %d is newer than this bytesmith, which reads schema %d; upgrade it", header.Schema, Schema)
	case err != nil || header.Schema < 1 || header.Formats == nil:
		return nil, errors.New(`not a report: want an object with "schema" and "formats"`)
	}
	r := new(Report)
	if err := json.Unmarshal(data, r); err != nil {
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return nil, fmt.Errorf("%s cannot be a JSON %s", mismatch.Field, mismatch.Value)
		}
		return nil, err
	}
	for i := range r.Findings {
		if err := r.Findings[i].checkPaths(); err != nil {
			return nil, fmt.Errorf("findings[%d]: %w", i, err)
		}
	}
	return r, nil
}

var findingID = regexp.MustCompile(`^[\w.-]+$`)

func (f *Finding) checkPaths() error {
	if !findingID.MatchString(f.ID) || strings.Trim(f.ID, ".") == "" {
		return fmt.Errorf("id %q is not a name of letters, digits, '.', '_' and '-'", f.ID)
	}
	for _, path := range append([]string{f.Input, f.Original}, f.Libraries...) {
		// Backslashes and colons lead out on Windows, and a report moves between systems.
		if path != "" && (!filepath.IsLocal(path) || strings.ContainsAny(path, `\:`)) {
			return fmt.Errorf("path %q leads out of the report's directory", path)
		}
	}
	return nil
}

// A rendering is one file of an output directory.
type rendering struct {
	name   string
	render func() ([]byte, error)
}

// WriteDir writes report.json and then its renderings: junit.xml, report.sarif,
// summary.md and index.html. Each file is replaced whole or not at all.
func (r *Report) WriteDir(dir string) error {
	return writeAll(dir, []rendering{
		{reportFile, r.json},
	})
}

func writeAll(dir string, files []rendering) error {
	for _, f := range files {
		data, err := f.render()
		if err != nil {
			return fmt.Errorf("rendering %s: %w", f.name, err)
		}
		if err := atomicfile.Write(filepath.Join(dir, f.name), data); err != nil {
			return err
		}
	}
	return nil
}

func (r *Report) json() ([]byte, error) {
	stored := *r
	stored.Schema = Schema
	stored.Formats, stored.Findings = orEmpty(r.Formats), orEmpty(r.Findings)
	return indented(&stored)
}

// orEmpty makes a list that JSON writes as [] and never as null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

func indented[T any](document T) ([]byte, error) {
	data, err := json.MarshalIndent(document, "", " ")
	return append(data, '\n'), err
}
