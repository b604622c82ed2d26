package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// dayFlags are those of savings that bear on a whole day.
var dayFlags = append([]string{
	"out", "force", "json", "quiet", "verbose", "step", "max-vehicles", "time-limit", "effort", "threads", "seed",
	"keep", "max-shift", "max-changed", "freeze", "least-change", "short-change", "long-change",
}, dayInputFlags...)

func (a *app) daySavings(ctx context.Context, job *savingsJob, path string) error {
	options, err := job.dayOptions()
	if err != nil {
		return err
	}
	if job.reading.Turnaround == "" && job.keeps(vehsched.KeepLayovers) {
		job.reading.Turnaround = "today"
	}
	in, err := a.readDay(ctx, path, job.reading, job.search.total(), format.ReadDay)
	if err != nil {
		return err
	}
	defer in.Close()
	folder, err := a.openDayFolder(job.results.out, "changes.csv")
	if err != nil {
		return err
	}
	writing := time.Duration(0)
	if folder != nil {
		writing = 100*time.Millisecond + 2*time.Since(a.started) // the same files are read again, and packed
	}
	options.TimeLimit = job.search.remaining(writing)
	stairs, err := a.searchDay(ctx, in.Service, options)
	if err != nil {
		return a.dayFailure(err)
	}
	notes := job.keptOnDay(stairs.Kept)
	if stairs.Omitted > 0 {
		notes = append(notes, fmt.Sprintf("left out %s before the last, whose blocks would have taken too long", counted(stairs.Omitted, "step")))
	}
	a.tell(notes, nil)
	step, missing := chooseDayStep(stairs, job.step)
	written := a.writeDay(ctx, folder, in, step.Plan, step.Shifts, report.Day{Plan: step.Plan, Savings: stairs})
	if err := errors.Join(written, a.showDaySavings(stairs, step), missing); err != nil {
		return err
	}
	return a.outcome(plan.Feasible, len(stairs.Last().Blocks), job.gate)
}

func (job *savingsJob) keeps(quality vehsched.Quality) bool {
	return slices.Contains(job.today.keep.qualities, quality)
}

// dayOptions refuses the flags of a period, so that nobody takes the result for one with them.
func (job *savingsJob) dayOptions() (day.Options, error) {
	var periodic []string
	job.cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(dayFlags, flag.Name) && (flag.Name != "to" || job.results.to != format.GTFS) {
			periodic = append(periodic, "--"+flag.Name)
		}
	})
	if periodic != nil {
		return day.Options{}, fmt.Errorf("savings works on a feed's whole day, which has no use for %s; add --period 60 to work on one period",
			strings.Join(periodic, ", "))
	}
	f, inMinutes := job.today, &format.Input{LinePlan: &lineplan.LinePlan{}}
	o := day.Options{
		MaxShift: *cmp.Or(f.maxShift.in(inMinutes), new(day.LongestShift)), Frozen: f.frozen, KeepIntervals: job.keeps(vehsched.KeepIntervals),
		Effort: job.search.effort, Threads: job.search.threads, Seed: job.search.seed,
	}
	if job.cmd.Flags().Changed("max-changed") {
		o.MaxChanged = &f.maxChanged
	}
	if job.keeps(vehsched.KeepConnections) {
		long := secondsOr(f.longChange, max(secondsOr(f.shortChange, 0), 8*60)+2*60)
		short := secondsOr(f.shortChange, max(min(8*60, long), secondsOr(f.leastChange, 0)))
		o.KeepConnections = &day.Changes{Least: secondsOr(f.leastChange, min(2*60, short)), Short: short, Long: long}
	}
	return o, nil
}

// secondsOr lets a bare number count minutes.
func secondsOr(t unitTime, fallback int) int {
	if value, err := parseTime(string(t), "m"); err == nil {
		return int(value / time.Second)
	}
	return fallback
}

// searchDay shows the steps as they are found.
func (a *app) searchDay(ctx context.Context, s *day.Service, options day.Options) (*day.Staircase, error) {
	meter := a.startMeter()
	options.Progress = func(steps []day.Step, bound int) {
		var found []string
		for i, step := range steps {
			if i < 2 || i >= len(steps)-3 {
				found = append(found, fmt.Sprintf("%d (%d)", step.Vehicles, step.ChangedRoutes))
			} else if i == 2 {
				found = append(found, "...")
			}
		}
		meter.set(fmt.Sprintf("bound %d; vehicles (changed routes): %s", bound, cmp.Or(strings.Join(found, " "), "no saving yet")))
	}
	stairs, err := day.Savings(ctx, s, options)
	meter.stop()
	if ctx.Err() != nil && err == nil {
		a.note("interrupted: these are the steps so far")
	}
	return stairs, err
}

