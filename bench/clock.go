package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A clock turns the time of day into the CPU time that a process and its descendants
// had used by then, so that other load on the machine changes no figure.
type clock []reading

type reading struct {
	at   time.Time
	used time.Duration
}

func (c clock) last() reading { return c[len(c)-1] }

// usedAt interpolates between the two nearest readings.
func (c clock) usedAt(t time.Time) time.Duration {
	i, _ := slices.BinarySearchFunc(c, t, func(r reading, t time.Time) int { return r.at.Compare(t) })
	if i == 0 || i == len(c) {
		return c[min(i, len(c)-1)].used
	}
	before, after := c[i-1], c[i]
	return before.used + time.Duration(float64(after.used-before.used)*float64(t.Sub(before.at))/float64(after.at.Sub(before.at)))
}

// supervise runs a command until it ends, or has used the budget, and leaves none of its processes.
func supervise(ctx context.Context, command *exec.Cmd, budget time.Duration) (c clock, ended bool, err error) {
	c = clock{{at: time.Now()}}
	if err := command.Start(); err != nil {
		return nil, false, err
	}
	var failure error
	done := make(chan struct{})
	go func() { failure = command.Wait(); close(done) }()
	threads := map[string]time.Duration{} // those that have ended keep their last reading
	for c.last().used < budget && ctx.Err() == nil {
		select {
		case <-done:
			return append(c, reading{time.Now(), max(c.last().used, command.ProcessState.UserTime()+command.ProcessState.SystemTime())}), true, failure
		// Readings cost time too, so they thin out: each step is a small share of the time so far.
		case <-time.After(min(5*time.Millisecond+c.last().used/50, 100*time.Millisecond)):
		}
		family(command.Process.Pid, func(thread string) {
			var used time.Duration
			if _, err := fmt.Sscan(contents(thread, "schedstat"), &used); err == nil {
				threads[thread] = used
			}
		})
		now := reading{at: time.Now()}
		for _, used := range threads {
			now.used += used
		}
		c = append(c, now)
	}
	stop(command.Process, done)
	return c, false, ctx.Err()
}

// stop interrupts a process, so that AFL++ frees its shared memory, and then kills all that is left.
func stop(root *os.Process, done <-chan struct{}) {
	var processes []*os.Process // these are handles, which no later process can inherit as it can an id
	for _, pid := range family(root.Pid, func(string) {}) {
		if p, err := os.FindProcess(pid); err == nil {
			processes = append(processes, p)
		}
	}
	_ = root.Signal(os.Interrupt)
	select {
	case <-done:
	case <-time.After(2 * time.Second):
	}
	for _, p := range processes {
		_, _ = p.Kill(), p.Release()
	}
}

// family returns a process and its descendants, and visits the directory of each thread.
func family(root int, visit func(thread string)) []int {
	pids := []int{root}
	for i := 0; i < len(pids); i++ {
		threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*", pids[i]))
		for _, thread := range threads {
			visit(thread)
			for child := range strings.FieldsSeq(contents(thread, "children")) {
				if pid, err := strconv.Atoi(child); err == nil {
					pids = append(pids, pid)
				}
			}
		}
	}
	return pids
}

// contents is empty if the thread has just ended.
func contents(thread, name string) string {
	data, _ := os.ReadFile(filepath.Join(thread, name))
	return string(data)
}
