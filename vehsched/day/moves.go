package day

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
)

const (
	// detour is how much longer an empty run is than the great circle.
	detour = 1.3
	// briskSpeed, in km/h along the great circle, is the most that is believed of an empty vehicle.
	briskSpeed = 60
)

type (
	fleetStop struct{ fleet, stop int }
	fleetRun  struct{ fleet, from, to int } // between terminals
)

// moves is what a service says of the way from one stop to another.
type moves struct {
	table map[[2]int]int // empty runs, by their terminals
	// shuttled are the terminals of trips that never get far, such as a ferry's. They stay apart within any radius.
	shuttled map[[2]int]bool
}

func newMoves(s *Service) moves {
	m := moves{table: map[[2]int]int{}, shuttled: map[[2]int]bool{}}
	for _, run := range s.EmptyRuns {
		ends := [2]int{s.Stops[run.From].Terminal, s.Stops[run.To].Terminal}
		m.table[ends] = max(m.table[ends], run.Seconds)
		if run.Seconds < 0 {
			m.table[ends] = never
		}
	}
	for _, t := range s.Trips {
		from, to := s.Stops[t.Origin()].Terminal, s.Stops[t.Destination()].Terminal
		far := func(c Call) bool { return metres(s.site(t.Origin()), s.site(c.Stop)) > 2*s.TerminalRadius }
		if from != to && s.withinRadius(t.Origin(), t.Destination()) && !slices.ContainsFunc(t.Calls, far) {
			m.shuttled[[2]int{from, to}] = true
			m.shuttled[[2]int{to, from}] = true
		}
	}
	return m
}

// site returns the station of a stop, or the stop itself if only that has a position.
func (s *Service) site(stop int) *Stop {
	if station := &s.Stops[s.Stops[stop].Station]; station.Placed {
		return station
	}
	return &s.Stops[stop]
}

func (s *Service) withinRadius(from, to int) bool {
	if s.TerminalRadius == 0 {
		return false
	}
	a, b := s.site(from), s.site(to)
	return a.Placed && b.Placed && math.Abs(a.Lat-b.Lat)*earth.MetresPerDegree <= s.TerminalRadius && metres(a, b) <= s.TerminalRadius
}

// atOnePlace reports whether a vehicle gets from one stop to another without a move.
func (r *rules) atOnePlace(from, to int) bool {
	a, b := &r.Stops[from], &r.Stops[to]
	if r.TerminalRadius == 0 {
		return a.Terminal == b.Terminal
	}
	return a.Station == b.Station || r.withinRadius(from, to) && !r.shuttled[[2]int{a.Terminal, b.Terminal}]
}

// empty returns the seconds of an empty run between two stops, rounded up, or never.
func (r *rules) empty(fleet, from, to int) int {
	a, b := &r.Stops[from], &r.Stops[to]
	if seconds, listed := r.table[[2]int{a.Terminal, b.Terminal}]; listed && a.Terminal != b.Terminal {
		return seconds
	}
	if r.atOnePlace(from, to) {
		return 0
	}
	seconds := travel(a, b, r.Fleets[fleet].EmptySpeed/detour)
	if today, made := r.practice.runs[fleetRun{fleet, a.Terminal, b.Terminal}]; made {
		return min(seconds, max(today, r.briskRun(from, to)))
	}
	return seconds
}

// travel returns the seconds along the great circle at so many km/h, rounded up, or never.
func travel(a, b *Stop, speed float64) int {
	const kmh = 1 / 3.6
	if speed == 0 || !a.Placed || !b.Placed {
		return never
	}
	seconds := math.Ceil(metres(a, b) / (speed * kmh))
	if seconds > latest {
		return never
	}
	return int(seconds)
}

// briskRun returns the least time that is believed of an empty run, or 0 if a position is not known.
func (r *rules) briskRun(from, to int) int {
	if seconds := travel(&r.Stops[from], &r.Stops[to], briskSpeed); seconds != never {
		return seconds
	}
	return 0
}

func metres(a, b *Stop) float64 {
	return earth.Point{Lat: a.Lat, Lon: a.Lon}.Metres(earth.Point{Lat: b.Lat, Lon: b.Lon})
}

// emptyBetween returns the empty run from one trip to the next. A published or fixed turn always has one.
func (r *rules) emptyBetween(a, b int) int {
	if r.linkedTo[a] == b && r.staysSeated[a] {
		return 0
	}
	from, to := r.Trips[a].Destination(), r.Trips[b].Origin()
	seconds := r.empty(r.fleetOf(a), from, to)
	if seconds == never && (r.publishedTo[a] == b || r.linkedTo[a] == b) {
		return min(r.briskRun(from, to), r.today.gap(a, b))
	}
	return seconds
}
