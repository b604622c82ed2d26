package workbench

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/assume"
)

// A difference is a row of the variants' table, with a cell for each variant.
type difference struct {
	Label string   `json:"label"`
	Cells []string `json:"cells"`
}

type differences struct {
	IDs     []int        `json:"ids"` // of the variants
	Figures []difference `json:"figures,omitempty"`
	// Differences are the settings and the planner's own rows that not all variants share.
	Differences []difference `json:"differences,omitempty"`
	HasReport   bool         `json:"has_report"`
}

// table gathers rows by their labels, in the order in which those first come.
type table struct {
	width int
	rows  []difference
	index map[string]int
}

func (t *table) set(label string, column int, value string) {
	i, exists := t.index[label]
	if !exists {
		i = len(t.rows)
		t.index[label] = i
		t.rows = append(t.rows, difference{label, make([]string, t.width)})
	}
	t.rows[i].Cells[column] = value
}

func (s *Server) getDifferences(w http.ResponseWriter, r *http.Request) error {
	saved := s.study.State()
	figures := table{width: len(saved.Variants), index: map[string]int{}}
	asked := table{width: len(saved.Variants), index: map[string]int{}}
	var all differences
	var sets []*assume.Set
	for column, variant := range saved.Variants {
		all.IDs = append(all.IDs, variant.ID)
		view := s.variantView(r.Context(), saved, variant)
		if view.State == fresh {
			for _, f := range view.Answer.Figures {
				figures.set(f.Label, column, f.Value)
			}
		}
		for _, c := range controls {
			if view.Settings[c.Name] != nil && slices.Contains(view.Controls, c.Name) {
				asked.set(c.Label, column, valueWords(view.Settings[c.Name]))
			}
		}
		own, _ := assume.FromCells("", view.Tables) // as far as they can be read
		sets = append(sets, own)
	}
	all.Figures = figures.rows
	all.Differences = slices.DeleteFunc(asked.rows, func(d difference) bool { return len(slices.Compact(slices.Clone(d.Cells))) == 1 })
	for _, d := range assume.Diff(sets...) {
		all.Differences = append(all.Differences, difference{d.Table + ": " + d.Subject, d.Values})
	}
	return writeJSON(w, all)
}

func valueWords(value json.RawMessage) string {
	var text string
	var list []string
	switch {
	case string(value) == "true":
		return "yes"
	case json.Unmarshal(value, &text) == nil:
		return text
	case json.Unmarshal(value, &list) == nil:
		return strings.Join(list, ", ")
	}
	return string(value)
}
