package testplan

import (
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Kinds are the kinds of requirement that a line plan can hold.
var Kinds = []model.Kind{
	model.FixedTime, model.Connection, model.Activity, model.Interval, model.Symmetry,
	model.OnlyTurn, model.NeverTurn, model.MaxTurn, model.Platforms,
}

// Schedule returns random times, as Timetable does, with random turns.
func Schedule(rng *rand.Rand, m *model.Model) *model.Schedule {
	s := &model.Schedule{Times: Timetable(rng, m), Next: make([]int, len(m.Trips))}
	leaving := make([][]int, len(m.Terminals))
	for _, trip := range rng.Perm(len(m.Trips)) {
		from := m.RouteOf(trip).From
		leaving[from] = append(leaving[from], trip)
	}
	for trip := range s.Next {
		to := m.RouteOf(trip).To
		s.Next[trip], leaving[to] = leaving[to][0], leaving[to][1:]
	}
	return s
}

// Require adds to the source of a model a random requirement that a schedule only
// just meets, if it finds one. For symmetry it first changes the schedule to suit,
// so that kind must come before the others.
func Require(rng *rand.Rand, m *model.Model, s *model.Schedule, kind model.Kind) {
	r := requirer{rng, m, s, m.Source}
	trip := rng.IntN(len(m.Trips))
	event := rng.IntN(len(s.Times[trip]))
	switch kind {
	case model.FixedTime:
		fixed := lineplan.FixedTime{Trips: r.name(trip), Stop: r.stop(trip, event), Departure: new(r.around(s.Times[trip][event]))}
		if event%2 == 1 {
			fixed.Arrival, fixed.Departure = fixed.Departure, nil
		}
		r.source.FixedTimes = append(r.source.FixedTimes, fixed)
	case model.Connection:
		r.addConnection(trip, event|1)
	case model.Activity:
		r.addActivity(trip, event)
	case model.Interval:
		r.addInterval(r.stop(trip, event&^1))
	case model.Symmetry:
		r.addSymmetry(m.RouteOf(trip))
	case model.OnlyTurn, model.NeverTurn:
		r.addTurn(trip, kind == model.OnlyTurn)
	case model.MaxTurn:
		r.addMaxTurn(m.Terminals[m.RouteOf(trip).To].Stop)
	case model.Platforms:
		r.addPlatforms(m.RouteOf(trip).Legs[event/2].To)
	case model.MaxShift, model.MaxChanged:
	}
}

type requirer struct {
	rng *rand.Rand
	*model.Model
	*model.Schedule
	source *lineplan.LinePlan
}

func (r requirer) name(trip int) string {
	if r.rng.IntN(3) == 0 {
		return r.TripID(trip)
	}
	return r.RouteName(r.Trips[trip].Route)
}

func (r requirer) stop(trip, event int) string {
	leg := r.RouteOf(trip).Legs[event/2]
	return r.Stops[[]int{leg.From, leg.To}[event%2]].ID
}

func (r requirer) around(time int) lineplan.Duration {
	time = model.Mod(time, r.Period)
	return lineplan.Duration{Min: max(0, time-r.rng.IntN(2)), Max: time + r.rng.IntN(2)}
}

type departure struct{ trip, time int }

func (r requirer) departures(stop string) (found []departure) {
	for trip, times := range r.Times {
		for event := 0; event < len(times); event += 2 {
			if r.stop(trip, event) == stop {
				found = append(found, departure{trip, times[event]})
			}
		}
	}
	return found
}

func (r requirer) addConnection(trip, arrival int) {
	stop := r.stop(trip, arrival)
	onward := r.departures(stop)
	to := onward[r.rng.IntN(len(onward))]
	r.source.Connections = append(r.source.Connections, lineplan.Connection{
		Stop: stop, From: r.name(trip), To: r.name(to.trip), Wait: r.around(to.time - r.Times[trip][arrival]),
	})
}

func (r requirer) addActivity(trip, event int) {
	named := func(trip, event int) lineplan.Event {
		return lineplan.Event{Trips: r.name(trip), Call: (event+1)/2 + 1, Arrival: event%2 == 1}
	}
	a := lineplan.Activity{To: named(trip, event), Time: r.around(r.Times[trip][event])}
	if from := r.rng.IntN(len(r.Trips)); r.rng.IntN(4) > 0 {
		start := r.rng.IntN(len(r.Times[from]))
		a.From, a.Time = new(named(from, start)), r.around(r.Times[trip][event]-r.Times[from][start])
	}
	r.source.Activities = append(r.source.Activities, a)
}

func (r requirer) selects(names []string, trip int) bool {
	return slices.Contains(names, r.TripID(trip)) || slices.Contains(names, r.RouteName(r.Trips[trip].Route))
}

func (r requirer) addInterval(stop string) {
	all, interval := r.departures(stop), lineplan.Interval{Stop: stop, AtLeast: r.Period / 2}
	for range 2 + r.rng.IntN(2) {
		interval.Trips = append(interval.Trips, r.name(all[r.rng.IntN(len(all))].trip))
	}
	all = slices.DeleteFunc(all, func(d departure) bool { return !r.selects(interval.Trips, d.trip) })
	for i, a := range all {
		for _, b := range all[:i] {
			interval.AtLeast = min(interval.AtLeast, model.Mod(a.time-b.time, r.Period), model.Mod(b.time-a.time, r.Period))
		}
	}
	if interval.AtLeast > 0 {
		r.source.Intervals = append(r.source.Intervals, interval)
	}
}

func (r requirer) addSymmetry(route *model.Route) {
	line := &r.source.Lines[route.Line]
	if line.OneWay || line.Backward != nil {
		return
	}
	sum, back := r.rng.IntN(r.Period), &r.Routes[route.Opposite]
	mirror := func(trip int) []int {
		times := slices.Clone(r.Times[trip])
		slices.Reverse(times)
		for event := range times {
			times[event] = sum - times[event]
		}
		return times
	}
	// The last of an even route's trips mirrors the first, unless the frequency does not divide the period.
	for i := range route.Frequency {
		r.Times[back.FirstTrip+i] = mirror(route.FirstTrip + i)
	}
	for first := 0; route.Even && first < route.Frequency; first++ {
		mirrored := true
		for i := range route.Frequency {
			times := mirror(route.FirstTrip + first)
			for event := range times {
				times[event] += r.Offset(back.FirstTrip + i)
			}
			r.Times[back.FirstTrip+i] = times
			mirrored = mirrored && slices.ContainsFunc(r.Times[route.FirstTrip:route.FirstTrip+route.Frequency], func(out []int) bool {
				return model.Mod(out[len(out)-1]+times[0]-sum, r.Period) == 0
			})
		}
		if mirrored {
			break
		}
	}
	line.Symmetry = new(float64(sum) / 2)
}

func (r requirer) addTurn(trip int, only bool) {
	turn := lineplan.Turn{From: r.name(trip)}
	var followers []int
	for from, next := range r.Next {
		if r.selects([]string{turn.From}, from) {
			followers, turn.Only = append(followers, next), append(turn.Only, r.name(next))
		}
	}
	if !only {
		turn.Only = nil
		for _, other := range r.rng.Perm(len(r.Trips)) {
			name := r.name(other)
			taken := slices.ContainsFunc(followers, func(next int) bool { return r.selects([]string{name}, next) })
			if r.RouteOf(other).From == r.RouteOf(trip).To && !taken && len(turn.Never) < 2 {
				turn.Never = append(turn.Never, name)
			}
		}
	}
	if turn.Only != nil || turn.Never != nil {
		r.source.Turns = append(r.source.Turns, turn)
	}
}

// turnsAt returns how the vehicles stand that turn at a stop.
func (r requirer) turnsAt(stop int) (stands []network.Stand) {
	for trip, next := range r.Next {
		if times := r.Times[trip]; r.Terminals[r.RouteOf(trip).To].Stop == stop {
			stands = append(stands, network.Stand{Arrival: times[len(times)-1], Departure: r.Ready(r.Times, trip) + r.Wait(r.Times, trip, next)})
		}
	}
	return stands
}

func (r requirer) entry(stop int) *lineplan.Stop {
	return &r.source.Stops[slices.IndexFunc(r.source.Stops, func(s lineplan.Stop) bool { return s.ID == r.Stops[stop].ID })]
}

func (r requirer) addMaxTurn(stop int) {
	longest := 0
	for _, stand := range r.turnsAt(stop) {
		longest = max(longest, stand.Departure-stand.Arrival)
	}
	r.entry(stop).MaxTurn = &longest
}

func (r requirer) addPlatforms(stop int) {
	stands := r.turnsAt(stop)
	for trip, times := range r.Times {
		for event := 1; event+1 < len(times); event += 2 {
			if r.RouteOf(trip).Legs[event/2].To == stop {
				stands = append(stands, network.Stand{Arrival: times[event], Departure: times[event+1]})
			}
		}
	}
	r.entry(stop).Clearance = (stop + len(stands)) % 3
	for i := range stands {
		stands[i].Departure += r.entry(stop).Clearance
	}
	_, most := network.Busiest(stands, r.Period)
	r.entry(stop).Platforms = new(max(1, most))
}
