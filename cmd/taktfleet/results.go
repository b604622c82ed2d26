package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

const planName, reportName, sweepName = "plan.json", "report.html", "sweep.csv"

// results holds the flags of the folder that --out names.
type results struct {
	export
	folder *folder // set by checkResults, if there is --out
	start  string  // the plan that the search goes on from
}

func (a *app) addResultFlags(cmd *cobra.Command) *results {
	r := &results{}
	a.addOutFlag(cmd, &r.out, "`DIR` to write plan.json, report.html and the sheets to")
	addChoiceFlag(cmd, &r.to, "to", "format in which --out also gets the result (default the input's)", format.Writable()...)
	r.addDayFlags(cmd)
	return r
}

// checkResults finds what is wrong with --out before time is spent on a search.
// Others are the names of files that the command adds to the folder itself.
func (a *app) checkResults(r *results, input *format.Input, others ...string) (err error) {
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
	names := append([]string{planName, reportName}, others...)
	if name := "retimed." + string(input.Kind); input.Timetable != nil && a.inputAt(filepath.Join(r.out, name)) == "" {
		names = append(names, name)
	}
	for _, kind := range r.kinds(input) {
		names = append(names, namesOf[kind]...)
	}
	r.folder, err = a.openFolder(r.out, slices.DeleteFunc(names, func(name string) bool {
		return name == "lineplan.xlsx" || a.isOwnInput(r.out, name) // a result's workbook is plan.xlsx
	})...)
	return cmp.Or(r.options.Validate(), err)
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

// writingTime is a guess at how long the output will take.
func (r *results) writingTime(input *format.Input) time.Duration {
	trips, calls := 0, 0
	for _, line := range input.LinePlan.Lines {
		trips += 2 * max(line.Frequency, 1)
		calls += max(line.Frequency, 1) * (len(line.Forward) + max(len(line.Forward), len(line.Backward)))
	}
	if r.out == "" {
		return time.Duration(5*trips+calls) * time.Microsecond
	}
	kinds, perCall := r.kinds(input), 3*time.Microsecond
	if slices.Contains(kinds, format.XLSX) {
		perCall = 50 * time.Microsecond
	}
	if slices.Contains(kinds, format.GTFS) || slices.Contains(kinds, format.LinTim) {
		const day = 20 * time.Hour // these formats repeat every trip through it
		periods := int(day/input.LinePlan.Unit()) / input.LinePlan.Period
		perCall += time.Duration(periods) * 3 * time.Microsecond
	}
	return 100*time.Millisecond + time.Duration(trips)*12*time.Microsecond + time.Duration(calls)*perCall
}

// saver returns what keeps a running search's best plan in the folder, or nil without one.
func (r *results) saver() func(*plan.Plan) {
	if r.folder == nil {
		return nil
	}
	return func(p *plan.Plan) {
		if file, err := renderPlan(p); err == nil && r.folder.clear(planName) == nil {
			_ = r.folder.store(file) // the error comes again with the result
		}
	}
}

func renderPlan(p *plan.Plan) (format.File, error) {
	return render(planName, func(w io.Writer) error { return plan.Write(w, p) })
}

// writeResults goes on after Ctrl-C, and after a format has failed: the plan that
// a long search found is written first and is never lost to a later error.
func (a *app) writeResults(ctx context.Context, r *results, input *format.Input, content report.Content) error {
	if r.out == "" {
		return nil
	}
	content.LinePlan, content.Notes = input.LinePlan, a.told.all()
	page := inBackground(func() (format.File, error) { return renderReport(content) })
	errs := []error{r.writePlan(content.Plan)}
	for _, kind := range r.kinds(input) {
		if !content.Plan.Found() {
			break
		}
		files, err := a.formatFiles(context.WithoutCancel(ctx), kind, input, content.Plan, r.options)
		if err == nil {
			err = r.folder.add(a.withoutInput(r.out, files)...)
		}
		if err != nil && errs[0] == nil {
			err = fmt.Errorf("%w\nThe plan is not lost: 'taktfleet convert --to %s --plan' takes it up", err, kind)
		}
		errs = append(errs, err)
	}
	if content.Plan.Found() && !content.Counted {
		errs = append(errs, a.writeRetimed(context.WithoutCancel(ctx), r.folder, input, content.Plan))
	}
	file, err := page()
	if notes := a.told.all(); len(notes) > len(content.Notes) { // a writer had more to say
		content.Notes = notes
		file, err = renderReport(content)
	}
	if err == nil {
		err = r.folder.add(file)
	}
	return errors.Join(append(errs, err)...)
}

func renderReport(content report.Content) (format.File, error) {
	return render(reportName, func(w io.Writer) error { return report.Write(w, content) })
}

// inBackground starts to make a file, and returns what waits for it.
func inBackground(makeFile func() (format.File, error)) func() (format.File, error) {
	wait := sync.OnceValues(makeFile)
	go func() {
		defer func() { _ = recover() }() // wait raises it again, where the plan is safe
		_, _ = wait()
	}()
	return wait
}

// writeRetimed adds the user's own sheet with the new times, where the input is one.
func (a *app) writeRetimed(ctx context.Context, f *folder, input *format.Input, p *plan.Plan) error {
	file, err := format.WriteRetimed(ctx, input, p)
	a.tell(nil, file.Warnings)
	if err != nil || file.Data == nil {
		return err
	}
	if !a.force && f.inputAt(file.Name) != "" {
		a.note("note: " + f.path(file.Name) + " is the input, and was left as it is; --force replaces it")
		return nil
	}
	return f.add(file)
}

// writePlan clears the folder. If the plan cannot be written, that of an earlier run must not pass for it.
func (r *results) writePlan(p *plan.Plan) error {
	file, err := renderPlan(p)
	if err != nil {
		return err
	}
	ofThisSearch := r.folder.cleared || sameFile(r.start, r.folder.path(planName))
	clearing := r.folder.clear(planName)
	if err = r.folder.add(file); err != nil && !ofThisSearch {
		err = cmp.Or(r.folder.remove([]string{planName}), r.folder.add(file)) // there may be room for one
	}
	return errors.Join(err, clearing)
}

// isOwnInput reports whether the line plan was read from this very file, which then stays unless --force is given.
func (a *app) isOwnInput(dir, name string) bool {
	return !a.force && isLinePlan(name) && len(a.inputs) > 0 && sameFile(a.inputs[0], filepath.Join(dir, name))
}

func (a *app) withoutInput(dir string, files []format.File) []format.File {
	return slices.DeleteFunc(files, func(file format.File) bool {
		if !a.isOwnInput(dir, file.Name) {
			return false
		}
		a.note("note: " + filepath.Join(dir, file.Name) + " is the input, and was left as it is; --force replaces it")
		return true
	})
}
