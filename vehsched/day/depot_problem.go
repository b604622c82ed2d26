package day

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/depot"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

func (w way) forEngine() depot.Way {
	return depot.Way{Seconds: int32(min(w.seconds, depot.Never)), Km: w.km}
}

// problem returns the day as the engine for depots sees it. Its jobs are the trips in t.order.
func (t *tables) problem() *depot.Problem {
	p := &depot.Problem{
		MaxWait: int32(t.maxWait()),
		Between: func(from, to int32) depot.Way { return t.run(int(from), int(to)).forEngine() },
	}
	for i := range t.Depots {
		var d depot.Depot
		for place := range t.places {
			d.Out = append(d.Out, t.out[i][place].forEngine())
			d.In = append(d.In, t.in[i][place].forEngine())
		}
		p.Depots = append(p.Depots, d)
	}
	leastCost := math.Inf(1)
	for _, k := range t.kinds {
		leastCost = min(leastCost, t.vehicleOf(k).Cost)
	}
	for _, k := range t.kinds {
		v := t.vehicleOf(k)
		p.Kinds = append(p.Kinds, depot.Kind{
			Depot: k.depot, Cost: v.Cost - leastCost, RangeKm: v.RangeKm, KmPerSecond: v.ChargeKmPerHour / clock.Hour,
			MaxSeconds: int32(min(v.MaxHours*clock.Hour, 8*latest)),
		})
	}
	for _, c := range t.Capacities {
		p.Capacities = append(p.Capacities, depot.Capacity{Kinds: t.counted(c), Count: c.Count})
	}
	barred := t.barred()
	for _, trip := range t.order {
		job := t.job(trip)
		job.Barred = barred[trip]
		p.Jobs = append(p.Jobs, job)
	}
	return p
}

func (t *tables) job(trip int) depot.Job {
	own := &t.Trips[trip]
	job := depot.Job{
		From: int32(t.start[trip]), To: int32(t.end[trip]),
		Leaves: int32(own.Departure), Arrives: int32(own.Arrival()), Ready: int32(own.Arrival() + t.turn(trip)),
		Km: t.km.tripKm(trip), Group: int32(t.poolOf(trip)), Kinds: t.admitted[own.Route],
		Tied: t.linkedTo[trip] != none, Led: t.linkedFrom[trip] != none,
	}
	next := t.keptTo[trip]
	if job.Tied {
		next = t.linkedTo[trip]
	}
	if next == none {
		return job
	}
	turn := depot.Turn{To: int32(t.rank[next]), Kept: t.keeps(keep.Turns) && t.publishedTo[trip] == next, Way: depot.Way{Seconds: depot.Never}}
	if t.excused(trip, next) {
		turn.Way = t.turnWay(trip, next).forEngine()
	}
	if job.Tied && !t.joinable(trip, next) {
		job.Ready = depot.Never
	}
	if job.Tied || t.excused(trip, next) || turn.Kept && t.joinable(trip, next) {
		job.Turns = []depot.Turn{turn}
	}
	return job
}

// barred lists by trip the jobs of its pool that may not follow it after its turnaround: forbidden ones, and those whose stay overlaps its own.
func (t *tables) barred() [][]int32 {
	barred := make([][]int32, len(t.Trips))
	for turn := range t.forbidden {
		barred[turn.From] = append(barred[turn.From], int32(t.rank[turn.To]))
	}
	longestBefore := t.longestStayBefore()
	for a := range t.Trips {
		arrival := t.Trips[a].Arrival()
		first := sort.Search(len(t.order), func(i int) bool { return t.Trips[t.order[i]].Departure >= arrival+t.turn(a) })
		for _, b := range t.order[first:] {
			gap := t.gap(a, b)
			if gap >= t.Trips[a].StayAfter+longestBefore {
				break
			}
			if t.poolOf(a) == t.poolOf(b) && t.staysOverlap(a, b, gap) {
				barred[a] = append(barred[a], int32(t.rank[b]))
			}
		}
		slices.SortFunc(barred[a], cmp.Compare)
		barred[a] = slices.Compact(barred[a])
	}
	return barred
}

// jobsOf returns blocks of trips as blocks of jobs.
func (t *tables) jobsOf(blocks [][]int) [][]int32 {
	jobs := make([][]int32, len(blocks))
	for i, block := range blocks {
		for _, trip := range block {
			jobs[i] = append(jobs[i], int32(t.rank[trip]))
		}
	}
	return jobs
}

func (t *tables) tripsOf(jobs []int32) []int {
	var trips []int
	for _, job := range jobs {
		trips = append(trips, t.order[job])
	}
	return trips
}
