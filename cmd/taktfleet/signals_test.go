//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func asProgram(t *testing.T, name string, args ...string) *exec.Cmd {
	t.Helper()
	program := exec.CommandContext(t.Context(), name, args...)
	program.Env = append(os.Environ(), "TAKTFLEET_TEST_AS_MAIN=1")
	return program
}

func TestAClosedPipeStillWritesTheResults(t *testing.T) {
	reader, writer, err := os.Pipe()
	must(t, err)
	must(t, reader.Close())
	out := t.TempDir()
	program := asProgram(t, os.Args[0], "solve", twoLinesFile(t), "--out", out)
	program.Stdout, program.Stderr = writer, writer
	if err := program.Run(); err != nil || filesIn(t, out) != plainResult {
		t.Error(err, filesIn(t, out))
	}
}

func TestAFullDiskLeavesNoFileOfAnEarlierRun(t *testing.T) {
	// In blocks of 512 bytes: room for nothing, and for all but the report.
	for blocks, want := range map[string]string{"0": "", "20": "circulations.csv lineplan.csv plan.json timetable.csv"} {
		out := t.TempDir()
		invoke(t, "solve", twoLinesFile(t), "--to", "gtfs", "--out", out).expect(t, exitOK)
		said, err := asProgram(t, "sh", "-c", `ulimit -f "$0"; exec "$@"`, blocks, os.Args[0], "solve", twoLinesFile(t), "--out", out).CombinedOutput()
		if err == nil || !strings.Contains(string(said), "cannot write") || filesIn(t, out) != want {
			t.Errorf("%v, %s\n%s", err, filesIn(t, out), said)
		}
	}
}

func TestALongSearchSavesItsPlanAndAHangUpEndsIt(t *testing.T) {
	path, out := tempFile(t, "lines.json", invoke(t, "example").stdout), t.TempDir()
	program := asProgram(t, os.Args[0], "solve", path, "--demand", endlessDemand(t), "--time-limit", "5m", "--threads", "1", "--out", out)
	must(t, program.Start())
	for deadline := time.Now().Add(2 * time.Minute); !holdsData(filepath.Join(out, planName)) && time.Now().Before(deadline); {
		time.Sleep(20 * time.Millisecond)
	}
	invoke(t, "verify", path, out).expect(t, exitOK)
	must(t, program.Process.Signal(syscall.SIGHUP))
	if err := program.Wait(); err != nil || filesIn(t, out) != plainResult {
		t.Error(err, filesIn(t, out))
	}
}

func holdsData(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() > 0
}
