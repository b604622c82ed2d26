package timpasslib

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const smallPeriod = 24

// sample is a random instance, with its own reading of what a timetable must keep.
type sample struct {
	rng        *rand.Rand
	ownPeriods bool
	events     strings.Builder
	kinds      []string // by activity
	activities []pesp.Activity
	times      []int // by event; it keeps all activities
	periods    []int
	routeOf    []int
	places     []string // the type, stop and way of each event
}

func newSample(rng *rand.Rand) *sample {
	s := &sample{rng: rng, ownPeriods: rng.IntN(3) == 0}
	for line := range 2 {
		stops := [][]int{{1, 2}, {1, 2, 3}, {1, 2, 1, 3}}[rng.IntN(3)]
		frequency, back := []int{1, 2, 2, 3, 5}[rng.IntN(5)], slices.Clone(stops)
		slices.Reverse(back)
		s.addRoute(2*line, ">", stops, frequency)
		s.addRoute(2*line+1, []string{"<", ">"}[line], back, frequency)
	}
	for range rng.IntN(3) {
		s.addHeadways(s.places[rng.IntN(len(s.places))])
	}
	for range rng.IntN(4) {
		from, to := rng.IntN(len(s.times)), rng.IntN(len(s.times))
		time := model.Mod(s.times[to]-s.times[from], smallPeriod)
		s.add([]string{"sync", "change"}[rng.IntN(2)], from, to, time-rng.IntN(3), time+rng.IntN(12))
	}
	return s
}

func (s *sample) add(kind string, from, to, lower, upper int) {
	s.kinds = append(s.kinds, kind)
	s.activities = append(s.activities, pesp.Activity{From: from, To: to, Lower: lower, Upper: upper, Weight: float64(1 + s.rng.IntN(3))})
}

// addRoute gives the second line's directions a number each, for the reader to join.
func (s *sample) addRoute(route int, direction string, stops []int, frequency int) {
	start, count, period := s.rng.IntN(smallPeriod), 2*len(stops)-2, smallPeriod
	if s.ownPeriods && smallPeriod%frequency == 0 {
		period, frequency = smallPeriod/frequency, 1
	}
	syncs := s.rng.IntN(4) // none, first departures, departures, all
	for k := range frequency {
		for i := range count {
			event, kind, stop := len(s.times), []string{"departure", "arrival"}[i%2], stops[(i+1)/2]
			fmt.Fprintf(&s.events, "%d; %s; %d; %d; %s; %d; %d\n", event, kind, stop, max(route, 1), direction, k+1, period)
			s.times, s.periods, s.routeOf = append(s.times, start+k*smallPeriod/frequency+2*i), append(s.periods, period), append(s.routeOf, route)
			s.places = append(s.places, fmt.Sprint(kind, stop, stops[i/2:][:2]))
			if i > 0 {
				s.add([]string{"wait", "drive"}[i%2], event-1, event, 2-s.rng.IntN(8)/7, 3)
			}
			if k > 0 && (syncs == 1 && i == 0 || syncs == 2 && i%2 == 0 || syncs == 3) {
				s.add("sync", event-count, event, s.times[event]-s.times[event-count], s.times[event]-s.times[event-count])
			}
		}
	}
}

// addHeadways keeps nearly all pairs of events at a place as far apart as they are, up to 2.
func (s *sample) addHeadways(place string) {
	for a := range s.times {
		for b := range a {
			modulus := model.GCD(s.periods[a], s.periods[b])
			gap := model.Mod(s.times[b]-s.times[a], modulus)
			if headway := min(gap, modulus-gap, 2); s.places[a] == place && s.places[b] == place && s.rng.IntN(20) > 0 {
				s.add("headway", a, b, headway, modulus-headway)
			}
		}
	}
}

// shaken moves whole routes, and perhaps one event, by a little.
func (s *sample) shaken() []int {
	times, route, shift := slices.Clone(s.times), s.rng.IntN(4), s.rng.IntN(smallPeriod)
	for event := range times {
		if s.routeOf[event] == route {
			times[event] += shift
		}
	}
	times[s.rng.IntN(len(times))] += s.rng.IntN(2)
	for event := range times {
		times[event] %= s.periods[event]
	}
	return times
}

