package main

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestSolveLeadsWithTheAnswer(t *testing.T) {
	path := twoLinesFile(t)
	r := invoke(t, "solve", path).expect(t, exitOK, "slack", "20 min") // 3 periods less 160 minutes
	if !strings.HasPrefix(r.stdout, "3 vehicles, proven minimal\n") {
		t.Error(r.stdout)
	}
	invoke(t, "solve", "--max-lines", "1", path).expect(t, exitOK, "4 vehicles, proven minimal", "at most 1 line\n")
	invoke(t, "solve", path, "--turnaround", "11m").expect(t, exitOK, "4 vehicles, proven minimal")
	for _, flag := range []string{"--method=sequential", "--method=integrated", "--lp=gonum", "--lp=sparse", "--time-limit=0"} {
		invoke(t, "solve", path, "--linked", flag).expect(t, exitOK, "3 vehicles, proven minimal")
	}
}

func TestMaxVehiclesIsAGateThatStillPrintsThePlan(t *testing.T) {
	path := twoLinesFile(t)
	invoke(t, "solve", path, "--max-vehicles", "3").expect(t, exitOK)
	r := invoke(t, "solve", path, "--max-vehicles", "2", "--json").expect(t, exitCheckFailed, "needs 3 vehicles")
	if *document[summary](t, r).Vehicles != 3 {
		t.Error(r.stdout)
	}
}

func TestAnInfeasibleLinePlanSaysWhy(t *testing.T) {
	path := twoLinesFile(t, `"lines"`, `"tracks": [{"from": "Hub", "to": "North", "single": true}], "lines"`)
	invoke(t, "solve", path).expect(t, exitInfeasible, "No plan exists", "North")
	out := t.TempDir()
	r := invoke(t, "solve", path, "--json", "--out", out).expect(t, exitInfeasible)
	if d := document[summary](t, r); d.Status != "infeasible" || d.Vehicles != nil || contentOf(t, out, planName) != r.stdout {
		t.Error(r.stdout)
	}
}

func TestARunStoppedAtOnceStillGivesOneDocument(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, args := range [][]string{{"demo", "--json"}, {"solve", twoLinesFile(t), "--json"}} {
		r := invokeWith(ctx, args...).expect(t, exitNoPlan)
		if d := document[summary](t, r); d.Status != "unknown" || d.Vehicles != nil {
			t.Error(r.stdout)
		}
	}
}

func TestDemoIsProvenAndCombiningLinesSavesVehicles(t *testing.T) {
	solved := func(flags ...string) int {
		d := document[summary](t, invoke(t, append([]string{"demo", "--json", "--effort", "600"}, flags...)...).expect(t, exitOK))
		if d.Status != "optimal" {
			t.Errorf("%v: %s", flags, d.Status)
		}
		return *d.Vehicles
	}
	if together, apart := solved(), solved("--max-lines", "1"); together+10 > apart {
		t.Errorf("%d vehicles, and %d with each line on its own", together, apart)
	}
	if solved("--max-lines", "1", "--turnaround", "20") <= solved("--max-lines", "1") {
		t.Error("longer turnarounds cost no vehicle")
	}
}

func TestEqualRunsGiveEqualBytes(t *testing.T) {
	first, second := t.TempDir(), t.TempDir()
	for _, out := range []string{first, second} {
		invoke(t, "demo", "--effort", "10", "--threads", "2", "--seed", "7", "--out", out).expect(t, exitOK)
	}
	paths, err := filepath.Glob(filepath.Join(first, "*"))
	if err != nil || len(paths) < 5 {
		t.Fatalf("wrote %v, %v", paths, err)
	}
	for _, path := range paths {
		if contentOf(t, path) != contentOf(t, second, filepath.Base(path)) {
			t.Errorf("%s differs", filepath.Base(path))
		}
	}
}

func TestTimetableTakesCirculationsFromTheCommandOrByHand(t *testing.T) {
	path := twoLinesFile(t)
	invoke(t, "circulations", path).expect(t, exitOK, "3 vehicles", "without a timetable")
	cover := invoke(t, "circulations", path, "--max-lines", "1", "--json").expect(t, exitOK)
	if d := document[summary](t, cover); d.Status != "optimal" || *d.Vehicles != 4 || d.LowerBound != 4 {
		t.Error(cover.stdout)
	}
	invoke(t, "timetable", path, "--circulations", tempFile(t, "c.json", cover.stdout)).expect(t, exitOK, "4 vehicles, proven minimal")

	const byHand = `{"circulations": [{"trips": ["Red/forward/1", "Red/backward/1", "Blue/forward/1", "Blue/backward/1"]}]}`
	invoke(t, "timetable", path, "--circulations", tempFile(t, "c.json", byHand)).expect(t, exitOK, "3 vehicles")
	broken := tempFile(t, "c.json", strings.Replace(byHand, "Red", "Green", 1))
	invoke(t, "timetable", path, "--circulations", broken).expect(t, exitBadInput, broken, "Green/forward/1")
}

func TestVerifyPassesASolvedPlanAndNamesFaults(t *testing.T) {
	path := twoLinesFile(t)
	solved := tempFile(t, planName, invoke(t, "solve", path, "--json").expect(t, exitOK).stdout)
	invoke(t, "verify", path, solved).expect(t, exitOK, "is valid: 3 vehicles")
	invoke(t, "verify", path, solved, "--max-vehicles", "2").expect(t, exitCheckFailed)
	invoke(t, "verify", path, solved, "--max-lines", "1").expect(t, exitCheckFailed, "has 2 lines")
	invoke(t, "verify", path, path).expect(t, exitBadInput, path, "unknown field")
	slower := twoLinesFile(t, "[35, 38]", "40")
	if v := document[job.Verdict](t, invoke(t, "verify", slower, solved, "--json").expect(t, exitCheckFailed)); v.Valid || len(v.Faults) != 2 {
		t.Errorf("%+v", v)
	}
}

