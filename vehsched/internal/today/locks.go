package today

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func (t *Timetable) eventsOf(e lineplan.Event) []event {
	index := 2 * (e.Call - 1)
	if e.Arrival {
		index--
	}
	var events []event
	for _, s := range t.named[e.Trips] {
		events = append(events, event{s, index})
	}
	return events
}

func (k *keeper) keepLocks() {
	for _, lock := range k.Marks.LockedTimes {
		for _, e := range k.eventsOf(lock) {
			k.keepTime(e)
		}
	}
	for _, lock := range k.Marks.LockedRuns {
		for _, e := range k.eventsOf(lock) {
			if e.arrival() {
				k.keepRun("locked run", e)
			}
		}
	}
}

func (k *keeper) keepTime(e event) {
	time := model.Mod(k.Times[e.trip][e.index], k.Period)
	exactly := lineplan.Duration{Min: time, Max: time}
	if !k.unique(e) {
		k.addActivity(lineplan.Activity{Name: "locked time", To: e.named(), Time: exactly})
		return
	}
	fixed := lineplan.FixedTime{Trips: e.name, Stop: k.Stops[k.stop(e)].ID, Departure: &exactly}
	if e.arrival() {
		fixed.Arrival = &exactly
		fixed.Departure = nil
	}
	same := func(a, b *lineplan.Duration) bool { return a == b || a != nil && b != nil && *a == *b }
	if !slices.ContainsFunc(k.out.FixedTimes, func(other lineplan.FixedTime) bool {
		return other.Trips == fixed.Trips && other.Stop == fixed.Stop && same(other.Arrival, fixed.Arrival) && same(other.Departure, fixed.Departure)
	}) {
		k.out.FixedTimes = append(k.out.FixedTimes, fixed)
	}
}

// requireRun holds the run after a departure to today's length, by an activity.
func (k *keeper) requireRun(name string, departure event) {
	run := runAfter(k.Times, departure)
	exactly := lineplan.Duration{Min: run, Max: run}
	if k.leg(departure).Run != exactly {
		k.addActivity(lineplan.Activity{Name: name, From: new(departure.named()), To: departure.following().named(), Time: exactly})
	}
}

// keepRun narrows the line's range where that says the same as an activity would.
func (k *keeper) keepRun(name string, arrival event) {
	departure := event{arrival.series, arrival.index - 1}
	run := runAfter(k.Times, departure)
	allowed := k.leg(arrival).Run
	route := k.Routes[arrival.route]
	exactly := lineplan.Duration{Min: run, Max: run}
	if allowed == exactly {
		return
	}
	if k.activitiesOnly || len(k.series[arrival.route]) > 1 || run < allowed.Min || run > allowed.Max {
		k.requireRun(name, departure)
		return
	}
	line := &k.out.Lines[route.Line]
	if !line.OneWay && len(line.Backward) == 0 {
		line.Backward = model.Mirrored(line.Forward)
	}
	calls := &line.Forward
	if route.Direction == plan.Backward {
		calls = &line.Backward
	}
	*calls = slices.Clone(*calls)
	(*calls)[arrival.index/2+1].Run = &exactly
}
