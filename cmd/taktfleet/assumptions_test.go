package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func inTestdata(name string) string { return filepath.Join("..", "..", "testdata", name) }

func TestTheWrittenAssumptionsChangeNoResult(t *testing.T) {
	for _, run := range [][]string{
		{"savings", "netzgrafik-small.json"}, {"savings", "timpasslib-small"}, {"savings", "gtfs-town"},
		{"savings", "gtfs-town", "--period", "60"}, {"savings", "gtfs-town", "--turnaround", "10%"},
	} {
		shared := slices.Concat([]string{inTestdata(run[1]), "--keep", "all"}, run[2:])
		search := slices.Concat(run[:1], shared, []string{"--effort", "1", "--threads", "1", "--json"})
		want := invoke(t, search...).expect(t, exitOK, "rests_on").stdout
		for _, name := range []string{"mine.json", "mine.xlsx", "mine.csv"} {
			file := filepath.Join(t.TempDir(), name)
			invoke(t, slices.Concat([]string{"assumptions"}, shared, []string{"--out", file})...).expect(t, exitOK)
			got := invoke(t, append(search, "--assume", file)...).expect(t, exitOK)
			if got.stdout != want || strings.Contains(got.stderr, name) {
				t.Errorf("%v changes with %s\n%s", run, name, got.stderr)
			}
		}
	}
}

func TestAWhatIfComesBackAsANetzgrafik(t *testing.T) {
	out := t.TempDir()
	dropped := tempFile(t, "dropped.json", `{"edits": [{"line": "S 1", "drop": true}, {"line": "S 2", "frequency": 3, "minutes": -2}],
		"new_lines": [{"id": "Shuttle", "fleet": "S", "forward": [{"stop": "South"}, {"stop": "Mühle", "pass": true}, {"stop": "Quarry", "run": 4}]}]}`)
	for file, want := range map[string]string{
		inTestdata("what-if.json"): "[S 1 2 W-E S 2 1 M-S IC 7 1 W-E IC 9 1 E-M S 3 1 W-M]", // all repeat hourly
		dropped:                    "[S 2 3 M-S IC 7 1 W-E IC 9 2 E-M S Shuttle 1 S-Quarry]",
	} {
		solved := document[plan.Plan](t, invoke(t, "solve", inTestdata("netzgrafik-small.json"), "--assume", file,
			"--keep", "all", "--effort", "2", "--threads", "1", "--out", out, "--json").expect(t, exitOK))
		drawn := filepath.Join(out, "netzgrafik.json")
		var lines []string
		for _, line := range document[lineplan.LinePlan](t, invoke(t, "convert", drawn, "--to", "json")).Lines {
			if !line.Empty {
				lines = append(lines, fmt.Sprint(line.ID, " ", line.Frequency, " ", line.Forward[0].Stop, "-", line.Forward[len(line.Forward)-1].Stop))
			}
		}
		if fmt.Sprint(lines) != want {
			t.Errorf("%s draws %v", file, lines)
		}
		turns := tempFile(t, "turns.json", `{"turnarounds": [{"stop": "West", "line": "IC 7", "minutes": 4}, {"stop": "West", "line": "S 1", "minutes": 4}, {"stop": "West", "line": "S 3", "minutes": 4}]}`)
		again := []string{"count", drawn, "--json"}
		if file != dropped {
			again = append(again, "--assume", turns)
		}
		if counted := document[plan.Plan](t, invoke(t, again...)); counted.Vehicles != solved.Vehicles || file != dropped && solved.TodayVehicles != 8 {
			t.Errorf("%s: %d planned against today's %d, and %d drawn", file, solved.Vehicles, solved.TodayVehicles, counted.Vehicles)
		}
		invoke(t, "verify", filepath.Join(out, "lineplan.csv"), out).expect(t, exitOK)
	}
}

func TestAWayCanBeTakenAndWrittenOut(t *testing.T) {
	for _, flags := range [][]string{{}, {"--keep", "connections", "--freeze", "IC 7"}} {
		out := t.TempDir()
		run := slices.Concat([]string{inTestdata("netzgrafik-small.json"), "--keep", "intervals", "--max-shift", "3m"}, flags)
		search := slices.Concat([]string{"savings", "--json", "--effort", "20", "--threads", "1"}, run)
		found := document[advice.Advice](t, invoke(t, append(search, "--out", out)...).expect(t, exitOK))
		if len(found.Ways) == 0 {
			t.Fatalf("%v: no way", flags)
		}
		for i, way := range found.Ways {
			rows := []string{"--assume", filepath.Join(out, fmt.Sprintf("way-%d.json", i+1))}
			var text strings.Builder
			must(t, plan.Write(&text, way.Plan))
			file := tempFile(t, "plan.json", text.String())
			invoke(t, slices.Concat([]string{"verify"}, run, []string{file})...).expect(t, exitCheckFailed)
			invoke(t, slices.Concat([]string{"verify"}, run, rows, []string{file})...).expect(t, exitOK)
			invoke(t, slices.Concat([]string{"convert", "--to", "netzgrafik", "--plan", file}, run, rows)...).expect(t, exitOK)
			invoke(t, slices.Concat([]string{"report", "--out", filepath.Join(t.TempDir(), "r.html")}, run, rows, []string{file})...).expect(t, exitOK)
			if taken := document[advice.Advice](t, invoke(t, slices.Concat(search, rows)...)); taken.Vehicles > way.Vehicles {
				t.Errorf("%s: %d vehicles, not %d", way.Text, taken.Vehicles, way.Vehicles)
			}
		}
	}
}

func TestAssumptionsBearOnTheWholeDayOfAFeed(t *testing.T) {
	feed := inTestdata("gtfs-town")
	file := tempFile(t, "mine.json", `{"turnarounds": [{"line": "1", "minutes": 40}]}`)
	type fleets struct {
		Vehicles    int
		DayVehicles int `json:"day_vehicles"`
	}
	plain := document[fleets](t, invoke(t, "blocks", feed, "--json"))
	blocks := document[fleets](t, invoke(t, "blocks", feed, "--assume", file, "--json"))
	counted := document[fleets](t, invoke(t, "count", feed, "--assume", file, "--json"))
	if blocks.Vehicles <= plain.Vehicles || counted.DayVehicles != blocks.Vehicles {
		t.Errorf("%d without, %d with, and %d beside a period", plain.Vehicles, blocks.Vehicles, counted.DayVehicles)
	}
	invoke(t, "blocks", feed, "--assume", file).expect(t, exitOK, "Assuming turns of 0 to 40 minutes")
}

func TestAPlannersOwnAssumptionsAreNeverReplaced(t *testing.T) {
	const own = `{"format": "taktfleet-assumptions/1", "turnarounds": [{"minutes": 2}]}`
	file := tempFile(t, "assumptions.json", own)
	invoke(t, "assumptions", twoLinesFile(t), "--out", file).expect(t, exitBadInput, "did not write it")
	invoke(t, "solve", twoLinesFile(t), "--assume", file, "--out", filepath.Dir(file)).expect(t, exitOK, "was left as it is")
	if contentOf(t, file) != own {
		t.Error("it was replaced")
	}
}
