package main

import (
	"bytes"
	"context"
	"errors"
	"os/exec"
	"time"
)

// replayTime is well past the minute after which replay reports a hang itself.
const replayTime = 5 * time.Minute

// An ending is what became of a crasher when it was run again.
type ending string

const (
	explained  ending = "explained" // replay wrote the finding
	unrepeated ending = "unrepeated"
	fatal      ending = "fatal" // replay died of it
)

type replayed struct {
	ending ending
	output []byte
}

// A replayer runs a crasher again, and has the run written to out.
type replayer func(crasher, out string) (replayed, error)

// replayWith gives each crasher a process of its own, since a stack overflow cannot be caught.
func replayWith(bytesmith string) replayer {
	return func(crasher, out string) (replayed, error) {
		ctx, cancel := context.WithTimeout(context.Background(), replayTime)
		defer cancel()
		var stderr bytes.Buffer
		cmd := exec.CommandContext(ctx, bytesmith, "replay", crasher, "--out", out)
		cmd.Stderr = &stderr
		if err := cmd.Run(); cmd.ProcessState == nil {
			return replayed{}, err
		}
		if !cmd.ProcessState.Exited() {
			stderr.WriteString(cmd.ProcessState.String())
		}
		return readEnding(cmd.ProcessState.ExitCode(), stderr.Bytes())
	}
}

// readEnding tells bytesmith's own status 2 from the Go runtime's by the last line.
func readEnding(status int, stderr []byte) (replayed, error) {
	stderr = bytes.TrimSpace(stderr)
	switch last := stderr[bytes.LastIndexByte(stderr, '\n')+1:]; {
	case status == 0:
		return replayed{ending: unrepeated}, nil
	case status == 1:
		return replayed{ending: explained}, nil
	case status == 2 && bytes.HasPrefix(last, []byte("bytesmith: ")):
		return replayed{}, errors.New(string(last))
	}
	return replayed{fatal, stderr}, nil
}
