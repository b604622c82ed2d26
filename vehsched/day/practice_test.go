package day_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

func keeping(b builder, qualities ...keep.Quality) *day.Service { return b.Keeping(qualities, false) }

// twoAtAHub has a loop that turns at A in no time, and a route that always stands there 8 minutes.
// Block z could follow y after 2 minutes at A.
func twoAtAHub() builder {
	return newDay(0, 0, 10, 20).
		trip(0, 0, 0, 400, 60, "x").trip(0, 0, 0, 460, 90, "x").
		trip(1, 1, 0, 400, 20, "y").trip(1, 0, 1, 428, 20, "y").trip(1, 1, 0, 460, 20, "y").
		trip(1, 0, 2, 482, 20, "z").trip(1, 2, 1, 510, 20, "z")
}

func TestALayoverIsKeptForEachRoute(t *testing.T) {
	b := twoAtAHub()
	if p := blocksOf(t, keeping(b, keep.Turns)); len(p.Blocks) != 2 || len(p.GivenUp.Of(keep.Layovers)) != 1 || p.GivenUp[0].After != 2 {
		t.Errorf("free: %d blocks give up %v", len(p.Blocks), p.GivenUp)
	}
	if p := blocksOf(t, keeping(b, keep.Turns, keep.Layovers)); len(p.Blocks) != 3 || p.GivenUp != nil {
		t.Errorf("kept: %d blocks give up %v", len(p.Blocks), p.GivenUp)
	}
	learnt, err := day.Learn(t.Context(), keeping(b, keep.Layovers))
	if want := (day.Layover{Route: 1, Seconds: 480, Turns: 1, At: 420 * 60}); err != nil || !slices.Contains(learnt.Layovers, want) {
		t.Errorf("got %+v (%v)", learnt, err)
	}
}

func TestGroupsKeepRoutesApartUntilTwoShare(t *testing.T) {
	b := newDay(0, 0, 10).trip(0, 0, 1, 400, 20, "x").trip(0, 1, 0, 425, 20, "x").trip(1, 0, 1, 500, 20, "y").trip(1, 1, 0, 525, 20, "y")
	if p := blocksOf(t, b.Service); len(p.Blocks) != 1 || len(p.GivenUp.Of(keep.Groups)) != 1 {
		t.Errorf("free: %d blocks give up %v", len(p.Blocks), p.GivenUp)
	}
	stairs := savingsOf(t, keeping(b, keep.All()...), day.NewOptions(keep.All()))
	if stairs.Today != 2 || stairs.Steps != nil || !stairs.Last().AsPublished {
		t.Fatalf("kept: %+v", stairs)
	}
	if c := stairs.Concessions; len(c) != 1 || c[0].Obstacle != day.SeparateGroups || c[0].Vehicles != 1 || len(c[0].Group) != 2 {
		t.Errorf("got %+v", c)
	}
}

func TestAnEmptyRunIsLearntOnlyIfAVehicleCanMakeIt(t *testing.T) {
	// Block x gets from B back to A, 6 km, in some minutes. Block z could follow y in the same way, with time to stand.
	for minutes, want := range map[int]int{0: 3, 5: 3, 8: 2} {
		b := newDay(20, 0, 6).trip(0, 0, 1, 400, 20, "x").trip(0, 0, 1, 420+minutes, 200, "x").
			trip(0, 1, 0, 400, 20, "y").trip(0, 0, 1, 430, 20, "y").trip(0, 0, 1, 462, 20, "z").trip(0, 1, 0, 492, 20, "z")
		p := blocksOf(t, keeping(b, keep.Turns, keep.Layovers))
		if len(p.Blocks) != want || len(p.Runs) != 4-want {
			t.Errorf("after a move in %d minutes: %d blocks with the runs %v", minutes, len(p.Blocks), p.Runs)
		}
	}
}

