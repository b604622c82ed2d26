package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// todayFile is a symmetric timetable of twoLines on 6 vehicles: the lines reach the hub at 58 and leave at 2.
// With later, Blue leaves at 12 instead.
func todayFile(t *testing.T, later bool) string {
	t.Helper()
	trips := `
	{"id": "L/forward/1", "line": "L", "direction": "forward", "repetition": 1, "calls": [{"stop": "Hub", "departure": 2}, {"stop": "End", "arrival": 37}]},
	{"id": "L/backward/1", "line": "L", "direction": "backward", "repetition": 1, "calls": [{"stop": "End", "departure": 23}, {"stop": "Hub", "arrival": 58}]}`
	red, blue := strings.NewReplacer(`"L`, `"Red`, "End", "North").Replace(trips), strings.NewReplacer(`"L`, `"Blue`, "End", "South").Replace(trips)
	if later {
		blue = strings.NewReplacer(": 2}", ": 12}", ": 37}", ": 47}").Replace(blue)
	}
	return tempFile(t, "today.json", `{"status": "feasible", "vehicles": 6, "trips": [`+red+`,`+blue+`]}`)
}

func TestSolveSaysWhatItGivesUp(t *testing.T) {
	out := t.TempDir()
	invoke(t, "solve", twoLinesFile(t), "--today", todayFile(t, false), "--out", out).
		expect(t, exitOK, "3 vehicles, proven", "Against today's timetable", "--max-shift", "of 2 symmetric lines no longer symmetric", "--keep symmetry")
	if page := contentOf(t, out, reportName); !strings.Contains(page, "no longer symmetric") {
		t.Error("the report lacks the lost symmetry")
	}
}

func TestThePlanOfSolveListsWhatItGivesUp(t *testing.T) {
	solved := invoke(t, "solve", twoLinesFile(t), "--today", todayFile(t, false), "--keep", "turns", "--json").
		expect(t, exitOK, "--keep turns bears only on a whole day")
	p, err := plan.Read(strings.NewReader(solved.stdout))
	if err != nil || len(p.GivenUp) == 0 {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestSolveKeepsWhatItIsAskedTo(t *testing.T) {
	lines, today, out := twoLinesFile(t), todayFile(t, false), t.TempDir()
	invoke(t, "solve", lines, "--today", today, "--keep", "all", "--max-shift", "0", "--out", out).
		expect(t, exitOK, "6 vehicles, proven", "2 connections, 2 symmetric lines", "No line moves")
	for _, want := range []string{"The plan meets 4 of 4 requirements", "no time moves by more than 0 minutes"} {
		if !strings.Contains(contentOf(t, out, reportName), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	invoke(t, "verify", lines, filepath.Join(out, planName), "--today", today, "--keep", "all", "--max-changed", "0").expect(t, exitOK)
}

func TestVerifyAndCountNameWhatIsNotKept(t *testing.T) {
	lines, today := twoLinesFile(t), todayFile(t, false)
	counted := invoke(t, "count", lines, "--plan", todayFile(t, true), "--today", today, "--keep", "connections", "--json").
		expect(t, exitOK, "Red/backward must connect to Blue/forward at Hub with a wait of 2 to 10, but the wait is 14")
	verify := []string{"verify", lines, tempFile(t, "moved.json", counted.stdout), "--today", today}
	invoke(t, append(verify, "--keep", "symmetry", "--keep", "connections")...).expect(t, exitCheckFailed, "2 faults", "symmetry: line Blue")
	invoke(t, append(verify, "--keep", "connections", "--long-change", "14m", "--max-shift", "630s", "--freeze", "Red")...).expect(t, exitOK)
	invoke(t, append(verify, "--max-shift", "9")...).expect(t, exitCheckFailed, "near: line Blue may move by at most 9")
}

func TestConvertShowsWhatIsKeptAndNamesWhatItCannotHold(t *testing.T) {
	r := invoke(t, "convert", twoLinesFile(t), "--today", todayFile(t, false), "--keep", "connections", "--max-shift", "3m", "--to", "json").
		expect(t, exitOK, "no room for --max-shift")
	want := lineplan.Connection{Stop: "Hub", From: "Red/backward", To: "Blue/forward", Wait: lineplan.Duration{Min: 2, Max: 10}}
	if l := document[lineplan.LinePlan](t, r); len(l.Connections) != 2 || l.Connections[0] != want {
		t.Errorf("got %v", l.Connections)
	}
}

func TestTheSampleOnTheRequirementsPageIsSolved(t *testing.T) {
	sample := fencedBlocks(contentOf(t, "..", "..", "docs", "requirements.md"), "json")[0]
	invoke(t, "solve", tempFile(t, "lines.json", sample), "--threads", "1", "--effort", "10").expect(t, exitOK, "proven minimal")
}

func TestBadFlagsAboutTodayAreNamed(t *testing.T) {
	lines, today := twoLinesFile(t), todayFile(t, false)
	for want, flags := range map[string][]string{
		"give one with --today":  {"--max-changed", "1"},
		"choose from":            {"--keep", "connection"},
		"a time such as 3m":      {"--max-shift", "-1"},
		`did you mean "Blue"?`:   {"--today", today, "--freeze", "Blu"},
		"must lie in this order": {"--today", today, "--short-change", "9m", "--long-change", "5m"},
		"with --today":           {"--today", released("plan.json")},
	} {
		invoke(t, append([]string{"solve", lines}, flags...)...).expect(t, exitBadInput, want)
	}
}

// hubSheet has Red arrive at the hub at :52, and Blue leave it at the given minute.
func hubSheet(t *testing.T, blueLeaves int, more string) string {
	t.Helper()
	return tempFile(t, "lines.csv", "Line;From;To;Run;Layover;Departure;Departure back\nRed;Hub;North;22;5;07:00;07:30\n"+
		fmt.Sprintf("Blue;Hub;South;20;5;07:%02d;07:%02d\n", blueLeaves, (blueLeaves+25)%60)+more)
}

func TestTodayMayBeAnyInputWithTimes(t *testing.T) {
	// Today's sheet has Blue the other way round, and a line that the input drops.
	today := tempFile(t, "today.csv", "Line;From;To;Run;Layover;Departure;Departure back\nRed;Hub;North;22;5;07:00;07:30\n"+
		"Blue;South;Hub;20;5;07:21;07:56\nOld;East;West;20;5;07:00;07:30\n")
	input := hubSheet(t, 10, "Green;East;West;20;5;07:00;07:30\n")
	r := invoke(t, "solve", input, "--today", today, "--max-shift", "0", "--json").expect(t, exitOK, "free to move: Green", "without them: Old")
	for _, trip := range document[plan.Plan](t, r).Trips {
		if trip.ID == "Blue/forward/1" && (trip.Calls[0].Stop != "Hub" || *trip.Calls[0].Departure != 56) {
			t.Errorf("Blue leaves %s at %d", trip.Calls[0].Stop, *trip.Calls[0].Departure)
		}
	}
	invoke(t, "solve", input, "--today", smallNetzgrafik).expect(t, exitBadInput, "--today", "its period is 2h")
	invoke(t, "solve", input, "--today", twoLinesFile(t)).expect(t, exitBadInput, "no times")
	invoke(t, "solve", input, "--today", tempFile(t, "empty.json", "{}")).expect(t, exitBadInput, "no other input")
}
