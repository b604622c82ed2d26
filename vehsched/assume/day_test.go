package assume

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

const places, routes = 3, 3

// randomDay has no positions, so that only rows allow empty runs.
func randomDay(rng *rand.Rand, trips int) *day.Service {
	s := &day.Service{Fleets: []day.Fleet{{Name: "bus"}}}
	for i := range places {
		s.Stops = append(s.Stops, day.Stop{ID: fmt.Sprint("s", i), Name: fmt.Sprint("Stop ", i), Station: i, Terminal: i})
	}
	for i := range routes {
		s.Routes = append(s.Routes, day.Route{ID: fmt.Sprint("r", i), Name: fmt.Sprint(i + 1)})
	}
	for i := range trips {
		from, run := rng.IntN(places), 60*(5+rng.IntN(20))
		s.Trips = append(s.Trips, day.Trip{
			ID: fmt.Sprint("t", i), Route: i % routes, Departure: 7*3600 + 60*rng.IntN(150),
			Calls: []day.Call{{Stop: from}, {Stop: (from + 1 + rng.IntN(places-1)) % places, Arrival: run, Departure: run}},
		})
	}
	return s
}

func randomRows(rng *rand.Rand, s *day.Service) *Set {
	sometimes := func(text string) string { return suffixIf(rng.IntN(2) == 0, text) }
	rows := &Set{}
	for range rng.IntN(5) {
		rows.Turnarounds = append(rows.Turnarounds, Turnaround{
			Line: sometimes(s.Routes[rng.IntN(routes)].ID), Stop: sometimes(s.Stops[rng.IntN(places)].ID),
			From: sometimes(sometimes("08:00")), Until: sometimes(sometimes("08:45")),
			Minutes: new(float64(rng.IntN(40)) / 2), Percent: new(float64(25 * rng.IntN(4))),
		})
	}
	for _, route := range s.Routes {
		rows.Lines = append(rows.Lines, Line{Line: route.ID, Group: sometimes(sometimes("apart"))})
	}
	for from := range places {
		for to := range places {
			if from != to && rng.IntN(3) == 0 {
				rows.EmptyRuns = append(rows.EmptyRuns, EmptyRun{From: s.Stops[from].ID, To: s.Stops[to].ID, Minutes: new(float64(rng.IntN(20)))})
			}
		}
	}
	rows.Turns = []Turn{{From: s.Trips[rng.IntN(len(s.Trips))].ID, To: s.Trips[rng.IntN(len(s.Trips))].ID, Keep: new(false)}}
	return rows
}

// reference reads the rows by the words of the manual, with none of the package's code.
type reference struct {
	s    *day.Service
	rows *Set
}

func (r reference) turnaround(trip day.Trip) float64 {
	rank, seconds := -1, 0.0
	for _, row := range r.rows.Turnarounds {
		arrival := clock.Format(trip.Arrival())
		if row.Line != "" && row.Line != r.s.Routes[trip.Route].ID || row.Stop != "" && row.Stop != r.s.Stops[trip.Destination()].ID ||
			arrival < row.From || row.Until != "" && arrival >= row.Until {
			continue
		}
		named := min(len(row.Line), 1) + min(len(row.Stop), 1) + min(len(row.From+row.Until), 1)
		asked := max(60**row.Minutes, float64(trip.Arrival()-trip.Departure)**row.Percent/100)
		if named > rank || named == rank && asked > seconds {
			rank, seconds = named, asked
		}
	}
	return seconds
}

func (r reference) follows(a, b day.Trip) bool {
	from, to := r.s.Stops[a.Destination()].ID, r.s.Stops[b.Origin()].ID
	run := -1.0
	for _, row := range r.rows.EmptyRuns {
		if row.From == from && row.To == to || row.From == to && row.To == from && run < 0 {
			run = 60 * *row.Minutes
		}
	}
	if from == to {
		run = 0
	}
	forbidden := slices.ContainsFunc(r.rows.Turns, func(turn Turn) bool { return turn.From == a.ID && turn.To == b.ID && turn.Keep != nil })
	return run >= 0 && !forbidden && r.rows.Lines[a.Route].Group == r.rows.Lines[b.Route].Group && float64(b.Departure-a.Arrival()) >= r.turnaround(a)+run
}

// fewest tries every successor for each trip from the given one on.
func (r reference) fewest(trip int, taken []bool) int {
	trips := r.s.Trips
	if trip == len(trips) {
		return 0
	}
	fixed := slices.IndexFunc(r.rows.Turns, func(turn Turn) bool { return turn.From == trips[trip].ID && turn.Keep == nil })
	best := 1 + r.fewest(trip+1, taken)
	if fixed >= 0 {
		best = 2 * len(trips)
	}
	for next := range trips {
		if !taken[next] && r.follows(trips[trip], trips[next]) && (fixed < 0 || r.rows.Turns[fixed].To == trips[next].ID) {
			taken[next] = true
			best = min(best, r.fewest(trip+1, taken))
			taken[next] = false
		}
	}
	return best
}

