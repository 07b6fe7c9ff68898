package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/bytesmith-fuzz/bytesmith/harness"
	"github.com/bytesmith-fuzz/bytesmith/internal/registry"
	"github.com/bytesmith-fuzz/bytesmith/reports"
)

func shrinkCommand() *cobra.Command {
	var session sessionFlags
	var format, output string
	var within time.Duration
	cmd := &cobra.Command{
		Use:   "shrink FILE [TARGET]",
		Short: "Make a failing file as small as it can be",
		Long: `Shrink a file or a finding, by structure and then by bytes, and keep the cause of its
failure. FILE is left as it is. The exit status is 1 if it fails, and 0 if it does not.` + targetHelp,
		Example: "  bytesmith shrink big.glow -o small.glow -- ./myvm {}",
		Args:    between(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			paths, err := session.parse(cmd, args)
			if err != nil {
				return err
			}
			if format, err = session.storedFormat(format, paths); err != nil {
				return err
			}
			return session.run(format, func(ctx context.Context, o harness.Options) (*reports.Report, error) {
				smallest, r, err := harness.Shrink(ctx, paths[0], format, within, o)
				if err != nil {
					return nil, err
				} else if len(r.Findings) == 0 {
					o.Notify(paths[0] + " does not fail, so there is nothing to shrink")
					return r, nil
				}
				k, err := registry.Find(r.Findings[0].Format)
				if err != nil {
					return nil, err
				}
				if output == "" {
					output = strings.TrimSuffix(filepath.Clean(paths[0]), k.Extension) + ".min" + k.Extension
				}
				if err = writeFile(output, smallest.Data); err == nil {
					o.Notify(fmt.Sprintf("wrote %s (%d bytes)", output, len(smallest.Data)))
				}
				return r, err
			})
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write (default: FILE with .min before its extension)")
	cmd.Flags().DurationVar(&within, "time", time.Minute, "how long to keep trying")
	formatFlag(cmd, &format, "the file's format (default: by its content, then its extension)")
	session.add(cmd, "")
	return cmd
}
