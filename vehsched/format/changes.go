package format

import (
	"errors"

	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheetout"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// WriteChanges returns changes.csv, which has a row for each time, turn and
// connection that a step changes. Today is that of the step's [advice.Advice].
func WriteChanges(l *lineplan.LinePlan, today *plan.Plan, step *advice.Step) (File, error) {
	if l == nil || l.Period <= 0 || today == nil || step == nil {
		return File{}, errors.New("a sheet of changes needs a line plan, today's timetable and a step")
	}
	file, err := sheetout.WriteChanges(l, today, step)
	return File(file), err
}
