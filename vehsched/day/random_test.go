package day_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/keep"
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
		b.trip(route, ends[route][back], ends[route][1-back], r.IntN(4*trips), r.IntN(9), "")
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
	publish(r, b.Service)
	if r.IntN(3) > 0 {
		addExceptions(r, b.Service)
	}
	return b.Service
}

// inOrderOfTime returns the trips by departure, arrival and index.
func inOrderOfTime(s *day.Service) []int {
	trips := make([]int, len(s.Trips))
	for i := range trips {
		trips[i] = i
	}
	slices.SortStableFunc(trips, func(a, b int) int {
		return cmp.Or(s.Trips[a].Departure-s.Trips[b].Departure, s.Trips[a].Arrival()-s.Trips[b].Arrival())
	})
	return trips
}

// publish puts most trips into blocks that do not overlap, whatever the rules say.
func publish(r *rand.Rand, s *day.Service) {
	free := map[string]int{}
	for _, trip := range inOrderOfTime(s) {
		t, block := &s.Trips[trip], []string{"w", "x", "y", "z"}[r.IntN(4)]
		if free[block] <= t.Departure {
			t.Block = block
			free[block] = t.Arrival()
		}
	}
}

// addExceptions adds what no time line can say: stays, single turns, and kept published ones.
func addExceptions(r *rand.Rand, s *day.Service) {
	n := len(s.Trips)
	if r.IntN(2) == 0 {
		s.Keep = keep.Set{keep.Turns}
	}
	s.Reserve = 60 * r.IntN(2)
	s.TerminalRadius = float64(r.IntN(2) * 700)
	s.Routes[0].Group = []string{"", "", "own"}[r.IntN(3)]
	s.Trips[r.IntN(n)].Turnaround = new(60 * r.IntN(5))
	for range r.IntN(2) * n {
		a, b := &s.Trips[r.IntN(n)], &s.Trips[r.IntN(n)]
		a.StayAfter = 60 * r.IntN(4)
		b.StayBefore = 60 * r.IntN(4)
		if gap := b.Departure - a.Arrival(); gap > 0 && gap <= 300 {
			a.StayAfter = gap
			b.StayBefore = gap
		}
	}
	for range r.IntN(2 * n) {
		turn := day.Link{From: r.IntN(n), To: r.IntN(n)}
		if s.Links == nil && s.Fixed == nil && s.Forbidden == nil && s.Trips[turn.To].Departure > s.Trips[turn.From].Arrival() {
			s.Fixed = []day.Link{turn}
		} else if !slices.Contains(slices.Concat(s.Links, s.Fixed), turn) {
			s.Forbidden = append(s.Forbidden, turn)
		}
	}
}

// emptyRun is the rule as the manual gives it, for stops on a meridian.
func emptyRun(s *day.Service, fleet, from, to int) (seconds int, allowed bool) {
	a, b := s.Stops[from], s.Stops[to]
	listed := false
	for _, run := range s.EmptyRuns {
		if a.Terminal != b.Terminal && s.Stops[run.From].Terminal == a.Terminal && s.Stops[run.To].Terminal == b.Terminal {
			if listed, seconds = true, max(seconds, run.Seconds); run.Seconds < 0 {
				return 0, false
			}
		}
	}
	shuttles := slices.ContainsFunc(s.Trips, func(t day.Trip) bool {
		ends := [2]int{s.Stops[t.Origin()].Terminal, s.Stops[t.Destination()].Terminal}
		return ends == [2]int{a.Terminal, b.Terminal} || ends == [2]int{b.Terminal, a.Terminal}
	})
	near := s.TerminalRadius > 0 && !shuttles && 1000*kilometres(s.Stops[a.Station], s.Stops[b.Station]) <= s.TerminalRadius
	speed := s.Fleets[fleet].EmptySpeed
	switch {
	case listed:
		return seconds, true
	case a.Terminal == b.Terminal || near:
		return 0, true
	case speed == 0:
		return 0, false
	}
	return int(math.Ceil(1.3 * kilometres(a, b) / speed * 3600)), true
}

func kilometres(a, b day.Stop) float64 { return math.Abs(a.Lat-b.Lat) * math.Pi / 180 * 6371 }