func fewestOf(t *testing.T, s *day.Service) int {
	t.Helper()
	p, err := day.Blocks(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return len(p.Blocks)
}

func TestADayUnderRowsNeedsWhatBruteForceFinds(t *testing.T) {
	for seed := range uint64(500) {
		s := randomDay(rand.New(rand.NewPCG(seed, 1)), 8)
		rng := rand.New(rand.NewPCG(seed, 2))
		r := reference{s, randomRows(rng, s)}
		if a, b := s.Trips[rng.IntN(8)], s.Trips[rng.IntN(8)]; r.follows(a, b) {
			r.rows.Turns = append(r.rows.Turns, Turn{From: a.ID, To: b.ID})
		}
		applied, err := r.rows.ApplyDay(t.Context(), Day{Service: s})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if got, want := fewestOf(t, applied.Service), r.fewest(0, make([]bool, len(s.Trips))); got != want {
			t.Fatalf("seed %d: %d vehicles, want %d, under\n%s", seed, got, want, written(t, r.rows))
		}
		if !reflect.DeepEqual(s, randomDay(rand.New(rand.NewPCG(seed, 1)), 8)) {
			t.Fatalf("seed %d: the input was changed", seed)
		}
	}
}

// publish gives a day the blocks that it needs with no rule.
func publish(t *testing.T, s *day.Service) {
	t.Helper()
	p, err := day.Blocks(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range p.Blocks {
		for _, trip := range block.Trips {
			s.Trips[trip].Block = block.ID
		}
	}
}

func TestWhatIsWrittenOfADayChangesNothingWhenItIsGivenBack(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 4))
		s := randomDay(rng, 14)
		publish(t, s)
		s.Keep = keep.All().OnDay()[:seed%6]
		run := Day{Service: s, Moves: true, Options: new(day.NewOptions(s.Keep))}
		var rows *Set
		if seed%2 == 0 {
			rows = randomRows(rng, s)
		}
		first, err := rows.ApplyDay(t.Context(), run)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		all, err := first.Assumptions(t.Context())
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		second, err := mustRead(t, written(t, all)).ApplyDay(t.Context(), run)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var documents [2]strings.Builder
		for i, applied := range []*AppliedDay{first, second} {
			p, err := day.Blocks(t.Context(), applied.Service)
			if err != nil || day.WriteBlocks(&documents[i], p) != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		if documents[0].String() != documents[1].String() || rows == nil && len(second.Notices) > 0 {
			t.Fatalf("seed %d: %v\n%s\nbecomes\n%s\nwith\n%s", seed, second.Notices, &documents[0], &documents[1], written(t, all))
		}
	}
}

func TestADayGetsItsDepotsAndVehicles(t *testing.T) {
	s := randomDay(rand.New(rand.NewPCG(1, 1)), 6)
	applied, err := mustRead(t, `{"depots": [{"id": "North"}], "vehicles": [{"id": "long", "cost": 3}, {"id": "battery", "range_km": 90}],
		"capacities": [{"vehicle": "battery", "count": 2}], "lines": [{"line": "2", "vehicles": ["battery"], "max_shift": 2}],
		"empty_runs": [{"from": "north", "to": "Stop 1", "minutes": 4, "km": 2}]}`).ApplyDay(t.Context(), Day{Service: s})
	if err != nil {
		t.Fatal(err)
	}
	got := applied.Service
	text := fmt.Sprint(got.Depots, got.Vehicles, got.Capacities, *got.Routes[1].Allowed, *got.Routes[1].MaxShift, got.EmptyRuns[1].From, got.EmptyRuns[1].To)
	if want := "[{North 3}] [{long 3 0 0 0} {battery 1 90 0 0}] [{-1 1 2}] {[1] []} 2 1 3"; text != want {
		t.Errorf("got %s, want %s", text, want)
	}
}

func TestADayRefusesWhatItCannotHonour(t *testing.T) {
	s := randomDay(rand.New(rand.NewPCG(1, 1)), 6)
	rows := mustRead(t, `{"tracks": [{"from": "s0", "to": "s1", "single": true}], "lines": [{"line": "night", "group": "a"}]}`)
	applied, err := rows.ApplyDay(t.Context(), Day{Service: s, Idle: []string{"Night"}})
	if err != nil || len(notice.Texts(notice.Warning, applied.Notices)) != 2 {
		t.Errorf("%+v, %v", applied, err)
	}
	_, err = rows.ApplyDay(t.Context(), Day{Service: s, Moves: true})
	wantFaults(t, err,
		`a.json: lines, row 1, column line: no route has the ID or name "night"`,
		`a.json: tracks: a whole day cannot honour this table; it is for one period`)
}

func TestARowLetsARouteMoveThatTheRunFreezes(t *testing.T) {
	s := randomDay(rand.New(rand.NewPCG(1, 1)), 6)
	applied, err := mustRead(t, `{"lines": [{"line": "r0", "frozen": false}]}`).ApplyDay(t.Context(), Day{Service: s, Frozen: []string{"1", "2"}})
	if err != nil || !slices.Equal(applied.Frozen, []string{"2"}) {
		t.Fatalf("%+v, %v", applied, err)
	}
	all, err := applied.Assumptions(t.Context())
	if err != nil || !isYes(all.Lines[1].Frozen) || all.Lines[1].Source != FromFlag {
		t.Errorf("%+v, %v", all, err)
	}
}
