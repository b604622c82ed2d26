package main

import (
	"context"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/example"
)

type depotResult struct {
	Status       string         `json:"status"`
	Date         string         `json:"date"`
	Vehicles     int            `json:"vehicles"`
	LowerBound   int            `json:"lower_bound"`
	EmptySeconds int            `json:"empty_seconds"`
	Blocks       []depotBlock   `json:"blocks"`
	Proof        depotProof     `json:"proof"`
	Steps        []summary      `json:"steps,omitempty"`
	Days         []depotDayNeed `json:"days,omitempty"`
}

type depotBlock struct {
	Trips   []string `json:"trips"`
	Depot   string   `json:"depot,omitempty"`
	Vehicle string   `json:"vehicle,omitempty"`
	Visits  []string `json:"depot_visits"`
}

type depotProof struct {
	Trips   []string       `json:"trips"`
	Weights map[string]int `json:"weights,omitempty"`
	Unit    int            `json:"unit,omitempty"`
	Prices  []int          `json:"prices,omitempty"`
	Bound   int            `json:"bound,omitempty"`
}

type depotDayNeed struct {
	Vehicles   int `json:"vehicles"`
	LowerBound int `json:"lower_bound"`
}

func jsonFile[T any](t *testing.T, value T) string {
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return tempFile(t, "file.json", string(text))
}

func townFiles(t *testing.T) (feed, assumptions string) {
	return tempFile(t, example.TownFile, string(example.TownFeed())), jsonFile(t, example.TownAssumptions())
}

func TestDemoBlocksIsRepeatableAndPassesVerify(t *testing.T) {
	dir := t.TempDir()
	quick := []string{"demo", "blocks", "--effort", "1", "--threads", "2"}
	invoke(t, append(quick, "--out", dir)...).expect(t, exitOK, "20 vehicles for 2027-01-12, proven minimal", "Mill Lane", "battery", "from and to depots")
	if again := invoke(t, append(quick, "--json")...); again.stdout != contentOf(t, dir, "blocks.json") {
		t.Error("the same effort and seed gave other blocks")
	}
	invoke(t, "verify", filepath.Join(dir, "gtfs.zip"), dir, "--assume", filepath.Join(dir, "assumptions.json")).
		expect(t, exitOK, "The plan is valid: 20 vehicles", "No plan has fewer: its proof confirms it")
}

func TestVerifyRejectsSpoiledBlocksAndProofs(t *testing.T) {
	feed, assumptions := townFiles(t)
	run := invoke(t, "blocks", feed, "--assume", assumptions, "--effort", "1", "--json")
	longest := func(r *depotResult, vehicle string) *depotBlock {
		var found *depotBlock
		for i, block := range r.Blocks {
			if block.Vehicle == vehicle && (found == nil || len(block.Trips) > len(found.Trips)) {
				found = &r.Blocks[i]
			}
		}
		return found
	}
	for want, spoil := range map[string]func(r *depotResult){
		"is run 0 times":         func(r *depotResult) { r.Blocks = r.Blocks[1:] },
		"cannot go from trip":    func(r *depotResult) { slices.Reverse(longest(r, "diesel").Trips) },
		"does not run on":        func(r *depotResult) { r.Blocks[0].Trips[0] = "ghost" },
		"may not run trip":       func(r *depotResult) { longest(r, "long").Vehicle = "diesel" },
		"short of range":         func(r *depotResult) { longest(r, "diesel").Vehicle = "battery" },
		"is not in the tables":   func(r *depotResult) { r.Blocks[0].Depot = "Moon" },
		"lacks a depot":          func(r *depotResult) { r.Blocks[0].Depot = "" },
		"has room for 0":         func(r *depotResult) { longest(r, "battery").Depot = "Mill Lane" },
		"makes no turn":          func(r *depotResult) { r.Blocks[0].Visits = r.Blocks[1].Trips[:1] },
		"empty seconds, and its": func(r *depotResult) { r.EmptySeconds-- },
		"does not fit":           func(r *depotResult) { r.LowerBound++ },
		"its weights give 20":    func(r *depotResult) { r.Proof.Bound++ },
		"no price below":         func(r *depotResult) { r.Proof.Prices[0] = -1 },
		"the proof fails": func(r *depotResult) {
			r.Proof.Weights[r.Blocks[0].Trips[0]] += r.Proof.Unit
			r.Proof.Bound++
		},
	} {
		result := document[depotResult](t, run)
		spoil(&result)
		invoke(t, "verify", feed, jsonFile(t, result), "--assume", assumptions).expect(t, exitCheckFailed, want)
	}
	weaker := document[depotResult](t, run)
	weaker.Proof.Unit *= 2
	weaker.Proof.Bound = 10
	invoke(t, "verify", feed, jsonFile(t, weaker), "--assume", assumptions).expect(t, exitOK, "Of its lower bound of 20, its proof confirms 10")
}

func TestVerifyChecksADayWithoutDepots(t *testing.T) {
	feed, _ := townFiles(t)
	result := document[depotResult](t, invoke(t, "blocks", feed, "--turnaround", "4m", "--json"))
	invoke(t, "verify", feed, jsonFile(t, result), "--turnaround", "4m").expect(t, exitOK, "its proof confirms it")
	invoke(t, "verify", feed, jsonFile(t, result), "--turnaround", "20m").expect(t, exitCheckFailed, "cannot go from trip")
	invoke(t, "verify", feed, jsonFile(t, result), "--max-lines", "2").expect(t, exitBadInput, "no use for --max-lines")
	result.Proof.Trips[0] = "1-0530-out"
	invoke(t, "verify", feed, jsonFile(t, result), "--turnaround", "4m").expect(t, exitCheckFailed, "the proof fails")
}

