package gtfs_test

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// rowsOf reads a file of a written feed and its supplement, sharing no code with the reader.
func (f feed) rowsOf(t *testing.T, name string) (rows []map[string]string) {
	t.Helper()
	for _, text := range []string{f[name+".txt"], f[name+"_supplement.txt"]} {
		records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for i := 1; i < len(records); i++ {
			row := map[string]string{}
			for at, column := range records[0] {
				row[column] = records[i][at]
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// ending is how the validator sees a trip: its first arrival and departure, and its last.
type ending struct {
	id, block string
	times     [4]string
}

// tripsByDate returns what runs in the four weeks of newFeed and the day before, and checks that all that is named exists.
func (f feed) tripsByDate(t *testing.T) map[string][]ending {
	t.Helper()
	ids := func(file, column string) map[string]bool {
		known := map[string]bool{}
		for _, row := range f.rowsOf(t, file) {
			if known[row[column]] {
				t.Errorf("%s has %q twice", file, row[column])
			}
			known[row[column]] = true
		}
		return known
	}
	trips, stops, routes := ids("trips", "trip_id"), ids("stops", "stop_id"), ids("routes", "route_id")
	times := map[string][4]string{}
	for _, row := range f.rowsOf(t, "stop_times") {
		arrival, departure := fmt.Sprintf("%08s", row["arrival_time"]), fmt.Sprintf("%08s", row["departure_time"])
		own := times[row["trip_id"]]
		if !trips[row["trip_id"]] || !stops[row["stop_id"]] || arrival < own[3] || arrival[0] == '-' {
			t.Errorf("stop_times has %v", row)
		}
		times[row["trip_id"]] = [4]string{cmp.Or(own[0], arrival), cmp.Or(own[1], departure), arrival, departure}
	}
	for _, row := range f.rowsOf(t, "transfers") {
		if !trips[row["from_trip_id"]] || !trips[row["to_trip_id"]] {
			t.Errorf("transfers has %v", row)
		}
	}
	byDate := map[string][]ending{}
	weekly, exceptions, tripRows := f.rowsOf(t, "calendar"), f.rowsOf(t, "calendar_dates"), f.rowsOf(t, "trips")
	for date := time.Date(2024, 9, 1, 0, 0, 0, 0, time.UTC); date.Month() == 9; date = date.AddDate(0, 0, 1) {
		text, runs := date.Format("20060102"), map[string]bool{}
		for _, row := range weekly {
			runs[row["service_id"]] = row["start_date"] <= text && text <= row["end_date"] && row[strings.ToLower(date.Weekday().String())] == "1"
		}
		for _, row := range exceptions {
			if row["date"] == text {
				runs[row["service_id"]] = row["exception_type"] == "1"
			}
		}
		for _, row := range tripRows {
			if !routes[row["route_id"]] {
				t.Errorf("trips has %v", row)
			}
			if runs[row["service_id"]] {
				byDate[text] = append(byDate[text], ending{row["trip_id"], row["block_id"], times[row["trip_id"]]})
			}
		}
	}
	return byDate
}

// expectNoOverlap is the validator's rule block_trips_with_overlapping_stop_times.
func expectNoOverlap(t *testing.T, date string, trips []ending) {
	t.Helper()
	slices.SortFunc(trips, func(a, b ending) int {
		return cmp.Or(cmp.Compare(a.times[0], b.times[0]), cmp.Compare(a.times[3], b.times[3]))
	})
	for i, a := range trips {
		for _, b := range trips[i+1:] {
			sameStay := a.times[2] == b.times[0] && a.times[3] == b.times[1]
			if a.block != "" && a.block == b.block && a.times[3] > b.times[0] && !sameStay {
				t.Errorf("on %s, %v overlaps %v", date, a, b)
			}
		}
	}
}

// randomFeed has trips on several services, with stays at their ends and a few links.
func randomFeed(r *rand.Rand) feed {
	f := newFeed().with("calendar", "work,1,1,1,1,1,0,0,20240902,20240929\nend,0,0,0,0,0,1,1,20240902,20240929\nearly,1,1,0,0,0,1,0,20240902,20240915\n")
	f["transfers"] = "from_trip_id,to_trip_id,transfer_type\n"
	at := func(minute int) string { return fmt.Sprintf("%02d:%02d:00", minute/60, minute%60) }
	end := 0
	for i := range 14 {
		start := 480 + r.IntN(120)
		if i%5 == 1 {
			start = end + r.IntN(3)
			f["transfers"] += fmt.Sprintf("t%d,t%d,4\n", i-1, i)
		}
		end = start + 10 + r.IntN(15)
		f["trips"] += fmt.Sprintf("r1,%s,t%d\n", []string{"all", "all", "work", "end", "early"}[r.IntN(5)], i)
		f["stop_times"] += fmt.Sprintf("t%d,%s,%s,%c,1\nt%[1]d,%[5]s,%s,%c,2\n",
			i, at(start-r.IntN(2)*4), at(start), 'A'+r.IntN(3), at(end), at(end+r.IntN(2)*4), 'A'+r.IntN(3))
	}
	return f
}

func TestAWrittenFeedKeepsTheValidatorsRulesAndItsTripsOnEveryDate(t *testing.T) {
	splits, supplements := 0, 0
	for seed := range uint64(25) {
		path := randomFeed(rand.New(rand.NewPCG(seed, 3))).save(t)
		oneDay := readDay(t, path, format.Options{})
		all, err := format.ReadCalendar(t.Context(), path, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		covering, err := day.Cover(t.Context(), all.Calendar)
		if err != nil {
			t.Fatal(err)
		}
		split, err := covering.Split(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		splits += min(len(split.All.CopyOf), 1)
		var want map[string][]string
		for _, written := range []feed{writtenBack(t, oneDay, blocksOf(t, oneDay)), writtenBack(t, all, covering.All), writtenBack(t, all, split.All)} {
			supplements += min(len(written["trips_supplement.txt"]), 1)
			got := map[string][]string{}
			for date, trips := range written.tripsByDate(t) {
				expectNoOverlap(t, date, trips)
				for _, trip := range trips {
					if original, _, _ := strings.Cut(trip.id, "@"); original != "empty" {
						got[date] = append(got[date], fmt.Sprint(original, trip.times))
					}
				}
				slices.Sort(got[date])
			}
			if want != nil && !reflect.DeepEqual(got, want) || t.Failed() {
				t.Fatalf("seed %d: the dates have %v, and had %v", seed, got, want)
			}
			want = got
		}
	}
	if splits < 3 || supplements < 20 {
		t.Errorf("there were only %d splits and %d supplements", splits, supplements)
	}
}
