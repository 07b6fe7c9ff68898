package reports_test

import (
	"strings"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/reports"
)

func related(causes ...string) reports.Finding {
	f := finding(causes[0])
	for _, cause := range causes[1:] {
		f.Related = append(f.Related, finding(cause))
	}
	return f
}

func TestJoinRelatesWhatAnyShardDoes(t *testing.T) {
	joined, sources := join(t, campaign(1, nil, related("toy/b", "toy/a"), related("toy/d")), campaign(2, nil, related("toy/c", "toy/a")))
	want := related("toy/b", "toy/a", "toy/c")
	want.Related[0].Count = 2
	equal(t, "findings", joined.Findings, []reports.Finding{want, finding("toy/d")})
	equal(t, "sources", sources, map[string]string{"toy-a": "a", "toy-b": "a", "toy-c": "b", "toy-d": "a"})
}

func TestARelatedCauseIsInEveryRenderingAndHasADirectory(t *testing.T) {
	dir := written(t, campaign(1, nil, related("toy/exec/div", "toy/exec/mod")))
	for _, name := range []string{"report.json", "summary.md", "junit.xml", "report.sarif", "index.html", "findings/toy-exec-mod/finding.json"} {
		if !strings.Contains(read(t, dir, name), "toy/exec/mod") {
			t.Errorf("%s does not name the related cause", name)
		}
	}
}

func TestARelatedCauseThatIsNewCountsInAComparison(t *testing.T) {
	before, after := campaign(1, nil, related("toy/a")), campaign(1, nil, related("toy/a", "toy/b"))
	equal(t, "new findings", reports.Compare(runs(before, after)).NewFindings(), 1)
}
