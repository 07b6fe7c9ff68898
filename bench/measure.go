package main

import (
	"bytes"
	"cmp"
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
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/bytesmith-fuzz/bytesmith/bench/internal/deep"
	"github.com/bytesmith-fuzz/bytesmith/bench/internal/journal"
	"github.com/bytesmith-fuzz/bytesmith/bench/internal/mutate"
	"github.com/bytesmith-fuzz/bytesmith/bench/internal/referee"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/curate"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/registry"
)

// A subject is an implementation, its faults, and what was measured on it.
type subject struct {
	name   string
	faults []mutate.Fault
	// deep is the one fault of a deep subject, and is nil for the other subjects.
	deep *deep.Fault

	mu        sync.Mutex
	campaigns map[string][]campaign     // by contestant
	findings  map[string]referee.Answer // by the ids of the faults that they were counted for
	pairs     []pair
	control   referee.Answer
	mishaps   []string // of the campaigns that ended early
}

func newSubject(name string, faults []mutate.Fault) *subject {
	return &subject{name: name, faults: faults, campaigns: map[string][]campaign{}, findings: map[string]referee.Answer{}}
}

// A campaign has the CPU time at which a contestant found each fault, by the fault's id.
type campaign map[string]time.Duration

// A result is what is kept of a campaign.
type result struct {
	Found campaign
	// Mishap says when and why the contestant ended, if it had time left and faults to find.
	Mishap string
}

func (s *subject) format() string {
	if s.deep != nil {
		return s.deep.Subject.Format.Name
	}
	if s.name == nativeName {
		return nativeFormat
	}
	return s.name
}

// measure goes seed by seed, so that a run that is stopped has treated all contestants alike.
func (a *arena) measure(ctx context.Context, jobs int) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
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
	name := fmt.Sprint(c.name, "-", seed, "-", a.Time)
	r, err := kept(a, s, name, func() (result, error) { return a.play(ctx, s, c, seed) })
	s.mu.Lock()
	defer s.mu.Unlock()
	s.campaigns[c.name] = append(s.campaigns[c.name], r.Found)
	if r.Mishap != "" {
		s.mishaps = append(s.mishaps, fmt.Sprintf("%s, seed %d, %s", c.name, seed, r.Mishap))
	}
	return err
}

// play runs a contestant on a subject, and has its journal judged.
func (a *arena) play(ctx context.Context, s *subject, c *contestant, seed int) (r result, err error) {
	dir, err := os.MkdirTemp(a.scratch, "")
	if err != nil {
		return r, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // a journal can take gigabytes
	st := &start{arena: a, seed: seed, journal: filepath.Join(dir, "journal")}
	args := c.on(s)(st)
	q := referee.Question{Format: s.format(), Journal: st.journal, Faults: len(s.faults)}
	if s.name == nativeName {
		q.Program = st.use(nativeProgram)
	}
	if err := errors.Join(a.build(ctx, st.needs...), equip(dir, s.format()), os.WriteFile(st.journal, nil, 0o666)); err != nil {
		return r, err
	}
	output, err := os.Create(filepath.Join(dir, "output"))
	if err != nil {
		return r, err
	}
	defer func() { _ = output.Close() }()
	command := exec.Command(args[0], args[1:]...)
	command.Dir, command.Stdout, command.Stderr = dir, output, output
	command.Env = append(os.Environ(), "GOMAXPROCS=1", "GOGC=400", "TMPDIR="+dir,
		journal.PathVariable+"="+st.journal, journal.FormatVariable+"="+s.format(), journal.FaultVariable+"="+s.deepID())
	budget := a.Time
	if c.fixed {
		budget = math.MaxInt64
	}
	clock, ended, failure := supervise(ctx, command, budget)
	if err := ctx.Err(); err != nil || clock == nil {
		return r, cmp.Or(err, failure)
	}
	q.End = clock.last().at
	answer, err := a.judge(ctx, s, q)
	if err != nil {
		return r, fmt.Errorf("%w\n%s", err, contents(dir, "output"))
	}
	r.Found = campaign{}
	for n, at := range answer.Shown {
		if used := clock.usedAt(at); used <= budget {
			r.Found[s.faults[n-1].ID] = used
		}
	}
	used := seconds(clock.last().used)
	endedEarly := ended && !c.fixed && len(answer.Shown) < len(s.faults)
	if endedEarly || c.fixed && failure != nil {
		r.Mishap = fmt.Sprintf("after %s: %v", used, cmp.Or(failure, errors.New("exit status 0")))
		log.Printf("%s: %s ended %s\n%s", s.name, c.name, r.Mishap, contents(dir, "output"))
	}
	log.Printf("%s: %s finds %d of %d faults in %s; its journal has %d requests",
		s.name, c.name, len(r.Found), len(s.faults), used, answer.Cases)
	return r, nil
}

// judge says when a journal first shows each of the subject's faults.
func (a *arena) judge(ctx context.Context, s *subject, q referee.Question) (referee.Answer, error) {
	if s.deep != nil {
		return replayDeep(ctx, *s.deep, q)
	}
	answer, err := a.ask(ctx, q)
	if err == nil && answer.Cases == 0 {
		err = errors.New("it ran no case")
	}
	return answer, err
}

// equip writes a format's samples to dir, and the dictionary that `bytesmith corpus export` makes of them.
func equip(dir, format string) error {
	k, err := registry.Find(format)
	if err != nil {
		return err
	}
	samples, err := curate.Samples(k)
	err = errors.Join(err, os.Mkdir(filepath.Join(dir, samplesDir), 0o777))
	for i, data := range samples {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, samplesDir, strconv.Itoa(i)), data, 0o666))
	}
	return errors.Join(err, os.WriteFile(filepath.Join(dir, dictionaryFile), []byte(curate.Dictionary(samples, k)), 0o666))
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

const schema = 2

// kept returns the measurement of that name on the same faults, and makes it if there is none.
func kept[T any](a *arena, s *subject, name string, measure func() (T, error)) (T, error) {
	hash := sha256.New()
	for _, f := range s.faults {
		hash.Write([]byte(f.ID))
	}
	path := filepath.Join(a.out, fmt.Sprintf("%s-%s-%.4x.json", strings.ReplaceAll(s.name, "/", "-"), name, hash.Sum(nil)))
	var r record[T]
	if data, err := os.ReadFile(path); err == nil && json.Unmarshal(data, &r) == nil && r.Schema == schema {
		return r.Result, nil
	}
	made, err := measure()
	if err != nil {
		return made, fmt.Errorf("%s, %s: %w", s.name, name, err)
	}
	data, err := json.Marshal(record[T]{schema, made})
	return made, errors.Join(err, os.WriteFile(path, data, 0o666))
}
