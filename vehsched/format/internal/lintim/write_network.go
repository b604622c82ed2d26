package lintim

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/rollout"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// passage is one trip on one leg. Its arrival is the event after its departure.
type passage struct {
	model.Leg
	route, departure int
	boards           bool // passengers can board at the departure
}

func (e *export) add(kind ean.Type, from, to, lower, upper int) {
	activity := pesp.Activity{From: from, To: to, Lower: lower, Upper: upper}
	e.network.Activities = append(e.network.Activities, ean.Activity{ID: len(e.network.Activities) + 1, Type: kind, Activity: activity})
}

// check ends the building of a network that is cancelled or has grown too large.
func (e *export) check(ctx context.Context) error {
	if len(e.network.Activities) > ean.MaxActivities {
		return fmt.Errorf("the network has more activities than the limit of %d", ean.MaxActivities)
	}
	return ctx.Err()
}

// buildNetwork makes the events, and the activities that constrain them.
func (e *export) buildNetwork(ctx context.Context) error {
	e.network, e.fixed = &ean.Network{Period: e.Period}, map[int]lineplan.Duration{}
	for trip := range e.Trips {
		if !e.serviceOnly || !e.Source.Lines[e.RouteOf(trip).Line].Empty {
			e.addTrip(trip)
		}
	}
	for trip, t := range e.Trips[:len(e.firstEvent)] {
		if route := e.Routes[t.Route]; route.Even && t.Repetition > 0 {
			interval := e.Offset(trip) - e.Offset(trip-1)
			for i := range 2 * len(route.Legs) {
				e.add(ean.Sync, e.firstEvent[trip-1]+i, e.firstEvent[trip]+i, interval, interval)
			}
		}
	}
	for track, passages := range e.passagesBy(len(e.Tracks), func(leg model.Leg) int { return leg.Track }) {
		t := e.Tracks[track]
		if err := e.eachPair(ctx, passages, t.Headway > 0 || t.Single, func(a, b passage) { e.addTrackHeadways(t, a, b) }); err != nil {
			return err
		}
	}
	for s, passages := range e.passagesBy(len(e.Stops), func(leg model.Leg) int { return leg.From }) {
		h := e.Stops[s].Headway
		if err := e.eachPair(ctx, passages, h > 0, func(a, b passage) { e.addHeadway(a.departure, b.departure, h, h) }); err != nil {
			return err
		}
	}
	return e.addRequirements(ctx)
}

// placeTrips finds the trips on the network, once that is complete.
func (e *export) placeTrips() {
	e.onNetwork = make([]ean.Trip, len(e.firstEvent))
	for trip := range e.onNetwork {
		placed := &e.onNetwork[trip]
		for event := e.firstEvent[trip]; event <= e.lastEvent(trip); event++ {
			placed.Events = append(placed.Events, event)
		}
		for i := range len(placed.Events) - 1 {
			placed.Activities = append(placed.Activities, &e.network.Activities[e.firstDrive[trip]+i])
		}
	}
}

func (e *export) addTrip(trip int) {
	t, first := e.Trips[trip], len(e.network.Events)
	e.firstEvent, e.firstDrive = append(e.firstEvent, first), append(e.firstDrive, len(e.network.Activities))
	addEvent := func(kind ean.Type, stop int) {
		e.network.Events = append(e.network.Events, ean.Event{
			ID: len(e.network.Events) + 1, Type: kind, Stop: strconv.Itoa(e.stops[stop]), Line: strconv.Itoa(e.lines[t.Route]),
			Direction: e.direction(t.Route), Repetition: t.Repetition + 1,
		})
	}
	legs := e.Routes[t.Route].Legs
	for i, leg := range legs {
		addEvent(ean.Departure, leg.From)
		addEvent(ean.Arrival, leg.To)
		e.add(ean.Drive, first+2*i, first+2*i+1, leg.Run.Min, leg.Run.Max)
		if i+1 < len(legs) {
			e.add(ean.Wait, first+2*i+1, first+2*i+2, leg.Dwell.Min, leg.Dwell.Max)
		}
	}
}

func (e *export) passagesBy(groups int, group func(model.Leg) int) [][]passage {
	passages := make([][]passage, groups)
	for trip, t := range e.Trips[:len(e.firstEvent)] {
		legs := e.Routes[t.Route].Legs
		for i, leg := range legs {
			passages[group(leg)] = append(passages[group(leg)], passage{leg, t.Route, e.firstEvent[trip] + 2*i, i == 0 || !legs[i-1].Pass})
		}
	}
	return passages
}

