package main

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/bench/internal/mutate"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/registry"
)

// The implementation in C.
const (
	nativeName   = "glow.c"
	nativeFormat = "glow"
	nativeSource = "bench/testdata/" + nativeName
)

// An arena is one run of the benchmark.
type arena struct {
	plan
	root, scratch, out string
	subjects           []*subject
	builds             sync.Map // of programs, each a func() error that builds it once
}

// inArena gives work an arena with its directories, and a context that an interrupt ends.
func inArena(p plan, out string, work func(context.Context, *arena) error) (err error) {
	if runtime.GOOS != "linux" {
		return errors.New("CPU time is read from /proc, so this needs Linux")
	}
	for _, name := range p.Contestants {
		if !slices.Contains(contestantNames(), name) {
			return fmt.Errorf("unknown contestant %q; there are %s", name, strings.Join(contestantNames(), ", "))
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	a := &arena{plan: p}
	root, err := a.output(ctx, "go", "list", "-m", "-f", "{{.Dir}}")
	if err != nil {
		return err
	}
	a.root = strings.TrimSpace(root)
	if a.scratch, err = os.MkdirTemp("", "bytesmith-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(a.scratch)) }()
	if a.out, err = filepath.Abs(cmp.Or(out, a.scratch)); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(a.out, programsDir), 0o777); err != nil {
		return err
	}
	return work(ctx, a)
}

// plant draws the faults, and makes the plan's subjects.
func (a *arena) plant() error {
	faults, err := mutate.Overlay(a.root, a.scratch, registry.Names(), a.FaultSeed)
	if err != nil {
		return err
	}
	source, err := os.ReadFile(filepath.Join(a.root, nativeSource))
	if err != nil {
		return err
	}
	faults[nativeName] = nativeFaults(string(source))
	for _, name := range a.Subjects {
		if faults[name] == nil {
			return fmt.Errorf("unknown subject %q; there are %s and %s", name, strings.Join(registry.Names(), ", "), nativeName)
		}
		a.subjects = append(a.subjects, newSubject(name, faults[name]))
	}
	return nil
}

var nativeFault = regexp.MustCompile(`(LOADING|EXECUTION)\((\d+), "([^"]+)"`)

// nativeFaults lists the faults that are written into the C source, in the order of their numbers.
func nativeFaults(source string) (faults []mutate.Fault) {
	for i, line := range strings.Split(source, "\n") {
		if m := nativeFault.FindStringSubmatch(line); m != nil {
			faults = append(faults, mutate.Fault{
				ID: "c" + m[2], Number: len(faults) + 1, Stage: mutate.Stage(strings.ToLower(m[1])), File: nativeName, Line: i + 1, Change: m[3],
			})
		}
	}
	return faults
}

// A program is something that the benchmark builds, by its file's name.
type program string

const (
	playerProgram    program = "player"
	refereeProgram   program = "referee"
	goTestProgram    program = "raw.test"
	goFuzzProgram    program = "go-fuzz"
	goFuzzArchive    program = "raw.zip"
	cArchive         program = "raw.a"
	libFuzzerProgram program = "raw-libfuzzer"
	aflDriver        program = "afl-go.o"
	aflGoProgram     program = "raw-afl"
	nativeProgram    program = "glow"
	aflProgram       program = "glow-afl"
	cmplogProgram    program = "glow-cmplog"

	programsDir = "programs"
	rawPackage  = "./bench/internal/raw"
)

// covered are the packages whose coverage guides the engines on Go code. With the harness and
// the standard library instrumented too, they are slower and learn nothing more.
var covered = regexp.MustCompile(
	`^(bytes|strings|` + regexp.QuoteMeta(mutate.Module) + `/(formats/.*|bench/internal/deep/.*vm))$`)

func (a *arena) path(p program) string { return filepath.Join(a.out, programsDir, string(p)) }

// build makes each program once in a run. The go command skips what is up to date.
func (a *arena) build(ctx context.Context, programs ...program) error {
	for _, p := range programs {
		once, _ := a.builds.LoadOrStore(p, sync.OnceValue(func() error {
			// go-fuzz-build has no cache, so the archive of an earlier run is used again.
			if p == goFuzzArchive {
				if archive, err := zip.OpenReader(a.path(p)); err == nil {
					return archive.Close()
				}
			}
			log.Println("building", p)
			command, err := a.recipe(ctx, p)
			if err == nil {
				_, err = a.output(ctx, command...)
			}
			return err
		}))
		if err := once.(func() error)(); err != nil {
			return err
		}
	}
	return nil
}

// recipe returns the command that makes a program, and builds what that command reads.
func (a *arena) recipe(ctx context.Context, p program) ([]string, error) {
	c := []string{"-O2", "-w", "-o", a.path(p), nativeSource, "-lm"}
	switch p {
	case playerProgram:
		return []string{"go", "build", "-o", a.path(p), "./bench/internal/player"}, nil
	case refereeProgram:
		overlay := filepath.Join(a.scratch, "overlay.json")
		return []string{"go", "build", "-o", a.path(p), "-overlay", overlay, "./" + mutate.Referee}, nil
	case goFuzzProgram:
		return []string{"go", "build", "-o", a.path(p), "github.com/dvyukov/go-fuzz/go-fuzz"}, nil
	case libFuzzerProgram:
		return []string{"clang", "-fsanitize=fuzzer", "-o", a.path(p), a.path(cArchive)}, a.build(ctx, cArchive)
	case aflDriver:
		return []string{"clang", "-O2", "-c", "-o", a.path(p), "bench/testdata/afl-go.c"}, nil
	case aflGoProgram:
		command := []string{"afl-clang-fast", "-o", a.path(p), a.path(aflDriver), a.path(cArchive)}
		return command, a.build(ctx, aflDriver, cArchive)
	case nativeProgram:
		return append([]string{"clang"}, c...), nil
	case aflProgram:
		return append([]string{"afl-clang-fast"}, c...), nil
	case cmplogProgram:
		return append([]string{"env", "AFL_LLVM_CMPLOG=1", "afl-clang-fast"}, c...), nil
	}
	return a.instrumentedRecipe(ctx, p)
}

// instrumentedRecipe returns the command for one of the builds of package raw that count coverage.
func (a *arena) instrumentedRecipe(ctx context.Context, p program) ([]string, error) {
	list, err := a.output(ctx, "go", "list", "-deps", rawPackage)
	var flags, preserved []string
	for name := range strings.FieldsSeq(list) {
		if covered.MatchString(name) {
			flags = append(flags, "-gcflags="+name+"=-d=libfuzzer")
		} else {
			preserved = append(preserved, name)
		}
	}
	switch p {
	case goFuzzArchive:
		command := []string{"go", "tool", "go-fuzz-build", "-o", a.path(p)}
		return append(command, "-preserve", strings.Join(preserved, ","), rawPackage), err
	case cArchive:
		command := []string{"go", "build", "-o", a.path(p), "-buildmode=c-archive", "-tags=libfuzzer"}
		return slices.Concat(command, flags, []string{"./bench/testdata/libfuzzer"}), err
	}
	return slices.Concat([]string{"go", "test", "-c", "-o", a.path(p)}, flags, []string{rawPackage}), err
}

// output runs a command at the root of the module.
func (a *arena) output(ctx context.Context, args ...string) (string, error) {
	var diagnostics strings.Builder
	command := exec.CommandContext(ctx, args[0], args[1:]...)
	command.Dir, command.Stderr = a.root, &diagnostics
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%.100s: %w\n%s", strings.Join(args, " "), err, &diagnostics)
	}
	return string(output), nil
}
