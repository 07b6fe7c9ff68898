package harness

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/corpus"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/leaf/plural"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/registry"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/stored"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/triage"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// ReplayOptions say which stored cases to run.
type ReplayOptions struct {
	Options
	// Paths are findings, regressions, plain files, inputs that a fuzzing engine saved,
	// or directories of them.
	Paths []string
	// BuiltIn adds the regressions that ship with bytesmith.
	BuiltIn bool
	// Format, unless empty, leaves out the others, and is that of all plain files.
	Format string
}

// Replay runs stored cases again. A finding whose case passes is fixed.
func Replay(ctx context.Context, o ReplayOptions) (*reports.Report, error) {
	cases, account, err := o.collect()
	if err != nil {
		return nil, err
	}
	e, err := runStored(ctx, cases, o.Options, usualAllowance)
	if err != nil {
		return nil, err
	}
	defer e.close()
	r, err := e.finish(ctx)
	if r != nil {
		e.notifyAll(account)
	}
	return r, err
}

// collect returns the cases, and lines that say what was taken and what was left out.
func (o ReplayOptions) collect() (cases []stored.Case, account []string, err error) {
	kits := registry.All()
	var only *generators.Kit
	if o.Format != "" {
		if only, err = registry.Find(o.Format); err != nil {
			return nil, nil, err
		}
		kits = []*generators.Kit{only}
	}
	reader := stored.NewReader(only)
	for _, path := range o.Paths {
		more, err := reader.Cases(path)
		if err != nil {
			return nil, nil, err
		}
		cases = append(cases, more...)
	}
	for _, k := range kits {
		if o.BuiltIn {
			more, err := stored.BuiltIn(k)
			if err != nil {
				return nil, nil, err
			}
			cases = append(cases, more...)
		}
	}
	all := len(cases)
	cases = slices.DeleteFunc(cases, func(c stored.Case) bool { return !slices.Contains(kits, c.Kit) })
	if all > 0 && len(cases) == 0 {
		return nil, nil, fmt.Errorf("none of the cases is of the format %s", o.Format)
	}
	account = reader.Lines(o.Paths...)
	if others := all - len(cases); others > 0 {
		account = append(account, fmt.Sprintf("left out %s of other formats", plural.Count(others, "case")))
	}
	return distinct(cases), account, nil
}

// distinct drops cases that were given twice, and renames others that share a name.
func distinct(cases []stored.Case) []stored.Case {
	seen := map[string][][]byte{}
	return slices.DeleteFunc(cases, func(c stored.Case) bool {
		earlier := seen[c.Name]
		if slices.ContainsFunc(earlier, func(data []byte) bool { return bytes.Equal(data, c.Data) }) {
			return true
		}
		if seen[c.Name] = append(earlier, c.Data); len(earlier) > 0 {
			c.Name += fmt.Sprint("-", len(earlier)+1)
		}
		return false
	})
}

// runStored runs the cases and explains their failures. The caller closes the result.
func runStored(ctx context.Context, cases []stored.Case, o Options, a allowance) (*batch, error) {
	var kits []*generators.Kit
	for _, c := range cases {
		if !slices.Contains(kits, c.Kit) {
			kits = append(kits, c.Kit)
		}
	}
	if o.Target != nil && len(kits) > 1 {
		return nil, errors.New("the cases are of several formats, and a target implements one; name it with --format")
	}
	s, err := openSession(ctx, reports.Replay, kits, &o)
	if err != nil {
		return nil, err
	}
	s.planned.Store(int64(len(cases)))
	e := &batch{session: s}
	err = s.watch(func() error {
		for _, l := range s.formats {
			if err := e.replay(ctx, l, cases); err != nil {
				return err
			}
		}
		return s.conclude(ctx, a)
	})
	if err != nil {
		s.close()
		return nil, err
	}
	return e, nil
}

func (e *batch) replay(ctx context.Context, l *formatRun, cases []stored.Case) error {
	var trials []*trial.Trial
	records := map[*trial.Trial]*corpus.Regression{}
	for _, c := range cases {
		r := c.Regression
		switch {
		case c.Kit != l.Kit:
			continue
		case r != nil && c.Area == stored.AreaFinding && r.Target != "" && l.Target == nil:
			why := fmt.Sprintf("it was found in the target %s; give that after --, or with --target", r.Target)
			e.results = append(e.results, &caseResult{formatRun: l, Judged: &triage.Judged{Trial: c.Trial, Verdict: oracles.Verdict{Status: oracles.Skip, Reason: why}}})
			continue
		case r != nil && r.Target == l.Capabilities.Name:
			records[c.Trial] = r
		case c.Dialect == "" && l.Target != nil:
			c.Dialect = l.Scope.Dialect
		}
		trials = append(trials, c.Trial)
	}
	if err := e.probe(ctx, l, trials); err != nil {
		return err
	}
	first := len(e.results)
	if err := e.run(ctx, l, trials); err != nil {
		return err
	}
	for _, a := range e.results[first:] {
		for _, j := range a.failures {
			if r := records[a.Trial]; r != nil {
				j.Stored = triage.StoredAs(r, j)
			}
		}
	}
	return nil
}

// Shrink makes the failing case at a path as small as it can within the time, and keeps
// its cause. The report has no finding if the case does not fail, and more than one if the
// target dies in another way on a smaller file.
func Shrink(ctx context.Context, path, format string, within time.Duration, o Options) (generators.Case, *reports.Report, error) {
	cases, _, err := ReplayOptions{Paths: []string{path}, Format: format}.collect()
	if err != nil {
		return generators.Case{}, nil, err
	}
	if len(cases) != 1 {
		return generators.Case{}, nil, fmt.Errorf("%s holds %d cases; give one file or finding", path, len(cases))
	}
	if r := cases[0].Regression; r == nil || r.Target == "" || o.Target != nil {
		cases[0].Area = stored.AreaFile
	}
	e, err := runStored(ctx, cases, o, allowance{base: within})
	if err != nil {
		return generators.Case{}, nil, err
	}
	defer e.close()
	smallest := cases[0].Case
	if len(e.results) > 0 && len(e.results[0].failures) > 0 {
		smallest = e.formats[0].triage.FindingOf(e.results[0].failures[0]).Example.Case
	}
	r, err := e.finish(ctx)
	return smallest, r, err
}
