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

// solveWithRoomFor runs a solve whose files may have so many blocks of 512 bytes.
func solveWithRoomFor(t *testing.T, blocks, out string) string {
	t.Helper()
	said, err := asProgram(t, "sh", "-c", `ulimit -f "$0"; exec "$@"`, blocks, os.Args[0], "solve", twoLinesFile(t), "--out", out).CombinedOutput()
	if err == nil || !strings.Contains(string(said), "cannot write") {
		t.Errorf("%v\n%s", err, said)
	}
	return string(said)
}

func TestAFullDiskLeavesTheEarlierResultWhole(t *testing.T) {
	// There is room for nothing, and for all but the report.
	for _, blocks := range []string{"0", "20"} {
		out := t.TempDir()
		invoke(t, "solve", twoLinesFile(t), "--max-lines", "1", "--to", "gtfs", "--out", out).expect(t, exitOK)
		files, earlier := filesIn(t, out), contentOf(t, out, planName)
		said := solveWithRoomFor(t, blocks, out)
		if filesIn(t, out) != files || contentOf(t, out, planName) != earlier || !strings.Contains(said, "is as it was") {
			t.Errorf("%s\n%s", filesIn(t, out), said)
		}
	}
}

func TestAFullDiskTakesWhatFitsOfAFirstResult(t *testing.T) {
	out := t.TempDir()
	solveWithRoomFor(t, "20", out)
	invoke(t, "verify", twoLinesFile(t), out).expect(t, exitOK, "3 vehicles")
	invoke(t, "solve", twoLinesFile(t), "--out", out).expect(t, exitOK)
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
