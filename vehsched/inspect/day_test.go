package inspect_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// town has the stops 0, 1 and 2, which lie 5.6 km apart.
type town struct{ day.Service }

func newTown() *town {
	s := &town{day.Service{Date: "2030-01-07", Fleets: []day.Fleet{{Name: "bus"}}, Routes: []day.Route{{ID: "r", Name: "R"}}}}
	for i := range 3 {
		s.Stops = append(s.Stops, day.Stop{ID: strconv.Itoa(i), Name: strconv.Itoa(i), Lat: 0.05 * float64(i), Placed: true, Station: i, Terminal: i})
	}
	return s
}

// add adds a trip that leaves a stop at a minute of the day, and calls at the others after so many minutes.
func (s *town) add(block string, from, minute int, arrivals ...int) *town {
	trip := day.Trip{ID: strconv.Itoa(len(s.Trips)), Departure: 60 * minute, Block: block, Calls: []day.Call{{Stop: from}}}
	for i, arrival := range arrivals {
		trip.Calls = append(trip.Calls, day.Call{Stop: max(i+1-from, from-i-1), Arrival: 60 * arrival, Departure: 60 * arrival})
	}
	s.Trips = append(s.Trips, trip)
	return s
}

// hourly has a round trip that one bus runs, at each hour from 08:00 to 11:00.
func hourly(block string) *town {
	s := newTown()
	for minute := 480; minute < 720; minute += 60 {
		s.add(block, 0, minute, 10, 20).add(block, 2, minute+30, 10, 20)
	}
	return s
}

func TestSuspectsOfADay(t *testing.T) {
	waitsAtAPass := hourly("").add("", 0, 720, 10, 65)
	waitsAtAPass.Trips[8].Calls[1] = day.Call{Stop: 1, Arrival: 600, Departure: 3300, Pass: true}
	slowOnTheWay := newTown()
	slowOnTheWay.Stops = append(slowOnTheWay.Stops, day.Stop{ID: "3", Station: 3, Terminal: 3})
	slowOnTheWay.add("", 0, 420, 10, 20, 30).add("", 0, 480, 10, 55, 65).add("", 0, 540, 10, 20, 30)
	arrivesAtMidnight := hourly("")
	arrivesAtMidnight.Trips[4].StayBefore = arrivesAtMidnight.Trips[4].Departure
	for name, c := range map[string]struct {
		town *town
		want string
	}{
		"a clean day":                        {hourly("b"), ""},
		"a start 12 hours early":             {hourly("").add("", 0, 60, 730, 740), "long-trip [r] -1"},
		"the only trip, a day long":          {newTown().add("", 0, 480, 10, 1460), "long-trip [r] +0"},
		"an end an hour late":                {hourly("").add("", 0, 420, 10, 20).add("", 2, 450, 10, 80), "odd-run [r] -1"},
		"a peak that builds up":              {hourly("").add("", 0, 900, 22, 32).add("", 0, 960, 33, 43).add("", 0, 1020, 45, 55), ""},
		"a slow run that the rest bears out": {slowOnTheWay, ""},
		"a first arrival at 00:00":           {arrivesAtMidnight, "long-trip [r] -1"},
		"a long wait at a pass":              {waitsAtAPass, "long-stay [r] +0"},
		"a turn to the far end":              {hourly("b").add("b", 2, 711, 10, 20), "impossible-turn [r] +1"},
		"an empty run that can be":           {hourly("b").add("b", 2, 725, 10, 20), ""},
	} {
		report, err := inspect.Day{Service: &c.town.Service}.Report(t.Context())
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := outline(report.Suspects); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestEveryDateOfACalendarIsChecked(t *testing.T) {
	s := hourly("b").add("sunday", 0, 480, 10, 20).add("sunday", 0, 500, 10, 20)
	calendar := &day.Calendar{Service: &s.Service, Days: []day.Day{
		{Dates: []string{"2030-01-07"}, Trips: []int{0, 1, 2, 3, 4, 5, 6, 7}},
		{Dates: []string{"2030-01-13"}, Trips: []int{8, 9}},
	}}
	suspects := inspect.Day{Service: calendar.On(calendar.Days[0]), Calendar: calendar}.Suspects()
	const want = "block sunday from 2 to 0: on 2030-01-13 at 08:20 the vehicle has 0 min for the 11.1 km to its next trip"
	if len(suspects) != 1 || !strings.HasPrefix(inspect.Warnings(suspects)[0].String(), want) {
		t.Errorf("got %v", inspect.Warnings(suspects))
	}
}

func TestASavingRestsOnAnImpossibleTurnThatItKeeps(t *testing.T) {
	s := &hourly("b").add("b", 2, 711, 10, 20).Service
	s.Keep = keep.Set{keep.Turns}
	p, err := day.Blocks(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	doubt, err := inspect.Day{Service: s}.Doubt(t.Context(), p, 1)
	if err != nil || doubt == nil || doubt.Vehicles != 1 {
		t.Errorf("got %+v, %v", doubt, err)
	}
}

func TestASavingRestsOnALongTripThatOnlyTodaySuffersFrom(t *testing.T) {
	// The first trip ends an hour late, and so needs a bus of its own unless all others leave later.
	today := newTown().add("", 2, 450, 10, 80).add("", 0, 480, 10, 20).add("", 2, 510, 10, 20).add("", 0, 540, 10, 20)
	shifted := today.Service
	shifted.Trips = slices.Clone(shifted.Trips)
	for i := range shifted.Trips[1:] {
		shifted.Trips[i+1].Departure += 3600
	}
	p, err := day.Blocks(t.Context(), &shifted)
	if err != nil {
		t.Fatal(err)
	}
	doubt, err := inspect.Day{Service: &today.Service}.Doubt(t.Context(), p, 1)
	if err != nil || len(p.Blocks) != 1 || doubt == nil || doubt.Suspects[0].Kind != inspect.OddRun {
		t.Errorf("got %+v, %v", doubt, err)
	}
}
