package workbench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// work is a variant as the page sends it.
type work struct {
	Question question      `json:"question"`
	Settings settingValues `json:"settings"`
	Tables   []assume.Grid `json:"tables"`
	// Add has rows that a decision lays over the tables.
	Add []assume.Grid `json:"add"`
}

// seenRevision is that of the variant as the page showed it.
func seenRevision(r *http.Request) int {
	revision, _ := strconv.Atoi(r.URL.Query().Get("revision"))
	return revision
}

// edited starts the job of a variant whose work was changed, unless that failed.
func (s *Server) edited(id int, err error) error {
	if err == nil {
		s.start(id, false)
	}
	return err
}

func (s *Server) putWork(w http.ResponseWriter, r *http.Request, variant study.Variant) error {
	given, err := readJSON[work](w, r)
	if err != nil {
		return err
	}
	next, err := given.over(variant.Work)
	if err != nil {
		return err
	}
	return s.edited(variant.ID, s.study.Edit(variant.ID, seenRevision(r), next))
}

// over returns the work to save. Tables with a faulty cell are saved as they were
// typed, beside the last assumptions that had none.
func (w work) over(earlier study.Work) (study.Work, error) {
	next := study.Work{Question: string(w.Question)}
	if !slices.Contains([]question{count, savings, solve}, w.Question) {
		return next, fmt.Errorf("the question must be count, savings or solve, not %q", w.Question)
	}
	for name := range w.Settings {
		if controlNamed(name) == nil {
			return next, fmt.Errorf("the workbench has no setting %q", name)
		}
	}
	_, err := w.Settings.settingsFor(always)
	if err != nil {
		return next, err
	}
	if len(w.Settings) > 0 {
		next.Settings, _ = json.Marshal(w.Settings) // it was read from JSON
	}
	tables := withoutBlanks(w.Tables)
	set, faults := assume.FromCells("", tables)
	switch {
	case faults != nil && w.Add != nil:
		return next, fmt.Errorf("mend the marked cells of the assumptions first: %w", faults)
	case faults != nil:
		next.Assumptions = earlier.Assumptions
		next.Draft, err = json.Marshal(tables)
		return next, err
	}
	added, err := assume.FromCells("", w.Add)
	if err != nil {
		return next, err
	}
	next.Assumptions, err = assumptionsFile(assume.Merge(set, added))
	return next, err
}

// assumptionsFile is nil for a set without rows.
func assumptionsFile(set *assume.Set) (json.RawMessage, error) {
	if set.IsEmpty() {
		return nil, nil
	}
	var text bytes.Buffer
	err := assume.Write(&text, set)
	return text.Bytes(), err
}

// postAssumptions replaces a variant's tables with those of a workbook, or of a CSV or JSON file.
func (s *Server) postAssumptions(w http.ResponseWriter, r *http.Request, variant study.Variant) error {
	next := variant.Work
	next.Draft = nil
	err := s.eachFile(w, r, func(name string, content io.Reader) error {
		data, err := io.ReadAll(content)
		if err != nil {
			return err
		}
		set, _, err := format.Bytes(name, data).ReadAssumptions(r.Context(), format.Options{})
		if err != nil {
			return fmt.Errorf("%w\nNothing was changed", err)
		}
		next.Assumptions, err = assumptionsFile(set)
		return err
	})
	if err != nil {
		return err
	}
	return s.edited(variant.ID, s.study.Edit(variant.ID, seenRevision(r), next))
}

func (s *Server) postUndo(_ http.ResponseWriter, r *http.Request, variant study.Variant) error {
	return s.edited(variant.ID, s.study.Undo(variant.ID, seenRevision(r)))
}

func (s *Server) postRedo(_ http.ResponseWriter, r *http.Request, variant study.Variant) error {
	return s.edited(variant.ID, s.study.Redo(variant.ID, seenRevision(r)))
}

func (s *Server) deleteVariant(_ http.ResponseWriter, _ *http.Request, variant study.Variant) error {
	return s.edited(variant.ID, s.study.Delete(variant.ID))
}

type naming struct {
	Name string `json:"name"`
}

func (s *Server) postName(w http.ResponseWriter, r *http.Request, variant study.Variant) error {
	given, err := readJSON[naming](w, r)
	if err != nil {
		return err
	}
	return s.study.Rename(variant.ID, given.Name)
}

func (s *Server) postCopy(w http.ResponseWriter, r *http.Request, variant study.Variant) error {
	given, err := readJSON[naming](w, r)
	if err != nil {
		return err
	}
	return s.edited(s.study.Copy(variant.ID, given.Name))
}
