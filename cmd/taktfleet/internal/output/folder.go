package output

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Folder is a folder of results. A job opens it before its search, and replaces
// what it holds once there is an answer, even one without a plan. So whenever the
// process ends, the files of ours in it come from one run.
type Folder struct {
	guard   *Guard
	dir     string
	record  record
	cleared bool
}

// Open says, before any work is done, why files of these names could not be written.
func (g *Guard) Open(dir string, names ...string) (*Folder, error) {
	f := &Folder{guard: g, dir: dir, record: readRecord(dir)}
	for _, name := range names {
		if err := f.check(name); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// AddFiles puts the files of a format beside what a folder holds, in place of that format's earlier ones.
func (g *Guard) AddFiles(dir string, kind format.Kind, files []format.File) error {
	f, err := g.Open(dir, Names(files)...)
	if err != nil {
		return err
	}
	if err := f.store(files...); err != nil {
		return err
	}
	g.Listener.Wrote(dir, Names(files))
	return f.remove(slices.DeleteFunc(slices.Clone(namesOf[kind]), func(name string) bool {
		return IsLinePlan(name) || slices.Contains(Names(files), name)
	}))
}

// Names lists the names of files.
func Names(files []format.File) []string {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.Name
	}
	return names
}

// IsLinePlan reports whether a file of a result holds the line plan.
func IsLinePlan(name string) bool { return strings.HasPrefix(name, "lineplan.") }

func (f *Folder) path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }

// owns reports whether a file is as we wrote it.
func (f *Folder) owns(name string) bool {
	return f.record[name] != "" && f.record[name] == checksumOfFile(f.path(name))
}

// inputAt is Guard.inputAt, but an earlier result is no part of a dataset that it lies in.
func (f *Folder) inputAt(name string) string {
	input := f.guard.inputAt(f.path(name))
	if input != "" && input == f.guard.inputAt(filepath.Join(f.dir, "..")) && f.owns(name) {
		return ""
	}
	return input
}

func (f *Folder) check(name string) error {
	path, input := f.path(name), f.inputAt(name)
	switch {
	case f.guard.Force || !holdsData(path):
	case input != "":
		return errOverwritesInput(path, input)
	case f.owns(name):
	case f.record[name] != "":
		return notice.Errorf("%s was changed after taktfleet wrote it; choose another %s, or give %s to replace it", path, outSetting, forceSetting)
	default:
		return errNotOurs(path)
	}
	return checkWritable(path)
}

// clear removes the files of an earlier run, once. The plan stays until its successor is
// complete, if the caller spares it.
func (f *Folder) clear(spared ...string) error {
	if f.cleared {
		return nil
	}
	f.cleared = true
	return f.remove(slices.DeleteFunc(f.record.names(), func(name string) bool { return slices.Contains(spared, name) }))
}

// remove leaves alone what is an input or is not as we wrote it.
func (f *Folder) remove(names []string) error {
	var errs []error
	for _, name := range names {
		info, err := os.Lstat(f.path(name))
		switch input := f.inputAt(name); {
		case f.record[name] == "":
		case err != nil:
			delete(f.record, name)
		case input != "" && (IsLinePlan(name) || !SameFile(input, f.dir)):
		case !f.owns(name):
			if !f.guard.Force {
				f.guard.Listener.Tell(notice.Warnf("%s was changed after an earlier run wrote it, so it stays; it is no part of this result", f.path(name)))
			}
		case info.Mode()&fs.ModeSymlink != 0:
			errs = append(errs, os.Truncate(f.path(name), 0)) // the link is the user's
		default:
			errs = append(errs, os.Remove(f.path(name)))
			delete(f.record, name)
			if inner := path.Dir(name); inner != "." {
				_ = os.Remove(f.path(inner)) // it stays unless it is empty
			}
		}
	}
	return errors.Join(errs...)
}

// Holds reports whether the file of this name is an input, or part of one.
func (f *Folder) Holds(name string) bool { return f.inputAt(name) != "" }

// SavePlan keeps the best plan of a running search, in place of the earlier result.
func (f *Folder) SavePlan(data []byte) error {
	if err := f.clear(PlanName); err != nil {
		return err
	}
	return f.store(format.File{Name: PlanName, Data: data})
}

// Replace puts a result in place of the earlier one.
func (f *Folder) Replace(files []format.File) error {
	errs := []error{f.clear()}
	var written []string
	for _, file := range files {
		err := f.store(file)
		if err == nil {
			written = append(written, file.Name)
		}
		errs = append(errs, err)
	}
	f.guard.Listener.Wrote(f.dir, written)
	return errors.Join(errs...)
}

// store writes all of the files or none.
func (f *Folder) store(files ...format.File) error {
	for _, file := range files {
		if err := f.check(file.Name); err != nil {
			return err
		}
	}
	if err := replaceFiles(f.dir, files); err != nil {
		return err
	}
	for _, file := range files {
		f.record[file.Name] = checksum(file.Data)
	}
	return replaceFiles(f.dir, []format.File{{Name: recordName, Data: f.record.text()}})
}
