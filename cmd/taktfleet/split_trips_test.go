package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// twoKindsOfDay has a late trip that follows one trip on weekdays and another at weekends. Those
// two also run on Sundays, when they overlap. So they cannot both share a block with it.
func twoKindsOfDay(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{
		"stops.txt":  "stop_id,stop_lat,stop_lon\nA,50,8\nB,50.01,8\n",
		"routes.txt": "route_id,route_type\nr,3\n",
		"calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n" +
			"daily,1,1,1,1,1,1,1,20300107,20300120\nnotSat,1,1,1,1,1,0,1,20300107,20300120\nend,0,0,0,0,0,1,1,20300107,20300120\n",
		"trips.txt": "route_id,service_id,trip_id\nr,notSat,a\nr,end,b\nr,daily,late\n",
		"stop_times.txt": "trip_id,stop_sequence,stop_id,arrival_time,departure_time\na,1,A,08:00:00,08:00:00\na,2,B,08:20:00,08:20:00\n" +
			"b,1,A,08:10:00,08:10:00\nb,2,B,08:30:00,08:30:00\nlate,1,A,09:00:00,09:00:00\nlate,2,B,09:20:00,09:20:00\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestSplitTripsGiveEveryDateItsFewestAndReadBackSo(t *testing.T) {
	feed, out := twoKindsOfDay(t), t.TempDir()
	invoke(t, "blocks", feed, "--all-dates").expect(t, exitOK, "more than they would need alone")
	invoke(t, "blocks", feed, "--all-dates", "--split-trips", "--out", out).expect(t, exitOK, "each has its fewest", "1 of 3 trips")
	invoke(t, "blocks", out, "--date", "2030-01-12").expect(t, exitOK, "The published blocks need 1 vehicle")
	if supplement := contentOf(t, out, "trips_supplement.txt"); !strings.Contains(supplement, "deadhead") {
		t.Errorf("got %q", supplement)
	}
	if alone := invoke(t, "blocks", feed, "--split-trips"); !strings.Contains(alone.stderr, "needs --all-dates") {
		t.Errorf("got %q", alone.stderr)
	}
}
