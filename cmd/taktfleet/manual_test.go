package main

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func fencedBlocks(page, language string) []string {
	var blocks []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

// A page's commands run in order in a folder that holds only a copy of testdata. A line may end
// in "> FILE" and a comment. In a guide, a block of text is what the command above it prints.
func TestTheCommandsInTheManualWork(t *testing.T) {
	for _, name := range []string{"README.md", "docs/commands.md", "docs/assumptions.md", "docs/guide-bus.md", "docs/guide-rail.md", "docs/guide-research.md"} {
		page := contentOf(t, "..", "..", name)
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(filepath.Join("..", "..", "testdata"))); err != nil {
				t.Fatal(err)
			}
			t.Chdir(dir)
			var last *invocation
			for _, block := range regexp.MustCompile("(?s)```(sh|text)\n(.*?)```").FindAllStringSubmatch(page, -1) {
				for line := range strings.Lines(block[2]) {
					if block[1] == "sh" {
						last = cmp.Or(runManualLine(t, line), last)
					} else if strings.Contains(name, "guide") {
						last.expect(t, exitOK, line)
					}
				}
			}
			if last == nil {
				t.Error("found no command")
			}
		})
	}
}

// runManualLine returns nil for a line that it skips.
func runManualLine(t *testing.T, line string) *invocation {
	t.Helper()
	line, _, _ = strings.Cut(strings.Replace(line, "go run ./cmd/taktfleet", "taktfleet", 1), "#")
	command, target, redirected := strings.Cut(line, ">")
	words := regexp.MustCompile(`"[^"]*"|\S+`).FindAllString(command, -1)
	for i, word := range words {
		words[i] = strings.Trim(word, `"`)
	}
	if len(words) == 0 || words[0] == "go" {
		return nil // building and testing is what is going on now
	}
	if words[0] != "taktfleet" {
		t.Fatalf("cannot run %s", line)
	}
	if words[1] == "serve" {
		return nil // it runs until it is ended, and has tests of its own
	}
	t.Log(line)
	r := invoke(t, words[1:]...).expect(t, exitOK)
	if redirected {
		if err := os.WriteFile(strings.TrimSpace(target), []byte(r.stdout), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return &r
}

func TestTheManualNamesEveryFlag(t *testing.T) {
	manual := contentOf(t, "..", "..", "docs", "commands.md")
	a := &app{stdout: &recordingWriter{}}
	for _, cmd := range a.rootCommand().Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !strings.Contains(manual, "--"+flag.Name) {
				t.Errorf("the manual lacks %s --%s", cmd.Name(), flag.Name)
			}
		})
	}
}

func TestTheSamplesOnTheModelPageHold(t *testing.T) {
	samples := fencedBlocks(contentOf(t, "..", "..", "docs", "model.md"), "json")
	l, err := lineplan.Read(strings.NewReader(samples[0]))
	if err != nil || l.Warnings() != nil {
		t.Fatal(err, l.Warnings())
	}
	p, err := plan.Read(strings.NewReader(samples[1]))
	if err != nil {
		t.Fatal(err)
	}
	l.Lines = l.Lines[1:]
	if faults := plan.Verify(l, p); faults != nil {
		t.Error(faults)
	}
}
