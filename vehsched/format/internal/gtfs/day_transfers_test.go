package gtfs_test

import (
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// lastPlan lets route 1 move, and keeps all.
func lastPlan(t *testing.T, in *format.DayInput) *day.Plan {
	t.Helper()
	o := day.NewOptions(keep.All())
	o.Advise = false
	for _, route := range in.Service.Routes[1:] {
		o.Frozen = append(o.Frozen, route.ID)
	}
	stairs, err := day.Savings(t.Context(), in.Service.Keeping(keep.All(), true), o)
	if err != nil {
		t.Fatal(err)
	}
	return stairs.Last()
}

func TestADayHeedsTheLeastTimesAndThePrecedenceOfTransfers(t *testing.T) {
	// Route 1 saves a vehicle by leaving A two minutes later. That takes its change to route 2 at B from 4 minutes to 2.
	const header = "from_stop_id,to_stop_id,from_route_id,to_route_id,transfer_type,min_transfer_time\n"
	for rows, want := range map[string]int{
		"":                             -1,
		"B,B,,,2,240\n":                0,
		"B,B,,,1,240\n":                0,
		"B,B,,,1,240\nB,B,r1,r2,3,\n":  -1,
		"B,B,,,2,240\nB,B,r1,,2,120\n": -1,
	} {
		f := newFeed().every(60, "r1", 480, "A:0 B:10 C:20").every(60, "r2", 494, "B:0 D:20").add("r2", 762, "D:0 A:20")
		in := readDay(t, f.with("transfers", header+rows).save(t), format.Options{EmptySpeed: "0"})
		if got := len(lastPlan(t, in).Blocks) - len(blocksOf(t, in).Blocks); got != want {
			t.Errorf("with %q the fleet changes by %d, want %d", rows, got, want)
		}
	}
}

// withWeekend adds the services "week" and "end", and gives them to two trips.
func (f feed) withWeekend(weekTrip, weekendTrip string) feed {
	return f.with("calendar", "week,1,1,1,1,1,0,0,20240902,20240929\nend,0,0,0,0,0,1,1,20240902,20240929\n").
		replace("trips", "all,"+weekTrip, "week,"+weekTrip).replace("trips", "all,"+weekendTrip, "end,"+weekendTrip)
}

func TestATripMayGoOnAsAnotherOnEachService(t *testing.T) {
	f := newFeed().add("r1", 480, "A:0 B:20").add("r2", 501, "B:0 C:20").add("r2", 502, "B:0 D:20").withWeekend("r2-B-501", "r2-B-502").
		with("transfers", "from_trip_id,to_trip_id,transfer_type\nr1-A-480,r2-B-501,4\nr1-A-480,r2-B-502,4\n")
	in, err := format.ReadCalendar(t.Context(), f.save(t), format.Options{Turnaround: "5m"})
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	covering, err := day.Cover(t.Context(), in.Calendar)
	if err != nil || len(covering.All.Blocks) != 1 || in.Warnings != nil {
		t.Errorf("got %+v (%v), and the warnings %q", covering, err, in.Warnings)
	}
}

func TestNoShiftBreaksALinkOfAnotherDate(t *testing.T) {
	f := newFeed().add("r1", 480, "A:0 B:20").add("r2", 462, "D:0 A:20").add("r2", 500, "B:0 C:20").withWeekend("r2-D-462", "r2-B-500")
	options := format.Options{Date: "2024-09-02"}
	if p := lastPlan(t, readDay(t, f.save(t), options)); len(p.Blocks) != 1 {
		t.Fatalf("without a link: %d blocks", len(p.Blocks))
	}
	in := readDay(t, f.with("transfers", "from_trip_id,to_trip_id,transfer_type\nr1-A-480,r2-B-500,4\n").save(t), options)
	if p := lastPlan(t, in); len(p.Blocks) != 2 || !strings.Contains(strings.Join(in.Notes, ""), "other dates") {
		t.Errorf("with one: %d blocks, and the notes %q", len(p.Blocks), in.Notes)
	}
}

func TestStaysAtTheEndsOfTripsMayNotOverlapUnlessTheyAreOne(t *testing.T) {
	for times, want := range map[[2]string]int{{"8:24:00", "8:26:00"}: 1, {"8:27:00", "8:26:00"}: 2, {"8:30:00", "8:20:00"}: 1} {
		f := newFeed().add("r1", 480, "A:0 B:20").add("r1", 510, "B:0 A:20").
			replace("stop_times", "8:20:00,8:20:00", "8:20:00,"+times[0]).replace("stop_times", "8:30:00,8:30:00", times[1]+",8:30:00")
		if got := len(blocksOf(t, readDay(t, f.save(t), format.Options{})).Blocks); got != want {
			t.Errorf("one leaves at %s and the other arrives at %s: %d blocks", times[0], times[1], got)
		}
	}
}

func TestAShiftMovesALongWindowByItsMinutes(t *testing.T) {
	f := newFeed().add("r1", 1200, "A:0 B:20").add("r2", 1182, "D:0 A:20").
		replace("stop_times", "stop_sequence\n", "stop_sequence,start_pickup_drop_off_window,end_pickup_drop_off_window\nr1-A-1200,,,C,5,06:00:00,22:00:00\n")
	in := readDay(t, f.save(t), format.Options{})
	if times := writtenBack(t, in, lastPlan(t, in))["stop_times.txt"]; !strings.Contains(times, "06:02:00,22:02:00") {
		t.Errorf("got %q", times)
	}
}

func TestWithoutASavingTheFeedComesBackAsItWas(t *testing.T) {
	// Two blocks that one vehicle can run, one after the other.
	f := newFeed().add("r1", 480, "A:0 B:20").add("r1", 510, "B:0 A:20").add("r1", 600, "A:0 B:20").add("r1", 630, "B:0 A:20")
	f["trips"] = "route_id,service_id,trip_id,block_id\nr1,all,r1-A-480,am\nr1,all,r1-B-510,am\nr1,all,r1-A-600,noon\nr1,all,r1-B-630,noon\n"
	in := readDay(t, f.save(t), format.Options{})
	p := lastPlan(t, in)
	if got := writtenBack(t, in, p)["trips.txt"]; len(p.Blocks) != 1 || got != f["trips"] {
		t.Errorf("%d blocks are written as %q", len(p.Blocks), got)
	}
}
