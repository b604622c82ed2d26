package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

func (a *app) addOutFlag(cmd *cobra.Command, target *string, usage string) {
	cmd.Flags().StringVarP(target, "out", "o", "", usage)
	cmd.Flags().BoolVar(&a.force, "force", false, "let output replace an input, or a file that taktfleet did not write")
}

// protect marks files and folders as inputs, which output leaves alone.
func (a *app) protect(paths ...string) {
	a.inputs = append(a.inputs, paths...)
}

// release lets output replace an input that the result takes the place of.
func (a *app) release(path string) {
	if i := slices.Index(a.inputs, path); i >= 0 {
		a.inputs = slices.Delete(a.inputs, i, i+1)
	}
}

// planFile lets a folder of results stand for its plan.
func planFile(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, planName)
	}
	return path
}

// orStdin gives "-" its usual meaning, on systems that have a name for standard input.
func orStdin(path string) string {
	if path == "-" && runtime.GOOS != "windows" {
		return "/dev/stdin"
	}
	return path
}

// readFile protects a file and parses it.
func (a *app) readFile(path string, parse func(io.Reader) error) error {
	path = orStdin(path)
	a.protect(path)
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		err = parse(file)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	return nil
}

// withoutPath drops the name of the system call and of a temporary file.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}

// checkTarget says, before any work is done, why a file that --out names could not be written.
func (a *app) checkTarget(path string) error {
	return a.checkTargetOf(path, nil)
}

// checkTargetOf also knows what is to be written.
func (a *app) checkTargetOf(path string, data []byte) error {
	switch input := a.inputAt(path); {
	case a.force || !holdsData(path):
	case input != "":
		return errOverwritesInput(path, input)
	case !looksOurs(path) && !retimes(data, path):
		return errNotOurs(path)
	}
	return checkWritable(path)
}

func errOverwritesInput(path, input string) error {
	return fmt.Errorf("writing %s would overwrite the input %s; choose another --out, or give --force", path, input)
}

func errNotOurs(path string) error {
	return fmt.Errorf("%s exists, and taktfleet did not write it; choose another --out, or give --force to replace it", path)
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
		return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
	}
	return nil
}

// inputAt returns the input that an existing file is, or lies in, under whatever name.
func (a *app) inputAt(path string) string {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return ""
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		for _, input := range a.inputs {
			if sameFile(path, input) {
				return input
			}
		}
	}
	return ""
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// render makes a file in memory, so that a failure leaves nothing half written.
func render(name string, write func(io.Writer) error) (format.File, error) {
	var data bytes.Buffer
	err := write(&data)
	return format.File{Name: name, Data: data.Bytes()}, err
}

// writeFile writes one file atomically, or standard output if path is "" or "-".
func (a *app) writeFile(path string, write func(io.Writer) error) error {
	file, err := render(path, write)
	if err != nil {
		return err
	}
	if path == "" || path == "-" {
		_, err = a.stdout.Write(file.Data)
		return err
	}
	if dir, name := filepath.Split(path); holdsData(filepath.Join(dir, recordName)) && readRecord(dir)[name] != "" {
		return a.addFiles(dir, "", []format.File{{Name: name, Data: file.Data}})
	}
	if err := a.checkTargetOf(path, file.Data); err != nil {
		return err
	}
	if err := replaceFiles("", []format.File{file}); err != nil {
		return err
	}
	a.note("wrote " + path)
	return nil
}
