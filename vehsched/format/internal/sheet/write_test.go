package sheet

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheetout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

func counted(t *testing.T) source.Output {
	t.Helper()
	in := mustRead(t, "line,from,to,run,turnaround,departure,departure back\n=A1,@home,-B,40,5,50,45")
	result, err := vehsched.Count(t.Context(), in.LinePlan, in.Timetable)
	if err != nil {
		t.Fatal(err)
	}
	return source.Output{Input: in, Plan: result}
}

func TestResultsHaveClockTimesAndNoFormulas(t *testing.T) {
	files, err := sheetout.WriteCSV(t.Context(), counted(t))
	if err != nil {
		t.Fatal(err)
	}
	const timetable = `line,direction,repetition,stop,arrival,departure,circulation,period
'=A1,forward,1,'@home,,0:50,1,60 min
'=A1,forward,1,'-B,1:30,,1,
'=A1,backward,1,'-B,,0:45,1,
'=A1,backward,1,'@home,1:25,,1,
`
	const circulations = `circulation,vehicles,line,direction,repetition,from,departure,to,arrival,turn (min),slack (min)
1,2,'=A1,forward,1,'@home,0:50,'-B,1:30,15,10
1,,'=A1,backward,1,'-B,1:45,'@home,2:25,25,20
`
	if string(files[1].Data) != timetable || string(files[2].Data) != circulations {
		t.Errorf("got\n%s\n%s", files[1].Data, files[2].Data)
	}
	if alone := mustRead(t, timetable); len(alone.Timetable) != 2 || alone.LinePlan.Lines[0].ID != "=A1" {
		t.Errorf("the timetable alone gives %+v", alone)
	}
}

func TestAWorkbookHasTextAndTimeCellsAndTheSameBytesEachTime(t *testing.T) {
	files, err := sheetout.WriteWorkbook(t.Context(), counted(t))
	again, _ := sheetout.WriteWorkbook(t.Context(), counted(t))
	if err != nil || !bytes.Equal(files[0].Data, again[0].Data) {
		t.Fatalf("the bytes differ, or %v", err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(files[0].Data))
	if err != nil {
		t.Fatal(err)
	}
	name, _ := book.GetCellValue("Timetable", "A2")
	formula, _ := book.GetCellFormula("Timetable", "A2")
	shown, _ := book.GetCellValue("Timetable", "E3")
	days, _ := book.GetCellValue("Timetable", "E3", excelize.Options{RawCellValue: true})
	if name != "=A1" || formula != "" || shown != "1:30" || days != "0.0625" {
		t.Errorf("got %q with formula %q, and %q of %q", name, formula, shown, days)
	}
}

func TestNamesThatASheetWouldMergeAreRefused(t *testing.T) {
	in := mustRead(t, clean)
	in.LinePlan.Lines[1].Forward[0].Stop = "A "
	if _, err := sheetout.WriteCSV(t.Context(), source.Output{Input: in}); err == nil || !strings.Contains(err.Error(), "differ only in spaces") {
		t.Errorf("got %v", err)
	}
}

func TestANameThatWouldRunAsAFormulaStaysText(t *testing.T) {
	for _, name := range []string{"=1", "\t=1", " +1", "\r@a", "'\t-1"} {
		if escaped := table.Escape(name); escaped != "'"+name || table.Unescape(escaped) != name {
			t.Errorf("%q is written %q", name, escaped)
		}
	}
}
