package triage

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/internal/run/suite"
)

// causeTies goes by what a finding is blamed on.
func (t *Triage) causeTies(f *Finding) []tie {
	v, ties := &f.Example.Verdict, t.sizeTies(f)
	if field := f.field(); field != "" {
		ties = append(ties, tie{by: byField, name: field})
	}
	switch lead := f.lead(); {
	case v.Topic != "":
		ties = append(ties, tie{byCheck, lastStep(v.Topic), v.Kind})
	case lead.kind == operationTrait:
		ties = append(ties, t.operationTies(f)...)
	case f.isQuirk():
		ties = append(ties, t.quirkTies(f)...)
	case lead.kind == ruleTrait:
		ties = append(ties, t.ruleTies(f)...)
	case f.isOfLayout():
		ties = append(ties, tie{by: byVagueness, kind: v.Kind})
	}
	return ties
}

// isOfLayout reports whether a finding is named after some unusual field or probe, and no experiment says more.
func (f *Finding) isOfLayout() bool {
	isOfProbe := strings.Contains(f.Cause, "/"+suite.AreaContainer+"/") && len(f.needs) == 0 && f.misread == ""
	return isOfProbe || f.lead().kind == fieldTrait && f.lead() != libraries
}

func (f *Finding) isQuirk() bool { return strings.Contains(f.Cause, "/"+suite.AreaQuirk+"/") }

// feature returns the one that a finding's instruction needs, if any.
func (f *Finding) feature() string {
	if len(f.needs) > 1 && f.needs[1].kind == featureTrait {
		return f.needs[1].name
	}
	return ""
}

// field names the field of valid files that a target gets wrong, if the finding is on one.
func (f *Finding) field() string {
	if lead := f.lead(); lead.kind == fieldTrait {
		return lead.name
	}
	return cmp.Or(f.misread, f.Example.Verdict.Topic)
}

// sizeTies is for a reader that has too few bits for its counts. A program that fails as it runs
// may well need more than 8, so there only 16 are telling.
func (t *Triage) sizeTies(f *Finding) (ties []tie) {
	if f.Example.View.Malformed() {
		return nil
	}
	isOfReader := f.field() != "" || isRefusal(f.Example)
	p := t.profile(f.Example)
	for _, field := range p.largeFields() {
		if t.isCommon(field) || !isOfReader && field.class < 16 {
			continue
		}
		ties = append(ties, tie{by: bySize, name: strconv.Itoa(int(field.class))})
		if isOfReader && p.uses[field].measures {
			ties = append(ties, tie{by: byField, name: field.name})
		}
	}
	return ties
}

// quirkTies relates the other reading of a quirk to a fault of an instruction that the quirk is about.
func (t *Triage) quirkTies(f *Finding) (ties []tie) {
	ran := slices.DeleteFunc(t.profile(f.Example).operations(), t.scaffolding(f.Example))
	for _, other := range t.Findings {
		if len(other.needs) == 1 && slices.Contains(ran, other.needs[0].name) {
			ties = append(ties, tie{by: byFinding, name: other.ID})
		}
	}
	return ties
}

func (t *Triage) operationTies(f *Finding) (ties []tie) {
	kind, op := f.Example.Verdict.Kind, t.opcodeOf(f.lead().name)
	if feature := f.feature(); feature != "" {
		return []tie{{byAction, op.Family + "/" + op.Action + "+" + feature, kind}}
	}
	if len(f.needs) > 1 || f.count > 0 {
		return append(t.logicTies(f), tie{by: byPart, name: t.rarest(f.needs).name})
	}
	ties = append(t.logicTies(f), t.actionTie(f))
	family := map[string]bool{}
	for _, other := range t.subject.Kit.Opcodes {
		if other.Family == op.Family && other.Meaning == formats.Defined {
			family[other.Action] = family[other.Action] || t.isBlamed(operation(other.Operation))
		}
	}
	// No one helper serves so many things that are done to strings and objects.
	const fewActions = 6
	u := t.profile(f.Example).uses[f.lead()]
	if isDiverse := len(family) > fewActions && u != nil && u.onHeap; !isDiverse && isMostOf(family, 3) {
		ties = append(ties, tie{byFamily, op.Family, kind})
	}
	return ties
}

func (t *Triage) actionTie(f *Finding) tie {
	op := t.opcodeOf(f.lead().name)
	return tie{by: byAction, name: op.Family + "/" + op.Action}
}

func (t *Triage) logicTies(f *Finding) (ties []tie) {
	k := t.subject.Kit
	if k.Language == nil || f.count > 0 {
		return nil
	}
	for i, group := range k.Language.SharedLogic {
		blamed := map[string]bool{}
		for _, op := range k.Opcodes {
			if group.Has(op.Operation) {
				blamed[op.Operation] = slices.ContainsFunc(t.Findings, func(other *Finding) bool {
					return other.count == 0 && other.lead() == operation(op.Operation)
				})
			}
		}
		if blamed[f.lead().name] && isMostOf(blamed, 2) {
			ties = append(ties, tie{by: byLogic, name: strconv.Itoa(i)})
		}
	}
	return ties
}

func (t *Triage) ruleTies(f *Finding) []tie {
	k, kind, id := t.subject.Kit, f.Example.Verdict.Kind, f.lead().name
	broken := k.Rule(formats.RuleID(id))
	ties := []tie{{byCheck, lastStep(id), kind}}
	// A field that is misread cannot be checked either, by any of its rules.
	for _, v := range f.Example.View.Reading.Violations {
		if v.Rule == broken {
			ties = append(ties, tie{by: byField, name: formats.Field{Path: v.Field}.Name()})
		}
	}
	for _, name := range f.cases {
		if field, ok := suite.FieldWithHighBit(name); ok {
			ties = append(ties, tie{by: byField, name: field})
		}
	}
	prefix, table := strings.TrimSuffix(id, lastStep(id)), map[string]bool{}
	for _, other := range k.Rules {
		if strings.HasPrefix(string(other.ID), prefix) && other.Level == broken.Level && other.AppliesTo(f.Example.Dialect) {
			table[string(other.ID)] = t.isBlamed(rule(other.ID))
		}
	}
	// Two rules of three may well have a fault each.
	if isMostOf(table, 3) || len(table) == 2 && isMostOf(table, 2) {
		ties = append(ties, tie{byTable, prefix + string(broken.Level), kind})
	}
	return ties
}

func (t *Triage) isBlamed(of trait) bool {
	return slices.ContainsFunc(t.Findings, func(f *Finding) bool { return len(f.needs) == 1 && f.needs[0] == of })
}

// isMostOf reports whether more than half of the members fail, and at least so many.
func isMostOf(members map[string]bool, least int) bool {
	failing := 0
	for _, fails := range members {
		if fails {
			failing++
		}
	}
	return failing >= least && 2*failing > len(members)
}

// lastStep returns "name" for "blaze.class.name".
func lastStep(path string) string { return path[strings.LastIndexByte(path, '.')+1:] }