func (job *savingsJob) keptOnDay(kept day.Kept) (notes []string) {
	var parts, idle []string
	if job.keeps(vehsched.KeepConnections) {
		parts = append(parts, counted(kept.Timed, "timed connection"), counted(kept.Recurring, "recurring connection"))
	}
	if job.keeps(vehsched.KeepIntervals) {
		parts = append(parts, "the intervals on "+counted(kept.Corridors, "shared section"))
	}
	if parts != nil {
		notes = append(notes, "kept from today's timetable (--keep): "+strings.Join(parts, ", "))
	}
	if kept.Unmatched > 0 {
		notes = append(notes, fmt.Sprintf("no trips of the day make %s of transfers.txt within --long-change, so nothing is kept there",
			counted(kept.Unmatched, "timed transfer")))
	}
	for _, quality := range []vehsched.Quality{vehsched.KeepSymmetry, vehsched.KeepOrder, vehsched.KeepPlatforms} {
		if job.keeps(quality) {
			idle = append(idle, string(quality))
		}
	}
	if idle != nil {
		notes = append(notes, "--keep does not cover these on a whole day: "+strings.Join(idle, ", "))
	}
	return notes
}

// chooseDayStep falls back on the last step, so that a search is not lost to a number that it did not reach.
func chooseDayStep(stairs *day.Staircase, vehicles int) (day.Step, error) {
	last := day.Step{Plan: stairs.Unshifted, Vehicles: len(stairs.Unshifted.Blocks)}
	for _, last = range stairs.Steps {
		if last.Vehicles <= vehicles {
			break
		}
	}
	if vehicles > 0 && last.Vehicles > vehicles {
		return last, fmt.Errorf("--step %d: no step has so few vehicles; the last, with %d, was taken", vehicles, last.Vehicles)
	}
	return last, nil
}

func (a *app) showDaySavings(stairs *day.Staircase, chosen day.Step) error {
	if a.json {
		return day.WriteSavings(a.stdout, stairs)
	}
	s, vehicles := stairs.Unshifted.Service, len(stairs.Last().Blocks)
	proof := "proven minimal within the limits"
	if stairs.LowerBound < vehicles {
		proof = fmt.Sprintf("and no shifts within the limits can need fewer than %d", stairs.LowerBound)
	}
	a.say(fmt.Sprintf("%s for %s, %s", counted(vehicles, "vehicle"), s.Date, proof))
	a.say(daySavingWords(s.Published().Vehicles > 0, stairs.Today, vehicles))
	if unshifted := len(stairs.Unshifted.Blocks); unshifted > stairs.Today {
		a.say(fmt.Sprintf("Under these rules, today's times would need %d", unshifted))
	}
	if len(stairs.Steps) == 0 {
		return nil
	}
	a.say("")
	a.sayDaySteps(stairs)
	a.say("")
	a.sayShifts(s, chosen)
	a.sayDay(chosen.Plan)
	return nil
}

func (a *app) sayDaySteps(stairs *day.Staircase) {
	const most = 8
	rows := [][]string{{"vehicles", "saved", "routes", "largest shift", "empty running", "fewest routes"}}
	count := min(len(stairs.Steps), most)
	for i := range count {
		step := stairs.Steps[i*(len(stairs.Steps)-1)/max(count-1, 1)]
		rows = append(rows, []string{
			strconv.Itoa(step.Vehicles), strconv.Itoa(max(stairs.Today-step.Vehicles, 0)), strconv.Itoa(step.ChangedRoutes),
			fmt.Sprintf("%d min", step.LargestShift), grouped(float64((step.Plan.EmptySeconds()+59)/60)) + " min",
			map[bool]string{true: "proven", false: "not proven"}[step.Proven],
		})
	}
	a.sayTable(5, rows)
	if count < len(stairs.Steps) {
		a.say(fmt.Sprintf("These are %d of %d steps; the report and --json have all", count, len(stairs.Steps)))
	}
}

func (a *app) sayShifts(s *day.Service, step day.Step) {
	const most = 5
	if len(step.Shifts) == 0 {
		a.say(fmt.Sprintf("For %s no time changes, only the blocks", counted(step.Vehicles, "vehicle")))
		return
	}
	a.say(fmt.Sprintf("For %s:", counted(step.Vehicles, "vehicle")))
	for i, shift := range step.Shifts {
		if i == most && len(step.Shifts) > most+1 {
			a.say(fmt.Sprintf("  and %d more, which --out lists in changes.csv", len(step.Shifts)-most))
			break
		}
		when := map[bool]string{true: "later", false: "earlier"}[shift.Minutes > 0]
		a.say(fmt.Sprintf("  %s: %d min %s from %s to %s", s.Routes[shift.Route].Name, max(shift.Minutes, -shift.Minutes), when,
			s.Stops[shift.From].Name, s.Stops[shift.To].Name))
	}
}
