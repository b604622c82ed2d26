package main

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	planName    = "plan.json"
	reportName  = "report.html"
	changesName = "changes.csv"
	recordName  = ".taktfleet.sha256"
)

// invocation is what a run of the program gave.
type invocation struct {
	code           exitCode
	stdout, stderr string
}

func invoke(t *testing.T, args ...string) invocation {
	t.Helper()
	return invokeWith(t.Context(), args...)
}

func invokeWith(ctx context.Context, args ...string) invocation {
	var stdout, stderr strings.Builder
	code := run(ctx, append([]string{}, args...), &stdout, &stderr)
	return invocation{code, stdout.String(), stderr.String()}
}

// expect checks the exit code, and that each text is in one of the streams.
func (r invocation) expect(t *testing.T, code exitCode, texts ...string) invocation {
	t.Helper()
	if r.code != code {
		t.Fatalf("exit code %d, want %d\n%s%s", r.code, code, r.stdout, r.stderr)
	}
	for _, text := range texts {
		if !strings.Contains(r.stdout+r.stderr, text) {
			t.Errorf("no %q in\n%s%s", text, r.stdout, r.stderr)
		}
	}
	return r
}

// summary is what most JSON documents have in common.
type summary struct {
	Status     string
	Vehicles   *int
	LowerBound int `json:"lower_bound"`
}

