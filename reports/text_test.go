package reports_test

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// A result is a report or a comparison.
type result interface {
	WriteText(io.Writer, reports.TextOptions) error
	WriteDir(string) error
}

func text(t *testing.T, r result, o reports.TextOptions) string {
	t.Helper()
	var out strings.Builder
	check(t, r.WriteText(&out, o))
	return out.String()
}

func TestColourChangesNothingElse(t *testing.T) {
	plain, coloured := text(t, conformance(), reports.TextOptions{}), text(t, conformance(), reports.TextOptions{Colour: true})
	if plain == coloured {
		t.Error("there is no colour")
	}
	equal(t, "text", regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(coloured, ""), plain)
}

func TestTheFirstDifferenceIsMarked(t *testing.T) {
	for _, test := range []struct {
		name             string
		expected, actual formats.Text
		terminal, page   string
	}{
		{"within a line", "1\n4096\n", "1\n4196\n", `"4196\n"` + "\n                 ^ line 2", "<td>4<mark>196</mark>"},
		{"within a character", "é", "è", `"è"` + "\n                ^ line 1", "<td><mark>è</mark>"},
		{"at the end of a line", "12\n", "1\n", `"1\n"` + "\n                 ^ line 1", `<td>1<mark class="end">end of line`},
		{"a missing newline", "1\n", "1", `"1"` + "\n                 ^ line 1", `<td>1<mark class="end">end of output`},
		{"a missing line", "1\n2\n", "1\n", "(no more output)", `2</th><td><mark class="end">end of output`},
		{"no output at all", "1\n", "", "(no more output)", `1</th><td><mark class="end">end of output`},
	} {
		t.Run(test.name, func(t *testing.T) {
			r := campaign(1, nil, wrongAnd())
			r.Findings[0].Expected.Output, r.Findings[0].Actual.Output = test.expected, test.actual
			r.Findings[0].Actual.Detail = "exit status 0" // says nothing, where the outcomes agree
			if got := text(t, r, reports.TextOptions{}); !strings.Contains(got, "actual       "+test.terminal) || strings.Contains(got, "exit status") {
				t.Errorf("no %q in:\n%s", test.terminal, got)
			}
			_, actual, _ := strings.Cut(string(render(t, r, "index.html")), "<h3>Actual</h3>")
			if !strings.Contains(actual, test.page) {
				t.Errorf("no %q in:\n%.400s", test.page, actual)
			}
		})
	}
}
