package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/gtfs"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/lintim"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/netzgrafik"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheetout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/timpasslib"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// File is one file that Write made.
type File struct {
	Name string // relative, with slashes
	Data []byte
	// Warnings say what the format could not hold, or what had to be made up.
	Warnings []string
}

var writers = map[Kind]func(context.Context, source.Output) ([]source.File, error){
	GTFS:       gtfs.Write,
	Netzgrafik: netzgrafik.Write,
	CSV:        sheetout.WriteCSV,
	TSV:        sheetout.WriteTSV,
	XLSX:       sheetout.WriteWorkbook,
	LinTim:     lintim.Write,
	TimPassLib: timpasslib.Write,
	JSON:       writeJSON,
}

// Writable lists the formats that Write knows, in alphabetical order.
func Writable() []Kind {
	return slices.Sorted(maps.Keys(writers))
}

// Write returns the files of a format for a line plan and a plan of it. With a
// nil plan it writes the line plan alone, with today's times if the format has
// room for them. JSON is always the line plan alone. Netzgrafik and TimPassLib
// need an input that Read took from that format, and GTFS needs a plan or today's times.
func Write(ctx context.Context, kind Kind, input *Input, result *plan.Plan, options WriteOptions) ([]File, error) {
	write, known := writers[kind]
	if !known {
		return nil, unwritable(kind)
	}
	if err := cmp.Or(checkOutput(input, result), options.Validate()); err != nil {
		return nil, err
	}
	linePlan, today, warnings := input.forWriting(kind, result)
	written, err := write(ctx, source.Output{
		Input: &source.Input{
			Kind: string(input.Kind), LinePlan: linePlan, Timetable: today,
			Netzgrafik: input.netzgrafik, Feed: input.feed, Dataset: input.dataset,
		},
		Plan: result, Options: source.WriteOptions(options),
	})
	if err != nil {
		return nil, fmt.Errorf("writing %s: %w", kind, err)
	}
	files := make([]File, len(written))
	for i, file := range written {
		files[i] = File(file)
	}
	if len(files) > 0 {
		files[0].Warnings = append(files[0].Warnings, warnings...)
	}
	return files, nil
}

// Validate finds the options that Write would refuse, before time is spent on a plan.
func (o WriteOptions) Validate() error {
	_, _, err := source.WriteOptions(o).Span()
	return cmp.Or(err, gtfs.CheckOptions(source.WriteOptions(o)))
}

func checkOutput(input *Input, result *plan.Plan) error {
	if input == nil || input.LinePlan == nil {
		return errors.New("there is no line plan to write")
	}
	if err := input.LinePlan.Validate(); err != nil {
		return err
	}
	if result == nil {
		return nil
	}
	return checkPlan(input.LinePlan, result)
}

// checkPlan lets a plan break a bound or a headway, as today's timetable may.
func checkPlan(linePlan *lineplan.LinePlan, result *plan.Plan) error {
	if !result.Found() {
		return fmt.Errorf("there is no plan to write: its status is %s", result.Status)
	}
	for _, fault := range plan.Verify(linePlan, result) {
		if !fault.Kind.Timetable() {
			return fmt.Errorf("the plan does not fit the line plan: %s", fault.Message)
		}
	}
	m := model.New(linePlan)
	times, err := m.TimesOf(result.Trips)
	if i := slices.IndexFunc(times, func(trip []int) bool { return !slices.IsSorted(trip) }); err == nil && i >= 0 {
		err = fmt.Errorf("the times of trip %s run backwards", m.TripID(i))
	}
	return err
}

func unwritable(kind Kind) error {
	var names []string
	for _, known := range Writable() {
		names = append(names, string(known))
	}
	return fmt.Errorf("cannot write the format %q; choose from %s", kind, strings.Join(names, ", "))
}