func TestCountWarnsOfBrokenConstraintsAndCountsAllTheSame(t *testing.T) {
	path := twoLinesFile(t)
	solved := tempFile(t, planName, invoke(t, "solve", path, "--json").expect(t, exitOK).stdout)
	invoke(t, "count", path).expect(t, exitBadInput, "no timetable")
	slower, out := twoLinesFile(t, "[35, 38]", "40"), t.TempDir()
	r := invoke(t, "count", slower, "--plan", solved, "--json", "--out", out).expect(t, exitOK, "warning: the timetable breaks 2 constraints")
	if *document[summary](t, r).Vehicles != 3 || !strings.Contains(contentOf(t, out, reportName), "<html") {
		t.Error(r.stdout)
	}
	invoke(t, "report", slower, filepath.Join(out, planName), "--out", "-").expect(t, exitOK, "<html")
	invoke(t, "report", slower, solved, "--out", "-").expect(t, exitBadInput, "the plan has 2 faults")
}

func TestSolvingAResultAgainSaysThatItsLinePlanStays(t *testing.T) {
	out := t.TempDir()
	invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitOK)
	sheet := filepath.Join(out, "lineplan.csv")
	invoke(t, "solve", sheet, "--out", out).expect(t, exitOK, sheet+" is the input, and was left as it is")
	invoke(t, "solve", sheet, "--out", out, "--force").expect(t, exitOK, "wrote "+sheet)
}

func TestTimesThatRunBackwardsAreNotWritten(t *testing.T) {
	path := twoLinesFile(t)
	p := document[plan.Plan](t, invoke(t, "solve", path, "--json").expect(t, exitOK))
	calls := p.Trips[0].Calls
	*calls[len(calls)-1].Arrival -= 60
	for i, c := range p.Circulations {
		if slices.Contains(c.Trips, p.Trips[0].ID) {
			p.Circulations[i].Vehicles--
		}
	}
	p.Vehicles, p.LowerBound = p.Vehicles-1, p.LowerBound-1
	var edited strings.Builder
	must(t, plan.Write(&edited, &p))
	invoke(t, "convert", path, "--to", "gtfs", "--plan", tempFile(t, planName, edited.String())).expect(t, exitBadInput, "run backwards")
}

func TestAFeedIsCountedAndImprovedAndWrittenBack(t *testing.T) {
	path, feed, out := twoLinesFile(t), filepath.Join(t.TempDir(), "feed.zip"), t.TempDir()
	apart := tempFile(t, planName, invoke(t, "solve", path, "--max-lines", "1", "--json").expect(t, exitOK).stdout)
	invoke(t, "convert", path, "--plan", apart, "--to", "gtfs", "--out", feed).expect(t, exitOK)
	invoke(t, "solve", feed, "--turnaround", "5m", "--out", out).expect(t, exitOK, "3 vehicles, proven minimal", "Today's timetable needs")
	invoke(t, "count", filepath.Join(out, "gtfs.zip"), "--turnaround", "5m").expect(t, exitOK, "3 vehicles")
	invoke(t, "verify", filepath.Join(out, "lineplan.json"), filepath.Join(out, planName)).expect(t, exitOK)
}

func TestConvertedLinePlansNeedTheSameFleet(t *testing.T) {
	path, dir := twoLinesFile(t), t.TempDir()
	for kind, name := range map[string]string{"json": "a.json", "csv": "a.csv", "tsv": "a.tsv", "xlsx": "a.xlsx", "lintim": "dataset"} {
		out := filepath.Join(dir, name)
		invoke(t, "convert", path, "--to", kind, "--out", out).expect(t, exitOK)
		invoke(t, "solve", out).expect(t, exitOK, "3 vehicles, proven minimal")
	}
	invoke(t, "convert", path, "--to", "lintim").expect(t, exitBadInput, "--out")
	for _, model := range []string{"circulations", "timetable", "integrated"} {
		invoke(t, "convert", path, "--to", "mps", "--model", model, "--linked").expect(t, exitOK, "ENDATA")
	}
}

func TestReportRefusesAPlanOfAnotherLinePlan(t *testing.T) {
	path := twoLinesFile(t)
	solved := tempFile(t, planName, invoke(t, "solve", path, "--json").expect(t, exitOK).stdout)
	invoke(t, "report", path, solved, "--out", "-").expect(t, exitOK, "<html", "North")
	invoke(t, "report", twoLinesFile(t, "North", "East"), solved, "--out", "-").expect(t, exitBadInput, solved, "does not fit")
}

func TestPassengersWithoutARouteAreNamed(t *testing.T) {
	path := twoLinesFile(t, `"Hub"`, `"Island"`, `"lines"`, `"demand": {"flows": [
		{"origin": "Island", "destination": "South", "passengers": 7}, {"origin": "Hub", "destination": "South", "passengers": 2}]}, "lines"`)
	invoke(t, "solve", path, "--effort", "2").expect(t, exitOK, "Travel time: 70 passenger minutes", "without a route: 7")
}
