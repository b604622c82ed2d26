package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/compare"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func (a *app) compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare A B...",
		Short: "Set folders of results side by side",
		Long: `Compare sets folders that --out wrote side by side: their vehicles, the lines that
move, the connections that are won and lost, the empty running, and the assumptions
that differ. Each is measured against the first. All are for a period, or all for a day.`,
		Example: `  taktfleet count netzgrafik.json --out today
  taktfleet savings netzgrafik.json --assume what-if.json --out what-if
  taktfleet compare today what-if --out comparison.html`,
		Args: func(cmd *cobra.Command, args []string) error {
			return arguments("A", "B")(cmd, args[:min(len(args), 2)])
		},
	}
	a.addOutFlag(cmd, "`FILE` to write the comparison to as a report, or a folder for it")
	a.addJSONFlag(cmd, "the comparison")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if a.json && a.settings.Out == "-" {
			return usageError(cmd, errors.New("give --json or --out -, not both"))
		}
		var folders []compare.Folder
		for _, path := range args {
			folders = append(folders, compare.Folder{Name: filepath.Clean(path), Path: path})
		}
		comparison, err := compare.Folders(cmd.Context(), folders)
		if err != nil {
			return err
		}
		written := a.writeComparison(comparison.Variants())
		switch {
		case a.json:
			return errors.Join(written, job.WriteJSON(a.stdout, comparison))
		case a.settings.Out != "-":
			a.showVariants(comparison.Variants())
		}
		return written
	}
	return cmd
}

// writeComparison writes the report, if --out asks for one.
func (a *app) writeComparison(variants report.Variants) error {
	out := a.settings.Out
	if out == "" {
		return nil
	}
	var page bytes.Buffer
	if err := report.WriteVariants(&page, variants); err != nil {
		return err
	}
	if out != "-" && namesFolder(out) {
		out = filepath.Join(out, "comparison.html")
	}
	return a.writeFile(&output.Guard{Force: a.settings.Force, Listener: a}, out, page.Bytes())
}

// showVariants prints all figures, and the first few rows of each table of details.
func (a *app) showVariants(variants report.Variants) {
	const mostDetails = 8
	for i, table := range variants.Tables {
		shown := table.Rows
		if i > 0 {
			a.say("")
			if !a.verbose && len(shown) > mostDetails+1 {
				shown = shown[:mostDetails]
			}
		}
		rows := [][]string{append([]string{table.Title}, variants.Names...)}
		for _, row := range shown {
			cells := []string{"  " + row.Label}
			for _, cell := range row.Cells {
				cells = append(cells, cmp.Or(cell, "-"))
			}
			rows = append(rows, cells)
		}
		a.sayTable(0, rows)
		if len(shown) < len(table.Rows) {
			a.say(fmt.Sprintf("  and %d more, which --verbose and --out list", len(table.Rows)-len(shown)))
		}
	}
	for _, note := range variants.Notes {
		a.Say("note: " + note)
	}
}
