package mutate

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// A pkg is a type-checked package.
type pkg struct {
	fileSet   *token.FileSet
	info      *types.Info
	files     []*file
	functions map[*types.Func]*ast.FuncDecl
	inert     map[*ast.FuncDecl]bool
	rules     map[string]bool // the variables that hold rules, and whether their level is must
}

type file struct {
	pkg    *pkg
	name   string // relative to the format's directory
	source []byte
	syntax *ast.File
}

// A listing is what `go list` says of a package.
type listing struct {
	ImportPath, Dir, Export string
	GoFiles                 []string
}

func list(root string, patterns ...string) (map[string]listing, error) {
	command := exec.Command("go", append([]string{"list", "-export", "-deps", "-json=ImportPath,Dir,Export,GoFiles"}, patterns...)...)
	command.Dir, command.Stderr = root, os.Stderr
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("listing the formats' packages: %w", err)
	}
	listings := map[string]listing{}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var l listing
		if err := decoder.Decode(&l); err != nil {
			return nil, err
		}
		listings[l.ImportPath] = l
	}
	return listings, nil
}

// load reads a package. The names of its files get the prefix.
func load(listings map[string]listing, path, prefix string) (*pkg, error) {
	p := &pkg{
		fileSet: token.NewFileSet(), functions: map[*types.Func]*ast.FuncDecl{}, inert: map[*ast.FuncDecl]bool{}, rules: map[string]bool{},
		info: &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}, Defs: map[*ast.Ident]types.Object{}},
	}
	var trees []*ast.File
	for _, name := range listings[path].GoFiles {
		source, err := os.ReadFile(filepath.Join(listings[path].Dir, name))
		if err != nil {
			return nil, err
		}
		tree, err := parser.ParseFile(p.fileSet, name, source, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		trees, p.files = append(trees, tree), append(p.files, &file{p, prefix + name, source, tree})
	}
	export := func(path string) (io.ReadCloser, error) { return os.Open(listings[path].Export) }
	config := types.Config{Importer: importer.ForCompiler(p.fileSet, "gc", export)}
	if _, err := config.Check(path, p.fileSet, trees, p.info); err != nil {
		return nil, err
	}
	for _, f := range p.files {
		ast.Inspect(f.syntax, f.index)
	}
	return p, nil
}

var mustRule = regexp.MustCompile(`formats\.Must\b|^must\(`)

func (f *file) index(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.FuncDecl:
		f.pkg.functions[f.pkg.info.Defs[n.Name].(*types.Func)] = n
		return false
	case *ast.ValueSpec:
		if len(n.Values) == 1 && strings.HasSuffix(f.pkg.info.TypeOf(n.Values[0]).String(), "formats.Rule") && strings.HasPrefix(n.Names[0].Name, "rule") {
			f.pkg.rules[n.Names[0].Name] = mustRule.MatchString(f.text(n.Values[0]))
		}
	}
	return true
}

func (f *file) offset(at token.Pos) int { return f.pkg.fileSet.Position(at).Offset }

func (f *file) text(n ast.Node) string { return string(f.source[f.offset(n.Pos()):f.offset(n.End())]) }
