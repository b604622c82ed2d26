package flow

import (
	"cmp"
	"math"
	"slices"
)

// moment is a second, with a rank that orders the jobs which take no time.
type moment int64

const (
	rankBits = 32
	lastRank = 1<<rankBits - 1
	// dawn is before every moment.
	dawn moment = math.MinInt64 / 2
	// second is the step from a moment to that of the same rank a second later.
	second moment = 1 << rankBits
)

// moments returns when the job needs a vehicle, and when it gives it back.
func (j Job) moments() (leaves, ready moment) {
	leaves = moment(j.Leaves)*second + lastRank
	if j.StartRank > 0 {
		leaves += moment(j.StartRank) - lastRank
	}
	ready = moment(j.Ready) * second
	if j.EndRank > 0 {
		ready += moment(j.EndRank) + 1
	}
	return leaves, ready
}

func (m moment) seconds() int { return int(m >> rankBits) }

// less returns the last moment at which an empty run may start that ends by m.
func (m moment) less(empty int32) moment {
	if empty > 0 {
		m |= lastRank
	}
	return m - moment(empty)*second
}

// more returns the last moment for which less gives at most m.
func (m moment) more(empty int32) moment {
	if empty == 0 {
		return m
	}
	return (m - lastRank) | lastRank + moment(empty)*second
}

type event struct {
	at           moment
	place, route int32
}

// side is the day seen in one direction of time. Forwards, a job's start demands a
// vehicle that another's end supplies. Backwards, ends demand and starts supply.
type side struct {
	demands, supplies []event   // by job
	published         []int32   // by demand: its supply in the published blocks, or None
	lines             [][]int32 // by place: its supplies in order of time
	turns             [][]Turn  // by demand; From is the supply
	zones             []Zone
	zoneOf            []int32 // by place

	empty      func(supply, demand int32) int32
	rows       [][]int32 // by a demand's place: the empty runs from each place of its zone
	cachedRuns int
}

func newSide(n *Network, backwards bool) *side {
	s := &side{zones: n.Zones, empty: n.Empty, published: filled(len(n.Jobs), int32(None))}
	s.demands, s.supplies = make([]event, len(n.Jobs)), make([]event, len(n.Jobs))
	if backwards {
		s.empty = func(supply, demand int32) int32 { return n.Empty(demand, supply) }
	}
	for i, job := range n.Jobs {
		leaves, ready := job.moments()
		if !backwards {
			s.demands[i], s.supplies[i] = event{leaves, job.From, job.FirstRoute}, event{ready, job.To, job.LastRoute}
			s.published[i] = job.After
			continue
		}
		s.demands[i], s.supplies[i] = event{^ready, job.To, job.LastRoute}, event{^leaves, job.From, job.FirstRoute}
		if job.After != None {
			s.published[job.After] = int32(i)
		}
	}
	s.turns = make([][]Turn, len(n.Jobs))
	for _, turn := range n.Turns {
		if backwards {
			turn.From, turn.To = turn.To, turn.From
		}
		s.turns[turn.To] = append(s.turns[turn.To], turn)
	}
	for i, zone := range n.Zones {
		s.zoneOf = append(s.zoneOf, filled(int(zone.End-zone.First), int32(i))...)
	}
	s.lines, s.rows = make([][]int32, len(s.zoneOf)), make([][]int32, len(s.zoneOf))
	for _, job := range inOrder(s.supplies) {
		place := s.supplies[job].place
		s.lines[place] = append(s.lines[place], job)
	}
	return s
}

// gap returns the seconds that a listed turn has now.
func (s *side) gap(turn Turn) int {
	return s.demands[turn.To].at.seconds() - s.supplies[turn.From].at.seconds()
}

// Allows reports whether the turn can be made in so many seconds.
func (t Turn) Allows(gap int) bool { return t.Least <= gap && gap <= t.Most }

// join returns the empty run from a supply to a demand, and whether the one can serve the other.
func (s *side) join(supply, demand int32) (run int32, possible bool) {
	for _, turn := range s.turns[demand] {
		if turn.From == supply && turn.Allows(s.gap(turn)) {
			return turn.Empty, true
		}
	}
	t, g := s.demands[demand], s.supplies[supply]
	if s.zoneOf[g.place] != s.zoneOf[t.place] {
		return Never, false
	}
	runs, first := s.runsTo(t.place)
	run = runs[g.place-first]
	return run, g.at <= t.at.less(run)
}

// inOrder returns the jobs by the time of their event.
func inOrder(events []event) []int32 {
	jobs := make([]int32, len(events))
	for i := range jobs {
		jobs[i] = int32(i)
	}
	slices.SortFunc(jobs, func(a, b int32) int { return cmp.Or(cmp.Compare(events[a].at, events[b].at), int(a-b)) })
	return jobs
}

// demandsByZone returns each zone's demands in order of time.
func (s *side) demandsByZone() [][]int32 {
	demands := make([][]int32, len(s.zones))
	for _, job := range inOrder(s.demands) {
		zone := s.zoneOf[s.demands[job].place]
		demands[zone] = append(demands[zone], job)
	}
	return demands
}

// mostCachedRuns is 400 MB of them. Beyond that, time is spent in place of memory.
const mostCachedRuns = 100 << 20

// runsTo returns the empty runs to a place from each of its zone, and the zone's first place.
func (s *side) runsTo(place int32) (runs []int32, first int32) {
	zone := s.zones[s.zoneOf[place]]
	if s.rows[place] != nil {
		return s.rows[place], zone.First
	}
	runs = make([]int32, zone.End-zone.First)
	for i := range runs {
		runs[i] = s.empty(zone.First+int32(i), place)
	}
	if s.cachedRuns += len(runs); s.cachedRuns <= mostCachedRuns {
		s.rows[place] = runs
	}
	return runs, zone.First
}
