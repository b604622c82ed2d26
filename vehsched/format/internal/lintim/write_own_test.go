package lintim

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
	"github.com/taktfleet/taktfleet/vehsched/internal/balance"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// twiceEachWay ties only departures, as LinTim does, and its arrivals are uneven.
var twiceEachWay = testfolder.Changes{
	conceptFile: "1; 1; 1; 2",
	privateFile: "DM_method; \"FSFS\"\ndefault_edges_file; \"basis/Links.giv\"",
	edgesFile:   "-", "basis/Links.giv": "1; 1; 2; 12.5; 8; 10\n", headwaysFile: "-",
	eventsFile: "11; departure; 1; 1; 0; >; 1\n12; arrival; 2; 1; 0; >; 1\n21; departure; 1; 1; 0; >; 2\n22; arrival; 2; 1; 0; >; 2\n" +
		"31; departure; 2; 1; 0; <; 1\n32; arrival; 1; 1; 0; <; 1\n41; departure; 2; 1; 0; <; 2\n42; arrival; 1; 1; 0; <; 2\n",
	activitiesFile: "1; drive; 11; 12; 8; 10; 0\n2; drive; 21; 22; 8; 10; 0\n3; drive; 31; 32; 8; 10; 0\n4; drive; 41; 42; 8; 10; 0\n" +
		"5; sync; 11; 21; 30; 30; 0\n6; sync; 31; 41; 30; 30; 0\n",
	timetableFile: "# event-id; time\n11; 0\n12; 8\n21; 30\n22; 39\n31; 15\n32; 23\n41; 45\n42; 53\n",
}

// written returns the files for today's plan, if there are times.
func written(t *testing.T, in *source.Input) fstest.MapFS {
	t.Helper()
	out := source.Output{Input: in, Options: source.WriteOptions{From: "8:00", Until: "10:00"}}
	in.Kind = "lintim"
	var err error
	if in.Timetable != nil {
		if out.Plan, err = vehsched.Count(t.Context(), in.LinePlan, in.Timetable); err != nil {
			t.Fatal(err)
		}
	}
	files, err := Write(t.Context(), out)
	if err != nil {
		t.Fatal(err)
	}
	folder := fstest.MapFS{"warnings": {}}
	for _, file := range files {
		folder[file.Name] = &fstest.MapFile{Data: file.Data}
		folder["warnings"].Data = append(folder["warnings"].Data, strings.Join(file.Warnings, "\n")...)
	}
	return folder
}

