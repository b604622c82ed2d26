package conflict

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// suspects are the routes, tracks, stops and requirements whose constraints are kept.
type suspects struct {
	model                 *model.Model
	routes, tracks, stops []int
	requirements          []int
	// rule is set only if there is a timetable without it.
	rule plan.Rule
	work int64 // left to spend
}

// Explain returns a small set of lines, tracks, stops and requirements that rules out
// every plan of a model known to have none, and the least change of one requirement that
// ends this conflict. When the work or the context runs
// out, the set is still true but less small.
func Explain(ctx context.Context, m *model.Model, rule plan.Rule, work int64) []string {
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
	for index := range m.Requirements {
		s.requirements = append(s.requirements, index)
	}
	if len(m.Requirements) > 0 && rule != (plan.Rule{}) && !s.infeasible(ctx) {
		s.rule = rule
	}
	s.narrow(ctx, &s.requirements)
	s.focus(ctx)
	// A rule is about whole circulations, so it needs all routes.
	if s.rule == (plan.Rule{}) {
		s.dropBystanders()
		s.narrow(ctx, &s.routes)
	}
	s.narrow(ctx, &s.tracks)
	s.narrow(ctx, &s.stops)
	s.work = max(s.work, work/2)
	return append(s.describe(), s.remedy(ctx)...)
}

// focus keeps only the busiest tracks if they suffice: one alone, or ever more
// of them together. That is where conflicts are, and those questions are small.
func (s *suspects) focus(ctx context.Context) {
	busy := make([]int, len(s.model.Tracks))
	for _, l := range network.Loads(s.model) {
		if l.Way != model.None {
			busy[l.Way/2] = max(busy[l.Way/2], l.Time)
		}
	}
	all := slices.SortedStableFunc(slices.Values(s.tracks), func(a, b int) int { return busy[b] - busy[a] })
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

// dropBystanders forgets the routes that use none of the tracks and stops. Requirements reach further.
func (s *suspects) dropBystanders() {
	if len(s.requirements) > 0 {
		return
	}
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
	return s.decide(ctx, s.part(s.kept())) == exact.Infeasible
}

// kept returns the suspected requirements.
func (s *suspects) kept() []model.Requirement {
	kept := make([]model.Requirement, len(s.requirements))
	for i, index := range s.requirements {
		kept[i] = s.model.Requirements[index]
	}
	return kept
}

// part returns the model of the suspected routes, tracks and stops, with some requirements.
func (s *suspects) part(requirements []model.Requirement) *model.Model {
	part := s.model.WithRequirements(requirements).Restrict(s.routes).WithoutHeadways()
	for _, i := range s.tracks {
		part.Tracks[i] = s.model.Tracks[i]
	}
	for _, i := range s.stops {
		part.Stops[i] = s.model.Stops[i]
	}
	return part
}

// decide asks whether a model has a plan.
func (s *suspects) decide(ctx context.Context, m *model.Model) (status exact.Status) {
	if s.work <= 0 || ctx.Err() != nil {
		return exact.Stopped
	}
	net := network.New(m)
	timetabler, hint := timetable.New(net), net.Fastest(func(int) int { return 0 })
	if m.Today != nil {
		hint = net.NodeTimes(m.Today)
	}
	// No single question may use up what is left for the others.
	work := s.work/16 + 1
	s.work -= 2*timetabler.SetupWork() + int64(len(m.Tracks)+len(m.Stops))
	if s.rule == (plan.Rule{}) {
		problem := timetabler.Any(hint)
		_, status = problem.Search(ctx, work)
		s.work -= problem.Work()
	} else {
		problem := timetabler.Free(s.rule, hint)
		_, status = problem.Search(ctx, work)
		s.work -= problem.Work()
	}
	return status
}
