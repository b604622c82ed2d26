package sheet

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

const clean = "line,stop,run,run max,frequency\n1,A,,,2\n1,B,12,14\n1,C,65\n2,A\n2,D,7\n"

func tryRead(t *testing.T, data string, options source.Options) (*source.Input, error) {
	place, err := source.FromBytes("sheet", []byte(data))
	if err != nil {
		return nil, err
	}
	in, err := Read(t.Context(), place, options)
	if err != nil {
		return nil, err
	}
	return in, in.LinePlan.Validate()
}

func mustRead(t *testing.T, data string) *source.Input {
	t.Helper()
	in, err := tryRead(t, data, source.Options{})
	if err != nil {
		t.Fatalf("%.200q: %v", data, err)
	}
	return in
}

func span(least, most int) *lineplan.Duration { return &lineplan.Duration{Min: least, Max: most} }

func TestRowsOfCallsBecomeLines(t *testing.T) {
	want := &lineplan.LinePlan{Format: lineplan.Format, Period: 60, Lines: []lineplan.Line{
		{ID: "1", Frequency: 2, Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: span(12, 14)}, {Stop: "C", Run: span(65, 65)}}},
		{ID: "2", Forward: []lineplan.Call{{Stop: "A"}, {Stop: "D", Run: span(7, 7)}}},
	}}
	if got := mustRead(t, clean).LinePlan; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestASheetAsPeopleTypeItEqualsTheCleanOne(t *testing.T) {
	want := mustRead(t, clean).LinePlan
	for _, text := range []string{
		"\uFEFFOur lines, 2030;;\r\n;;\r\n LINE ; Stop ID;Running time (min);Frequency\r\n1;A;;2,0\r\n;;\r\n;B;12,0-14;\r\n;C;1:05\r\n2;A;0\r\n;D;0:07\r\n",
		"Period\t1h\nroute\tstation\trun [s]\tevery\tcomment\n1\t\t\t30\n\tA\t-\n\tB\t720..840\t\tslow\n\tC\t65 min\n2\tA\n\tD\t0:07:00\n# checked\n",
		",Period:,1,hour\nline,stop,run,trips per hour\n1,A,,2\n1,B,12..14\n1,C,65\n2,A\n2,D,7",
		"order,stop,line,run (m:ss),freq\n3,C,1,65:00,2\n2,D,2,7:00\n1,A,1,,2\n1,A,2\n2,B,1,12:00 to 14:00,2\n",
		"Linie;Haltestelle;Fahrzeit;Takt\n1;A;;30\n1;B;12-14\n1;C;65\n2;A\n2;D;7",
		"Route name,Stop name,travel_time_min,Headway (min)\n1,A,,30\n1,B,12-14\n1,C,65\n2,A,,-\n2,D,7",
		"line,stop,run,frequency (trains/h),turnaround\n1,A,,2,-\n1,B,12-14\n1,C,65\n2,A\n2,D,7",
		"line,stop,run,frequency\n1,A,,2\n1,B,12-14 min,\n1,C,1h05,\n\nThe others\nline,from,to,run\n2,A,D,420s\n",
	} {
		if got := mustRead(t, text).LinePlan; !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v", text, got.Lines)
		}
	}
}

func TestSettingsAreFoundWherePeoplePutThem(t *testing.T) {
	const lines = "from,to,run\nA,B,5\n"
	for _, text := range []string{
		"Period: 30\nTurnaround = 5 min\n" + lines,
		"period,30,turnaround,5\n" + lines,
		"period,30,the cycle\nturnaround,5,min,at least\n" + lines,
		"Period: 2025\nPeriod: summer\nperiod,0:30\nturn time,5\n" + lines,
		lines + "\nperiod,30\nturnaround,5\n",
	} {
		if in := mustRead(t, text); in.LinePlan.Period != 30 || in.LinePlan.Defaults.Turnaround != 5 || in.Warnings() != nil {
			t.Errorf("%q: got %+v, %q", text, in.LinePlan, in.Warnings())
		}
	}
}

func TestNamesThatAreColumnsMakeNoHeader(t *testing.T) {
	if lines := mustRead(t, "line,from,to,run\n1,A,B,5\nTrack,Start,End,7").LinePlan.Lines; len(lines) != 2 {
		t.Errorf("got %+v", lines)
	}
}

func TestAnAccentIsTheSameHoweverItIsComposed(t *testing.T) {
	lines := mustRead(t, "from,to,run\nA,Z\u00fcrich,5\nB,Zu\u0308rich,5").LinePlan.Lines
	if lines[0].Forward[1].Stop != lines[1].Forward[1].Stop {
		t.Errorf("got %+v", lines)
	}
}

