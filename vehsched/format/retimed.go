package format

import (
	"context"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheet"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// WriteRetimed returns the spreadsheet that input was read from, in its own layout, with
// only the times that the plan moves changed. The file has no Data if the input is no
// sheet with today's times, is in the layout of Write, or cannot hold the plan's times.
func WriteRetimed(ctx context.Context, input *Input, result *plan.Plan) (File, error) {
	if input == nil || input.sheet == nil || result == nil {
		return File{}, nil
	}
	if input.unedited != nil {
		return File{Warnings: []string{"the input's own layout has no room for edited or new lines, so it is not written back"}}, nil
	}
	if err := checkOutput(input, result); err != nil {
		return File{}, err
	}
	file, err := sheet.Retime(ctx, input.sheet, result.Trips)
	if err != nil {
		return File{}, fmt.Errorf("writing the sheet back: %w", err)
	}
	return File(file), nil
}
