package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// dayOutline writes the trips in the order of their starts, each with any [block] and turnaround, and then the empty runs.
func dayOutline(s *day.Service) string {
	var parts []string
	for _, t := range slices.SortedStableFunc(slices.Values(s.Trips), func(a, b day.Trip) int { return a.Departure - b.Departure }) {
		text := fmt.Sprintf("%s %s %s %s", s.Stops[t.Origin()].ID, clock.Short(t.Departure), s.Stops[t.Destination()].ID, clock.Short(t.Arrival()))
		if t.Block != "" {
			text += " [" + t.Block + "]"
		}
		if t.Turnaround != nil {
			text += fmt.Sprint(" t", *t.Turnaround/60)
		}
		parts = append(parts, text)
	}
	for _, run := range s.EmptyRuns {
		parts = append(parts, fmt.Sprintf("%s>%s %d", s.Stops[run.From].ID, s.Stops[run.To].ID, run.Seconds/60))
	}
	return strings.Join(parts, ", ")
}

func expectDays(t *testing.T, options source.Options, want string, sheets ...string) {
	t.Helper()
	for _, text := range sheets {
		d, err := tryDay(t, text, options)
		if err != nil {
			t.Errorf("%.300q: %v", text, err)
		} else if got := dayOutline(d.Service); got != want {
			t.Errorf("%.300q:\n got %s %q\nwant %s", text, got, d.Warnings(), want)
		}
	}
}

const (
	tripHeader = "line,from,departure,to,arrival\n"
	departures = "line,from,departure,to\n1,A,7:05,B\n1,B,9:40,A\n"
)

func TestADayInEveryLayoutAndSpelling(t *testing.T) {
	expectDays(t, source.Options{}, "A 7:05 B 7:30, B 13:40 A 14:10",
		tripHeader+"1,A,7:05,B,7:30\n1,B,13:40,A,14:10",
		tripHeader+"1,A,0705,B,0730\n1,B,1340,A,1410",
		tripHeader+"1,A,7:05:00,B,7:30:00\n1,B,1:40 PM,A,2:10 PM",
		tripHeader+"1,A,7h05,B,7h30\n1,B,1:40p,A,2:10 P.M.",
		tripHeader+"1,A,2030-05-06 07:05:00,B,2030-05-06T07:30\n1,B,2030-05-06 13:40,A,2030-05-06 14:10",
		"line,from,departure (h.mm),to,arrival (h.mm)\n1,A,7.05,B,7.3\n1,B,13.4,A,14.1",
		"line,from,departure (s),to,arrival (s)\n1,A,25500,B,27000\n1,B,49200,A,51000",
		"block,from,departure,to,run\n,A,7:05,B,20..25\n,B,13:40,A,30",
		"line,trip,stop,time\n1,a,A,7:05\n1,a,M,7:10\n1,a,B,7:30\n1,b,B,13:40\n1,b,A,14:10",
		"A,7:05a\nM,7:10a\nB,7:30a\n\nB,1:40p\nM,1:50p\nA,2:10p",
		"Stop,1,Stop,2\nA,7:05,B,13:40\nM,7:10,M,13:50\nB,7:30,A,14:10",
	)
}

func TestAStopMayBeNamedLikeADittoMark(t *testing.T) {
	expectDays(t, source.Options{}, "A 7:00 Dito 7:20, Dito 8:00 A 8:20", tripHeader+"1,A,7:00,Dito,7:20\n1,Dito,8:00,A,8:20")
}

func TestTripsAfterMidnightEndTheDay(t *testing.T) {
	expectDays(t, source.Options{}, "A 6:00 B 6:30, B 22:00 A 22:30, A 23:50 B 24:20, B 24:30 A 25:00",
		tripHeader+"1,B,0:30,A,1:00\n1,A,6:00,B,6:30\n1,B,22:00,A,22:30\n1,A,23:50,B,0:20",
		tripHeader+"1,A,6:00,B,6:30\n1,B,22:00,A,22:30\n1,A,23:50,B,24:20\n1,B,24:30,A,25:00")
}

func TestRunningTimesFromASecondTable(t *testing.T) {
	const want = "A 7:05 B 7:30, B 9:40 A 10:10"
	expectDays(t, source.Options{}, want,
		departures+"\nfrom,to,run\nA,B,25\nB,A,30",
		departures+"\nline,from,to,run,run max\n1,A,B,21,25\n1,B,A,30,30\n2,A,B,50,50",
		departures+"\n,A,B\nA,,25\nB,30,",
		departures+"\nminutes,A,B\nA,0,25\nB,30,0",
		departures+"\nfrom,to,time from,time to,run\nA,B,6:00,9:00,25\nA,B,9:00,16:00,30",
		departures+"\nfrom,to,start time,end time,run\nA,B,6:00,8:59,25\nA,B,9:00,15:59,30",
		departures+"\nfrom,to,6:00-9:00,9:00-16:00\nA,B,25,30",
		departures+"\nfrom,to,0-6,7-8,9-23\nA,B,20,25,26\nB,A,21,22,30",
		departures+"\nline,from,to,run\n1,6:00,9:00,25\n1,9:00,16:00,30",
		departures+"\n6:00-9:00\n,A,B\nA,,25\nB,25,\n\n9:00-16:00\n,A,B\nA,,30\nB,30,",
		workbookOf(t, nil, "Trips\n"+departures, "Times\n,A,B\nA,,25\nB,30"),
	)
	files := fstest.MapFS{"runs": {Data: []byte("kde;kam;doba\nA;B;25\nB;A;30")}}
	expectDays(t, source.Options{Files: files, RunningTimes: "runs", Columns: "from=kde,to=kam,run=doba"}, want, departures)
}

