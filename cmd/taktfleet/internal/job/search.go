package job

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// ruleOver returns a file's rule with the parts replaced that the settings name.
func (s Searching) ruleOver(rule plan.Rule) plan.Rule {
	if s.MaxLines != nil {
		rule.MaxLines = *s.MaxLines
	}
	if s.MaxTrips != nil {
		rule.MaxTrips = *s.MaxTrips
	}
	if s.Linked != nil {
		rule.Linked = *s.Linked
	}
	return rule
}

// searchOptions returns the options of a search that starts now, and leaves time for writing.
func (j *Job) searchOptions(period *Period, writing time.Duration) vehsched.Options {
	options := vehsched.Options{
		Rule:       j.ruleOver(plan.Rule{}),
		Method:     j.Method,
		LP:         j.LP,
		Timetabler: j.Timetabler,
		TimeLimit:  j.remaining(writing),
		Effort:     j.Effort,
		Threads:    j.Threads,
		Seed:       j.Seed,
		Today:      period.Timetable,
		Near:       period.Near,
		Aim:        j.Aim,
		Delay:      j.delay(),
	}
	if j.SpareVehicles != nil {
		options.SpareVehicles = *j.SpareVehicles
	}
	return options
}

// runSearch calls a solver, and passes on its progress and its warnings.
func runSearch[T any](ctx context.Context, j *Job, options vehsched.Options, solve func(vehsched.Options) (T, error)) (T, error) {
	var warnings []string
	options.Warn = func(message string) { warnings = append(warnings, message) }
	options.Progress = func(p vehsched.Progress) {
		j.listener.Progress(Progress{Text: progressWords(p), Vehicles: p.Vehicles, LowerBound: p.LowerBound})
	}
	j.startSearch()
	result, err := solve(options)
	j.endSearch(ctx, err, bestSoFar)
	j.warn(warnings)
	return result, j.aboutInput(err)
}

// What is said of a search that was interrupted.
const (
	bestSoFar  = "interrupted: this is the best result so far"
	stepsSoFar = "interrupted: these are the steps so far"
)

func (j *Job) startSearch() { j.listener.Progress(Progress{Text: "starting"}) }

func (j *Job) endSearch(ctx context.Context, err error, ifInterrupted string) {
	j.listener.Progress(Progress{Ended: true})
	if ctx.Err() != nil && err == nil {
		j.listener.Say(ifInterrupted)
	}
}

func progressWords(p vehsched.Progress) string {
	parts := []string{"no plan yet"}
	if p.Vehicles > 0 {
		parts[0] = "best " + words.Counted(p.Vehicles, "vehicle")
	}
	if p.LowerBound > 0 {
		parts = append(parts, fmt.Sprintf("bound %d", p.LowerBound))
	}
	if p.TravelTime > 0 {
		parts = append(parts, "travel time "+words.Grouped(p.TravelTime))
	}
	if p.KnockOn > 0 {
		parts = append(parts, fmt.Sprintf("%.1f min", p.KnockOn))
	}
	text := strings.Join(parts, ", ")
	if p.Stage != "" {
		text += " (" + p.Stage + ")"
	}
	return text
}
