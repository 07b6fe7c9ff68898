package main

import (
	"github.com/spf13/cobra"

	"github.com/bytesmith-fuzz/bytesmith/harness"
)

func mergeCommand() *cobra.Command {
	o := harness.Options{Notify: warn}
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "merge DIR... --out DIR",
		Short:   "Join shards into one run",
		Long:    "Join the reports, findings and corpora of several runs, without duplicates.",
		Example: "  bytesmith merge shards/* --out reports/out",
		Args:    between(1, many),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			r, err := harness.Merge(cmd.Context(), dirs, o)
			if err != nil {
				return err
			}
			return printReport(r, o.Out, asJSON)
		},
	}
	cmd.Flags().StringVar(&o.Out, "out", defaultOut, "the `directory` to write to")
	cmd.Flags().StringVar(&o.Baseline, "baseline", "", "a `file` of known causes, beside those that the runs knew")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the report as JSON")
	return cmd
}
