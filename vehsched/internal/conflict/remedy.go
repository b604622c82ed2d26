package conflict

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// widening moves the ends of one requirement's range outwards by so much for each unit.
type widening struct {
	index     int
	low, high int
	most      int // units, beyond which the requirement asks nothing
}

// apply returns requirements with the one at a position widened.
func (w widening) apply(requirements []model.Requirement, position, by int) []model.Requirement {
	wider := slices.Clone(requirements)
	wider[position].Range.Min += by * w.low
	wider[position].Range.Max += by * w.high
	return wider
}

func widenings(m *model.Model, index int) []widening {
	switch r := m.Requirements[index]; r.Kind {
	case model.FixedTime, model.Activity:
		return []widening{{index, 0, 1, m.Period}, {index, -1, 0, m.Period}}
	case model.Connection:
		return []widening{{index, 0, 1, m.Period}, {index, -1, 0, r.Range.Min}}
	case model.Interval:
		return []widening{{index, -1, -1, r.Range.Min}}
	case model.MaxTurn:
		longest := 0
		for _, from := range r.From {
			longest = max(longest, m.Routes[from.Route].Turnaround+m.Period)
		}
		return []widening{{index, 1, 1, longest - r.Range.Max}}
	case model.MaxShift:
		return []widening{{index, 1, 1, m.Period / 2}}
	case model.Platforms, model.MaxChanged:
		return []widening{{index, 1, 1, len(m.Trips)}}
	case model.Symmetry, model.OnlyTurn, model.NeverTurn:
	}
	return nil
}

// remedy names the smallest widening of one range after which the whole line plan
// has a timetable. Failing that, it names the smallest that ends this conflict.
func (s *suspects) remedy(ctx context.Context) []string {
	m := s.model
	whole := func(w widening, by int) *model.Model { return m.WithRequirements(w.apply(m.Requirements, w.index, by)) }
	part := func(w widening, by int) *model.Model {
		return s.part(w.apply(s.kept(), slices.Index(s.requirements, w.index), by))
	}
	if r, found := s.leastWidening(ctx, whole); found {
		return []string{"the smallest change that allows a timetable: " + Describe(m, r)}
	}
	if r, found := s.leastWidening(ctx, part); found {
		return []string{"the smallest change that ends this conflict, though others may remain: " + Describe(m, r)}
	}
	return nil
}

// leastWidening bisects each widening of each suspected requirement. It returns only what it saw a timetable for.
func (s *suspects) leastWidening(ctx context.Context, widened func(widening, int) *model.Model) (best model.Requirement, found bool) {
	least := 0
	for _, index := range s.requirements {
		for _, w := range widenings(s.model, index) {
			enough := w.most
			if found {
				enough = min(enough, least-1)
			}
			if enough < 1 || s.decide(ctx, widened(w, enough)) != exact.Feasible {
				continue
			}
			for short := 0; enough-short > 1; {
				if middle := (short + enough) / 2; s.decide(ctx, widened(w, middle)) == exact.Feasible {
					enough = middle
				} else {
					short = middle
				}
			}
			best, least, found = w.apply(s.model.Requirements, index, enough)[index], enough, true
		}
	}
	return best, found
}
