package sheet

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
)

// workbookOf takes worksheets as a name and rows of text, with commas between the cells.
func workbookOf(t *testing.T, edit func(*excelize.File) error, worksheets ...string) string {
	t.Helper()
	book := excelize.NewFile()
	var errs []error
	for _, text := range worksheets {
		rows := strings.Split(text, "\n")
		_, err := book.NewSheet(rows[0])
		for i, cells := range rows[1:] {
			err = errors.Join(err, book.SetSheetRow(rows[0], fmt.Sprint("A", i+1), new(strings.Split(cells, ","))))
		}
		errs = append(errs, err)
	}
	if errs = append(errs, book.DeleteSheet("Sheet1")); edit != nil {
		errs = append(errs, edit(book))
	}
	data, err := book.WriteToBuffer()
	if err := errors.Join(append(errs, err)...); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestMergedCellsHoldForAllTheyCover(t *testing.T) {
	expectAll(t, "1 x4: A 20 B | B 20 A; 2 x4: A 9 C | C 8 A", workbookOf(t, func(book *excelize.File) (err error) {
		for _, area := range []string{"A1:F1", "A2:A3", "B2:B3", "C2:C3", "D2:E2", "F2:F3", "B4:B5", "D4:E4", "F4:F5"} {
			first, last, _ := strings.Cut(area, ":")
			err = errors.Join(err, book.MergeCell("Plan", first, last))
		}
		return err
	}, "Plan\nOur lines\nLine,From,To,Running time,,Interval\n,,,out,back\n1,A,B,20,,15\n2,,C,9,8"))
}

func TestWhatIsHiddenOrStruckThroughIsReadAndNamed(t *testing.T) {
	in := mustRead(t, workbookOf(t, func(book *excelize.File) error {
		struck, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
		return errors.Join(err, book.SetRowVisible("Plan", 3, false), book.SetColVisible("Plan", "E", false), book.SetCellStyle("Plan", "A4", "A4", struck))
	}, "Plan\nline,from,to,run,interval\n1,A,B,5,30\n2,A,C,5,30\n3,A,D,5,30"))
	for _, want := range []string{"hidden were read like the others (3)", "struck through were read like the others (4)", `columns were read like the others ("interval")`} {
		if !testfolder.Says(in, want) || len(in.LinePlan.Lines) != 3 {
			t.Errorf("no %q in %q", want, in.Warnings())
		}
	}
}

func TestWorksheetsAreNamedAndCanBeChosen(t *testing.T) {
	const header = "\nline,from,to,run\n"
	book := workbookOf(t, nil, "Settings\nturnaround,7", "Weekday"+header+"1,A,B,5\n2,A,C,5", "Sunday"+header+"1S,A,B,4")
	if _, err := tryRead(t, book, source.Options{}); err == nil || !strings.Contains(err.Error(), "--sheet") {
		t.Errorf("got %v", err)
	}
	in, err := tryRead(t, book, source.Options{Sheets: []string{"weekday"}})
	if err != nil || len(in.LinePlan.Lines) != 2 || in.LinePlan.Defaults.Turnaround != 7 || !testfolder.Says(in, `"Weekday" gave 2 lines (1, 2)`) {
		t.Errorf("got %+v, %v", in, err)
	}
	if in, err := tryRead(t, book, source.Options{Sheets: []string{"Weekday", "Sunday"}}); err != nil || len(in.LinePlan.Lines) != 3 {
		t.Errorf("got %+v, %v", in, err)
	}
	if _, err := tryRead(t, book, source.Options{Sheets: []string{"Sundy"}}); err == nil || !strings.Contains(err.Error(), `did you mean "Sunday"?`) {
		t.Errorf("got %v", err)
	}
	expectAll(t, "1 x1: A 5 B | B 5 A; IC2 x1: A 7 C | C 7 A", workbookOf(t, nil, "Line 1\nstop,run\nA\nB,5", "IC2\nstop,run\nA\nC,7"))
}

func TestPlannersSheetsGiveTheirFleets(t *testing.T) {
	for name, want := range map[string]int{
		"merged.xlsx": 15, "ns.xlsx": 10, "deadheads.xlsx": 2, "pct.xlsx": 11, "formula.xlsx": 11, "maxlay.csv": 2, "plat.csv": 5, "op.csv": 3,
		"takt2.csv": 6, "p4.csv": 12, "p2.csv": 3, "day.csv": 1, "bothdirs-dir.csv": 3,
	} {
		data, err := os.ReadFile(testplan.Testdata(t, "sheets/"+name))
		if err != nil {
			t.Fatal(err)
		}
		in := mustRead(t, string(data))
		result, err := vehsched.Solve(t.Context(), in.LinePlan, vehsched.Options{Effort: 2, Threads: 1, Today: in.Timetable})
		if err != nil || result.Vehicles != want {
			t.Errorf("%s: got %v, %d vehicles, want %d", name, err, result.Vehicles, want)
		}
	}
}

func TestAPlaceholderForAFormulasResultIsNotTrusted(t *testing.T) {
	for _, c := range []struct {
		stored int64
		onLoad bool
	}{{0, true}, {0, false}, {3, true}} {
		expectAll(t, "1 x1 t7: A 28 B | B 28 A", workbookOf(t, func(book *excelize.File) error {
			return errors.Join(book.SetCellInt("Plan", "E2", c.stored), book.SetCellFormula("Plan", "E2", "D2/4"),
				book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: &c.onLoad}))
		}, "Plan\nline,from,to,run,turnaround\n1,A,B,28"))
	}
}

func TestEveryBuiltInFormatOfTimesIsOne(t *testing.T) {
	for _, id := range []int{20, 21, 32, 33, 34, 35, 46, 55, 56, 75, 76, 79} {
		expectAll(t, "1 x1 t7: A 28 B | B 28 A", workbookOf(t, func(book *excelize.File) error {
			style, err := book.NewStyle(&excelize.Style{NumFmt: 20})
			book.Styles.CellXfs.Xf[style].NumFmtID = &id
			return errors.Join(err, book.SetCellFloat("Plan", "E2", 7.0/1440, -1, 64), book.SetCellStyle("Plan", "E2", "E2", style))
		}, "Plan\nline,from,to,run,turnaround\n1,A,B,28"))
	}
}
