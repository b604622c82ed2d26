package shift

import (
	"cmp"
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
)

// fleet is a largest matching of ends to starts, which is mended as times move.
type fleet struct {
	*layout
	leaves, ready []flow.Moment // by job
	before, after []int32       // by job
	lines         [][]int32     // by place: the jobs that end there, by time
	need          []int         // by zone: the starts without an end before them
	vehicles      int
	// cut is tight for the present times.
	cut cut

	passed, savedPassed []int32 // by place: the ends on its line that the cut holds
	saved               cut
	latest              []int32 // by place: the job whose start is cut.starts
	reachedBy           []int32 // by job: the start from which its end was reached
	queue               []int32
	queued              []bool
	steps               int64 // of a few nanoseconds
}

// cut is, by place, the last moments of the starts and of the ends that it holds.
// No start of it can take another end. So whatever the times are, a zone needs a
// vehicle for each start in the cut, less one for each end.
type cut struct{ starts, ends []flow.Moment }

func newCut(places int) cut {
	return cut{make([]flow.Moment, places), make([]flow.Moment, places)}
}

func (c cut) copyZone(from cut, zone flow.Zone) {
	copy(c.starts[zone.First:zone.End], from.starts[zone.First:])
	copy(c.ends[zone.First:zone.End], from.ends[zone.First:])
}

// newFleet starts from the unshifted times.
func newFleet(l *layout) *fleet {
	jobs, places := len(l.Jobs), len(l.zoneOf)
	f := &fleet{
		layout: l, leaves: slices.Clone(l.leaves), ready: slices.Clone(l.ready), reachedBy: make([]int32, jobs),
		lines: make([][]int32, places), need: make([]int, len(l.Zones)), cut: newCut(places), saved: newCut(places),
		passed: make([]int32, places), savedPassed: make([]int32, places), latest: make([]int32, places), queued: make([]bool, places),
	}
	for i, job := range l.Jobs {
		f.lines[job.To] = append(f.lines[job.To], int32(i))
	}
	f.adopt(l.unshifted)
	return f
}

// match finds a largest matching from scratch, with each job's start and end moved by some minutes.
func (l *layout) match(ctx context.Context, startBy, endBy func(way int32) int) ([]int32, error) {
	network := *l.Network
	network.Empty = func(from, to int32) int32 { return l.runs[to][from-l.Zones[l.zoneOf[to]].First] }
	return flow.Match(ctx, &network, func(job int) (int, int) { return 60 * startBy(l.FirstWay[job]), 60 * endBy(l.LastWay[job]) })
}

// adopt takes a matching that is largest for the present times.
func (f *fleet) adopt(before []int32) {
	f.before, f.after = slices.Clone(before), slices.Repeat([]int32{none}, len(before))
	for job, last := range before {
		if last != none {
			f.after[last] = int32(job)
		}
	}
	for _, line := range f.lines {
		slices.SortStableFunc(line, func(a, b int32) int { return cmp.Compare(f.ready[a], f.ready[b]) })
	}
	for zone := range f.Zones {
		f.mend(int32(zone))
	}
}

// move changes the times of a way. Its zones must then be mended.
func (f *fleet) move(way, minutes int) {
	w, by := &f.ways[way], flow.Moment(minutes)*minute
	for _, job := range w.starts {
		f.leaves[job] += by
	}
	for _, job := range w.ends {
		f.ready[job] += by
	}
	for _, place := range w.endPlaces {
		line := f.lines[place]
		for i := 1; i < len(line); i++ {
			for j := i; j > 0 && f.ready[line[j-1]] > f.ready[line[j]]; j-- {
				line[j-1], line[j] = line[j], line[j-1]
			}
		}
		f.steps += int64(len(line))
	}
	f.steps += int64(len(w.starts) + len(w.ends))
}

