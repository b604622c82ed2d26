package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func (a *app) blocksCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "blocks FEED",
		Short: "Find the fewest vehicles for a whole day of a GTFS feed",
		Long: `Blocks chains all trips of one service day into the fewest blocks, one for each
vehicle, and shows why no fewer will do. No time changes. Among equal fleets it
takes the least empty running, then the fewest changes of route, then what is
closest to the published blocks. --fleets route keeps each vehicle on one route.

--out writes the feed back with nothing changed but block_id.`,
		Example: `  taktfleet blocks feed.zip --date 2024-09-05 --turnaround 5m --out result
  taktfleet blocks feed.zip --turnaround today --all-dates --out result
  taktfleet blocks feed.zip --turnaround 10% --empty-runs runs.csv --fleets route`,
		Args: arguments("FEED"),
	}
	var out string
	a.addOutFlag(cmd, &out, "`DIR` to write gtfs.zip, report.html and the sheets to")
	a.addJSONFlag(cmd, "the blocks")
	allDates := cmd.Flags().Bool("all-dates", false, "give blocks to the trips of every date, not only to those of --date")
	gate, reading := addGateFlag(cmd), addDayInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, read := cmd.Context(), format.ReadDay
		if *allDates {
			read = format.ReadCalendar
		}
		in, err := a.readDay(ctx, args[0], reading, 0, read)
		if err != nil {
			return err
		}
		defer in.Close()
		folder, err := a.openDayFolder(out)
		if err != nil {
			return err
		}
		result, err := findBlocks(ctx, in)
		if err != nil {
			return a.dayFailure(err)
		}
		if err := errors.Join(a.writeDay(ctx, folder, in, result.All, nil, report.Day{Plan: result.First}), a.showBlocks(in, result)); err != nil {
			return err
		}
		most := len(result.First.Blocks)
		for _, need := range result.Needs {
			most = max(most, need.Blocks)
		}
		return a.outcome(plan.Optimal, most, gate)
	}
	return cmd
}

func findBlocks(ctx context.Context, in *format.DayInput) (*day.Covering, error) {
	if in.Calendar != nil {
		return day.Cover(ctx, in.Calendar)
	}
	p, err := day.Blocks(ctx, in.Service)
	return &day.Covering{All: p, First: p}, err
}

// dayInputFlags are those of addInputFlags that bear on a whole day.
var dayInputFlags = []string{
	"turnaround", "date", "empty-speed", "empty-runs", "fleets", "terminal-radius", "route", "route-type", "agency", "encoding",
}

func addDayInputFlags(cmd *cobra.Command) *format.Options {
	all := &cobra.Command{}
	o := addInputFlags(all)
	all.Flags().Lookup("turnaround").Usage = "least `TIME` between a vehicle's trips: 5m, 90s, 10% of the trip, or today"
	all.Flags().Lookup("fleets").Usage = "`WORD` for who shares vehicles: type, agency, route or one"
	all.Flags().Lookup("route").Usage = "only this `LIST` of routes, by ID or name"
	for _, name := range dayInputFlags {
		flag := all.Flags().Lookup(name)
		flag.Annotations, flag.Usage = nil, strings.TrimPrefix(flag.Usage, "GTFS: ")
		cmd.Flags().AddFlag(flag)
	}
	return o
}

func addEmptyRunFlags(flags *pflag.FlagSet, o *format.Options) {
	flags.StringVar(&o.EmptySpeed, "empty-speed", "", "GTFS: `KMH` at which a day's empty runs are estimated, or 0 for none (default 20 for buses, else 0)")
	flags.StringVar(&o.EmptyRuns, "empty-runs", "", "GTFS: `FILE` of a day's known empty runs, with the columns from, to and minutes")
}

func (a *app) showBlocks(in *format.DayInput, result *day.Covering) error {
	p, published := result.First, in.Service.Published()
	if a.json && in.Calendar != nil {
		return day.WriteCovering(a.stdout, in.Calendar, result)
	}
	if a.json {
		return day.WriteBlocks(a.stdout, p)
	}
	vehicles := len(p.Blocks)
	if fewest := p.Proof.Vehicles(); vehicles > fewest {
		a.say(fmt.Sprintf("%s for %s in blocks that hold on all dates; that day alone needs %d", counted(vehicles, "vehicle"), p.Service.Date, fewest))
	} else {
		a.say(fmt.Sprintf("%s for %s, proven minimal", counted(vehicles, "vehicle"), p.Service.Date))
	}
	if published.Vehicles > 0 {
		a.say(daySavingWords(true, published.Vehicles, vehicles))
	}
	a.sayDay(p)
	a.say(proofWords(p))
	a.say("")
	if in.Calendar != nil {
		a.sayDates(in.Calendar, result.Needs)
	} else {
		a.sayInUse(p, published)
	}
	return nil
}

func proofWords(p *day.Plan) string {
	trips := p.Proof.Trips
	if len(trips) == 1 {
		return "One vehicle runs every trip"
	}
	first, last := p.Service.Trips[trips[0]], p.Service.Trips[trips[len(trips)-1]]
	words := fmt.Sprintf("Why no fewer: no vehicle can run two of %d trips that leave from %s to %s", len(trips), timeOfDay(first.Departure), timeOfDay(last.Departure))
	if bridges := len(p.Proof.Bridges); bridges > 0 {
		words += fmt.Sprintf(", unless by one of %s", counted(bridges, "other"))
	}
	return words + "; the report and --json list them"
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
		a.say(fmt.Sprintf("and %s; --json lists all", counted(len(c.Days)-shown, "more combination")))
	}
	words := "each has its fewest"
	if above > 0 {
		words = fmt.Sprintf("%d have more than they would need alone, as a trip has one block on all its dates", above)
	}
	a.say(fmt.Sprintf("All %s are covered, with at most %s: %s", counted(dates, "date"), counted(most, "block"), words))
}
