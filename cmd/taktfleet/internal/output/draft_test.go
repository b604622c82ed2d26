package output

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

func TestAFailedWriteReplacesNothingAndLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	old := filepath.Join(dir, "old")
	if err := os.WriteFile(old, []byte("kept"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := replaceFiles(dir, []format.File{{Name: "old", Data: []byte("new")}, {Name: "old/inside"}})
	entries, _ := os.ReadDir(dir)
	content, _ := os.ReadFile(old)
	if err == nil || string(content) != "kept" || len(entries) != 1 {
		t.Errorf("error %v, entries %v", err, entries)
	}
}
