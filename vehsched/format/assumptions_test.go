package format_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// awkwardRows has names that a spreadsheet would take for numbers, dates and formulas.
const awkwardRows = `{
	"turnarounds": [{"minutes": 1.125}, {"line": "007", "stop": "=Hub", "from": "07:00", "until": "25:30", "percent": 7.5}],
	"lines": [{"line": "Depots"}, {"line": "12-14", "group": "-x", "frozen": true, "vehicles": ["long", "1.50"]}],
	"empty_runs": [{"from": "A, north", "to": "B", "minutes": 12, "km": 1.234}, {"from": "B", "to": "C", "allowed": false}],
	"edits": [{"line": "1", "minutes": -2.5}],
	"new_lines": [{"id": "9", "frequency": 2, "forward": [{"stop": "A"}, {"stop": "B", "run": [12, 14]}], "backward": [{"stop": "B"}, {"stop": "A"}]}],
	"vehicles": [{"id": "long", "range_km": 1500}, {"id": "1.50"}], "depots": [{"id": "North", "lat": 48.775, "lon": -122.456}],
	"capacities": [{"depot": "North", "count": 0}]}`

func readAssumptions(t *testing.T, name string, data []byte) (words string, warnings int, err error) {
	t.Helper()
	set, notices, err := format.Bytes(name, data).ReadAssumptions(t.Context(), format.Options{})
	return fmt.Sprint(set.Cells()), len(notices), err
}

func TestAssumptionsSurviveEveryFormat(t *testing.T) {
	set, err := assume.Read("", strings.NewReader(awkwardRows))
	if err != nil {
		t.Fatal(err)
	}
	for _, kind := range []format.Kind{format.JSON, format.CSV, format.XLSX} {
		file, err := format.WriteAssumptions(t.Context(), kind, format.Assumptions{Set: set})
		if err != nil {
			t.Fatal(err)
		}
		got, warnings, err := readAssumptions(t, file.Name, file.Data)
		if want := fmt.Sprint(set.Cells()); got != want || warnings > 0 || err != nil {
			t.Errorf("%s: %v, %d warnings\n%s\nwant\n%s", kind, err, warnings, got, want)
		}
	}
}

func TestTheWorkbookIsMadeToBeFilledIn(t *testing.T) {
	names := map[assume.List][]string{assume.LineNames: {"1", "2"}, assume.TerminalNames: {"Hub"}}
	file, err := format.WriteAssumptions(t.Context(), format.XLSX, format.Assumptions{Names: names, OnDay: true})
	if err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(file.Data))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	lists, _ := book.GetDataValidations("Turnarounds")
	about, _ := book.GetCellValue("Turnarounds", "A2")
	if len(lists) != 2 || lists[0].Formula1 != "Names!$A$1:$A$2" || !strings.HasPrefix(about, "The least time") {
		t.Errorf("%d lists, and %q", len(lists), about)
	}
	if got := strings.Join(book.GetSheetList(), ","); got != "Turnarounds,Lines,Empty runs,Connections,Turns,Vehicles,Depots,Capacities,Names" {
		t.Error(got)
	}
	_ = book.SetSheetRow("Turnarounds", "A6", &[]string{"1", "Hub", "", "", "soon"})
	edited, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	_, _, err = readAssumptions(t, "mine.xlsx", edited.Bytes())
	if err == nil || !strings.HasPrefix(err.Error(), `mine.xlsx: turnarounds, row 6, column minutes: "soon" is not a duration`) {
		t.Error(err)
	}
}

func TestHeadersOfAssumptionsAreForgiving(t *testing.T) {
	for text, want := range map[string]string{
		"Linie;Haltestelle;Wendezeit (s);Bemerkung\nS1;Hub;90;eng\n":                     `{"turnarounds": [{"line": "S1", "stop": "Hub", "minutes": 1.5}]}`,
		"Route,Terminal,Layover\n12,,10%\n,Hub,2m30s\n":                                  `{"turnarounds": [{"line": "12", "percent": 10}, {"stop": "Hub", "minutes": 2.5}]}`,
		"origin\tdestination\tRunning time\nA\tB\t7,5\nB\tC\tnever\n":                    `{"empty_runs": [{"from": "A", "to": "B", "minutes": 7.5}, {"from": "B", "to": "C", "allowed": false}]}`,
		"from,to,single track\nA,B,ja\n\nline,vehicle type\n1,long\n":                    `{"tracks": [{"from": "A", "to": "B", "single": true}], "lines": [{"line": "1", "group": "long"}]}`,
		"# edits\nline,minutes\n1,-2\nNEW_LINES\nin order\nline,stop,run\n9,A\n,B,3-4\n": `{"edits": [{"line": "1", "minutes": -2}], "new_lines": [{"id": "9", "forward": [{"stop": "A"}, {"stop": "B", "run": [3, 4]}]}]}`,
	} {
		got, warnings, err := readAssumptions(t, "mine.csv", []byte(text))
		if want, _, _ = readAssumptions(t, "mine.json", []byte(want)); got != want || warnings > 0 || err != nil {
			t.Errorf("%q: %v\n%s\nwant\n%s", text, err, got, want)
		}
	}
}

func TestASheetOfAssumptionsLosesNothingInSilence(t *testing.T) {
	for text, want := range map[string]string{
		"Turnarounds\nline,minuts\n1,2\n":            `turnarounds, row 2: unknown column "minuts"; did you mean "minutes"?`,
		"Vehicles\nid,Range (miles)\nlong,100\n":     `vehicles, row 2: column "Range (miles)": its unit must be km`,
		"Turnarounds\nline,minutes,layover\n1,2,3\n": `turnarounds, row 2: column "layover" means the same as an earlier one`,
		"Tracks\nfrom,to,frequency\nA,B,2\n":         `tracks, row 2: column "frequency": this table has no such column`,
		"colour,size\nred,3\n":                       "row 1: the table is not known by its header",
		"hello\n":                                    "no table of assumptions was found",
	} {
		if _, _, err := readAssumptions(t, "mine.csv", []byte(text)); err == nil || !strings.Contains(err.Error(), "mine.csv: "+want) {
			t.Errorf("%q: %v", text, err)
		}
	}
	if _, warnings, err := readAssumptions(t, "mine.csv", []byte("Turnarounds\nminutes,agreed with whom\n2,us\n")); warnings != 1 || err != nil {
		t.Errorf("%d warnings, %v", warnings, err)
	}
}
