package assume

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/today"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// RestsOn names the few assumptions that decide most about the fleet, such as "no empty runs".
func (p *Applied) RestsOn() []string {
	a := p.applier
	emptyTrips := 0
	groups := map[string]bool{}
	for _, line := range a.l.Lines {
		groups[line.Fleet] = true
		if line.Empty {
			emptyTrips += max(line.Frequency, 1) * len(directionsOf(&line))
		}
	}
	var turnarounds []int
	for route, turnaround := range model.Turnarounds(a.l) {
		if !a.runsThrough(route) {
			turnarounds = append(turnarounds, turnaround)
		}
	}
	phrases := []string{turnWords(turnarounds, a.unit), "no empty runs", groupWords(len(groups), "line"), a.trackWords()}
	if emptyTrips > 0 {
		phrases[1] = words.Count(emptyTrips, "empty run") + " a period"
	}
	dropped := len(a.dropped)
	for _, whatIf := range []struct {
		lines int
		noun  string
	}{{len(a.free) - dropped, "edited line"}, {dropped, "dropped line"}, {len(a.rows.NewLines), "new line"}} {
		if whatIf.lines > 0 {
			phrases = append(phrases, words.Count(whatIf.lines, whatIf.noun))
		}
	}
	return phrases
}

func turnWords(turnarounds []int, u unit) string {
	if len(turnarounds) == 0 {
		return "no turns, as all trips run through"
	}
	least, most := *u.minutes(slices.Min(turnarounds)), *u.minutes(slices.Max(turnarounds))
	switch {
	case least < most:
		return fmt.Sprintf("turns of %.3g to %.3g minutes", least, most)
	case least == 1:
		return "turns of 1 minute"
	}
	return fmt.Sprintf("turns of %.3g minutes", least)
}

func groupWords(groups int, noun string) string {
	if groups <= 1 {
		return "any vehicle on any " + noun
	}
	return fmt.Sprintf("%d groups of %ss that share no vehicles", groups, noun)
}

func (a *periodApplier) trackWords() string {
	single := 0
	headways := a.l.Defaults.Headway > 0 || slices.ContainsFunc(a.l.Stops, func(stop lineplan.Stop) bool { return stop.Headway > 0 })
	for _, track := range a.l.Tracks {
		headways = headways || valueOr(track.Headway, 0) > 0 && (track.ID == "" || !a.Reading.Derived)
		if track.Single {
			single++
		}
	}
	crossings := slices.ContainsFunc(a.l.Activities, func(activity lineplan.Activity) bool { return activity.Name == today.CrossingName })
	switch {
	case single > 0:
		return words.Count(single, "single track") + suffixIf(crossings, ", and no new crossings")
	case crossings:
		return "trips meet only where they do today"
	case headways || len(a.unkept.Activities) > 0 && !a.Reading.Derived:
		return "no single track"
	}
	return "no headways"
}

func (a *dayApplier) restsOn() []string {
	s := a.s
	phrases := []string{a.turnWords(), emptyRunWords(s, a.keeps(keep.Layovers) && a.publishes())}
	type pool struct {
		fleet int
		group string
	}
	pools := map[pool]bool{}
	for _, route := range s.Routes {
		pools[pool{route.Fleet, route.Group}] = true
	}
	switch {
	case a.keeps(keep.Groups) && a.publishes():
		phrases = append(phrases, "today's groups of routes")
	case len(pools) > 1 || !slices.ContainsFunc(s.Routes, func(route day.Route) bool { return route.Allowed != nil }):
		phrases = append(phrases, groupWords(len(pools), "route"))
	}
	if len(s.Vehicles) > 0 {
		phrases = append(phrases, words.Count(len(s.Vehicles), "type")+" of vehicle")
	}
	if len(s.Depots) == 0 {
		return append(phrases, "no depots")
	}
	return append(phrases, words.Count(len(s.Depots), "depot"))
}

func (a *dayApplier) publishes() bool {
	return cmp.Or(a.First, a.s).Published().Vehicles > 0
}

func (a *dayApplier) turnWords() string {
	usual := a.s.Turnaround
	ruled := slices.ContainsFunc(a.s.Trips, func(trip day.Trip) bool { return trip.Turnaround != nil })
	if a.keeps(keep.Layovers) {
		return "today's layovers" + suffixIf(ruled, ", but where a row overrules them")
	}
	if !ruled && usual.Percent > 0 {
		return fmt.Sprintf("turns of %g%% of the trip", usual.Percent) + suffixIf(usual.Seconds > 0, " and at least "+words.Minutes(usual.Seconds))
	}
	return turnWords(mapped(a.s.Trips, func(trip day.Trip) int {
		return valueOr(trip.Turnaround, max(usual.Seconds, shareOf(trip.Arrival()-trip.Departure, usual.Percent)))
	}), second)
}

func emptyRunWords(s *day.Service, learnt bool) string {
	speed := 0.0
	for _, fleet := range s.Fleets {
		speed = max(speed, fleet.EmptySpeed)
	}
	listed := slices.ContainsFunc(s.EmptyRuns, func(run day.EmptyRun) bool { return run.Seconds >= 0 })
	switch {
	case speed > 0:
		return fmt.Sprintf("empty runs %sestimated at %g km/h", suffixIf(listed, "as listed or "), speed)
	case listed:
		return "no empty runs but those listed"
	case learnt:
		return "no empty runs but today's"
	}
	return "no empty runs"
}
