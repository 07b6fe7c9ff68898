package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

// A page is a Markdown file of the manual.
type page struct {
	path   string // from the module's root
	prose  string
	blocks []block
}

// A block is fenced code.
type block struct {
	language, text string
	// before is all that lies between it and the block before, without outer space.
	before string
}

var (
	fence   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	comment = regexp.MustCompile(`(^|\s)#.*`)
)

func readPage(t *testing.T, path string) page {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(moduleRoot, path))
	check(t, err)
	p, between := page{path: path}, fence.Split(string(data), -1)
	for i, m := range fence.FindAllStringSubmatch(string(data), -1) {
		p.blocks = append(p.blocks, block{m[1], m[2], strings.TrimSpace(between[i])})
	}
	p.prose = strings.Join(between, "")
	return p
}

func readManual(t *testing.T) (pages []page) {
	t.Helper()
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md", "corpus/*/*.md"} {
		paths, err := fs.Glob(os.DirFS(moduleRoot), pattern)
		check(t, err)
		for _, path := range paths {
			pages = append(pages, readPage(t, path))
		}
	}
	return pages
}

// commands returns the lines of shell text, with those that are continued joined.
func commands(text string) []string {
	text = strings.NewReplacer("\\\n", "", "go run ./cmd/bytesmith", "bytesmith").Replace(text)
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

// checkUsage checks the command and the flags of each line that calls bytesmith.
func checkUsage(t *testing.T, where, text string) {
	t.Helper()
	for _, line := range commands(text) {
		own, _, _ := strings.Cut(comment.ReplaceAllString(line, ""), " -- ")
		words := strings.Fields(own)
		if len(words) < 2 || words[0] != "bytesmith" {
			continue
		}
		cmd, rest, err := rootCommand().Find(words[1:])
		if err != nil || !cmd.HasParent() {
			t.Errorf("%s: no such command: %s", where, line)
			continue
		}
		for _, word := range rest {
			if name, ok := strings.CutPrefix(word, "--"); ok && cmd.Flag(strings.Split(name, "=")[0]) == nil {
				t.Errorf("%s: no flag %s: %s", where, word, line)
			}
		}
	}
}

func TestExamplesUseOnlyCommandsAndFlagsThatExist(t *testing.T) {
	for _, p := range readManual(t) {
		for _, b := range p.blocks {
			if b.language == "sh" {
				checkUsage(t, p.path, b.text)
			}
		}
	}
	var walk func(*cobra.Command)
	walk = func(cmd *cobra.Command) {
		checkUsage(t, cmd.CommandPath()+" --help", cmd.Example)
		for _, sub := range cmd.Commands() {
			walk(sub)
		}
	}
	walk(rootCommand())
}

func TestTheManualListsEveryCommand(t *testing.T) {
	prose := readPage(t, "docs/commands.md").prose
	for _, cmd := range rootCommand().Commands() {
		if cmd.IsAvailableCommand() && !strings.Contains(prose, "\n| `"+cmd.Name()+" ") {
			t.Errorf("docs/commands.md has no row for %s", cmd.Name())
		}
	}
}

func TestGoInTheManualIsFromTheExamples(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(moduleRoot, "examples", "*", "*.go"))
	check(t, err)
	var source strings.Builder
	for _, path := range paths {
		data, err := os.ReadFile(path)
		check(t, err)
		source.Write(data)
	}
	for _, p := range readManual(t) {
		for _, b := range p.blocks {
			if b.language == "go" && !strings.Contains(source.String(), b.text) {
				t.Errorf("%s: no example has this code:\n%s", p.path, b.text)
			}
		}
	}
}
