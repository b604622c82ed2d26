package inspect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Kind says what looks wrong with a time.
type Kind string

// The kinds of suspect.
const (
	Placeholder    Kind = "placeholder"     // a section still has the time that the editor gave it
	LongTrip       Kind = "long-trip"       // a trip is hours too long
	LongStay       Kind = "long-stay"       // a trip stands for most of an hour or period
	OddRun         Kind = "odd-run"         // a run is far from the others between the same stops
	ImpossibleTurn Kind = "impossible-turn" // no vehicle can make a turn of a published block
)

// Suspect is a time that looks wrong, on one or more trips.
type Suspect struct {
	Kind  Kind   `json:"kind"`
	Place string `json:"place"` // the line or block, and the stops
	Text  string `json:"text"`  // what looks wrong there
	Slip  string `json:"slip"`  // how it may have come about
	// Date is the first day on which it was found. It is empty for a period.
	Date  string   `json:"date,omitempty"`
	Lines []string `json:"lines"` // the IDs of lines or routes
	Trips []string `json:"trips"`
	// Vehicles is how many more are needed with the likely time, or fewer if negative.
	// It is nil where they were not counted.
	Vehicles *int `json:"vehicles,omitempty"`

	service *day.Service // whose trips the rest names
	mends   []mend
	turns   []day.Link
}

// mend gives a part of a trip its likely time.
type mend struct {
	part
	likely int
	// early says that the times before the part are the wrong ones, and not those after it.
	early bool
}

// apply changes a trip, but not the calls that it may share with others.
func (m mend) apply(t *day.Trip) {
	switch {
	case m.stay && m.call == 0:
		t.StayBefore = m.likely
		return
	case m.stay && m.call == len(t.Calls)-1:
		t.StayAfter = m.likely
		return
	}
	longer := m.likely - m.seconds(t)
	t.Calls = slices.Clone(t.Calls)
	for i := m.call; i < len(t.Calls); i++ {
		if i > m.call || !m.stay {
			t.Calls[i].Arrival += longer
		}
		t.Calls[i].Departure += longer
	}
	if m.early {
		t.Departure = max(t.Departure-longer, 0)
	}
}

// Stake says in words what hangs on the suspect, or nothing if that was not counted.
func (s Suspect) Stake() string {
	mended := "with the likely time"
	if s.Kind == ImpossibleTurn {
		mended = "without such a turn"
	}
	switch {
	case s.Vehicles == nil:
		return ""
	case *s.Vehicles > 0:
		return fmt.Sprintf("%s, %s more", mended, words.Count(*s.Vehicles, "vehicle"))
	case *s.Vehicles < 0:
		return fmt.Sprintf("%s, %s fewer", mended, words.Count(-*s.Vehicles, "vehicle"))
	}
	return mended + ", the same fleet"
}

// Warnings returns a warning for each of the first few suspects, and one that counts the rest.
func Warnings(suspects []Suspect) []notice.Notice {
	const shown = 3
	var warnings []notice.Notice
	for i, s := range suspects {
		if i == shown && len(suspects) > shown+1 {
			return append(warnings, notice.Warnf("and %d more suspect times; 'taktfleet inspect' lists them all", len(suspects)-shown))
		}
		warnings = append(warnings, notice.Warnf("%s; %s", s.Text, s.Slip).At(s.Place))
	}
	return warnings
}

// Doubt is the part of a saving that rests on suspect times.
type Doubt struct {
	Vehicles int       `json:"vehicles"` // of the saving
	Saving   int       `json:"saving"`
	Suspects []Suspect `json:"suspects"`
}

// Headline returns the words that belong right after the saving.
func (d *Doubt) Headline() string {
	what := "a suspect time"
	if len(d.Suspects) > 1 {
		what = "suspect times"
	}
	var places []string
	for _, s := range d.Suspects {
		places = append(places, s.Place)
	}
	const mostNamed = 2
	if len(places) > mostNamed {
		places = append(places[:mostNamed], fmt.Sprintf("and %d more", len(places)-mostNamed))
	}
	part := "the saving rests"
	if d.Vehicles < d.Saving {
		part = words.Count(d.Vehicles, "vehicle") + " of the saving may rest"
	}
	return fmt.Sprintf("%s on %s (%s)", part, what, strings.Join(places, "; "))
}

// mostCounted limits the suspects whose vehicles are counted, as each takes a count of the fleet.
const mostCounted = 50

// doubt gathers the suspects on which some of a saving hangs, or returns nil.
func doubt(suspects []Suspect, saving int, hanging func(Suspect) (int, error)) (*Doubt, error) {
	d := &Doubt{Saving: saving}
	for _, s := range suspects[:min(len(suspects), mostCounted)] {
		vehicles, err := hanging(s)
		if err != nil {
			return nil, err
		}
		if vehicles > 0 {
			d.Vehicles = min(d.Vehicles+vehicles, saving)
			d.Suspects = append(d.Suspects, s)
		}
	}
	if d.Suspects == nil {
		return nil, nil
	}
	return d, nil
}

// mended returns a copy of a service with the same trips as the suspect's, in which the likely times hold.
func (s Suspect) mended(service *day.Service) *day.Service {
	mended := *service
	mended.Trips = slices.Clone(service.Trips)
	mended.Forbidden = slices.Concat(service.Forbidden, s.turns)
	for _, m := range s.mends {
		m.apply(&mended.Trips[m.trip])
	}
	// A trip that has become longer may end after the one that it was tied to has left.
	overtaken := func(l day.Link) bool {
		return mended.Trips[l.From].Arrival() > mended.Trips[l.To].Departure || slices.Contains(s.turns, l)
	}
	mended.Links = slices.DeleteFunc(slices.Clone(service.Links), overtaken)
	mended.Fixed = slices.DeleteFunc(slices.Clone(service.Fixed), overtaken)
	return &mended
}
