package format

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheet"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheetout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

// IsDay reports whether the source is a feed, or a sheet whose trips are meant as a whole day:
// they have blocks, do not repeat, or span more than four hours. It does not open a pipe.
func (s Source) IsDay(ctx context.Context, options Options) bool {
	if s.IsFeed() {
		return true
	}
	if !s.opensTwice() {
		return false
	}
	in, err := s.ReadDay(ctx, options)
	if err != nil {
		return false
	}
	defer in.Close()
	return in.sheet != nil && in.sheet.Whole
}

// IsSheet reports whether the day was read from a sheet.
func (in *DayInput) IsSheet() bool { return in != nil && in.sheet != nil }

// FileName returns the name of the file in which [WriteDay] gives the input back.
func (in *DayInput) FileName() string {
	if in.IsSheet() {
		return in.sheet.FileName()
	}
	return "gtfs.zip"
}

func isSheet(place *source.Place) bool {
	index := slices.IndexFunc(readers, func(r reader) bool { return r.recognises(place) })
	return index >= 0 && (readers[index].kind == XLSX || readers[index].kind == CSV)
}

func readSheetDay(ctx context.Context, place *source.Place, options source.Options) (*DayInput, error) {
	read, err := sheet.ReadDay(ctx, place, options)
	if errors.Is(err, sheet.ErrNoDay) {
		return nil, fmt.Errorf("%w: %w", ErrNoFeed, err)
	} else if err != nil {
		return nil, err
	}
	return &DayInput{
		Service: read.Service, Notes: read.Notes(), Warnings: read.Warnings(), Notices: read.Notices,
		sheet: read, turnaroundFlag: options.Turnaround != "",
	}, nil
}

// writeSheetDay leaves out a sheet that cannot hold the plan, and says so with the first table.
func writeSheetDay(ctx context.Context, read *sheet.Day, p *day.Plan, shifts []day.Shift) (files []File, err error) {
	own, err := read.Write(ctx, p)
	if err != nil {
		return nil, fmt.Errorf("writing the sheet back: %w", err)
	}
	tables := sheetout.WriteDay(p, shifts)
	if own.Data == nil {
		tables[0].Warnings = own.Warnings
	} else {
		files = append(files, File(own))
	}
	for _, file := range tables {
		files = append(files, File(file))
	}
	return files, nil
}
