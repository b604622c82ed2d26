package workbench

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"net/http"
	"path/filepath"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/compare"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// comparison has a column for each variant, also for one that has no answer.
type comparison struct {
	IDs       []int                 `json:"ids"` // of the variants
	Tables    []report.VariantTable `json:"tables,omitempty"`
	Notes     []string              `json:"notes,omitempty"`
	HasReport bool                  `json:"has_report"`
}

var errTooFewAnswers = errors.New("a comparison needs two variants with an answer")

func (s *Server) getComparison(w http.ResponseWriter, r *http.Request) error {
	saved := s.study.State()
	var all comparison
	for _, variant := range saved.Variants {
		all.IDs = append(all.IDs, variant.ID)
	}
	if len(saved.Variants) > 1 {
		all.Tables = append(all.Tables, s.ownDifferences(r.Context(), saved.Variants))
	}
	results, columns, err := s.compareResults(r.Context(), saved)
	if err != nil && !errors.Is(err, errTooFewAnswers) {
		all.Notes = []string{err.Error()}
	}
	all.Notes = append(all.Notes, results.Notes...)
	all.HasReport = err == nil
	for _, table := range results.Tables {
		for i, row := range table.Rows {
			table.Rows[i].Cells = make([]string, len(saved.Variants))
			for k, column := range columns {
				table.Rows[i].Cells[column] = row.Cells[k]
			}
		}
		all.Tables = append(all.Tables, table)
	}
	return writeJSON(w, all)
}

func (s *Server) getComparisonReport(w http.ResponseWriter, r *http.Request) error {
	results, _, err := s.compareResults(r.Context(), s.study.State())
	if err != nil {
		return err
	}
	var page bytes.Buffer
	if err := report.WriteVariants(&page, results); err != nil {
		return err
	}
	return sendPage(w, r, "comparison.html", page.Bytes())
}

// compareResults compares the variants whose answers are fresh, and says which those are.
func (s *Server) compareResults(ctx context.Context, saved study.State) (results report.Variants, columns []int, err error) {
	var folders []compare.Folder
	for column, variant := range saved.Variants {
		if saved.IsFresh(variant) && !hasLinks(s.study.FS(), variant.ResultsPath()) {
			folders = append(folders, compare.Folder{Name: variant.Name, Path: filepath.Join(s.study.Dir(), variant.ResultsPath())})
			columns = append(columns, column)
		}
	}
	if len(folders) < 2 {
		return results, nil, errTooFewAnswers
	}
	compared, err := compare.Folders(ctx, folders)
	if err != nil {
		return results, nil, err
	}
	return compared.Variants(), columns, nil
}

// hasLinks reports whether reading a folder by its path might lead out of the study.
func hasLinks(files fs.FS, folder string) bool {
	return nil != fs.WalkDir(files, folder, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type()&fs.ModeSymlink != 0 {
			return fs.ErrInvalid
		}
		return err
	})
}

// ownDifferences has the settings and the planner's own rows that not all variants share. It needs no answers.
func (s *Server) ownDifferences(ctx context.Context, variants []study.Variant) report.VariantTable {
	var requests []request
	var sets []*assume.Set
	for _, variant := range variants {
		asked, _ := s.requestOf(ctx, variant) // as far as it can be read
		requests = append(requests, asked)
		sets = append(sets, asked.settings.Rows)
	}
	table := report.VariantTable{Title: "What you changed"}
	for _, c := range controls {
		row := report.VariantRow{Label: c.Label}
		for _, asked := range requests {
			cell := ""
			if c.tasks&asked.task != 0 {
				cell = valueWords(asked.values[c.Name])
			}
			row.Cells = append(row.Cells, cell)
		}
		if slices.Min(row.Cells) != slices.Max(row.Cells) {
			table.Rows = append(table.Rows, row)
		}
	}
	for _, d := range assume.Diff(sets...) {
		table.Rows = append(table.Rows, report.VariantRow{Label: d.Table + ": " + d.Subject, Cells: d.Values})
	}
	if table.Rows == nil {
		table.Title = "Their settings and your rows are the same"
	}
	return table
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
