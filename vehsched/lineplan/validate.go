package lineplan

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// Validate checks the structure and the size limits, and returns the first ten
// problems joined. Whether trips balance at the terminals is for the solvers to say.
func (l *LinePlan) Validate() error {
	if l == nil {
		return errNoLinePlan
	}
	return l.validate(func(path jsonfile.Path, err error) error { return &jsonfile.PathError{Path: path, Err: err} })
}

const maxProblems = 10

type validator struct {
	*LinePlan
	locate   func(jsonfile.Path, error) error
	problems []error
	named    map[string]Track
}

// place is an entry of the line plan, as a path and in a planner's words. It is
// worked out only when there is a problem.
type place func() (jsonfile.Path, string)

func root() (jsonfile.Path, string) { return nil, "" }

func member(name string) place {
	return func() (jsonfile.Path, string) { return jsonfile.Path{name}, name }
}

// entry is an element of the list named by the plural of kind.
func entry(kind string, index int, id string) place {
	return func() (jsonfile.Path, string) {
		path := jsonfile.Path{kind + "s", jsonfile.Index(index)}
		if id == "" {
			return path, fmt.Sprintf("%s number %d", kind, index+1)
		}
		return path, fmt.Sprintf("%s %q", kind, id)
	}
}

func (l *LinePlan) validate(locate func(jsonfile.Path, error) error) error {
	v := validator{LinePlan: l, locate: locate, named: map[string]Track{}}
	v.header()
	if v.sizes() {
		v.stops()
		v.tracks()
		v.lines()
		v.demand()
		v.requirements()
	}
	return errors.Join(v.problems...)
}

func (v *validator) fail(at place, field, cause string) {
	if v.full() {
		return
	}
	if len(v.problems) == maxProblems {
		v.problems = append(v.problems, errors.New("further problems are not shown"))
		return
	}
	path, words := at()
	if words != "" {
		cause = words + ": " + cause
	}
	v.problems = append(v.problems, v.locate(append(path, field), errors.New(cause)))
}

func (v *validator) full() bool {
	return len(v.problems) > maxProblems
}

func (v *validator) within(at place, field string, value, low, high int) {
	if value < low {
		v.fail(at, field, fmt.Sprintf("%s is %d, and must be at least %d", field, value, low))
	} else if value > high {
		v.fail(at, field, fmt.Sprintf("%s is %d, above the limit of %d", field, value, high))
	}
}

func (v *validator) time(at place, field string, value *int) {
	if value != nil {
		v.within(at, field, *value, 0, MaxDuration)
	}
}

func (v *validator) duration(at place, field string, d *Duration) {
	switch {
	case d == nil:
	case d.Min > d.Max:
		v.fail(at, field, fmt.Sprintf("%s has min %d above max %d", field, d.Min, d.Max))
	case d.Min < 0:
		v.time(at, field, &d.Min)
	default:
		v.time(at, field, &d.Max)
	}
}

func (v *validator) spacing(at place, spacing Spacing) {
	if spacing != "" && spacing != Even && spacing != Free {
		v.fail(at, "spacing", fmt.Sprintf("spacing is %q, and must be %q or %q", spacing, Even, Free))
	}
}

func (v *validator) id(at place, field, id string) {
	if strings.TrimSpace(id) == "" {
		v.fail(at, field, field+" is empty")
	} else if !utf8.ValidString(id) {
		v.fail(at, field, field+" is not valid UTF-8")
	}
}

func (v *validator) header() {
	if v.Format != "" && v.Format != Format {
		v.fail(root, "format", fmt.Sprintf("format is %q, and must be %q", v.Format, Format))
	}
	v.within(root, "period", v.Period, 1, MaxPeriod)
	v.within(root, "unit_seconds", v.UnitSeconds, 0, maxUnitSeconds)
	at := member("defaults")
	v.duration(at, "dwell", &v.Defaults.Dwell)
	v.time(at, "turnaround", &v.Defaults.Turnaround)
	v.time(at, "headway", &v.Defaults.Headway)
	v.spacing(at, v.Defaults.Spacing)
}

