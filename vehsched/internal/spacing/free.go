package spacing

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// run is a route, with the freely spaced ones that it has absorbed.
type run struct {
	from, to, frequency int
	even                bool
	duration            int
	absorbed            bool
	// departures are set once there is a timetable.
	departures []int
}

// absorption records that a freely spaced run was joined to the ends, or to the
// starts, of others.
type absorption struct {
	free   int
	into   []int
	atEnds bool
}

func runsOf(m *model.Model) []run {
	runs := make([]run, len(m.Routes))
	for i, route := range m.Routes {
		runs[i] = run{from: route.From, to: route.To, frequency: route.Frequency, even: route.Even, duration: route.MinTime}
	}
	return runs
}

// absorbFree removes each freely spaced run that is the only one to leave its
// terminal, or to reach it. That loses nothing: in the first case every vehicle may
// as well go on at once and wait at the far end, and in the second it may as well
// wait before the run and come just in time.
func absorbFree(runs []run, meter *effort.Meter) []absorption {
	var done []absorption
	deadline := meter.Work + maxReductionWork
	for again := true; again; {
		again = false
		for free := range runs {
			if r := &runs[free]; r.even || r.absorbed || r.from == r.to || meter.Past(deadline) {
				continue
			}
			meter.Work += int64(len(runs) / 2)
			if a, possible := absorptionOf(runs, free); possible {
				a.apply(runs)
				done, again = append(done, a), true
			}
		}
	}
	return done
}

func absorptionOf(runs []run, free int) (a absorption, possible bool) {
	var before, after []int
	leavesAlone, arrivesAlone := true, true
	for i, r := range runs {
		if r.absorbed || i == free {
			continue
		}
		leavesAlone = leavesAlone && r.from != runs[free].from
		arrivesAlone = arrivesAlone && r.to != runs[free].to
		if r.to == runs[free].from {
			before = append(before, i)
		}
		if r.from == runs[free].to {
			after = append(after, i)
		}
	}
	if leavesAlone {
		return absorption{free: free, into: before, atEnds: true}, true
	}
	return absorption{free: free, into: after}, arrivesAlone
}

func (a absorption) apply(runs []run) {
	free := &runs[a.free]
	free.absorbed = true
	for _, i := range a.into {
		runs[i].duration += free.duration
		if a.atEnds {
			runs[i].to = free.to
		} else {
			runs[i].from = free.from
		}
	}
}

// undo gives the free run its departures, from those of the runs that absorbed it.
func (a absorption) undo(runs []run) {
	free := &runs[a.free]
	for _, i := range a.into {
		r := &runs[i]
		r.duration -= free.duration
		for k, departure := range r.departures {
			if a.atEnds {
				free.departures = append(free.departures, departure+r.duration)
			} else {
				free.departures = append(free.departures, departure)
				r.departures[k] += free.duration
			}
		}
	}
}

// arcsOf returns an arc for each even run and for each trip of a free one, and the
// run of each arc.
func arcsOf(period int, runs []run) (arcs []arc, runOf []int) {
	for i, r := range runs {
		if r.absorbed {
			continue
		}
		frequency := 1
		if r.even {
			frequency = r.frequency
		}
		for range r.frequency / frequency {
			arcs = append(arcs, arc{rhythm: newRhythm(period, frequency), from: r.from, to: r.to, weight: frequency * r.duration})
			runOf = append(runOf, i)
		}
	}
	return arcs, runOf
}
