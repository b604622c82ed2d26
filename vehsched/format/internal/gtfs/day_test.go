package gtfs_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

func readDay(t *testing.T, path string, options format.Options) *format.DayInput {
	t.Helper()
	in, err := format.ReadDay(t.Context(), path, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(in.Close)
	return in
}

func blocksOf(t *testing.T, in *format.DayInput) *day.Plan {
	t.Helper()
	p, err := day.Blocks(t.Context(), in.Service)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// writtenBack returns the files of the feed by their whole names, and the sheets beside it.
func writtenBack(t *testing.T, in *format.DayInput, p *day.Plan) feed {
	t.Helper()
	files, err := format.WriteDay(t.Context(), in, p, nil)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(files[0].Data), int64(len(files[0].Data)))
	if err != nil {
		t.Fatal(err)
	}
	written := feed{}
	for _, file := range archive.File {
		data, err := fs.ReadFile(archive, file.Name)
		if err != nil {
			t.Fatal(err)
		}
		written[file.Name] = string(data)
	}
	for _, file := range files[1:] {
		written[file.Name] = string(file.Data)
	}
	return written
}

func (f feed) set(file, text string) feed {
	f[file] = text
	return f
}

// outAndBack has the trips r1-A-480 and r1-B-510, which one bus can run.
func outAndBack() feed { return newFeed().add("r1", 480, "A:0 B:20").add("r1", 510, "B:0 A:20") }

func TestOnlyBlockIDChangesHoweverTheFileWasSaved(t *testing.T) {
	for name, c := range map[string][2]string{
		"no column, no last line end": {
			"route_id,service_id,trip_id\nr1,all,r1-A-480\n\nr1,never,other\nr1,all,r1-B-510",
			"route_id,service_id,trip_id,block_id\nr1,all,r1-A-480,#\n\nr1,never,other,\nr1,all,r1-B-510,#",
		},
		"mark, quotes and Windows line ends": {
			"\uFEFF\"trip_id\",trip_headsign,block_id,route_id,service_id\r\n\"r1-A-480\",\"a, \"\"b\"\"\r\nc\",\"\",r1,all\r\n r1-B-510 ,5\" gauge,,r1,all\r\n",
			"\uFEFF\"trip_id\",trip_headsign,block_id,route_id,service_id\r\n\"r1-A-480\",\"a, \"\"b\"\"\r\nc\",\"#\",r1,all\r\n r1-B-510 ,5\" gauge,#,r1,all\r\n",
		},
		"a title, semicolons, a code page and short rows": {
			"Trips\rroute_id;service_id;trip_id;trip_headsign;block_id\rr1;all;r1-A-480;Z\xfcrich\rr1;all;r1-B-510\r",
			"Trips\rroute_id;service_id;trip_id;trip_headsign;block_id\rr1;all;r1-A-480;Z\xfcrich;#\rr1;all;r1-B-510;;#\r",
		},
		"two files joined, and a trailing comma": {
			"route_id,service_id,trip_id\nr1,all,r1-A-480,\nroute_id,service_id,trip_id\nr1,all,r1-B-510\n",
			"route_id,service_id,trip_id,block_id\nr1,all,r1-A-480,#,\nroute_id,service_id,trip_id,block_id\nr1,all,r1-B-510,#\n",
		},
	} {
		f := outAndBack().set("trips", c[0]).set("shapes", "any\xff bytes")
		in := readDay(t, f.save(t), format.Options{})
		written := writtenBack(t, in, blocksOf(t, in))
		for file, text := range f.set("trips", strings.ReplaceAll(c[1], "#", "20240902-1")) {
			if written[file+".txt"] != text {
				t.Errorf("%s: %s is %q, want %q", name, file, written[file+".txt"], text)
			}
		}
	}
}

func TestAWideEncodingInAFolderOfAZipFileComesBackAsGTFSAsks(t *testing.T) {
	f := outAndBack()
	f["trips"], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(f["trips"])
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, text := range f {
		w, _ := archive.Create("export/" + name + ".txt")
		_, _ = w.Write([]byte(text))
	}
	path := filepath.Join(t.TempDir(), "feed.zip")
	if err := errors.Join(archive.Close(), os.WriteFile(path, packed.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	in := readDay(t, path, format.Options{})
	if written := writtenBack(t, in, blocksOf(t, in)); written["stops.txt"] != f["stops"] || !strings.HasSuffix(written["trips.txt"], "r1-B-510,20240902-1\n") {
		t.Errorf("got %q", written)
	}
}

func TestFrequenciesAreWrittenOutAndReadBackAsTheSameDay(t *testing.T) {
	const header, unused = "trip_id,start_time,end_time,headway_secs,exact_times\n", "other,06:00:00,07:00:00,600,0\n"
	f := newFeed().add("r1", 0, "A:0 C: B:20").add("r1", 510, "B:0 A:20").replace("trips", "r1-A-0", `"r1-A-0"`).
		set("frequencies", header+"r1-A-0,08:00:00,09:00:00,1800,1\n"+unused)
	f["stop_times"] = strings.TrimSuffix(f["stop_times"], "\n")
	in := readDay(t, f.save(t), format.Options{})
	written := writtenBack(t, in, blocksOf(t, in))
	for file, want := range map[string]string{
		"frequencies.txt": header + unused,
		"trips.txt":       "r1,all,\"r1-A-0\",20240902-1\nr1,all,\"r1-A-0@083000\",20240902-2\n",
		"stop_times.txt":  "A,10\nr1-A-0@083000,08:30:00,08:30:00,A,0\nr1-A-0@083000,,,C,10\nr1-A-0@083000,08:50:00,08:50:00,B,20\n",
	} {
		if !strings.Contains(written[file], want) {
			t.Errorf("%s is %q, and lacks %q", file, written[file], want)
		}
	}
	again := readDay(t, written.save(t), format.Options{}).Service
	same := func(a, b day.Trip) bool {
		return a.ID == b.ID && a.Departure == b.Departure && slices.Equal(a.Calls, b.Calls)
	}
	if !slices.EqualFunc(again.Trips, in.Service.Trips, same) || again.Published().Vehicles != 2 {
		t.Errorf("read back: %+v", again.Trips)
	}
}

func TestAShiftMovesTheTimesOfItsTripsAlone(t *testing.T) {
	f := newFeed().add("r1", 480, "A:0 C: B:20").add("r2", 499, "B:0 A:20")
	in := readDay(t, f.save(t), format.Options{})
	stairs, err := day.Savings(t.Context(), in.Service, day.Options{MaxShift: 3, Frozen: []string{"2"}})
	if err != nil {
		t.Fatal(err)
	}
	want := strings.NewReplacer("8:00:00", "07:59:00", "8:20:00", "08:19:00").Replace(f["stop_times"])
	if got := writtenBack(t, in, stairs.Last())["stop_times.txt"]; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// weekdaysAndSaturdays has the daily block 7. On Saturdays it has a third trip, and block 8 runs too.
func weekdaysAndSaturdays() feed {
	return outAndBack().add("r1", 540, "A:0 B:20").add("r1", 490, "A:0 B:20").with("calendar", "sat,0,0,0,0,0,1,0,20240902,20240929\n").
		set("trips", "route_id,service_id,trip_id,block_id\nr1,all,r1-A-480,7\nr1,all,r1-B-510,7\nr1,sat,r1-A-540,7\nr1,sat,r1-A-490,8\n")
}

func TestAnIDThatAnotherServiceKeepsIsNotGivenAgain(t *testing.T) {
	in := readDay(t, weekdaysAndSaturdays().save(t), format.Options{Date: "2024-09-02"})
	if got := writtenBack(t, in, blocksOf(t, in))["trips.txt"]; !strings.HasSuffix(got, "r1-B-510,20240902-1\nr1,sat,r1-A-540,7\nr1,sat,r1-A-490,8\n") {
		t.Errorf("got %q", got)
	}
	if notes := strings.Join(in.Coverage(), "\n"); !strings.Contains(notes, "cover 24 dates") || !strings.Contains(notes, "on 4 dates from 2024-09-07 to 2024-09-28 (Sat)") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestAllDatesAreCovered(t *testing.T) {
	f := weekdaysAndSaturdays()
	in, err := format.ReadCalendar(t.Context(), f.save(t), format.Options{Date: "2024-09-14"})
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	covering, err := day.Cover(t.Context(), in.Calendar)
	if err != nil || in.Service.Date != "2024-09-14" || !slices.Equal(covering.Needs, []day.Need{{Blocks: 2, Fewest: 2}, {Blocks: 1, Fewest: 1}}) {
		t.Fatal(err, in.Service.Date, covering)
	}
	if got := writtenBack(t, in, covering.All)["trips.txt"]; got != f["trips"] {
		t.Errorf("the published blocks are the best, and became %q", got)
	}
}

func TestTheRulesOfADay(t *testing.T) {
	table := func(rows string) string {
		return filepath.Join(feed{"runs.csv": "From;To;Minutes\n" + rows}.save(t), "runs.csv")
	}
	// The way back from B to A is estimated at 260.2 seconds.
	twice := func(route string) feed { return newFeed().add(route, 480, "A:0 B:20").add(route, 505, "A:0 B:20") }
	linked := func(kind string) feed {
		return outAndBack().set("transfers", "from_trip_id,to_trip_id,transfer_type\nr1-A-480,r1-B-510,"+kind+"\n")
	}
	for name, c := range map[string]struct {
		feed     feed
		options  format.Options
		vehicles int
	}{
		"a bus returns empty":    {twice("r1"), format.Options{Turnaround: "39s"}, 1},
		"a second too late":      {twice("r1"), format.Options{Turnaround: "40s"}, 2},
		"no estimates":           {twice("r1"), format.Options{EmptySpeed: "0"}, 2},
		"a tram does not":        {twice("rT"), format.Options{}, 2},
		"unless it has a speed":  {twice("rT"), format.Options{EmptySpeed: "20"}, 1},
		"or a table, either way": {twice("rT"), format.Options{EmptyRuns: table("a;b;5\n")}, 1},
		"or the way back's own":  {twice("rT"), format.Options{EmptyRuns: table("A;B;5\nB;A;5,5\n")}, 2},
		"the table forbids it":   {twice("r1"), format.Options{EmptyRuns: table("B;A;never\n")}, 2},
		"half the trip":          {outAndBack(), format.Options{Turnaround: "50%"}, 1},
		"a little more":          {outAndBack(), format.Options{Turnaround: "50.1%"}, 2},
		"passengers stay seated": {linked("4"), format.Options{Turnaround: "15"}, 1},
		"they must board again":  {linked("5"), format.Options{Turnaround: "15"}, 1},
		"twins":                  {outAndBack().add("r2", 480, "A:0 B:20"), format.Options{}, 2},
		"two routes":             {newFeed().add("r1", 480, "A:0 B:20").add("r2", 510, "B:0 A:20"), format.Options{}, 1},
		"one route each":         {newFeed().add("r1", 480, "A:0 B:20").add("r2", 510, "B:0 A:20"), format.Options{Fleets: "route"}, 2},
		"across the street":      {newFeed().add("rT", 480, "B:0 A:20").add("rT", 500, "A2:0 B:20"), format.Options{}, 1},
		"with no radius":         {newFeed().add("rT", 480, "B:0 A:20").add("rT", 500, "A2:0 B:20"), format.Options{TerminalRadius: "0"}, 2},
	} {
		if got := len(blocksOf(t, readDay(t, c.feed.save(t), c.options)).Blocks); got != c.vehicles {
			t.Errorf("%s: %d vehicles, want %d", name, got, c.vehicles)
		}
	}
	for want, options := range map[string]format.Options{
		"or today":                  {Turnaround: "soon"},
		"number of km/h":            {EmptySpeed: "-1"},
		`row 2: no stop has the ID`: {EmptyRuns: table("A;Z;5\n")},
	} {
		if _, err := format.ReadDay(t.Context(), outAndBack().save(t), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestTheSheetOfEmptyRunsReadsBackAsTheirTable(t *testing.T) {
	f := newFeed().add("r1", 480, "A:0 B:20").add("r1", 505, "A:0 B:20")
	in := readDay(t, f.save(t), format.Options{})
	sheets := writtenBack(t, in, blocksOf(t, in)).save(t)
	p := blocksOf(t, readDay(t, f.save(t), format.Options{EmptySpeed: "0", EmptyRuns: filepath.Join(sheets, "empty-runs.csv")}))
	if len(p.Runs) != 1 || p.Runs[0].Seconds != 261 {
		t.Errorf("got %+v", p.Runs)
	}
}
