package gtfs

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

const (
	defaultRadius = "200"
	largestRadius = 10_000
)

func parseRadius(text string) (float64, error) {
	metres, err := table.ParseDecimal(strings.TrimSuffix(cmp.Or(text, defaultRadius), "m"))
	if err != nil || metres < 0 || metres > largestRadius {
		return 0, notice.Errorf("%s: %q is not a number of metres from 0 to %d", notice.Set("terminal-radius"), text, largestRadius)
	}
	return metres, nil
}

// joinTerminals returns the stop that stands for each. Busiest first, a
// terminal joins the nearest leading one within the radius, or else leads.
// Unlike joining all near pairs, that cannot chain along a street.
func (f *feed) joinTerminals(radius float64) []int32 {
	leader := make([]int32, len(f.stops))
	for i := range leader {
		leader[i] = int32(i)
	}
	if radius == 0 {
		return leader
	}
	otherEnds := f.shuttleEnds(radius)
	strips := map[int][]int32{} // leaders, by latitude in steps of the radius
	for _, terminal := range f.terminalsByUse() {
		point, nearest := f.stops[terminal].point, radius
		strip := int(math.Floor(point.Lat * earth.MetresPerDegree / radius))
		for _, candidate := range slices.Concat(strips[strip-1], strips[strip], strips[strip+1]) {
			metres := point.Metres(f.stops[candidate].point)
			if metres <= nearest && !slices.ContainsFunc(otherEnds[terminal], func(end int32) bool { return leader[end] == candidate }) {
				leader[terminal], nearest = candidate, metres
			}
		}
		if leader[terminal] == terminal {
			strips[strip] = append(strips[strip], terminal)
		} else {
			f.joined[leader[terminal]] = append(f.joined[leader[terminal]], terminal)
		}
	}
	return leader
}

func (f *feed) terminalsByUse() []int32 {
	uses := make([]int, len(f.stops))
	for _, t := range f.trips {
		uses[t.first().stop]++
		uses[t.last().stop]++
	}
	var terminals []int32
	for i, s := range f.stops {
		if uses[i] > 0 && s.placed {
			terminals = append(terminals, int32(i))
		}
	}
	slices.SortFunc(terminals, func(a, b int32) int { return cmp.Or(uses[b]-uses[a], cmp.Compare(f.stops[a].id, f.stops[b].id)) })
	return terminals
}

// shuttleEnds finds the trips, such as a ferry's, that never get far from
// their start. Their two ends must stay apart.
func (f *feed) shuttleEnds(radius float64) map[int32][]int32 {
	ends := map[int32][]int32{}
	for _, t := range f.trips {
		from, to := t.first().stop, t.last().stop
		far := func(c call) bool { return f.stops[from].point.Metres(f.stops[c.stop].point) > 2*radius }
		if from != to && !slices.Contains(ends[from], to) && !slices.ContainsFunc(t.calls, far) {
			ends[from], ends[to] = append(ends[from], to), append(ends[to], from)
		}
	}
	return ends
}
