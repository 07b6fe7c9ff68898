// Package atomicfile writes files so that a reader, or a run that resumes after a
// kill or a full disk, sees either the old content or the new, never a part.
package atomicfile

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
)

// Prefix starts the name of a file that is still being written. Readers skip it.
const Prefix = ".partial-"

// Write replaces the file at path, creating its directory if need be.
func Write(path string, data []byte) error {
	dir := filepath.Dir(path)
	f, err := os.CreateTemp(dir, Prefix)
	if errors.Is(err, os.ErrNotExist) {
		if err = os.MkdirAll(dir, 0o755); err == nil {
			f, err = os.CreateTemp(dir, Prefix)
		}
	}
	if err != nil {
		return named(path, err)
	}
	_, err = f.Write(data)
	if err = cmp.Or(err, f.Chmod(0o644), f.Close()); err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.Name()) // the write's own error is the one to report
		return named(path, err)
	}
	return nil
}

// named blames the file that the caller asked for, not the temporary one.
func named(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &os.PathError{Op: "write", Path: path, Err: err}
}
