package main

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
)

func TestSweepNamesTheSmallestLimitThatReachesTheMinimum(t *testing.T) {
	path, out := twoLinesFile(t), t.TempDir()
	invoke(t, "sweep", path, "--out", out).expect(t, exitOK, "3 vehicles, first reached at the rule: linked, at most 2 lines")
	r := invoke(t, "sweep", path, "--csv").expect(t, exitOK)
	records, err := csv.NewReader(strings.NewReader(r.stdout)).ReadAll()
	if err != nil || len(records) != 3 || records[1][7] != "4" || records[2][7] != "3" || contentOf(t, out, "sweep.csv") != r.stdout {
		t.Errorf("%v in\n%s", err, r.stdout)
	}
	r = invoke(t, "sweep", path, "--family", "trips", "--json").expect(t, exitOK)
	if d := document[vehsched.SweepResult](t, r); d.BestVehicles != 3 || d.BestLimit != 4 {
		t.Error(r.stdout)
	}
}

func TestASweepTellsNoVehiclesFromNoPlan(t *testing.T) {
	path := tempFile(t, "instant.csv", "from,to,run\nA,B,0\n")
	invoke(t, "sweep", path, "--csv").expect(t, exitOK, "linked,1,1,false,0,0,0,0,0,0,optimal")
}

func TestDemandGivesTravelTimesAndTheirCurve(t *testing.T) {
	path := twoLinesFile(t)
	demand := tempFile(t, "demand.csv", "origin,destination,passengers\nNorth,South,10\n")
	flags := []string{"--demand", demand, "--min-transfer", "2", "--effort", "3", "--spare-vehicles", "1"}
	invoke(t, append([]string{"solve", path}, flags...)...).expect(t, exitOK, "Travel time: 720 passenger minutes") // 10 × (35 + 2 + 35)
	invoke(t, append([]string{"sweep", path}, flags...)...).expect(t, exitOK, "passenger minutes", "720")
	r := invoke(t, append([]string{"sweep", path, "--json"}, flags...)...).expect(t, exitOK)
	if d := document[struct{ Points []vehsched.TradeOffPoint }](t, r); len(d.Points) == 0 || d.Points[0].Vehicles != 3 {
		t.Error(r.stdout)
	}
}
