package day_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
)

var rounds = flag.Int("rounds", 1, "multiplies the number of random days")

// builder makes a service of one fleet, whose stops lie on a meridian.
type builder struct{ *day.Service }

// newDay puts a stop at each kilometre mark.
func newDay(speed float64, kilometres ...float64) builder {
	const perDegree = 6371 * math.Pi / 180
	b := builder{&day.Service{Date: "2026-03-02", Fleets: []day.Fleet{{Name: "bus", EmptySpeed: speed}}}}
	for i, at := range kilometres {
		name := string(rune('A' + i))
		b.Stops = append(b.Stops, day.Stop{ID: name, Name: name, Lat: at / perDegree, Lon: 8, Placed: true, Station: i, Terminal: i})
	}
	return b
}

// trip takes its times in minutes.
func (b builder) trip(route, from, to, departure, duration int, block string) builder {
	for len(b.Routes) <= route {
		b.Routes = append(b.Routes, day.Route{ID: fmt.Sprint("r", len(b.Routes)), Name: fmt.Sprint(len(b.Routes))})
	}
	b.Trips = append(b.Trips, day.Trip{
		ID: fmt.Sprint("t", len(b.Trips)), Route: route, Departure: 60 * departure, Block: block,
		Calls: []day.Call{{Stop: from}, {Stop: to, Arrival: 60 * duration, Departure: 60 * duration}},
	})
	return b
}

// randomDay has a little of everything: fleets, stations, odd seconds, tables, links and published blocks.
func randomDay(r *rand.Rand, trips, routes int) *day.Service {
	stops := 2 + r.IntN(3)
	b := newDay(float64(r.IntN(2)*20), 0, r.Float64(), 2*r.Float64(), 3*r.Float64())
	if r.IntN(4) == 0 {
		b.Stops[1].Station, b.Stops[1].Terminal = 0, 0
	}
	ends := make([][2]int, routes)
	for i := range ends {
		ends[i] = [2]int{r.IntN(stops), r.IntN(stops)}
	}
	odd := r.IntN(3) == 0
	for i := range trips {
		route, back := r.IntN(routes), r.IntN(2)
		b.trip(route, ends[route][back], ends[route][1-back], r.IntN(4*trips), r.IntN(9), []string{"", "x", "y", "z"}[r.IntN(4)])
		if odd {
			b.Trips[i].Departure += r.IntN(60)
		}
	}
	if r.IntN(4) == 0 {
		b.Fleets, b.Routes[0].Fleet = append(b.Fleets, day.Fleet{Name: "rail"}), 1
	}
	for range r.IntN(3) {
		b.EmptyRuns = append(b.EmptyRuns, day.EmptyRun{From: r.IntN(stops), To: r.IntN(stops), Seconds: 60 * (r.IntN(9) - 2)})
	}
	if from, to := r.IntN(trips), r.IntN(trips); b.Trips[to].Departure > b.Trips[from].Arrival() && r.IntN(2) == 0 {
		b.Links = []day.Link{{From: from, To: to}}
	}
	b.Turnaround = day.Turnaround{Seconds: 60 * r.IntN(3), Percent: float64(r.IntN(2) * 25)}
	return b.Service
}

// emptyRun is the rule as the manual gives it, for stops on a meridian.
func emptyRun(s *day.Service, fleet, from, to int) (seconds int, allowed bool) {
	a, b := s.Stops[from], s.Stops[to]
	if a.Terminal == b.Terminal {
		return 0, true
	}
	listed := false
	for _, run := range s.EmptyRuns {
		if s.Stops[run.From].Terminal == a.Terminal && s.Stops[run.To].Terminal == b.Terminal {
			if listed, seconds = true, max(seconds, run.Seconds); run.Seconds < 0 {
				return 0, false
			}
		}
	}
	speed := s.Fleets[fleet].EmptySpeed
	if listed || speed == 0 {
		return seconds, listed
	}
	return int(math.Ceil(1.3 * math.Abs(a.Lat-b.Lat) * math.Pi / 180 * 6371 / speed * 3600)), true
}

