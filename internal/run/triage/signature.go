package triage

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// A signature is what stays the same about a failure while its case is shrunk.
type signature struct {
	oracle oracles.Oracle
	role   oracles.Role
	kind   oracles.Kind
	topic  string
	// death has the signal or status of a crash, and its top frames and class of error, or else its message.
	death string
}

var (
	// fatalLine matches the line in which a program says why it gives up.
	fatalLine  = regexp.MustCompile(`(?im)^.*(?:assert|panic|fatal|abort|error|exception|terminate|unreachable).*$`)
	errorClass = regexp.MustCompile(`\b[A-Z]\w*(?:Exception|Error)\b`)
	// variableWord matches what changes with the input: quoted text, paths and numbers. Its group
	// is a place in the source, which does not.
	variableWord = regexp.MustCompile(`(?:\S*/)?(\w+\.[a-z]+:\d+)|"[^"]*"|\S*/\S*|-?\w*\d\w*`)
)

// maxMessage is how many bytes of a target's message are compared.
const maxMessage = 1 << 10

func signatureOf(v *oracles.Verdict) signature {
	s := signature{oracle: v.Oracle, role: v.Role, kind: v.Kind, topic: v.Topic}
	if v.Kind != oracles.KindCrash && v.Kind != oracles.KindSanitizer {
		return s
	}
	s.death = strings.Join(v.Frames, "\n")
	if v.Role == "" {
		return s
	}
	if v.Frames == nil {
		s.death = fatalMessage(v)
	} else if class := errorClass.FindString(string(v.Actual.Diagnostics)); class != "" {
		s.death += "\n" + class
	}
	detail := string(v.Actual.Detail)
	if !ofLauncher.MatchString(detail) {
		detail = withoutVariables(detail) // an adapter's own words
	}
	s.death = detail + "\n" + s.death
	return s
}

func fatalMessage(v *oracles.Verdict) string {
	return withoutVariables(fatalLine.FindString(string(v.Actual.Diagnostics)))
}

func withoutVariables(message string) string {
	return variableWord.ReplaceAllString(message[:min(len(message), maxMessage)], "#$1")
}

// leastTelling is the length of a right and a wrong word that two faults are unlikely to share.
const leastTelling = 16

// wrongWord returns the first wrong word of the output with the right one, if they are telling: they
// are long, or are two spellings of one word, such as "inf" and "+Inf".
func wrongWord(v *oracles.Verdict) string {
	if v.Kind != oracles.KindWrongOutput {
		return ""
	}
	const separators = " \n\",[]{}"
	at := v.Divergence()
	word := func(output string) string {
		rest := output[strings.LastIndexAny(output[:at], separators)+1:]
		return rest[:strings.IndexAny(rest+" ", separators)]
	}
	right, wrong := word(string(v.Expected.Output)), word(string(v.Actual.Output))
	isRespelled := words.MatchString(right) && strings.EqualFold(words.FindString(right), words.FindString(wrong))
	if len(right)+len(wrong) < leastTelling && !isRespelled || right == "" || wrong == "" {
		return ""
	}
	return fmt.Sprintf("%.100s %.100s", right, wrong)
}

// suffix tells the way of dying apart in the name of a cause. It is empty for other failures.
func (s signature) suffix() string {
	if s.death == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(s.death))
	return fmt.Sprintf("-%x", sum[:3])
}
