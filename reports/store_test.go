package reports_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/bytesmith-fuzz/bytesmith/reports"
)

var renderings = []string{"index.html", "summary.md", "junit.xml", "report.sarif"}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestRenderingsComeFromReportJSONAlone(t *testing.T) {
	r := conformance()
	r.Findings[1].Actual.Output = "not UTF-8: \xff"
	first := written(t, r)
	again, err := reports.Read(first)
	check(t, err)
	equal(t, "report", again, r)
	second := written(t, again)
	for _, name := range renderings {
		equal(t, name, read(t, second, name), read(t, first, name))
	}
}

func TestReportsMeetThePublishedSchema(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile("../docs/schemas/report.schema.json")
	check(t, err)
	bare := campaign(1, nil, finding("toy/x"))
	bare.Findings[0].Command, bare.Findings[0].Evidence = nil, reports.Evidence{}
	bare.Findings[0].Actual.Output, bare.Seed, bare.Timeline = "\xff", 1<<62, []reports.Point{{Seconds: 0.5}}
	for _, r := range []*reports.Report{conformance(), bare, {Command: reports.Replay}} {
		document, err := jsonschema.UnmarshalJSON(strings.NewReader(read(t, written(t, r), "report.json")))
		check(t, err)
		check(t, schema.Validate(document))
	}
}

func TestARunIsNamedByItsDirectoryOrItsReport(t *testing.T) {
	dir := written(t, conformance())
	got, err := reports.ReadRuns([]string{dir, filepath.Join(dir, "report.json")})
	check(t, err)
	equal(t, "runs", got, []reports.Run{{Dir: dir, Report: conformance()}, {Dir: dir, Report: conformance()}})
	if _, err := reports.ReadRuns([]string{dir, t.TempDir()}); err == nil || !strings.Contains(err.Error(), "has no report.json") {
		t.Errorf("an empty directory gives the error %v", err)
	}
}

func TestReadRefuses(t *testing.T) {
	with := func(finding string) string { return `{"schema": 1, "formats": [], "findings": [` + finding + `]}` }
	for _, test := range []struct{ name, json, want string }{
		{"an empty file", ``, "line 1: not JSON"},
		{"broken JSON", "{\n\n?", "line 3: not JSON"},
		{"a list", `[]`, "not a report"},
		{"a finding", `{"schema": 1, "id": "a"}`, "not a report"},
		{"a newer schema", `{"schema": 2, "formats": 7}`, "schema 2 is newer"},
		{"a wrong type", with(`{"count": "x"}`), "findings.count cannot be a JSON string"},
		{"an id with a slash", with(`{"id": "../a"}`), `findings[0]: id "../a"`},
		{"an id of dots", with(`{"id": ".."}`), `id ".."`},
		{"an input above", with(`{"id": "a", "input": "findings/../../a"}`), "leads out"},
		{"an absolute original", with(`{"id": "a", "original": "/a"}`), "leads out"},
		{"a library with backslashes", with(`{"id": "a", "libraries": ["..\\a"]}`), "leads out"},
		{"a URL", with(`{"id": "a", "input": "javascript:x"}`), "leads out"},
	} {
		t.Run(test.name, func(t *testing.T) {
			dir := t.TempDir()
			check(t, os.WriteFile(filepath.Join(dir, "report.json"), []byte(test.json), 0o644))
			if _, err := reports.Read(dir); err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("error is %v, want %q in it", err, test.want)
			}
		})
	}
}

func TestAFindingsDirectory(t *testing.T) {
	dir, r := t.TempDir(), conformance()
	f, own := &r.Findings[1], filepath.Join(dir, "findings", "toy-exec-and")
	check(t, f.WriteDir(dir, reports.Inputs{Extension: ".t", Shrunken: []byte("small"), Original: []byte("large"), Libraries: [][]byte{[]byte("lib")}}))
	check(t, os.WriteFile(filepath.Join(own, "case.json"), []byte("{}"), 0o644))
	f.Count = 7
	check(t, r.WriteDir(dir))
	for name, want := range map[string]string{
		"input.t": "small", "original.t": "large", "library1.t": "lib", "case.json": "{}",
		"expected.txt":                   "outcome: ok\noutput:\n  1\n  4096\n",
		"actual.txt":                     "outcome: ok\noutput:\n  1\n  40\n",
		"command.txt":                    "bytesmith replay out/findings/toy-exec-and -- './my vm' '{}'\n",
		"../toy-invalid-magic/input.toy": "TOX",
	} {
		equal(t, name, read(t, own, name), want)
	}
	equal(t, "libraries", f.Libraries, []string{"findings/toy-exec-and/library1.t"})
	stored, err := reports.ReadFinding(own)
	check(t, err)
	equal(t, "finding", stored, f)
}

func TestAFindingWritesOnlyInItsOwnDirectory(t *testing.T) {
	t.Run("an id that leads out is refused", func(t *testing.T) {
		r := conformance()
		r.Findings[0].ID = "../x"
		if r.WriteDir(t.TempDir()) == nil {
			t.Error("no error")
		}
	})
	t.Run("an input elsewhere is not restored", func(t *testing.T) {
		r := conformance()
		r.Findings[0].Input = "Makefile"
		if _, err := os.Stat(filepath.Join(written(t, r), "Makefile")); err == nil {
			t.Error("the file was written")
		}
	})
	for _, link := range []string{"findings", "findings/toy-exec-and"} {
		t.Run("a link at "+link+" is refused", func(t *testing.T) {
			dir, outside := t.TempDir(), t.TempDir()
			check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, link)), 0o755))
			if err := os.Symlink(outside, filepath.Join(dir, link)); err != nil {
				t.Skip(err)
			}
			err := conformance().WriteDir(dir)
			if entries, _ := os.ReadDir(outside); err == nil || len(entries) > 0 {
				t.Errorf("error is %v, and %d files were written outside", err, len(entries))
			}
		})
	}
}
