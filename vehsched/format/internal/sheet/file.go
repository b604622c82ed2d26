package sheet

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// file is the tables of an input, and what there is to say of them.
type file struct {
	*source.Input
	grids  []*grid
	blocks []*block
	// ours says that it has the headers that we write. Its names are then taken as they
	// stand, so that any line plan reads back exactly.
	ours   bool
	times  runningTimes    // that lists of stops draw on
	trips  int             // that layouts have numbered
	madeUp map[string]bool // the names that they have given to lines
	// emptyRuns are rows of from, to and run. idleRows are those of blocks that are no trips.
	emptyRuns, idleRows []row
	day                 string // that was chosen, if the trips have days
	otherDays           bool
	printed             map[*block][]*panel
}

// openFile finds the tables of a file, and the settings around them.
func openFile(ctx context.Context, place *source.Place, options source.Options) (*file, error) {
	f := &file{Input: &source.Input{}, madeUp: map[string]bool{}}
	var err error
	if f.grids, err = readGrids(ctx, place, options, f.Input); err != nil {
		return nil, err
	}
	if err := f.addFiles(ctx, options); err != nil {
		return nil, err
	}
	return f, f.findTables(ctx, options.Columns)
}

// findTables splits the grids into blocks, once the columns have the names that the user gives them.
func (f *file) findTables(ctx context.Context, names string) error {
	unifyAccents(f.grids)
	for _, g := range f.grids {
		g.cutDates()
	}
	if err := f.nameColumns(names); err != nil {
		return notice.Errorf("%s: %w", notice.Set("columns"), err)
	}
	var ofEmptyRuns []*block
	for _, g := range f.grids {
		for _, part := range g.sideBySide(haveOwnHeaders) {
			blocks, err := part.split(ctx)
			if err != nil {
				return err
			}
			if g.ofEmptyRuns {
				ofEmptyRuns = append(ofEmptyRuns, blocks...)
			} else {
				f.addBlocks(part, blocks)
			}
		}
	}
	f.ours = f.isOurs()
	if slices.ContainsFunc(f.grids, func(g *grid) bool { return g.ofEmptyRuns }) {
		return f.takeEmptyRuns(ofEmptyRuns)
	}
	return nil
}

// addFiles adds the worksheets of the files of running times and of empty runs.
func (f *file) addFiles(ctx context.Context, options source.Options) error {
	for _, option := range []notice.Setting{notice.Set("running-times", options.RunningTimes), notice.Set("empty-runs", options.EmptyRuns)} {
		if option.Value == "" {
			continue
		}
		place, err := options.Open(option.Value)
		if err != nil {
			return notice.Errorf("%s: %w", option, err)
		}
		second := &source.Input{}
		grids, err := readGrids(ctx, place, source.Options{Encoding: options.Encoding}, second)
		place.Close()
		if err != nil {
			return notice.Errorf("%s: %w", option, err)
		}
		for _, g := range grids {
			g.origin = option.Value
			g.ofEmptyRuns = option.Name == "empty-runs"
		}
		f.grids = append(f.grids, grids...)
		f.Add(second.Notices...)
	}
	return nil
}

func (f *file) addBlocks(g *grid, blocks []*block) {
	for _, b := range blocks {
		if b.kind != looseKind {
			f.blocks = append(f.blocks, b)
			continue
		}
		if settings := b.takeSettings(); settings != nil {
			f.blocks = append(f.blocks, settings)
		}
		if len(blocks) == 1 && slices.Contains([]string{"demand", "od"}, table.Key(g.name)) {
			f.blocks = append(f.blocks, g.untitledDemand()...)
		} else if len(b.rows) > 0 {
			f.blocks = append(f.blocks, b)
		}
	}
}

func (f *file) isOurs() bool {
	starts := func(b *block, fields ...field) bool {
		return len(b.header.Cells) >= len(fields) && slices.Equal(b.header.Cells[:len(fields)], names(fields))
	}
	lines := f.tables(func(b *block) bool { return b.kind.holdsLines() })
	return len(lines) > 0 && starts(lines[0], lineField) && slices.ContainsFunc(f.blocks, func(b *block) bool {
		return starts(b, settingField, valueField) || starts(b, lineField, directionField, repetitionField, stopField) && b.has(periodField)
	})
}

func (f *file) tables(wanted func(*block) bool) []*block {
	return slices.DeleteFunc(slices.Clone(f.blocks), func(b *block) bool { return !wanted(b) })
}

func (f *file) has(kinds ...*kind) bool {
	return slices.ContainsFunc(f.blocks, func(b *block) bool { return slices.Contains(kinds, b.kind) })
}

func (f *file) readHeaders() error {
	for _, b := range f.blocks {
		if b.header.Cells == nil {
			continue
		}
		if err := f.readHeader(b); err != nil {
			return err
		}
		f.dropTotals(b)
		f.fillDittos(b)
	}
	return nil
}

// arrange leaves only tables that the reader knows, and accounts for all else.
func (f *file) arrange(ctx context.Context, options source.Options) error {
	f.chooseSheets()
	f.findFixedTimes()
	if err := f.readHeaders(); err != nil {
		return err
	}
	for _, b := range f.blocks {
		if b.kind != looseKind {
			b.warnOfUnseen(f.Input)
		}
	}
	f.printed = f.printedTimetables()
	if err := f.applyLayouts(ctx, layouts...); err != nil {
		return err
	}
	if err := f.chooseDay(options.Date); err != nil {
		return err
	}
	if err := f.sideTables(); err != nil {
		return err
	}
	if err := f.applyLayouts(ctx, rowsOfDirections); err != nil {
		return err
	}
	if !f.has(callsKind, linesKind, timetableKind) {
		return f.noLines()
	}
	f.unifyCase()
	return f.accountForLoose()
}
