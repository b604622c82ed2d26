package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// maxWrittenCalls limits stop_times.txt, which is packed in memory.
const maxWrittenCalls = 20_000_000

// departure is one copy of a trip of the plan in the service day.
type departure struct {
	trip, copy int
	start      int // in seconds
	vehicle    int // from 1
}

// daySpan returns the seconds between which trips depart. It holds every trip at least once.
func daySpan(m *model.Model, options source.WriteOptions) (from, until int, err error) {
	start, end, err := options.Span()
	if err != nil {
		return 0, 0, err
	}
	from, until = int(start/time.Second), int(end/time.Second)
	period := m.Period * unitSeconds(m.Source)
	switch {
	case period > wholeDay:
		return 0, 0, errors.New("the period is longer than a service day")
	case until-from < period && options.Until != "":
		return 0, 0, fmt.Errorf("the service day from %s to %s is shorter than the period", clock(from), clock(until))
	}
	until = max(until, from+period)
	calls := 0
	for trip := range m.Trips {
		calls += (len(m.RouteOf(trip).Legs) + 1) * model.CeilDiv(until-from, period)
	}
	if calls > maxWrittenCalls {
		return 0, 0, fmt.Errorf("the day has %d stop times, above the limit of %d; shorten it with --day-start and --day-end", calls, maxWrittenCalls)
	}
	return from, until, nil
}

// rollOut lists the day's departures by vehicle. The n vehicles of a
// circulation follow each other a period apart.
func rollOut(m *model.Model, times model.Times, circulations []plan.Circulation, from, until int) []departure {
	unit, index := unitSeconds(m.Source), m.TripIndex()
	period := m.Period * unit
	var departures []departure
	firstVehicle := 1
	for _, circulation := range circulations {
		vehicles := max(circulation.Vehicles, 1) // trips that take no time still need a block
		at := times[index[circulation.Trips[0]]][0]
		for i, id := range circulation.Trips {
			trip, next := index[id], index[circulation.Trips[(i+1)%len(circulation.Trips)]]
			first := model.CeilDiv(from-at*unit, period)
			for lap := first; at*unit+lap*period < until; lap++ {
				departures = append(departures, departure{trip, lap - first + 1, at*unit + lap*period, firstVehicle + model.Mod(lap, vehicles)})
			}
			at += m.Ready(times, trip) - times[trip][0] + m.Wait(times, trip, next)
		}
		firstVehicle += vehicles
	}
	slices.SortStableFunc(departures, func(a, b departure) int { return cmp.Or(a.vehicle-b.vehicle, a.start-b.start) })
	return departures
}