func readBack(t *testing.T, folder fstest.MapFS) *source.Input {
	t.Helper()
	in, err := Read(t.Context(), &source.Place{FS: folder}, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestADatasetIsWrittenBackWithItsOwnNumbersAndTimes(t *testing.T) {
	in := readChanged(t, twiceEachWay, source.Options{})
	folder := written(t, in)
	for name, want := range map[string]string{
		eventsFile: twiceEachWay[eventsFile], activitiesFile: twiceEachWay[activitiesFile], timetableFile: twiceEachWay[timetableFile],
		edgesFile: twiceEachWay["basis/Links.giv"], costsFile: "1; 12.5; 50.675", configFile: `DM_method; "FSFS"`, tripsFile: "; 21; 1; 30600; ",
	} {
		if got := string(folder[name].Data); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	if back := readBack(t, folder); !reflect.DeepEqual(back.LinePlan, in.LinePlan) || !reflect.DeepEqual(back.Timetable, in.Timetable) || back.Warnings() != nil {
		t.Errorf("came back as %+v", back)
	}
}

func TestEmptyRunsAreNoLinesOfTheUsersDataset(t *testing.T) {
	in := readChanged(t, testfolder.Changes{
		privateFile: "ptn_is_undirected; false", edgesFile: "+5; 2; 1; 4; 7; 9", conceptFile: "7; 1; 1; 2\n8; 1; 2; 1\n9; 1; 5; 2",
	}, source.Options{})
	if _, err := balance.AddEmptyRuns(in.LinePlan); err != nil {
		t.Fatal(err)
	}
	folder := written(t, in)
	if back := readBack(t, folder); !reflect.DeepEqual(back.LinePlan, in.LinePlan) || len(in.LinePlan.Lines) != 3 {
		t.Errorf("came back as %+v", back)
	}
	delete(folder, originalFile)
	if back := readBack(t, folder); !testfolder.Says(back, "are those of timetabling") || len(back.LinePlan.Lines) != 2 || back.LinePlan.Lines[0].Name != "7 / 9" {
		t.Errorf("without our own file: got %+v", back)
	}
}

// The keys are those that the readers of LinTim's core library ask for.
func TestLinTimsReadersFindAllThatTheyAskFor(t *testing.T) {
	for _, own := range []bool{true, false} {
		in := readChanged(t, twiceEachWay, source.Options{})
		if !own {
			in.Dataset = nil
		}
		folder := written(t, in)
		config, err := ean.NewFolder(&source.Place{FS: folder}, ".", "").ReadConfig(t.Context(), configFile)
		if err != nil {
			t.Fatal(err)
		}
		for key := range strings.FieldsSeq(`default_stops_file default_edges_file default_od_file default_lines_file default_pool_file
			default_pool_cost_file default_events_periodic_file default_activities_periodic_file default_timetable_periodic_file
			default_events_expanded_file default_activities_expanded_file default_trips_file default_vehicle_schedule_file
			ptn_is_undirected gen_conversion_length gen_conversion_coordinates period_length time_units_per_minute`) {
			if value := config.Text(key, ""); value == "" || strings.HasSuffix(key, "_file") && folder[value] == nil {
				t.Errorf("own %t: %s is %q", own, key, value)
			}
		}
	}
}

func TestFixedTimesApplyWhenTheSettingsAsk(t *testing.T) {
	changes := maps.Clone(twiceEachWay)
	changes[fixedTimesFile] = "21; 29; 31"
	if in := readChanged(t, changes, source.Options{}); in.LinePlan.FixedTimes != nil || !testfolder.Says(in, "is not true") {
		t.Errorf("unasked: got %+v", in)
	}
	changes[privateFile] += "\ntim_respect_fixed_times; true"
	want := []lineplan.FixedTime{{Trips: "1/forward/2", Stop: "1", Departure: &lineplan.Duration{Min: 29, Max: 31}}}
	if got := readChanged(t, changes, source.Options{}).LinePlan.FixedTimes; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	network, _, err := ReadNetwork(t.Context(), testfolder.Open(t, "lintim-small", changes), "", 0)
	if err != nil {
		t.Fatal(err)
	}
	turned := slices.Clone(network.Times)
	for i := range turned {
		turned[i] += 7
	}
	if rows := network.Rows(turned); len(rows) != 8 || rows[2] != (ean.EventTime{ID: 21, Time: 30}) {
		t.Errorf("a plain network's times do not count from its clock: %v", rows)
	}
}

func TestBufferedActivitiesAndLCMModelsAreReadAsLinTimReadsThem(t *testing.T) {
	changes := maps.Clone(oneTripEachWay)
	changes[privateFile] = "use_buffered_activities; true\nean_model_change; LCM_SIMPLIFICATION"
	changes[bufferedFile] = "1; drive; 1; 2; 9; 9; 0\n2; drive; 3; 4; 10; 10; 0\n3; change; 2; 3; 3; 32; 0\n4; change; 4; 1; 3; 8; 0"
	got := readChanged(t, changes, source.Options{}).LinePlan
	want := []lineplan.Connection{{Stop: "2", From: "1/backward", To: "1/forward", Wait: lineplan.Duration{Min: 3, Max: 8}}}
	if !reflect.DeepEqual(got.Connections, want) || got.Lines[0].Backward[1].Run.Min != 10 {
		t.Errorf("got %+v", got)
	}
}

func TestRequirementsAreWrittenOrNamed(t *testing.T) {
	in := readChanged(t, nil, source.Options{})
	linePlan := in.LinePlan
	linePlan.Lines[1].Frequency, linePlan.Lines[0].Symmetry = 3, new(0.0)
	linePlan.FixedTimes = []lineplan.FixedTime{{Trips: "2/forward/2", Stop: "4", Departure: &lineplan.Duration{Min: 58, Max: 62}}}
	linePlan.Intervals = []lineplan.Interval{{Stop: "2", Trips: []string{"1/backward", "2/forward"}, AtLeast: 4}}
	linePlan.Activities = []lineplan.Activity{{
		From: &lineplan.Event{Trips: "1/forward", Call: 2, Arrival: true}, To: lineplan.Event{Trips: "2/backward", Call: 2}, Time: lineplan.Duration{Min: 2, Max: 5},
	}}
	folder := written(t, in)
	if back := readBack(t, folder); !reflect.DeepEqual(back.LinePlan, linePlan) || !strings.HasSuffix(string(folder["warnings"].Data), ": symmetry") {
		t.Errorf("came back as %+v, with %s", back, folder["warnings"].Data)
	}
	delete(folder, originalFile)
	got := readBack(t, folder).LinePlan
	got.Activities[0].Name = ""
	if !reflect.DeepEqual(got.FixedTimes, linePlan.FixedTimes) || !reflect.DeepEqual(got.Intervals, linePlan.Intervals) || !reflect.DeepEqual(got.Activities, linePlan.Activities) {
		t.Errorf("without our own file: got %+v", got)
	}
}