// succession returns the empty run if trip b may come right after trip a.
func succession(s *day.Service, a, b int) (empty int, allowed bool) {
	if i := slices.IndexFunc(s.Links, func(l day.Link) bool { return l.From == a || l.To == b }); i >= 0 {
		return 0, s.Links[i] == day.Link{From: a, To: b} && s.Trips[b].Departure >= s.Trips[a].Arrival()
	}
	x, y := s.Trips[a], s.Trips[b]
	turn := func(t day.Trip) int {
		return max(s.Turnaround.Seconds, int(math.Ceil(float64(t.Arrival()-t.Departure)*s.Turnaround.Percent/100)))
	}
	fleet := s.Routes[x.Route].Fleet
	empty, allowed = emptyRun(s, fleet, x.Destination(), y.Origin())
	startsLink := slices.ContainsFunc(s.Links, func(l day.Link) bool { return l.From == b })
	endsLink := slices.ContainsFunc(s.Links, func(l day.Link) bool { return l.To == a })
	atOnce := x.Departure == y.Arrival()+turn(y) && !startsLink && !endsLink
	return empty, allowed && fleet == s.Routes[y.Route].Fleet && y.Departure >= x.Arrival()+turn(x)+empty && (!atOnce || a < b)
}

// score is the vehicles, the empty seconds, the changes of route, and the published turns, negated.
type score [4]int

// bestScore tries every way to give each trip at most one successor.
func bestScore(s *day.Service) score {
	n := len(s.Trips)
	best := map[int]score{0: {n}} // by the set of trips that have a predecessor
	for a := range n {
		next := map[int]score{}
		offer := func(set int, v score) {
			if old, known := next[set]; !known || slices.Compare(v[:], old[:]) < 0 {
				next[set] = v
			}
		}
		for set, v := range best {
			if !slices.ContainsFunc(s.Links, func(l day.Link) bool { return l.From == a }) {
				offer(set, v)
			}
			for b := range n {
				if empty, allowed := succession(s, a, b); allowed && set&(1<<b) == 0 {
					offer(set|1<<b, score{v[0] - 1, v[1] + empty, v[2] + oneIf(s.Trips[a].Route != s.Trips[b].Route), v[3] - oneIf(publishedTurn(s, a, b))})
				}
			}
		}
		best = next
	}
	least := score{n + 1}
	for _, v := range best {
		if slices.Compare(v[:], least[:]) < 0 {
			least = v
		}
	}
	return least
}

func publishedTurn(s *day.Service, a, b int) bool {
	before := func(x, y int) bool {
		return slices.Compare([]int{s.Trips[x].Departure, s.Trips[x].Arrival(), x}, []int{s.Trips[y].Departure, s.Trips[y].Arrival(), y}) < 0
	}
	block := s.Trips[a].Block
	for c, t := range s.Trips {
		if t.Block == block && before(a, c) && before(c, b) {
			return false
		}
	}
	return block != "" && block == s.Trips[b].Block && before(a, b)
}

// fewest is the trips less a largest matching over all pairs.
func fewest(s *day.Service) int {
	before, blocks := slices.Repeat([]int{-1}, len(s.Trips)), len(s.Trips)
	var augment func(a int, seen []bool) bool
	augment = func(a int, seen []bool) bool {
		for b := range s.Trips {
			if seen[b] || s.Trips[b].Departure < s.Trips[a].Arrival() {
				continue
			}
			if _, seen[b] = succession(s, a, b); seen[b] && (before[b] < 0 || augment(before[b], seen)) {
				before[b] = a
				return true
			}
		}
		return false
	}
	for a := range s.Trips {
		blocks -= oneIf(augment(a, make([]bool, len(s.Trips))))
	}
	return blocks
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
