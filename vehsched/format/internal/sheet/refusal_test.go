package sheet

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
)

// shuttle writes a row for each half hour from six, from a format with the stops, the times and the row's number.
func shuttle(rows int, format string) (text string) {
	for i := range rows {
		ends := []string{"Alder", "Birch"}
		text += fmt.Sprintf(format+"%.0[5]s\n", ends[i%2], ends[1-i%2], fmt.Sprintf("%d:%02d", 6+i/2, i%2*30), fmt.Sprintf("%d:%02d", 6+i/2, i%2*30+25), fmt.Sprint(i+1))
	}
	return text
}

func TestARefusalProposesColumnsThatThenAreRead(t *testing.T) {
	const want = "7 x1: Alder 25 Birch [0] | Birch 25 Alder [30]"
	for text, proposal := range map[string]string{
		"linka,odkud,kam,odjezd,příjezd\n" + shuttle(8, "7,%s,%s,%s,%s"):                                                                "line=linka,from=odkud,to=kam,departure=odjezd,arrival=příjezd",
		"Line,Ort,Zeit (h),Ort,Zeit (h)\n" + shuttle(8, "7,%[1]s,%[3]s,%[2]s,%[4]s"):                                                    "line=Line,from=Ort,departure=Zeit_h,to=Ort#2,arrival=Zeit_h#2",
		"Line,Start,End,Here,There\n" + shuttle(8, "7,%[3]s,%[4]s,%[1]s,%[2]s"):                                                         "line=Line,departure=Start,arrival=End,from=Here,to=There",
		"q,w,e,r,t\n" + shuttle(8, "7,%[2]s,%[4]s,%[1]s,%[3]s"):                                                                         "line=q,to=w,arrival=e,from=r,departure=t",
		shuttle(8, "7,%s,%s,%s,%s"):                                                                                                     "line=#1,from=#2,to=#3,departure=#4,arrival=#5",
		"pp,qq,rr,ss\n" + shuttle(8, "%[1]s,%[3]s,%[2]s,7") + "\npp,rr,tt,uu,vv,ss\nAlder,Birch,25,25,9050,7\nBirch,Alder,23,25,9708,7": "",
		"pp,qq,rr,ss\n" + shuttle(8, "%[1]s,%[3]s,%[2]s,7") + "\nfrom,to,minutes\nAlder,Birch,25":                                       "from=pp,departure=qq,to=rr,line=ss,from=from,to=to,run=minutes",
		"line,kk,ll,mm\n" + shuttle(8, "7,t%[5]s,%[1]s,%[3]s\n7,t%[5]s,%[2]s,%[4]s"):                                                    "line=line,trip=kk,stop=ll,departure=mm",
	} {
		_, err := tryRead(t, text, source.Options{})
		refusal, refused := errors.AsType[*columns.Error](err)
		if !refused || proposal != "" && refusal.Proposal != proposal || !strings.HasSuffix(err.Error(), "--columns "+refusal.Proposal) {
			t.Errorf("%.60q: got %v, want %s", text, err, proposal)
			continue
		}
		in, err := tryRead(t, text, source.Options{Columns: refusal.Proposal})
		if err != nil || strings.Replace(outline(in), "23", "25", 1) != want {
			t.Errorf("%.60q with %s: got %+v, %v", text, refusal.Proposal, in, err)
		}
	}
}

func TestAShortListGetsAProposalThoughFewStopsRecur(t *testing.T) {
	_, err := tryDay(t, "pp,qq,rr,ss\nAsh,Elm,6:00,6:20\nAsh,Fir,7:00,7:30\nOak,Ash,8:00,8:10\nYew,Fir,9:00,9:45", source.Options{})
	if refusal, refused := errors.AsType[*columns.Error](err); !refused || refusal.Proposal != "from=pp,to=qq,departure=rr,arrival=ss" {
		t.Errorf("got %v", err)
	}
}

