// Package oracles judges cases: a case goes in and a verdict comes out. Oracles know
// no fuzzing engine, file system or clock, so campaigns, native fuzz targets and
// go-fuzz all call the same ones.
package oracles

// An Oracle is the name of a property that is checked.
type Oracle string

// The oracles.
const (
	RoundTrip    Oracle = "round-trip"
	Validity     Oracle = "validity"
	Robustness   Oracle = "robustness"
	Metamorphic  Oracle = "metamorphic"
	CrossFormat  Oracle = "cross-format"
	Differential Oracle = "differential"
)

// A Kind is a way to fail.
type Kind string

// The kinds of failure.
const (
	KindCrash           Kind = "crash"
	KindHang            Kind = "hang"
	KindOutOfMemory     Kind = "out-of-memory"
	KindSanitizer       Kind = "sanitizer"
	KindAcceptedInvalid Kind = "accepted-invalid"
	KindRefusedValid    Kind = "refused-valid"
	KindWrongOutcome    Kind = "wrong-outcome" // ok in place of a trap, or the reverse
	KindWrongOutput     Kind = "wrong-output"
	KindWrongResult     Kind = "wrong-result"
	KindWrongModel      Kind = "wrong-model"
	KindWrongBytes      Kind = "wrong-bytes"
)

// A Status is the first word of a verdict.
type Status string

// The statuses.
const (
	Pass Status = "passed"
	Fail Status = "failed"
	// Skip is for a case that needs something the target lacks.
	Skip Status = "skipped"
	// Inconclusive is for a case on which correct implementations may differ.
	Inconclusive Status = "inconclusive"
)
