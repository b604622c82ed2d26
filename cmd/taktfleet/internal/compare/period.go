package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func (v *variant) readPeriod(ctx context.Context, dir string) error {
	var p *plan.Plan
	err := readFile(dir, output.PlanName, func(r io.Reader) (err error) {
		p, err = plan.Read(r)
		return err
	})
	if err != nil {
		return err
	}
	v.Status = p.Status
	v.LowerBound = p.LowerBound
	if !p.Found() {
		return nil
	}
	if has(dir, "lineplan.json") {
		dir = filepath.Join(dir, "lineplan.json")
	}
	input, err := format.Read(ctx, dir, format.Options{})
	if err != nil {
		return err
	}
	l := input.LinePlan
	for _, fault := range plan.Verify(l, p) {
		if !fault.Kind.Timetable() { // today's timetable may have those
			return fmt.Errorf("%s does not fit the line plan beside it: %s", output.PlanName, fault)
		}
	}
	v.Vehicles = &p.Vehicles
	v.KnockOn = p.KnockOn
	v.TravelMinutes = p.TravelTime * l.Unit().Minutes()
	v.period = l.Period * int(l.Unit().Seconds())
	v.addPeriodTrips(l, p)
	return errors.Join(v.addCirculations(l, p), v.addPeriodConnections(ctx, l, p))
}

func (v *variant) addPeriodTrips(l *lineplan.LinePlan, p *plan.Plan) {
	labels := l.Labels()
	isEmpty := map[string]bool{}
	for _, line := range l.Lines {
		isEmpty[line.ID] = line.Empty
	}
	emptySeconds := 0
	for _, given := range p.Trips {
		t := trip{twins: string(given.Direction)}
		for _, call := range given.Calls {
			for _, time := range []*int{call.Arrival, call.Departure} {
				if time != nil {
					t.stops = append(t.stops, call.Stop)
					t.times = append(t.times, *time*int(l.Unit().Seconds()))
				}
			}
		}
		if isEmpty[given.Line] {
			emptySeconds += t.times[len(t.times)-1] - t.times[0]
		} else {
			v.addTrip(given.Line, labels[given.Line], given.ID, t)
		}
	}
	v.EmptyMinutes = new(float64(emptySeconds) / 60)
}

func (v *variant) addCirculations(l *lineplan.LinePlan, p *plan.Plan) error {
	outlines, err := plan.Outlines(l, p.Circulations, p.Trips)
	if err != nil {
		return err
	}
	vehicles := map[string]int{}
	for i, c := range p.Circulations {
		vehicles[outlines[i].Fleet] += c.Vehicles
		for k, id := range c.Trips {
			v.next[id] = c.Trips[(k+1)%len(c.Trips)]
		}
	}
	for _, fleet := range slices.Sorted(maps.Keys(vehicles)) {
		v.Fleets = append(v.Fleets, day.FleetSize{Fleet: fleet, Vehicles: vehicles[fleet]})
	}
	return nil
}

// addPeriodConnections goes by lines and directions, which a change of frequency leaves as they are.
func (v *variant) addPeriodConnections(ctx context.Context, l *lineplan.LinePlan, p *plan.Plan) error {
	// What the line plan requires depends on the flags of its run, so only the times count.
	bare := *l
	bare.Connections = nil
	bare.Demand = nil
	bare.Lines = slices.Clone(l.Lines)
	for i := range bare.Lines {
		bare.Lines[i].New = false
	}
	found, err := vehsched.Compare(ctx, &bare, vehsched.Today{Trips: p.Trips}, p)
	if err != nil {
		return err
	}
	stopNames := map[string]string{}
	for _, stop := range l.Stops {
		stopNames[stop.ID] = stop.Name
	}
	unit := int(l.Unit().Seconds())
	seen := map[[3]string]bool{}
	for _, c := range found.Connections {
		from, to := v.directionOf(c.From), v.directionOf(c.To)
		if seen[[3]string{c.Stop, from.id, to.id}] || from.trips == nil || to.trips == nil {
			continue
		}
		seen[[3]string{c.Stop, from.id, to.id}] = true
		origin, destination := from.trips[0].stops[0], to.trips[0].stops[len(to.trips[0].stops)-1]
		v.short = append(v.short, link{
			stop: c.Stop, from: from.id, to: to.id, least: c.Wait.Min * unit, long: c.Wait.Max * unit,
			Connection: Connection{
				Stop: cmp.Or(stopNames[c.Stop], c.Stop),
				From: from.line + " from " + cmp.Or(stopNames[origin], origin),
				To:   to.line + " to " + cmp.Or(stopNames[destination], destination),
			},
		})
	}
	v.holds = v.holdsInPeriod
	return nil
}

// direction is the trips of a line one way.
type direction struct {
	id, line string
	trips    []trip
}

// directionOf takes a name such as "2/forward" or "2/forward/1". It has no trips if there is no such line.
func (v *variant) directionOf(name string) direction {
	if !strings.HasSuffix(name, "/"+string(plan.Forward)) && !strings.HasSuffix(name, "/"+string(plan.Backward)) {
		name = name[:max(strings.LastIndex(name, "/"), 0)]
	}
	slash := max(strings.LastIndex(name, "/"), 0)
	d := direction{id: name}
	if l := v.lines[name[:slash]]; l != nil {
		d.line = l.name
		for _, t := range l.trips {
			if t.twins == name[slash+1:] {
				d.trips = append(d.trips, t)
			}
		}
	}
	return d
}

func (v *variant) holdsInPeriod(l link) bool {
	departures := v.directionOf(l.to).timesAt(l.stop, 0)
	for _, arrival := range v.directionOf(l.from).timesAt(l.stop, 1) {
		for _, departure := range departures {
			beyondLeast := ((departure-arrival-l.least)%v.period + v.period) % v.period
			if l.least+beyondLeast <= l.long {
				return true
			}
		}
	}
	return false
}

// timesAt returns the departures from a stop for first 0, and the arrivals for 1, since the two alternate.
func (d direction) timesAt(stop string, first int) []int {
	var times []int
	for _, t := range d.trips {
		for i := first; i < len(t.times); i += 2 {
			if t.stops[i] == stop {
				times = append(times, t.times[i])
			}
		}
	}
	return times
}