func TestNumbersForTimesAndStopsGetAProposal(t *testing.T) {
	const text = "Start,Dur,I,F\n301,38,1,2\n350,40,2,1\n390,38,1,2\n430,38,2,1\n470,38,1,2\n510,38,2,1"
	const want = "departure:min=Start,run=Dur,from=I,to=F"
	_, err := tryDay(t, text, source.Options{})
	if refusal, refused := errors.AsType[*columns.Error](err); !refused || refusal.Proposal != want {
		t.Fatalf("got %v", err)
	}
	if d, err := tryDay(t, text, source.Options{Columns: want}); err != nil || !strings.HasPrefix(dayOutline(d.Service), "1 5:01 2 5:39") {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestAListOfTripsWithOneEndIsNoPrintedTimetable(t *testing.T) {
	for _, header := range []string{"departure,to,arrival\n", "lähtö,minne,tulo\n"} {
		_, err := tryRead(t, header+shuttle(8, "%[3]s,%[2]s,%[4]s"), source.Options{})
		if _, refused := errors.AsType[*columns.Error](err); !refused {
			t.Errorf("%q: got %v", header, err)
		}
	}
}

func TestDaysUnderAnUnknownTitleAreRefused(t *testing.T) {
	text := "line,from,to,departure,arrival,päivä\n" + shuttle(8, "7,%s,%s,%s,%s,arki") + shuttle(6, "7,%s,%s,%s,%s,pyhä")
	_, err := tryDay(t, text, source.Options{})
	if refusal, refused := errors.AsType[*columns.Error](err); !refused || !strings.HasSuffix(refusal.Proposal, "days=päivä") {
		t.Fatalf("got %v", err)
	}
	if d, err := tryDay(t, text, source.Options{Columns: "days=Paiva"}); err != nil || len(d.Service.Trips) != 8 || d.Service.Date != "arki" {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestBadNamesOfColumnsAreExplained(t *testing.T) {
	for names, want := range map[string]string{
		"Start": "is not a list", "form=a": `did you mean "from"?`, "from=": "no title", "from=z": `no table has a column "z"`, "run:km=c": `"km" is no unit`,
	} {
		if _, err := tryRead(t, "a,b,c\nA,B,5", source.Options{Columns: names}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", names, err, want)
		}
	}
}

func TestNamedColumnsServeEveryLayout(t *testing.T) {
	for text, names := range map[string]string{
		"l,\"de, od\",do,čas (s),start\n1,A,B,300,x":           "line=l,from=de, od,to=do,run=cas s",
		"l,zast,doba\n1,A\n1,B,300":                            "line=l,stop=zast,run:s=doba",
		"l,trasa\n1,A - B\n\nod,do,doba\nA,B,5":                "line=l,stops=trasa,from=od,to=do,run=doba",
		"Line 1\nparagem,cedo,tarde\nA,6:00,7:00\nB,6:05,7:05": "stop=paragem",
	} {
		if in, err := tryRead(t, text, source.Options{Columns: names}); err != nil || outline(in) != "1 x1: A 5 B | B 5 A" {
			t.Errorf("%q: got %+v, %v", text, in, err)
		}
	}
}

func TestASideTableNeverBecomesALine(t *testing.T) {
	mains := []string{
		"Lines\nline,from,to,run,frequency\n7,Alder,Birch,25,1",
		"Line 7\nAlder,6:00,7:00\nBirch,6:25,7:25\n\nBirch,6:30,7:30\nAlder,6:55,7:55",
		"Trips\nline,from,to,departure,arrival\n" + strings.TrimSpace(shuttle(4, "7,%s,%s,%s,%s")),
	}
	for _, side := range []string{
		"Time From,Time To,Band\n6:00,9:00,peak\n9:00,12:00,day\n12:00,15:00,peak",
		"From,To,Band\n6:00,9:00,peak\n9:00,12:00,day",
		"Shift,Begins,Ends\nEarly,5:00,13:00\nMiddle,7:00,15:00\nLate,9:00,17:00",
		"Stop,Opens,Closes\nAlder,5:00,23:00\nBirch,5:30,23:30",
		"Location,Start time,End time\nAlder,5:00,23:00\nBirch,5:30,23:30",
		"Line,First,Last\n7,6:00,22:00\n8,6:30,21:00",
		"Stop,Minutes\nAlder,0\nBirch,4",
		"Ann,6:00,6:30\nBob,6:10,6:40\nCy,6:20,6:50",
	} {
		for _, main := range mains {
			for _, file := range []string{main + "\n\n" + side, workbookOf(t, nil, main, "Other\n"+side)} {
				in, err := tryRead(t, file, source.Options{})
				if err != nil || len(in.LinePlan.Lines) != 1 || !testfolder.Says(in, "left out") {
					t.Errorf("%q beside %.12q, in a workbook %v: got %v", side, main, strings.HasPrefix(file, "PK"), err)
				}
			}
		}
	}
}

func TestWhatTimesLeaveOpenIsSaid(t *testing.T) {
	const minutes = "line,direction,stop,time\n1,out,A,5\n1,out,B,23\n1,in,B,27\n1,in,A,15\n"
	for text, want := range map[string]string{
		minutes:                               "have no hours",
		strings.Replace(minutes, "5", "7", 1): "--period 30",
		"line,from,to,run,layover\n1,A,B,5,8\n\nstop,turnaround\nB,6":                         `stop "B" has no effect`,
		tripHeader + "1,A,7:00,B,7:25\n1,B,7:30,A,7:55\nN,A,21:00,B,21:25\nN,B,21:30,A,21:55": `"1" ends before line "N" starts`,
	} {
		if in := mustRead(t, text); !strings.Contains(strings.Join(in.Warnings(), "\n"), want) {
			t.Errorf("%q: got %q", text, in.Warnings())
		}
	}
	expectAll(t, "1 x1: A 78 B [5] | B 48 A [27]", minutes+"\nfrom,to,run\nA,B,77\nB,A,48", minutes+"\n,A,B\nA,,80\nB,50")
	for text, want := range map[string]string{
		tripHeader + "1,A,750,B,815\n1,B,820,A,845":                          "not clear which time 815 is",
		"line,bus,order,stop,time\n1,a,1,A,7:00\n1,b,1,A,8:00\n1,a,2,B,7:20": "--columns trip=bus",
		departures: `no "arrival" and no "run"`,
	} {
		if _, err := tryRead(t, text, source.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
