package assume

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"
)

const everyTable = `{
  "format": "taktfleet-assumptions/1",
  "turnarounds": [{"minutes": 3, "percent": 10}, {"line": 12, "stop": "Hub", "from": "07:00", "until": "09:00", "minutes": 0}],
  "lines": [{"line": "12", "group": "rapid", "frozen": false, "max_shift": 1.5, "vehicles": ["long", "battery"], "depots": ["North"]}],
  "empty_runs": [{"from": "North", "to": "Hub", "minutes": 12, "km": 5.5}, {"from": "A", "to": "B", "allowed": false}],
  "tracks": [{"from": "A", "to": "B", "single": true, "headway": 2, "overtaking": false, "source": "input", "evidence": "drawn"}],
  "stops": [{"stop": "A", "platforms": 2, "max_turn": 20, "min_transfer": 3}],
  "connections": [{"stop": "B", "from": "1/backward", "to": "2/forward", "least": 3, "most": 8, "keep": true}],
  "turns": [{"from": "1/forward/1", "to": "2/backward/1", "keep": false}],
  "edits": [{"line": "1", "frequency": 2, "minutes": -2, "drop": false}],
  "new_lines": [{"id": "9", "frequency": 2, "spacing": "free", "forward": [{"stop": "A"}, {"stop": "B", "run": [12, 14.5]}],
    "backward": [{"stop": "B"}, {"stop": "A", "run": 11}]}],
  "vehicles": [{"id": "long", "cost": 3}, {"id": "battery", "range_km": 250, "charge_km_per_hour": 100, "max_hours": 16}],
  "depots": [{"id": "North", "lat": 48.77, "lon": -122.45}],
  "capacities": [{"depot": "North", "count": 40}, {"vehicle": "battery", "count": 0}]
}`

func mustRead(t *testing.T, text string) *Set {
	t.Helper()
	set, err := Read("a.json", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func written(t *testing.T, set *Set) string {
	t.Helper()
	var out bytes.Buffer
	if err := Write(&out, set); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEveryTableSurvivesJSONAndCells(t *testing.T) {
	set := mustRead(t, everyTable)
	for _, grid := range set.Cells() {
		if len(grid.Rows) == 0 {
			t.Errorf("%s has no row", grid.Table)
		}
	}
	want := written(t, set)
	if got := written(t, mustRead(t, want)); got != want {
		t.Errorf("through JSON:\n%s\nwant\n%s", got, want)
	}
	again, err := FromCells("", set.Cells())
	if err != nil {
		t.Fatal(err)
	}
	if got := written(t, again); got != want {
		t.Errorf("through cells:\n%s\nwant\n%s", got, want)
	}
	if strings.Contains(want, "drawn") {
		t.Error("the evidence was read")
	}
}

func wantFaults(t *testing.T, err error, want ...string) {
	t.Helper()
	faults, _ := errors.AsType[Errors](err)
	var got []string
	for _, fault := range faults {
		got = append(got, fault.Error())
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%v\nwant\n%s", err, strings.Join(want, "\n"))
	}
}

func TestAllErrorsOfAFileComeAtOnce(t *testing.T) {
	_, err := Read("a.json", strings.NewReader(`{"turnaround": [], "vehicles": [{"id": "long"}, {"id": "long"}],
		"turnarounds": [{"minutes": "3"}, {"minuts": 2, "percent": -1}, {"minutes": 1, "from": "9:00", "until": "01:00"}, 4],
		"lines": [{"vehicles": ["lung"]}]}`))
	wantFaults(t, err,
		`a.json: unknown table "turnaround"; did you mean "turnarounds"?`,
		`a.json: turnarounds, row 1, column minutes: expected a number of minutes, found "3"`,
		`a.json: turnarounds, row 2: unknown column "minuts"; did you mean "minutes"?`,
		`a.json: turnarounds, row 2, column percent: -1 is not between 0 and 1000`,
		`a.json: turnarounds, row 3, column until: 01:00 is not after the start; write times after midnight as in 25:00`,
		`a.json: turnarounds, row 4: expected an object in { }, found 4`,
		`a.json: lines, row 1, column line: it is missing`,
		`a.json: lines, row 1, column vehicles: the table vehicles has no "lung"; did you mean "long"?`,
		`a.json: vehicles, row 2, column id: row 1 has "long" too`)
}

func TestCellsAreReadAsTyped(t *testing.T) {
	set, err := FromCells("", []Grid{
		{Table: "turnarounds", Rows: [][]string{{"", " Hub ", "", "", "90s", "7,5 %"}, {}, {"1", "", "", "", "soon"}}},
		{Table: "new_lines", Rows: [][]string{{"9", "A"}, {"", "B", "12-14"}, {"9", "C", "x"}}, Numbers: []int{4, 5, 6}},
	})
	wantFaults(t, err,
		`turnarounds, row 3, column minutes: "soon" is not a number of minutes, such as 5, 2.5 or 90s`,
		`new_lines, row 6, column run: "x" is not minutes such as 12, or a range such as 12..14`)
	row := set.Turnarounds[0]
	if row.Stop != "Hub" || *row.Minutes != 1.5 || *row.Percent != 7.5 {
		t.Errorf("read %+v", row)
	}
	if calls := set.NewLines[0].Forward; len(calls) != 3 || *calls[1].Run != (Range{12, 14}) {
		t.Errorf("read %+v", calls)
	}
}
