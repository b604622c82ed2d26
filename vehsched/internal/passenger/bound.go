package passenger

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Bound returns a total travel time that no timetable beats, or false if it was cancelled.
//
// It routes everybody with each run and dwell at its least, and each change at
// the stop's transfer time. That is valid because the paths that exist depend on
// the lines alone, and in no timetable is any step of a path shorter than that.
func (d *Demand) Bound(ctx context.Context) (float64, bool) {
	times := make(model.Times, len(d.m.Trips))
	for trip := range times {
		times[trip] = d.m.RouteOf(trip).Fastest(0)
	}
	// On a clock with a single position every change fits.
	r := newRouter(d)
	r.link(times, 1)
	for _, ring := range r.departures {
		for _, leg := range ring {
			r.arcs[2*leg][1].length = 0
		}
	}
	ideal, done := r.route(ctx, nil)
	return ideal.Total, done
}
