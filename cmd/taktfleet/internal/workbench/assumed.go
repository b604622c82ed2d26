package workbench

import (
	"context"
	"net/http"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// assumed is all that a run of a variant assumes, and the names that its cells can hold.
type assumed struct {
	Tables []assume.Grid            `json:"tables,omitempty"`
	Names  map[assume.List][]string `json:"names,omitempty"`
	Error  *notice.Notice           `json:"error,omitempty"`
}

func (s *Server) assumptionsOf(ctx context.Context, asked request) (found *job.Assumed, err error) {
	settings := asked.settings
	if asked.question == savings && len(settings.Keep) == 0 {
		settings.Keep = []string{"all"}
	}
	err = s.withInput(ctx, func(ctx context.Context, input *openInput) error {
		found, err = job.New(input.Input, settings, &listener{}).Assumptions(ctx)
		return err
	})
	return found, err
}

// getAssumed leaves out the planner's rows while they have faults, since the names are needed most then.
func (s *Server) getAssumed(w http.ResponseWriter, r *http.Request, variant study.Variant) error {
	asked, _ := s.requestOf(r.Context(), variant)
	found, err := s.assumptionsOf(r.Context(), asked)
	if err != nil && !asked.settings.Rows.IsEmpty() {
		asked.settings.Rows = nil
		found, err = s.assumptionsOf(r.Context(), asked)
	}
	if err != nil {
		explained, _ := explain(err)
		return writeJSON(w, assumed{Error: explained})
	}
	return writeJSON(w, assumed{Tables: withoutBlanks(found.Set.Cells()), Names: found.Names})
}

func (s *Server) getWorkbook(w http.ResponseWriter, r *http.Request, variant study.Variant) error {
	asked, err := s.requestOf(r.Context(), variant)
	if err != nil {
		return err
	}
	found, err := s.assumptionsOf(r.Context(), asked)
	if err != nil {
		return err
	}
	workbook, err := format.WriteAssumptions(r.Context(), format.XLSX, found.Assumptions)
	if err != nil {
		return err
	}
	return sendFile(w, "assumptions.xlsx", workbook.Data)
}
