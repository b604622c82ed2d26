package sheet

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// retimed writes a sheet back with the forward trips of line 1 moved.
func retimed(t *testing.T, data string, shift int) source.File {
	t.Helper()
	in := mustRead(t, data)
	for _, trip := range in.Timetable {
		for _, call := range trip.Calls {
			for _, at := range []*int{call.Arrival, call.Departure} {
				if at != nil && trip.Line == "1" && trip.Direction == plan.Forward {
					*at += shift
				}
			}
		}
	}
	file, err := Retime(t.Context(), in.Sheet, in.Timetable)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// beforeAndAfter reads a text that has {before|after} where the two differ.
func beforeAndAfter(text string) (before, after string) {
	for part := range strings.SplitSeq(text, "}") {
		fixed, choice, _ := strings.Cut(part, "{")
		old, changed, _ := strings.Cut(choice, "|")
		before += fixed + old
		after += fixed + changed
	}
	return before, after
}

func TestOnlyTheTimesThatMoveChangeInTheUsersSheet(t *testing.T) {
	for _, text := range []string{
		"\uFEFFOur lines\r\nLine,From,To,Run,Departure,Departure back,Note\r\n1,\"A, west\",B,20, {7:01|6:58} ,7:30,x\r\n2,B,C,5,07:10,:20\r\n",
		"Linie 1\nHaltestelle;Fahrt 1;Fahrt 2\nA;{06.02|05.59};{07.02|06.59}\nB;{06.20|06.17};{07.20|07.17}\n\nB;06.30;07.30\nA;06.50;07.50",
		"line,direction,stop,dep\n1,out,A,{01|58}\n,,B,{20|17}\n,in,B,30\n,,A,50\n2,out,B,xx:05\n,,C,:09\n,in,C,:15\n,,B,:19",
		"Line,From,Dep,To,Arr\n1,A,{12:01 PM|11:58 AM},B,{12:20 PM|12:17 PM}\n1,B,12:30 PM,A,12:50 PM",
		"Line 1\nStop,Trip 1\nA,{0602|0559}\nB,{0620|0617}\nB,0630\nA,0650",
	} {
		before, after := beforeAndAfter(text)
		if file := retimed(t, before, -3); string(file.Data) != after {
			t.Errorf("got %q %q, want %q", file.Data, file.Warnings, after)
		}
	}
}

func TestAWorkbookIsRetimedAndItsFormulasDoNotDragOtherTimesAlong(t *testing.T) {
	data := workbookOf(t, func(book *excelize.File) error {
		clock, err := book.NewStyle(&excelize.Style{NumFmt: hoursFormat})
		return errors.Join(err, book.SetCellFloat("Plan", "E2", 7.0/24, -1, 64), book.SetCellFloat("Plan", "F2", 7.5/24, -1, 64),
			book.SetCellFormula("Plan", "F2", "E2+1/48"), book.SetCellStyle("Plan", "E2", "F2", clock))
	}, "Plan\nline,from,to,run,departure,departure back\n1,A,B,20")
	if got := outline(mustRead(t, string(retimed(t, data, 4).Data))); got != "1 x1: A 20 B [4] | B 20 A [30]" {
		t.Error(got)
	}
}

func TestASheetThatCannotHoldTheTimesIsNotWrittenBack(t *testing.T) {
	in := mustRead(t, "line,from,to,run,departure,departure back\n1,A,B,20..25,7:00,7:30")
	*in.Timetable[0].Calls[1].Arrival += 2
	if file, err := Retime(t.Context(), in.Sheet, in.Timetable); err != nil || file.Data != nil || file.Warnings == nil {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestARetimedWorkbookKeepsItsKindAndItsWayToHoldTimes(t *testing.T) {
	data := workbookOf(t, func(book *excelize.File) error {
		book.Path = "plan.xlsm"
		digits, err := book.NewStyle(&excelize.Style{CustomNumFmt: new(`0"h"00`)})
		return errors.Join(err, book.SetCellInt("Plan", "E2", 758), book.SetCellStyle("Plan", "E2", "E2", digits),
			book.SetCellFormula("Plan", "G2", "E2+1"), book.Write(io.Discard)) // writing sets the kind
	}, "Plan\nline,from,to,run,departure,departure back,note\n1,A,B,20,,7:30")
	file := retimed(t, data, 4)
	book, err := excelize.OpenReader(bytes.NewReader(file.Data))
	if err != nil {
		t.Fatal(err)
	}
	stored, _ := book.GetCellValue("Plan", "E2", excelize.Options{RawCellValue: true})
	calculation, _ := book.GetCalcProps()
	if file.Name != "retimed.xlsm" || stored != "802" || !*calculation.FullCalcOnLoad {
		t.Errorf("%s has %s, and %+v", file.Name, stored, calculation)
	}
}
