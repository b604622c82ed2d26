package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/bnb"
)

func TestOnlySlowProofsAreSelected(t *testing.T) {
	const table = "case\tflags\tbound\tbest\thighs\thighs_seconds\n" +
		"quick\t\t3\t3\t3\t4.9\nslow\t--linked\t4\t4\t4\t5\nopen\t\t5\t6\t6\t60\nuntried\t\t5\t5\t-\t-\n"
	rows, err := paperRows(table, 5)
	if want := []row{{paper, "slow", "--linked"}}; err != nil || !slices.Equal(rows, want) {
		t.Errorf("got %v (error %v), want %v", rows, err, want)
	}
	if _, err := selectRows(rows, []string{"quick"}); err == nil {
		t.Error("an empty selection was accepted")
	}
	if rows, err := selectRows(otherRows(), []string{"depots", "zug"}); err != nil || len(rows) != 3 {
		t.Errorf("got %v (error %v)", rows, err)
	}
}

func TestTableGivesTheGeometricMeanOfTheProofs(t *testing.T) {
	ours := outcome{proven: true, value: 4, seconds: 0.5}
	got := markdown([]comparison{
		{row{paper, "a", "--linked"}, outcome{version: "1", proven: true, value: 4, seconds: 2}, ours},
		{row{paper, "b", ""}, outcome{seconds: 50}, ours},
		{row{paper, "c", ""}, outcome{seconds: 50}, outcome{bound: 3, value: 4, seconds: 50}},
	})
	for _, want := range []string{"| b | none | integrated | none | 50.00 | 4, proven | 0.500 | ≥ 100 |", "| 3..4 | 50.000 | - |", "ratios is 20."} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in\n%s", want, got)
		}
	}
}

func TestAReportWithoutASolutionIsRead(t *testing.T) {
	got, err := readReport("Running HiGHS 1.2 (x)\nSolving report\n  Status   Time limit reached\n  Primal bound   inf\n  Dual bound   33.5\n  Gap inf\n  Timing   3.5\n")
	if want := (outcome{version: "1.2", bound: 34, seconds: 3.5}); err != nil || got != want {
		t.Errorf("got %#v (error %v)", got, err)
	}
}

// One vehicle runs both trips for 2 if it may change its depot, and else for 11.
func TestAVehicleReturnsToItsOwnDepot(t *testing.T) {
	problem, err := flowModel("2 2  1 1  -1 -1 1 20  -1 -1 20 20  20 20 -1 0  10 1 -1 -1")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := bnb.Solve(t.Context(), problem, bnb.Options{}); err != nil || got.Objective != 11 {
		t.Errorf("got %+v (error %v)", got, err)
	}
}
