package triage

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// pendingName follows the format's in the cause of failures that wait for an explanation.
const pendingName = "/unexplained/pending"

// A key tells findings apart.
type key struct {
	cause string
	role  oracles.Role
	kind  oracles.Kind
}

func keyOf(cause string, j *Judged) key { return key{cause, j.Verdict.Role, j.Verdict.Kind} }

// A ledger keeps each failure from when it is seen until a finding counts it. A report has
// the waiting ones too, as pending findings, so a run that ends early loses none.
type ledger struct {
	added   int64
	waiting []*Judged
	// seen has the symptom of each failure that was taken in.
	seen map[symptom]bool

	mu sync.Mutex
	// noticed has the failures that were seen in passing, one for each signature.
	noticed []*Judged
}

// Add takes in a failure. Unless Attribute has given it a finding, it waits for ExplainNext.
func (t *Triage) Add(j *Judged) {
	t.seen[j.symptom()] = true
	if t.added++; j.Finding != nil {
		t.count(j)
	} else {
		t.waiting = append(t.waiting, j)
	}
}

// count adds a failure to its finding.
func (t *Triage) count(j *Judged) {
	const mostWords = 8
	f := j.Finding
	f.Count++
	t.noteCase(f, j)
	if w := wrongWord(&j.Verdict); w != "" && len(f.wrongWords) < mostWords && !slices.Contains(f.wrongWords, w) {
		f.wrongWords = append(f.wrongWords, w)
	}
}

// Waiting returns how many failures have no cause yet.
func (t *Triage) Waiting() int { return len(t.waiting) }

// ExplainNext counts the next waiting failure in a finding, and returns that if it
// is new. It calls store before it shrinks anything. With an error, or if the budget was too
// small, the failure goes on waiting.
func (t *Triage) ExplainNext(ctx context.Context, b *Budget, store func() error) (*Finding, error) {
	// A long program is slow to shrink, as is one that has used up a budget. Another may well show its cause first.
	isQuick := func(j *Judged) bool { return j.attempts == 0 && (!j.isProgram() || !isLong(j)) }
	if i := slices.IndexFunc(t.waiting, isQuick); i > 0 {
		t.waiting[0], t.waiting[i] = t.waiting[i], t.waiting[0]
	}
	j := t.waiting[0]
	f := t.Attribute(ctx, j)
	if f == nil {
		err := store()
		if err == nil {
			f, err = t.explain(ctx, j, b)
		}
		if err != nil {
			return nil, err
		}
	}
	if f == nil {
		t.waiting = append(t.waiting[1:], j)
	} else if t.file(j, f) {
		return f, nil
	}
	return nil, nil
}

// AddOwn takes in a failure of bytesmith's own code that is too dangerous to run again.
func (t *Triage) AddOwn(j *Judged) {
	t.Add(j)
	t.file(j, newFinding(j, j, t.byVerdict(j)))
}

// Settle is for when no time is left. It counts the waiting failures that look just like a finding,
// and those on a file that ends at a broken rule.
func (t *Triage) Settle() {
	for _, j := range slices.Clone(t.waiting) {
		if f := cmp.Or(t.byLikeness(j), t.byBrokenRule(j)); f != nil {
			t.file(j, f)
		}
	}
}

// byBrokenRule suspects the rule at which the reference stops, or returns nil.
func (t *Triage) byBrokenRule(j *Judged) *Finding {
	if !j.ofTarget() || j.Verdict.Topic != "" || len(j.Earlier) > 0 || j.View.CrashOnly() {
		return nil
	}
	broken := t.subject.Kit.Rule(formats.RuleID(j.View.Result.Cause))
	if j.View.Malformed() {
		broken = j.rule()
	} else if broken == nil || !j.printsAllExpected() {
		return nil
	}
	return newFinding(j, j, t.named(rule(broken.ID)))
}

// file counts a waiting failure in the finding that has the cause of f, which is f if there is none.
func (t *Triage) file(j *Judged, f *Finding) (isNew bool) {
	if i := slices.Index(t.waiting, j); i >= 0 {
		t.waiting = slices.Delete(t.waiting, i, i+1)
	}
	k := keyOf(f.Cause, j)
	if isNew = t.byKey[k] == nil; isNew {
		f.ID, f.signatures = t.freeID(k, j), map[signature]bool{}
		t.byKey[k], t.Findings = f, append(t.Findings, f)
	}
	j.Finding = t.byKey[k]
	t.count(j)
	if j.Stored != nil && j.Stored.Released {
		j.Finding.released = append(j.Finding.released, j.Stored.Cause)
	}
	if isNew || f != j.Finding {
		t.learn(j.Finding, f)
	}
	return isNew
}

