package today

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// keepSymmetry keeps a line symmetric about the axis that the input marks, about
// 0, or about the axis that most lines share. Any line with equal times both ways
// mirrors about some axis of its own, but that is chance and serves no connection.
func (k *keeper) keepSymmetry() {
	sums := map[int][]int{} // by line, twice each axis
	votes := map[int]int{}
	shared := 0
	for r, route := range k.Routes {
		if route.Direction != plan.Forward || route.Opposite == model.None || k.series[r] == nil {
			continue
		}
		sums[route.Line] = k.mirrorSums(route)
		for _, sum := range sums[route.Line] {
			if votes[sum]++; votes[sum] > votes[shared] {
				shared = sum
			}
		}
	}
	for i := range k.out.Lines {
		line := &k.out.Lines[i]
		axis, marked := k.Marks.Symmetry[line.ID]
		switch {
		case line.Symmetry != nil:
		case marked && slices.Contains(sums[i], model.Mod(int(2*axis), k.Period)):
			line.Symmetry = new(float64(int(2*axis)) / 2)
		case 2*votes[shared] > len(sums) && slices.Contains(sums[i], shared):
			line.Symmetry = new(float64(shared) / 2)
		case slices.Contains(sums[i], 0):
			line.Symmetry = new(0.0)
		}
	}
	k.keepHours()
}

// keepHours keeps the marked hours that today's times lie in.
func (k *keeper) keepHours() {
	for _, hour := range k.Marks.Hours {
		within := func(e event) bool {
			return model.Mod(k.Times[e.trip][e.index]-hour.Time.Min, e.step) <= hour.Time.Max-hour.Time.Min
		}
		if hour.From == nil && slices.ContainsFunc(k.eventsOf(hour.To), within) {
			k.addActivity(hour)
		}
	}
}

// mirrorSums returns, in order, twice each axis about which every forward trip has a mirror image.
func (t *Timetable) mirrorSums(forward model.Route) []int {
	backward := t.Routes[forward.Opposite]
	if len(backward.Legs) != len(forward.Legs) {
		return nil
	}
	// A trip mirrors another about some axis if its runs and dwells are the other's, read from the end.
	type trip struct {
		shape string
		start int
	}
	read := func(times []int) trip {
		shape := make([]int, len(times))
		for i, time := range times {
			shape[i] = model.Mod(time-times[0], t.Period)
		}
		return trip{fmt.Sprint(shape), model.Mod(times[0], t.Period)}
	}
	var out []trip
	images := map[trip]bool{} // of the backward trips, about 0
	for n := range forward.Frequency {
		out = append(out, read(t.Times[forward.FirstTrip+n]))
		var image []int
		for _, time := range slices.Backward(t.Times[backward.FirstTrip+n]) {
			image = append(image, -time)
		}
		images[read(image)] = true
	}
	var sums []int
	for image := range images {
		sum := model.Mod(out[0].start-image.start, t.Period)
		if !slices.ContainsFunc(out, func(o trip) bool { return !images[trip{o.shape, model.Mod(o.start-sum, t.Period)}] }) {
			sums = append(sums, sum)
		}
	}
	slices.Sort(sums)
	return slices.Compact(sums)
}
