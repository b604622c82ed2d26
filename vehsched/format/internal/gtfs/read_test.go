package gtfs_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

const frequencies = "trip_id,start_time,end_time,headway_secs,exact_times\n"

func shuttle(rows string) feed {
	return newFeed().add("r1", 0, "A:0 B:10 A:20").with("frequencies", frequencies+rows)
}

func TestFindsTheTripsThatRepeat(t *testing.T) {
	ten := format.Options{From: "10:00"}
	for name, c := range map[string]struct {
		feed     feed
		options  format.Options
		outline  string
		vehicles int
		says     string
	}{
		"both directions without direction_id": {hourly(), format.Options{}, "60: AB=1", 1, "--date 2024-09-02 --from 09:00 --period 60"},
		"an extra trip is left out":            {hourly().add("r1", 601, "A:0 B:20"), format.Options{From: "10:00", Period: "60"}, "60: AB=1", 1, "route 1: 10:01 from A"},
		"a two-hourly line doubles the period": {hourly().every(120, "r2", 480, "C:0 D:50 C:100"), format.Options{}, "120: AB=2 CDC>1", 2, "--period 120"},
		"a given period is kept": {
			hourly().every(120, "r2", 480, "C:0 D:50 C:100"), format.Options{From: "10:00", Period: "1h"}, "60: AB=1", 1, "route 2: 10:00",
		},
		"every 45 minutes": {newFeed().every(45, "r1", 480, "A:0 B:20 A:40"), format.Options{}, "90: ABA>2", 1, "--period 90"},
		"every 25 minutes": {newFeed().every(25, "r1", 480, "A:0 B:10 A:20"), format.Options{}, "100: ABA>4", 1, "--period 100"},
		"drift into the window adds no trip": {
			newFeed().add("r1", 600, "A:0 B:9 A:18").add("r1", 659, "A:0 B:9 A:18"), ten, "60: ABA>1", 1, "1 of 1 trip",
		},
		"drift out of the window loses no trip": {
			newFeed().add("r1", 599, "A:0 B:9 A:18").add("r1", 660, "A:0 B:9 A:18"), ten, "60: ABA>1", 1, "1 of 1 trip",
		},
		"uneven intervals are free but do not bunch": {
			hourly().every(60, "r1", 500, "A:0 B:20").every(60, "r1", 530, "B:0 A:20"), ten, "60: AB=2(free)", 2, "not bunch",
		},
		"directions of different frequencies": {
			hourly().every(60, "r1", 510, "A:0 B:20"), ten, "60: AB>2 BA>1 BA>1(empty)", 2, "empty run B – A: 1 trip of 20 min",
		},
		"nearby stops are one terminal": {
			newFeed().every(60, "r1", 480, "A:0 C:20").every(60, "r1", 510, "C:0 A2:20"), ten, "60: AC=1", 1, "A (2 stops)",
		},
		"unless the radius is 0": {
			newFeed().every(60, "r1", 480, "A:0 C:20").every(60, "r1", 510, "C:0 A2:20"), format.Options{TerminalRadius: "0"},
			"60: AC>1 CA2>1 A2A>1(empty)", 1, "estimated from the distance",
		},
		"a short ferry keeps both its ends": {
			newFeed().every(60, "r1", 480, "A:0 A2:2").every(60, "r1", 510, "A2:0 A:2"), ten, "60: AA2=1", 1, "",
		},
		"platforms belong to their station": {
			newFeed().with("stops", "B1,B,51,8,B\nB2,B,52,8,B\n").every(60, "r1", 480, "A:0 B1:20").every(60, "r1", 510, "B2:0 A:20"),
			ten, "60: AB=1", 1, "",
		},
		"the night belongs to the day before": {
			newFeed().every(60, "r1", 23*60, "A:0 B:35 A:70"), format.Options{Date: "2024-09-05", From: "01:00"}, "60: ABA>1", 2, "",
		},
		"and is found without options": {newFeed().every(60, "r1", 23*60, "A:0 B:35 A:70"), format.Options{}, "60: ABA>1", 2, "--from 24:00"},
		"exact frequencies":            {shuttle("r1-A-0,06:00:00,20:00:00,600,1\n"), ten, "60: ABA>6", 2, ""},
		"a headway is rounded":         {shuttle("r1-A-0,06:00:00,10:29:00,420,\nr1-A-0,10:30:00,20:00:00,420,0\n"), ten, "60: ABA>9", 3, "rounded to a whole"},
		"a trip under two ids": {
			hourly().with("routes", "copy,n,1,3\n").every(60, "copy", 480, "A:0 B:20"), ten, "60: AB=1", 1, "ignored as duplicates: 6 trips",
		},
		"a whole day": {
			newFeed().add("r1", 400, "A:0 B:20").add("r1", 1500, "B:0 A:20"), format.Options{Period: "24h"}, "1440: AB=1", 1, "2 of 2 trips",
		},
		"fleets by route type": {hourly().every(60, "rT", 530, "A:0 C:4 A:8"), ten, "60: AB=1 ACA>1", 2, ""},
		"one fleet":            {hourly().every(60, "rT", 530, "A:0 C:4 A:8"), format.Options{Fleets: "one"}, "60: AB=1 ACA>1", 1, ""},
		"by route type":        {hourly().every(60, "rT", 530, "A:0 C:4 A:8"), format.Options{RouteTypes: []string{"tram"}}, "60: ACA>1", 1, ""},
		"by agency":            {hourly().every(60, "r2", 530, "A:0 C:4 A:8"), format.Options{Agencies: []string{"south"}}, "60: ACA>1", 1, ""},
		"by route":             {hourly().every(60, "r2", 530, "A:0 C:4 A:8"), format.Options{Routes: []string{"1"}}, "60: AB=1", 1, ""},
		"a turnaround":         {hourly(), format.Options{Turnaround: "11m"}, "60: AB=1", 3, ""},
		"an unknown stop":      {hourly().add("r2", 600, "A:0 Z:5"), ten, "60: AB=1", 1, `"Z", which is not in stops.txt`},
		"an unknown service":   {hourly().with("trips", "r1,other,x\n"), ten, "60: AB=1", 1, "in neither calendar file: other"},
		"times that run back":  {hourly().add("r2", 600, "A:9 B:5"), ten, "60: AB=1", 1, "its times run backwards"},
	} {
		t.Run(name, func(t *testing.T) {
			in := c.feed.read(t, c.options)
			if got := outline(in); got != c.outline {
				t.Errorf("got %s, want %s", got, c.outline)
			}
			if got := formattest.Today(t, in).Vehicles; got != c.vehicles {
				t.Errorf("got %d vehicles, want %d", got, c.vehicles)
			}
			formattest.Says(t, slices.Concat(in.Notes, in.Warnings), c.says)
		})
	}
}

