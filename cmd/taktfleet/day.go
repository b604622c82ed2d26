package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

type dayReader func(context.Context, string, format.Options) (*format.DayInput, error)

// readDay reads FEED, and prints what the reader has to say and the rules that were left to it.
func (a *app) readDay(ctx context.Context, path string, options *format.Options, limit time.Duration, read dayReader) (*format.DayInput, error) {
	path, options.EmptyRuns = orStdin(path), orStdin(options.EmptyRuns)
	a.protect(path, options.EmptyRuns)
	ctx, cancel := a.readingContext(ctx, limit)
	defer cancel()
	in, err := read(ctx, path, *options)
	if errors.Is(err, format.ErrNoFeed) {
		return nil, fmt.Errorf("%w\n'taktfleet convert --to gtfs' rolls a timetable out over a day, and 'taktfleet count' counts one period", err)
	} else if err != nil && ctx.Err() != nil {
		return nil, a.stoppedWhileReading(path)
	} else if err != nil {
		return nil, err
	}
	published := in.Service.Published()
	notes := []string{in.Notes[0], published.Note, emptyRunWords(in.Service)}
	switch {
	case options.Turnaround == "":
		notes = append(notes, "a vehicle may leave the second it arrives; set a time to turn as in --turnaround 5m, 10% or today")
	case in.Service.Turnaround.Today && published.Vehicles > 0:
		notes = append(notes, "a turn takes at least the shortest of the published blocks at that terminal, up to 10 minutes")
	case in.Service.Turnaround.Today:
		notes = append(notes, "today's turns are not published, so a turn takes at least the shortest that the timetable needs at that terminal, "+
			"up to 10 minutes; --turnaround 5m is safer")
	}
	a.tell(slices.DeleteFunc(append(notes, in.Notes[1:]...), func(note string) bool { return note == "" }), in.Warnings)
	return in, nil
}

// dayFailure ends a run that was stopped before it had any blocks as one that found no plan.
func (a *app) dayFailure(err error) error {
	if !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded) {
		return a.aboutInput(err)
	}
	return a.stopped("stopped before the day's blocks were found")
}

func emptyRunWords(s *day.Service) string {
	var still []string
	speed := 0.0
	for _, fleet := range s.Fleets {
		if speed = max(speed, fleet.EmptySpeed); fleet.EmptySpeed == 0 {
			still = append(still, fleet.Name)
		}
	}
	words := "no empty runs are estimated"
	if speed > 0 {
		words = fmt.Sprintf("empty runs are estimated at %g km/h over 1.3 times the straight line", speed)
	}
	if speed > 0 && still != nil {
		words += ", but none for " + someOf(still, 3)
	}
	if len(s.EmptyRuns) > 0 {
		words = "apart from the table's, " + words
	}
	return words + " (--empty-speed, --empty-runs)"
}

func someOf(items []string, most int) string {
	if len(items) <= most+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

// openDayFolder returns nil without --out.
func (a *app) openDayFolder(out string, others ...string) (*folder, error) {
	switch {
	case out == "":
		return nil, nil
	case out == "-":
		return nil, errors.New("--out names a folder here; --json prints the result")
	case !a.force && sameFile(a.inputs[0], out):
		return nil, fmt.Errorf("--out %s is the input itself; choose another, or give --force", out)
	}
	return a.openFolder(out, append(others, "gtfs.zip", "blocks.csv", "empty-runs.csv", reportName)...)
}

// writeDay goes on after Ctrl-C. It makes the new feed before it clears the folder, which may hold the old.
func (a *app) writeDay(ctx context.Context, f *folder, in *format.DayInput, p *day.Plan, shifts []day.Shift, content report.Day) error {
	if f == nil {
		return nil
	}
	files, err := format.WriteDay(context.WithoutCancel(ctx), in, p, shifts)
	notes := in.Coverage()
	for _, file := range files {
		notes = append(notes, file.Warnings...)
	}
	if shown := content.Plan; shown.PublishedTurns > 0 && in.Service.Published().Blocks == nil {
		notes = append(notes, fmt.Sprintf("block_id now means a vehicle, and no longer marks just the trips on which passengers stay seated; "+
			"%d of those %s are not made any more, and links in transfers.txt would hold them", shown.PublishedTurns-shown.KeptTurns, counted(shown.PublishedTurns, "turn")))
	}
	if err == nil {
		a.tell(notes, nil)
	}
	content.Notes = a.told.all()
	return errors.Join(a.aboutInput(err), f.clear(), f.add(files...), f.addFile(reportName, func(w io.Writer) error { return report.WriteDay(w, content) }))
}

func daySavingWords(published bool, today, planned int) string {
	words := savingWords(today, planned)
	if _, saving, _ := strings.Cut(words, ":"); published {
		return fmt.Sprintf("The published blocks need %s:%s", counted(today, "vehicle"), saving)
	}
	return words
}

// sayDay prints what follows the answer about a plan.
func (a *app) sayDay(p *day.Plan) {
	for _, remark := range p.Remarks {
		a.say(remark)
	}
	if fleets := p.FleetSizes(); len(fleets) > 1 {
		var parts []string
		for _, fleet := range fleets {
			parts = append(parts, fmt.Sprintf("%s %d", fleet.Fleet, fleet.Vehicles))
		}
		a.say("By fleet: " + someOf(parts, 8))
	}
	words := "No empty runs"
	if len(p.Runs) > 0 {
		words = fmt.Sprintf("%s of %s min in all", counted(len(p.Runs), "empty run"), grouped(float64((p.EmptySeconds()+59)/60)))
	}
	words += "; " + counted(p.RouteChanges, "change") + " of route"
	if p.PublishedTurns > 0 {
		words += fmt.Sprintf("; %d of %s kept", p.KeptTurns, counted(p.PublishedTurns, "published turn"))
	}
	a.say(words)
}

// sayInUse prints the most blocks that are out in each few hours.
func (a *app) sayInUse(p *day.Plan, published day.Published) {
	const hour, mostColumns = 3600, 12
	levels := p.InUse()
	from, until := levels[0].Time/hour, (levels[len(levels)-1].Time+hour-1)/hour
	every := (until - from + mostColumns - 1) / mostColumns
	row := func(name string, cell func(hour int) string) []string {
		cells := []string{name}
		for h := from; h < until; h += every {
			cells = append(cells, cell(h))
		}
		return cells
	}
	peaks := func(levels []day.Level) func(int) string {
		return func(h int) string {
			most := 0
			for i, level := range levels[:len(levels)-1] {
				if level.Time < (h+every)*hour && levels[i+1].Time > h*hour {
					most = max(most, level.Vehicles)
				}
			}
			return strconv.Itoa(most)
		}
	}
	rows := [][]string{row("from hour", func(h int) string { return fmt.Sprintf("%02d", h) }), row("blocks out", peaks(levels))}
	if published.Vehicles > 0 {
		rows = append(rows, row("published", peaks(p.Service.InUse(published.Blocks))))
	}
	a.sayTable(len(rows[0]), rows)
}

func timeOfDay(seconds int) string { return fmt.Sprintf("%02d:%02d", seconds/3600, seconds/60%60) }
