package lintim

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/rollout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// export is a line plan with LinTim's numbers, and the files written so far.
type export struct {
	*model.Model
	directed    bool
	serviceOnly bool  // empty runs, which come last, are no lines of the dataset
	stops       []int // the number of each stop
	lines       []int // the number of each route's line
	network     *ean.Network
	onNetwork   []ean.Trip // by trip
	files       []source.File
	warnings    []string

	// Of a network that is being built:
	firstEvent []int                     // the index of each trip's first event
	firstDrive []int                     // the index of each trip's first activity
	fixed      map[int]lineplan.Duration // by event
}

// Write returns a whole dataset: the line plan with its periodic network, the
// timetable if there is one, and for a plan a rolled-out day. A dataset that was
// read is written back with its own files and numbers.
func Write(ctx context.Context, out source.Output) ([]source.File, error) {
	if out.Dataset != nil && out.Kind == "lintim" {
		d, err := readWhole(ctx, ean.FolderOf(out.Dataset.Files, ""), out.Dataset.Options)
		if err != nil {
			return nil, err
		}
		if !d.generated && d.holds(model.New(out.LinePlan)) {
			return d.writeBack(ctx, out, out.Dataset.Files)
		}
	}
	e := newExport(out.LinePlan)
	if err := e.writeNewNetwork(ctx, out); err != nil {
		return nil, err
	}
	e.writeBasis()
	return e.finish()
}

// writeNewNetwork builds the periodic network, and writes it with the times.
func (e *export) writeNewNetwork(ctx context.Context, out source.Output) error {
	if err := e.buildNetwork(ctx); err != nil {
		return err
	}
	if err := e.addChanges(ctx); err != nil {
		return err
	}
	if demand := e.numberedDemand(); demand != nil {
		if err := e.network.Load(ctx, demand); err != nil {
			return err
		}
	}
	if out.Plan != nil {
		_, rounds, err := rollout.Rounds(e.Model, out.Plan)
		if err != nil {
			return err
		}
		e.addTurns(rounds)
	}
	e.placeTrips()
	e.writeNetwork()
	return e.writeTimes(out, out.Trips())
}

func newExport(linePlan *lineplan.LinePlan) *export {
	e := &export{Model: model.New(linePlan)}
	var stopIDs, lineIDs []string
	for _, s := range e.Stops {
		stopIDs = append(stopIDs, s.ID)
	}
	for _, line := range linePlan.Lines {
		lineIDs = append(lineIDs, line.ID)
	}
	e.stops = numbers(stopIDs)
	e.directed = slices.ContainsFunc(e.Routes, func(r model.Route) bool { return !e.retraced(r) })
	byLine := numbers(lineIDs)
	for i, route := range e.Routes {
		if e.lines = append(e.lines, byLine[route.Line]); e.directed {
			e.lines[i] = i + 1
		}
	}
	return e
}

// numbers keeps IDs if all are numbers, and else counts from 1.
func numbers(ids []string) []int {
	own, counted := make([]int, len(ids)), make([]int, len(ids))
	keep := true
	for i, id := range ids {
		number, err := strconv.ParseInt(id, 10, 32)
		own[i], counted[i] = int(number), i+1
		keep = keep && err == nil && number > 0 && strconv.Itoa(own[i]) == id
	}
	if keep {
		return own
	}
	return counted
}

// retraced reports whether the line goes back the way that the route came.
func (e *export) retraced(route model.Route) bool {
	if route.Opposite == model.None {
		return false
	}
	back := slices.Clone(e.Routes[route.Opposite].Legs)
	slices.Reverse(back)
	return slices.EqualFunc(route.Legs, back, func(a, b model.Leg) bool { return a.Track == b.Track && a.From == b.To })
}

func (e *export) direction(route int) string {
	if opposite := e.Routes[route].Opposite; !e.directed && opposite < route {
		return ean.Backwards
	}
	return ean.Forwards
}

// writeTimes writes the timetable, if there are trips, and the day of a plan.
func (e *export) writeTimes(out source.Output, trips []plan.Trip) error {
	if out.Plan != nil {
		written := *out.Plan
		written.Trips = trips
		times, rounds, err := rollout.Rounds(e.Model, &written)
		if err != nil {
			return err
		}
		e.writeTimetable(times)
		return e.writeDay(times, rounds, out.Options)
	}
	times, err := e.TimesOf(trips)
	if err != nil || trips == nil {
		return err
	}
	if slices.ContainsFunc(times[:len(e.onNetwork)], func(trip []int) bool { return trip == nil }) {
		if err := tripgraph.CheckBalance(e.Model); err != nil {
			return err
		}
		times = turns.Complete(e.Model, times)
	}
	e.writeTimetable(times)
	return nil
}

func (e *export) writeTimetable(times model.Times) {
	events := e.network.EventTimes(e.onNetwork, times)
	e.files = append(e.files, e.network.TimetableFile(timetableFile, "# event-id; time\n", events))
}

func (e *export) warnf(format string, args ...any) {
	e.warnings = append(e.warnings, fmt.Sprintf(format, args...))
}

// printer writes a row.
type printer func(format string, args ...any)

func (e *export) write(name, header string, fill func(row printer)) {
	text := bytes.NewBufferString("# " + header + "\n")
	fill(func(format string, args ...any) { fmt.Fprintf(text, format+"\n", args...) })
	e.files = append(e.files, source.File{Name: name, Data: text.Bytes()})
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
