package gtfs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

const (
	rowsBetweenChecks = 1024 // of the context
	mostTitleRows     = 10   // above the header
)

// layout names a file of the feed and the columns that are read from it.
type layout struct {
	file     string
	optional bool
	columns  []string
	required int // the first so many columns must be there
	mostRows int
}

// scan streams a file, and hands visit each row's cells in the order of the
// layout's columns. Errors gain the file and the line.
func (f *feed) scan(l layout, visit func(cells []string) error) error {
	name, found := f.place.Find(l.file)
	if !found && l.optional {
		return nil
	} else if !found {
		return fmt.Errorf("the feed has no %s, which GTFS requires", l.file)
	}
	file, err := f.place.FS.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // only read
	rows, err := table.NewReader(file, table.Options{Encoding: f.options.Encoding})
	if err == nil {
		err = f.scanRows(rows, l, visit)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", l.file, err)
	}
	if warning := rows.Warning(); warning != "" {
		f.in.Warnf("%s: %s", l.file, warning)
	}
	return nil
}

func (f *feed) scanRows(rows *table.Reader, l layout, visit func(cells []string) error) error {
	positions, err := l.findHeader(rows)
	if errors.Is(err, io.EOF) && l.optional {
		return nil
	} else if errors.Is(err, io.EOF) {
		return errors.New("the file is empty")
	} else if err != nil {
		return err
	}
	cells := make([]string, len(positions))
	for count := 0; ; count++ {
		if count%rowsBetweenChecks == 0 && f.ctx.Err() != nil {
			return f.ctx.Err()
		}
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if count == l.mostRows {
			return fmt.Errorf("the file has more than the limit of %d rows", l.mostRows)
		}
		for i, position := range positions {
			cells[i] = row.Cell(position)
		}
		if cells[0] == l.columns[0] {
			continue // the header again, where files were joined
		}
		if err := visit(cells); err != nil {
			return fmt.Errorf("line %d: %w", row.Line, err)
		}
	}
}

// describes reports whether a file starts with this layout's header.
func (l layout) describes(data []byte) bool {
	rows, err := table.NewReader(bytes.NewReader(data), table.Options{})
	if err == nil {
		_, err = l.findHeader(rows)
	}
	return err == nil
}

// findHeader returns where each column is, or -1.
func (l layout) findHeader(rows *table.Reader) ([]int, error) {
	var fewest []string
	for range mostTitleRows {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) && fewest != nil {
			break
		} else if err != nil {
			return nil, err
		}
		var positions []int
		var missing []string
		for i, column := range l.columns {
			key := table.Key(column)
			positions = append(positions, slices.IndexFunc(row.Cells, func(cell string) bool { return table.Key(cell) == key }))
			if positions[i] < 0 && i < l.required {
				missing = append(missing, column)
			}
		}
		if missing == nil {
			return positions, nil
		}
		if fewest == nil || len(missing) < len(fewest) {
			fewest = missing
		}
	}
	return nil, fmt.Errorf("the header has no column %s", strings.Join(fewest, ", "))
}
