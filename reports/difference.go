package reports

import (
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// A difference is the first place where two texts part.
type difference struct {
	offset    int // in bytes, at the start of a character
	line      int // counted from 1
	lineStart int
}

// firstDifference reports false for equal texts.
func firstDifference(expected, actual string) (difference, bool) {
	if expected == actual {
		return difference{}, false
	}
	i := 0
	for i < len(expected) && i < len(actual) && expected[i] == actual[i] {
		i++
	}
	i = min(characterStart(expected, i), characterStart(actual, i))
	shared := expected[:i]
	return difference{i, 1 + strings.Count(shared, "\n"), strings.LastIndexByte(shared, '\n') + 1}, true
}

// rest returns what text has from the difference to the end of that line, with its newline.
func (d difference) rest(text string) string {
	rest := text[d.offset:]
	if end := strings.IndexByte(rest, '\n'); end >= 0 {
		return rest[:end+1]
	}
	return rest
}

// lead returns at most about n bytes of what the line has before the difference.
func (d difference) lead(text string, n int) string {
	if d.offset-d.lineStart <= n {
		return text[d.lineStart:d.offset]
	}
	return "…" + text[characterStart(text, d.offset-n):d.offset]
}

// comparesTexts reports whether the finding's fault lies in what the run produced. After
// a crash, or where a file should have been refused, the outputs differ to no purpose.
func (f *Finding) comparesTexts() bool {
	switch f.Kind {
	case oracles.KindWrongOutput, oracles.KindWrongResult, oracles.KindWrongModel, oracles.KindWrongBytes:
		return true
	default:
		return false
	}
}
