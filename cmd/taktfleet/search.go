package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// search holds the flags that every command which calls a solver has.
type search struct {
	*limits
	rule    *ruleFlags
	today   baseline // set by useToday
	options vehsched.Options
}

func (a *app) addSearchFlags(cmd *cobra.Command) *search {
	s := &search{rule: addRuleFlags(cmd), limits: a.addLimitFlags(cmd), options: vehsched.Options{Method: vehsched.Auto, LP: lp.Auto}}
	addChoiceFlag(cmd, &s.options.LP, "lp", "engine for linear programs", lp.Auto, lp.Gonum, lp.Sparse)
	return s
}

func (s *search) addMethodFlag() {
	addChoiceFlag(s.cmd, &s.options.Method, "method", "way to solve", vehsched.Auto, vehsched.Sequential, vehsched.Integrated)
}

func (s *search) addTimetablerFlag() {
	s.options.Timetabler = vehsched.Learning
	addChoiceFlag(s.cmd, &s.options.Timetabler, "timetabler", "engine that times given circulations (not used by --method auto)",
		vehsched.Learning, vehsched.ModuloSimplex, vehsched.MILP)
}

// useToday applies the flags about today's timetable to the input and to a search.
func (a *app) useToday(ctx context.Context, f *todayFlags, s *search, input *format.Input) (err error) {
	s.today, err = a.applyToday(ctx, f, input)
	return err
}

// optionsFor returns the options of a search that starts now.
func (s *search) optionsFor(input *format.Input, writing time.Duration) vehsched.Options {
	options := s.options
	options.Rule, options.Today = s.rule.over(options.Rule), input.Timetable
	options.Near = s.today.near
	options.Effort, options.Threads, options.Seed = s.effort, s.threads, s.seed
	options.TimeLimit = s.remaining(writing)
	return options
}

// runSearch calls a solver with the flags' options, showing its progress meanwhile.
func runSearch[T any](ctx context.Context, a *app, s *search, input *format.Input, writing time.Duration, solve func(vehsched.Options) (T, error)) (T, error) {
	options, meter := s.optionsFor(input, writing), a.startMeter()
	options.Progress = func(p vehsched.Progress) { meter.set(progressWords(p)) }
	var warnings []string
	options.Warn = func(message string) { warnings = append(warnings, message) }
	result, err := solve(options)
	meter.stop()
	a.tell(nil, warnings)
	if ctx.Err() != nil && err == nil {
		a.note("interrupted: this is the best result so far")
	}
	return result, a.aboutInput(err)
}

func progressWords(p vehsched.Progress) string {
	words := []string{"no plan yet"}
	if p.Vehicles > 0 {
		words[0] = "best " + counted(p.Vehicles, "vehicle")
	}
	if p.LowerBound > 0 {
		words = append(words, fmt.Sprintf("bound %d", p.LowerBound))
	}
	if p.TravelTime > 0 {
		words = append(words, "travel time "+grouped(p.TravelTime))
	}
	if p.Stage == "" {
		return strings.Join(words, ", ")
	}
	return fmt.Sprintf("%s (%s)", strings.Join(words, ", "), p.Stage)
}

// aboutInput puts the name of INPUT before an error of the planner, which knows no files.
func (a *app) aboutInput(err error) error {
	if err == nil || len(a.inputs) == 0 {
		return err
	}
	return fmt.Errorf("%s: %w", a.inputs[0], err)
}
