package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

// folder is the folder that --out names. A command opens it before its search, clears
// it once there is an answer, even one without a plan, and then adds its files. So
// whenever the process ends, the files of ours in it come from one run.
type folder struct {
	app     *app
	dir     string
	record  record
	cleared bool
}

// openFolder says, before any work is done, why files of these names could not be written.
func (a *app) openFolder(dir string, names ...string) (*folder, error) {
	f := &folder{app: a, dir: dir, record: readRecord(dir)}
	for _, name := range names {
		if err := f.check(name); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// addFiles puts the files of a format beside what a folder holds, in place of that format's earlier ones.
func (a *app) addFiles(dir string, kind format.Kind, files []format.File) error {
	f, err := a.openFolder(dir, fileNames(files)...)
	if err != nil {
		return err
	}
	if err := f.add(files...); err != nil {
		return err
	}
	return f.remove(slices.DeleteFunc(slices.Clone(namesOf[kind]), func(name string) bool {
		return isLinePlan(name) || slices.Contains(fileNames(files), name)
	}))
}

func fileNames(files []format.File) []string {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.Name
	}
	return names
}

func isLinePlan(name string) bool { return strings.HasPrefix(name, "lineplan.") }

func (f *folder) path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }

// owns reports whether a file is as we wrote it.
func (f *folder) owns(name string) bool {
	return f.record[name] != "" && f.record[name] == checksumOfFile(f.path(name))
}

// inputAt is app.inputAt, but an earlier result is no part of a dataset that it lies in.
func (f *folder) inputAt(name string) string {
	input := f.app.inputAt(f.path(name))
	if input != "" && input == f.app.inputAt(filepath.Join(f.dir, "..")) && f.owns(name) {
		return ""
	}
	return input
}

func (f *folder) check(name string) error {
	path, input := f.path(name), f.inputAt(name)
	switch {
	case f.app.force || !holdsData(path):
	case input != "":
		return errOverwritesInput(path, input)
	case f.owns(name):
	case f.record[name] != "":
		return fmt.Errorf("%s was changed after taktfleet wrote it; choose another --out, or give --force to replace it", path)
	default:
		return errNotOurs(path)
	}
	return checkWritable(path)
}

// clear removes the files of an earlier run, once. The plan stays until its successor is
// complete, if the caller spares it.
func (f *folder) clear(spared ...string) error {
	if f.cleared {
		return nil
	}
	f.cleared = true
	return f.remove(slices.DeleteFunc(f.record.names(), func(name string) bool { return slices.Contains(spared, name) }))
}

// remove leaves alone what is an input or is not as we wrote it.
func (f *folder) remove(names []string) error {
	var errs []error
	for _, name := range names {
		info, err := os.Lstat(f.path(name))
		switch input := f.inputAt(name); {
		case f.record[name] == "":
		case err != nil:
			delete(f.record, name)
		case input != "" && (isLinePlan(name) || !sameFile(input, f.dir)):
		case !f.owns(name):
			if !f.app.force {
				f.app.warn(f.path(name) + " was changed after an earlier run wrote it, so it stays; it is no part of this result")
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

// add writes all of the files or none, and says so.
func (f *folder) add(files ...format.File) error {
	if err := f.store(files...); err != nil {
		return err
	}
	var inner []string
	for _, file := range files {
		if strings.Contains(file.Name, "/") {
			inner = append(inner, file.Name)
		} else {
			f.app.note("wrote " + f.path(file.Name))
		}
	}
	if len(inner) > 1 && !f.app.verbose {
		f.app.note(fmt.Sprintf("wrote %s and %s of that dataset", f.path(inner[0]), counted(len(inner)-1, "more file")))
		return nil
	}
	for _, name := range inner {
		f.app.note("wrote " + f.path(name))
	}
	return nil
}

// store is add without a word.
func (f *folder) store(files ...format.File) error {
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

// addFile is add for a file that is still to be made.
func (f *folder) addFile(name string, write func(io.Writer) error) error {
	file, err := render(name, write)
	if err != nil {
		return err
	}
	return f.add(file)
}
