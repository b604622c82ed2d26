package sheet

import (
	"context"
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheetout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

const twoLines = "line,stop,run,frequency\n1,A,,1\n1,B,12\n1,C,9\n2,A,,2\n2,B,12\n2,D,14\n\n"

func TestRequirementsReadBackExactly(t *testing.T) {
	for _, unit := range []int{0, 6, 120} {
		for _, id := range []string{"2", "#2", "-2", "a, b/forward; c", "Station"} {
			want := mustRead(t, twoLines).LinePlan
			out, back := id+"/forward", id+"/backward"
			want.UnitSeconds, want.Lines[1].ID, want.Lines[0].Symmetry, want.Lines[1].Symmetry = unit, id, new(0.0), new(-28.5)
			want.Stops = []lineplan.Stop{{ID: "A", Platforms: new(2), MaxTurn: new(20)}, {ID: "C", MaxTurn: new(0)}}
			want.FixedTimes = []lineplan.FixedTime{{Trips: out + "/2", Stop: "A", Departure: span(58, 62)}, {Trips: "1/forward", Stop: "C", Arrival: span(-5, -2)}}
			want.Connections = []lineplan.Connection{{Stop: "B", From: "1/backward", To: out, Wait: *span(3, 8)}, {Stop: "B", From: back, To: "1/forward", Wait: *span(-1, -1)}}
			want.Intervals = []lineplan.Interval{{Stop: "A", Trips: []string{"1/forward", out}, AtLeast: 12}, {Stop: "B", Trips: []string{out + "/1", out + "/2"}}}
			want.Turns = []lineplan.Turn{{From: back, Only: []string{"1/forward", out}}, {From: "1/backward", Never: []string{out + "/1", out + "/2"}}}
			want.Activities = []lineplan.Activity{
				{Name: "Station", From: &lineplan.Event{Trips: out, Call: 2, Arrival: true}, To: lineplan.Event{Trips: "1/forward", Call: 1}, Time: *span(-3, 70)},
				{To: lineplan.Event{Trips: back, Call: 3, Arrival: true}, Time: *span(7, 7)},
			}
			want.Demand = &lineplan.Demand{Flows: []lineplan.Flow{{Origin: "A", Destination: "B", Passengers: 1}}}
			for _, write := range []func(context.Context, source.Output) ([]source.File, error){sheetout.WriteCSV, sheetout.WriteTSV, sheetout.WriteWorkbook} {
				files, err := write(t.Context(), source.Output{Input: &source.Input{LinePlan: want}})
				if err != nil {
					t.Fatal(err)
				}
				if got := mustRead(t, string(files[0].Data)); !reflect.DeepEqual(got.LinePlan, want) || got.Warnings() != nil {
					t.Fatalf("%s, line %q: got %+v, %q", files[0].Name, id, got.LinePlan, got.Warnings())
				}
			}
		}
	}
}

func TestRequirementsAsPlannersTypeThem(t *testing.T) {
	want := mustRead(t, twoLines+"trips,stop,departure\n1/forward,A,58..62\n\nstop,from,to,wait\nA,1/backward,2/forward,3..8\n\n"+
		"stop,trips,at least\nA,\"1/forward,2/forward\",12\n\nfrom,never\n1/backward,2/forward\n\nstop,platforms,max turn\nA,2,20").LinePlan
	if len(want.FixedTimes) != 1 || len(want.Connections) != 1 || len(want.Intervals[0].Trips) != 2 || len(want.Turns) != 1 || *want.Stops[0].MaxTurn != 20 {
		t.Fatalf("got %+v", want)
	}
	got := mustRead(t, twoLines+"Fixed times\nLine,Direction,Stop,Departure\n1,out,A,:58-:02\n\nConnections\nStation,From line,To line,Min,Max\nA,1,2,3,8\n\n"+
		"Stop,Lines,Min. gap\nA,1; 2 to D,12 min\n\nFrom,Never\n1 in,2\n\nHaltestelle,Gleise,Max. Wendezeit\nA,2,20")
	if !reflect.DeepEqual(got.LinePlan, want) {
		t.Errorf("got %+v %q", got.LinePlan, got.Warnings())
	}
}

func TestABadRequirementIsNamedByRowAndColumn(t *testing.T) {
	for table, want := range map[string]string{
		"stop,from,to,wait\nB,1/backward,22/forward,3..8": `row 10, column "to": connection number 1: unknown line "22" in "22/forward"; did you mean "2"?`,
		"stop,from,to,wait\nB,1,2/forward,3..8":           `column "from": connection number 1: "1" is a line, and needs a direction`,
		"stop,from,to,wait\nB,1/forward,2/forward,8..3":   `column "wait": min 8 is above max 3`,
		"trips,stop,arrival\n1/forward,A,5":               `column "trips": fixed time number 1: 1/forward starts at "A"`,
		"trips,stop,arrival\n1/forward,Bx,5":              `column "stop"`,
		"from,only,never\n1/backward,2/forward,1/forward": `row 10, column "only"`,
		"stop,platforms\nA,-1":                            `row 10, column "platforms"`,
		"stop,trips,at least\nA,1/forward,":               `column "at least": the cell is empty`,
	} {
		if _, err := tryRead(t, twoLines+table, source.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", table, err)
		}
	}
}