// succession returns the empty run if trip b may come right after trip a, at the times of s.
func succession(today, s *day.Service, a, b int) (empty int, allowed bool) {
	x, y, turn := s.Trips[a], s.Trips[b], day.Link{From: a, To: b}
	gap, todaysGap := y.Departure-x.Arrival(), today.Trips[b].Departure-today.Trips[a].Arrival()
	otherwiseBound := slices.ContainsFunc(slices.Concat(s.Links, s.Fixed), func(l day.Link) bool { return (l.From == a) != (l.To == b) })
	if gap < 0 || x.Departure == y.Arrival() && a >= b || otherwiseBound || slices.Contains(s.Forbidden, turn) {
		return 0, false
	}
	overlap := func(gap int) bool {
		return x.StayAfter > gap-y.StayBefore && [2]int{0, x.StayAfter} != [2]int{gap - y.StayBefore, gap}
	}
	staysAsToday := !overlap(gap) || overlap(todaysGap)
	if slices.Contains(s.Links, turn) {
		return 0, staysAsToday
	}
	stand := max(s.Turnaround.Seconds, int(math.Ceil(float64(x.Arrival()-x.Departure)*s.Turnaround.Percent/100)))
	if x.Turnaround != nil {
		stand = *x.Turnaround
	}
	from, to := s.Routes[x.Route], s.Routes[y.Route]
	empty, moves := emptyRun(s, from.Fleet, x.Destination(), y.Origin())
	fits := func(gap, reserve int) bool {
		return moves && from.Fleet == to.Fleet && from.Group == to.Group && !overlap(gap) && gap >= stand+reserve+empty
	}
	if fits(gap, s.Reserve) {
		return empty, true
	}
	stays := slices.Contains(s.Fixed, turn) || publishedTurn(today, a, b) && (s.Keep.Has(keep.Turns) || s.Reserve > 0 && fits(todaysGap, 0))
	if !moves {
		empty = min(int(math.Ceil(60*kilometres(s.Stops[x.Destination()], s.Stops[y.Origin()]))), todaysGap)
	}
	return empty, stays && gap >= todaysGap && staysAsToday
}

// score is the vehicles, the published turns, negated, if they are kept, the empty seconds,
// the changes of route, and the published turns, negated.
type score [5]int

// bestScores tries every way to give each trip at most one successor, and returns the best for each fleet, the smallest first.
func bestScores(s *day.Service) (scores []score) {
	n := len(s.Trips)
	best := map[int]score{0: {n}} // by the set of trips that have a predecessor
	for a := range n {
		next := map[int]score{}
		offer := func(set int, v score) {
			if old, known := next[set]; !known || slices.Compare(v[:], old[:]) < 0 {
				next[set] = v
			}
		}
		turns := map[int]score{}
		for b := range n {
			if empty, allowed := succession(s, s, a, b); allowed {
				kept := oneIf(publishedTurn(s, a, b))
				turns[b] = score{1: -kept * oneIf(s.Keep.Has(keep.Turns)), 2: empty, 3: oneIf(s.Trips[a].Route != s.Trips[b].Route), 4: -kept}
			}
		}
		for set, v := range best {
			if !slices.ContainsFunc(slices.Concat(s.Links, s.Fixed), func(l day.Link) bool { return l.From == a }) {
				offer(set, v)
			}
			for b, t := range turns {
				if set&(1<<b) == 0 {
					offer(set|1<<b, score{v[0] - 1, v[1] + t[1], v[2] + t[2], v[3] + t[3], v[4] + t[4]})
				}
			}
		}
		best = next
	}
	scores = slices.SortedFunc(maps.Values(best), func(a, b score) int { return slices.Compare(a[:], b[:]) })
	return slices.CompactFunc(scores, func(a, b score) bool { return a[0] == b[0] })
}

func publishedTurn(s *day.Service, a, b int) bool {
	if s.Trips[a].Block == "" || s.Trips[a].Block != s.Trips[b].Block {
		return false
	}
	block := slices.DeleteFunc(inOrderOfTime(s), func(trip int) bool { return s.Trips[trip].Block != s.Trips[a].Block })
	return slices.Index(block, b) == slices.Index(block, a)+1
}

// fewest is the trips less a largest matching over all pairs.
func fewest(today, s *day.Service) int {
	before, blocks := slices.Repeat([]int{-1}, len(s.Trips)), len(s.Trips)
	var augment func(a int, seen []bool) bool
	augment = func(a int, seen []bool) bool {
		for b := range s.Trips {
			if seen[b] || s.Trips[b].Departure < s.Trips[a].Arrival() {
				continue
			}
			if _, seen[b] = succession(today, s, a, b); seen[b] && (before[b] < 0 || augment(before[b], seen)) {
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
