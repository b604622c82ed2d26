package lintim

import (
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
)

func writtenPlan(t *testing.T) (files []source.File, vehicles int) {
	t.Helper()
	in := readChanged(t, oneTripEachWay, source.Options{Turnaround: "20"})
	in.LinePlan.Defaults.Turnaround, in.LinePlan.Lines[0].Fleet = 20, "tram"
	result, err := vehsched.Count(t.Context(), in.LinePlan, in.Timetable)
	if err != nil {
		t.Fatal(err)
	}
	files, err = Write(t.Context(), source.Output{Input: in, Plan: result, Options: source.WriteOptions{From: "8:00", Until: "12:00"}})
	if err != nil {
		t.Fatal(err)
	}
	return files, result.Vehicles
}

func TestFilesHaveTheColumnsThatLinTimCounts(t *testing.T) {
	columns := map[string]int{
		configFile: 2, stopsFile: 5, edgesFile: 6, headwaysFile: 2, conceptFile: 4, namesFile: 2, eventsFile: 7, activitiesFile: 7,
		poolFile: 3, costsFile: 3, demandFile: 3, timetableFile: 2, dayEventsFile: 6, dayActivitiesFile: 8, tripsFile: 9, scheduleFile: 13,
	}
	files, _ := writtenPlan(t)
	for _, file := range files {
		for line := range strings.Lines(string(file.Data)) {
			if want := columns[file.Name]; file.Name != originalFile && strings.Count(line, ";")+1 != want {
				t.Errorf("%s: %q does not have %d columns", file.Name, line, want)
			}
		}
		delete(columns, file.Name)
	}
	if len(columns) > 0 {
		t.Errorf("missing: %v", columns)
	}
}

func TestVehiclesRunEveryTripOfTheDayWithTimeToTurn(t *testing.T) {
	files, want := writtenPlan(t)
	type standing struct{ stop, since int }
	vehicles, trips := map[int]standing{}, map[int]bool{}
	err := ean.FolderOf(files, "").Records(t.Context(), scheduleFile, nil, func(r *ean.Record) {
		if r.Cell(3) != "TRIP" {
			return
		}
		if last, out := vehicles[r.Int(1)]; out && (last.stop != r.Int(6) || r.Int(7) < last.since+20*60) {
			r.Failf("the vehicle is at %+v", last)
		}
		vehicles[r.Int(1)], trips[r.Int(4)] = standing{r.Int(10), r.Int(11)}, true
	})
	if err != nil || len(vehicles) != want || len(trips) != 4*4 { // four trips in each of four hours
		t.Errorf("got %d vehicles of %d and %d trips, %v", len(vehicles), want, len(trips), err)
	}
}

func TestAChangeToLinTimsFilesWinsOverOurOwn(t *testing.T) {
	files, _ := writtenPlan(t)
	changes := testfolder.Changes{demandFile: "-", limitsFile: "-"}
	for _, file := range files {
		changes[file.Name] = string(file.Data)
	}
	if in := readChanged(t, changes, source.Options{}); in.LinePlan.Lines[0].Fleet != "tram" {
		t.Errorf("unchanged: got %+v", in)
	}
	changes[privateFile] = "vs_turn_over_time; 7"
	if in := readChanged(t, changes, source.Options{}); in.LinePlan.Defaults.Turnaround != 7 || !testfolder.Says(in, "has changed") {
		t.Errorf("changed: got %+v", in)
	}
}

func TestTheWrittenTurnaroundIsTheLeastOfAnyLine(t *testing.T) {
	linePlan := readChanged(t, nil, source.Options{}).LinePlan
	linePlan.Lines[1].Turnaround = new(2)
	files, err := Write(t.Context(), source.Output{Input: &source.Input{LinePlan: linePlan}})
	at := slices.IndexFunc(files, func(file source.File) bool { return file.Name == configFile })
	if err != nil || !strings.Contains(string(files[at].Data), "vs_turn_over_time; 2\n") {
		t.Errorf("got %v, %v", files, err)
	}
}
