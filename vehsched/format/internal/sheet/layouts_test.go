package sheet

import (
	"fmt"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// outline writes each line as its ID, frequency and turnaround, and then each way as
// its stops with the least runs and (dwells) between them, and today's departures.
func outline(in *source.Input) string {
	starts := map[string][]int{}
	for _, trip := range in.Timetable {
		starts[trip.Line+string(trip.Direction)] = append(starts[trip.Line+string(trip.Direction)], *trip.Calls[0].Departure)
	}
	var lines []string
	for _, line := range in.LinePlan.Lines {
		text := fmt.Sprintf("%s x%d", line.ID, max(line.Frequency, 1))
		if line.Turnaround != nil {
			text += fmt.Sprintf(" t%d", *line.Turnaround)
		}
		for direction, calls := range waysOfLine(&line) {
			text += []string{":", " |"}[direction]
			for _, call := range calls {
				text += callOutline(call)
			}
			if times := starts[line.ID+string(directions[direction])]; times != nil {
				text += fmt.Sprint(" ", times)
			}
		}
		lines = append(lines, text)
	}
	return strings.Join(lines, "; ")
}

func callOutline(call lineplan.Call) (text string) {
	if call.Run != nil {
		text = fmt.Sprint(" ", call.Run.Min)
	}
	if text += " " + call.Stop; call.Dwell != nil && call.Dwell.Min > 0 {
		text += fmt.Sprintf("(%d)", call.Dwell.Min)
	}
	return text
}

// expectAll checks that the sheets give one outline, with no warning.
func expectAll(t *testing.T, want string, sheets ...string) {
	t.Helper()
	for _, text := range sheets {
		in, err := tryRead(t, text, source.Options{})
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := outline(in); got != want || in.Warnings() != nil {
			t.Errorf("%q:\n got %s %q\nwant %s", text, got, in.Warnings(), want)
		}
	}
}

func TestHeadersInPlannersWords(t *testing.T) {
	expectAll(t, "1 x4 t5: Hub 22 Zoo | Zoo 24 Hub",
		"Lijn;Beginpunt;Eindpunt;Rijtijd heen;Rijtijd terug;Frequentie (per uur);Keertijd\n1;Hub;Zoo;22;24;4;5",
		"Linie;Von;Nach;Fahrzeit hin [min];Fahrzeit zurück [min];Taktzeit;Mindestwendezeit\n1;Hub;Zoo;22;24;15;5",
		"Linien-Nr.;Start;Ziel;Hinfahrt;Rückfahrt;Fahrten pro Stunde;Wendezeit in Min.\n1;Hub;Zoo;22;24;4;5",
		"Ligne;Origine;Terminus;Temps de parcours aller;Temps de parcours retour;Fréquence (min);Battement\n1;Hub;Zoo;22;24;15;5",
		"N° de ligne;Départ;Arrivée;Durée;Durée retour;Intervalle;Temps de retournement\n1;Hub;Zoo;22;24;15;5",
		"Route #,Terminal A,Terminal B,Outbound time,Inbound time,Buses per hour,Min. layover\n1,Hub,Zoo,22,24,4,5",
		"Service,Origin,Destination,Run time (out),Run time (return),Frequency,Recovery time\n1,Hub,Zoo,22,24,every 15 min,5",
		"Line,Route,From,To,One-way running time (mins),Run back,Frequency,Layover\n1,The Zoo bus,Hub,Zoo,22,24,4/h,5",
		"Line,From,To,Running time,,Interval,Layover\n,,,Out,Back,(min),(min)\n1,Hub,Zoo,22,24,15,5",
		"Interval: 15\nline,from,to,run,run back,layover\n1,Hub,Zoo,22,24,20%\nTotal,,,22,24,",
		"line,from,to,run,run back,frequency,Layover (%)\n1,Hub,Zoo,22,24,15',20\n,,,22,24,,",
	)
}

func TestOneRowADirectionOrALeg(t *testing.T) {
	expectAll(t, "1 x2 t5: A 32 B | B 34 A",
		"Line,Direction,From,To,Minutes,Interval,Layover\n1,Out,A,B,32,30,5\n1,In,B,A,34,30,5",
		"Line,Direction,From,To,Minutes,Interval,Layover\n1,Out,A,B,32,30,5\n,In,B,A,34",
		"Line;From;To;Minutes;Interval;Layover\n1;A;B;32;30;5\nditto;B;A;34;ditto;5",
	)
	expectAll(t, "1 x1: A 5 B(1) 7 C | C 8 B(1) 6 A",
		"line,from,to,run,dwell\n1,A,B,5,1\n1,B,C,7\n1,C,B,8,1\n1,B,A,6",
		"line,from,to,run,run back,dwell\n1,A,B,5,6,1\n1,B,C,7,8",
		"line,stop,run out,run back,dwell\n1,A\n1,B,5,6,1\n1,C,7,8",
		"line,stop,run out,run back,dwell\n1,A,,6\n1,B,5,8,1\n1,C,7",
		"Line 1 outbound\nstop,run,dwell\nA\nB,5,1\nC,7\n\nLine 1 inbound\nstop,run,dwell\nC,0\nB,8,1\nA,6",
	)
	expectAll(t, "1 out x1 t5: A 30 B; 1 back x1 t8: B 30 A",
		"line,direction,from,to,run,layover\n1,east,A,B,30,5\n1,west,B,A,30,8",
		"line,from,to,run,layover at start,layover at end\n1,A,B,30,8,5",
	)
	expectAll(t, "1a x1: A 30 B; 1b x1: B 31 A", "line,direction,from,to,run\n1a,east,A,B,30\n1b,west,B,A,31")
	expectAll(t, "A-B x1: A 30 B | B 31 A", "direction,from,to,run\neast,A,B,30\nwest,B,A,31")
}

func TestLinesThatListTheirStops(t *testing.T) {
	const times = "From,To,Travel time\nA,B,5\nC,B,7\n"
	expectAll(t, "1 x2: A 5 B 7 C | C 7 B 5 A",
		"Name,Frequency,Stops\n1,2,A,B,C\n\n"+times,
		times+"\nLine,Stops,Frequency\n1,A - B - C,2",
		"Line,Route,Frequency\n1,A > B > C,2\n\nRunning times\n"+times,
		"Line,From,To,Via,Interval\n1,A,C,B,30\n\n"+times,
		"Line,Stop,Frequency\n1,A,2\n,B\n,C\n\n"+times,
		"Line,Stops,Frequency,,From,To,Minutes\n1,A-B-C,2,,A,B,5\n,,,,B,C,7",
		"Line,Frequency,Stop 1,Stop 2,Stop 3,Stop 4\n1,2,A,B,C\n\n,A,B,C\nA,,5\nB,5,,7\nC,,7",
		"Line,Frequency,Stop 1,Run 1,Stop 2,Run 2,Stop 3\n1,2,A,5,B,7,C",
		"Line;Stops;Running times;Takt\n1;A, B, C;5, 7;30",
	)
	expectAll(t, "1 x1: A 5 B | B 6 A", "Line,Stops\n1,A-B\n\nFrom,To,Time\nA,B,5\nB,A,6")
	expectAll(t, "1 x1: Old-Town 12 C | C 12 Old-Town", "Line,Route,Run\n1,Old-Town - B - C,12")
}

func TestTimetablesInEveryLayout(t *testing.T) {
	expectAll(t, "1 x2: A 7 B 13 C [5 35] | C 12 B 8 A [40 10]",
		"Line 1\nStop,Trip 1,Trip 2,Trip 3\nA,6:05,6:35,7:05\nB,6:12,6:42,7:12\nC,6:25,6:55,7:25\n\nC,6:40,7:10,7:40\nB,6:52,7:22,7:52\nA,7:00,7:30,8:00",
		"Route 1 to C\nA,6:05,6:35\nB,6:12,6:42\nC,6:25,6:55\nRoute 1 to A\nC,6:40,7:10\nB,6:52,7:22\nA,7:00,7:30",
		"Line,1,1\nA dep,6:05,6:35\nB,6:12,6:42\nC arr,6:25,6:55\nC dep,6:40,7:10\nB,6:52,7:22\nA arr,7:00,7:30",
		"Linie 1\nHaltestelle;;Fahrt 1;Fahrt 2\nA;ab;6.05;6.35\nB;ab;6.12;6.42\nC;an;6.25;6.55\n;ab;6.40;7.10\nB;ab;6.52;7.22\nA;an;7.00;7.30",
		"Line 1\nStop,Trip 1,Trip 2,Trip 3,Trip 4\nA,0605,0635,0700,0730\nB,0612,0642,0652,0722\nD,|,|,|,|\nC,0625,0655,0640,0710",
		"Line,Stop,T1,T2\n1,A,6:05,6:35\n,B,6:12,6:42\n,C,6:25,6:55\n1,C,6:40,7:10\n,B,6:52,7:22\n,A,7:00,7:30",
		"Line 1\nStop,Arr,Dep,Arr,Dep\nA,,6:05,,6:35\nB,6:12,6:12,6:42,6:42\nC,6:25,,6:55\n\nStop,Dep,Dep\nC,6:40,7:10\nB,6:52,7:22\nA,7:00,7:30",
		"Line,Trip,A,B,C\n1,101,6:05,6:12,6:25\n1,103,6:35,6:42,6:55\n\nLine,Trip,C,B,A\n1,102,6:40,6:52,7:00\n1,104,7:10,7:22,7:30",
		"Route 1\nA,B,C,C,B,A\n6:05 AM,6:12 AM,6:25 AM,6:40 AM,6:52 AM,7:00 AM\n6:35 AM,6:42 AM,6:55 AM,7:10 AM,7:22 AM,7:30 AM",
		"Line,Stop,Time,Interval\n1,A,6:05,30\n1,B,6:12\n1,C,6:25\n1,C,6:40\n1,B,6:52\n1,A,7:00",
		"Line,Direction,Stop,Time,Interval\n1,out,A,6:05,30\n,,B,6:12\n,,C,6:25\n,in,C,6:40\n,,B,6:52\n,,A,7:00",
		"Line,Stop,Time\n1,A,6:05\n1,B,6:12\n1,C,6:25\n1,C,6:40\n1,B,6:52\n1,A,7:00\n1,A,6:35\n1,B,6:42\n1,C,6:55\n1,C,7:10\n1,B,7:22\n1,A,7:30",
		"Line,Trip,From,Dep,To,Arr\n1,a,A,6:05,B,6:12\n1,a,B,6:12,C,6:25\n1,b,A,6:35,B,6:42\n1,b,B,6:42,C,6:55\n"+
			"1,c,C,6:40,B,6:52\n1,c,B,6:52,A,7:00\n1,d,C,7:10,B,7:22\n1,d,B,7:22,A,7:30",
	)
	expectAll(t, "1 x1 t5: A 25 B [0] | B 25 A [30]",
		"Line,From,Departure,To,Arrival,Layover\n1,A,7:00,B,7:25,5\n1,B,7:30,A,7:55,5\n1,A,8:00,B,8:25,5\n1,B,8:30,A,8:55,5",
		"Route,Start time,Start,End,Duration,Layover\n1,23:00,A,B,25,5\n1,23:30,B,A,25\n1,0:00,A,B,25\n1,0:30,B,A,25",
		"Line,Station,A,V,Layover\n1,A,,7:00,5\n1,B,7:25\n1,B,,7:30\n1,A,7:55",
		"Line 1\nlayover,5\nA,7:00,8:00\n\nB,7:25,8:25\n\nB,7:30,8:30\nA,7:55,8:55\nlayover,5,5",
		"Line,Layover\n1,5\n\nLine,From,Dep,To,Arr\n1,A,7:00,B,7:25\n1,B,7:30,A,7:55",
		"Line,From,To,Run,Layover\n1,A,B,25,5\n\nLine 1\nStop,Trip 1,Trip 2\nB,7:30,8:30\nA,7:55,8:55\n\nA,7:00,8:00\nB,7:25,8:25",
		"Line 1\nStop,Trip 1,Trip 2\nA,7:00,8:00\nB,7:25,8:25\nLayover,0:05,0:05\n\nB,7:30,8:30\nA,7:55,8:55",
	)
	expectAll(t, "1 x2: A 20 B [5 35] | B 20 A [0 30]",
		"Line,From,To,Departures,Run\n1,A,B,\"05, 35\",20\n1,B,A,:00 :30,20",
		"Line,From,To,Run,Departure,Departure back\n1,A,B,20,7:05 / 7:35,0 and 30",
	)
	expectAll(t, "1 x1 t4: A 9 B [0] | B 9 A [20]; 1 (2) x1 t4: A 9 C [30] | C 9 A [50]",
		"Line,From,Dep,To,Arr,Layover\n1,A,7:00,B,7:09,4\n1,B,7:20,A,7:29\n1,A,7:30,C,7:39\n1,C,7:50,A,7:59",
		"Line,Layover,Interval\n1,4,30\n\nLine,From,Dep,To,Arr\n1,A,7:00,B,7:09\n1,B,7:20,A,7:29\n1,A,7:30,C,7:39\n1,C,7:50,A,7:59")
	expectAll(t, "1 x1: A 10 B(2) 8 C [0] | C 8 B 10 A [30]; 1 (2) x1: A 10 B [30] | B 10 A [0]",
		"Line 1\nStop,1,2\nA,7:00,7:30\nB arr,7:10,7:40\nB dep,7:12,-\nC,7:20,-\n\nC,7:30,\nB,7:38,8:00\nA,7:48,8:10")
}

func TestThePeriodGrowsToFitTheLines(t *testing.T) {
	for text, want := range map[string]string{
		"line,from,to,run,interval\n1,A,B,5,40\n2,A,C,5,hourly":                                      "1 x3: A 5 B | B 5 A; 2 x2: A 5 C | C 5 A",
		"Line 1\nA,6:00,8:00,10:00\nB,6:50,8:50,10:50\n\nB,7:00,9:00,11:00\nA,7:50,9:50,11:50":       "1 x1: A 50 B [0] | B 50 A [60]",
		"Line 1\nA,6:00,6:40,7:20\nB,6:10,6:50,7:30\n\nB,6:20,7:00,7:40,8:20\nA,6:30,7:10,7:50,8:30": "1 x3: A 10 B [0 40 80] | B 10 A [20 60 100]",
	} {
		if in := mustRead(t, text); outline(in) != want || in.LinePlan.Period != 120 || !testfolder.Says(in, "120 minutes") {
			t.Errorf("%q: period %d, %s", text, in.LinePlan.Period, outline(in))
		}
	}
}

func TestHoursThatDifferGiveTheBusiestOrTheChosenOne(t *testing.T) {
	const day = "Line 1\nA,5:10,6:00,7:00,7:30,8:00,9:00\nB,5:30,6:20,7:20,7:50,8:20,9:20\n\nB,6:25,7:25,7:55,8:25,9:25\nA,6:45,7:45,8:15,8:45,9:45"
	if in := mustRead(t, day); in.LinePlan.Lines[0].Frequency != 2 || len(in.LinePlan.Lines) != 1 || !testfolder.Says(in, "do not repeat") {
		t.Errorf("%s %q", outline(in), in.Warnings())
	}
	if in, err := tryRead(t, day, source.Options{From: "9:00"}); err != nil || outline(in) != "1 x1: A 20 B [0] | B 20 A [25]" {
		t.Errorf("%v %v", in, err)
	}
	const slower = "Line 1\nA,6:00,7:00\nB,6:20,7:24\n\nB,6:30,7:30\nA,6:50,7:50"
	if in := mustRead(t, slower); outline(in) != "1 x1: A 24 B [0] | B 20 A [30]" || !testfolder.Says(in, "slowest") {
		t.Errorf("%s %q", outline(in), in.Warnings())
	}
}

func TestWhatCouldMisleadIsNamed(t *testing.T) {
	const line = "line,from,to,run\n1,A,B,5\n"
	for text, want := range map[string]string{
		"line,from,to,run,interval\n1,A,B,5,15\n2,A,C,5,":             `once a period: "2" (row 3)`,
		"line,from,to,run,fleet\n1,A,B,5,bus\n2,A,C,5,":               "the fleet is blank",
		"line,from,to,run,layover\n1,A,B,5,4\n2,A,C,5,":               "the turnaround is blank",
		"line,from,to,run,frequency\n1,A,B,5,12":                      `call the column "interval"`,
		"line,from,to,run\n1,Station,B,5\n2,Sattion,C,5":              `"Station" and "Sattion" are two stops`,
		"line,from,to,run,fleet\n1,A,B,5,Tram\n2,A,C,5,tram":          `the fleet "tram" was read as "Tram"`,
		"line,from,to,run\n1,Hub,Hub,25":                              `"one way"`,
		"line,from,to,run,layover\n1,A,B,5,2..9\n2,A,C,5,2..12":       `at "A" differ in their longest turn`,
		"line,stop,run\n1,A\n1,B,5\n1,C,4\n1,Total,9\n2,A\n2,D,3":     "totals were left out of the table in row 1: 5",
		"line,from,to,run\n1,A,B,19.9090909":                          "rounded to steps of 6 s",
		"line,from,to,run,Operator,Turnover,Length km\n1,A,B,5,X,9,3": `"Turnover" was left out`,
		"line,from,to,run,time from,time to\n1,A,B,5,6:00,22:00":      `"time from" was left out`,
		"line,stop,time\n1,A,0\n1,B,4\n1,C,9":                         "from the first stop",
		"Line 1\nA,6:00,6:30\nB,6:20,6:50":                            "no trips back",
		line + "\nDepot,Town,Manager\nNorth,Alton,X":                  `row 4 to 5 were left out`,
		"Depot,Town,Size\nNorth,Alton,4\n\n" + line:                   `is known ("Depot", "Town", "Size")`,
		line + "\nfrom,to,minutes\nDepot,A,9":                         "times between stops was left out",
		"Layover at least 5 minutes everywhere\n" + line:              "is no setting",
	} {
		if in := mustRead(t, text); !testfolder.Says(in, want) {
			t.Errorf("%q: got %q %q", text, in.Notes(), in.Warnings())
		}
	}
	expectAll(t, "1 x1: Pier A 5 Gate 1 | Gate 1 5 Pier A; Total x1: Pier B 5 Gate 2 | Gate 2 5 Pier B",
		"line,from,to,run\n1,Pier A,Gate 1,5\nTotal,Pier B,Gate 2,5")
}

func TestWhatCouldChangeTheFleetIsRefused(t *testing.T) {
	const line = "line,from,to,run\n1,A,B,5\n"
	for text, want := range map[string]string{
		"from,to,run\nA,#REF!,5":                                                 `row 2, column "to": the cell holds #REF!`,
		"from,to,run (round trip)\nA,B,5":                                        "of one trip",
		"from,to,run,AM headway,PM headway\nA,B,5,10,15":                         `"AM headway" is not understood`,
		"from,to,run,trips\nA,B,5,4":                                             "may change the fleet",
		"from,to,run,departures\nA,B,5,4":                                        "a count or a time",
		"from,to,run,Takt Samstag\nA,B,5,10":                                     "may change the fleet",
		"Line,Begin,Finish,Cycle,Interval\n1,A,B,50,10":                          `"Begin" holds 1 name (A), and seems to be "from"`,
		line + "\nLine,From,To,Cycle,Interval\n2,A,C,50,10":                      `line "2"`,
		line + "1,A,B,6":                                                         "neither its next leg nor its way back",
		"Line,Stops\n1,Alton - B\n\nFrom,To,Time\nAltom,B,5":                     `none from "Alton" to "B"; did you mean "Altom"?`,
		"Stop,1,2\nA,6:00,6:30\nB,6:20 s,6:50":                                   `row 3, column "1": "6:20 s" is neither a time`,
		"Stop,1,2\nA,6:00,6:30\nB,6:20,6:50\nC,6:10,6:55\nD,6:30":                `row 4, column "1": "6:10" is earlier`,
		"Stop,1,,2\nA,6:00,then every,22:00\nB,6:20,30 min,22:20":                "repeat in words",
		"Line 1\nA,6:00,7:00\nB,6:20,7:20\n\nHolidays\nA,6:10,8:10\nB,6:30,8:30": "keep the trips of one day",
	} {
		if _, err := tryRead(t, text, source.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestALoneTimetableMayHaveWordsAboveItsTrips(t *testing.T) {
	expectAll(t, "A-B x1: A 10 M 15 B [0] | B 15 M 10 A [30]", "Stop,Outbound,Inbound\nA,6:00,6:55\nM,6:10,6:45\nB,6:25,6:30")
}

func TestUntitledStopsAreFoundInAnyColumn(t *testing.T) {
	for _, text := range []string{
		",1,2\nAlton,6:05,7:05\nBray,6:12,7:12\n\n,3,4\nBray,6:30,7:30\nAlton,6:38,7:38",
		",,1,2\ndep,Alton,6:05,7:05\narr,Bray,6:12,7:12\n\n,,3,4\ndep,Bray,6:30,7:30\narr,Alton,6:38,7:38",
		",,1,2\nAlton,Hall,6:05,7:05\nBray,Quay,6:12,7:12\n\n,,3,4\nBray,Quay,6:30,7:30\nAlton,Hall,6:38,7:38",
		",,1,2\n0,Alton,6:05,7:05\n9,Bray,6:12,7:12\n\n,,3,4\n0,Bray,6:30,7:30\n9,Alton,6:38,7:38",
	} {
		in, err := tryRead(t, text, source.Options{})
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got, want := outline(in), ": Alton 7 Bray [5] | Bray 8 Alton [30]"; !strings.HasSuffix(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}
