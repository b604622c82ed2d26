package gtfs_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
)

// column adds a column to a file, with the value that cell gives for each row.
func (f feed) column(file, name string, cell func(row []string) string) feed {
	lines := strings.Split(strings.TrimSpace(f[file]), "\n")
	lines[0] += "," + name
	for i, line := range lines[1:] {
		lines[i+1] += "," + cell(strings.Split(line, ","))
	}
	f[file] = strings.Join(lines, "\n") + "\n"
	return f
}

// blocks gives each trip the block that its route and ID call for.
func (f feed) blocks(of func(route, trip string) string) feed {
	return f.column("trips", "block_id", func(row []string) string { return of(row[0], row[2]) })
}

func (f feed) replaceAll(file string, pairs ...string) feed {
	f[file] = strings.NewReplacer(pairs...).Replace(f[file])
	return f
}

// twice is hourly, and the same again on a route of the same name.
func twice() feed {
	return hourly().with("routes", "copy,n,1,3\n").every(60, "copy", 480, "A:0 B:20").every(60, "copy", 510, "B:0 A:20")
}

// tight is a line whose trips reach B at 30 minutes and leave it then, each with the given seconds.
func tight(arrival, departure string) feed {
	return newFeed().every(60, "r1", 480, "A:0 B:30").every(60, "r1", 510, "B:0 A:20").replaceAll("stop_times",
		":30:00,B,10", ":30:"+arrival+",B,10", ":30:00,B,0", ":30:"+departure+",B,0").replaceAll("stop_times", ":30:00,", ":30:"+arrival+",")
}

// flexible is an hourly loop with a row on demand at the given stop_sequence.
func flexible(sequence int, calls string) feed {
	f := newFeed().every(60, "r1", 480, calls).replace("stop_times", "\n", ",location_group_id,start_pickup_drop_off_window\n")
	for start := 480; start < 840; start += 60 {
		f.with("stop_times", fmt.Sprintf("r1-A-%d,,,,%d,zone,%d:00:00\n", start, sequence, start/60))
	}
	return f
}

type countCase struct {
	feed     feed
	options  format.Options
	vehicles int
	says     string
}

func testCounts(t *testing.T, cases map[string]countCase) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			in := c.feed.read(t, c.options)
			if got := formattest.Today(t, in).Vehicles; got != c.vehicles {
				t.Errorf("got %d vehicles for %s, want %d", got, outline(in), c.vehicles)
			}
			formattest.Says(t, slices.Concat(in.Notes, in.Warnings), c.says)
		})
	}
}

func TestHeadwaysGiveTheFleetThatTheyNeed(t *testing.T) {
	const allDay = "r1-A-0,06:00:00,22:00:00,"
	seven, ten := format.Options{From: "07:00"}, format.Options{From: "10:00", Period: "60"}
	loop := func(minutes int, rows string) feed {
		return newFeed().add("r1", 0, fmt.Sprint("A:0 B:10 A:", minutes)).with("frequencies", frequencies+rows)
	}
	second := func(f feed) feed { return f.add("r1", 1, "A:0 B:10 A:55") }
	testCounts(t, map[string]countCase{
		"a band goes on after one inside it":  {loop(55, allDay+"900,0\nr1-A-0,07:00:00,08:00:00,1800,0\n"), ten, 4, "overlap"},
		"the shorter headway holds in both":   {loop(55, allDay+"900,0\nr1-A-0,07:00:00,08:00:00,600,0\n"), seven, 6, "overlap"},
		"bands that overlap in part":          {loop(55, "r1-A-0,06:00:00,10:30:00,900,0\nr1-A-0,10:10:00,22:00:00,900,0\n"), ten, 4, "overlap"},
		"exact times in two bands run once":   {loop(55, allDay+"900,1\nr1-A-0,10:00:00,13:00:00,1800,1\n"), ten, 4, "overlap"},
		"an empty band ends no other":         {loop(55, allDay+"900,0\nr1-A-0,08:00:00,08:00:00,0,0\n"), ten, 4, "ends when it starts"},
		"an empty band alone is a departure":  {loop(55, "r1-A-0,10:00:00,10:00:00,600,1\nr1-A-0,11:00:00,11:00:00,600,1\n"), ten, 1, ""},
		"a trip for each band":                {second(loop(55, "r1-A-0,06:00:00,07:30:00,600,0\nr1-A-1,07:30:00,22:00:00,600,0\n")), seven, 6, ""},
		"a second trip adds its service":      {second(loop(55, allDay+"900,0\nr1-A-1,07:00:00,08:00:00,1800,0\n")), seven, 6, ""},
		"the same band under two IDs":         {second(loop(55, allDay+"900,0\nr1-A-1,06:00:00,22:00:00,900,0\n")), ten, 4, "duplicates: 1 trip"},
		"31 minutes are not an hour":          {loop(119, allDay+"1860,0\n"), ten, 4, ""},
		"40 minutes choose their period":      {loop(35, allDay+"2400,0\n"), format.Options{}, 1, "--period 120"},
		"25 minutes choose their period":      {loop(124, allDay+"1500,0\n"), format.Options{}, 5, ""},
		"a period that bends a headway warns": {loop(35, allDay+"2400,0\n"), ten, 2, "route 1 (2 for 1.5); try another --period"},
		"exact times every 7 minutes":         {loop(55, allDay+"420,1\n"), ten, 9, "route 1 (9 for 8.6)"},
	})
}