func TestTheTerminalRadiusHoldsForEachPairOfStations(t *testing.T) {
	// B belongs to the terminal of A, and lies 100 m from C.
	b := newDay(0, 0, 0.19, 0.29, 9).trip(0, 3, 1, 400, 20, "").trip(0, 2, 3, 430, 20, "")
	b.Stops[1].Terminal = 0
	for radius, want := range map[float64]int{90: 2, 200: 1} {
		b.TerminalRadius = radius
		if p := blocksOf(t, b.Service); len(p.Blocks) != want || len(p.Runs) != 2-want {
			t.Errorf("within %g m: %d blocks with the runs %v", radius, len(p.Blocks), p.Runs)
		}
	}
}

func TestALinkToATripThatTakesNoTimeHoldsNoShift(t *testing.T) {
	b := newDay(0, 0, 5, 10).trip(0, 0, 1, 400, 12, "").trip(1, 1, 2, 410, 0, "").trip(2, 2, 0, 430, 20, "")
	b.Links = []day.Link{{From: 1, To: 2}}
	if stairs := savingsOf(t, b.Service, day.Options{MaxShift: 3, Frozen: []string{"r0", "r2"}}); len(stairs.Last().Blocks) != 1 {
		t.Errorf("got %+v", stairs)
	}
}

// feeder has route 1 leave A the minute that route 0 arrives, six times. Leaving a minute earlier would free its vehicle for route 2.
func feeder() builder {
	b := newDay(0, 0, 10, 20, 30)
	for hour := range 6 {
		b.trip(0, 1, 0, 400+60*hour, 20, "").trip(1, 0, 2, 420+60*hour, 20, "")
	}
	b.trip(2, 2, 3, 739, 20, "")
	b.Routes[0].Group = "own"
	for range 5 {
		b.trip(2, 2, 3, 720, 40, "")
	}
	return b
}

func TestAPulseGetsNoShorterOrIsSaidToBeLost(t *testing.T) {
	s := feeder().Service
	o := day.Options{MaxShift: 1, Frozen: []string{"r0", "r2"}}
	stairs := savingsOf(t, s, o)
	lost := stairs.Last().GivenUp.Of(keep.Connections)
	if len(stairs.Steps) != 1 || len(lost) != 1 || lost[0].Before != 0 || !strings.Contains(lost[0].Text, "6 times") {
		t.Fatalf("free: %d steps lose %v", len(stairs.Steps), lost)
	}
	o.KeepConnections = new(day.NewChanges(nil, nil, nil))
	o.Advise = true
	stairs = savingsOf(t, s, o)
	at := slices.IndexFunc(stairs.Concessions, func(c day.Concession) bool { return c.Obstacle == day.HeldConnections })
	if stairs.Steps != nil || stairs.Kept.Pulses != 1 || at < 0 {
		t.Fatalf("kept: %+v", stairs)
	}
	s.Connections = stairs.Concessions[at].Connections
	if got := savingsOf(t, s, o).Last(); len(got.Blocks) != stairs.Concessions[at].Vehicles {
		t.Errorf("without %v, the day needs %d", s.Connections, len(got.Blocks))
	}
}

func TestAMoveIsMadeFirstAndJudgedByTodaysTimes(t *testing.T) {
	s := feeder().Service
	today := savingsOf(t, s, day.Options{}).Today
	s.Moves = []day.Shift{{Route: 1, From: 0, To: 2, Minutes: -1}}
	stairs := savingsOf(t, s, day.Options{MaxShift: 1, Frozen: []string{"r0", "r2"}})
	p := stairs.Last()
	if stairs.Today != today || len(p.Blocks) != today-1 || len(p.Changes()) != 1 || len(p.GivenUp) != 1 || p.Service.Trips[1].Departure != 419*60 {
		t.Errorf("%d blocks for %d, with the changes %v and the losses %v", len(p.Blocks), stairs.Today, p.Changes(), p.GivenUp)
	}
	s.Moves[0].To = 3
	if _, err := day.Blocks(t.Context(), s); err == nil {
		t.Error("a move of no trips was taken")
	}
}

