// Package output writes files and folders of results. It replaces no input and
// nothing that taktfleet did not write, and leaves nothing half written.
package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// The files that results of every kind have in common.
const (
	PlanName    = "plan.json"
	ReportName  = "report.html"
	BlocksName  = "blocks.json"
	SummaryName = "summary.html"
	SweepName   = "sweep.csv"
	ChangesName = "changes.csv"

	AssumptionsName = "assumptions.json"
)

// The settings that messages point to.
var (
	outSetting   = notice.Set("out")
	forceSetting = notice.Set("force")
)

// Listener hears what becomes of files.
type Listener interface {
	Tell(notices ...notice.Notice)
	// Wrote names files, with slashes, that are complete in a folder.
	Wrote(dir string, names []string)
}

// Guard knows the inputs of a run, and keeps output from replacing them.
type Guard struct {
	// Force lets output replace inputs, and files that taktfleet did not write.
	Force    bool
	Listener Listener
	inputs   []string
}

// Protect marks files and folders as inputs, which output leaves alone.
func (g *Guard) Protect(paths ...string) {
	g.inputs = append(g.inputs, paths...)
}

// Release lets output replace an input that the result takes the place of.
func (g *Guard) Release(path string) {
	if i := slices.Index(g.inputs, path); i >= 0 {
		g.inputs = slices.Delete(g.inputs, i, i+1)
	}
}

// WithoutPath drops the name of the system call and of a temporary file.
func WithoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}

// IsInput reports whether path is itself one of the inputs.
func (g *Guard) IsInput(path string) bool {
	return slices.ContainsFunc(g.inputs, func(input string) bool { return SameFile(input, path) })
}

// CheckFile says, before any work is done, why a file could not be written.
func (g *Guard) CheckFile(path string) error {
	return g.checkFile(path, nil)
}

// WriteFile writes one file atomically.
func (g *Guard) WriteFile(path string, data []byte) error {
	dir, name := filepath.Split(path)
	if holdsData(filepath.Join(dir, recordName)) && readRecord(dir)[name] != "" {
		return g.AddFiles(dir, "", []format.File{{Name: name, Data: data}})
	}
	if err := g.checkFile(path, data); err != nil {
		return err
	}
	if err := replaceFiles("", []format.File{{Name: path, Data: data}}); err != nil {
		return err
	}
	g.Listener.Wrote(dir, []string{name})
	return nil
}

// checkFile may know what is to be written.
func (g *Guard) checkFile(path string, data []byte) error {
	switch input := g.inputAt(path); {
	case g.Force || !holdsData(path):
	case input != "":
		return errOverwritesInput(path, input)
	case !looksOurs(path) && !retimes(data, path):
		return errNotOurs(path)
	}
	return checkWritable(path)
}

func errOverwritesInput(path, input string) error {
	return notice.Errorf("writing %s would overwrite the input %s; choose another %s, or give %s", path, input, outSetting, forceSetting)
}

func errNotOurs(path string) error {
	return notice.Errorf("%s exists, and taktfleet did not write it; choose another %s, or give %s to replace it", path, outSetting, forceSetting)
}

// holdsData reports whether anything would be lost with the file at path.
func holdsData(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() > 0
}

func checkWritable(path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		if info.IsDir() {
			return fmt.Errorf("cannot write %s: it is a folder", path)
		}
		return nil
	}
	dir := filepath.Dir(path)
	for _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) && dir != filepath.Dir(dir); _, err = os.Stat(dir) {
		dir = filepath.Dir(dir)
	}
	probe, err := os.CreateTemp(dir, ".taktfleet-*")
	if err == nil {
		err = errors.Join(probe.Close(), os.Remove(probe.Name()))
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, WithoutPath(err))
	}
	return nil
}

// inputAt returns the input that an existing file is, or lies in, under whatever name.
func (g *Guard) inputAt(path string) string {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return ""
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		for _, input := range g.inputs {
			if SameFile(path, input) {
				return input
			}
		}
	}
	return ""
}

// SameFile reports whether two paths lead to one file that exists.
func SameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
