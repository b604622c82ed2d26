package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
)

func (a *app) blocksCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "blocks FEED",
		Short: "Find the fewest vehicles for a whole day of a GTFS feed",
		Long: `Blocks chains all trips of one service day into the fewest blocks, one for each
vehicle, and shows why no fewer will do. No time changes. Among equal fleets it
takes the least empty running, then the fewest changes of route, then what is
closest to the published blocks. --fleets route keeps each vehicle on one route.

With depots, types of vehicle or capacities in --assume, the blocks come from a
search, which the time limit or an interrupt ends with its best so far. FEED may
also be an .inp file of the multi-depot benchmark.

--out writes the feed back with nothing changed but block_id.`,
		Example: `  taktfleet blocks feed.zip --date 2024-09-05 --turnaround 5m --out result
  taktfleet blocks feed.zip --turnaround today --all-dates --out result
  taktfleet blocks feed.zip --turnaround 10% --empty-runs runs.csv --fleets route
  taktfleet blocks feed.zip --assume depots.xlsx --time-limit 30s --out result
  taktfleet blocks m4n500s0.inp --time-limit 10s`,
		Args: arguments("FEED"),
	}
	a.addOutFlag(cmd, "`DIR` to write gtfs.zip, report.html and the sheets to")
	a.addJSONFlag(cmd, "the blocks")
	cmd.Flags().BoolVar(&a.settings.AllDates, "all-dates", false, "give blocks to the trips of every date, not only to those of --date")
	cmd.Flags().BoolVar(&a.settings.SplitTrips, "split-trips", false, "with --all-dates, write a trip once for each of its blocks where that saves vehicles")
	a.addKeepFlag(cmd)
	showDefault(cmd, "keep", "none")
	inGroup(cmd, todayGroup, func() { a.addMoveFlag(cmd) })
	a.addReserveFlags(cmd)
	a.addGateFlag(cmd)
	a.addDayInputFlags(cmd)
	a.addMaxWaitFlag(cmd)
	a.addLimitFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		j := a.newJob(job.Open(args[0]))
		if job.IsBenchmark(args[0]) {
			return a.concludeBenchmark(j.Benchmark(cmd.Context()))
		}
		return a.concludeBlocks(j.Blocks(cmd.Context()))
	}
	return cmd
}

// concludeBlocks prints the blocks of a job, if it has any.
func (a *app) concludeBlocks(b *job.Blocks, err error) error {
	if b == nil {
		return err
	}
	return a.conclude(b, err, func() error { return a.showBlocks(b) })
}

func (a *app) concludeBenchmark(b *job.Benchmark, err error) error {
	if b == nil {
		return err
	}
	return a.conclude(b, err, func() error {
		a.sayAnswer(b.Answer)
		return nil
	})
}

func (a *app) showBlocks(b *job.Blocks) error {
	a.sayAnswer(b.Answer)
	a.sayDay(b.Plan, nil)
	a.say(proofWords(b.Plan))
	a.say("")
	if b.Input.Calendar != nil {
		a.sayDates(b.Input.Calendar, b.Covering.Needs)
	} else {
		a.sayInUse(b.Plan, b.Input.Service.Published())
	}
	return nil
}

func proofWords(p *day.Plan) string {
	if p.Proof.Weights != nil {
		return weightWords(p)
	}
	trips := p.Proof.Trips
	if len(trips) == 1 {
		return "One vehicle runs every trip"
	}
	first, last := p.Service.Trips[trips[0]], p.Service.Trips[trips[len(trips)-1]]
	text := fmt.Sprintf("Why no fewer: no vehicle can run two of %d trips that leave from %s to %s", len(trips), words.TimeOfDay(first.Departure), words.TimeOfDay(last.Departure))
	if bridges := len(p.Proof.Bridges); bridges > 0 {
		text += fmt.Sprintf(", unless by one of %s", words.Counted(bridges, "other"))
	}
	return text + "; the report and --json list them"
}

func (a *app) sayDates(c *day.Calendar, needs []day.Need) {
	const shown = 7
	rows := [][]string{{"blocks", "fewest", "trips", "dates", "such as"}}
	dates, above, most := 0, 0, 0
	for i, d := range c.Days {
		need := needs[i]
		if i < shown {
			rows = append(rows, []string{strconv.Itoa(need.Blocks), strconv.Itoa(need.Fewest), strconv.Itoa(len(d.Trips)), strconv.Itoa(len(d.Dates)), d.Dates[0]})
		}
		dates, most = dates+len(d.Dates), max(most, need.Blocks)
		if need.Blocks > need.Fewest {
			above += len(d.Dates)
		}
	}
	a.sayTable(4, rows)
	if len(c.Days) > shown {
		a.say(fmt.Sprintf("and %s; --json lists all", words.Counted(len(c.Days)-shown, "more combination")))
	}
	text := "each has its fewest"
	if slices.ContainsFunc(needs, func(n day.Need) bool { return n.Gap > 0 }) {
		text = "each has the fewest that were found for it, not all proven"
	}
	if above > 0 {
		text = fmt.Sprintf("%d have more than they would need alone, as a trip has one block on all its dates (see --split-trips)", above)
	}
	a.say(fmt.Sprintf("All %s are covered, with at most %s: %s", words.Counted(dates, "date"), words.Counted(most, "block"), text))
}
