package gtfs_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
)

func expectTexts(t *testing.T, written, want feed) {
	t.Helper()
	for file, text := range want {
		if !strings.Contains(written[file], text) {
			t.Errorf("%s is %q, and lacks %q", file, written[file], text)
		}
	}
}

func TestABlockKeepsItsIDInAnySpelling(t *testing.T) {
	for _, id := range []string{"Süd-1", "S\xfcd-1", `"a, ""b"""`} {
		// The last trip has a block of its own today, and joins the first.
		f := outAndBack().add("r1", 540, "A:0 B:20")
		f["trips"] = "route_id,service_id,trip_id,block_id\nr1,all,r1-A-480," + id + "\nr1,all,r1-B-510," + id + "\nr1,all,r1-A-540,x\n"
		in := readDay(t, f.save(t), format.Options{})
		expectTexts(t, writtenBack(t, in, blocksOf(t, in)), feed{"trips.txt": strings.Replace(f["trips"], ",x\n", ","+id+"\n", 1)})
	}
}

func TestRouteTypesInOneBlockAreNamed(t *testing.T) {
	f := newFeed().with("routes", "r7,n,7,700\n").add("r1", 480, "A:0 B:20").add("r7", 510, "B:0 A:20")
	in := readDay(t, f.save(t), format.Options{})
	formattest.Says(t, in.Notes, "route types 3 and 700")
	files, err := format.WriteDay(t.Context(), in, blocksOf(t, in), nil)
	if err != nil {
		t.Fatal(err)
	}
	formattest.Says(t, files[0].Warnings, "1 block with more than one route_type")

	period := f.read(t, format.Options{Period: "24h"})
	written := formattest.Write(t, format.GTFS, period, formattest.Today(t, period), format.WriteOptions{})
	formattest.Says(t, written.Warnings, "1 block with more than one route_type")
}

func TestDeparturesThatAreWrittenOutTakeAlongAllThatNamesThem(t *testing.T) {
	f := newFeed().add("r1", 0, "A:0 B:29").add("r2", 0, "B:0 A:25").add("r2", 600, "C:0 D:9").
		set("frequencies", "trip_id,start_time,end_time,headway_secs,exact_times\nr1-A-0,08:00:00,09:00:00,1800,1\nr2-B-0,08:00:00,09:30:00,1800,0\n").
		set("transfers", "from_trip_id,to_trip_id,transfer_type,min_transfer_time\nr1-A-0,r2-B-0,4,\nr2-B-0,r1-A-0,1,\nr1-A-0,r2-C-600,2,60\n").
		set("attributions", "attribution_id,trip_id,organization_name\nx,r1-A-0,Firm\n").
		set("translations", "table_name,field_name,language,translation,record_id\ntrips,trip_headsign,fr,Gare,r1-A-0\n"+
			"attributions,organization_name,fr,Firme,x\nstops,stop_name,fr,Quai,r1-A-0\n")
	options := format.Options{Turnaround: "5"}
	in := readDay(t, f.save(t), options)
	p := blocksOf(t, in)
	written := writtenBack(t, in, p)
	expectTexts(t, written, feed{
		"transfers.txt": "time\nr1-A-0,r2-B-0@083000,4,\nr1-A-0@083000,r2-B-0@090000,4,\nr2-B-0,r1-A-0@083000,1,\n" +
			"r1-A-0,r2-C-600,2,60\nr1-A-0@083000,r2-C-600,2,60\n",
		"attributions.txt": "x,r1-A-0,Firm\nx@083000,r1-A-0@083000,Firm\n",
		"translations.txt": "Gare,r1-A-0@083000\nattributions,organization_name,fr,Firme,x\nattributions,organization_name,fr,Firme,x@083000\nstops,",
		"stop_times.txt":   "timepoint\nr1-A-0,08:00:00,08:00:00,A,0,1\nr1-A-0,08:29:00,08:29:00,B,10,1\nr2-B-0,08:00:00,08:00:00,B,0,0\n",
	})
	maps.DeleteFunc(written, func(name, _ string) bool { return strings.Contains(name, "_supplement") })
	if again := blocksOf(t, readDay(t, written.save(t), options)); len(again.Blocks) != len(p.Blocks) || len(again.Service.Links) != 2 {
		t.Errorf("read back, it has %d blocks for %d, and the links %v", len(again.Blocks), len(p.Blocks), again.Service.Links)
	}
}

func TestDepotsAndEmptyRunsAreWrittenAsASupplement(t *testing.T) {
	in := readDay(t, newFeed().add("r1", 2, "A:0 B:20").add("r1", 40, "C:0 A:20").save(t), format.Options{})
	s := *in.Service
	depot := len(s.Stops)
	s.Stops = append(slices.Clone(s.Stops), day.Stop{ID: "A", Name: "Yard", Lat: 49.99, Lon: 8, Placed: true, Station: depot, Terminal: depot})
	s.Depots = []day.Depot{{ID: "A", Stop: depot}}
	s.Vehicles = []day.VehicleType{{ID: "battery", RangeKm: 100}}
	p := &day.Plan{Service: &s, Blocks: []day.Block{{ID: "b", Trips: []int{0, 1}, Depot: &s.Depots[0], Vehicle: &s.Vehicles[0], Km: 8}}}
	written := writtenBack(t, in, p)
	expectTexts(t, written, feed{
		"stops_supplement.txt":      "A-2,Yard,49.99,8,0,garage\n",
		"routes_supplement.txt":     "empty-1,n,Empty runs,3\n",
		"trips_supplement.txt":      "empty-1,dates-20240901,empty@1,,pull-out\nempty-1,all,empty@2,b,deadhead\nempty-1,all,empty@3,b,pull-back\n",
		"stop_times_supplement.txt": "empty@1,23:57:39,23:57:39,A-2,1,1,1\nempty@1,24:02:00,24:02:00,A,2,1,1\nempty@2,00:22:00,00:22:00,B,1,1,1\n",
		"calendar_supplement.txt":   "dates-20240901,20240901,20240928,1,1,1,1,1,1,1\n",
		"blocks.csv":                "A,battery,1.2,8.0,97.3,\n",
	})
	for date, trips := range written.tripsByDate(t) {
		expectNoOverlap(t, date, trips)
	}
}

func TestTheNightIsReadFromADayThatHasOneBeforeIt(t *testing.T) {
	f := newFeed().every(60, "r1", 1440, "A:0 B:20").every(60, "r1", 1470, "B:0 A:20")
	formattest.Says(t, f.read(t, format.Options{From: "01:00"}).Notes, "--date 2024-09-03")
	formattest.Refused(t, f.save(t), format.Options{From: "01:00", Date: "2024-09-02"}, "--from 25:00")
}
