package format

import (
	"context"
	"reflect"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Excerpt says which part of a whole day a line plan is.
type Excerpt struct {
	// Window is such as "09:00 to 10:00". It is empty if the line plan has all trips of
	// the day, or if all periods of a sheet are alike.
	Window string
	// Day is what [ReadDay] gives with the same options. An operator owns the
	// vehicles of the day, which are often more than those of the window.
	Day *day.Service
}

// Excerpt returns nil unless the input was read from a feed, or from a sheet that lists more than a period.
func (in *Input) Excerpt() *Excerpt {
	if in != nil && in.excerpt != nil {
		return new(*in.excerpt)
	}
	if in == nil || in.feed == nil {
		return nil
	}
	return &Excerpt{in.feed.Window, in.feed.Day}
}

// BareUnit returns what a number without a unit counts in an option: minutes
// for a line plan that was made from a feed, and else the line plan's units.
func (in *Input) BareUnit() time.Duration {
	if in == nil || in.LinePlan == nil || in.feed != nil && in.feed.CountsMinutes {
		return time.Minute
	}
	return in.LinePlan.Unit()
}

// TodaysFleet returns the fleet to measure a saving against, given the fewest
// that today's times need. Where a feed's blocks are vehicles, it is the number
// of those that run the line plan's trips.
func (in *Input) TodaysFleet(fewest int) int {
	if fewest == 0 || !in.hasOwnTimes() || in.feed.Published.Max == 0 {
		return fewest
	}
	return min(max(fewest, in.feed.Published.Min), in.feed.Published.Max)
}

func (in *Input) hasOwnTimes() bool {
	return in != nil && in.feed != nil && reflect.DeepEqual(in.Timetable, in.feed.Timetable)
}

// Caveats says, of a plan for a feed, what its fleet rests on that an operator
// may not accept. The plan's TodayVehicles is the fleet that it is measured against.
func (in *Input) Caveats(ctx context.Context, p *plan.Plan) []string {
	return notice.Texts(notice.Assumed, in.CaveatNotices(ctx, p))
}

// CaveatNotices is Caveats as data.
func (in *Input) CaveatNotices(ctx context.Context, p *plan.Plan) []notice.Notice {
	if in == nil || in.feed == nil || in.LinePlan == nil || p == nil || !p.Found() {
		return nil
	}
	var caveats []notice.Notice
	if p.Vehicles < p.TodayVehicles {
		if needed := in.fleetWithTodaysLayovers(ctx, p); needed >= p.TodayVehicles {
			caveats = append(caveats, notice.New(notice.Assumed,
				"the saving comes only from shorter layovers: with today's, these times need %d; see %s and %s",
				needed, notice.Set("turnaround"), notice.Set("keep", "layovers")))
		}
	}
	if agencies := in.sharingAgencies(p); agencies != nil {
		const mostNamed = 4
		caveats = append(caveats, notice.New(notice.Assumed,
			"vehicles are shared between the agencies %s; %s keeps them apart", words.List(agencies, mostNamed), notice.Set("fleets", "agency")))
	}
	return caveats
}

// fleetWithTodaysLayovers counts a plan's times with no turn shorter than
// today's shortest at its terminal. It returns 0 if that cannot be done.
func (in *Input) fleetWithTodaysLayovers(ctx context.Context, p *plan.Plan) int {
	l, err := in.withTodaysLayovers(ctx)
	if err != nil {
		return 0
	}
	l.Demand, l.Stops = nil, slices.Clone(l.Stops)
	for i, stop := range l.Stops {
		if layover := in.Marks.Layovers[stop.ID]; layover > l.Defaults.Turnaround && in.hasOwnTimes() {
			l.Stops[i].Turnaround = &layover
		}
	}
	counted, err := vehsched.Count(ctx, l, p.Trips)
	if err != nil {
		return 0
	}
	return counted.Vehicles
}

func (in *Input) withTodaysLayovers(ctx context.Context) (*lineplan.LinePlan, error) {
	return vehsched.Keep(ctx, in.LinePlan, vehsched.Today{Trips: in.Timetable, Marks: in.Marks}, vehsched.KeepLayovers)
}

// useTodaysTurnaround carries out the turnaround "today" of a feed.
func (in *Input) useTodaysTurnaround(ctx context.Context) (err error) {
	if in.feed != nil && in.feed.Day.Turnaround.Today {
		in.LinePlan, err = in.withTodaysLayovers(ctx)
		in.Marks.TurnaroundGiven = true
	}
	return err
}

func (in *Input) sharingAgencies(p *plan.Plan) (sharing []string) {
	agencyOf := map[string]string{}
	for _, trip := range p.Trips {
		agencyOf[trip.ID] = in.feed.Agencies[trip.Line]
	}
	for _, c := range p.Circulations {
		var agencies []string
		for _, trip := range c.Trips {
			if agency := agencyOf[trip]; agency != "" && !slices.Contains(agencies, agency) {
				agencies = append(agencies, agency)
			}
		}
		if len(agencies) > 1 {
			sharing = append(sharing, agencies...)
		}
	}
	slices.Sort(sharing)
	return slices.Compact(sharing)
}
