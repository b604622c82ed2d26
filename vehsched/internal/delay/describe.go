package delay

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/today"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// namedTurns is how many of the turns that spread the most a plan names.
const namedTurns = 5

// Describe writes a schedule's knock-on delay into its plan, or none if measuring it is too much work.
func Describe(m *model.Model, s *model.Schedule, delay time.Duration, p *plan.Plan) {
	p.KnockOn = nil
	p.KnockOnTurns = nil
	p.KnockOnDelay = delay.Minutes()
	measured, done := Measure(m, s, delay)
	if !done {
		return
	}
	minutes := func(units float64) float64 { return math.Round(100*units*m.Source.Unit().Minutes()) / 100 }
	p.KnockOn = new(minutes(measured.Mean))
	namer := today.NewNamer(m)
	for _, trip := range worstTurns(m, s, measured.Through) {
		next := s.Next[trip]
		route := m.Trips[trip].Route
		stop := m.Terminals[m.Routes[route].To].Stop
		spare := m.Reserve(route) + m.Wait(s.Times, trip, next)
		p.KnockOnTurns = append(p.KnockOnTurns, plan.SpreadingTurn{
			Text: fmt.Sprintf("at %s, %s forms %s with %s to spare",
				namer.StopName(stop), namer.Arriving(route), namer.Leaving(m.Trips[next].Route), namer.Length(spare)),
			Stop: m.Stops[stop].ID, From: m.TripID(trip), To: m.TripID(next),
			Spare: minutes(float64(spare)), KnockOn: minutes(measured.Through[trip]),
		})
	}
}

// worstTurns returns the trips before the turns that pass the most, one for each two routes.
func worstTurns(m *model.Model, s *model.Schedule, through []float64) (worst []int) {
	trips := make([]int, len(through))
	for trip := range trips {
		trips[trip] = trip
	}
	slices.SortStableFunc(trips, func(a, b int) int { return cmp.Compare(through[b], through[a]) })
	for _, trip := range trips {
		if len(worst) == namedTurns || through[trip] == 0 {
			break
		}
		alike := func(other int) bool {
			return m.RouteOf(other) == m.RouteOf(trip) && m.RouteOf(s.Next[other]) == m.RouteOf(s.Next[trip])
		}
		if !slices.ContainsFunc(worst, alike) {
			worst = append(worst, trip)
		}
	}
	return worst
}