func TestEachVehicleCountsOnce(t *testing.T) {
	none, ten := format.Options{}, format.Options{From: "10:00"}
	shifting := func(by int) feed {
		return newFeed().every(60, "r1", 300, "A:0 B:25").every(60, "r1", 330, "B:0 A:25").
			every(60, "r1", 660+by, "A:0 B:25").every(60, "r1", 690+by, "B:0 A:25")
	}
	trains := newFeed()
	for i := range 12 {
		name := fmt.Sprint("R", 100+i)
		trains.with("routes", name+",n,"+name+",2\n").add(name, 480+30*i, []string{"A:0 B:25", "B:0 A:25"}[i%2])
	}
	ofTypes := func(back string) feed {
		return newFeed().with("routes", "back,n,1b,"+back+"\n").every(60, "r1", 480, "A:0 B:20").every(60, "back", 510, "B:0 A:20")
	}
	testCounts(t, map[string]countCase{
		"twins in different blocks":      {twice().blocks(func(route, _ string) string { return route }), none, 2, ""},
		"twins in one block":             {twice().blocks(func(_, _ string) string { return "v" }), none, 1, "duplicates: 12 trips"},
		"a twin without a block":         {twice().blocks(func(route, _ string) string { return strings.Trim(route, "copy") }), none, 1, "duplicates"},
		"a clock face that shifts early": {shifting(-5), ten, 1, "the clock face shifts"},
		"one that shifts late":           {shifting(20), format.Options{From: "10:15"}, 1, "the clock face shifts"},
		"a route name for each train":    {trains, none, 1, "taken as one line"},
		"3 and 700 are one fleet":        {ofTypes("700"), none, 1, ""},
		"an express bus is another":      {ofTypes("702"), none, 2, ""},
		"unless fleets go by mode":       {ofTypes("702"), format.Options{Fleets: "mode"}, 1, ""},
		"a filter takes both numbers":    {ofTypes("700"), format.Options{RouteTypes: []string{"3"}}, 1, "2 of 2 trips"},
		"a trip that began earlier":      {hourly().add("r2", 500, "C:0 D:200"), ten, 1, "1 trip still under way at 10:00, with no like trip in the period: route 2 at 08:20"},
		"one that began the day before":  {hourly().add("r2", 1300, "C:0 D:800"), format.Options{Date: "2024-09-05"}, 1, "route 2 at 21:40 the day before"},
		"much that does not repeat":      {hourly().add("r2", 600, "C:0 D:9").add("r2", 620, "D:0 C:9"), ten, 1, "over a quarter"},
		"agencies that meet":             {hourly().every(60, "r2", 480, "A:0 C:10 A:20"), none, 2, "North, South; --fleets agency"},
	})
}

