package gtfs

import (
	"errors"
	"fmt"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/rollout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// departure is one copy of a trip of the plan in the service day.
type departure struct {
	trip, copy int
	start      int // in seconds
	vehicle    int // from 1
}

// daySpan returns the units between which trips depart. It holds every trip at least once.
func daySpan(m *model.Model, options source.WriteOptions) (from, until int, err error) {
	start, end, err := options.Span()
	if err != nil {
		return 0, 0, err
	}
	unit := unitSeconds(m.Source)
	from, until = model.CeilDiv(int(start/time.Second), unit), model.CeilDiv(int(end/time.Second), unit)
	switch {
	case m.Period > wholeDay/unit:
		return 0, 0, errors.New("the period is longer than a service day")
	case until-from < m.Period && options.Until != "":
		return 0, 0, fmt.Errorf("the service day from %s to %s is shorter than the period",
			clock.Format(int(start/time.Second)), clock.Format(int(end/time.Second)))
	}
	return from, max(until, from+m.Period), nil
}

// rollOut lists the day's departures by vehicle.
func (t *tables) rollOut(result *plan.Plan, options source.WriteOptions) error {
	m := t.model
	from, until, err := daySpan(m, options)
	if err != nil {
		return err
	}
	times, rounds, err := rollout.Rounds(m, result)
	if err != nil {
		return err
	}
	for i := range rounds {
		rounds[i].Vehicles = max(rounds[i].Vehicles, 1) // trips that take no time still need a block
	}
	tours, err := rollout.Day(m, times, rounds, from, until)
	t.times = times
	for vehicle, tour := range tours {
		for _, run := range tour.Runs {
			start := times[run.Trip][0] + run.Shift
			t.departures = append(t.departures, departure{run.Trip, (start-from)/m.Period + 1, start * unitSeconds(m.Source), vehicle + 1})
		}
	}
	return err
}
