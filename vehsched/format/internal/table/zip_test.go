package table

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"
)

func TestZipFilesAreHeldToTheirUnpackedSize(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range []string{"a", "b"} {
		file, _ := archive.Create(name)
		if _, err := file.Write(make([]byte, 1<<20)); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	data, size := bytes.NewReader(packed.Bytes()), int64(packed.Len())
	if _, err := OpenZip(data, size, 2<<20); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := OpenZip(data, size, 2<<20-1); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("over the limit: got %v", err)
	}
	if _, err := OpenZip(data, size/2, 2<<20); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("cut short: got %v", err)
	}
}