func TestPartsOfAMinuteMakeTheUnitFiner(t *testing.T) {
	in, err := tryRead(t, "from;to;run;turnaround\nA;B;2,5;1m15s\n", source.Options{Headway: "2", Period: "20"})
	if err != nil {
		t.Fatal(err)
	}
	if got := in.LinePlan; got.UnitSeconds != 15 || got.Period != 80 || got.Lines[0].Forward[1].Run.Min != 10 || *got.Lines[0].Turnaround != 5 {
		t.Errorf("got %+v", got)
	}
	if !testfolder.Says(in, "--headway 2 counts units of 15 s") {
		t.Errorf("got warnings %q", in.Warnings())
	}
}

func TestTodaysTimesInEveryLayout(t *testing.T) {
	want := model.Times{{50, 70}, {20, 40}, {15, 35}, {45, 65}}
	for _, text := range []string{
		"line,from,to,run,frequency,departure,departure back\n1,A,B,20,2,:50,7:15",
		"line,direction,stop,arrival,departure,frequency\n1,north,A,,23:50,2\n,,B,0:10\n,south,B,,15\n,,A,35",
		"line,direction,stop,run,departure,frequency\n1,,A,,50,2\n1,,B,20,10\n1,back,B,,15\n1,,A,20",
		"line,direction,trip,stop,dep\n1,0,a,A,6:50\n,,,B,7:10\n,,b,A,7:20\n,,,B,7:40\n,1,c,B,7:15 AM\n,,,A,7:35\n,,d,B,7:45\n,,,A,8:05",
	} {
		in := mustRead(t, text)
		got, err := model.New(in.LinePlan).TimesOf(in.Timetable)
		if line := in.LinePlan.Lines[0]; err != nil || !reflect.DeepEqual(got, want) || line.Forward[1].Run.Min != 20 || line.Spacing != "" {
			t.Errorf("%q: got %v, %v, %+v", text, got, err, line)
		}
	}
}

func TestTimesAloneGiveBoundsWithAllowances(t *testing.T) {
	const text = "line,stop,arrival,departure,one way\n1,A,,7:00,yes\n1,B,7:20,7:22\n1,A,7:52\n"
	in, err := tryRead(t, text, source.Options{DwellAllowance: "3m"})
	want := []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: span(20, 22), Dwell: span(2, 5)}, {Stop: "A", Run: span(30, 33)}}
	if err != nil || !reflect.DeepEqual(in.LinePlan.Lines[0].Forward, want) {
		t.Errorf("got %+v, %v", in, err)
	}
}

func TestLikelySlipsAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"from,to,run\nA,Old Town,5\nold town,B,5":            `"old town" was read as "Old Town"`,
		"Cycle,30\nfrom,to,run\nA,B,5":                       `row 1 was left out: "Cycle" is no setting`,
		"from,to,run (winter)\nA,B,5":                        `"winter" in the column "run (winter)" is not understood`,
		"from,to,run,headway\nA,B,5,15":                      `"headway" was read as the interval`,
		"from,to,run\nA,B,5\nB,A,6":                          "row 3 is a second line between the stops of row 2",
		"line,from,to,run\n1,A,B,5\n,B,C,6":                  `if it goes on with line "1"`,
		"line,stop,run\n1,A,0\n1,B,4\n1,C,9\n1,D,12\n1,E,20": "every run is longer than the one before",
		"from,to,run,colour\nA,B,5,red":                      `the column "colour" was left out`,
		"from,to,run,frequency\nA,B,5,30":                    "if it runs every 30 minutes",
		"from,to,run,departure\nA,B,5,7:00":                  "no times for line A-B backward",
		"from,to,run\nA,B,5\nSource: our own":                "row 3 was left out",
		"line,stop,run\n1,A\n1,B,4\n1,B,4":                   `calls at "B" twice in a row`,
		"from,to,run\nA,B,1:05":                              "1:05 in row 2 were read as hours and minutes",
		"from,to,run,,frequency\nA,B,5,first bus,1\n\n":      `"first bus" and any other cells with no title`,
	} {
		if in := mustRead(t, text); !testfolder.Says(in, want) {
			t.Errorf("%q: got %q %q", text, in.Notes(), in.Warnings())
		}
	}
}

