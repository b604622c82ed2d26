package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// startServe runs the command until stop is called, and returns its first line.
func startServe(tb testing.TB, dir string) (address string, stop func()) {
	tb.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	output, stdout := io.Pipe()
	var stderr strings.Builder
	ended := make(chan exitCode, 1)
	go func() {
		ended <- run(ctx, []string{"serve", dir, "--port", "0", "--no-browser"}, stdout, &stderr)
		_ = stdout.Close()
	}()
	stop = sync.OnceFunc(func() {
		cancel()
		if code := <-ended; code != exitOK {
			tb.Errorf("serve ends with %d: %s", code, stderr.String())
		}
	})
	tb.Cleanup(stop)
	line, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		tb.Fatal("serve prints no address")
	}
	return strings.TrimSpace(line), stop
}

func TestASecondServePointsToTheFirst(t *testing.T) {
	dir := t.TempDir()
	address, _ := startServe(t, dir)
	if r := invoke(t, "serve", dir, "--no-browser").expect(t, exitOK, "is open in another workbench"); r.stdout != address+"\n" {
		t.Errorf("it prints %q, want %s", r.stdout, address)
	}
}

func TestQuitOnThePageEndsServe(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	output, stdout := io.Pipe()
	go func() {
		address, _ := bufio.NewReader(output).ReadString('\n')
		response, err := http.Post(strings.Replace(strings.TrimSpace(address), "/?", "/api/quit?", 1), "", nil)
		if err != nil {
			t.Error(err)
			cancel()
			return
		}
		_ = response.Body.Close()
	}()
	if code := run(ctx, []string{"serve", dir, "--no-browser"}, stdout, io.Discard); code != exitOK {
		t.Errorf("exit code %d", code)
	}
}

func TestEachControlOfTheWorkbenchIsAFlagOfItsCommand(t *testing.T) {
	address, _ := startServe(t, t.TempDir())
	type variant struct {
		Revision int
		Controls []string
		Command  string
	}
	send := func(method, path, body string) variant {
		request, _ := http.NewRequest(method, strings.Replace(address, "/?", "/api/"+path+"&", 1), strings.NewReader(body))
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		var study struct{ Variants []variant }
		if err := json.NewDecoder(response.Body).Decode(&study); err != nil || len(study.Variants) == 0 {
			t.Fatal(response.Status, err)
		}
		return study.Variants[0]
	}
	shown := send("POST", "examples/bus?", "")
	for _, settings := range []string{`{}`, `{"period": "60"}`} {
		for _, question := range []string{"count", "savings", "solve"} {
			shown = send("PUT", fmt.Sprint("variants/1?revision=", shown.Revision), fmt.Sprintf(`{"question": %q, "settings": %s}`, question, settings))
			cmd, _, _ := (&app{stdout: &recordingWriter{}}).rootCommand().Find(strings.Fields(shown.Command)[1:2])
			for _, name := range shown.Controls {
				if cmd.Flags().Lookup(name) == nil {
					t.Errorf("%s has no --%s", cmd.Name(), name)
				}
			}
		}
	}
}

func TestServeSaysWhyItCannotStart(t *testing.T) {
	invoke(t, "serve", twoLinesFile(t), "--no-browser").expect(t, exitBadInput, "a study needs a folder")
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	_, port, _ := net.SplitHostPort(taken.Addr().String())
	invoke(t, "serve", t.TempDir(), "--port", port, "--no-browser").expect(t, exitBadInput, "cannot use port "+port)
	invoke(t, "serve", t.TempDir(), "--port", strconv.Itoa(1<<16), "--no-browser").expect(t, exitBadInput, "--port")
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "input"), 0o700); err != nil {
		t.Fatal(err)
	}
	invoke(t, "serve", dir, "--no-browser").expect(t, exitBadInput, "is no study")
}

func TestOnlyADoubleClickOpensTheWorkbench(t *testing.T) {
	desktop := func(name string) string {
		return map[string]string{"XDG_CURRENT_DESKTOP": "KDE", "DISPLAY": ":0"}[name]
	}
	terminal := func(name string) string { return map[string]string{"TERM_PROGRAM": "Apple_Terminal"}[name] }
	nothing := func(string) string { return "" }
	cases := []struct {
		name   string
		launch launch
		want   bool
	}{
		{"Explorer", launch{system: "windows", byExplorer: true}, true},
		{"PowerShell", launch{system: "windows"}, false},
		{"the Finder", launch{system: "darwin", getenv: terminal, program: "/Applications/taktfleet", hasTerminal: true}, true},
		{"a Mac's terminal", launch{system: "darwin", getenv: terminal, program: "taktfleet", hasTerminal: true}, false},
		{"a file manager", launch{system: "linux", getenv: desktop}, true},
		{"a desktop's terminal", launch{system: "linux", getenv: desktop, hasTerminal: true}, false},
		{"a program that reads the output", launch{system: "linux", getenv: desktop, isPiped: true}, false},
		{"a server's script", launch{system: "linux", getenv: nothing}, false},
	}
	for _, c := range cases {
		if c.launch.isDoubleClick() != c.want {
			t.Errorf("a start from %s is a double click: %v", c.name, !c.want)
		}
	}
	invoke(t).expect(t, exitOK, "Usage:", "serve")
}
