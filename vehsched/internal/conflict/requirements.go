package conflict

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func (s *suspects) describeRequirements() []string {
	var lines []string
	for _, r := range s.kept() {
		lines = append(lines, Describe(s.model, r))
	}
	if s.rule != (plan.Rule{}) {
		lines = append(lines, "the rule that limits circulations")
	}
	return lines
}

// Describe puts a requirement in a planner's words.
func Describe(m *model.Model, r model.Requirement) string {
	stop := ""
	if r.Stop != model.None {
		stop = m.Stops[r.Stop].Name
	}
	switch r.Kind {
	case model.FixedTime:
		return fmt.Sprintf("fixed time: %s at %s", eventWords(m, r.To), rangeWords(r.Range))
	case model.Connection:
		return fmt.Sprintf("connection at %s: from %s to %s, with a wait of %s", stop, tripWords(m, r.From), tripWords(m, r.To), rangeWords(r.Range))
	case model.Activity:
		name := strings.TrimSpace("activity " + m.Source.Activities[r.Entry].Name)
		if r.From == nil {
			return fmt.Sprintf("%s: %s at %s", name, eventWords(m, r.To), rangeWords(r.Range))
		}
		return fmt.Sprintf("%s: %s at a time of %s after %s", name, eventWords(m, r.To), rangeWords(r.Range), eventWords(m, r.From))
	case model.Interval:
		return fmt.Sprintf("interval at %s: the departures of %s are at least %d apart", stop, tripWords(m, r.From), r.Range.Min)
	case model.Symmetry:
		return fmt.Sprintf("symmetry: line %s is symmetric about %g", m.Source.Lines[r.Entry].ID, float64(r.Range.Min)/2)
	case model.OnlyTurn:
		return fmt.Sprintf("turn at %s: %s turns only into %s", stop, tripWords(m, r.From), tripWords(m, r.To))
	case model.NeverTurn:
		return fmt.Sprintf("turn at %s: %s never turns into %s", stop, tripWords(m, r.From), tripWords(m, r.To))
	case model.MaxTurn:
		return fmt.Sprintf("longest turn at %s: %d", stop, r.Range.Max)
	case model.Platforms:
		if clearance := m.Stops[r.Stop].Clearance; clearance > 0 {
			return fmt.Sprintf("platforms at %s: %s at a time, with a clearance of %d", stop, words.Count(r.Range.Max, "vehicle"), clearance)
		}
		return fmt.Sprintf("platforms at %s: %s at a time", stop, words.Count(r.Range.Max, "vehicle"))
	case model.MaxShift:
		if r.Range.Max == 0 {
			return fmt.Sprintf("line %s keeps today's times", m.Source.Lines[r.Entry].ID)
		}
		return fmt.Sprintf("largest shift: line %s stays within %d of today's times", m.Source.Lines[r.Entry].ID, r.Range.Max)
	case model.MaxChanged:
	}
	return "changed lines: at most " + words.Count(r.Range.Max, "line")
}

func rangeWords(d lineplan.Duration) string {
	if d.Min == d.Max {
		return fmt.Sprint(d.Min)
	}
	return fmt.Sprintf("%d to %d", d.Min, d.Max)
}

// tripWords names trips as the line plan does, and says where they go.
func tripWords(m *model.Model, selections []model.Selection) string {
	var names []string
	for _, s := range selections {
		name := m.RouteName(s.Route)
		if s.Repetition != model.All {
			name = m.TripID(m.Routes[s.Route].FirstTrip + s.Repetition)
		}
		names = append(names, fmt.Sprintf("%s (to %s)", name, m.Stops[m.Terminals[m.Routes[s.Route].To].Stop].Name))
	}
	return strings.Join(abridge(slices.Compact(names)), ", ")
}

// eventWords names the events of one name at one stop.
func eventWords(m *model.Model, selections []model.Selection) string {
	first := selections[0]
	leg := m.Routes[first.Route].Legs[first.Event/2]
	if first.Event%2 == 1 {
		return fmt.Sprintf("%s arrives at %s", tripWords(m, selections), m.Stops[leg.To].Name)
	}
	return fmt.Sprintf("%s leaves %s", tripWords(m, selections), m.Stops[leg.From].Name)
}
