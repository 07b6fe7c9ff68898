package triage

import (
	"context"
	"slices"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/modeljson"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// A recorder keeps a target's last output.
type recorder struct {
	oracles.Target
	output []byte
}

func (r *recorder) Do(ctx context.Context, request oracles.Request) (oracles.Response, error) {
	response, err := r.Target.Do(ctx, request)
	r.output = response.Output
	return response, err
}

// readBack asks a target that can rewrite or decode a file what it makes of a program. If it gets
// a field wrong, readBack returns that, and the file as the target has read it.
func (t *Triage) readBack(ctx context.Context, j *Judged) (field string, file []byte) {
	roles := []oracles.Role{oracles.Rewrite, oracles.Decode}
	i := slices.IndexFunc(roles, t.subject.Capabilities.Has)
	if i < 0 || j.Verdict.Role != oracles.Run {
		return "", nil
	}
	target := &recorder{Target: t.subject.Target}
	verdict, _ := oracles.Compare(ctx, j.View, target, roles[i]) // the run meets an error again
	if trial.Died(&verdict) {
		t.Notice(j.with(trial.Answer{Verdict: verdict}))
	}
	if verdict.Kind == oracles.KindWrongBytes {
		return verdict.Topic, target.output
	}
	if verdict.Kind == oracles.KindWrongModel {
		ownFormat := func(string) (*formats.Format, error) { return t.subject.Kit.Format, nil }
		if _, model, _, err := modeljson.Unmarshal(target.output, ownFormat); err == nil {
			file, _ = model.Encode()
		}
	}
	return verdict.Topic, file
}

// byReader blames a field that the target reads wrongly, if the reference, given the file as the
// target has read it, does just what the target did. No instruction is then at fault.
func (t *Triage) byReader(ctx context.Context, j *Judged) (diagnosis, bool) {
	field, file := t.readBack(ctx, j)
	if field == "" || file == nil {
		return diagnosis{}, false
	}
	asRead := &Judged{Trial: trial.Fixed("", j.Area, j.View.Case)}
	asRead.Data, asRead.Limits.Fuel = file, fuelForAnotherReading(j.View)
	if asRead.View, _ = t.subject.Check(asRead.Trial, nil); asRead.View == nil || sameRun(asRead, j) {
		return diagnosis{}, false
	}
	name := t.subject.Kit.Name + "/" + suite.AreaContainer + "/" + field
	return diagnosis{name: name, certainty: reports.Confirmed, misread: field}, j.behavesAs(&asRead.View.Result)
}
