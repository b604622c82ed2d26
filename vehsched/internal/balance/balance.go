// Package balance adds the cheapest empty runs to a line plan in which more
// trips end at some terminal than start there.
package balance

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/names"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// mostNamed is how many empty runs get a note of their own.
const mostNamed = 30

// AddEmptyRuns balances every fleet with empty runs of the least total running
// time, and returns notes that name them. Each is a one-way line with free
// spacing on a track of its own, so it hinders no other trip.
// A known run takes the place of any other way between its stops.
func AddEmptyRuns(linePlan *lineplan.LinePlan, known ...Run) (notes []string, err error) {
	if err := linePlan.Validate(); err != nil {
		return nil, err
	}
	m := model.New(linePlan)
	routesOf := map[string][]model.Route{}
	for _, route := range m.Routes {
		fleet := linePlan.Lines[route.Line].Fleet
		routesOf[fleet] = append(routesOf[fleet], route)
	}
	adder := newAdder(m)
	points := stopPoints(m)
	for _, fleet := range slices.Sorted(maps.Keys(routesOf)) {
		n := newNetwork(routesOf[fleet], points)
		if len(known) > 0 {
			n.useKnownRuns(m, known)
		}
		for _, run := range n.cheapestRuns() {
			if run.time >= Forbidden {
				return nil, fmt.Errorf("the terminals do not balance without an empty run from %s to %s, and none is allowed or known",
					m.Stops[run.from].Name, m.Stops[run.to].Name)
			}
			adder.add(fleet, run)
		}
	}
	return adder.notes(), nil
}

type adder struct {
	model         *model.Model
	lines, tracks names.Unique
	// turnarounds holds the longest of the trips that end at a terminal.
	turnarounds map[model.Terminal]int
	named       []string
	trips       int
}

func newAdder(m *model.Model) *adder {
	a := &adder{model: m, lines: names.Unique{}, tracks: names.Unique{}, turnarounds: map[model.Terminal]int{}}
	for _, line := range m.Source.Lines {
		a.lines.Take(line.ID)
	}
	for _, track := range m.Source.Tracks {
		a.tracks.Take(track.ID)
	}
	for _, route := range m.Routes {
		end := m.Terminals[route.To]
		a.turnarounds[end] = max(a.turnarounds[end], route.Turnaround)
	}
	return a
}

func (a *adder) add(fleet string, run emptyRun) {
	linePlan, from, to := a.model.Source, a.model.Stops[run.from], a.model.Stops[run.to]
	id := a.lines.Take("empty " + from.ID + "-" + to.ID)
	track := lineplan.Track{ID: a.tracks.Take(id), From: from.ID, To: to.ID, Headway: new(0), Overtaking: new(true)}
	line := lineplan.Line{
		ID: id, Name: "Empty run " + from.Name + " – " + to.Name,
		Frequency: run.trips, Spacing: lineplan.Free, Fleet: fleet, OneWay: true, Empty: true,
		Forward: []lineplan.Call{
			{Stop: from.ID},
			{Stop: to.ID, Run: &lineplan.Duration{Min: run.time, Max: run.time}, Track: track.ID},
		},
	}
	if own := a.turnarounds[model.Terminal{Stop: run.from, Fleet: fleet}]; own != linePlan.Defaults.Turnaround {
		line.Turnaround = &own
	}
	linePlan.Tracks = append(linePlan.Tracks, track)
	linePlan.Lines = append(linePlan.Lines, line)

	note := fmt.Sprintf("empty run %s – %s: %s of %.4g min", from.Name, to.Name,
		words.Count(run.trips, "trip"), float64(run.time)*linePlan.Unit().Minutes())
	if run.estimated {
		note += ", estimated from the distance"
	}
	if fleet != "" {
		note += " (fleet " + fleet + ")"
	}
	a.named = append(a.named, note)
	a.trips += run.trips
}

func (a *adder) notes() []string {
	if a.trips == 0 {
		return nil
	}
	notes := []string{fmt.Sprintf("the terminals do not balance; added the cheapest empty runs, %s a period", words.Count(a.trips, "trip"))}
	notes = append(notes, a.named[:min(len(a.named), mostNamed)]...)
	if rest := len(a.named) - mostNamed; rest > 0 {
		notes = append(notes, fmt.Sprintf("and %d more; a line plan in JSON has them all, as the lines marked \"empty\"", rest))
	}
	return notes
}

// stopPoints returns the position of each stop of the model, or nil.
func stopPoints(m *model.Model) []*earth.Point {
	known := map[string]*earth.Point{}
	for _, stop := range m.Source.Stops {
		if stop.Lat != nil && stop.Lon != nil {
			known[stop.ID] = &earth.Point{Lat: *stop.Lat, Lon: *stop.Lon}
		}
	}
	points := make([]*earth.Point, len(m.Stops))
	for i, stop := range m.Stops {
		points[i] = known[stop.ID]
	}
	return points
}

// emptyRun is a number of trips a period between two stops of the model.
type emptyRun struct {
	from, to, trips, time int
	estimated             bool
}

// merged adds up the runs between the same stops, which in a cheapest flow
// take the same time.
func merged(runs []emptyRun) []emptyRun {
	slices.SortStableFunc(runs, func(a, b emptyRun) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	var sums []emptyRun
	for _, run := range runs {
		if last := len(sums) - 1; last >= 0 && sums[last].from == run.from && sums[last].to == run.to {
			sums[last].trips += run.trips
		} else {
			sums = append(sums, run)
		}
	}
	return sums
}
