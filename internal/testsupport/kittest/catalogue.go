package kittest

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
	"github.com/bytesmith-fuzz/bytesmith/internal/testsupport/doctable"
)

var (
	ruleID = regexp.MustCompile(`^[a-z]+(\.[a-z0-9-]+)+$`)
	opName = regexp.MustCompile(`^[\w.-]+$`)
)

func (k tester) catalogue(t *testing.T) {
	seen := map[string]bool{}
	unique := func(name string) {
		if seen[name] {
			t.Errorf("%s is in the catalogue twice", name)
		}
		seen[name] = true
	}
	for _, r := range k.Rules {
		unique(string(r.ID))
		if !ruleID.MatchString(string(r.ID)) || !strings.HasPrefix(string(r.ID), k.Name+".") ||
			!strings.HasSuffix(r.Text, ".") || r.Source == "" || r.Level == "" {
			t.Errorf("rule %+v needs an id, a level, a sentence and a source", r)
		}
	}
	for _, op := range k.Opcodes {
		unique(op.Name)
		if !opName.MatchString(op.Name) || !opName.MatchString(op.Operation) || op.Family == "" || op.Effect == "" {
			t.Errorf("opcode %+v needs a plain name, an operation, a family and an effect", op)
		}
	}
	for _, f := range k.Features {
		unique(string(f.Name))
	}
	for _, name := range slices.Concat(slices.AppendSeq(slices.Clip(k.Language.SharedLogic), maps.Values(k.Language.FeatureSites))...) {
		if !slices.ContainsFunc(k.Opcodes, func(op formats.Opcode) bool { return listing.Operations{name}.Has(op.Operation) }) {
			t.Errorf("the language names the operation %s, which does not exist", name)
		}
	}
}

func (k tester) manual(t *testing.T) {
	path := k.page()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want := doctable.Refresh(string(page), k.Kit)
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if string(page) != want {
		t.Errorf("the tables in %s are out of date; run this test with -update", path)
	}
}

// page returns the path of the format's page, from the kit's directory.
func (k tester) page() string { return "../../docs/formats/" + k.Name + ".md" }
