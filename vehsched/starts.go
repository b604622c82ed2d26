package vehsched

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// readStarts takes in today's timetable and the starting plan. Each becomes a
// start if it is valid under the rule and the limits on change; today's times are a draft in any case.
func (j *job) readStarts() error {
	m, rule := j.model, j.options.Rule
	if len(j.options.Today) > 0 {
		times, err := timesInService(m, j.options.Today)
		if err != nil {
			return err
		}
		times = turns.Complete(m, times)
		counted := countedSchedule(m, times)
		j.search.Draft, j.todayVehicles = m.Trim(times), m.Vehicles(counted)
		j.today = counted
		next, found := counted.Next, true
		if rule != (plan.Rule{}) {
			next, found = turns.MatchRule(m, times, rule)
		}
		if found {
			j.addStart(&model.Schedule{Times: times, Next: next})
		}
	}
	if start := j.options.Start; start != nil && start.Found() {
		s, err := scheduleOf(m, start)
		if err != nil {
			return fmt.Errorf("starting plan: %w", err)
		}
		j.addStart(s)
	}
	return nil
}

// scheduleOf reads a plan that has all trips, each in a circulation.
func scheduleOf(m *model.Model, p *plan.Plan) (*model.Schedule, error) {
	times, err := m.TimesOf(p.Trips)
	if err != nil {
		return nil, err
	}
	if len(p.Trips) != len(m.Trips) {
		return nil, fmt.Errorf("it has %d of the line plan's %d trips", len(p.Trips), len(m.Trips))
	}
	cycles, err := cyclesOf(m, p.Circulations)
	if err != nil {
		return nil, err
	}
	return &model.Schedule{Times: times, Next: model.NextOf(cycles, len(m.Trips))}, nil
}

func (j *job) addStart(s *model.Schedule) {
	s.Times = j.model.Trim(s.Times)
	if len(j.verify(j.model.Plan(s, j.options.Rule, 0))) == 0 {
		j.search.Starts = append(j.search.Starts, s)
	}
}