func TestEmptyTimesFollowTheDistanceAndGetAllowances(t *testing.T) {
	options := format.Options{RunAllowance: "-10%..20%", DwellAllowance: "2m"}
	in := newFeed().every(60, "r1", 480, "A:0 B D:30").read(t, options)
	calls := in.LinePlan.Lines[0].Forward
	got := []lineplan.Duration{*calls[1].Run, *calls[2].Run, in.LinePlan.Defaults.Dwell}
	if want := []lineplan.Duration{{Min: 9, Max: 12}, {Min: 18, Max: 24}, {Max: 2}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestExceptionsAddAndRemoveDays(t *testing.T) {
	f := hourly().with("calendar_dates", "service_id,date,exception_type\nall,20240902,2\nall,20241224,1\n")
	formattest.Says(t, f.read(t, format.Options{}).Notes, "Tuesday 2024-09-03")
	formattest.Says(t, f.read(t, format.Options{Date: "20241224"}).Notes, "2024-12-24")
	formattest.Refused(t, f.save(t), format.Options{Date: "2024-09-02"}, "no trip runs on 2024-09-02", "from 2024-09-03 to 2024-12-24")
	delete(f, "calendar")
	formattest.Says(t, f.read(t, format.Options{}).Notes, "2024-12-24")
}

func TestFeedsAsPeopleSaveThem(t *testing.T) {
	rows := func(change func(header string, rows []string) []string) func(string) string {
		return func(text string) string {
			lines := strings.Split(strings.TrimSpace(text), "\n")
			return strings.Join(change(lines[0], lines[1:]), "\n")
		}
	}
	clean := hourly().replace("stops", "B,B", "B,Brücke")
	want := formattest.JSON(t, clean.read(t, format.Options{}).LinePlan)
	for name, change := range map[string]func(string) string{
		"byte-order mark and CRLF": func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
		"Windows-1252":             strings.NewReplacer("ü", "\xfc").Replace,
		"decimal commas":           strings.NewReplacer(",", ";", "50.", "50,").Replace,
		"times without seconds":    strings.NewReplacer(":00,", ",").Replace,
		"UTF-16": func(text string) string {
			wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
			return wide
		},
		"a title and a loud header": rows(func(header string, rows []string) []string {
			return append([]string{"Export", "", strings.ReplaceAll(strings.ToUpper(header), ",", " , ")}, rows...)
		}),
		"rows twice and backwards": rows(func(header string, rows []string) []string {
			slices.Reverse(rows)
			return slices.Concat([]string{header}, rows, []string{",,,"}, rows)
		}),
	} {
		t.Run(name, func(t *testing.T) {
			saved := feed{}
			for file, text := range clean {
				saved[file] = change(text)
			}
			if got := formattest.JSON(t, saved.read(t, format.Options{}).LinePlan); got != want {
				t.Errorf("got %s\nwant %s", got, want)
			}
		})
	}
}

func TestErrorsNamePlaceAndCause(t *testing.T) {
	noStops := hourly()
	delete(noStops, "stops")
	for want, c := range map[string]struct {
		feed    feed
		options format.Options
	}{
		"the feed has no stops.txt":                           {feed: noStops},
		"trips.txt: the header has no column service_id":      {feed: hourly().replace("trips", "service_id", "service")},
		`stop_times.txt: line 3: arrival_time "8.20" is not`:  {feed: hourly().replace("stop_times", "8:20:00", "8.20")},
		`stops.txt: line 4: stop_lat "5001" is not`:           {feed: hourly().replace("stops", "50.01", "5001")},
		`calendar.txt: line 2: start_date "02/09/2024"`:       {feed: hourly().replace("calendar", "20240902", "02/09/2024")},
		"frequencies.txt: line 2: a row needs":                {feed: shuttle("r1-A-0,06:00:00,20:00:00,0,1\n")},
		"more than the limit of 5000000 departures":           {feed: shuttle(strings.Repeat("r1-A-0,00:00:00,700:00:00,1,1\n", 2))},
		"or --period 24h for all trips":                       {feed: newFeed().add("r1", 600, "A:0 B:20")},
		"in the period from 20:00":                            {hourly(), format.Options{From: "20:00"}},
		`--route: no route matches "9"; there are 1, 2, T`:    {hourly(), format.Options{Routes: []string{"9"}}},
		`--period: "90s" is not a whole number of minutes`:    {hourly(), format.Options{Period: "90s"}},
		`--from: "noon" is not a time`:                        {hourly(), format.Options{From: "noon"}},
		`--fleets: "depot" does not apply`:                    {hourly(), format.Options{Fleets: "depot"}},
		`--run-allowance: "much" is not an allowance`:         {hourly(), format.Options{RunAllowance: "much"}},
		`--terminal-radius: "-1" is not a number of metres`:   {hourly(), format.Options{TerminalRadius: "-1"}},
		"can be used: left out 1 trip (r1-A-600): it has few": {feed: newFeed().add("r1", 600, "A:0")},
	} {
		t.Run(want, func(t *testing.T) { formattest.Refused(t, c.feed.save(t), c.options, want) })
	}
}

func TestReadingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := format.Read(ctx, hourly().save(t), format.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
