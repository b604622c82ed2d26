package inspect

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// firstTime is what the Netzgrafik-Editor gives a new section. The first of a trainrun also leaves on the hour.
const firstTime = clock.Minute

// findPlaceholders needs a further sign beside the first time, as some sections do take a minute.
func (s *scan) findPlaceholders() {
	timed := func(p part) bool { return s.secondsOf(p) != firstTime }
	var runs []int
	hasTimes := make([]bool, len(s.Routes))
	for p, t := range s.allParts {
		if !p.stay {
			runs = append(runs, p.seconds(t))
			hasTimes[t.Route] = hasTimes[t.Route] || timed(p)
		}
	}
	slices.Sort(runs)
	typical := runs[len(runs)/2]
	for p, t := range s.allParts {
		if p.stay || timed(p) {
			continue
		}
		likely, known := s.usual(s.parts[s.placeOf(p)], timed)
		onTheHour := (t.Departure+t.Calls[p.call-1].Departure)%clock.Hour == 0 || (t.Departure+t.Calls[p.call].Arrival)%clock.Hour == 0
		atEnd := p.call == 1 || p.call == len(t.Calls)-1
		untimed := !hasTimes[t.Route]
		var evidence string
		switch {
		case known && likely >= 4*firstTime:
			evidence = ", where others take " + duration(likely)
		case known:
			continue
		case typical >= 5*firstTime && (untimed || onTheHour) || typical >= 8*firstTime && atEnd:
			likely = typical
			evidence = ", where a typical section takes " + duration(typical)
		case untimed && s.startsOnTheHour(t.Route):
			likely = max(typical, firstTime)
		default:
			continue
		}
		s.accuse(Placeholder, place{}, mend{part: p, likely: likely}, func() (string, string) {
			return "it takes " + duration(firstTime) + evidence, "that is what the editor gives a new section, so its time may never have been set"
		})
	}
	s.nameFurtherSections()
}

func (s *scan) startsOnTheHour(route int) bool {
	return slices.ContainsFunc(s.Trips, func(t day.Trip) bool { return t.Route == route && t.Departure%clock.Hour == 0 })
}

// nameFurtherSections adds to the place of each placeholder that has several.
func (s *scan) nameFurtherSections() {
	for i, found := range s.suspects {
		sections := map[place]bool{}
		for _, m := range found.mends {
			sections[s.placeOf(m.part)] = true
		}
		if len(sections) > 1 {
			s.suspects[i].Place += " and on " + words.Count(len(sections)-1, "more section")
		}
	}
}
