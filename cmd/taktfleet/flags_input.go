package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
)

// addInputFlags adds the flags that say how to read INPUT.
func (a *app) addInputFlags(cmd *cobra.Command) {
	s := &a.settings
	flags := cmd.Flags()
	flags.StringVar(&s.Turnaround, "turnaround", "", "default least `TIME` between a vehicle's trips, in the line plan's units or as 5m, 90s")
	flags.StringVar(&s.Assume, "assume", "", "`FILE` of your own assumptions, as 'assumptions' writes it: xlsx, CSV or JSON")
	flags.StringVar(&s.Date, "date", "", "the `DAY` to read, as 2024-09-05, or for a sheet as Saturday")
	inGroup(cmd, readingGroup, func() {
		flags.StringVar(&s.Headway, "headway", "", "default least `TIME` between trips on a track")
		flags.StringVar(&s.Demand, "demand", "", "`FILE` with origins, destinations and passengers")
		flags.StringVar(&s.MinTransfer, "min-transfer", "", "least `TIME` for passengers to change trips")
		flags.StringVar(&s.ChangePenalty, "change-penalty", "", "`TIME` added to a journey for each change")
		flags.StringVar(&s.Encoding, "encoding", "", "code page `NAME` of text that is not Unicode, such as windows-1250")
		flags.StringVar(&s.Period, "period", "", "sheets and GTFS: the period's `TIME`; a bare number counts minutes")
		flags.StringVar(&s.RunAllowance, "run-allowance", "", "`AMOUNT` by which a fixed running time may change: 10%, 2m, -5%..10% or 0")
		flags.StringVar(&s.DwellAllowance, "dwell-allowance", "", "`AMOUNT` by which a fixed dwell may change")
		flags.StringVar(&s.Fleets, "fleets", "", "`WORD` for who shares vehicles: type, mode, agency (GTFS), category (Netzgrafik), route or one")
		flags.StringVar(&s.From, "from", "", "GTFS and sheets of trips: the `TIME` of day at which the period starts, as 11:00")
		flags.StringSliceVar(&s.Routes, "route", nil, "GTFS and Netzgrafik: only this `LIST` of routes or trainruns; -NAME leaves a trainrun out")
		flags.StringSliceVar(&s.RouteTypes, "route-type", nil, "GTFS: only this `LIST` of route types, as numbers or words such as bus")
		flags.StringSliceVar(&s.Agencies, "agency", nil, "GTFS: only this `LIST` of agencies, by ID or name")
		flags.StringVar(&s.TerminalRadius, "terminal-radius", "", "GTFS: terminals within so many `METRES` count as one")
		flags.StringVar(&s.EmptySpeed, "empty-speed", "", "`KMH` at which a day's empty runs are estimated, or 0 for none (default 20 for buses, else 0)")
		flags.StringVar(&s.EmptyRuns, "empty-runs", "", "`FILE` of a day's known empty runs, with the columns from, to and minutes")
		flags.StringSliceVar(&s.Sheets, "sheet", nil, "xlsx: take the lines from this `LIST` of worksheets only")
		flags.StringVar(&s.Columns, "columns", "", "sheets: a `LIST` of what the columns hold, as from=Start,departure=Time")
		flags.StringVar(&s.RunningTimes, "running-times", "", "sheets: `FILE` with the times between stops, for trips that give only their departure")
		flags.StringVar(&s.LinTimHeadways, "lintim-headways", "", "LinTim: `WORD` on or off (default as the configuration says)")
	})
}

// addDayInputFlags adds those of addInputFlags that bear on a whole day.
func (a *app) addDayInputFlags(cmd *cobra.Command) {
	all := &cobra.Command{}
	a.addInputFlags(all)
	all.Flags().Lookup("turnaround").Usage = "least `TIME` between a vehicle's trips: 5m, 90s, 10% of the trip, or today"
	all.Flags().Lookup("fleets").Usage = "`WORD` for who shares vehicles: type, agency, route or one"
	all.Flags().Lookup("route").Usage = "only this `LIST` of routes, by ID or name"
	for _, name := range job.DayReading {
		flag := all.Flags().Lookup(name)
		flag.Usage = strings.TrimPrefix(flag.Usage, "GTFS: ")
		cmd.Flags().AddFlag(flag)
	}
}
