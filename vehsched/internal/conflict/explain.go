package conflict

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
)

// suspects are the routes, tracks and stops whose constraints are kept.
type suspects struct {
	model                 *model.Model
	routes, tracks, stops []int
	work                  int64 // left to spend
}

// Explain returns a small set of lines, tracks and stops that rules out every
// timetable of a model known to have none. When the work or the context runs
// out, the set is still true but less small.
func Explain(ctx context.Context, m *model.Model, work int64) []string {
	s := &suspects{model: m, work: work}
	for route := range m.Routes {
		s.routes = append(s.routes, route)
	}
	for index, track := range m.Tracks {
		if track.Separates() {
			s.tracks = append(s.tracks, index)
		}
	}
	for index, stop := range m.Stops {
		if stop.Headway > 0 {
			s.stops = append(s.stops, index)
		}
	}
	s.focus(ctx)
	s.dropBystanders()
	for _, set := range []*[]int{&s.routes, &s.tracks, &s.stops} {
		s.narrow(ctx, set)
	}
	return s.describe()
}

// focus keeps only the busiest tracks if they suffice: one alone, or ever more
// of them together. That is where conflicts are, and those questions are small.
func (s *suspects) focus(ctx context.Context) {
	onWay, _ := loads(s.model)
	busy := func(track int) int { return max(onWay[2*track].time, onWay[2*track+1].time) }
	all := slices.SortedStableFunc(slices.Values(s.tracks), func(a, b int) int { return busy(b) - busy(a) })
	const triedAlone = 16
	trials := slices.Collect(slices.Chunk(all[:min(triedAlone, len(all))], 1))
	for size := 2; size < len(all); size *= 2 {
		trials = append(trials, all[:size])
	}
	for _, s.tracks = range trials {
		if s.infeasible(ctx) {
			return
		}
	}
	s.tracks = all
}

// dropBystanders forgets the routes that use none of the tracks and stops.
func (s *suspects) dropBystanders() {
	track, stop := make([]bool, len(s.model.Tracks)), make([]bool, len(s.model.Stops))
	for _, index := range s.tracks {
		track[index] = true
	}
	for _, index := range s.stops {
		stop[index] = true
	}
	s.routes = slices.DeleteFunc(s.routes, func(route int) bool {
		return !slices.ContainsFunc(s.model.Routes[route].Legs, func(leg model.Leg) bool { return track[leg.Track] || stop[leg.From] })
	})
}

// narrow drops ever smaller chunks of a set while the rest stays infeasible.
func (s *suspects) narrow(ctx context.Context, set *[]int) {
	for chunk := len(*set); chunk > 0; chunk /= 2 {
		for start := 0; start < len(*set) && s.work > 0 && ctx.Err() == nil; {
			whole := *set
			*set = slices.Concat(whole[:start], whole[min(start+chunk, len(whole)):])
			if !s.infeasible(ctx) {
				*set, start = whole, start+chunk
			}
		}
	}
}

func (s *suspects) infeasible(ctx context.Context) bool {
	if s.work <= 0 || ctx.Err() != nil {
		return false
	}
	part := s.model.Restrict(s.routes)
	part.Tracks, part.Stops = slices.Clone(part.Tracks), make([]model.Stop, len(part.Stops))
	for i, track := range part.Tracks {
		part.Tracks[i] = model.Track{From: track.From, To: track.To, Overtaking: true}
	}
	for _, i := range s.tracks {
		part.Tracks[i] = s.model.Tracks[i]
	}
	for _, i := range s.stops {
		part.Stops[i] = s.model.Stops[i]
	}
	net := network.New(part)
	timetabler := timetable.New(net)
	problem := timetabler.Any(net.Fastest(func(int) int { return 0 }))
	// No single question may use up what is left for the others.
	_, status := problem.Search(ctx, s.work/16+1)
	s.work -= problem.Work() + 2*timetabler.SetupWork() + int64(len(part.Tracks)+len(part.Stops))
	return status == exact.Infeasible
}