func (e *export) eachPair(ctx context.Context, passages []passage, wanted bool, visit func(a, b passage)) error {
	for i := 0; wanted && i < len(passages); i++ {
		for _, b := range passages[i+1:] {
			visit(passages[i], b)
		}
		if err := e.check(ctx); err != nil {
			return err
		}
	}
	return nil
}

// addHeadway keeps some time clear after the first event and before it.
func (e *export) addHeadway(from, to, after, before int) {
	e.add(ean.Headway, from, to, after, max(e.Period-before, after))
}

// addTrackHeadways writes what follows from a track's rules for pairs of events.
// With running times that vary, that is a little less than the rules themselves.
func (e *export) addTrackHeadways(track model.Track, a, b passage) {
	h := track.Headway
	switch {
	case track.Single:
		e.addHeadway(a.departure+1, b.departure, h, a.Run.Min+b.Run.Min+h)
		e.addHeadway(b.departure+1, a.departure, h, a.Run.Min+b.Run.Min+h)
	case a.From == b.From:
		e.addHeadway(a.departure, b.departure, h, h)
		if !track.Overtaking {
			e.addHeadway(a.departure+1, b.departure+1, h, h)
		}
	}
}

// addChanges joins the lines at each stop, except where one leads straight back.
func (e *export) addChanges(ctx context.Context) error {
	leaving := e.passagesBy(len(e.Stops), func(leg model.Leg) int { return leg.From })
	entries, demand := e.stopEntries(), cmp.Or(e.Source.Demand, &lineplan.Demand{})
	for s, arriving := range e.passagesBy(len(e.Stops), func(leg model.Leg) int { return leg.To }) {
		least := *cmp.Or(entries[s].MinTransfer, &demand.MinTransfer)
		for _, a := range arriving {
			for _, b := range leaving[s] {
				from, to := e.Routes[a.route].Line, e.Routes[b.route].Line
				if from != to && a.From != b.To && !a.Pass && b.boards && !e.Source.Lines[from].Empty && !e.Source.Lines[to].Empty {
					e.add(ean.Change, a.departure+1, b.departure, least, least+e.Period-1)
				}
			}
			if err := e.check(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *export) lastEvent(trip int) int {
	return e.firstEvent[trip] + 2*len(e.RouteOf(trip).Legs) - 1
}

func (e *export) addTurns(rounds []rollout.Round) {
	for _, round := range rounds {
		for i, run := range round.Runs {
			next, least := round.Runs[(i+1)%len(round.Runs)].Trip, e.RouteOf(run.Trip).Turnaround
			if max(run.Trip, next) < len(e.firstEvent) {
				e.add(ean.Turnaround, e.lastEvent(run.Trip), e.firstEvent[next], least, least+e.Period-1)
			}
		}
	}
}

// passengers returns how many board at each departure and alight at each arrival.
func (e *export) passengers() []float64 {
	counts := make([]float64, len(e.network.Events))
	for _, a := range e.network.Activities {
		weight := a.Weight
		if a.Type == ean.Wait {
			weight = -weight
		}
		if a.Type == ean.Drive || a.Type == ean.Wait {
			counts[a.From] += weight
			counts[a.To] += weight
		}
	}
	return counts
}

func (e *export) writeNetwork() {
	passengers := e.passengers()
	e.write(eventsFile, "event-id; type; stop-id; line-id; passengers; line-direction; line-freq-repetition", func(row printer) {
		for i, event := range e.network.Events {
			row("%d; %q; %s; %s; %s; %s; %d", event.ID, event.Type, event.Stop, event.Line, amount(passengers[i]), event.Direction, event.Repetition)
		}
	})
	e.write(activitiesFile, "activity-id; type; tail-event-id; head-event-id; lower-bound; upper-bound; passengers", func(row printer) {
		for _, a := range e.network.Activities {
			row("%d; %q; %d; %d; %d; %d; %s", a.ID, a.Type, a.From+1, a.To+1, a.Lower, a.Upper, amount(a.Weight))
		}
	})
	if len(e.fixed) > 0 {
		e.write(fixedTimesFile, "event-id; lower-bound; upper-bound", func(row printer) {
			for _, event := range slices.Sorted(maps.Keys(e.fixed)) {
				row("%d; %d; %d", event+1, e.fixed[event].Min, e.fixed[event].Max)
			}
		})
	}
}
