package main

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func addInputFlags(cmd *cobra.Command) *format.Options {
	o := &format.Options{}
	cmd.Flags().StringVar(&o.Turnaround, "turnaround", "", "default least `TIME` between a vehicle's trips, in the line plan's units or as 5m, 90s")
	cmd.Flags().StringVar(&o.Headway, "headway", "", "default least `TIME` between trips on a track")
	cmd.Flags().StringVar(&o.Demand, "demand", "", "`FILE` with origins, destinations and passengers")
	addFormatFlags(cmd, func(flags *pflag.FlagSet) {
		flags.StringVar(&o.MinTransfer, "min-transfer", "", "least `TIME` for passengers to change trips")
		flags.StringVar(&o.ChangePenalty, "change-penalty", "", "`TIME` added to a journey for each change")
		flags.StringVar(&o.Encoding, "encoding", "", "code page `NAME` of text that is not Unicode, such as windows-1250")
		flags.StringVar(&o.Period, "period", "", "sheets and GTFS: the period's `TIME`; a bare number counts minutes")
		flags.StringVar(&o.RunAllowance, "run-allowance", "", "`AMOUNT` by which a fixed running time may change: 10%, 2m, -5%..10% or 0")
		flags.StringVar(&o.DwellAllowance, "dwell-allowance", "", "`AMOUNT` by which a fixed dwell may change")
		flags.StringVar(&o.Fleets, "fleets", "", "`WORD` for who shares vehicles: type, mode, agency (GTFS), category (Netzgrafik), route or one")
		flags.StringVar(&o.Date, "date", "", "GTFS: the `DAY` to read, as 2024-09-05")
		flags.StringVar(&o.From, "from", "", "GTFS and sheets of trips: the `TIME` of day at which the period starts, as 11:00")
		flags.StringSliceVar(&o.Routes, "route", nil, "GTFS and Netzgrafik: only this `LIST` of routes or trainruns; -NAME leaves a trainrun out")
		flags.StringSliceVar(&o.RouteTypes, "route-type", nil, "GTFS: only this `LIST` of route types, as numbers or words such as bus")
		flags.StringSliceVar(&o.Agencies, "agency", nil, "GTFS: only this `LIST` of agencies, by ID or name")
		flags.StringVar(&o.TerminalRadius, "terminal-radius", "", "GTFS: terminals within so many `METRES` count as one")
		addEmptyRunFlags(flags, o)
		flags.StringSliceVar(&o.Sheets, "sheet", nil, "xlsx: take the lines from this `LIST` of worksheets only")
		flags.StringVar(&o.LinTimHeadways, "lintim-headways", "", "LinTim: `WORD` on or off (default as the configuration says)")
	})
	return o
}

// readInput reads INPUT and prints what the reader has to say. If it is interrupted,
// or uses up a limit that is not zero, the run ends as one that found no plan.
func (a *app) readInput(ctx context.Context, path string, options *format.Options, limit time.Duration) (*format.Input, error) {
	path, options.Demand = orStdin(path), orStdin(options.Demand)
	a.protect(path, options.Demand)
	ctx, cancel := a.readingContext(ctx, limit)
	defer cancel()
	input, err := format.Read(ctx, path, *options)
	if err != nil && ctx.Err() != nil {
		return nil, a.stoppedWhileReading(path)
	}
	if err != nil {
		return nil, err
	}
	a.input = input
	a.tell(input.Notes, input.Warnings)
	return input, nil
}

func (a *app) readingContext(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	const grace = 300 * time.Millisecond // so that bad input is still named under a tiny limit
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, a.started.Add(limit+grace))
}

func (a *app) stoppedWhileReading(path string) error {
	return a.stopped(path + ": stopped while reading")
}

// stopped ends a run that has no result as one that found no plan.
func (a *app) stopped(when string) error {
	a.complain(when + ", by the time limit or an interrupt")
	if a.json {
		if err := plan.Write(a.stdout, &plan.Plan{Status: plan.Unknown}); err != nil {
			return err
		}
	}
	return exitNoPlan
}

func (a *app) readPlan(path string) (p *plan.Plan, err error) {
	err = a.readFile(planFile(path), func(r io.Reader) error {
		p, err = parsePlan(r, a.input)
		return err
	})
	return p, err
}

// readPlanOf reads a plan that is to be shown or converted, and so must hold.
// Faults in its times are only warnings, since today's timetable may have some.
func (a *app) readPlanOf(input *format.Input, today baseline, path string) (*plan.Plan, error) {
	p, err := a.readPlan(path)
	if err != nil {
		return nil, err
	}
	faults := today.faults(input.LinePlan, p)
	for _, fault := range faults {
		if !fault.Kind.Timetable() {
			return nil, fmt.Errorf("%s does not fit the line plan: %s\n'taktfleet verify' lists every fault; give it the flags that made the plan", path, fault)
		}
	}
	a.tell(nil, faultWarnings(faults))
	return p, nil
}

// faultWarnings words the first few faults of a timetable that is used nonetheless.
func faultWarnings(faults []plan.Fault) []string {
	const shown = 10
	if len(faults) == 0 {
		return nil
	}
	warnings := []string{fmt.Sprintf("the timetable breaks %s:", counted(len(faults), "constraint"))}
	for _, fault := range faults[:min(len(faults), shown)] {
		warnings = append(warnings, fault.Message)
	}
	if len(faults) > shown {
		warnings = append(warnings, fmt.Sprintf("and %d more; 'taktfleet verify' lists them all", len(faults)-shown))
	}
	return warnings
}
