package output

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

// recordName is the file that lists what we wrote into a folder, as sha256sum would.
const recordName = ".taktfleet.sha256"

// record holds the checksum of each file that we wrote, by its name in the folder.
type record map[string]string

func readRecord(dir string) record {
	r := record{}
	text, err := os.ReadFile(filepath.Join(dir, recordName))
	if errors.Is(err, fs.ErrNotExist) {
		for _, name := range unrecordedFiles(dir) {
			r.takeUp(dir, name)
		}
	}
	for line := range strings.Lines(string(text)) {
		if sum, name, ok := strings.Cut(strings.TrimRight(line, "\r\n"), "  "); ok && filepath.IsLocal(name) {
			r[name] = sum
		}
	}
	// These say themselves who wrote them.
	for _, name := range []string{PlanName, ReportName, SummaryName} {
		if looksOurs(filepath.Join(dir, name)) {
			r.takeUp(dir, name)
		}
	}
	return r
}

func (r record) takeUp(dir, name string) {
	if sum := checksumOfFile(filepath.Join(dir, filepath.FromSlash(name))); sum != "" {
		r[name] = sum
	}
}

func (r record) names() []string { return slices.Sorted(maps.Keys(r)) }

func (r record) file() format.File {
	var text []byte
	for _, name := range r.names() {
		text = fmt.Appendf(text, "%s  %s\n", r[name], name)
	}
	return format.File{Name: recordName, Data: text}
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// checksumOfFile is empty unless path is a plain file that can be read.
func checksumOfFile(path string) string {
	if !holdsData(path) {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}