// learn adds to a finding what the experiments on another of its failures have shown.
func (t *Triage) learn(f, again *Finding) {
	if f.explained++; again.unfinished {
		f.explained = max(f.explained, wellKnown) // the next one would take as long, and tell as little
	}
	f.signatures[signatureOf(&again.Example.Verdict)] = true
	if len(again.needs) > 0 && again.needs[0].kind == operationTrait {
		f.forms = append(f.forms, t.profile(again.Example).forms(again.needs[0].name)...)
	}
	isFirmer := again.certainty == reports.Confirmed && f.certainty != reports.Confirmed || f.unfinished
	if isFirmer && !again.unfinished && len(again.needs) > 0 && !again.Flaky {
		f.Example, f.diagnosis, f.Flaky = again.Example, again.diagnosis, false
	}
}

func (t *Triage) freeID(k key, j *Judged) string {
	id := k.id()
	if stored := j.Stored; stored != nil && stored.ID != "" && stored.Cause == k.cause {
		id = stored.ID
	}
	// A released finding of another kind may have brought the id along.
	if slices.ContainsFunc(t.Findings, func(other *Finding) bool { return other.ID == id }) {
		id += "-" + string(k.kind)
	}
	return id
}

// Pending returns the waiting failures as findings: one for each role, kind and way of dying.
func (t *Triage) Pending() (findings []*Finding) {
	byKey := map[key]*Finding{}
	for _, j := range t.waiting {
		k := t.pendingKey(j)
		if byKey[k] == nil {
			byKey[k] = t.FindingOf(j)
			findings = append(findings, byKey[k])
		}
		byKey[k].Count++
		byKey[k].Waiting = append(byKey[k].Waiting, j)
	}
	return findings
}

func (t *Triage) pendingKey(j *Judged) key {
	return keyOf(t.subject.Kit.Name+pendingName+signatureOf(&j.Verdict).suffix(), j)
}

// FindingOf returns the finding that counts a failure, or a stand-in for its pending one.
func (t *Triage) FindingOf(j *Judged) *Finding {
	if j.Finding != nil {
		return j.Finding
	}
	k := t.pendingKey(j)
	f := newFinding(j, j, diagnosis{name: k.cause, certainty: reports.Unexplained})
	f.ID = k.id()
	return f
}

// IsPending reports whether the finding's failures wait for an explanation.
func (f *Finding) IsPending() bool { return strings.Contains(f.Cause, pendingName) }

func (f *Finding) failsLike(j *Judged) bool {
	return f.First.Verdict.Role == j.Verdict.Role && f.First.Verdict.Kind == j.Verdict.Kind
}

// Notice keeps a failure that is not one of the run's cases, for AddNoticed. It may run
// concurrently with any method.
func (t *Triage) Notice(j *Judged) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !slices.ContainsFunc(t.noticed, func(other *Judged) bool { return other.symptom() == j.symptom() }) {
		t.noticed = append(t.noticed, j)
	}
}

// AddNoticed takes in the noticed failures, but for those that look like one that it has.
func (t *Triage) AddNoticed() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, j := range t.noticed {
		if !t.seen[j.symptom()] {
			j.inPassing = true
			t.Add(j)
		}
	}
	t.noticed = nil
}

// A symptom is all that tells two failures apart before any experiment.
type symptom struct {
	signature
	needsEarlier bool
}

func (j *Judged) symptom() symptom { return symptom{signatureOf(&j.Verdict), len(j.Earlier) > 0} }

// ask returns the target's verdict on a variant of a failing case. It notices a death, which
// may come from another fault, and a failure that needs earlier cases.
func (t *Triage) ask(ctx context.Context, j *Judged, role oracles.Role) (oracles.Verdict, error) {
	answers, err := t.subject.Ask(ctx, j.Trial, j.View, role)
	for _, a := range answers {
		if a.Status == oracles.Fail && (trial.Died(&a.Verdict) || len(a.Earlier) > len(j.Earlier)) {
			t.Notice(j.with(a))
		}
	}
	return answers[len(answers)-1].Verdict, err
}

// Balance returns an error unless the findings count each failure that was taken in.
func (t *Triage) Balance(counted int64) error {
	if counted != t.added {
		return fmt.Errorf("the run saw %d failures of %s and its findings count %d; please report this fault of bytesmith",
			t.added, t.subject.Kit.Name, counted)
	}
	return nil
}
