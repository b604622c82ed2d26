package inspect

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// Day is a service day to inspect, as a reader or package assume gives it.
type Day struct {
	Service *day.Service
	// Calendar may be nil. If not, the suspects are those of all its dates.
	Calendar *day.Calendar
}

// Suspects returns the times that look wrong, without their vehicles. A service that is not valid has none.
func (d Day) Suspects() []Suspect {
	if d.Service.Validate() != nil {
		return nil
	}
	if d.Calendar == nil || d.Calendar.Service.Validate() != nil {
		return suspectsOn(d.Service)
	}
	// One look at all trips together spares most feeds a look at each kind of day.
	all := d.Calendar.Service
	if (&scan{Service: all}).findTimes() == nil && !hasBlocks(all) {
		return nil
	}
	var suspects []Suspect
	named := map[[2]string]bool{}
	for _, kind := range d.Calendar.Days {
		for _, s := range suspectsOn(d.Calendar.On(kind)) {
			if key := [2]string{string(s.Kind), s.Place}; !named[key] {
				named[key] = true
				suspects = append(suspects, s)
			}
		}
	}
	return suspects
}

func suspectsOn(s *day.Service) []Suspect {
	suspects := (&scan{Service: s}).findTimes()
	if hasBlocks(s) {
		suspects = append(suspects, findTurns(s)...)
	}
	return suspects
}

func hasBlocks(s *day.Service) bool {
	return slices.ContainsFunc(s.Trips, func(t day.Trip) bool { return t.Block != "" })
}

// Report describes the day, and counts the vehicles that hang on each suspect.
func (d Day) Report(ctx context.Context) (*Report, error) {
	s := d.Service
	fewest, err := day.Fewest(ctx, s)
	if err != nil {
		return nil, err
	}
	r := &Report{Suspects: append([]Suspect{}, d.Suspects()...)}
	r.add("name", s.Name)
	r.add("day", s.Date)
	r.add("other dates", d.otherDates())
	first := slices.MinFunc(s.Trips, func(a, b day.Trip) int { return a.Departure - b.Departure })
	last := slices.MaxFunc(s.Trips, func(a, b day.Trip) int { return a.Arrival() - b.Arrival() })
	r.add("hours", clock.Format(first.Departure)+" to "+clock.Format(last.Arrival()))
	r.addNetwork(s, "routes")
	if published := s.Published(); published.Vehicles > 0 {
		r.add("published", fmt.Sprintf("%s, with %d out at once", words.Count(len(published.Blocks), "block"), published.Vehicles))
	} else {
		r.add("published", published.Note)
	}
	r.add("vehicles", fmt.Sprintf("%d at the fewest, with these times", fewest))
	return r, r.countStakes(func(suspect Suspect) (int, error) {
		own := *suspect.service
		if suspect.Kind == ImpossibleTurn {
			own.Keep = own.Keep.With(keep.Turns) // or it would not be made anyway
		}
		return suspect.stakeIn(ctx, &own)
	})
}

func (d Day) otherDates() string {
	if d.Calendar == nil {
		return ""
	}
	var dates []string
	for _, kind := range d.Calendar.Days {
		dates = append(dates, kind.Dates...)
	}
	if len(dates) < 2 {
		return ""
	}
	return fmt.Sprintf("%d from %s to %s, also checked", len(dates)-1, slices.Min(dates), slices.Max(dates))
}

// exactFleet returns the fewest blocks without any depot tables. With them each count
// would be a search of seconds, and a difference between two might be chance.
func exactFleet(ctx context.Context, s *day.Service) (int, error) {
	plain := *s
	plain.Depots = nil
	plain.Vehicles = nil
	plain.Capacities = nil
	plain.Routes = slices.Clone(s.Routes)
	for i := range plain.Routes {
		plain.Routes[i].Allowed = nil
	}
	return day.Fewest(ctx, &plain)
}

// stakeIn returns how many more vehicles a service needs once the suspect is mended.
func (s Suspect) stakeIn(ctx context.Context, service *day.Service) (int, error) {
	asRead, err := exactFleet(ctx, service)
	if err != nil {
		return 0, err
	}
	mended, err := exactFleet(ctx, s.mended(service))
	return mended - asRead, err
}

// Doubt returns what of a saving of so many vehicles rests on suspect times, or nil. The
// plan has the day's trips, perhaps shifted. Its saving rests on a suspect if the plan needs
// more vehicles once that is mended, or if today's times then need fewer and the plan's do not.
func (d Day) Doubt(ctx context.Context, p *day.Plan, saving int) (*Doubt, error) {
	if saving <= 0 || p == nil || p.Service.Validate() != nil || d.Service == nil || len(p.Service.Trips) != len(d.Service.Trips) {
		return nil, nil
	}
	suspects := Day{Service: d.Service}.Suspects()
	if suspects == nil {
		return nil, nil
	}
	fleets := func(today, planned *day.Service) (before, after int, err error) {
		before, err = exactFleet(ctx, today)
		if err != nil {
			return 0, 0, err
		}
		after, err = exactFleet(ctx, planned)
		return before, after, err
	}
	before, after, err := fleets(d.Service, p.Service)
	if err != nil {
		return nil, err
	}
	return doubt(suspects, saving, func(s Suspect) (int, error) {
		mendedBefore, mendedAfter, err := fleets(s.mended(d.Service), s.mended(p.Service))
		return mendedAfter - after + max(before-mendedBefore, 0), err
	})
}
