package workbench

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"net/http"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
)

var errStale = errors.New("this variant has no answer to its present settings and assumptions yet")

// freshResults never returns the files of an earlier answer, which would be taken for those of the present one.
func (s *Server) freshResults(variant study.Variant) ([]study.File, error) {
	if !s.study.State().IsFresh(variant) {
		return nil, errStale
	}
	return s.study.Results(variant.ID)
}

// resultFile is a file, or a folder if its name ends in a slash.
type resultFile struct {
	Name string `json:"name"`
	Size int    `json:"size"`
}

// getFileList lists each folder as one entry.
func (s *Server) getFileList(w http.ResponseWriter, _ *http.Request, variant study.Variant) error {
	files, err := s.freshResults(variant)
	if err != nil {
		return err
	}
	list := []resultFile{}
	for _, file := range files {
		name := strings.SplitAfter(file.Name, "/")[0]
		if len(list) == 0 || list[len(list)-1].Name != name {
			list = append(list, resultFile{Name: name})
		}
		list[len(list)-1].Size += len(file.Data)
	}
	return writeJSON(w, list)
}

func (s *Server) getFile(w http.ResponseWriter, r *http.Request, variant study.Variant) error {
	files, err := s.freshResults(variant)
	if err != nil {
		return err
	}
	name := r.PathValue("name")
	i := slices.IndexFunc(files, func(file study.File) bool { return file.Name == name })
	switch {
	case i < 0:
		return errNotFound
	case path.Ext(name) == ".html":
		return sendPage(w, r, path.Base(name), files[i].Data)
	}
	return sendFile(w, path.Base(name), files[i].Data)
}

// getArchive packs the results, or with ?under=FOLDER/ one folder of them.
func (s *Server) getArchive(w http.ResponseWriter, r *http.Request, variant study.Variant) error {
	files, err := s.freshResults(variant)
	if err != nil {
		return err
	}
	under := r.URL.Query().Get("under")
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, file := range files {
		if !strings.HasPrefix(file.Name, under) {
			continue
		}
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return err
		}
		if _, err := entry.Write(file.Data); err != nil {
			return err
		}
	}
	if err := archive.Close(); err != nil {
		return err
	}
	return sendFile(w, cmp.Or(strings.TrimSuffix(under, "/"), variant.Name)+".zip", packed.Bytes())
}
