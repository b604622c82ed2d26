package job

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// readFile protects a file and parses it.
func (j *Job) readFile(path string, parse func(io.Reader) error) error {
	path = orStdin(path)
	j.Guard.Protect(path)
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		err = parse(file)
	}
	return notice.At(path, output.WithoutPath(err))
}

// planFile lets a folder of results stand for its plan.
func planFile(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, output.PlanName)
	}
	return path
}

func (j *Job) readPlan(period *Period, path string) (p *plan.Plan, err error) {
	err = j.readFile(planFile(path), func(r io.Reader) error {
		p, err = parsePlan(r, period.Input)
		return err
	})
	return p, err
}

// readValidPlan reads a plan that is to be shown or converted, and so must hold.
// Faults in its times are only warnings, since today's timetable may have some.
func (j *Job) readValidPlan(period *Period, path string) (*plan.Plan, error) {
	p, err := j.readPlan(period, path)
	if err != nil {
		return nil, err
	}
	faults := period.faults(p)
	for _, fault := range faults {
		if !fault.Kind.Timetable() {
			return nil, fmt.Errorf("%s does not fit the line plan: %s\n'taktfleet verify' lists every fault; give it the flags that made the plan", path, fault)
		}
	}
	j.warnOfFaults(faults)
	return p, nil
}

// parsePlan reads a plan. For a LinTim or TimPassLib input it also takes a
// timetable of its events, which gets the turns that need the fewest vehicles.
func parsePlan(r io.Reader, input *format.Input) (*plan.Plan, error) {
	if input.Kind != format.LinTim && input.Kind != format.TimPassLib {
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
