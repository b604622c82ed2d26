package study

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func openAt(tb testing.TB, dir string) *Study {
	tb.Helper()
	s, err := Open(dir)
	must(tb, err)
	tb.Cleanup(func() { _ = s.Close() })
	return s
}

// numbered is work whose settings and assumptions, which lie in two files, have the same number.
func numbered(n int) Work {
	return Work{
		Question:    "savings",
		Settings:    json.RawMessage(fmt.Sprintf(`{"seed":%d,"freeze":["<a&b>"]}`, n)),
		Assumptions: json.RawMessage(fmt.Sprintf(`{"turnarounds":[{"minutes":%d}]}`, n)),
	}
}

func start(s *Study, name string) error { return startWith(s, name, numbered(0)) }

func startWith(s *Study, name string, work Work) error {
	upload := s.NewUpload()
	defer upload.Discard()
	if err := upload.Add(name, strings.NewReader("content of "+name)); err != nil {
		return err
	}
	return upload.Start("Base", work)
}

func edit(s *Study, n int) error { return s.Edit(1, s.State().Variants[0].Revision, numbered(n)) }

func answer(s *Study, text string) error {
	state := s.State()
	content := json.RawMessage(fmt.Sprintf("%q", text))
	files := []File{{"plan.json", content}, {text + "/only.csv", content}}
	return s.SaveAnswer(1, Answer{state.Basis(state.Variants[0].Work), content}, files)
}

// describe puts a study's state and the content of its files in one text.
func describe(tb testing.TB, s *Study) string {
	tb.Helper()
	state := s.State()
	var text strings.Builder
	fmt.Fprintln(&text, state.Revision, state.Input, state.Earlier)
	for _, v := range state.Variants {
		fmt.Fprintln(&text, v.ID, v.Name, v.Revision, v.Question, compact(v.Settings), compact(v.Assumptions), state.IsFresh(v))
	}
	for _, top := range []string{inputFolder, variantsFolder, earlierFolder} {
		files, err := readFiles(s.FS(), top)
		must(tb, err)
		for _, file := range files {
			fmt.Fprintf(&text, "%s/%s %s\n", top, file.Name, file.Data)
		}
	}
	return text.String()
}

func filled(tb testing.TB, dir string) *Study {
	s := openAt(tb, dir)
	must(tb, start(s, "first.csv"))
	must(tb, start(s, "second.csv"))
	must(tb, answer(s, "old"))
	_, err := s.Copy(1, "Copy")
	must(tb, err)
	return s
}

// failingDisk takes some steps and then none, as a full disk or a process that was killed.
type failingDisk struct {
	disk
	steps int
}

func (d *failingDisk) step(do func() error) error {
	d.steps--
	if d.steps < 0 {
		return syscall.ENOSPC
	}
	return do()
}

func (d *failingDisk) MkdirAll(name string, perm fs.FileMode) error {
	return d.step(func() error { return d.disk.MkdirAll(name, perm) })
}

func (d *failingDisk) Rename(from, to string) error {
	return d.step(func() error { return d.disk.Rename(from, to) })
}

func (d *failingDisk) RemoveAll(name string) error {
	return d.step(func() error { return d.disk.RemoveAll(name) })
}

func (d *failingDisk) OpenFile(name string, flag int, perm fs.FileMode) (file *os.File, err error) {
	err = d.step(func() error {
		file, err = d.disk.OpenFile(name, flag, perm)
		return err
	})
	return file, err
}

func TestAChangeIsWholeOrAbsentWhereverTheDiskFails(t *testing.T) {
	changes := map[string]func(*Study) error{
		"edit":   func(s *Study) error { return edit(s, 7) },
		"answer": func(s *Study) error { return answer(s, "new") },
		"copy":   func(s *Study) error { _, err := s.Copy(1, "Third"); return err },
		"delete": func(s *Study) error { return s.Delete(2) },
		"start":  func(s *Study) error { return startWith(s, "second.csv", Work{Question: "count"}) },
		"reopen": func(s *Study) error { return s.Reopen(1) },
	}
	model := filled(t, t.TempDir())
	before := describe(t, model)
	must(t, model.Close())
	fresh := func() *Study {
		dir := t.TempDir()
		must(t, os.CopyFS(dir, os.DirFS(model.dir)))
		return openAt(t, dir)
	}
	for name, change := range changes {
		whole := fresh()
		must(t, change(whole))
		after := describe(t, whole)
		for steps := 0; ; steps++ {
			s := fresh()
			s.disk = &failingDisk{s.root, steps}
			err := change(s)
			failure, failed := errors.AsType[*SaveError](err)
			want := after
			if failed && !failure.Pending {
				want = before
			}
			if err != nil && !strings.Contains(err.Error(), "the disk is full") {
				t.Fatalf("%s, after %d steps: %v", name, steps, err)
			}
			// Every other time the disk recovers while the study is open.
			if steps%2 == 0 {
				s.disk = s.root
				must(t, s.catchUp())
			} else {
				must(t, s.Close())
				s = openAt(t, s.dir)
			}
			if got := describe(t, s); got != want {
				t.Fatalf("%s, after %d steps and %v:\n%s\nwant\n%s", name, steps, err, got, want)
			}
			if err == nil {
				break
			}
		}
	}
}

const saverVariable = "STUDY_TO_SAVE_UNTIL_KILLED"

// TestMain can play the process that is killed. That prints each number once it is saved.
func TestMain(m *testing.M) {
	dir := os.Getenv(saverVariable)
	if dir == "" {
		os.Exit(m.Run())
	}
	s, err := Open(dir)
	for n := 1; err == nil; n++ {
		err = errors.Join(edit(s, n), answer(s, fmt.Sprint(n)))
		fmt.Println(n)
	}
	os.Exit(1)
}

