package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

func (a *app) assumptionsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "assumptions INPUT",
		Short: "Write what a run would assume, for you to correct",
		Long: `Assumptions lists what a run with the same flags would assume beyond INPUT: how long
a turn needs, which lines share vehicles, where the track is single. Each row has its
source and evidence. Correct the file, and give it to any command with --assume.

Add --keep all to see what savings keeps of today's timetable. A feed is taken as a
whole day, unless --period or --from asks for one period.`,
		Example: `  taktfleet assumptions netzgrafik.json --keep all --out mine.xlsx
  taktfleet savings netzgrafik.json --assume mine.xlsx`,
		Args: arguments("INPUT"),
	}
	a.addOutFlag(cmd, "`FILE` to write: .xlsx, .csv or .json")
	a.addJSONFlag(cmd, "the assumptions")
	a.addTodayFlags(cmd)
	a.addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		j := a.newJob(job.Open(args[0]))
		kind := format.Kind(strings.ToLower(strings.TrimPrefix(filepath.Ext(j.Out), ".")))
		if j.Out != "" && !slices.Contains([]format.Kind{format.XLSX, format.CSV, format.JSON}, kind) {
			return usageError(cmd, errors.New("--out needs a file that ends in .xlsx, .csv or .json"))
		}
		found, err := j.Assumptions(cmd.Context())
		if err != nil {
			return err
		}
		if j.Out != "" {
			file, err := format.WriteAssumptions(cmd.Context(), kind, found.Assumptions)
			if err != nil {
				return err
			}
			if err := j.Guard.WriteFile(j.Out, file.Data); err != nil {
				return err
			}
		}
		if a.json {
			return assume.Write(a.stdout, found.Set)
		}
		a.showAssumptions(found, j.Out == "")
		return nil
	}
	return cmd
}

// showAssumptions lists the first rows of each table, or only counts them where a file has them all.
func (a *app) showAssumptions(found *job.Assumed, withRows bool) {
	const mostShown = 12
	a.sayRestsOn(found.RestsOn)
	statements := found.Set.Words()
	for _, table := range assume.Tables() {
		var rows [][]string
		for _, s := range statements {
			if s.Table == table.Title {
				rows = append(rows, []string{"  " + s.Subject, s.Value, strings.TrimSuffix(string(s.Source)+": "+s.Evidence, ": ")})
			}
		}
		if len(rows) == 0 {
			continue
		}
		if withRows {
			a.say("")
		}
		a.say(fmt.Sprintf("%s: %d", table.Title, len(rows)))
		if withRows {
			a.sayTable(0, rows[:min(len(rows), mostShown)])
		}
		if withRows && len(rows) > mostShown {
			a.say(fmt.Sprintf("  and %d more; --out FILE writes them all", len(rows)-mostShown))
		}
	}
}

func (a *app) sayRestsOn(phrases []string) {
	if len(phrases) > 0 {
		a.say("Assuming " + strings.Join(phrases, "; "))
	}
}

// sayHowToTake points to the file of the first way that has one, counted from 0.
func (a *app) sayHowToTake(way int) {
	if a.settings.Out != "" && way >= 0 {
		a.say(fmt.Sprintf("To take way %d, run again with --assume %s", way+1, filepath.Join(a.settings.Out, job.WayName(way+1))))
	}
}
