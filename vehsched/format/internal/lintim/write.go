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
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// export is a line plan with LinTim's numbers, and the files written so far.
type export struct {
	*model.Model
	directed   bool
	stops      []int // the number of each stop
	lines      []int // the number of each route's line
	firstEvent []int // the index of each trip's first event
	firstDrive []int // the index of each trip's first activity
	network    *ean.Network
	files      []source.File
}

// Write returns a whole dataset: the line plan with its periodic network, the
// timetable if there is one, and for a plan its turns and a rolled-out day.
func Write(ctx context.Context, out source.Output) ([]source.File, error) {
	e, err := newExport(ctx, out.LinePlan)
	if err != nil {
		return nil, err
	}
	if err := e.addChanges(ctx); err != nil {
		return nil, err
	}
	if demand := e.numberedDemand(); demand != nil {
		if err := e.network.Load(ctx, demand); err != nil {
			return nil, err
		}
	}
	e.writeBasis()
	if out.Plan != nil {
		err = e.writePlan(out)
	} else if out.Timetable != nil {
		err = e.writeToday(out)
	}
	if err != nil {
		return nil, err
	}
	e.writeNetwork()
	err = e.writeOriginal()
	return e.files, err
}

func newExport(ctx context.Context, linePlan *lineplan.LinePlan) (*export, error) {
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
	return e, e.buildNetwork(ctx)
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

func (e *export) writeToday(out source.Output) error {
	times, err := e.TimesOf(out.Timetable)
	if err != nil {
		return err
	}
	if len(out.Timetable) < len(e.Trips) {
		if err := cover.CheckBalance(e.Model); err != nil {
			return err
		}
		times = turns.Complete(e.Model, times)
	}
	e.writeTimetable(times)
	return nil
}

func (e *export) writePlan(out source.Output) error {
	times, rounds, err := rollout.Rounds(e.Model, out.Plan)
	if err != nil {
		return err
	}
	e.addTurns(rounds)
	e.writeTimetable(times)
	return e.writeDay(times, rounds, out.Options)
}

func (e *export) writeTimetable(times model.Times) {
	e.write(timetableFile, "event-id; time", func(row printer) {
		for i, time := range slices.Concat(times...) {
			row("%d; %d", i+1, model.Mod(time, e.Period))
		}
	})
}

// printer writes a row.
type printer func(format string, args ...any)

func (e *export) write(name, header string, fill func(row printer)) {
	text := bytes.NewBufferString("# " + header + "\n")
	fill(func(format string, args ...any) { fmt.Fprintf(text, format+"\n", args...) })
	e.files = append(e.files, source.File{Name: name, Data: text.Bytes()})
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
