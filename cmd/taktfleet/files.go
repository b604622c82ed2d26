package main

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

func (a *app) addOutFlag(cmd *cobra.Command, target *string, usage string) {
	cmd.Flags().StringVarP(target, "out", "o", "", usage)
	cmd.Flags().BoolVar(&a.force, "force", false, "let output overwrite an input")
}

// protect marks files and folders as inputs, which output leaves alone.
func (a *app) protect(paths ...string) {
	a.inputs = append(a.inputs, paths...)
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

// checkTarget says, before any work is done, why a file could not be written.
func (a *app) checkTarget(path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		if info.IsDir() {
			return fmt.Errorf("cannot write %s: it is a folder", path)
		}
		return nil
	}
	if input := a.inputAt(path); input != "" && !a.force {
		return fmt.Errorf("writing %s would overwrite the input %s; choose another --out, or give --force", path, input)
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
	return a.writeFiles("", []format.File{file})
}

// writeFiles replaces no file until all are complete on the disk.
func (a *app) writeFiles(dir string, files []format.File) error {
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = filepath.Join(dir, filepath.FromSlash(file.Name))
		if err := a.checkTarget(paths[i]); err != nil {
			return err
		}
	}
	drafts := make([]draft, len(files))
	defer func() {
		for _, d := range drafts {
			d.discard()
		}
	}()
	for i, file := range files {
		if err := drafts[i].write(paths[i], file.Data); err != nil {
			return fmt.Errorf("cannot write %s: %w", paths[i], withoutPath(err))
		}
	}
	for i, d := range drafts {
		if err := d.publish(); err != nil {
			return fmt.Errorf("cannot write %s: %w", paths[i], withoutPath(err))
		}
		a.note("wrote " + paths[i])
	}
	return nil
}

// draft is a temporary file beside the one that it will replace.
type draft struct {
	temporary, target string
}

func (d *draft) write(path string, data []byte) error {
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		if mode = info.Mode(); !mode.IsRegular() {
			return os.WriteFile(path, data, 0) // a device or a pipe must not be replaced
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	d.temporary, d.target = filepath.Join(filepath.Dir(path), ".taktfleet-"+rand.Text()), path
	file, err := os.OpenFile(d.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

func (d *draft) publish() error {
	if d.temporary == "" {
		return nil
	}
	return os.Rename(d.temporary, d.target)
}

func (d *draft) discard() {
	if d.temporary != "" {
		_ = os.Remove(d.temporary) // it is gone already if it was published
	}
}
