package view

import (
	"errors"
	"reflect"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Schedule is what the script needs to show another plan in place of that of Data.
// Of the trips and terminals it has only those that differ, by index. A trip's
// Circulation and Next do not count there, as they follow from the circulations.
type Schedule struct {
	Circulations []Circulation    `json:"circulations"`
	Trips        map[int]Trip     `json:"trips"`
	Terminals    map[int]Terminal `json:"terminals"`
	KnockOn      KnockOn          `json:"knockOn"`
}

func (d *Data) scheduleOf(m *model.Model, p *plan.Plan) (Schedule, error) {
	unusable := func(f plan.Fault) bool { return !f.Kind.Timetable() }
	if p == nil || slices.ContainsFunc(plan.Verify(m.Source, p), unusable) {
		return Schedule{}, errors.New("it has no plan for this line plan")
	}
	other := *d
	other.Circulations = nil
	other.Terminals = nil
	other.addCirculations(m, p)
	other.addTerminals(m)
	other.colourCirculations()
	s := Schedule{Circulations: other.Circulations, Trips: map[int]Trip{}, Terminals: map[int]Terminal{}, KnockOn: knockOnOf(p)}
	for i, trip := range other.Trips {
		if trip.Slack != d.Trips[i].Slack || !slices.Equal(trip.Times, d.Trips[i].Times) {
			s.Trips[i] = trip
		}
	}
	for i, terminal := range other.Terminals {
		if !reflect.DeepEqual(terminal, d.Terminals[i]) {
			s.Terminals[i] = terminal
		}
	}
	return s, nil
}
