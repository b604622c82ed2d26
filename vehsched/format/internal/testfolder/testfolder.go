// Package testfolder gives tests a folder of testdata with some files changed.
package testfolder

import (
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
)

// Changes maps a file's name to its new text. Text that starts with + is added
// to the old, and - alone removes the file.
type Changes map[string]string

// Open returns the changed folder, which is held in memory.
func Open(tb testing.TB, folder string, changes Changes) *source.Place {
	tb.Helper()
	disk, files := os.DirFS(testplan.Testdata(tb, folder)), fstest.MapFS{}
	err := fs.WalkDir(disk, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = &fstest.MapFile{}
			files[name].Data, err = fs.ReadFile(disk, name)
		}
		return err
	})
	if err != nil {
		tb.Fatal(err)
	}
	for name, text := range changes {
		if more, adds := strings.CutPrefix(text, "+"); adds && files[name] != nil {
			text = string(files[name].Data) + more
		}
		if files[name] = (&fstest.MapFile{Data: []byte(text)}); text == "-" {
			delete(files, name)
		}
	}
	return &source.Place{FS: files}
}

// Says reports whether a note or warning holds the words.
func Says(in *source.Input, words string) bool {
	return strings.Contains(strings.Join(in.Notes(), "\n")+"\n"+strings.Join(in.Warnings(), "\n"), words)
}
