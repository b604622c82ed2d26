package workbench

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
)

const roomVariable = "WORKBENCH_LARGEST_FILE"

// TestMain can play a server whose writes fail beyond some bytes of a file, as on a disk that fills.
func TestMain(m *testing.M) {
	room, err := strconv.ParseUint(os.Getenv(roomVariable), 10, 64)
	if err != nil {
		os.Exit(m.Run())
	}
	err = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: room, Max: room})
	s, listenErr := Listen(os.Args[1], 0)
	if err != nil || listenErr != nil {
		os.Exit(1)
	}
	fmt.Println(s.Address())
	_ = s.Serve(context.Background())
}

// serveWithRoom starts a process, which stop kills.
func serveWithRoom(t *testing.T, dir string, bytes int) *client {
	t.Helper()
	server := exec.Command(os.Args[0], dir)
	server.Env = append(os.Environ(), fmt.Sprint(roomVariable, "=", bytes))
	output, err := server.StdoutPipe()
	must(t, err)
	must(t, server.Start())
	address, err := bufio.NewReader(output).ReadString('\n')
	must(t, err)
	return newClient(t, dir, address, sync.OnceFunc(func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	}))
}

func TestAFullDiskLosesNothing(t *testing.T) {
	c := withRail(t)
	before := c.settled().Answer
	c.stop()

	c = serveWithRoom(t, c.dir, 0)
	files := c.contents()
	c.put(count, `{"turnaround": "40m"}`).expect(http.StatusInsufficientStorage, "The study is as it was before this change")
	c.upload("/api/input", "feed.zip", testdata(t, "released/feed.zip")).expect(http.StatusInsufficientStorage, "cannot save in")
	c.do("GET", "/api/variants/1/files/plan.json", "").expect(http.StatusOK, "taktfleet-plan/1")
	if c.contents() != files {
		t.Error("the files have changed")
	}
	c.stop()

	// There is room for an edit, and none for its report.
	c = serveWithRoom(t, c.dir, 4000)
	c.put(count, `{"turnaround": "40m"}`).expect(http.StatusOK, "")
	unsaved := c.settled()
	if unsaved.State != failed || !strings.Contains(unsaved.Error.Text, "cannot save in") || unsaved.Answer.Vehicles <= before.Vehicles {
		t.Fatalf("the variant is %+v", unsaved)
	}
	c.stop()

	c = serveAt(t, c.dir)
	if variant := c.settled(); variant.State != stale || variant.Answer.ID != before.ID {
		t.Fatalf("the earlier answer is gone, or is taken for that of the edit: %+v", variant)
	}
	c.do("POST", "/api/variants/1/run", "")
	if variant := c.settled(); variant.State != fresh || variant.Answer.Vehicles != unsaved.Answer.Vehicles {
		t.Errorf("the edit is lost: %+v", variant)
	}
}

func TestAKillWhileAnAnswerIsSavedLosesNoEdit(t *testing.T) {
	c := withRail(t)
	c.stop()
	for minutes := 30; minutes < 35; minutes++ {
		c = serveWithRoom(t, c.dir, 1<<30)
		c.put(count, "{}", turnaround("", strconv.Itoa(minutes))).expect(http.StatusOK, "")
		c.until(func(v variantView) bool { return v.State != running })
		c.stop()

		c = serveAt(t, c.dir)
		variant := c.settled()
		if variant.Tables[0].Rows[0][4] != strconv.Itoa(minutes) || variant.Answer == nil {
			t.Fatalf("after an edit to %d, the variant is %+v", minutes, variant)
		}
		c.stop()
	}
}