// loosen undoes the turns of a way's jobs that can no longer be made.
func (f *fleet) loosen(way int) {
	check := func(a, b int32) {
		if a == none || b == none {
			return
		}
		to := f.Jobs[b].From
		if f.ready[a] > f.leaves[b].Less(f.runs[to][f.Jobs[a].To-f.Zones[f.zoneOf[to]].First]) {
			f.after[a], f.before[b] = none, none
		}
	}
	for _, job := range f.ways[way].starts {
		check(f.before[job], job)
	}
	for _, job := range f.ways[way].ends {
		check(job, f.after[job])
	}
}

// mend makes a zone's matching largest. What a search met in vain can never again
// lead to a free end, so it stays in the cut, and later searches go on from there.
func (f *fleet) mend(zone int32) {
	z, need := f.Zones[zone], 0
	for place := z.First; place < z.End; place++ {
		f.cut.starts[place], f.cut.ends[place], f.passed[place] = flow.Dawn, flow.Dawn, 0
	}
	for _, job := range f.starts[zone] {
		if f.before[job] != none {
			continue
		}
		if f.leaves[job] <= f.cut.starts[f.Jobs[job].From] {
			need++
			continue
		}
		f.saved.copyZone(f.cut, z)
		copy(f.savedPassed[z.First:z.End], f.passed[z.First:])
		end := f.search(z, job)
		if end == none {
			need++
			continue
		}
		for end != none {
			start := f.reachedBy[end]
			f.after[end], f.before[start], end = start, end, f.before[start]
		}
		f.cut.copyZone(f.saved, z)
		copy(f.passed[z.First:z.End], f.savedPassed[z.First:])
	}
	f.vehicles, f.need[zone] = f.vehicles+need-f.need[zone], need
	f.steps += int64(len(f.starts[zone]))/2 + 10
}

// search widens the cut from a start, until it meets a free end or cannot go on.
func (f *fleet) search(z flow.Zone, start int32) (end int32) {
	f.queue, end = f.queue[:0], none
	f.reach(start)
	for next := 0; next < len(f.queue); next++ {
		place := f.queue[next]
		if f.queued[place] = false; end == none {
			end = f.widen(z, f.latest[place])
		}
	}
	return end
}

func (f *fleet) reach(start int32) {
	if place := f.Jobs[start].From; f.leaves[start] > f.cut.starts[place] {
		f.cut.starts[place], f.latest[place] = f.leaves[start], start
		if !f.queued[place] {
			f.queue, f.queued[place] = append(f.queue, place), true
		}
	}
}

// widen adds the ends that a start can take to the cut. It stops at a free one, and returns that.
func (f *fleet) widen(z flow.Zone, start int32) int32 {
	at, runs := f.leaves[start], f.runs[f.Jobs[start].From]
	f.steps += int64(len(runs)) + 5
	for i, run := range runs {
		place, limit := z.First+int32(i), at.Less(run)
		if limit <= f.cut.ends[place] {
			continue
		}
		f.cut.ends[place] = limit
		for line := f.lines[place]; int(f.passed[place]) < len(line) && f.ready[line[f.passed[place]]] <= limit; f.passed[place]++ {
			end := line[f.passed[place]]
			if f.reachedBy[end] = start; f.after[end] == none {
				return end
			}
			f.reach(f.after[end])
			f.steps += 3
		}
	}
	return none
}

// excess returns what a way adds to the vehicles that the cut demands of one zone, or
// of all if zone is none, were the way moved by so many minutes from its present times.
func (f *fleet) excess(zone int32, way, minutes int) (excess int) {
	w, by := &f.ways[way], flow.Moment(minutes)*minute
	for _, job := range w.starts {
		if place := f.Jobs[job].From; f.leaves[job]+by <= f.cut.starts[place] && (zone == none || f.zoneOf[place] == zone) {
			excess++
		}
	}
	for _, job := range w.ends {
		if place := f.Jobs[job].To; f.ready[job]+by <= f.cut.ends[place] && (zone == none || f.zoneOf[place] == zone) {
			excess--
		}
	}
	f.steps += int64(len(w.starts) + len(w.ends))
	return excess
}
