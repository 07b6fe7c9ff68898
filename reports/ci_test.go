package reports_test

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/oracles"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

func render(t testing.TB, r *reports.Report, name string) []byte {
	t.Helper()
	data, err := r.Render(name)
	check(t, err)
	return data
}

// failures returns a run in which n cases fail, each for its own cause.
func failures(n int) *reports.Report {
	r := campaign(0, nil)
	for i := range n {
		f := wrongAnd()
		f.ID, f.Cause = fmt.Sprint("toy-", i), fmt.Sprint("toy/exec/op", i)
		r.Findings = append(r.Findings, f)
		r.Cases = append(r.Cases, reports.Case{Name: f.Cause + "/1", Status: oracles.Fail, Finding: f.ID})
		r.Formats[0].Count(oracles.Fail)
	}
	return r
}

// junitLines returns the counts of a junit.xml, and then a line for each test case.
func junitLines(t *testing.T, r *reports.Report) []string {
	t.Helper()
	var doc struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Cases    []struct {
			Name    string `xml:"name,attr"`
			Class   string `xml:"classname,attr"`
			Results []struct {
				XMLName xml.Name
				Message string `xml:"message,attr"`
			} `xml:",any"`
		} `xml:"testsuite>testcase"`
	}
	check(t, xml.Unmarshal(render(t, r, "junit.xml"), &doc))
	lines := []string{fmt.Sprint(doc.Failures, " of ", doc.Tests)}
	for _, c := range doc.Cases {
		line := c.Class + " " + c.Name
		for _, result := range c.Results {
			line += " " + result.XMLName.Local + ": " + result.Message
		}
		lines = append(lines, line)
	}
	return lines
}

func TestJUnit(t *testing.T) {
	equal(t, "a suite", junitLines(t, conformance()), []string{
		"2 of 6",
		"toy.exec toy/exec/and/1 failure: and gives a wrong result",
		"toy.exec toy/exec/and/2 failure: and gives a wrong result",
		"toy.exec toy/exec/or/1",
		"toy.exec toy/exec/call/1 skipped: lacks call",
		"toy.exec toy/exec/div/1 skipped: inconclusive: undefined",
		"toy.invalid toy/invalid/magic/1 skipped: known failure: a wrong signature is accepted",
	})
	equal(t, "a campaign", junitLines(t, campaign(9, nil, wrongAnd())), []string{"1 of 1", "toy.exec toy/exec/and failure: and gives a wrong result"})
	equal(t, "a clean campaign", junitLines(t, campaign(9, nil)), []string{"0 of 1", "toy.campaign toy/campaign"})
}

type sarifText struct{ Text, Markdown string }

type sarifRun struct {
	Tool struct {
		Driver struct {
			Rules []struct {
				ID                                      string
				ShortDescription, FullDescription, Help sarifText
			}
		}
	}
	Results []struct {
		RuleID, Level, BaselineState string
		RuleIndex                    int
		Message                      sarifText
		PartialFingerprints          map[string]string
		Locations                    []struct {
			PhysicalLocation struct {
				ArtifactLocation struct{ URI string }
				Region           struct{ StartLine int }
			}
		}
	}
}

// sarif returns the report's one run, once it meets GitHub's demands.
func sarif(t *testing.T, r *reports.Report) sarifRun {
	t.Helper()
	var log struct {
		Version string
		Runs    []sarifRun
	}
	check(t, json.Unmarshal(render(t, r, "report.sarif"), &log))
	if log.Version != "2.1.0" || len(log.Runs) != 1 || log.Runs[0].Results == nil {
		t.Fatalf("not one run of SARIF 2.1.0 with results: %+v", log)
	}
	run := log.Runs[0]
	for _, result := range run.Results {
		rule := run.Tool.Driver.Rules[result.RuleIndex]
		if rule.ID != result.RuleID || result.Message.Text == "" || result.Locations[0].PhysicalLocation.Region.StartLine < 1 {
			t.Errorf("incomplete result %+v", result)
		}
		for _, text := range []string{rule.ID, rule.ShortDescription.Text, rule.FullDescription.Text, rule.Help.Text} {
			if text == "" || len(text) > 1024 {
				t.Errorf("rule %.40q has a text of %d bytes", rule.ID, len(text))
			}
		}
	}
	return run
}

func TestSARIF(t *testing.T) {
	var got []string
	for _, r := range sarif(t, conformance()).Results {
		got = append(got, r.RuleID, r.Level, r.BaselineState, r.Locations[0].PhysicalLocation.ArtifactLocation.URI, r.PartialFingerprints["primaryLocationLineHash"])
		if !strings.Contains(r.Message.Text, "'{{}}'") {
			t.Errorf("the braces of the command are not doubled in %q", r.Message.Text)
		}
	}
	// The fingerprints start as the output of: printf %s CAUSE | sha256sum
	equal(t, "results", got, []string{
		"toy/exec/and", "error", "new", "findings/toy-exec-and/input.toy", "1429716b581f01b6:1",
		"toy.magic", "note", "unchanged", "findings/toy-invalid-magic/input.toy", "0079e574bca81ed9:1",
	})
	equal(t, "results of a clean run", len(sarif(t, campaign(1, nil)).Results), 0)
}

func TestSummary(t *testing.T) {
	summary := string(render(t, conformance(), "summary.md"))
	for _, want := range []string{
		"## bytesmith FAIL: 1 new finding, 1 known\n",
		"| &emsp;exec | 1 | **2** | 1 | 1 |\n",
		"### New: `toy/exec/and`\n\nCause: and gives a wrong result (wrong-output, 2 cases)\n\n```text\n",
		"- `toy/invalid/magic` a wrong signature is accepted\n",
	} {
		if !strings.Contains(summary, want) {
			t.Errorf("no %q in:\n%s", want, summary)
		}
	}
}

func TestLargeRunsStayWithinGitHubsLimits(t *testing.T) {
	r := failures(5001)
	for i := range 50 {
		r.Findings[i].Command = []string{strings.Repeat("x", 30_000)}
	}
	summary := string(render(t, r, "summary.md"))
	if len(summary) > 1<<20 || !strings.Contains(summary, "5,001 new findings") || !strings.Contains(summary, "left out") {
		t.Errorf("the summary has %d bytes, and ends with %q", len(summary), summary[len(summary)-100:])
	}
	equal(t, "SARIF results", len(sarif(t, r).Results), 5000)
	equal(t, "JUnit's counts", junitLines(t, r)[0], "5001 of 5001")
}

func BenchmarkRender(b *testing.B) {
	for _, name := range renderings {
		for _, n := range []int{1000, 10_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				r := failures(n)
				for b.Loop() {
					b.ReportMetric(float64(len(render(b, r, name))), "bytes")
				}
			})
		}
	}
}
