package timpasslib

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

const activities = "Activities.csv"

func readChanged(t *testing.T, changes testfolder.Changes) *source.Input {
	t.Helper()
	in, err := Read(t.Context(), testfolder.Open(t, "timpasslib-small", changes), source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func timesOf(t *testing.T, in *source.Input) model.Times {
	t.Helper()
	times, err := model.New(in.LinePlan).TimesOf(in.Timetable)
	if err != nil {
		t.Fatal(err)
	}
	return times
}

func TestAnInstanceBecomesALinePlanWithItsTimes(t *testing.T) {
	in := readChanged(t, nil)
	got := in.LinePlan
	if len(got.Lines) != 2 || got.Lines[0].Name != "1 / 2" || got.Lines[0].Frequency != 2 || got.Lines[0].Spacing != "" || got.Lines[1].Backward != nil {
		t.Errorf("got lines %+v", got.Lines)
	}
	// The way back has no headway, so the track has none.
	if want := []lineplan.Interval{{Stop: "1", Trips: []string{"1/forward", "3/forward"}, AtLeast: 3}}; !reflect.DeepEqual(got.Intervals, want) || got.Tracks != nil {
		t.Errorf("got intervals %+v and tracks %+v", got.Intervals, got.Tracks)
	}
	if got.Demand.MinTransfer != 4 || got.Demand.ChangePenalty != 5 || len(got.Demand.Flows) != 2 {
		t.Errorf("got demand %+v", got.Demand)
	}
	want := model.Times{{0, 10}, {30, 40}, {15, 25}, {45, 55}, {50, 59, 60, 125}, {20, 85, 86, 95}} // a drive is longer than the period
	if times := timesOf(t, in); !reflect.DeepEqual(times, want) {
		t.Errorf("got times %v", times)
	}
}

func TestActivitiesBecomeThePlainestRequirements(t *testing.T) {
	const bothWays = "16; headway; 5; 15; 3; 57\n17; headway; 7; 15; 3; 57\n"
	const arrivals = "18; headway; 2; 10; 3; 57\n19; headway; 4; 10; 3; 57\n20; headway; 6; 16; 3; 57\n21; headway; 8; 16; 3; 57\n" +
		"22; sync; 2; 4; 30; 30\n23; sync; 6; 8; 30; 30"
	for more, want := range map[string]string{
		bothWays:                   `"tracks":[{"from":"1","to":"2","headway":3}]`,
		bothWays + arrivals:        `"headway":3,"overtaking":false}`,
		"16; change; 10; 7; 4; 50": `{"stop":"2","from":"3/forward","to":"1/backward/2","wait":[4,50]}`,
		"16; sync; 1; 11; 0; 5":    `"from":{"trips":"1/forward/1","call":1},"to":{"trips":"3/forward","call":2},"time":[0,5]`,
		"16; sync; 2; 4; 28; 32":   `"spacing":"free"`,
		"16; headway; 5; 15; 3; 57\n17; headway; 15; 7; 3; 57\n18; headway; 1; 9; 9; 57": `"name":"headway activity 18"`,
		"16; turnaround; 2; 5; 6; 65": `{"id":"2","turnaround":6}`,
	} {
		in := readChanged(t, testfolder.Changes{activities: "+" + more})
		if got, err := json.Marshal(in.LinePlan); err != nil || !strings.Contains(string(got), want) {
			t.Errorf("%s: got %s, want %s", more, got, want)
		}
	}
}

func TestWhatIsLeftOutIsNamed(t *testing.T) {
	for want, changes := range map[string]testfolder.Changes{
		"all got the shortest":                         {activities: "+16; change; 4; 11; 2; 61"},
		"breaks the bounds of 1 of the network's":      {activities: "+16; sync; 2; 5; 6; 7"},
		"not known, and were left out: vehicles":       {"Config.csv": "+vehicles; 3"},
		"Today's timetable is LBRTimetable.csv":        {TimetableName: "-", "LBRTimetable.csv": timetable("0 10 30 40 15 25 45 55 50 59 0 5 20 25 26 35")},
		"--plan or --today takes one: my-solution.txt": {"my-solution.txt": "1; 0"},
	} {
		if in := readChanged(t, changes); !testfolder.Says(in, want) || in.Timetable == nil {
			t.Errorf("got %q %q, want %q", in.Notes(), in.Warnings(), want)
		}
	}
}

func TestAnEventsOwnPeriodGivesItsLinesFrequency(t *testing.T) {
	const events = "1; departure; 1; 1; >; 15\n2; arrival; 2; 1; >; 15"
	changes := testfolder.Changes{
		"Events.csv": "event_id; type; stop_id; line_id; line_direction; period\n" + events,
		activities:   "1; drive; 1; 2; 28; 28", TimetableName: "1; 10\n2; 8",
	}
	if got, want := timesOf(t, readChanged(t, changes)), (model.Times{{10, 38}, {25, 53}, {40, 68}, {55, 83}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
	changes["Events.csv"] = events
	if _, err := Read(t.Context(), testfolder.Open(t, "timpasslib-small", changes), source.Options{}); err == nil || !strings.Contains(err.Error(), "name it so in a header") {
		t.Errorf("without a header: got %v", err)
	}
}

func timetable(times string) string {
	var text strings.Builder
	for i, time := range strings.Fields(times) {
		fmt.Fprintf(&text, "%d; %s\n", i+1, time)
	}
	return text.String()
}

func TestUnevenArrivalsAreLevelledOnlyIfTheFleetStays(t *testing.T) {
	late := testfolder.Changes{"Timetable.csv": timetable("0 10 30 42 15 25 45 55 50 59 0 5 20 25 26 35")}
	if in := readChanged(t, late); timesOf(t, in)[1][1] != 40 || !testfolder.Says(in, "1 arrival by at most 120 s") {
		t.Errorf("got %v and %q", timesOf(t, in), in.Notes())
	}
	// With a turnaround of 5 only the earlier of the two arrivals makes its turn.
	in, err := Read(t.Context(), testfolder.Open(t, "timpasslib-small", late), source.Options{Turnaround: "5"})
	if err != nil || timesOf(t, in)[1][1] != 42 {
		t.Errorf("got %v, %v", timesOf(t, in), err)
	}
}

func TestALineWhoseFleetRestsOnUnevenArrivalsIsTiedAsItsInstanceTiesIt(t *testing.T) {
	uneven := testfolder.Changes{TimetableName: timetable("0 10 30 42 15 25 45 57 14 23 24 89 31 96 97 106")}
	in, err := Read(t.Context(), testfolder.Open(t, "timpasslib-small", uneven), source.Options{Turnaround: "5"})
	if err != nil {
		t.Fatal(err)
	}
	if got := in.LinePlan; got.Lines[0].Spacing != lineplan.Free || len(got.Activities) != 2 || got.Activities[1].Time.Min != 30 || timesOf(t, in)[1][1] != 42 {
		t.Errorf("got %+v", got)
	}
}

func TestAnIncompleteTimetableIsLeftOut(t *testing.T) {
	if in := readChanged(t, testfolder.Changes{"Timetable.csv": "1; 0"}); in.Timetable != nil || !testfolder.Says(in, "no time for event 2") {
		t.Errorf("got %+v", in)
	}
}

func TestPassengersWeighTheirShortestRoutes(t *testing.T) {
	network, _, err := ReadNetwork(t.Context(), testfolder.Open(t, "timpasslib-small", nil), "", 0)
	if err != nil {
		t.Fatal(err)
	}
	got := map[int]float64{}
	for _, a := range network.Activities {
		if a.Weight > 0 {
			got[a.ID] = a.Weight
		}
	}
	if want := map[int]float64{5: 20, 6: 20, 7: 20, 10: 8}; !reflect.DeepEqual(got, want) { // line 3 is the quicker both ways
		t.Errorf("got %v", got)
	}
}

func TestBadInstancesNameTheCause(t *testing.T) {
	for want, changes := range map[string]testfolder.Changes{
		"Config.csv is missing":                            {"Config.csv": "-"},
		"Activities.csv: line 17: event 99 is not in":      {activities: "+16; drive; 1; 99; 1; 2"},
		"activity 16 makes a trip of line 1 branch":        {activities: "+16; drive; 1; 4; 1; 2"},
		"activity 16 is a wait, but leads from line 1":     {activities: "+16; wait; 2; 5; 1; 2"},
		"Events.csv: line 18: event 1 is given twice":      {"Events.csv": "+1; arrival; 1; 1; >; 1"},
		"event 17 of line 1 is on no trip":                 {"Events.csv": "+17; arrival; 1; 1; >; 1"},
		"starts with event 17 ends in a departure":         {"Events.csv": "+17; departure; 1; 1; >; 3"},
		"OD.csv: line 4: customers: -1 is negative":        {"OD.csv": "+1; 2; -1"},
		"Timetable.csv: line 17: event 1 has two times":    {"Timetable.csv": "+1; 7"},
		`line 18: the direction is "up", and must be > or`: {"Events.csv": "+17; arrival; 1; 1; up; 1"},
	} {
		if _, err := Read(t.Context(), testfolder.Open(t, "timpasslib-small", changes), source.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("+", "+16; headway; 2; 10; 3; 57\n17; sync; 2; 4; 20; 20", "+", "+period_length; 7")
	f.Add("+17; departure; 3; 4; <; 1\n18; arrival; 3; 4; <; 1", "+16; drive; 17; 18; 0; 0", "+17; 0\n18; 0", "+")
	f.Fuzz(func(t *testing.T, events, more, times, config string) {
		place := testfolder.Open(t, "timpasslib-small", testfolder.Changes{"Events.csv": events, activities: more, "Timetable.csv": times, "Config.csv": config})
		_, _, _ = ReadNetwork(t.Context(), place, "", 0)
		if in, err := Read(t.Context(), place, source.Options{}); err == nil && in.LinePlan.Validate() == nil {
			timesOf(t, in)
		}
	})
}
