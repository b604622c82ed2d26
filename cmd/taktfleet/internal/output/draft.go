package output

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

// replaceFiles replaces no file until all are complete on the disk.
func replaceFiles(dir string, files []format.File) error {
	paths, drafts := make([]string, len(files)), make([]draft, len(files))
	defer func() {
		for _, d := range drafts {
			d.discard()
		}
	}()
	for i, file := range files {
		paths[i] = filepath.Join(dir, filepath.FromSlash(file.Name))
		if err := drafts[i].write(paths[i], file.Data); err != nil {
			return fmt.Errorf("cannot write %s: %w", paths[i], WithoutPath(err))
		}
	}
	for i, d := range drafts {
		if err := d.publish(); err != nil {
			return fmt.Errorf("cannot write %s: %w", paths[i], WithoutPath(err))
		}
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
