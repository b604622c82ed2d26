package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

const planName, reportName = "plan.json", "report.html"

// results holds the flags of the folder that --out names.
type results struct {
	export
}

func (a *app) addResultFlags(cmd *cobra.Command) *results {
	r := &results{}
	a.addOutFlag(cmd, &r.out, "`DIR` to write plan.json, report.html and the sheets to")
	addChoiceFlag(cmd, &r.to, "to", "format in which --out also gets the result (default the input's)", format.Writable()...)
	r.addDayFlags(cmd)
	return r
}

// checkResults finds what is wrong with --out before time is spent on a search.
func (a *app) checkResults(r *results, input *format.Input) error {
	switch {
	case r.out == "" && r.to != "":
		return errors.New("--to needs --out DIR")
	case r.out == "":
		return nil
	case r.out == "-":
		return errors.New("--out names a folder here; --json prints the plan")
	case r.to == format.Netzgrafik && input.Kind != format.Netzgrafik:
		return errors.New("--to netzgrafik needs a Netzgrafik-Editor file as the input")
	case r.to == format.TimPassLib && input.Kind != format.TimPassLib:
		return errors.New("--to timpasslib needs a TimPassLib instance as the input")
	case !a.force && slices.ContainsFunc(a.inputs, func(input string) bool { return sameFile(input, r.out) }):
		return fmt.Errorf("--out %s is the input itself; choose another, or give --force", r.out)
	}
	return cmp.Or(r.options.Validate(), a.checkTarget(filepath.Join(r.out, planName)), a.checkTarget(filepath.Join(r.out, reportName)))
}

// kinds returns the formats that are written beside the plan and the report:
// sheets always, and the line plan as it was read unless the input is just that.
func (r *results) kinds(input *format.Input) []format.Kind {
	own := r.to
	if own == "" && input.Kind != format.JSON && slices.Contains(format.Writable(), input.Kind) {
		own = input.Kind
	}
	var kinds []format.Kind
	if input.Kind != format.JSON && own != format.JSON {
		kinds = append(kinds, format.JSON)
	}
	if own != format.CSV && own != format.TSV && own != format.XLSX {
		kinds = append(kinds, format.CSV)
	}
	if own != "" {
		kinds = append(kinds, own)
	}
	return kinds
}

// writingTime is a generous guess at how long the output will take.
func (r *results) writingTime(input *format.Input) time.Duration {
	calls := 0
	for _, line := range input.LinePlan.Lines {
		calls += max(line.Frequency, 1) * (len(line.Forward) + max(len(line.Forward), len(line.Backward)))
	}
	if r.out == "" {
		return time.Duration(calls) * 5 * time.Microsecond
	}
	perCall := 50 * time.Microsecond
	if kinds := r.kinds(input); slices.Contains(kinds, format.GTFS) || slices.Contains(kinds, format.LinTim) {
		const day = 20 * time.Hour // these formats repeat every trip through it
		periods := int(day/input.LinePlan.Unit()) / input.LinePlan.Period
		perCall += time.Duration(periods) * 3 * time.Microsecond
	}
	return 100*time.Millisecond + time.Duration(calls)*perCall
}

// writeResults goes on after Ctrl-C, and after a format has failed: the plan that
// a long search found is written first and is never lost to a later error.
func (a *app) writeResults(ctx context.Context, r *results, input *format.Input, content report.Content) error {
	if r.out == "" {
		return nil
	}
	content.LinePlan, content.Notes = input.LinePlan, slices.Concat(input.Notes, input.Warnings)
	errs := []error{
		a.writeFile(filepath.Join(r.out, planName), func(w io.Writer) error { return plan.Write(w, content.Plan) }),
		a.writeFile(filepath.Join(r.out, reportName), func(w io.Writer) error { return report.Write(w, content) }),
	}
	if !content.Plan.Found() {
		return errors.Join(errs...)
	}
	for _, kind := range r.kinds(input) {
		files, err := a.formatFiles(context.WithoutCancel(ctx), kind, input, content.Plan, r.options)
		if err == nil {
			err = a.writeFiles(r.out, a.withoutInput(r.out, files))
		}
		if err != nil {
			errs = append(errs, fmt.Errorf("%w\nThe plan is not lost: 'taktfleet convert --to %s --plan' takes it up", err, kind))
		}
	}
	return errors.Join(errs...)
}

// withoutInput drops the line plan where it was read from this very folder, unless --force is given.
func (a *app) withoutInput(dir string, files []format.File) []format.File {
	return slices.DeleteFunc(files, func(file format.File) bool {
		path := filepath.Join(dir, file.Name)
		isInput := !a.force && strings.HasPrefix(file.Name, "lineplan.") && len(a.inputs) > 0 && sameFile(a.inputs[0], path)
		if isInput {
			a.note("note: " + path + " is the input, and was left as it is; --force replaces it")
		}
		return isInput
	})
}