func TestEmptyRunsFromASecondTable(t *testing.T) {
	const trips = tripHeader + "1,Alder,7:00,Birch,7:25\n2,Cedar,9:00,Alder,9:20\n"
	const want = "Alder 7:00 Birch 7:25, Cedar 9:00 Alder 9:20, Birch>Cedar 12, Cedar>Birch 12"
	expectDays(t, source.Options{}, want,
		trips+"\nfrom,to,minutes\nBirch,Cedar,12",
		trips+"\nfrom,to,empty run\nbirch,Cedar,12",
		trips+"\nDeadheads\n,Birch,Cedar\nBirch,0,12\nCedar,12,0",
		trips+"\nDeadheads\nfrom,to,6-9,9-16\nBirch,Cedar,12,9",
		trips+"\nkm\n,Birch,Cedar\nBirch,0,4\nCedar,4,0\n\nminutes\n,Birch,Cedar\nBirch,0,12\nCedar,12,0",
		"line,from,departure,to\n1,Alder,7:00,Birch\n2,Cedar,9:00,Alder\n\nfrom,to,run,line\nAlder,Birch,25,1\nCedar,Alder,20,2\nBirch,Cedar,12,",
	)
	for _, runs := range []string{"From;To;Minutes\nBirch\u00a0;CEDAR;12", ",Birch,Cedar\nBirch,,12\nCedar,12,", workbookOf(t, nil, "Runs\nfrom,to,minutes\nBirch,Cedar,12")} {
		expectDays(t, source.Options{Files: fstest.MapFS{"runs": {Data: []byte(runs)}}, EmptyRuns: "runs"}, want, trips)
	}
}

func TestTodaysBlocksWithTheirStandsAndEmptyRuns(t *testing.T) {
	expectDays(t, source.Options{}, "A 7:00 B 7:25 [9], B 7:30 A 7:55 [9], C 9:00 A 9:20 [9], A>C 15, C>A 15",
		"block,line,from,departure,to,arrival\n9,1,A,7:00,B,7:25\n9,1,B,7:30,A,7:55\n9,,A,7:55,A,8:30\n9,,A,8:30,C,8:45\n9,2,C,9:00,A,9:20",
		"block,empty,from,departure,to,arrival\n9,,A,7:00,B,7:25\n9,,B,7:30,A,7:55\n9,yes,A,8:30,C,8:45\n9,,C,9:00,A,9:20")
}

func TestADayKeepsTheSheetsTurnarounds(t *testing.T) {
	expectDays(t, source.Options{}, "A 7:00 B 7:30 t9, B 9:00 A 9:30 t3",
		tripHeader+"1,A,7:00,B,7:30\n1,B,9:00,A,9:30\n\nline,turnaround\n1,10%\n\nstop,turnaround\nB,9",
		"line,from,departure,to,arrival,layover\n1,A,7:00,B,7:30,9\n1,B,9:00,A,9:30,3")
}

