package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/bytesmith-fuzz/bytesmith/bench/internal/journal"
	"github.com/bytesmith-fuzz/bytesmith/bench/internal/mutate"
	"github.com/bytesmith-fuzz/bytesmith/bench/internal/referee"
	"github.com/bytesmith-fuzz/bytesmith/corpus"
)

// A subject is an implementation, its faults, and what was measured on it.
type subject struct {
	name   string
	faults []mutate.Fault

	mu        sync.Mutex
	campaigns map[string][]campaign     // by contestant
	findings  map[string]referee.Answer // by the ids of the faults that they were counted for
	pairs     []pair
	control   referee.Answer
}

// A campaign has the CPU time at which a contestant found each fault, by the fault's id.
type campaign map[string]time.Duration

func (s *subject) format() string {
	if s.name == nativeName {
		return nativeFormat
	}
	return s.name
}

// measure goes seed by seed, so that a run that is stopped has treated all contestants alike.
func (a *arena) measure(ctx context.Context, jobs int) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for _, s := range a.subjects {
		s.campaigns, s.findings = map[string][]campaign{}, map[string]referee.Answer{}
	}
	for seed := range a.Seeds + 1 {
		for _, s := range a.subjects {
			for _, c := range contestants {
				if slices.Contains(a.Contestants, c.name) && c.on(s) != nil && c.fixed == (seed == 0) {
					group.Go(func() error { return a.contest(ctx, s, c, seed) })
				}
			}
		}
	}
	for _, s := range a.subjects {
		if s.name == nativeName {
			continue
		}
		if slices.Contains(a.Contestants, control) {
			group.Go(func() error { return a.runControl(ctx, s) })
		}
		if slices.Contains(a.Contestants, findings) {
			group.Go(func() error { return a.countFindings(ctx, s) })
		}
	}
	return group.Wait()
}

func (a *arena) contest(ctx context.Context, s *subject, c *contestant, seed int) error {
	result, err := kept(a, s, fmt.Sprint(c.name, "-", seed, "-", a.Time), func() (campaign, error) { return a.play(ctx, s, c, seed) })
	s.mu.Lock()
	defer s.mu.Unlock()
	s.campaigns[c.name] = append(s.campaigns[c.name], result)
	return err
}

// play runs a contestant against a correct implementation, and has its journal replayed on the faulty ones.
func (a *arena) play(ctx context.Context, s *subject, c *contestant, seed int) (_ campaign, err error) {
	dir, err := os.MkdirTemp(a.scratch, "")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // a journal can take gigabytes
	st := &start{arena: a, seed: seed, journal: filepath.Join(dir, "journal")}
	args := c.on(s)(st)
	q := referee.Question{Format: s.format(), Journal: st.journal, Faults: len(s.faults)}
	if s.name == nativeName {
		q.Program = st.use(nativeProgram)
	}
	output, err := os.Create(filepath.Join(dir, "output"))
	if err := errors.Join(err, a.build(ctx, st.needs...), writeSamples(s.format(), filepath.Join(dir, "corpus"))); err != nil {
		return nil, err
	}
	defer func() { _ = output.Close() }()
	command := exec.Command(args[0], args[1:]...)
	command.Dir, command.Stdout, command.Stderr = dir, output, output
	command.Env = append(os.Environ(), "GOMAXPROCS=1", "TMPDIR="+dir, journal.PathVariable+"="+st.journal, journal.FormatVariable+"="+s.format())
	budget := a.Time
	if c.fixed {
		budget = math.MaxInt64
	}
	clock, ended, err := supervise(ctx, command, budget)
	if err == nil && ended != c.fixed {
		err = errors.New("it ended before its time")
	}
	if err != nil {
		return nil, fmt.Errorf("%w\n%s", err, contents(dir, "output"))
	}
	q.End = clock.last().at
	answer, err := a.ask(ctx, q)
	if err == nil && answer.Cases == 0 {
		return nil, fmt.Errorf("it ran no case\n%s", contents(dir, "output"))
	}
	result := campaign{}
	for n, at := range answer.Shown {
		if used := clock.usedAt(at); used <= budget {
			result[s.faults[n-1].ID] = used
		}
	}
	log.Printf("%s: %s finds %d of %d faults with %d requests in %.1f s", s.name, c.name, len(result), len(s.faults), answer.Cases, clock.last().used.Seconds())
	return result, err
}

func writeSamples(format, dir string) error {
	samples, err := corpus.Samples(format)
	err = errors.Join(err, os.Mkdir(dir, 0o777))
	for _, s := range samples {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, s.Name), s.Data, 0o666))
	}
	return err
}

// refereeMemory bounds the referee's address space, in KiB, should a fault get past the guards in its copy.
const refereeMemory = "8000000"

func (a *arena) ask(ctx context.Context, q referee.Question) (answer referee.Answer, err error) {
	question, err := json.Marshal(q)
	if err := errors.Join(err, a.build(ctx, refereeProgram)); err != nil {
		return answer, err
	}
	command := exec.CommandContext(ctx, "sh", "-c", `ulimit -v "$1" && GOMAXPROCS=1 GOGC=400 exec "$0"`, a.path(refereeProgram), refereeMemory)
	command.Stdin, command.Stderr = bytes.NewReader(question), os.Stderr
	output, err := command.Output()
	if err != nil {
		return answer, fmt.Errorf("the referee: %w", err)
	}
	return answer, json.Unmarshal(output, &answer)
}

// A record is a measurement as it is kept.
type record[T any] struct {
	Schema int `json:"schema"`
	Result T   `json:"result"`
}

const schema = 1

// kept returns the measurement of that name on the same faults, and makes it if there is none.
func kept[T any](a *arena, s *subject, name string, measure func() (T, error)) (T, error) {
	hash := sha256.New()
	for _, f := range s.faults {
		hash.Write([]byte(f.ID))
	}
	path := filepath.Join(a.out, fmt.Sprintf("%s-%s-%.4x.json", s.name, name, hash.Sum(nil)))
	var r record[T]
	if data, err := os.ReadFile(path); err == nil && json.Unmarshal(data, &r) == nil && r.Schema == schema {
		return r.Result, nil
	}
	result, err := measure()
	if err != nil {
		return result, fmt.Errorf("%s, %s: %w", s.name, name, err)
	}
	data, err := json.Marshal(record[T]{schema, result})
	return result, errors.Join(err, os.WriteFile(path, data, 0o666))
}
