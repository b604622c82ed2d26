package lintim

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

const privateFile = "basis/Private-Config.cnf"

func readChanged(t *testing.T, changes testfolder.Changes, options source.Options) *source.Input {
	t.Helper()
	in, err := Read(t.Context(), testfolder.Open(t, "lintim-small", changes), options)
	if err == nil {
		err = in.LinePlan.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestADatasetBecomesALinePlan(t *testing.T) {
	in := readChanged(t, nil, source.Options{})
	got := in.LinePlan
	run := func(least, most int) *lineplan.Duration { return &lineplan.Duration{Min: least, Max: most} }
	wantLines := []lineplan.Line{
		{ID: "1", Frequency: 2, Forward: []lineplan.Call{{Stop: "1"}, {Stop: "2", Run: run(8, 10)}, {Stop: "3", Run: run(11, 13)}}},
		{ID: "2", Frequency: 7, Forward: []lineplan.Call{{Stop: "4"}, {Stop: "2", Run: run(6, 6)}, {Stop: "1", Run: run(8, 10)}}},
	}
	wantDemand := &lineplan.Demand{MinTransfer: 2, ChangePenalty: 10, Flows: []lineplan.Flow{
		{Origin: "1", Destination: "3", Passengers: 40}, {Origin: "3", Destination: "4", Passengers: 12.5},
	}}
	if !reflect.DeepEqual(got.Lines, wantLines) || !reflect.DeepEqual(got.Demand, wantDemand) {
		t.Errorf("got lines %+v and demand %+v", got.Lines, got.Demand)
	}
	if got.Defaults != (lineplan.Defaults{Dwell: *run(1, 3), Turnaround: 4}) || len(got.Stops) != 4 || got.Stops[1].Name != "Mühle" || got.Tracks != nil {
		t.Errorf("got %+v", got)
	}
	for _, words := range []string{"Global-Config.cnf is missing", "1 line of frequency 0", "7 passengers", "do not apply"} {
		if !testfolder.Says(in, words) {
			t.Errorf("nothing says %q: %q %q", words, in.Notes(), in.Warnings())
		}
	}
}

func TestHeadwaysApplyWhenTheSettingsOrTheOptionAsk(t *testing.T) {
	for _, c := range []struct {
		setting, option string
		tracks          int
	}{
		{`ean_model_headway; "SIMPLE"`, "", 0},
		{`ean_construction_target_model_headway; "SIMPLE"`, "", 3},
		{`ean_construction_target_model_headway; "SIMPLE"`, "off", 0},
		{"", "on", 3},
	} {
		in := readChanged(t, testfolder.Changes{privateFile: c.setting}, source.Options{LinTimHeadways: c.option})
		if len(in.LinePlan.Tracks) != c.tracks || c.tracks > 0 && (*in.LinePlan.Tracks[0].Headway != 3 || !testfolder.Says(in, "Headway.giv apply")) {
			t.Errorf("%+v: got %+v, %q", c, in.LinePlan.Tracks, in.Notes())
		}
	}
}

func TestParallelEdgesAreTracksOfTheirOwn(t *testing.T) {
	changes := testfolder.Changes{edgesFile: "+5; 2; 1; 4; 5; 5", headwaysFile: "+5; 6", conceptFile: "+4; 1; 5; 1"}
	got := readChanged(t, changes, source.Options{LinTimHeadways: "on"}).LinePlan
	if got.Lines[0].Forward[1].Track != "1" || got.Lines[2].Forward[1].Track != "5" || got.Lines[0].Forward[2].Track != "" {
		t.Errorf("got %+v", got.Lines)
	}
}

func TestStationLimitsApplyWhenTheSettingsAsk(t *testing.T) {
	got := readChanged(t, testfolder.Changes{privateFile: "ean_individual_station_limits; true"}, source.Options{}).LinePlan
	if got.Defaults.Dwell != (lineplan.Duration{Min: 2, Max: 3}) || *got.Stops[1].MinTransfer != 4 { // every dwell is at that stop
		t.Errorf("got %+v and %+v", got.Defaults, got.Stops[1])
	}
}

func TestOppositeDirectedLinesAreJoined(t *testing.T) {
	got := readChanged(t, testfolder.Changes{
		privateFile: "ptn_is_undirected; false", edgesFile: "+5; 2; 1; 4; 7; 9", conceptFile: "1; 1; 1; 2\n2; 1; 2; 1\n3; 1; 5; 2",
	}, source.Options{}).LinePlan.Lines
	if len(got) != 2 || got[0].OneWay || got[0].Backward[1].Run.Min != 7 || got[0].Name != "1 / 3" || !got[1].OneWay {
		t.Errorf("got %+v", got)
	}
}

// oneTripEachWay is a network for line 1 alone, as old versions of LinTim write it.
var oneTripEachWay = testfolder.Changes{
	conceptFile:    "1; 1; 1; 2",
	eventsFile:     "1; departure; 2; 1; 0\n2; arrival; 1; 1; 0\n3; departure; 1; 1; 0\n4; arrival; 2; 1; 0",
	activitiesFile: "1; drive; 1; 2; 9; 9; 0\n2; drive; 3; 4; 8; 10; 0",
	timetableFile:  "1; 55\n2; 4\n3; 10\n4; 20",
}

func TestANetworkOfFirstRepetitionsIsRepeated(t *testing.T) {
	in := readChanged(t, oneTripEachWay, source.Options{})
	var got []string
	for _, trip := range in.Timetable {
		got = append(got, fmt.Sprint(trip.ID, " ", trip.Calls[0].Stop, " ", *trip.Calls[0].Departure, *trip.Calls[1].Arrival))
	}
	if want := []string{"1/forward/1 2 55 64", "1/forward/2 2 25 34", "1/backward/1 1 10 20", "1/backward/2 1 40 50"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestANetworkOfOtherLinesIsLeftOut(t *testing.T) {
	changes := maps.Clone(oneTripEachWay)
	delete(changes, conceptFile)
	if in := readChanged(t, changes, source.Options{}); in.Timetable != nil || len(in.LinePlan.Lines) != 2 || !testfolder.Says(in, "another route") {
		t.Errorf("got %+v", in)
	}
}

func TestBadDatasetsNameFileLineAndCause(t *testing.T) {
	nested := testfolder.Changes{privateFile: "include; 0.cnf"}
	for i := range 20 {
		nested[fmt.Sprintf("basis/%d.cnf", i)] = fmt.Sprintf("include; %d.cnf", i+1)
	}
	for want, changes := range map[string]testfolder.Changes{
		"Private-Config.cnf: line 1: the includes form a cycle":      {privateFile: `include; "../basis/Config.cnf"`},
		"nested deeper than the limit":                               nested,
		"the included file Other.cnf is missing":                     {privateFile: "include; Other.cnf"},
		"line 1: period_length: 100000 is outside the limits":        {privateFile: "period_length; 100000"},
		"does not set period_length":                                 {configFile: "ptn_name; x"},
		"neither true nor false":                                     {privateFile: "ptn_is_undirected; maybe"},
		"basis/Stop.giv is missing":                                  {stopsFile: "-"},
		"basis/Edge.giv: line 6: stop 9 is not in the file":          {edgesFile: "+5; 1; 9; 1; 2; 3"},
		"line 6: the lower bound 4 is above the upper bound 3":       {edgesFile: "+5; 1; 2; 1; 4; 3"},
		"line 6: there are 3 values, and 6 are needed":               {edgesFile: "+5; 1; 2"},
		`lower-bound: "x" is not a number`:                           {edgesFile: "+5; 1; 2; 1; x; 3"},
		"line-id 1: edge 4 from stop 4 to 5 does not go on":          {conceptFile: "+1; 3; 4; 2"},
		"Line-Concept.lin: line 7: line-id 1 has frequency 3 here":   {conceptFile: "+1; 3; 2; 3"},
		"no line with a frequency above 0":                           {conceptFile: "1; 1; 1; 0"},
		"no line concept: line-planning/Line-Concept.lin is missing": {conceptFile: "-"},
	} {
		if _, err := Read(t.Context(), testfolder.Open(t, "lintim-small", changes), source.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	names := []string{privateFile, stopsFile, edgesFile, headwaysFile, limitsFile, conceptFile, demandFile, eventsFile, activitiesFile, timetableFile, originalFile}
	for i := range names {
		f.Add(uint8(i), "+\n5; 2; 1; 4; 7; 9")
		f.Add(uint8(i), oneTripEachWay[names[i]])
	}
	f.Add(uint8(0), "ptn_is_undirected; false\nean_individual_station_limits; true\ninclude; Config.cnf")
	f.Fuzz(func(t *testing.T, file uint8, text string) {
		changes := maps.Clone(oneTripEachWay)
		changes[names[int(file)%len(names)]] = text
		in, err := Read(t.Context(), testfolder.Open(t, "lintim-small", changes), source.Options{LinTimHeadways: "on"})
		if err == nil && in.LinePlan.Validate() == nil && len(ean.Served(in.LinePlan)) != len(in.LinePlan.Stops) && !testfolder.Says(in, originalFile) {
			t.Errorf("the stops are not those served: %+v", in.LinePlan)
		}
	})
}

func TestTwoFixedTimesOverruleTheBoundsBetweenThem(t *testing.T) {
	changes := testfolder.Changes{
		conceptFile:    "1; 1; 1; 2",
		eventsFile:     "1; departure; 1; 1; 0; >; 1\n2; arrival; 2; 1; 0; >; 1\n3; departure; 2; 1; 0; <; 1\n4; arrival; 1; 1; 0; <; 1",
		activitiesFile: "1; drive; 1; 2; 68; 70; 0\n2; drive; 3; 4; 8; 10; 0",
		privateFile:    "tim_respect_fixed_times; true",
	}
	for fixed, want := range map[string]lineplan.Duration{
		"1; 50; 50\n2; 3; 3":   {Min: 73, Max: 73},
		"1; 50; 50\n2; 55; 55": {Min: 65, Max: 65},
		"1; 50; 50\n2; 59; 59": {Min: 68, Max: 70},
		"1; 50; 50\n2; 3; 4":   {Min: 68, Max: 70},
	} {
		changes[fixedTimesFile] = fixed
		in := readChanged(t, changes, source.Options{})
		if got := *in.LinePlan.Lines[0].Forward[1].Run; got != want || testfolder.Says(in, "replace the bounds") != (want.Min == want.Max) {
			t.Errorf("%q: got %v, %q", fixed, got, in.Warnings())
		}
	}
}
