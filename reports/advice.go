package reports

import (
	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// demands says what the level of a broken rule asks of an implementation.
var demands = map[formats.Level]string{
	formats.Must:   "Check this rule while loading, and refuse the file with an error before anything runs.",
	formats.Code:   "Check this rule, and either refuse the file or stop with an error on reaching the instruction.",
	formats.Should: "The file is unusual but not forbidden: either refuse it with an error, or treat it as usual.",
}

var remedies = map[oracles.Kind]string{
	oracles.KindCrash:           "No file may crash an implementation.",
	oracles.KindHang:            "No file may hang an implementation, unless its program loops.",
	oracles.KindOutOfMemory:     "Check sizes from the file against the bytes that are left before allocating.",
	oracles.KindSanitizer:       "The sanitizer's report names the faulty operation.",
	oracles.KindAcceptedInvalid: "The file is not well formed.",
	oracles.KindRefusedValid:    "The file is valid: accept it, or list what it uses under lacks in the target file.",
	oracles.KindWrongOutcome:    "Stop with an error where the expected run traps, and only there.",
	oracles.KindWrongOutput:     "Start from the first difference in the output.",
	oracles.KindWrongResult:     "The output is right, and the value that the program ends with is not.",
	oracles.KindWrongModel:      "The decoder reads a field wrongly: start from the first difference.",
	oracles.KindWrongBytes:      "The encoder writes a field wrongly: start from the first difference.",
}

// advice tells someone who does not know the format what to change.
func (f *Finding) advice() string {
	remedy := remedies[f.Kind]
	switch {
	case f.Rule != nil && f.Kind != oracles.KindRefusedValid:
		return remedy + " " + demands[f.Rule.Level]
	case f.Opcode != nil:
		return "Check how " + f.Opcode.Name + " is implemented against its effect. " + remedy
	default:
		return remedy
	}
}
