package gtfs_test

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const transfers = "from_stop_id,to_stop_id,from_route_id,to_route_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time\n"

func solve(t *testing.T, in *format.Input, keep ...vehsched.Quality) *plan.Plan {
	t.Helper()
	l, err := vehsched.Keep(t.Context(), in.LinePlan, vehsched.Today{Trips: in.Timetable, Marks: in.Marks}, keep...)
	if err != nil {
		t.Fatal(err)
	}
	p, err := vehsched.Solve(t.Context(), l, vehsched.Options{Today: in.Timetable, Effort: 1, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// meeting has two loops that one bus could run in turn. They are at B, or a stop of the second's own, together.
func meeting(second string) feed {
	return newFeed().with("stops", "E,E,50.011,8,\nB1,B,50.01,8,B\nB2,B,50.01,8,B\n").with("routes", "r3,n,3,3\n").
		every(60, "r1", 480, "A:0 C:5 B1:10 A:20").every(60, "r3", 481, "A:0 D:5 "+second+":10 A:20")
}

func TestTimedTransfersAreMarked(t *testing.T) {
	for name, c := range map[string]struct {
		second, rows, marks string
	}{
		"by route":                    {"B2", "B1,B2,r1,r3,,,1,60\n", "[{B 1/forward 3/forward {1 1}}] 0"},
		"by station, if trips meet":   {"B2", "B,B,,,,,1,\n", "[{B 1/forward 3/forward {0 0}}] 0"},
		"by trip":                     {"B2", "B,B,,,r1-A-600,r3-A-601,1,\n", "[{B 1/forward/1 3/forward/1 {0 0}}] 0"},
		"a trip of another hour":      {"B2", "B,B,,,r1-A-480,r3-A-481,1,\n", "[] 0"},
		"another platform":            {"B2", "B1,B1,,,,,1,\n", "[] 0"},
		"a closer row overrules":      {"B2", "B,B,,,,,1,\nB,B,r1,r3,,,3,\n", "[] 0"},
		"named routes wait long":      {"B2", "B,B,r3,r1,,,1,\n", "[{B 3/forward 1/forward {0 0}}] 0"},
		"close platforms":             {"B2", "B1,B2,,,,,2,60\nB2,B1,,,,,2,300\n", "[{B 1/forward 3/forward {1 1}}] 0"},
		"a walk to a stop of its own": {"E", "B1,E,r1,r3,,,1,\n", "[] 1"},
	} {
		t.Run(name, func(t *testing.T) {
			in := meeting(c.second).with("transfers", transfers+c.rows).read(t, format.Options{From: "10:00"})
			if got := fmt.Sprint(in.Marks.Connections, len(in.Marks.Walks)); got != c.marks {
				t.Errorf("got %s, want %s", got, c.marks)
			}
		})
	}
}

func TestAKeptTimedTransferCostsItsVehicle(t *testing.T) {
	for _, second := range []string{"B2", "E"} {
		in := meeting(second).with("transfers", transfers+"B1,"+second+",r1,r3,,,1,\n").read(t, format.Options{})
		if free, kept := solve(t, in).Vehicles, solve(t, in, vehsched.KeepConnections).Vehicles; free != 1 || kept != 2 {
			t.Errorf("to %s: got %d and %d vehicles, want 1 and 2", second, free, kept)
		}
	}
}

func TestAStopGetsItsLongestTransferTime(t *testing.T) {
	in := meeting("B2").with("transfers", transfers+"B1,B2,,,,,2,60\nB2,B1,,,,,2,250\nB,B,r1,r3,,,2,900\n").read(t, format.Options{})
	if least := in.LinePlan.Stops[1].MinTransfer; least == nil || *least != 5 {
		t.Errorf("got %s", formattest.JSON(t, in.LinePlan))
	}
}

// triangle is three routes that one bus runs without a stop at B or C.
func triangle() feed {
	return newFeed().with("routes", "b,n,2,3\nc,n,3,3\n").every(60, "r1", 480, "A:0 B:10").every(60, "b", 490, "B:0 C:10").every(60, "c", 500, "C:0 A:20")
}

func (f feed) linked(kind, from string, first int, to string, after int) feed {
	if f["transfers"] == "" {
		f["transfers"] = transfers
	}
	for start := first; start < first+360; start += 60 {
		f.with("transfers", fmt.Sprintf(",,,,%s-%d,%s-%d,%s,\n", from, start, to, start+after, kind))
	}
	return f
}

func TestVehiclesRunThroughWithoutATurnaround(t *testing.T) {
	five := format.Options{Turnaround: "5"}
	oneBlock := func(_, _ string) string { return "v" }
	testCounts(t, map[string]countCase{
		"with nothing to say so": {triangle(), five, 3, ""},
		"linked trips":           {triangle().linked("4", "r1-A", 480, "b-B", 10).linked("5", "b-B", 490, "c-C", 10), five, 1, "2 trips a period run through"},
		"a published block":      {triangle().blocks(oneBlock), five, 1, "2 trips a period run through"},
		"a block for each hour's passengers": {
			triangle().blocks(func(_, trip string) string {
				var start int
				_, _ = fmt.Sscan(trip[strings.LastIndex(trip, "-")+1:], &start)
				return fmt.Sprint(start / 60)
			}), five, 3, "block_id does not mean a vehicle",
		},
		"only at the linked end": {hourly().linked("4", "r1-A", 480, "r1-B", 30), format.Options{Turnaround: "11"}, 2, "1 trip a period"},
		"one of two trips an hour": {
			hourly().every(60, "r1", 510, "A:0 B:20").every(60, "r1", 540, "B:0 A:20").linked("5", "r1-A", 480, "r1-B", 60), format.Options{}, 3, "",
		},
		"a link that cannot be kept": {triangle().linked("4", "r1-A", 480, "c-C", 20), format.Options{}, 1, "does not keep the link"},
	})
}

func TestASolvedPlanKeepsPassengersAboard(t *testing.T) {
	in := triangle().linked("4", "r1-A", 480, "b-B", 10).read(t, format.Options{Turnaround: "5"})
	p := solve(t, in)
	if stay := (*p.Trips[1].Calls[0].Departure - *p.Trips[0].Calls[1].Arrival + 120) % 60; p.Vehicles != 1 || stay > 1 {
		t.Errorf("got %d vehicles and a stay of %d minutes", p.Vehicles, stay)
	}
	roundTrip(t, in, p, format.WriteOptions{})
}

func TestASavingIsMeasuredAgainstThePublishedBlocks(t *testing.T) {
	// Each bus lets one departure from B go by.
	twoBuses := hourly().blocks(func(_, trip string) string {
		var start int
		_, _ = fmt.Sscan(trip[len("r1-A-"):], &start)
		return fmt.Sprint((start/60 + start%60/30) % 2)
	})
	for name, c := range map[string]struct {
		feed          feed
		turnaround    string
		fewest, today int
		caveat        string
	}{
		"no blocks":            {hourly(), "11", 3, 3, ""},
		"tighter than asked":   {hourly().blocks(func(_, _ string) string { return "v" }), "11", 3, 1, ""},
		"longer than needed":   {twoBuses, "5", 1, 2, "only from shorter layovers"},
		"between two agencies": {newFeed().every(60, "r1", 480, "A:0 B:5 A:10").every(60, "r2", 480, "A:0 C:5 A:10"), "5", 2, 2, "North, South; --fleets agency"},
	} {
		t.Run(name, func(t *testing.T) {
			in := c.feed.read(t, format.Options{From: "10:00", Turnaround: c.turnaround})
			p := solve(t, in)
			fewest := p.TodayVehicles
			if p.TodayVehicles = in.TodaysFleet(fewest); fewest != c.fewest || p.TodayVehicles != c.today {
				t.Errorf("today's times need %d and the operator has %d, want %d and %d", fewest, p.TodayVehicles, c.fewest, c.today)
			}
			caveats := in.Caveats(t.Context(), p)
			if formattest.Says(t, caveats, c.caveat); len(caveats) != min(len(c.caveat), 1) {
				t.Errorf("got %q", caveats)
			}
		})
	}
}

func TestTodaysLayoversAreThoseOfTheBlocks(t *testing.T) {
	// The routes could swap buses at A after 4 and 6 minutes. The blocks do so, or each keeps its own, for 2 and 8.
	f := newFeed().with("routes", "r3,n,3,3\n").every(60, "r1", 480, "A:0 B:30 A:58").every(60, "r3", 482, "A:0 C:30 A:52")
	swapping := maps.Clone(f).blocks(func(route, trip string) string {
		start, _ := strconv.Atoi(trip[len(route+"-A-"):])
		return fmt.Sprint(start/60%2 == 0 != (route == "r1"))
	})
	for want, f := range map[[2]int]feed{{4, 6}: swapping, {2, 8}: maps.Clone(f).blocks(func(route, _ string) string { return route })} {
		routes := model.New(f.read(t, format.Options{Turnaround: "today"}).LinePlan).Routes
		if got := [2]int{routes[0].Turnaround, routes[1].Turnaround}; got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestAWrittenFeedKeepsTheStopsThatAreServed(t *testing.T) {
	f := newFeed().with("stops", "B1,B 1,50.01,8,B\nB2,B 2,50.01,8,B\n").
		every(60, "r1", 480, "A:0 A2:1 C:10 B1:20").every(60, "r1", 510, "B2:0 C:10 A:19 A2:20").
		column("stop_times", "pickup_type,drop_off_type", func(row []string) string { return map[string]string{"C": "3,2", "B1": "1,0"}[row[3]] })
	in := f.read(t, format.Options{})
	written := roundTrip(t, in, formattest.Today(t, in), format.WriteOptions{From: "8:00", Until: "9:00"})
	var rows []string
	for _, row := range written.rows(t, "stop_times") {
		rows = append(rows, row[1][3:5]+row[3]+"/"+row[5]+row[6])
	}
	if want := strings.Fields("00A/00 01A2/00 10C/32 20B1/10 30B2/00 40C/32 49A/00 50A2/00"); !slices.Equal(rows, want) {
		t.Errorf("got %v, want %v", rows, want)
	}
	formattest.Says(t, []string{written["stops"]}, "B,B,50.01,8,,1,\n", "B2,B 2,50.01,8,,0,B\n", "A2,A2,50.0005,8,,0,\n")

	back := written.read(t, format.Options{})
	again := unpack(t, formattest.Write(t, format.GTFS, back, nil, format.WriteOptions{From: "8:00", Until: "9:00"}))
	if again["stop_times"] != written["stop_times"] || again["stops"] != written["stops"] {
		t.Errorf("written once more, the feed has\n%s%s", again["stops"], again["stop_times"])
	}
}

func TestAPeriodMakesTheEmptyRunsOfTodaysBlocks(t *testing.T) {
	// The one bus has a minute for the 390 m from B to B2.
	f := newFeed().with("stops", "B2,B2,50.0135,8,\n").every(60, "r1", 480, "A:0 B:25").every(60, "r1", 506, "B2:0 A:29").
		blocks(func(string, string) string { return "b" })
	if got := formattest.Today(t, f.read(t, format.Options{Turnaround: "today"})).Vehicles; got != 1 {
		t.Errorf("got %d vehicles", got)
	}
}