// judge also says whether the drives and waits hold.
func (s *sample) judge(times []int) (holds, runs bool, slack float64) {
	holds, runs = true, true
	for i, a := range s.activities {
		over := model.Mod(times[a.To]-times[a.From]-a.Lower, model.GCD(s.periods[a.From], s.periods[a.To]))
		if slack += a.Weight * float64(over); over > a.Upper-a.Lower {
			holds, runs = false, runs && s.kinds[i] != "drive" && s.kinds[i] != "wait"
		}
	}
	return holds, runs, slack
}

func (s *sample) place(times []int) *source.Place {
	var activities, timetable strings.Builder
	for i, a := range s.activities {
		fmt.Fprintf(&activities, "%d; %s; %d; %d; %d; %d; %g\n", i+1, s.kinds[i], a.From, a.To, a.Lower, a.Upper, a.Weight)
	}
	for event, time := range times {
		fmt.Fprintf(&timetable, "%d; %d\n", event, time)
	}
	return &source.Place{FS: fstest.MapFS{
		"Config.csv":     {Data: fmt.Append(nil, "period_length; ", smallPeriod)},
		"Events.csv":     {Data: []byte("event_id; type; stop_id; line_id; line_direction; line_freq_repetition; period\n" + s.events.String())},
		"Activities.csv": {Data: []byte(activities.String())},
		TimetableName:    {Data: []byte(timetable.String())},
	}}
}

func TestALinePlanAllowsJustTheTimetablesOfItsInstance(t *testing.T) {
	rng, verdicts := rand.New(rand.NewPCG(9, 24)), map[bool]int{}
	for round := range 150 {
		s := newSample(rng)
		for range 4 {
			times := s.shaken()
			want, runs, _ := s.judge(times)
			if !runs {
				continue
			}
			in, err := Read(t.Context(), s.place(times), source.Options{})
			if err != nil {
				t.Fatal(round, err)
			}
			counted, err := vehsched.Count(t.Context(), in.LinePlan, in.Timetable)
			if err != nil {
				t.Fatal(round, err)
			}
			// Levelling can mend a timetable, so what is written of a valid plan must hold too.
			faults := plan.Verify(in.LinePlan, counted)
			if verdicts[want]++; want && len(faults) > 0 || len(faults) == 0 && !s.holdsAsWritten(t, in, counted) {
				t.Fatalf("round %d: the instance says %t, and the line plan %v\n%s%v", round, want, faults, s.events.String(), s.activities)
			}
		}
	}
	if verdicts[true] < 100 || verdicts[false] < 100 {
		t.Errorf("too one-sided: %v", verdicts)
	}
}

// holdsAsWritten turns the plan by a unit, so that no line gets its own times back.
func (s *sample) holdsAsWritten(t *testing.T, in *source.Input, p *plan.Plan) bool {
	t.Helper()
	m, turned := model.New(in.LinePlan), *p
	times := timesOf(t, in)
	for _, trip := range times {
		for i := range trip {
			trip[i]++
		}
	}
	in.Kind, turned.Trips = "timpasslib", m.PlanTrips(times)
	files, err := Write(t.Context(), source.Output{Input: in, Plan: &turned})
	if err != nil {
		t.Fatal(err)
	}
	written := make([]int, len(s.times))
	for line := range strings.Lines(string(files[0].Data)) {
		var event, time int
		if _, err := fmt.Sscanf(line, "%d; %d", &event, &time); err != nil {
			t.Fatal(err)
		}
		written[event] = time
	}
	holds, _, _ := s.judge(written)
	return holds
}

func TestAPlainNetworkKeepsTheSlackOfEventsWithTheirOwnPeriod(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 24))
	for round := range 200 {
		s := newSample(rng)
		times := s.shaken()
		given, _, err := ReadNetwork(t.Context(), s.place(times), "", 0)
		if err != nil {
			t.Fatal(err)
		}
		excess, err := given.Unfold()
		network := &pesp.Network{Period: given.Period, Events: len(given.Events)}
		for _, a := range given.Activities {
			network.Activities = append(network.Activities, a.Activity)
		}
		holds, _, want := s.judge(times)
		got := pesp.WeightedSlack(network, given.Times) - excess
		if err != nil || holds != (pesp.Check(network, given.Times) == nil) || holds && (got-want)*(got-want) > 1e-9 {
			t.Fatalf("round %d: got slack %g, %v, want %g and %t", round, got, err, want, holds)
		}
	}
}
