package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

// A part is an opcode or a feature, in the output of rules --opcodes.
type part struct {
	Format string `json:"format"`
	Name   string `json:"name"`
	Family string `json:"family"` // "feature" for a feature
	Number string `json:"number,omitempty"`
	Effect string `json:"effect"`
	Runs   bool   `json:"runs"`
}

func rulesCommand() *cobra.Command {
	var opcodes, asJSON bool
	cmd := &cobra.Command{
		Use:   "rules [FORMAT]",
		Short: "List the rules, or the opcodes and features",
		Long: `List the rules, with level and source. An implementation refuses a file that breaks a must
rule; refuses, or traps on reaching, what breaks a code rule; and may do either for a should rule.`,
		Example: `  bytesmith rules letin
  bytesmith rules glow --opcodes`,
		Args:              between(0, 1),
		ValidArgsFunction: completeFormat,
		RunE: func(_ *cobra.Command, args []string) error {
			kits, err := kitsOrAll(strings.Join(args, ""))
			if err != nil {
				return err
			}
			var rules []*formats.Rule
			var parts []part
			for _, k := range kits {
				rules, parts = append(rules, k.Rules...), append(parts, partsOf(k)...)
			}
			if opcodes {
				return printTable(parts, asJSON, func(p part) []string { return []string{p.Format, p.Name, p.Family, p.Number, p.Effect} })
			}
			return printTable(rules, asJSON, func(r *formats.Rule) []string {
				return []string{string(r.ID), string(r.Level), r.Text + " (" + r.Source + ")"}
			})
		},
	}
	cmd.Flags().BoolVar(&opcodes, "opcodes", false, "list the opcodes and features, whose names a target may lack")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func partsOf(k *generators.Kit) (parts []part) {
	for _, f := range k.Features {
		parts = append(parts, part{Format: k.Name, Name: string(f.Name), Family: "feature", Effect: f.Text, Runs: true})
	}
	for _, op := range k.Opcodes {
		parts = append(parts, part{k.Name, op.Name, op.Family, op.Number, op.Effect, op.Meaning == formats.Defined})
	}
	return parts
}

func printTable[T any](rows []T, asJSON bool, cells func(T) []string) error {
	if asJSON {
		return printJSON(rows)
	}
	return buffered(os.Stdout, func(w io.Writer) {
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
		for _, row := range rows {
			fmt.Fprintln(table, strings.Join(cells(row), "\t"))
		}
		_ = table.Flush() // the buffer keeps the error
	})
}
