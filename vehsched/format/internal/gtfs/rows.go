package gtfs

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

const (
	rowsBetweenChecks = 1024 // of the context
	mostTitleRows     = 10   // above the header
)

var errNoColumn = errors.New("the header has no column")

// layout names a file of the feed and the columns that are read from it.
type layout struct {
	file     string
	optional bool
	columns  []string
	ignored  []string // the other columns of the GTFS reference, which have no bearing on the result
	required int      // the first so many columns must be there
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
	rows, err := l.newReader(file, f.options.Encoding)
	if err == nil {
		err = f.scanRows(rows, l, visit)
	}
	if err != nil {
		return notice.At(l.file, err)
	}
	if warning := rows.Warning(); warning != "" {
		f.in.WarnAt(l.file, "%s", warning)
	}
	return nil
}

func (f *feed) scanRows(rows *table.Reader, l layout, visit func(cells []string) error) error {
	h, err := l.findHeader(rows)
	if errors.Is(err, io.EOF) && l.optional {
		return nil
	} else if errors.Is(err, io.EOF) {
		return errors.New("the file is empty")
	} else if err != nil {
		return err
	}
	ofFeed := l.file != ""
	for _, column := range l.unknownColumns(h) {
		if ofFeed {
			f.unknownColumns = append(f.unknownColumns, column+" in "+l.file)
		}
	}
	cells, warned := make([]string, len(h.positions)), !ofFeed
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
		for i, position := range h.positions {
			cells[i] = row.Cell(position)
		}
		if cells[0] == l.columns[0] && h.recursIn(row) {
			continue // where files were joined
		}
		if !warned && h.tooShortFor(row) {
			warned = true
			f.in.WarnAt(l.file, "line %d is the first with more cells than the header; a value with a comma needs quotes, or its row is misread", row.Line)
		}
		if err := visit(cells); err != nil {
			return notice.At(fmt.Sprintf("line %d", row.Line), err)
		}
	}
}

// describes reports whether a file starts with this layout's header.
func (l layout) describes(data []byte) bool {
	const sample = 16 << 10
	rows, err := l.newReader(bytes.NewReader(data[:min(len(data), sample)]), "")
	if err == nil {
		_, err = l.findHeader(rows)
	}
	return err == nil
}

// newReader takes the delimiter that makes sense of the header, as the rows may hold any character.
func (l layout) newReader(file io.Reader, encoding string) (*table.Reader, error) {
	const sample = 16 << 10
	buffered := bufio.NewReaderSize(file, sample)
	head, _ := buffered.Peek(sample) // an error recurs when the rows are read
	for _, delimiter := range []byte(",;\t|") {
		options := table.Options{Encoding: encoding, Delimiter: delimiter}
		if rows, err := table.NewReader(bytes.NewReader(head), options); err == nil {
			if _, err := l.findHeader(rows); err == nil {
				return table.NewReader(buffered, options)
			}
		}
	}
	return table.NewReader(buffered, table.Options{Encoding: encoding})
}

// header is the row that names a file's columns.
type header struct {
	names     []string
	positions []int // of the layout's columns, or -1
}

func (h header) recursIn(row table.Row) bool {
	return slices.EqualFunc(h.names, row.Cells, func(a, b string) bool { return table.Key(a) == table.Key(b) })
}

func (h header) tooShortFor(row table.Row) bool {
	return len(row.Cells) > len(h.names) && !table.Row{Cells: row.Cells[len(h.names):]}.Blank()
}

func (l layout) findHeader(rows *table.Reader) (header, error) {
	var fewest []string
	for range mostTitleRows {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) && fewest != nil {
			break
		} else if err != nil {
			return header{}, err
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
			return header{slices.Clone(row.Cells), positions}, nil
		}
		if fewest == nil || len(missing) < len(fewest) {
			fewest = missing
		}
	}
	return header{}, fmt.Errorf("%w %s", errNoColumn, strings.Join(fewest, ", "))
}
