package netzgrafik_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
)

// small returns the small Netzgrafik, with pairs of a pattern and its replacement applied.
func small(tb testing.TB, changes ...string) []byte {
	tb.Helper()
	text, err := os.ReadFile(testplan.Testdata(tb, "netzgrafik-small.json"))
	if err != nil {
		tb.Fatal(err)
	}
	for pair := range slices.Chunk(changes, 2) {
		pattern := regexp.MustCompile(pair[0])
		if !pattern.Match(text) {
			tb.Fatalf("nothing matches %s", pair[0])
		}
		text = pattern.ReplaceAllLiteral(text, []byte(pair[1]))
	}
	return text
}

func read(t *testing.T, text []byte, options format.Options) *format.Input {
	t.Helper()
	return formattest.Read(t, formattest.Save(t, text), options)
}

// trips gives each trip as "ID FROM DEPARTURE TO ARRIVAL".
func trips(in *format.Input) []string {
	var all []string
	for _, trip := range in.Timetable {
		first, last := trip.Calls[0], trip.Calls[len(trip.Calls)-1]
		all = append(all, fmt.Sprintln(trip.ID, first.Stop, *first.Departure, last.Stop, *last.Arrival))
	}
	return all
}

func TestReadsFrequenciesOffsetsAndOneWayRuns(t *testing.T) {
	in := read(t, small(t), format.Options{})
	if in.Kind != format.Netzgrafik || in.LinePlan.Period != 120 || len(in.Timetable) != 8+4+2+2 {
		t.Fatalf("got %s, period %d, %d trips", in.Kind, in.LinePlan.Period, len(in.Timetable))
	}
	// IC 7 leaves at minute 10 of odd hours, runs 78 minutes, and returns mirrored around 0.
	formattest.Says(t, trips(in), "S 1/forward/4 W 92 E 116\n", "S 1/backward/1 E 34 W 58\n",
		"IC 7/forward/1 W 70 E 148\n", "IC 7/backward/1 E 92 W 170\n", "IC 9/forward/2 E")
	formattest.Says(t, in.Notes, "empty run Mühle – East: 2 trips of 70 min (fleet IC)")
	formattest.Today(t, in)
	local, express, south := in.LinePlan.Lines[0], in.LinePlan.Lines[2], in.LinePlan.Stops[3]
	if local.Fleet != "S" || *local.Turnaround != 5 || *express.Turnaround != 8 || !express.Backward[1].Pass || local.Forward[1].Pass {
		t.Errorf("got %s", formattest.JSON(t, in.LinePlan))
	}
	if *south.X != 320 || *south.Y != -320 {
		t.Errorf("South is at %v, %v", *south.X, *south.Y)
	}
}

func headways(in *format.Input) (all string) {
	for _, track := range in.LinePlan.Tracks {
		if track.ID == "" {
			all += fmt.Sprint(track.From, track.To, *track.Headway, ";")
		}
	}
	return all
}

func TestHeadwaysComeFromCategoriesButKeepTodayFeasible(t *testing.T) {
	if got := headways(read(t, small(t), format.Options{})); got != "MW3;EM2;MS2;" {
		t.Errorf("got %s", got) // between M and E, two trains are 2 minutes apart today
	}
}

func TestOlderFilesGetTheEditorsValues(t *testing.T) {
	in := read(t, small(t, `, "minimalTurnaroundTime": \d, "sectionHeadway": \d`, "", `, "direction": "\w+"`, ""), format.Options{})
	if line := in.LinePlan.Lines[0]; *line.Turnaround != 8 || in.LinePlan.Lines[3].OneWay || !strings.HasPrefix(headways(in), "MW2;") {
		t.Errorf("got %s", formattest.JSON(t, in.LinePlan))
	}
	formattest.Says(t, in.Notes, "the editor's 8 minutes")
}

func TestOverridesReplaceTheCategories(t *testing.T) {
	in := read(t, small(t), format.Options{Turnaround: "12m", Headway: "1", Fleets: "one"})
	for _, line := range in.LinePlan.Lines {
		if line.Turnaround != nil || line.Fleet != "" {
			t.Errorf("line %s keeps its category's values", line.ID)
		}
	}
	if d := in.LinePlan.Defaults; d.Turnaround != 12 || d.Headway != 1 || headways(in) != "" {
		t.Errorf("got %s", formattest.JSON(t, in.LinePlan))
	}
}

func TestFractionsOfMinutesShrinkTheUnit(t *testing.T) {
	in := read(t, small(t, `"sourceDeparture": {"time": 14,`, `"sourceDeparture": {"time": 13.5,`), format.Options{})
	if got := in.LinePlan.Lines[0].Forward[1].Dwell.Min; in.LinePlan.UnitSeconds != 30 || got != 3 {
		t.Errorf("got a dwell of %d units of %d s", got, in.LinePlan.UnitSeconds)
	}
	formattest.Says(t, in.Warnings, "the travel time differs", "S 1 M–E")
}

func TestIDsMayBeSavedWithAPoint(t *testing.T) {
	want := trips(read(t, small(t), format.Options{}))
	if got := trips(read(t, small(t, `Id": 1,`, `Id": 1.0,`), format.Options{})); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSectionsAreJoinedWithoutPortsAndSplitWithoutTransitions(t *testing.T) {
	want := trips(read(t, small(t), format.Options{}))
	if got := trips(read(t, small(t, `"ports": .*"connections"`, `"connections"`), format.Options{})); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	formattest.Says(t, trips(read(t, small(t, `"transitions": \[[^]]*]`, `"transitions": []`), format.Options{})), "S 1 (2)/forward/1 M 14 E 26\n")
}

func TestErrorsNamePlaceAndCause(t *testing.T) {
	for want, changes := range map[string][]string{
		"trainrunFrequencies has no entry with the id 9": {`"frequencyId": 5`, `"frequencyId": 9`},
		"trainrunCategories has no entry with the id 4":  {`"categoryId": 0`, `"categoryId": 4`},
		"no node has the id 8":                           {`"targetNodeId": 3`, `"targetNodeId": 8`},
		"the time is missing":                            {`"time": 20, `, ""},
		"from 1 to 1440 minutes":                         {`"frequency": 30`, `"frequency": 0`},
		`not S 1 (every 31 minutes); --route "-S 1"`:     {`"frequency": 30`, `"frequency": 31`},
		"two nodes have the id 0":                        {`"id": 1, "betrieb`, `"id": 0, "betrieb`},
		"(nodes[1]): node M: positionx":                  {`"positionX": 320`, `"positionX": "far"`},
		`trainrun S 2, section M–S: sourcedeparture.time: the editor allows no value "soon"`: {`"time": 20,`, `"time": "soon",`},
		"neither round_trip nor one_way": {`one_way`, `oneway`},
		"line 1":                         {`^{`, `{,`},
	} {
		t.Run(want, func(t *testing.T) {
			formattest.Refused(t, formattest.Save(t, small(t, changes...)), format.Options{}, want)
		})
	}
}
