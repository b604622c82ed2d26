package main

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/compare"
)

func TestCompareSetsPeriodsSideBySide(t *testing.T) {
	dir := t.TempDir()
	today, later, none := filepath.Join(dir, "today"), filepath.Join(dir, "later"), filepath.Join(dir, "none")
	invoke(t, "count", hubSheet(t, 56, ""), "--out", today).expect(t, exitOK)
	rows := tempFile(t, "rows.json", `{"turnarounds": [{"stop": "North", "minutes": 7}]}`)
	invoke(t, "count", hubSheet(t, 10, "Green;East;West;20;5;07:00;07:30\n"), "--assume", rows, "--out", later).expect(t, exitOK)
	invoke(t, "solve", twoLinesFile(t, `"id": "Red",`, `"id": "Red", "frequency": 4,`), "--headway", "20", "--out", none).expect(t, exitInfeasible)

	c := document[compare.Comparison](t, invoke(t, "compare", today, later, "--json").expect(t, exitOK))
	want := &compare.Change{
		Moves: []compare.Move{{Line: "Blue", Minutes: 14}}, MovedMinutes: 14,
		NewLines: []string{"Green"}, DroppedLines: []string{}, EditedLines: []string{},
		Won:  []compare.Connection{{Stop: "Hub", From: "Blue from South", To: "Red to North"}},
		Lost: []compare.Connection{{Stop: "Hub", From: "Red from North", To: "Blue to South"}},
	}
	got := c.Results[1].Change
	want.ChangedTurns = got.ChangedTurns
	if *c.Results[0].Vehicles != 2 || *c.Results[1].Vehicles != 3 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	invoke(t, "compare", today, later, none, "--out", dir).expect(t, exitOK, "3 (+1)", "no plan exists", "moves 14 min", "lost")
	invoke(t, "compare", today, later).expect(t, exitOK, "Assumptions that differ", "North", "7 min")
	if page := contentOf(t, dir, "comparison.html"); !strings.Contains(page, "Hub: Red from North → Blue to South") {
		t.Error("the report lacks the lost connection")
	}
}

func TestCompareSetsDaysSideBySide(t *testing.T) {
	today, shifted, period := t.TempDir(), t.TempDir(), t.TempDir()
	invoke(t, "blocks", townFeed, "--turnaround", "4m", "--out", today).expect(t, exitOK)
	invoke(t, "savings", townFeed, "--turnaround", "4m", "--keep", "none", "--max-shift", "10", "--effort", "1", "--step", "7", "--out", shifted).expect(t, exitOK)
	c := document[compare.Comparison](t, invoke(t, "compare", today, shifted, secondRelease("blocks"), "--json").expect(t, exitOK))
	moved, released := c.Results[1], c.Results[2]
	if *moved.Vehicles != 7 || len(moved.Change.Moves) == 0 || moved.Change.Moves[0].Minutes > 10 || *released.Vehicles != 8 || len(released.Change.Moves) > 0 {
		t.Errorf("got %+v and %+v", moved.Change, released.Change)
	}
	invoke(t, "count", townFeed, "--out", period).expect(t, exitOK)
	invoke(t, "compare", today, period).expect(t, exitBadInput, "cannot be compared")
	invoke(t, "compare", today, townFeed).expect(t, exitBadInput, townFeed, "no folder of results")
	invoke(t, "compare", today).expect(t, exitBadInput, "needs B")
}

func TestCompareTakesTheDaysOfSheets(t *testing.T) {
	sheet, quick, slow := filepath.Join("..", "..", "testdata", "sheets", "day.csv"), t.TempDir(), t.TempDir()
	invoke(t, "blocks", sheet, "--out", quick).expect(t, exitOK)
	invoke(t, "blocks", sheet, "--turnaround", "20m", "--out", slow).expect(t, exitOK)
	c := document[compare.Comparison](t, invoke(t, "compare", quick, slow, "--json").expect(t, exitOK))
	if got := c.Results[1]; *got.Vehicles != 3 || got.Change.ChangedTurns == 0 || len(got.Change.Moves) > 0 || got.Connections != nil {
		t.Errorf("got %+v with %+v", got, got.Change)
	}
}
