package workbench

import (
	"context"
	"errors"
	"net/http"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// reading is what was read under a variant's settings, or why nothing was.
type reading struct {
	Facts    []inspect.Fact  `json:"facts,omitempty"`
	Suspects []suspect       `json:"suspects,omitempty"`
	Notices  []notice.Notice `json:"notices,omitempty"`
	Dates    *format.Dates   `json:"dates,omitempty"`
	Error    *notice.Notice  `json:"error,omitempty"`
	// Preview comes with the error about a sheet whose columns are not recognised.
	Preview *format.ColumnsError `json:"preview,omitempty"`
}

type suspect struct {
	inspect.Suspect
	Stake string `json:"stake,omitempty"`
}

func previewOf(err error) *format.ColumnsError {
	preview, _ := errors.AsType[*format.ColumnsError](err)
	return preview
}

// getReading leaves the assumptions out, so that it shows the input also while they have faults.
func (s *Server) getReading(w http.ResponseWriter, r *http.Request, variant study.Variant) error {
	asked, _ := s.requestOf(r.Context(), variant)
	settings := job.Settings{Reading: asked.settings.Reading}
	var read reading
	err := s.withInput(r.Context(), func(ctx context.Context, input *openInput) error {
		read.Dates, _ = job.New(input.Input, settings, &listener{}).Dates(ctx) // Inspect has the same error
		found, err := job.New(input.Input, settings, &listener{}).Inspect(ctx)
		if err != nil {
			return err
		}
		read.Facts = found.Facts
		read.Notices = found.Notices
		for _, one := range found.Suspects {
			read.Suspects = append(read.Suspects, suspect{one, one.Stake()})
		}
		return nil
	})
	if err != nil {
		read.Error, _ = explain(err)
		read.Preview = previewOf(err)
	}
	return writeJSON(w, read)
}