func TestTheReserveSparesTodayAndTheAdviceFindsTheMost(t *testing.T) {
	// Giving up one turn saves a vehicle, by new turns of 3 and 4 minutes.
	b := newDay(0, 0, 10).trip(0, 1, 0, 400, 20, "x").trip(0, 0, 1, 500, 20, "x").trip(0, 0, 1, 423, 40, "y").trip(0, 1, 0, 463, 33, "y")
	s := keeping(b, keep.Turns)
	stairs := savingsOf(t, s, day.Options{Advise: true})
	if stairs.Today != 2 || len(stairs.Steps) != 1 || stairs.MostReserve == nil || stairs.MostReserve.Plan.Service.Reserve != 180 {
		t.Fatalf("got %+v", stairs)
	}
	// The turns have 3, 0 and 4 minutes to spare: 2 + 2, 5 + 1 and 1 minutes pass them.
	knockOn := stairs.Last().KnockOn()
	if knockOn.Minutes != 11.0/4 || knockOn.Worst[0].From != 2 || knockOn.Worst[0].Minutes != 8.0/4 || stairs.Baseline.KnockOn().Minutes != 5.0/4 {
		t.Errorf("got %+v", knockOn)
	}
	s.Reserve = 240
	if stairs := savingsOf(t, s, day.Options{}); stairs.Today != 2 || stairs.Steps != nil || stairs.LowerBound != 2 {
		t.Errorf("with 4 minutes: %+v", stairs)
	}
}

func TestEveryConcessionSavesWhatItSays(t *testing.T) {
	found := map[day.Obstacle]int{}
	for seed := range uint64(60 * *rounds) {
		r := rand.New(rand.NewPCG(seed, 9))
		s := randomDay(r, 10, 3)
		o := day.Options{MaxShift: r.IntN(2), Frozen: []string{"r0"}, MaxChanged: new(1), Advise: true, Threads: 1}
		stairs := savingsOf(t, s, o)
		for _, c := range stairs.Concessions {
			found[c.Obstacle]++
			taken, wider := conceded(*s, o, c)
			if c.Vehicles >= len(stairs.Last().Blocks) || len(savingsOf(t, &taken, wider).Last().Blocks) > c.Vehicles {
				t.Fatalf("seed %d: %+v does not save below %d", seed, c, len(stairs.Last().Blocks))
			}
		}
	}
	if len(found) < 4 {
		t.Errorf("only %v were found", found)
	}
}

func conceded(s day.Service, o day.Options, c day.Concession) (day.Service, day.Options) {
	s.Routes = slices.Clone(s.Routes)
	s.Trips = slices.Clone(s.Trips)
	for _, route := range c.Group {
		s.Routes[route].Group = "shared"
	}
	for _, l := range c.Layovers {
		for i, trip := range s.Trips {
			if trip.Route == l.Route && s.Stops[trip.Destination()].Terminal == l.Terminal {
				s.Trips[i].Turnaround = &l.Seconds
			}
		}
	}
	o.Advise = false
	switch c.Obstacle {
	case day.ShiftLimit:
		o.MaxShift = c.LargestShift
	case day.ChangeLimit:
		o.MaxChanged = new(math.MaxInt)
	case day.FrozenRoutes:
		o.Frozen = nil
	default:
	}
	return s, o
}

func TestZeroValuesDoNotPanic(t *testing.T) {
	var trip day.Trip
	if trip.Origin() != -1 || trip.Destination() != -1 || trip.Arrival() != 0 {
		t.Errorf("a trip without calls runs from %d to %d", trip.Origin(), trip.Destination())
	}
	for _, p := range []*day.Plan{{}, {Service: twoAtAHub().Service, Blocks: []day.Block{{Trips: []int{99}}}}} {
		if p.Changes() != nil || p.Shifts() != nil || p.KnockOn().Minutes != 0 || p.Hours().Total != 0 {
			t.Errorf("%+v has a price", p)
		}
	}
}
