package triage

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/shrink"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

const (
	// A budget is charged hangCost for a run that hangs, and one for each stepsPerRun of the reference.
	hangCost, stepsPerRun = 20, 50_000
	// The steps that the reference charges for making data are so many times cheaper than instructions.
	cheapSteps = 16
	// A variant is taken to hang after patience times as long as a run that ends, and
	// no sooner than minPatience. The last one is then given the target's whole time.
	patience    = 10
	minPatience = 150 * time.Millisecond
	controlTime = 3 * time.Second
	// slowStep is the time that a step of a long program may take.
	slowStep = 2 * time.Microsecond
)

// A Budget bounds the experiments on a failure. It counts runs, so that the result does not
// depend on the machine, unless it has a deadline too.
type Budget struct {
	Runs     int
	Deadline time.Time
}

func (b *Budget) spent() bool {
	return b.Runs <= 0 || !b.Deadline.IsZero() && time.Now().After(b.Deadline)
}

// An experiment runs variants of one failing case. The reference judges each first.
type experiment struct {
	*Triage
	ctx    context.Context
	budget *Budget
	// first is the failure as it was given, and best the smallest variant that fails as it does.
	first, best *Judged
	// nearest is the largest variant of best that passes, and runs to its end.
	nearest   *Judged
	anyPassed bool
	// tries is how often a variant must pass, if the failure comes and goes.
	tries   int
	slowest time.Duration // of the variants that ended
	steps   int64         // of the reference, and not yet charged
	// needsSize is set if the program stayed large when whole statements were removed.
	needsSize bool
	// cut is set once a variant was left untried, for lack of budget or for err.
	cut bool
	err error
}

func (t *Triage) experiment(ctx context.Context, j *Judged, b *Budget) *experiment {
	return &experiment{Triage: t, ctx: ctx, budget: b, first: j, best: j, tries: 1}
}

// weigh may run controls for a little longer than the budget, so that a failure on which
// that was spent still gets a name.
func (e *experiment) weigh(of trait) weight {
	ctx, cancel := e.until(controlTime)
	defer cancel()
	return e.Triage.weigh(ctx, of, e.first)
}

// until returns a context that ends so long after the budget's deadline, if there is one.
func (e *experiment) until(overtime time.Duration) (context.Context, context.CancelFunc) {
	if e.budget.Deadline.IsZero() {
		return context.WithCancel(e.ctx)
	}
	return context.WithDeadline(e.ctx, e.budget.Deadline.Add(overtime))
}

func (e *experiment) stopped() bool {
	e.cut = e.cut || e.err != nil || e.ctx.Err() != nil || e.budget.spent()
	return e.cut
}

// variant returns a case with the reference's verdict and the steps of its run, or nil if a
// target's failure on it would say nothing about the first case.
func (e *experiment) variant(c generators.Case) (*Judged, *profile) {
	first := e.first
	j, p := &Judged{Trial: trial.Fixed("", first.Area, c)}, newProfile()
	j.Limits, j.Inspect, j.Earlier = first.Limits, first.Inspect, first.Earlier
	if !first.ofTarget() {
		j.View, j.Verdict = e.subject.Check(j.Trial, nil)
		return j, p
	}
	// Many variants loop for ever.
	j.Limits.Fuel = e.best.View.Result.Steps*5/4 + 1000
	j.View, j.Verdict = e.subject.Check(j.Trial, p.tracer(e.subject.Kit.Opcodes, 0, endless))
	if j.View != nil {
		e.steps += int64(p.steps+len(j.Data)) + (j.View.Result.Steps-int64(p.steps))/cheapSteps
		e.budget.Runs, e.steps = e.budget.Runs-int(e.steps/stepsPerRun), e.steps%stepsPerRun
	}
	if j.Verdict.Status != oracles.Pass || !keepsStanding(first, j.View) {
		return nil, nil
	}
	j.Limits = first.Limits
	return j, p
}

// keepsStanding reports whether a variant is as defined as the first case, and breaks no new rule.
func keepsStanding(j *Judged, v *oracles.View) bool {
	first := j.View
	if v.Doubt(j.Verdict.Role) != "" || v.Malformed() != first.Malformed() {
		return false
	}
	if v.CrashOnly() && (!first.CrashOnly() || v.Result.Cause != first.Result.Cause || v.Result.Caveat != first.Result.Caveat) {
		return false
	}
	hasRun := j.Verdict.Role == oracles.Run && j.Verdict.Actual.Outcome != string(oracles.Refused) && !v.Malformed()
	if hasRun && v.Result.Outcome != formats.OK && v.Result.Cause != first.Result.Cause {
		return false
	}
	if len(v.Kit.Dialects) > 1 && !v.Valid() && isDetected(first) && !isDetected(v) {
		return false
	}
	return !slices.ContainsFunc(v.Broken(), func(id formats.RuleID) bool { return !first.Reading.Breaks(id) })
}

