package main

import (
	"bytes"
	"context"
	"io"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// parsePlan reads a plan. For a LinTim or TimPassLib input it also takes a
// timetable of its events, which gets the turns that need the fewest vehicles.
func parsePlan(r io.Reader, input *format.Input) (*plan.Plan, error) {
	if input == nil || input.Kind != format.LinTim && input.Kind != format.TimPassLib {
		return plan.Read(r)
	}
	const mostBytes = 1 << 30
	text, err := io.ReadAll(io.LimitReader(r, mostBytes))
	if err != nil {
		return nil, err
	}
	if bytes.ContainsRune(text[:min(len(text), 64)], '{') {
		return plan.Read(io.MultiReader(bytes.NewReader(text), r))
	}
	trips, err := format.ReadTimetable(context.Background(), input, text)
	if err != nil {
		return nil, err
	}
	return vehsched.Count(context.Background(), input.LinePlan, trips)
}
