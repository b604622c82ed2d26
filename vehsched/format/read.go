package format

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/gtfs"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/lintim"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/netzgrafik"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheet"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/timpasslib"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
	"github.com/taktfleet/taktfleet/vehsched/internal/balance"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Input is a line plan with whatever else its file held. To write a line plan
// that was not read, fill in LinePlan alone. Nothing in this package changes an
// Input, so one may serve many jobs at once.
type Input struct {
	Kind     Kind
	LinePlan *lineplan.LinePlan
	// Timetable is today's, or nil if the input has none. It lacks the trips of
	// the empty runs that Read added.
	Timetable []plan.Trip
	// Marks are what the input says is good about that timetable.
	Marks lineplan.Marks
	// Notes say what was chosen, assumed, added or left out. Warnings say what
	// looks wrong in the input.
	Notes, Warnings []string
	// Notices are the notes and warnings as data.
	Notices []notice.Notice
	// Suspects are the times that look wrong. The warnings name the first few.
	Suspects []inspect.Suspect

	netzgrafik *source.Netzgrafik
	feed       *source.Feed
	dataset    *source.Dataset
	sheet      *source.Sheet
	excerpt    *Excerpt // of a sheet
	reading    assume.Reading
	// unedited is set where assumptions edit or add lines. It has them as they run today.
	unedited *Input
}

type reader struct {
	kind       Kind
	recognises func(*source.Place) bool
	read       func(context.Context, *source.Place, source.Options) (*source.Input, error)
}

// readers are asked in this order, so the least choosy comes last.
var readers = []reader{
	{XLSX, layout.RecognisesWorkbook, sheet.Read},
	{LinTim, lintim.Recognises, lintim.Read},
	{TimPassLib, timpasslib.Recognises, timpasslib.Read},
	{GTFS, gtfs.Recognises, gtfs.Read},
	{Netzgrafik, netzgrafik.Recognises, netzgrafik.Read},
	{JSON, isJSON, readJSON},
	{CSV, layout.RecognisesText, sheet.Read},
}

// Read is [Source.Read] for the file, zip file or folder at path.
func Read(ctx context.Context, path string, options Options) (*Input, error) {
	return Path(path).Read(ctx, options)
}

// Read reads a line plan, which has passed Validate. Where a format cannot be
// expected to balance its terminals, the cheapest empty runs are added and named
// in the notes. Errors start with the source's name.
func (s Source) Read(ctx context.Context, options Options) (*Input, error) {
	input, err := read(ctx, s.open, source.Options(options))
	if err != nil {
		return nil, notice.At(s.name, err)
	}
	return input, nil
}

func read(ctx context.Context, open func() (*source.Place, error), options source.Options) (*Input, error) {
	place, err := open()
	if err != nil {
		return nil, err
	}
	defer place.Close()
	index := slices.IndexFunc(readers, func(r reader) bool { return r.recognises(place) })
	if index < 0 {
		return readResults(ctx, place, options)
	}
	in, err := readers[index].read(ctx, place, options)
	if err != nil && isPartOfDataset(place) {
		return nil, errors.New("this is one file of a LinTim or TimPassLib dataset; give the folder of the whole dataset")
	} else if err != nil {
		return nil, err
	}
	flagged := options.Turnaround != ""
	if in.Options != nil {
		options = *in.Options
	}
	ownLines := len(in.LinePlan.Lines)
	if err := finish(in, options); err != nil {
		return nil, err
	}
	if err := sheet.AddDemand(ctx, in, options); err != nil {
		return nil, err
	}
	kind := readers[index].kind
	if in.Kind != "" {
		kind = Kind(in.Kind)
	}
	warnOfIdleOptions(in, kind, options)
	warnOfIdleTurnaround(in, options)
	input := &Input{
		Kind: kind, LinePlan: in.LinePlan, Timetable: in.Timetable, Marks: in.Marks,
		Notes: in.Notes(), Warnings: in.Warnings(), Notices: in.Notices,
		netzgrafik: in.Netzgrafik, feed: in.Feed, dataset: in.Dataset, sheet: in.Sheet, excerpt: (*Excerpt)(in.Excerpt),
		reading: assume.Reading{
			TurnaroundFlag: flagged, HeadwayFlag: options.Headway != "",
			Balances: in.Balance, AddedRuns: len(in.LinePlan.Lines) - ownLines,
			Categories: in.Netzgrafik != nil, Derived: in.Netzgrafik != nil || in.Feed != nil && in.Feed.CountsMinutes,
		},
	}
	input.warnOfSuspects()
	return input, cmp.Or(input.useTodaysTurnaround(ctx), ctx.Err())
}

// finish does what is the same for every format.
func finish(in *source.Input, options source.Options) error {
	if err := in.LinePlan.Validate(); err != nil {
		return err
	}
	if err := overrideDefaults(in.LinePlan, options); err != nil {
		return err
	}
	in.Marks.TurnaroundGiven = in.Marks.TurnaroundGiven || options.Turnaround != ""
	if in.Balance {
		notes, err := balance.AddEmptyRuns(in.LinePlan, in.KnownRuns...)
		if err != nil {
			return err
		}
		in.Add(notice.Plain(notice.Note, notes...)...)
	}
	if err := in.LinePlan.Validate(); err != nil {
		return err
	}
	in.Add(notice.Plain(notice.Warning, in.LinePlan.Warnings()...)...)
	return nil
}

func overrideDefaults(linePlan *lineplan.LinePlan, options source.Options) error {
	if err := override(&linePlan.Defaults.Turnaround, "turnaround", options.Turnaround, linePlan); err != nil {
		return err
	}
	return override(&linePlan.Defaults.Headway, "headway", options.Headway, linePlan)
}

func override(value *int, option, text string, linePlan *lineplan.LinePlan) (err error) {
	if text == "" {
		return nil
	}
	if *value, err = table.ParseUnits(text, linePlan.Unit()); err != nil {
		return notice.Errorf("%s: %w", notice.Set(option), err)
	}
	return nil
}

// isPartOfDataset goes by the name, and so serves only to explain why a file could not be read.
func isPartOfDataset(place *source.Place) bool {
	name := filepath.Base(place.Path)
	return place.FS == nil && (slices.Contains([]string{".cnf", ".giv", ".lin", ".tim"}, filepath.Ext(name)) ||
		slices.Contains([]string{"Config.csv", "Events.csv", "Activities.csv"}, name))
}

func unrecognised(place *source.Place) error {
	const wanted = "a GTFS feed has stop_times.txt, a LinTim dataset basis/Config.cnf, and a TimPassLib instance Events.csv"
	switch {
	case place.Zipped:
		return errors.New("this zip file is no xlsx workbook and holds no known format: " + wanted)
	case place.FS != nil:
		return errors.New("this folder holds no known format: " + wanted)
	case len(place.Data) == 0:
		return errors.New("the file is empty")
	}
	return errors.New("the format is not known; it can be a line plan in JSON, CSV, TSV or xlsx, " +
		"a Netzgrafik-Editor file, a GTFS feed, or a LinTim or TimPassLib folder")
}
