package inspect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// part is the run into a call of a trip, or the stay at it. At its ends a trip stays outside its calls.
type part struct {
	trip, call int
	stay       bool
}

func (p part) seconds(t *day.Trip) int {
	switch {
	case p.stay && p.call == 0:
		return t.StayBefore
	case p.stay && p.call == len(t.Calls)-1:
		return t.StayAfter
	case p.stay:
		return t.Calls[p.call].Departure - t.Calls[p.call].Arrival
	}
	return t.Calls[p.call].Arrival - t.Calls[p.call-1].Departure
}

// place is where the times of parts are compared: two stations in either order, or one for a stay.
type place struct {
	fleet, track int
	low, high    int
	stay         bool
}

// scan finds the suspects among the trips of a service.
type scan struct {
	*day.Service
	// periodic says that the trips are those of one period, so that a line's repetitions count once.
	periodic bool
	// wrap is the time after which the input's clock starts again, or 0 if its times have hours.
	// Minutes past the hour may also stand in a longer one.
	wrap   int
	editor bool
	// trackOf tells apart several ways between the same stops. It may be nil.
	trackOf func(part) int

	// parts has all that lie at a place where any may be suspect. places has those in order.
	parts  map[place][]part
	places []place
	// judged parts belong to a suspect, and are no evidence about others.
	judged map[part]bool

	suspects []Suspect
	index    map[suspectKey]int
}

// suspectKey is equal for the parts that make one suspect.
type suspectKey struct {
	kind  Kind
	route int
	at    place
}

func (s *scan) findTimes() []Suspect {
	s.judged = map[part]bool{}
	s.index = map[suspectKey]int{}
	s.gather()
	if s.editor {
		s.findPlaceholders()
	}
	for _, check := range []func(place){s.checkHours, s.checkStays, s.checkRuns} {
		for _, at := range s.places {
			check(at)
		}
	}
	s.checkEnds()
	return s.suspects
}

// gather looks only at places where something takes long, since a short time is
// suspect only beside a long one. Most trips of a town's buses pass none.
func (s *scan) gather() {
	s.parts = map[place][]part{}
	wanted := make([]bool, len(s.Stops))
	for p, t := range s.allParts {
		if p.seconds(t) < s.leastDifference() && !s.editor {
			continue
		}
		at := s.placeOf(p)
		if _, known := s.parts[at]; !known {
			s.parts[at] = nil
			s.places = append(s.places, at)
			wanted[at.low] = true
			wanted[at.high] = true
		}
	}
	if s.places == nil {
		return
	}
	for p, t := range s.allParts {
		if !wanted[s.Stops[t.Calls[p.call].Stop].Station] {
			continue
		}
		at := s.placeOf(p)
		if parts, known := s.parts[at]; known {
			s.parts[at] = append(parts, p)
		}
	}
}

func (s *scan) allParts(yield func(part, *day.Trip) bool) {
	for trip := range s.Trips {
		t := &s.Trips[trip]
		for call := 1; call < len(t.Calls); call++ {
			if !yield(part{trip, call, false}, t) || call+1 < len(t.Calls) && !yield(part{trip, call, true}, t) {
				return
			}
		}
	}
}

// leastDifference is how far a time must lie from the usual one to be suspect. A feed
// needs more, as its trips wait for each other, and meet traffic at some hours.
func (s *scan) leastDifference() int {
	if s.wrap == 0 {
		return 30 * clock.Minute
	}
	return 10 * clock.Minute
}

func (s *scan) stopsOf(p part) (from, to *day.Stop) {
	calls := s.Trips[p.trip].Calls
	to = &s.Stops[calls[p.call].Stop]
	if p.stay {
		return to, to
	}
	return &s.Stops[calls[p.call-1].Stop], to
}

// placeOf keeps fleets apart, as a bus is slower than a train. The editor's are only categories of trains.
func (s *scan) placeOf(p part) place {
	from, to := s.stopsOf(p)
	at := place{low: min(from.Station, to.Station), high: max(from.Station, to.Station), stay: p.stay}
	if s.trackOf != nil && !p.stay {
		at.track = s.trackOf(p)
	}
	if !s.editor {
		at.fleet = s.Routes[s.Trips[p.trip].Route].Fleet
	}
	return at
}

func (s *scan) secondsOf(p part) int { return p.seconds(&s.Trips[p.trip]) }

// usual returns the lower median of the times of the parts that pass a test, and whether there are any.
func (s *scan) usual(parts []part, counts func(part) bool) (seconds int, known bool) {
	type vote struct{ route, to, seconds int }
	voted := map[vote]bool{}
	var times []int
	for _, p := range parts {
		t := &s.Trips[p.trip]
		v := vote{t.Route, t.Calls[p.call].Stop, p.seconds(t)}
		if s.judged[p] || voted[v] || !counts(p) {
			continue
		}
		if s.periodic {
			voted[v] = true
		}
		times = append(times, v.seconds)
	}
	if times == nil {
		return 0, false
	}
	slices.Sort(times)
	return times[(len(times)-1)/2], true
}

func anyPart(part) bool { return true }

// accuse adds a part to the suspect of its kind, route and place. The first part gives it its words.
func (s *scan) accuse(kind Kind, at place, m mend, describe func() (text, slip string)) {
	t := &s.Trips[m.trip]
	key := suspectKey{kind, t.Route, at}
	i, known := s.index[key]
	if !known {
		i = len(s.suspects)
		s.index[key] = i
		found := Suspect{Kind: kind, Place: s.nameOf(m.part), Date: s.Date, Lines: []string{s.Routes[t.Route].ID}, service: s.Service}
		found.Text, found.Slip = describe()
		s.suspects = append(s.suspects, found)
	}
	found := &s.suspects[i]
	if found.mends == nil || found.mends[len(found.mends)-1].trip != m.trip {
		found.Trips = append(found.Trips, t.ID)
	}
	found.mends = append(found.mends, m)
	s.judged[m.part] = true
}

func (s *scan) nameOf(p part) string {
	t := &s.Trips[p.trip]
	from, to := s.stopsOf(p)
	where := "from " + from.Name + " to " + to.Name
	if p.stay {
		where = "at " + to.Name
	}
	if s.periodic {
		return fmt.Sprintf("line %s %s", s.Routes[t.Route].Name, where)
	}
	return fmt.Sprintf("route %s %s", s.Routes[t.Route].Name, where)
}

// subject names what has a part: the line, or one trip of a day.
func (s *scan) subject(p part) string {
	if s.periodic {
		return "it"
	}
	t := &s.Trips[p.trip]
	if strings.Contains(t.ID, clock.Format(t.Departure)) {
		return "trip " + t.ID
	}
	return fmt.Sprintf("trip %s of %s", t.ID, clock.Format(t.Departure))
}

// duration writes a time in minutes, or in hours from three on.
func duration(seconds int) string {
	if seconds >= 3*clock.Hour {
		return clock.Short(seconds/clock.Minute*clock.Minute) + " h"
	}
	return words.Minutes(seconds)
}
