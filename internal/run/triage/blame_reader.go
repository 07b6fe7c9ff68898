package triage

import (
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// blameReader asks a target that can decode or rewrite a file what it makes of the smallest case.
// If it gets a field wrong, it has run another program than the file holds, and no instruction is
// to blame. That says nothing if it gets most files wrong, as a faulty writer may.
func (e *experiment) blameReader() (diagnosis, bool) {
	ctx, cancel := e.until(controlTime)
	defer cancel()
	for _, role := range []oracles.Role{oracles.Decode, oracles.Rewrite} {
		if e.first.Verdict.Role != oracles.Run || !e.subject.Capabilities.Has(role) {
			continue
		}
		read := &Judged{Trial: e.best.Trial, View: e.best.View}
		if read.Verdict, _ = e.ask(ctx, read, role); read.Verdict.Status != oracles.Fail || read.Verdict.Topic == "" {
			break
		}
		if w := e.Triage.weigh(ctx, wellFormed, read); len(w.failed) < w.passed {
			field := read.Verdict.Topic
			name := e.subject.Kit.Name + "/" + suite.AreaContainer + "/" + field
			return diagnosis{name: name, certainty: reports.Suspected, misread: field, unfinished: e.stopped()}, true
		}
	}
	return diagnosis{}, false
}
