package report_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

const hostile = `</script><b>"&'<!--<img src=x onerror=alert(1)>`

// countedContent runs every route at its least times from some start, which
// ignores headways, and counts the fleet.
func countedContent(tb testing.TB, l *lineplan.LinePlan) report.Content {
	tb.Helper()
	m := model.New(l)
	times := make(model.Times, len(m.Trips))
	for trip := range times {
		times[trip] = m.RouteOf(trip).Fastest(17*m.Trips[trip].Route*max(1, m.Period/60) + m.Offset(trip))
	}
	p, err := vehsched.Count(tb.Context(), l, m.PlanTrips(times))
	if err != nil {
		tb.Fatal(err)
	}
	return report.Content{LinePlan: l, Plan: p, Counted: true}
}

func shuttle(id, from, to string, run int) lineplan.Line {
	return lineplan.Line{ID: id, Forward: []lineplan.Call{{Stop: from}, {Stop: to, Run: &lineplan.Duration{Min: run, Max: run}}}}
}

// twoShuttles has two circulations. The first leaves A at 00 and B at 17; its
// least time of 64 minutes is 4 over the hour. The second is line "far".
func twoShuttles(tb testing.TB) report.Content {
	tb.Helper()
	content := countedContent(tb, &lineplan.LinePlan{
		Name: "Two shuttles", Period: 60, Defaults: lineplan.Defaults{Turnaround: 5},
		Lines: []lineplan.Line{shuttle("near", "A", "B", 27), shuttle("far", "C", "D", 50)},
	})
	content.Counted = false
	return content
}

func hostileContent(tb testing.TB) report.Content {
	tb.Helper()
	line := shuttle("line"+hostile, "A", "B\x01"+hostile, 20)
	line.Name, line.Fleet = hostile, hostile
	content := countedContent(tb, &lineplan.LinePlan{
		Name: hostile, Description: hostile, Period: 60,
		Stops: []lineplan.Stop{{ID: "A", Name: hostile}}, Lines: []lineplan.Line{line},
	})
	content.Notes = []string{hostile}
	return content
}

// randomContent has loops, one-way and empty lines, and coordinates of a kind
// that depends on the seed.
func randomContent(tb testing.TB, seed uint64, period, unitSeconds int) report.Content {
	tb.Helper()
	rng := rand.New(rand.NewPCG(seed, 0))
	l := testplan.Random(rng, testplan.Shape{Lines: 7, Stops: 9, Period: period, MaxLegs: 4, MaxFrequency: 3, Demand: true})
	l.UnitSeconds = unitSeconds
	entries := map[string]lineplan.Stop{}
	for _, stop := range l.Stops {
		entries[stop.ID] = stop
	}
	called := model.New(l).Stops
	for i, stop := range called {
		entry := entries[stop.ID]
		entry.ID, entry.Name = stop.ID, fmt.Sprintf("Stop %d on the High Street", i)
		a, b := 50+rng.Float64(), 5+rng.Float64()
		switch kind := seed % 4; {
		case kind == 0, kind == 1 && i%2 == 0:
			entry.Lat, entry.Lon = &a, &b
		case kind == 2:
			entry.X, entry.Y = &a, &b
		}
		l.Stops = append(slices.DeleteFunc(l.Stops, func(s lineplan.Stop) bool { return s.ID == stop.ID }), entry)
	}
	return countedContent(tb, l)
}

func sweepContent() report.Content {
	sizes := []vehsched.SizeCount{{Trips: 2, Count: 5}, {Trips: 4, Count: 2}}
	return report.Content{
		LinePlan: lineplan.Example(),
		Sweep: &vehsched.SweepResult{
			Family: vehsched.LinkedLines, EulerBound: 57, BestVehicles: 58, BestLimit: 3,
			Rows: []vehsched.SweepRow{
				{Limit: 1, Status: plan.Infeasible, NoCover: "trip " + hostile + " is in no circulation"},
				{Limit: 2, Status: plan.Optimal, Circulations: 40, CoverVehicles: 61, SequentialVehicles: 63, Vehicles: 61, LowerBound: 61, Sizes: sizes},
				{Limit: 3, Status: plan.Feasible, Circulations: 9000, Capped: true, CoverVehicles: 57, Vehicles: 58, LowerBound: 57, Sizes: sizes},
			},
		},
	}
}

func tradeOffContent() report.Content {
	return report.Content{LinePlan: lineplan.Example(), TradeOff: []vehsched.TradeOffPoint{
		{Vehicles: 60, TravelTime: 12_600_000}, {Vehicles: 61, TravelTime: 12_300_000}, {Vehicles: 62, TravelTime: 12_290_000},
	}}
}

func planless(status plan.Status, conflict ...string) report.Content {
	return report.Content{LinePlan: lineplan.Example(), Plan: &plan.Plan{Status: status, LowerBound: 7, Conflict: conflict}}
}

func written(tb testing.TB, content report.Content) []byte {
	tb.Helper()
	var html bytes.Buffer
	if err := report.Write(&html, content); err != nil {
		tb.Fatal(err)
	}
	return html.Bytes()
}