func TestADayHasItsLengthsAndDoubtsItsNames(t *testing.T) {
	d, err := tryDay(t, "from,departure,to,arrival,km\nStation,7:00,B,7:30,8.5\nB,9:00,Staton,9:30,n/a", source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	warnings := strings.Join(d.Warnings(), "\n")
	if d.Service.Trips[0].Km != 8.5 || !strings.Contains(warnings, "such as that in row 3") || !strings.Contains(warnings, `"Staton" are two stops`) {
		t.Errorf("got %+v, %s", d.Service.Trips, warnings)
	}
	if d, err := tryDay(t, departures+"\nfrom,to,run,metres\nA,B,25,9050", source.Options{}); err != nil || d.Service.Trips[1].Km != 9.05 {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestOneDayIsChosenAndNoneAreAddedUp(t *testing.T) {
	list := func(title string, days ...string) string {
		return fmt.Sprintf("line,%s,from,departure,to,arrival\n1,%s,A,7:00,B,7:25\n1,%[2]s,B,8:00,A,8:25\n1,%s,A,9:00,B,9:25\n", title, days[0], days[1])
	}
	sheets := []string{
		list("days", "Mo-Fr", "Sa/So"), list("service", "Weekday", "Saturday"), list("days", "1111100", "0000010"), list("days", "1-5", "67"),
		list("dienst", "ma t/m vr", "za"), list("Mon,Fri,Sat", "x,x,", ",,x"),
		"Weekdays\nStop,1\nA,7:00\nB,7:25\n\nB,8:00\nA,8:25\n\nSaturday\nA,9:00\nB,9:25",
		workbookOf(t, nil, "Saturday\n"+tripHeader+"1,A,9:00,B,9:25", "Mon-Fri\n"+tripHeader+"1,A,7:00,B,7:25\n1,B,8:00,A,8:25"),
	}
	const weekday, saturday = "A 7:00 B 7:25, B 8:00 A 8:25", "A 9:00 B 9:25"
	expectDays(t, source.Options{}, weekday, sheets...)
	expectDays(t, source.Options{Date: "saturday"}, saturday, sheets...)
	expectDays(t, source.Options{Date: "2030-05-11"}, saturday, append(sheets[:4:4], list("date", "2030-05-10", "2030-05-11"),
		tripHeader+"1,A,2030-05-10 7:00,B,2030-05-10 7:25\n1,A,2030-05-11 9:00,B,2030-05-11 9:25")...)
	expectDays(t, source.Options{Date: "Sunday"}, weekday+", "+saturday, list("days", "daily", "Sun"))
	expectDays(t, source.Options{Date: "term+market"}, weekday+", "+saturday, list("days", "term", "market"))
	if _, err := tryDay(t, sheets[1], source.Options{Date: "Sunday"}); err == nil || !strings.Contains(err.Error(), `but for "Weekday", "Saturday"`) {
		t.Errorf("got %v", err)
	}
}

func TestLinesAndPeriodsAreNoDay(t *testing.T) {
	for _, text := range []string{
		"from,to,run\nA,B,5",
		"line,from,to,departures,run\n1,A,B,\"05, 35\",20",
		"line,from,departure,to,arrival,interval\n1,A,7:00,B,7:25,30\n1,B,7:30,A,7:55",
		tripHeader + "1,A,7:00,B,7:25\n1,B,7:30,A,7:55\n\nline,from,to,run,frequency\n2,A,C,5,2",
	} {
		if _, err := tryDay(t, text, source.Options{}); !errors.Is(err, ErrNoDay) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

// writtenBack gives each trip the block of its line, and moves those of line 1 by two minutes.
func writtenBack(t *testing.T, data string, options source.Options) source.File {
	t.Helper()
	d, err := tryDay(t, data, options)
	if err != nil {
		t.Fatal(err)
	}
	p := &day.Plan{Service: new(*d.Service)}
	p.Service.Trips = slices.Clone(p.Service.Trips)
	for i, trip := range p.Service.Trips {
		line := p.Service.Routes[trip.Route].ID
		p.Blocks = append(p.Blocks, day.Block{ID: "b" + line, Trips: []int{i}})
		if line == "1" {
			p.Service.Trips[i].Departure += 2 * clock.Minute
		}
	}
	file, err := d.Write(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestTheSheetComesBackWithBlocksAndTimes(t *testing.T) {
	for text, names := range map[string]string{
		"Line;From;Dep;To;Arr{|;block}\r\n1;A;{09:59|10:01};\"B\nwest\";{10:20|10:22}{|;b1}\r\n2;C;11:00;A;11:20{|;b2}\r\n":         "",
		"line,Umlauf,from,dep,to,arr\n1,{7|b1},A,{11:59a|12:01p},B,{12:20p|12:22p}\n2,{|b2},B,1:00p,A,1:20p":                        "",
		"line,from,dep,to{|,block},,from,to,run\n1,A,{0759|0801},B{|,b1},,A,B,20\n2,B,0900,A{|,b2}":                                 "",
		"line,days,from,dep,to,arr{|,block}\n1,Mo,A,{23:59|0:01},B,{0:20|0:22}{|,b1}\n2,Mo,B,7:00,A,7:20{|,b2}\n1,Su,A,7:00,B,7:20": "",
		"1,A,{7:00|7:02},B,{7:20|7:22}{|,b1}\n2,B,9:00,A,9:20{|,b2}":                                                                "line=#1,from=#2,departure=#3,to=#4,arrival=#5",
		"Line,1,2\nBlock,{7|b1},{8|b2}\nA,{7:00|7:02},9:00\nM,{7:10|7:12},9:10\nB,{7:20|7:22},9:20":                                 "",
	} {
		before, after := beforeAndAfter(text)
		if file := writtenBack(t, before, source.Options{Columns: names}); string(file.Data) != after {
			t.Errorf("got %q %q, want %q", file.Data, file.Warnings, after)
		}
	}
}

func TestAWorkbookComesBackWithBlocksAndTimes(t *testing.T) {
	data := workbookOf(t, func(book *excelize.File) error {
		stamp, err := book.NewStyle(&excelize.Style{NumFmt: 22})
		return errors.Join(err, book.SetCellFloat("Day", "C2", 47000+7.0/24, -1, 64), book.SetCellStyle("Day", "C2", "C2", stamp))
	}, "Day\nline,from,dep,to,,from,to,run\n1,A,,B,,A,B,20\n2,B,9:00,A")
	expectDays(t, source.Options{}, "A 7:02 B 7:22 [b1], B 9:00 A 9:20 [b2]", string(writtenBack(t, data, source.Options{}).Data))
}
