package main

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestAMoveIsCountedAndHeldToWhatTodayKeeps(t *testing.T) {
	lines, today := twoLinesFile(t), todayFile(t, false)
	// Red then leaves the hub five minutes after both lines arrive.
	invoke(t, "count", lines, "--today", today, "--move", "Red/forward=1").
		expect(t, exitOK, "5 vehicles for this timetable", "needs 6 vehicles: a saving of 1")
	invoke(t, "count", lines, "--today", today, "--keep", "connections", "--move", "Red=-3,Red/backward/1=3").
		expect(t, exitOK, "Blue/backward must connect to Red/forward at Hub with a wait of 2 to 10, but the wait is 1")
	invoke(t, "savings", lines, "--today", today, "--keep", "none", "--move", "Red/forward=1").
		expect(t, exitOK, "4 vehicles with your moves, proven", "needs 6 vehicles: a saving of 2", "your moves of Red as given")
	// The sheet and the steps start from the timetable that is run today, and the move is a step of its own.
	out := t.TempDir()
	found := document[advice.Advice](t, invoke(t, "savings", lines, "--today", today, "--keep", "none", "--move", "Red/forward=1", "--json", "--out", out))
	if found.TodayVehicles != 6 || len(found.Steps) != 2 || found.Steps[0].Vehicles != 5 || found.Steps[0].ChangedLines != 1 || found.Steps[1].Proven {
		t.Errorf("today needs %d, and the steps are %+v", found.TodayVehicles, found.Steps)
	}
	if !strings.Contains(contentOf(t, out, changesName), "Red") || !strings.Contains(contentOf(t, out, "summary.html"), "your moves of Red") {
		t.Error("the files lack the move")
	}
}

func TestTheMovesOfAStepGiveItsTimetable(t *testing.T) {
	lines, today := twoLinesFile(t), todayFile(t, false)
	found := document[advice.Advice](t, invoke(t, "savings", lines, "--today", today, "--keep", "none", "--max-shift", "20m", "--json"))
	step := found.Steps[len(found.Steps)-1]
	count := []string{"count", lines, "--today", today, "--json"}
	for _, change := range step.Changes {
		for _, move := range change.Moves {
			count = append(count, "--move", job.MoveText(move.Trips[0], move.Shifts, time.Minute))
		}
	}
	counted := document[plan.Plan](t, invoke(t, count...).expect(t, exitOK))
	sameTimes := func(a, b plan.Trip) bool {
		return *a.Calls[0].Departure == *b.Calls[0].Departure && *a.Calls[1].Arrival == *b.Calls[1].Arrival
	}
	if counted.Vehicles != 3 || !slices.EqualFunc(counted.Trips, step.Plan.Trips, sameTimes) {
		t.Errorf("%v needs %d vehicles, or has other times than the step", count, counted.Vehicles)
	}
}

func TestBadMovesAreNamed(t *testing.T) {
	for move, want := range map[string]string{
		"Red":       "such as S1=2",
		"Green=1":   `no line, direction or trip "Green"`,
		"Red=soon":  "not a number of minutes",
		"Red=0.5":   "not a multiple of 1m",
		"Red=1 2 3": "has 2 departures and arrivals",
		"Red=40 0":  "puts a time before",
	} {
		invoke(t, "count", twoLinesFile(t), "--today", todayFile(t, false), "--move", move).expect(t, exitBadInput, "--move "+move, want)
	}
}