func TestVerifySaysHowMuchOfAPeriodsBoundItConfirms(t *testing.T) {
	lines := tempFile(t, "lines.json", `{"format": "taktfleet-lineplan/1", "period": 60, "lines": [
		{"id": "a", "forward": [{"stop": "A"}, {"stop": "B", "run": 40}]}, {"id": "b", "forward": [{"stop": "B"}, {"stop": "C", "run": 35}]}]}`)
	free := invoke(t, "solve", lines, "--json")
	invoke(t, "verify", lines, tempFile(t, "plan.json", free.stdout)).expect(t, exitOK, "No plan has fewer: the Euler bound confirms it")
	apart := invoke(t, "solve", lines, "--max-lines", "1", "--json")
	invoke(t, "verify", lines, tempFile(t, "plan.json", apart.stdout)).expect(t, exitOK, "Of its lower bound of 4, the Euler bound confirms 3", "cannot be confirmed")
}

func TestADayWithoutAPlanNamesTheCause(t *testing.T) {
	feed, _ := townFiles(t)
	const depot = `"depots": [{"id": "Yard", "lat": 52.012, "lon": 10.032}], `
	for tables, want := range map[string]string{
		depot + `"capacities": [{"depot": "Yard", "count": 12}]`: `the capacity of 12 for depot "Yard" falls short by at least 6 vehicles`,
		depot + `"vehicles": [{"id": "cart", "range_km": 20}]`:   `vehicle "cart" at depot "Yard" would go`,
		`"vehicles": [{"id": "cart", "max_hours": 0.55}]`:        `no vehicle can run trip 2-0510-out (route 2 at 05:10): vehicle "cart" would be out for 0.58 hours`,
		`"vehicles": [{"id": "long"}, {"id": "short"}], "lines": [{"line": "1", "vehicles": ["long"]}], "capacities": [{"vehicle": "long", "count": 2}]`: `the capacity of 2 for vehicle "long" falls short`,
	} {
		assumptions := tempFile(t, "a.json", `{"format": "taktfleet-assumptions/1", `+tables+`}`)
		invoke(t, "blocks", feed, "--assume", assumptions, "--effort", "10", "--json").expect(t, exitInfeasible, want, `"status": "infeasible"`)
	}
}

func TestSavingsAndAllDatesKeepTheTables(t *testing.T) {
	feed := filepath.Join("..", "..", "testdata", "gtfs-town")
	assumptions := tempFile(t, "a.json", `{"format": "taktfleet-assumptions/1", "turnarounds": [{"minutes": 4}], "vehicles": [{"id": "bus", "max_hours": 12}]}`)
	dir := t.TempDir()
	invoke(t, "savings", feed, "--assume", assumptions, "--keep", "none", "--effort", "3", "--out", dir).expect(t, exitOK)
	invoke(t, "verify", filepath.Join(dir, "gtfs.zip"), dir, "--assume", assumptions).expect(t, exitOK, "The plan is valid")

	for _, split := range []string{"--split-trips=false", "--split-trips"} {
		run := invoke(t, "blocks", feed, "--assume", assumptions, "--all-dates", split, "--effort", "2", "--json").expect(t, exitOK)
		days := document[depotResult](t, run).Days
		above := slices.ContainsFunc(days, func(d depotDayNeed) bool { return d.Vehicles > d.LowerBound })
		if len(days) < 2 || above && !strings.HasSuffix(split, "false") {
			t.Errorf("%s: the days need %v", split, days)
		}
		invoke(t, "verify", feed, tempFile(t, "blocks.json", run.stdout), "--assume", assumptions).expect(t, exitOK, "The plan is valid")
	}
}

func TestBlocksSolvesABenchmarkFile(t *testing.T) {
	// Trip 2 may follow trip 1. The first depot is nearer to all three, and has room for one block.
	const file = `2 3  1 2
		-1 -1 10 10 10
		-1 -1 30 30 20
		10 30 -1  5 -1
		10 30 -1 -1 -1
		10 20 -1 -1 -1`
	invoke(t, "blocks", tempFile(t, "a.inp", file)).expect(t, exitOK, "Cost 65 with 2 vehicles, proven minimal")
	for edit, want := range map[[2]string]string{
		{"10 20 -1 -1 -1", "10 20"}:          "the file ends before row 5, column 3",
		{" 5 ", " five "}:                    `row 3, column 4 of the matrix must be a whole number from -1`,
		{"10 30 -1 -1 -1", "10 30 1 -1 -1"}:  "in a ring",
		{"20 -1 -1 -1", "20 -1 -1 -1 extra"}: "goes on after its matrix",
	} {
		invoke(t, "blocks", tempFile(t, "a.inp", strings.Replace(file, edit[0], edit[1], 1))).expect(t, exitBadInput, "a.inp", want)
	}
	invoke(t, "blocks", tempFile(t, "a.inp", strings.Replace(file, "1 2", "1 0", 1))).expect(t, exitInfeasible, "short by at least 1 vehicle")
	invoke(t, "blocks", tempFile(t, "a.inp", file), "--turnaround", "5m").expect(t, exitBadInput, "no use for --turnaround")

	stopped, stop := context.WithCancel(t.Context())
	stop()
	roomy := tempFile(t, "a.inp", strings.Replace(file, "1 2", "3 3", 1))
	invokeWith(stopped, "blocks", roomy).expect(t, exitOK, "Cost 45 with 2 vehicles", "interrupted")
}