func TestAKillLosesNothingThatWasSaved(t *testing.T) {
	dir := t.TempDir()
	must(t, filled(t, dir).Close())
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		saver := exec.Command(os.Args[0])
		saver.Env = append(os.Environ(), saverVariable+"="+dir)
		output, err := saver.StdoutPipe()
		must(t, err)
		must(t, saver.Start())
		lines := bufio.NewScanner(output)
		if !lines.Scan() {
			t.Fatal("the study that the last kill left does not open")
		}
		time.Sleep(time.Duration(random.IntN(8000)) * time.Microsecond)
		must(t, saver.Process.Kill())
		saved := 1
		for lines.Scan() {
			saved++
		}
		_ = saver.Wait()

		s := openAt(t, dir)
		state := s.State()
		variant := state.Variants[0]
		basis := state.Basis(variant.Work)
		if basis != state.Basis(numbered(saved)) && basis != state.Basis(numbered(saved+1)) {
			t.Fatalf("%d was saved, and the study has %s with %s", saved, variant.Settings, variant.Assumptions)
		}
		results, err := s.Results(1)
		must(t, err)
		if len(results) != 2 || string(results[1].Data) != string(variant.Answer.Content) {
			t.Fatalf("the answer is %s, and its files are %s", variant.Answer.Content, results)
		}
		must(t, s.Close())
	}
}

func TestUndoRedoAndASecondEditor(t *testing.T) {
	s := filled(t, t.TempDir())
	revision := func() int { return s.State().Variants[0].Revision }
	expect := func(n int) {
		t.Helper()
		state := s.State()
		if state.Basis(state.Variants[0].Work) != state.Basis(numbered(n)) {
			t.Fatalf("the settings are %s, want number %d", state.Variants[0].Settings, n)
		}
	}
	seen := revision()
	must(t, edit(s, 1))
	if err := s.Edit(1, seen, numbered(9)); !errors.Is(err, ErrConflict) {
		t.Fatalf("an edit of an old revision gives %v", err)
	}
	must(t, edit(s, 2))
	must(t, s.Undo(1, revision()))
	expect(1)
	must(t, s.Undo(1, revision()))
	expect(0)
	if s.Undo(1, revision()) == nil {
		t.Error("more was undone than was done")
	}
	must(t, s.Redo(1, revision()))
	expect(1)
	stale := Answer{Basis: s.State().Basis(numbered(2)), Content: json.RawMessage("2")}
	if err := s.SaveAnswer(1, stale, nil); !errors.Is(err, ErrConflict) {
		t.Errorf("saving a stale answer gives %v", err)
	}
	must(t, edit(s, 3))
	if s.Redo(1, revision()) == nil {
		t.Error("an edit left something to redo")
	}
}

func TestAStudyThatIsPutAsideComesBackAsItWas(t *testing.T) {
	s := openAt(t, t.TempDir())
	must(t, startWith(s, "bare.csv", Work{Question: "count"}))
	must(t, start(s, "feed/stops.txt"))
	must(t, answer(s, "of the feed"))
	must(t, s.Reopen(1))
	if state := s.State(); state.Input.Name != "bare.csv" || state.Variants[0].Answer != nil || s.exists(variantsFolder) {
		t.Fatalf("the first study is %s", describe(t, s))
	}
	must(t, s.Reopen(2))
	state := s.State()
	variant := state.Variants[0]
	if state.Input.Name != "feed" || variant.Answer.Basis != state.Basis(numbered(0)) || len(state.Earlier) != 1 {
		t.Errorf("the second study is %s", describe(t, s))
	}
}

func TestOnlyOneProcessOpensAStudy(t *testing.T) {
	s := openAt(t, t.TempDir())
	must(t, s.Announce("the address"))
	_, err := Open(s.dir)
	inUse, isInUse := errors.AsType[*InUseError](err)
	if !isInUse || inUse.Address != "the address" {
		t.Fatalf("a second Open gives %v", err)
	}
}

func TestNoNameLeavesTheStudy(t *testing.T) {
	s := openAt(t, filepath.Join(t.TempDir(), "study"))
	for _, name := range []string{"../out.csv", "/out.csv", `..\out.csv`, "a/../../out.csv", "", ".", "a\x00b"} {
		if _, refused := errors.AsType[Refusal](start(s, name)); !refused {
			t.Errorf("the name %q is not refused", name)
		}
	}
}

func TestFoldersThatAreNotOpened(t *testing.T) {
	cases := []struct{ file, content, want string }{
		{"input", "the planner's own", "is no study"},
		{documentName, "{", "study.json is damaged"},
		{documentName, `{"format": "taktfleet-study/2"}`, `this release opens "taktfleet-study/1"`},
		{documentName, `{"format": "taktfleet-study/1", "input": {"name": "../../x"}}`, "not inside the study"},
		{documentName, `{"format": "taktfleet-study/1", "input": {"name": "gone.csv"}}`, "input cannot be read"},
		{documentName, `{"format": "taktfleet-study/1", "variants": [{"id": 1}, {"id": 1}]}`, "that no other has"},
	}
	for _, c := range cases {
		path := filepath.Join(t.TempDir(), c.file)
		must(t, os.WriteFile(path, []byte(c.content), 0o600))
		_, err := Open(filepath.Dir(path))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s gives %v, want %q", c.content, err, c.want)
		}
		if content, _ := os.ReadFile(path); string(content) != c.content {
			t.Errorf("%s was changed", c.content)
		}
	}
}
