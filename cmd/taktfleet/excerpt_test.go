package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// peakFeed has an hourly loop of 58:30 in one block, and one more bus at 07:10.
func peakFeed(t *testing.T) string {
	t.Helper()
	files := map[string]string{
		"stops":          "stop_id\nA\nB\n",
		"routes":         "route_id,route_type\n1,3\n",
		"calendar_dates": "service_id,date,exception_type\nday,20240902,1\n",
		"trips":          "route_id,service_id,trip_id,block_id\n1,day,peak,extra\n",
		"stop_times":     "trip_id,departure_time,stop_id,stop_sequence\npeak,7:10:00,A,1\npeak,7:40:00,B,2\n",
	}
	for hour := 6; hour < 14; hour++ {
		files["trips"] += fmt.Sprintf("1,day,%d,bus\n", hour)
		files["stop_times"] += fmt.Sprintf("%d,%[1]d:00:00,A,1\n%[1]d,%[1]d:30:00,B,2\n%[1]d,%[1]d:58:30,A,3\n", hour)
	}
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name+".txt"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestAFeedsAnswerHasTheDayBesideTheWindow(t *testing.T) {
	feed := peakFeed(t)
	invoke(t, "count", feed).expect(t, exitOK, "1 vehicle for this timetable, from 09:00 to 10:00; the feed's whole day needs 2 (published blocks: 2)")
	invoke(t, "solve", feed, "--turnaround", "5").expect(t, exitOK, "this plan needs 1 more", "today's times would need 2")
	for _, command := range []string{"count", "solve"} {
		p, err := plan.Read(strings.NewReader(invoke(t, command, feed, "--json").expect(t, exitOK).stdout))
		if err != nil || p.Vehicles != 1 || p.DayVehicles != 2 || p.PublishedVehicles != 2 {
			t.Errorf("%s: got %+v and %v", command, p, err)
		}
	}
}

func TestABareShiftCountsMinutesInAFeedWithSeconds(t *testing.T) {
	feed, later, out := peakFeed(t), peakFeed(t), t.TempDir()
	text := strings.NewReplacer(":00:00,A", ":01:00,A", ":30:00,B", ":31:00,B", ":58:30,A", ":59:30,A").Replace(contentOf(t, feed, "stop_times.txt"))
	if err := os.WriteFile(filepath.Join(later, "stop_times.txt"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	invoke(t, "count", later, "--out", out).expect(t, exitOK)
	invoke(t, "verify", feed, filepath.Join(out, "plan.json"), "--max-shift", "1").expect(t, exitOK)
	if r := invoke(t, "verify", feed, filepath.Join(out, "plan.json"), "--max-shift", "30s"); r.code == exitOK {
		t.Error("a shift of a minute passed a limit of 30 seconds")
	}
}