func TestSecondsDecideATurn(t *testing.T) {
	testCounts(t, map[string]countCase{
		"missed by seconds":         {tight("40", "05"), format.Options{}, 2, "units of 5 s"},
		"made by seconds":           {tight("05", "40"), format.Options{}, 1, ""},
		"a bare number is minutes":  {tight("05", "40"), format.Options{Turnaround: "1"}, 2, ""},
		"a turnaround with seconds": {hourly(), format.Options{Turnaround: "601s"}, 3, ""},
		"a share of the trip":       {hourly(), format.Options{Turnaround: "51%"}, 3, ""},
	})
	in := tight("05", "40").read(t, format.Options{Headway: "2", RunAllowance: "-1..2", DwellAllowance: "3"})
	l, run := in.LinePlan, in.LinePlan.Lines[0].Forward[1].Run
	if got := fmt.Sprint(l.UnitSeconds, l.Defaults.Headway, l.Defaults.Dwell, *run, in.BareUnit()); got != "5 24 {0 36} {349 385} 1m0s" {
		t.Errorf("got %s", got)
	}
}

func TestReadsWhatTheReferenceAllows(t *testing.T) {
	none := format.Options{}
	odd := hourly()
	for _, file := range []string{"trips", "stop_times"} {
		odd.replaceAll(file, "r1-A-", "7|;\t|1|", "r1-B-", "8|;\t|2|")
	}
	platforms := newFeed().with("stops", "B1,B,51,8,gone\nB2,B,52,8,gone\n").every(60, "r1", 480, "A:0 B1:20").every(60, "r1", 510, "B2:0 A:20")
	testCounts(t, map[string]countCase{
		"delimiters in IDs":            {odd, none, 1, ""},
		"an ID like its column":        {hourly().replaceAll("stops", "\nB,", "\nstop_id,").replaceAll("stop_times", ",B,", ",stop_id,"), none, 1, ""},
		"a long stop_sequence":         {hourly().replaceAll("stop_times", ",10\n", ",20240902080000\n"), none, 1, ""},
		"a zone between timed stops":   {flexible(5, "A:0 B:30 A:70"), none, 2, "6 rows of service on demand"},
		"a zone is the whole way":      {flexible(5, "A:0 A:70"), none, 2, ""},
		"a zone at the end":            {flexible(99, "A:0 B:30 A:70"), none, 2, "only its timed part"},
		"a station that is not listed": {platforms, none, 1, "2 of 2 trips"},
		"a stop that is not listed":    {newFeed().every(60, "r1", 480, "A:0 Z:30 A:70"), none, 2, `"Z", which is not in stops.txt`},
		"a wrong time on the way":      {newFeed().every(60, "r1", 480, "A:0 B:90 C:40 A:70"), none, 2, "timed from the others"},
		"trips of no duration":         {newFeed().every(60, "r1", 480, "A:0 D:0").every(60, "r1", 510, "D:0 A:0"), none, 1, "no time passes"},
		"trips that are too fast":      {hourly().replace("stops", "50.01", "55"), none, 1, "over 400 km/h"},
		"unknown files and columns": {
			hourly().with("frequency", "x\n").with("shapes", "x\n").column("trips", "depot", func([]string) string { return "" }),
			none, 1, "does not define them: frequency.txt, depot in trips.txt",
		},
		"a comma without quotes": {hourly().replace("trips", "r1-A-480", "r1-A-480,x"), none, 1, "trips.txt: line 2 is the first with more cells"},
		"a day both added and removed": {
			hourly().with("calendar_dates", "service_id,date,exception_type\nall,20240903,1\nall,20240903,2\n"), none, 1, "calendar_dates.txt has differing rows for all",
		},
		"times of a trip that is not listed": {hourly().replace("trips", "r1,all,r1-A-480\n", ""), none, 1, "1 trip that trips.txt lacks, and they were not used: r1-A-480"},
		"transfers without a type":           {hourly().with("transfers", "from_stop_id,to_stop_id\nA,B\n"), none, 1, "no column transfer_type, so the file was not used"},
		"two time zones":                     {hourly().replace("agency", "Oslo", "London"), none, 1, "time zones"},
	})
}

func TestRefusesToLoseAService(t *testing.T) {
	for want, f := range map[string]feed{
		"the vehicles of route 2 cannot be counted":                   hourly().every(60, "r2", 480, "C:9 D:5"),
		"2 of the 14 trips that were read have fewer than two stop t": hourly().with("trips", "r2,all,x\nr2,all,y\n"),
		`transfers.txt: line 2: transfer_type is "linked"`:            hourly().with("transfers", "transfer_type\nlinked\n"),
	} {
		formattest.Refused(t, f.save(t), format.Options{}, want)
	}
}
