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
	drafts, err := draftFiles(dir, files)
	defer drafts.discard()
	if err != nil {
		return err
	}
	return drafts.publish()
}

// draftSet holds files that are to replace others together.
type draftSet []draft

// draftFiles writes each file beside its place. The caller discards the drafts, also after an error.
func draftFiles(dir string, files []format.File) (draftSet, error) {
	drafts := make(draftSet, len(files))
	for i, file := range files {
		path := filepath.Join(dir, filepath.FromSlash(file.Name))
		if err := drafts[i].write(path, file.Data); err != nil {
			return drafts, fmt.Errorf("cannot write %s: %w", path, WithoutPath(err))
		}
	}
	return drafts, nil
}

func (drafts draftSet) publish() error {
	for _, d := range drafts {
		if d.temporary == "" {
			continue
		}
		if err := os.Rename(d.temporary, d.target); err != nil {
			return fmt.Errorf("cannot write %s: %w", d.target, WithoutPath(err))
		}
	}
	return nil
}

func (drafts draftSet) discard() {
	for _, d := range drafts {
		if d.temporary != "" {
			_ = os.Remove(d.temporary) // it is gone already if it was published
		}
	}
}

// draft is a temporary file beside the one that it will replace.
type draft struct {
	temporary, target string
}

func (d *draft) write(path string, data []byte) error {
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		mode = info.Mode()
		if !mode.IsRegular() {
			return os.WriteFile(path, data, 0) // a device or a pipe must not be replaced
		}
		path, err = filepath.EvalSymlinks(path)
		if err != nil {
			return err
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	d.target = path
	d.temporary = filepath.Join(filepath.Dir(path), ".taktfleet-"+rand.Text())
	file, err := os.OpenFile(d.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}
