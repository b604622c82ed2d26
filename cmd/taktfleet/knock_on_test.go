package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// tightLine has 6 minutes to spare with one vehicle, in units of half a minute.
func tightLine(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "lines.json")
	const text = `{"period": 120, "unit_seconds": 30, "defaults": {"turnaround": 10},
		"lines": [{"id": "S", "forward": [{"stop": "A"}, {"stop": "B", "run": 44}]}]}`
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestPlansTellTheirKnockOnDelay(t *testing.T) {
	lines, out := tightLine(t), t.TempDir()
	invoke(t, "solve", lines, "--aim", "knock-on", "--effort", "1", "--out", out).
		expect(t, exitOK, "leaves 5 min late makes others 2.0 min late", ") forms S (to ", "passes on")
	counted := document[plan.Plan](t, invoke(t, "count", lines, "--plan", out, "--delay", "1", "--json").expect(t, exitOK))
	if counted.KnockOnDelay != 1 || counted.KnockOn == nil || *counted.KnockOn != 0 {
		t.Errorf("got %+v", counted)
	}
	invoke(t, "sweep", lines, "--aim", "knock-on", "--spare-vehicles", "1", "--effort", "1", "--csv").expect(t, exitOK, "1,0,2\n2,0,0\n")
	invoke(t, "solve", lines, "--delay", "0").expect(t, exitBadInput, "--delay", "from 1s to 2h")
	invoke(t, "solve", lines, "--aim", "travel-time").expect(t, exitBadInput, "no demand")
}

func TestAReserveIsRoundedUpAndABareOneIsWarnedOf(t *testing.T) {
	lines := tightLine(t)
	invoke(t, "solve", lines, "--reserve", "3m").expect(t, exitOK, "1 vehicle, proven")
	invoke(t, "solve", lines, "--reserve", "181s").expect(t, exitOK, "2 vehicles, proven")
	invoke(t, "solve", lines, "--reserve", "4").expect(t, exitOK, "1 vehicle, proven", "--reserve 4 counts the line plan's units of 30 s, so it is 2m0s")
}