func TestBadSheetsNameRowColumnAndCause(t *testing.T) {
	var tooMany strings.Builder
	for i := range lineplan.MaxLines + 1 {
		fmt.Fprintf(&tooMany, "%d,A,B,5\n", i)
	}
	for text, want := range map[string]string{
		"line,stop,run\n1,A\n1,B,soon":                       `row 3, column "run": "soon" is not a duration`,
		"line,stop,run\n1,A\n1,B,2:30\n1,C,1:45":             `"2:30" is ambiguous`,
		"line,stop,run,dwell\n1,A\n1,B,5,0:30\n1,C,5":        `column "dwell": "0:30" is ambiguous`,
		"unit,1s\nfrom,to,run\nA,B,1:05":                     `"1:05" is ambiguous`,
		"from;to;run\nA;B;1.250":                             `"1.250" is ambiguous`,
		"line,stop,departure\n1,A,7.05\n1,B,7.20":            `"7.05" is ambiguous`,
		"from,to,run\nA,B,2,5":                               `row 2: "5" lies beyond the last column`,
		"from,to,run\nA,B,9-7":                               "min 9 is above max 7",
		"from,to,run\nA,B,2.333":                             "whole number",
		"unit,minutes\nfrom,to,run\nA,B,90s":                 "not a multiple of the unit",
		"from,to,run,frequncy\nA,B,5,2":                      `did you mean "frequency"?`,
		"from,to,run,frequency\nA,B,5,0":                     "the frequency is 0",
		"from,to,run,interval\nA,B,5,25":                     "does not divide the period",
		"from,to,run,duration\nA,B,5,6":                      "mean the same",
		"line,stop,km\n1,A,0":                                "the columns are not recognised",
		"line,stop,run\n1,A,5\n1,B":                          "move them a row down",
		"line,stop,run\n1,A\n1,B":                            `row 3, column "run": line "1" lacks the running time`,
		"line,stop,run\n1,A\n1,,5":                           `row 3, column "stop": the cell is empty`,
		"line,stop,run\n1,A\n1,B,5\n2,A\n2,B,5\n1,C,5":       "other rows lie between",
		"line,stop,run,frequency\n1,A,,2\n1,B,5,3":           `has "3" here and "2" in row 2`,
		"line,stop,departure\n1,A,7:30\n1,B,7:20":            "earlier than the time before",
		"setting,value\nperoid,30\nfrom,to,run\nA,B,5":       `unknown setting "peroid"; did you mean "period"?`,
		"from,to,run\nAlton,B,5\nfrom,to,pax\nAltom,B,1":     `unknown stop "Altom"; did you mean "Alton"?`,
		"origin,destination,passengers\nA,B,5":               "goes to --demand",
		"turnarond,5\nfrom,to,run\nA,B,5":                    `did you mean "turnaround"?`,
		"from,to,run,tph\nA,B,5,0.5":                         "a longer period may help",
		"Dear colleague":                                     "the format is not known",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00":               "save it as xlsx",
		"line,from,to,run\n" + tooMany.String():              "more lines than the limit",
		"line,from,to,run,frequency\n1,A,B,5,100000000000\n": "too large",
	} {
		if _, err := tryRead(t, text, source.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(clean)
	f.Add("period;30\nfrom;to;run;departure;departure back\nA;B;2,5;1;2\nstop;name;x;y\nA;a;1;2\nfrom;to;single\nA;B;yes\nfrom;to;pax\na;B;1")
	f.Add("line,direction,trip,stop,arr,dep,order\n1,0,a,A,,6:50,1\n,,,B,7:10,,2\n,1,c,B,,7:15,1\n,,,A,7:35,,2\nline,stop,run\n1,A\n1,B,5-9")
	f.Add("Line 1\nStop,,1,2\nA,dep,6:05,7:05\nB,arr,6:12,|\n,dep,6:13,|\nC,,6:25,7:25\nLayover,,5,5\n\nLine,Trip,C,A\n1,2,6:40,7:00\n1,4,7:40,8:00")
	f.Add("Line,Stops,Interval,,From,To,Time\n1,A-B-C,40,,A,B,5\n2,B>C,,,B,C,7\n\nLine,Layover\n1,10%\n2,3..9\n\n,A,B\nA,,5\nB,6")
	f.Add("line,direction,from,to,run,run back,layover,departure\n1,out,A,B,5,,3,0 30\n,in,B,A,6,,4,10 40\nTotal,,,,11\n\nstop,time\nA,7:00\nC,7:10\nC,7:15\nA,7:25")
	f.Add(twoLines + "stop,from,to,wait\nB,1 in,2 to D,3..8\nfrom,only\n1/backward,2\n,1\nstop,trips,at least\nA,1;2,5\ntrips,stop,arrival\n1,C,58-2")
	f.Fuzz(func(t *testing.T, data string) {
		in, err := tryRead(t, data, source.Options{})
		if err != nil {
			return
		}
		if _, err := model.New(in.LinePlan).TimesOf(in.Timetable); err != nil {
			t.Errorf("the timetable does not fit: %v", err)
		}
		if in.Sheet != nil {
			if _, err := Retime(t.Context(), in.Sheet, in.Timetable); err != nil {
				t.Error(err)
			}
		}
	})
}
