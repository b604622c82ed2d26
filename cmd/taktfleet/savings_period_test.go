package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/example"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

var smallNetzgrafik = filepath.Join("..", "..", "testdata", "netzgrafik-small.json")

// onDoubleTrack allows the small Netzgrafik's one saving, which moves a crossing.
const onDoubleTrack = "--keep=connections,intervals,symmetry,locks,order,platforms"

func TestSavingsWritesAStepThatReadsBack(t *testing.T) {
	out := t.TempDir()
	found := document[advice.Advice](t, invoke(t, "savings", smallNetzgrafik, onDoubleTrack, "--out", out, "--json").expect(t, exitOK))
	if found.TodayVehicles != 9 || found.Vehicles != 8 || found.LowerBound != 8 || !found.Steps[0].Proven {
		t.Errorf("got %+v", found)
	}
	invoke(t, "verify", smallNetzgrafik, out, onDoubleTrack, "--max-shift", "3m").expect(t, exitOK)
	invoke(t, "count", filepath.Join(out, "netzgrafik.json")).expect(t, exitOK, "8 vehicles")
	for _, row := range []string{"departure,S 1/forward/1,W,West,", ",34,6,-28,\"new, tight\"", "\nconnection,", "change 1", "\ngiven up,,W,West,"} {
		if sheet := contentOf(t, out, changesName); !strings.Contains(sheet, row) {
			t.Errorf("no %q in\n%s", row, sheet)
		}
	}
	invoke(t, "savings", smallNetzgrafik, "--step", "7", "--out", out).expect(t, exitBadInput, "no step has so few vehicles", "wrote "+filepath.Join(out, planName))
}

func TestAWayThatMovesACrossingCanBeTaken(t *testing.T) {
	out := t.TempDir()
	invoke(t, "savings", smallNetzgrafik, "--out", out).expect(t, exitOK, "No vehicle can be saved", "let trips meet on West – Mühle, if that is double track")
	found := document[advice.Advice](t, invoke(t, "savings", smallNetzgrafik, "--json").expect(t, exitOK))
	way := slices.IndexFunc(found.Ways, func(w advice.Way) bool { return w.Obstacle == advice.Crossings })
	invoke(t, "savings", smallNetzgrafik, "--assume", filepath.Join(out, fmt.Sprintf("way-%d.json", way+1))).expect(t, exitOK, "8 vehicles, proven")
}

func TestSavingsSaysWhenThereAreNone(t *testing.T) {
	invoke(t, "savings", smallNetzgrafik, onDoubleTrack, "--freeze", "S 1", "--out", t.TempDir()).expect(t, exitOK, "No vehicle can be saved within the limits, and that is proven", "let S 1 move")
	invoke(t, "savings", smallNetzgrafik, "--max-vehicles", "7").expect(t, exitCheckFailed)
	invoke(t, "savings", smallNetzgrafik, "--headway", "14", "--out", t.TempDir()).expect(t, exitInfeasible, "not even today's")
	invoke(t, "savings", filepath.Join("..", "..", "testdata", "paper-example-8.json")).expect(t, exitBadInput, "has no times", "--today")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	invokeWith(ctx, "demo", "savings").expect(t, exitOK, "interrupted", "No saving was found, but that is not proven")
}

func TestTheDemoTimetableIsValidAndKeepsItsConnections(t *testing.T) {
	input := example.WithTimetable(lineplan.Example())
	l := *input.LinePlan
	for _, c := range input.Marks.Connections {
		c.Wait.Max = 8
		l.Connections = append(l.Connections, c)
	}
	for i := range l.Lines {
		l.Lines[i].Symmetry = new(0.0)
	}
	today, err := vehsched.Count(t.Context(), &l, input.Timetable)
	if err != nil {
		t.Fatal(err)
	}
	if faults := plan.Verify(&l, today); faults != nil {
		t.Error(faults)
	}
}

func TestDemoSavingsWritesTheChosenStep(t *testing.T) {
	out := t.TempDir()
	invoke(t, "demo", "savings", "--max-changed", "2", "--effort", "2", "--step", "107", "--out", out).
		expect(t, exitOK, "106 vehicles", "Changes that work on their own", "For 107 vehicles")
	if written := contentOf(t, out, planName); !strings.Contains(written, `"vehicles": 107`) {
		t.Errorf("the plan is not that of the step: %.200s", written)
	}
}