// document fails unless standard output is exactly one JSON document.
func document[T any](t *testing.T, r invocation) (d T) {
	t.Helper()
	if err := json.Unmarshal([]byte(r.stdout), &d); err != nil {
		t.Fatalf("%v in\n%s", err, r.stdout)
	}
	return d
}

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func contentOf(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Each line takes 80 minutes out and back: 4 vehicles apart, 3 together.
const twoLines = `{"period": 60, "defaults": {"turnaround": 5}, "lines": [
  {"id": "Red", "forward": [{"stop": "Hub"}, {"stop": "North", "run": [35, 38]}]},
  {"id": "Blue", "forward": [{"stop": "Hub"}, {"stop": "South", "run": [35, 38]}]}
]}`

// twoLinesFile writes twoLines with pairs of texts replaced, each at its first place.
func twoLinesFile(t *testing.T, edits ...string) string {
	t.Helper()
	text := twoLines
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("the sample has no %s", edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return tempFile(t, "lines.json", text)
}

func TestEveryCommandHasHelpWithAnExampleAndIsDocumented(t *testing.T) {
	manual := contentOf(t, "..", "..", "docs", "commands.md")
	a := &app{stdout: &recordingWriter{}}
	for _, cmd := range a.rootCommand().Commands() {
		invoke(t, cmd.Name(), "--help").expect(t, exitOK, "Examples:\n", "taktfleet "+cmd.Name())
		if !strings.Contains(manual, "| `"+cmd.Name()) {
			t.Errorf("the manual lacks %s", cmd.Name())
		}
	}
}

func TestBadUsageSaysWhatToDo(t *testing.T) {
	for want, args := range map[string]string{
		"Did you mean this?":             "slove",
		"solve needs INPUT":              "solve",
		"verify needs PLAN":              "verify a",
		`unexpected argument "b"`:        "solve a b",
		"did you mean --max-lines?":      "solve a --max-line 2",
		"expected a whole number from 0": "solve a --max-lines -1",
		"expected a time such as 30s":    "solve a --time-limit soon",
		"choose from auto, sequential":   "solve a --method fast",
		"convert needs --to":             "convert a",
		"--model needs --to mps":         "convert a --to json --model timetable",
		"timetable needs --circulations": "timetable a",
		"--to needs --out":               "demo --to gtfs",
		"--json or --csv":                "sweep a --json --csv",
		`"ksh"`:                          "completion ksh",
	} {
		if r := invoke(t, strings.Fields(args)...).expect(t, exitBadInput, want); r.stdout != "" {
			t.Errorf("%s prints %s", args, r.stdout)
		}
	}
}

func TestBadInputNamesFilePlaceAndCause(t *testing.T) {
	for _, c := range []struct {
		path  string
		flags string
		want  []string
	}{
		{filepath.Join(t.TempDir(), "absent.json"), "", nil},
		{tempFile(t, "empty.json", ""), "", []string{"empty"}},
		{twoLinesFile(t, "}]},", "}]}"), "", []string{"line 3, column 3", "broken JSON"}},
		{twoLinesFile(t, "[35, 38]", "[38, 35]"), "", []string{"line 2", `"Red"`, "min 38 above max 35"}},
		{twoLinesFile(t, `"run"`, `"rnu"`), "", []string{"line 2", `unknown field "rnu"`, "run"}},
		{twoLinesFile(t, `"run"`, `"track": "fast", "run"`), "", []string{"line 2", `unknown track "fast"`}},
		{twoLinesFile(t, `"lines"`, `"demand": {"flows": [{"origin": "Hub", "destination": "Nroth", "passengers": 1}]}, "lines"`), "",
			[]string{`unknown stop "Nroth"`, `did you mean "North"?`}},
		{twoLinesFile(t, `"forward"`, `"frequency": 0, "forward"`), "", []string{"lines[0].frequency", "at least 1"}},
		{twoLinesFile(t, `"forward"`, `"one_way": true, "forward"`), "", []string{"Hub", "North"}},
		{twoLinesFile(t), "--max-trips 1", []string{"/forward/1"}},
		{twoLinesFile(t), "--turnaround 90s", []string{"--turnaround"}},
		{twoLinesFile(t), "--spare-vehicles 1", []string{"no demand"}},
	} {
		r := invoke(t, append([]string{"solve", c.path, "--json"}, strings.Fields(c.flags)...)...)
		r.expect(t, exitBadInput, append(c.want, "taktfleet: "+c.path+": ")...)
		if r.stdout != "" || strings.Contains(r.stderr, "internal error") {
			t.Errorf("got %s%s", r.stdout, r.stderr)
		}
	}
}

func TestWarningsGoToStandardErrorUnlessQuiet(t *testing.T) {
	path := twoLinesFile(t, `"lines"`, `"stops": [{"id": "Nroth", "turnaround": 9}], "lines"`)
	if r := invoke(t, "solve", path, "--json").expect(t, exitOK, `warning: stop "Nroth"`); document[summary](t, r).Status != "optimal" {
		t.Error(r.stdout)
	}
	if r := invoke(t, "--quiet", "solve", path).expect(t, exitOK); r.stderr != "" {
		t.Error(r.stderr)
	}
}

func TestNamesCannotSteerTheTerminal(t *testing.T) {
	r := invoke(t, "solve", twoLinesFile(t, `"Red"`, `"\u001b[2JRed"`)).expect(t, exitOK, "Red")
	if strings.Contains(r.stdout, "\x1b") {
		t.Errorf("%q", r.stdout)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestLostOutputIsAnError(t *testing.T) {
	var stderr strings.Builder
	if code := run(t.Context(), []string{"version"}, fullDisk{}, &stderr); code != exitBadInput || !strings.Contains(stderr.String(), "no space") {
		t.Errorf("exit code %d: %s", code, &stderr)
	}
}

func TestCompletionKnowsShellsAndFlagValues(t *testing.T) {
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		invoke(t, "completion", shell).expect(t, exitOK, "__taktfleet_debug")
	}
	invoke(t, "__complete", "solve", "--method", "").expect(t, exitOK, "sequential\n")
}

func TestSwitchesMayLeadTheCommand(t *testing.T) {
	if d := document[summary](t, invoke(t, "--json", "--linked", "solve", twoLinesFile(t)).expect(t, exitOK)); d.Status != "optimal" {
		t.Errorf("got %+v", d)
	}
}

func TestBadOutputFlagsAreRefusedBeforeTheSearch(t *testing.T) {
	for _, flag := range []string{"--day-start", "--service-date", "--timezone"} {
		out := filepath.Join(t.TempDir(), "result")
		invoke(t, "solve", twoLinesFile(t), "--out", out, "--to", "gtfs", flag, "25 x").expect(t, exitBadInput, flag)
		if _, err := os.Stat(out); err == nil {
			t.Errorf("%s: the folder was written", flag)
		}
	}
}

func TestAnInterruptWithNoResultIsNoBadInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	invokeWith(ctx, "example", "--to", "lintim", "--out", t.TempDir()).expect(t, exitNoPlan, "interrupted before")
}
