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

// moments returns when the job of the given index needs a vehicle, and when it gives it back.
func (j Job) moments(index int) (leaves, ready moment) {
	leaves, ready = moment(j.Leaves)*second, moment(j.Ready)*second
	if j.Ready > j.Leaves {
		return leaves + lastRank, ready
	}
	return leaves + moment(index), leaves + moment(index) + 1
}

// less returns the last moment at which an empty run may start that ends by m.
func (m moment) less(empty int32) moment {
	if empty > 0 {
		m |= lastRank
	}
	return m - moment(empty)*second
}

type event struct {
	at           moment
	place, route int32
}

// side is the day seen in one direction of time. Forwards, a job's start takes a
// vehicle that another's end gives. Backwards, ends take and starts give.
type side struct {
	takers, givers []event   // by job
	published      []int32   // by taker: its giver in the published blocks, or None
	lines          [][]int32 // by place: its givers in order of time
	zones          []Zone
	zoneOf         []int32 // by place

	empty      func(giver, taker int32) int32
	rows       [][]int32 // by a taker's place: the empty runs from each place of its zone
	cachedRuns int
}

func newSide(n *Network, backwards bool) *side {
	s := &side{zones: n.Zones, empty: n.Empty, published: filled(len(n.Jobs), int32(None))}
	s.takers, s.givers = make([]event, len(n.Jobs)), make([]event, len(n.Jobs))
	if backwards {
		s.empty = func(giver, taker int32) int32 { return n.Empty(taker, giver) }
	}
	for i, job := range n.Jobs {
		leaves, ready := job.moments(i)
		if !backwards {
			s.takers[i], s.givers[i] = event{leaves, job.From, job.FirstRoute}, event{ready, job.To, job.LastRoute}
			s.published[i] = job.After
			continue
		}
		s.takers[i], s.givers[i] = event{^ready, job.To, job.LastRoute}, event{^leaves, job.From, job.FirstRoute}
		if job.After != None {
			s.published[job.After] = int32(i)
		}
	}
	for i, zone := range n.Zones {
		s.zoneOf = append(s.zoneOf, filled(int(zone.End-zone.First), int32(i))...)
	}
	s.lines, s.rows = make([][]int32, len(s.zoneOf)), make([][]int32, len(s.zoneOf))
	for _, job := range inOrder(s.givers) {
		place := s.givers[job].place
		s.lines[place] = append(s.lines[place], job)
	}
	return s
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

// takersByZone returns each zone's takers in order of time.
func (s *side) takersByZone() [][]int32 {
	takers := make([][]int32, len(s.zones))
	for _, job := range inOrder(s.takers) {
		zone := s.zoneOf[s.takers[job].place]
		takers[zone] = append(takers[zone], job)
	}
	return takers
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
