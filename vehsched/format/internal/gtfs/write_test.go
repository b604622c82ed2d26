package gtfs_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"io/fs"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const attached = "taktfleet_lineplan.json"

func unpack(t *testing.T, file format.File) feed {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(file.Data), int64(len(file.Data)))
	if err != nil {
		t.Fatal(err)
	}
	f := feed{}
	for _, entry := range archive.File {
		data, err := fs.ReadFile(archive, entry.Name)
		if err != nil {
			t.Fatal(err)
		}
		f[strings.TrimSuffix(entry.Name, ".txt")] = string(data)
	}
	return f
}

func (f feed) rows(t *testing.T, file string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(f[file])).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

// countBlocks checks that each block goes on from where and when it stopped.
func (f feed) countBlocks(t *testing.T) int {
	t.Helper()
	first, last := map[string][]string{}, map[string][]string{}
	for _, call := range f.rows(t, "stop_times") {
		if last[call[0]] = call; first[call[0]] == nil {
			first[call[0]] = call
		}
	}
	var origin struct {
		PartOf map[string]string `json:"part_of"`
	}
	if err := json.Unmarshal([]byte(cmp.Or(f["taktfleet_origin.json"], "{}")), &origin); err != nil {
		t.Fatal(err)
	}
	terminal := func(stop string) string { return cmp.Or(origin.PartOf[stop], stop) }
	ends := map[string][]string{}
	for _, trip := range f.rows(t, "trips") {
		id, block := trip[2], trip[5]
		if end := ends[block]; end != nil && (terminal(end[3]) != terminal(first[id][3]) || end[1] > first[id][2]) {
			t.Fatalf("block %s goes on from %v with %v", block, end, first[id])
		}
		ends[block] = last[id]
	}
	return len(ends)
}

// roundTrip writes a plan, and checks the blocks and what is read back.
func roundTrip(t *testing.T, in *format.Input, result *plan.Plan, options format.WriteOptions) feed {
	t.Helper()
	file := formattest.Write(t, format.GTFS, in, result, options)
	back := formattest.Read(t, formattest.Save(t, file.Data), format.Options{})
	if got, want := formattest.JSON(t, back.LinePlan), formattest.JSON(t, in.LinePlan); got != want {
		t.Fatalf("got %s\nwant %s\n%v", got, want, back.Warnings)
	}
	if !reflect.DeepEqual(back.Timetable, result.Trips) {
		t.Error("the times changed")
	}
	f := unpack(t, file)
	if blocks, counted := f.countBlocks(t), formattest.Today(t, back).Vehicles; blocks != result.Vehicles || counted != result.Vehicles {
		t.Errorf("%d blocks and %d vehicles read back, want %d", blocks, counted, result.Vehicles)
	}
	return f
}

func TestAnyPlanIsReadBackWithItsLinePlanAndFleet(t *testing.T) {
	rng, written := rand.New(rand.NewPCG(4, 1)), 0
	for range 30 {
		in := &format.Input{LinePlan: testplan.Random(rng, testplan.Shape{Demand: true})}
		in.LinePlan.UnitSeconds = []int{0, 7, 30}[rng.IntN(3)]
		result, err := vehsched.Solve(t.Context(), in.LinePlan, vehsched.Options{Effort: 1, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if result.Status == plan.Optimal {
			roundTrip(t, in, result, format.WriteOptions{From: "23:00", Until: "25:00"})
			written++
		}
	}
	if written < 5 {
		t.Errorf("only %d line plans had a plan", written)
	}
}

func TestAFeedKeepsItsRoutesDayAndZone(t *testing.T) {
	in := hourly().every(60, "rT", 530, "A:0 C:4").read(t, format.Options{Date: "2024-09-05"})
	f := unpack(t, formattest.Write(t, format.GTFS, in, nil, format.WriteOptions{}))
	formattest.Says(t, []string{f["agency"], f["routes"], f["calendar"], f["stop_times"]},
		"North,https://example.com,Europe/Oslo", "rT,1,T,,900", "empty C-A,1,empty C-A,Empty run C – A,900",
		"20240905,20240905,0,0,0,0,1,0,0", "1/forward/1@16,21:20:00,21:20:00,B,2,0,0", "C,1,1,1")
}

func TestAnEditedFeedIsReadAsItIsNow(t *testing.T) {
	in := hourly().read(t, format.Options{Turnaround: "5"})
	f := unpack(t, formattest.Write(t, format.GTFS, in, nil, format.WriteOptions{}))
	back := f.replace("stop_times", "06:20:00,06:20:00", "06:21:00,06:21:00").read(t, format.Options{})
	formattest.Says(t, back.Warnings, attached+" was not used", "1/forward/1 no longer keeps to one clock face")
	if back.LinePlan.Defaults.Turnaround != 0 || outline(back) != "60: AB=1" {
		t.Errorf("got %s", formattest.JSON(t, back.LinePlan))
	}
}

func TestStopsWithoutCoordinatesGetMarkedPlaceholders(t *testing.T) {
	in := hourly().replace("stops", "50.01,8", ",").read(t, format.Options{})
	file := formattest.Write(t, format.GTFS, in, nil, format.WriteOptions{})
	formattest.Says(t, append(file.Warnings, unpack(t, file)["stops"]), "1 stop without lat and lon", "A,A,50,8,\n", "B,B,50.01,8.02,The position is a placeholder.")
}

func TestWritingRefusesWhatAFeedCannotHold(t *testing.T) {
	in := hourly().read(t, format.Options{})
	for want, c := range map[string]struct {
		in      *format.Input
		result  *plan.Plan
		options format.WriteOptions
	}{
		"a feed needs times":         {in: &format.Input{LinePlan: in.LinePlan}},
		"does not fit the line plan": {in: in, result: &plan.Plan{Status: plan.Feasible}},
		"shorter than the period":    {in: in, options: format.WriteOptions{From: "8:00", Until: "8:30"}},
		"is not a time zone":         {in: in, options: format.WriteOptions{Timezone: "+2"}},
		"--service-date":             {in: in, options: format.WriteOptions{Date: "today"}},
	} {
		if _, err := format.Write(t.Context(), format.GTFS, c.in, c.result, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