// isDetected reports whether a user who names no dialect sees the file as the view does.
func isDetected(v *oracles.View) bool {
	r, err := v.Kit.Read(v.Data, "")
	return err == nil && r.Dialect == v.Dialect
}

// run gives a variant the target's verdict, and reports whether it fails as the first case does.
func (e *experiment) run(j *Judged) (fails bool) {
	for try := 0; try < e.tries && e.first.ofTarget() && j.Verdict.Status == oracles.Pass; try++ {
		if j.Verdict = (oracles.Verdict{}); !e.stopped() {
			j.Verdict = e.askBriefly(j)
		}
	}
	if j.traits = nil; j.passes() && j.View.Result.Outcome == formats.OK {
		e.anyPassed = true
		if e.nearest == nil || len(j.Data) > len(e.nearest.Data) {
			e.nearest = j
		}
	}
	return sameFailure(&j.Verdict, &e.first.Verdict)
}

// askBriefly does not wait long for a variant that seems to hang. It takes that for a hang if the
// first case is one, and otherwise for no answer: a wrong value often makes a variant loop.
func (e *experiment) askBriefly(j *Judged) oracles.Verdict {
	ctx, cancel := context.WithTimeout(e.ctx, e.waitFor(j))
	defer cancel()
	start := time.Now()
	verdict, err := e.ask(ctx, j, e.first.Verdict.Role)
	switch {
	case e.ctx.Err() != nil:
		return oracles.Verdict{}
	case ctx.Err() != nil:
		e.budget.Runs -= hangCost
		e.timeOfEmptyFile() // a pipe target must start again, in time that is not the next variant's
		if verdict = e.first.Verdict; verdict.Kind != oracles.KindHang {
			return oracles.Verdict{}
		}
		verdict.Expected.Output, verdict.Actual.Output = formats.Text(j.View.Result.Stdout), ""
		return verdict
	case verdict.Kind == oracles.KindHang:
		e.budget.Runs -= hangCost
	case e.first.Verdict.Kind != oracles.KindHang:
		e.slowest = max(e.slowest, time.Since(start))
	}
	e.budget.Runs, e.err = e.budget.Runs-1, err
	return verdict
}

func (e *experiment) waitFor(j *Judged) time.Duration {
	least := minPatience
	if e.first.Verdict.Kind != oracles.KindHang {
		if least = time.Second; e.slowest == 0 && isLong(j) {
			return math.MaxInt64 // nothing says yet how fast the target's steps are
		}
	}
	if e.slowest == 0 {
		e.slowest = e.timeOfEmptyFile()
	}
	return max(patience*e.slowest, least) + time.Duration(j.View.Result.Steps)*slowStep
}

// timeOfEmptyFile gives up after a second. If that file hangs too, no variant is worth the wait.
func (e *experiment) timeOfEmptyFile() time.Duration {
	ctx, cancel := context.WithTimeout(e.ctx, time.Second)
	defer cancel()
	start := time.Now()
	_, _, _ = e.subject.Judge(ctx, trial.Raw([]byte{}, e.subject.Scope.Dialect), nil) // only the time matters
	return time.Since(start)
}

func (e *experiment) adopt(j *Judged) { e.best, e.nearest = j, nil }

// test returns a shrinker's test. It asks the target only about the variants that are fit, and
// adopts those that fail as the first case does, and that same accepts. Both may be nil.
func (e *experiment) test(fit func(*Judged, *profile) bool, same func(*Judged) bool) shrink.Test {
	return func(c generators.Case) shrink.Answer {
		if e.stopped() {
			return shrink.Stop
		}
		j, p := e.variant(c)
		if j == nil || fit != nil && !fit(j, p) {
			return shrink.Unfit
		}
		if !e.run(j) || same != nil && !same(j) {
			return shrink.Differs
		}
		e.adopt(j)
		return shrink.Same
	}
}

func sameFailure(a, b *oracles.Verdict) bool {
	if a.Kind == oracles.KindAcceptedInvalid && a.Role != "" && a.Actual.Outcome != b.Actual.Outcome {
		return false // a program that runs to its end shows acceptance best
	}
	return a.Status == oracles.Fail && signatureOf(a) == signatureOf(b)
}

// verify goes back to the first case unless the smallest fails once more, in a new process
// and with the target's whole time.
func (e *experiment) verify() {
	if e.err != nil || e.best == e.first || !e.first.ofTarget() || e.tries > 1 {
		return
	}
	answer, err := e.subject.AskNew(e.ctx, e.best.Trial, e.best.View, e.first.Verdict.Role)
	switch {
	case e.ctx.Err() != nil && e.first.Verdict.Kind != oracles.KindHang:
	case e.ctx.Err() == nil && err != nil:
		e.err = err
	case sameFailure(&answer.Verdict, &e.first.Verdict):
		e.best.Verdict, e.best.traits = answer.Verdict, nil
	default:
		if answer.Status == oracles.Fail {
			e.Notice(e.best.with(answer))
		}
		e.adopt(e.first)
		e.cut = true
	}
}