// sizes reports whether the line plan is small enough to be looked at further.
func (v *validator) sizes() bool {
	var trips, events int64
	for _, line := range v.Lines {
		frequency := int64(min(max(line.Frequency, 1), MaxFrequency))
		for _, calls := range line.ways() {
			trips += frequency
			events += frequency * 2 * int64(len(calls)-1)
		}
	}
	before := len(v.problems)
	limit := func(field, what string, count, most int64) {
		if count > most {
			v.fail(root, field, fmt.Sprintf("the line plan has %d %s, above the limit of %d", count, what, most))
		}
	}
	limit("lines", "lines", int64(len(v.Lines)), MaxLines)
	limit("lines", "trips", trips, MaxTrips)
	limit("lines", "events (departures and arrivals)", events, MaxEvents)
	limit("stops", "stops", int64(len(v.Stops)), MaxStops)
	limit("tracks", "tracks", int64(len(v.Tracks)), MaxStops)
	if v.Demand != nil {
		limit("demand", "passenger flows", int64(len(v.Demand.Flows)), MaxFlows)
	}
	return len(v.problems) == before
}

func (v *validator) stops() {
	seen := make(map[string]bool, len(v.Stops))
	for i, stop := range v.Stops {
		at := entry("stop", i, stop.ID)
		v.id(at, "id", stop.ID)
		if seen[stop.ID] {
			v.fail(at, "id", "another stop has the same id")
		}
		seen[stop.ID] = true
		v.time(at, "turnaround", stop.Turnaround)
		v.time(at, "headway", &stop.Headway)
		v.time(at, "min_transfer", stop.MinTransfer)
		v.time(at, "max_turn", stop.MaxTurn)
		v.time(at, "platforms", stop.Platforms)
		v.time(at, "clearance", &stop.Clearance)
		v.coordinate(at, "lat", stop.Lat, stop.Lon, 90)
		v.coordinate(at, "lon", stop.Lon, stop.Lat, 180)
		v.coordinate(at, "x", stop.X, stop.Y, 1e12)
		v.coordinate(at, "y", stop.Y, stop.X, 1e12)
	}
}

func (v *validator) coordinate(at place, field string, value, partner *float64, most float64) {
	switch {
	case value == nil:
	case math.IsNaN(*value) || math.Abs(*value) > most:
		v.fail(at, field, fmt.Sprintf("%s is %g, and must lie between %g and %g", field, *value, -most, most))
	case partner == nil:
		v.fail(at, field, field+" is given without the other coordinate")
	}
}

func (v *validator) tracks() {
	seen := make(map[trackKey]bool, len(v.Tracks))
	for i, track := range v.Tracks {
		at := entry("track", i, track.label())
		v.id(at, "from", track.From)
		v.id(at, "to", track.To)
		v.time(at, "headway", track.Headway)
		key := keyOf(track.ID, track.From, track.To)
		if seen[key] && track.ID != "" {
			v.fail(at, "id", "another track has the same id")
		} else if seen[key] {
			v.fail(at, "from", "another track joins the same stops; one entry serves both directions, and parallel tracks need an id")
		}
		seen[key] = true
		if track.ID != "" {
			v.named[track.ID] = track
		}
	}
}

func (v *validator) demand() {
	if v.Demand == nil {
		return
	}
	v.time(member("demand"), "min_transfer", &v.Demand.MinTransfer)
	v.time(member("demand"), "change_penalty", &v.Demand.ChangePenalty)
	known := v.usage()
	for _, stop := range v.Stops {
		known.addStop(stop.ID)
	}
	for i, flow := range v.Demand.Flows {
		at := func() (jsonfile.Path, string) {
			return jsonfile.Path{"demand", "flows", jsonfile.Index(i)}, fmt.Sprintf("demand from %q to %q", flow.Origin, flow.Destination)
		}
		for end, stop := range [2]string{flow.Origin, flow.Destination} {
			if !known.hasStop[stop] && !v.full() {
				v.fail(at, [2]string{"origin", "destination"}[end],
					fmt.Sprintf("unknown stop %q: no line calls there and it has no entry%s", stop, suggest.Hint(stop, known.stops)))
			}
		}
		if math.IsNaN(flow.Passengers) || flow.Passengers < 0 || flow.Passengers > maxPassengers {
			v.fail(at, "passengers", fmt.Sprintf("passengers is %g, and must lie between 0 and %g", flow.Passengers, maxPassengers))
		}
	}
}
