package output

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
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
	guard  *Guard
	dir    string
	record record
	// superseded says that the earlier result is gone.
	superseded bool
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
	outdated := slices.DeleteFunc(NamesOf(kind), IsLinePlan)
	if err := f.store(outdated, files...); err != nil {
		return err
	}
	g.Listener.Wrote(dir, Names(files))
	return nil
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

// SavePlan keeps the best plan of a running search, in place of the earlier result.
func (f *Folder) SavePlan(data []byte) error {
	if err := f.check(PlanName); err != nil {
		return err
	}
	return f.supersede([]format.File{{Name: PlanName, Data: data}})
}

// Replace puts a result in place of the earlier one. If the disk does not take the whole
// of it, the earlier one stays as it is. Where there is none, as much is written as fits.
func (f *Folder) Replace(files []format.File) error {
	var errs []error
	files = slices.DeleteFunc(slices.Clone(files), func(file format.File) bool {
		err := f.check(file.Name)
		errs = append(errs, err)
		return err != nil
	})
	hasEarlier := !f.superseded && slices.ContainsFunc(f.record.names(), f.owns)
	err := f.supersede(files)
	switch {
	case err != nil && hasEarlier && !f.superseded:
		return fmt.Errorf("%w\nThe earlier result in %s is as it was", err, f.dir)
	case err != nil:
		files = slices.DeleteFunc(files, func(file format.File) bool { return f.store(nil, file) != nil })
	}
	f.guard.Listener.Wrote(f.dir, Names(files))
	return errors.Join(append(errs, err)...)
}

// supersede writes files in place of all others of ours. The earlier result is touched
// only once they are complete on the disk.
func (f *Folder) supersede(files []format.File) error {
	var outdated []string
	if !f.superseded {
		outdated = f.record.names()
	}
	return f.store(outdated, files...)
}

// store writes all of the files or none, and removes those of the outdated that they do not replace.
func (f *Folder) store(outdated []string, files ...format.File) error {
	next := maps.Clone(f.record)
	for _, file := range files {
		next[file.Name] = checksum(file.Data)
	}
	drafts, err := draftFiles(f.dir, append(slices.Clip(files), next.file()))
	defer drafts.discard()
	if err != nil {
		return err
	}
	f.superseded = true
	names := Names(files)
	removal := f.remove(slices.DeleteFunc(outdated, func(name string) bool { return slices.Contains(names, name) }))
	if err := drafts.publish(); err != nil {
		return err
	}
	for _, name := range names {
		f.record[name] = next[name]
	}
	if len(f.record) < len(next) {
		// A record that lists files which are gone does no harm, so this may fail.
		_ = replaceFiles(f.dir, []format.File{f.record.file()})
	}
	return removal
}
