package triage

import (
	"slices"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/trial"
)

// BaseCause returns the plain cause that a pair or a deep one starts with.
func BaseCause(cause string) string {
	first, _, _ := strings.Cut(cause, "+")
	return strings.Replace(first, "/"+suite.AreaDeep+"/", "/exec/", 1)
}

// PossibleCauses lists the causes that name a part of the format. It learns the names of
// fields from the cases.
func PossibleCauses(k *generators.Kit, cases []*trial.Trial) []string {
	names := []string{"every/any", "every/valid", "every/invalid", "every/trap", suite.AreaContainer + "/" + libraries.name}
	for _, op := range k.Opcodes {
		names = append(names, "exec/"+op.Operation)
	}
	for _, r := range k.Rules {
		names = append(names, suite.RuleName(r.ID))
	}
	for _, f := range k.Features {
		names = append(names, suite.AreaContainer+"/"+string(f.Name))
	}
	fields := map[string]bool{}
	for _, c := range cases {
		if c.Area != suite.AreaContainer {
			continue
		}
		for _, f := range k.Fields(c.Data, c.Dialect) {
			if !fields[f.Name()] {
				fields[f.Name()], names = true, append(names, suite.AreaContainer+"/"+f.Name())
			}
		}
	}
	slices.Sort(names)
	names = slices.Compact(names)
	for i := range names {
		names[i] = k.Name + "/" + names[i]
	}
	return names
}
