package workbench

import (
	"archive/zip"
	"bytes"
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

// datasetName stands for all files that lie in folders, as those of LinTim do.
const datasetName = "dataset.zip"

func isLoose(file study.File) bool { return !strings.Contains(file.Name, "/") }

type resultFile struct {
	Name string `json:"name"`
	Size int    `json:"size"`
}

func (s *Server) getFileList(w http.ResponseWriter, _ *http.Request, variant study.Variant) error {
	files, err := s.freshResults(variant)
	if err != nil {
		return err
	}
	list := []resultFile{}
	dataset := resultFile{Name: datasetName}
	for _, file := range files {
		if isLoose(file) {
			list = append(list, resultFile{file.Name, len(file.Data)})
		} else {
			dataset.Size += len(file.Data)
		}
	}
	if dataset.Size > 0 {
		list = append(list, dataset)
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
	case name == datasetName:
		return sendArchive(w, name, slices.DeleteFunc(files, isLoose))
	case i < 0:
		return errNotFound
	case path.Ext(name) == ".html":
		return sendPage(w, r, name, files[i].Data)
	}
	return sendFile(w, name, files[i].Data)
}

func (s *Server) getArchive(w http.ResponseWriter, _ *http.Request, variant study.Variant) error {
	files, err := s.freshResults(variant)
	if err != nil {
		return err
	}
	return sendArchive(w, variant.Name+".zip", files)
}

func sendArchive(w http.ResponseWriter, name string, files []study.File) error {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, file := range files {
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
	return sendFile(w, name, packed.Bytes())
}
