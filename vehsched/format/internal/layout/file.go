package layout

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// File is the tables of an input, and what there is to say of them.
type File struct {
	*source.Input
	Grids  []*Grid
	Blocks []*Block
	// Ours says that it has the headers that we write. Its names are then taken as they
	// stand, so that any line plan reads back exactly.
	Ours   bool
	times  runningTimes    // that lists of stops draw on
	trips  int             // that layouts have numbered
	madeUp map[string]bool // the names that they have given to lines
	// EmptyRuns are rows of from, to and run. idleRows are those of blocks that are no trips.
	EmptyRuns, IdleRows []Row
	Day                 string // that was chosen, if the trips have days
	OtherDays           bool
	printed             map[*Block][]*panel
}

// Open finds the tables of a file, and the settings around them.
func Open(ctx context.Context, place *source.Place, options source.Options) (*File, error) {
	f := &File{Input: &source.Input{}, madeUp: map[string]bool{}}
	var err error
	if f.Grids, err = readGrids(ctx, place, options, f.Input); err != nil {
		return nil, err
	}
	if err := f.addFiles(ctx, options); err != nil {
		return nil, err
	}
	return f, f.findTables(ctx, options.Columns)
}

// OpenEmptyRuns reads only the file of empty runs that the options name.
func OpenEmptyRuns(ctx context.Context, options source.Options) (*File, error) {
	f := &File{Input: &source.Input{}}
	options.RunningTimes = ""
	if err := f.addFiles(ctx, options); err != nil {
		return nil, err
	}
	return f, f.findTables(ctx, options.Columns)
}

// findTables splits the grids into blocks, once the columns have the names that the user gives them.
func (f *File) findTables(ctx context.Context, names string) error {
	unifyAccents(f.Grids)
	for _, g := range f.Grids {
		g.cutDates()
	}
	if err := f.nameColumns(names); err != nil {
		return notice.Errorf("%s: %w", notice.Set("columns"), err)
	}
	var ofEmptyRuns []*Block
	for _, g := range f.Grids {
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
	f.Ours = f.isOurs()
	if slices.ContainsFunc(f.Grids, func(g *Grid) bool { return g.ofEmptyRuns }) {
		return f.takeEmptyRuns(ofEmptyRuns)
	}
	return nil
}

// addFiles adds the worksheets of the files of running times and of empty runs.
func (f *File) addFiles(ctx context.Context, options source.Options) error {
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
			g.Origin = option.Value
			g.ofEmptyRuns = option.Name == "empty-runs"
		}
		f.Grids = append(f.Grids, grids...)
		f.Add(second.Notices...)
	}
	return nil
}

func (f *File) addBlocks(g *Grid, blocks []*Block) {
	for _, b := range blocks {
		if b.Kind != LooseKind {
			f.Blocks = append(f.Blocks, b)
			continue
		}
		if settings := b.takeSettings(); settings != nil {
			f.Blocks = append(f.Blocks, settings)
		}
		if len(blocks) == 1 && slices.Contains([]string{"demand", "od"}, table.Key(g.Name)) {
			f.Blocks = append(f.Blocks, g.UntitledDemand()...)
		} else if len(b.Rows) > 0 {
			f.Blocks = append(f.Blocks, b)
		}
	}
}

func (f *File) isOurs() bool {
	starts := func(b *Block, fields ...field.Role) bool {
		return len(b.Header.Cells) >= len(fields) && slices.Equal(b.Header.Cells[:len(fields)], field.Names(fields))
	}
	lines := f.tables(func(b *Block) bool { return b.Kind.holdsLines() })
	return len(lines) > 0 && starts(lines[0], field.Line) && slices.ContainsFunc(f.Blocks, func(b *Block) bool {
		return starts(b, field.Setting, field.Value) || starts(b, field.Line, field.Direction, field.Repetition, field.Stop) && b.Has(field.Period)
	})
}

func (f *File) tables(wanted func(*Block) bool) []*Block {
	return slices.DeleteFunc(slices.Clone(f.Blocks), func(b *Block) bool { return !wanted(b) })
}

// Has reports whether there is a table of one of the kinds.
func (f *File) Has(kinds ...*Kind) bool {
	return slices.ContainsFunc(f.Blocks, func(b *Block) bool { return slices.Contains(kinds, b.Kind) })
}

// ReadHeaders accounts for every column, and tidies the rows below.
func (f *File) ReadHeaders() error {
	for _, b := range f.Blocks {
		if b.Header.Cells == nil {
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

// Arrange leaves only tables that the reader knows, and accounts for all else.
func (f *File) Arrange(ctx context.Context, options source.Options) error {
	f.chooseSheets()
	f.findFixedTimes()
	if err := f.ReadHeaders(); err != nil {
		return err
	}
	for _, b := range f.Blocks {
		if b.Kind != LooseKind {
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
	if !f.Has(CallsKind, LinesKind, TimetableKind) {
		return f.noLines()
	}
	f.unifyCase()
	return f.AccountForLoose()
}
