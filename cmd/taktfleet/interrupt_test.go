//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// TestMain lets a test start this binary as the program, to give it signals and input.
func TestMain(m *testing.M) {
	if os.Getenv("TAKTFLEET_TEST_AS_MAIN") != "" {
		main()
	}
	m.Run()
}

func TestADashIsStandardInput(t *testing.T) {
	program := exec.CommandContext(t.Context(), os.Args[0], "solve", "-")
	program.Env, program.Stdin = append(os.Environ(), "TAKTFLEET_TEST_AS_MAIN=1"), strings.NewReader("from,to,run\nA,B,40\n")
	if said, err := program.CombinedOutput(); err != nil || !strings.Contains(string(said), "2 vehicles, proven minimal") {
		t.Errorf("%v\n%s", err, said)
	}
}

// endlessDemand is for the example. With demand the search goes on for as long as it may.
func endlessDemand(t *testing.T) string {
	t.Helper()
	var demand strings.Builder
	demand.WriteString("origin,destination,passengers\n")
	for _, from := range lineplan.Example().Stops {
		for _, to := range lineplan.Example().Stops[:10] {
			if from.ID != to.ID {
				fmt.Fprintf(&demand, "%s,%s,1\n", from.ID, to.ID)
			}
		}
	}
	return tempFile(t, "demand.csv", demand.String())
}

func TestCtrlCGivesTheBestPlanSoFar(t *testing.T) {
	path, out := tempFile(t, "lines.json", invoke(t, "example").stdout), t.TempDir()
	program := exec.CommandContext(t.Context(), os.Args[0],
		"solve", path, "--demand", endlessDemand(t), "--time-limit", "5m", "--threads", "1", "--out", out)
	program.Env = append(os.Environ(), "TAKTFLEET_TEST_AS_MAIN=1")
	stderr, err := program.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := program.Start(); err != nil {
		t.Fatal(err)
	}
	var said strings.Builder
	for lines, sent := bufio.NewScanner(stderr), false; lines.Scan(); {
		said.WriteString(lines.Text() + "\n")
		if !sent && strings.Contains(lines.Text(), "s  best ") {
			sent = program.Process.Signal(os.Interrupt) == nil
		}
	}
	if err := program.Wait(); err != nil || !strings.Contains(said.String(), "interrupted") {
		t.Fatalf("%v\n%s", err, &said)
	}
	invoke(t, "verify", path, out+"/"+planName).expect(t, exitOK)
}
