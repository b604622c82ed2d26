package gtfs

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// record is a row of a file as its bytes, so that a cell can change and all else
// stay: quotes, spaces, the code page and the line end.
type record struct {
	table.Row
	raw       []byte // with its line end, and any blank lines after it
	delimiter byte
}

// span returns where a cell lies. If the row is too short, it returns the row's end and the cells that lack.
func (r *record) span(cell int) (from, to, lacking int) {
	for at := 0; ; at++ {
		to = from + len(r.raw[from:]) - len(bytes.TrimLeft(r.raw[from:], " "))
		for to < len(r.raw) && r.raw[to] == '"' { // a doubled quote closes the text and opens it again
			to += bytes.IndexByte(r.raw[to+1:], '"') + 2
		}
		for to < len(r.raw) && r.raw[to] != r.delimiter && r.raw[to] != '\r' && r.raw[to] != '\n' {
			to++
		}
		if at == cell {
			return from, to, 0
		}
		if to >= len(r.raw) || r.raw[to] != r.delimiter {
			return to, to, cell - at
		}
		from = to + 1
	}
}

// set writes a text that needs no quotes into a cell, within any that it has.
func (r *record) set(cell int, text string) {
	if r.Cell(cell) == text {
		return
	}
	from, to, lacking := r.span(cell)
	if to-from >= 2 && r.raw[from] == '"' && r.raw[to-1] == '"' {
		from, to = from+1, to-1
	}
	r.raw = slices.Concat(r.raw[:from], bytes.Repeat([]byte{r.delimiter}, lacking), []byte(text), r.raw[to:])
}

// bytesOf returns a cell as it is written.
func (r *record) bytesOf(cell int) []byte {
	from, to, _ := r.span(cell)
	return slices.Clone(r.raw[from:to])
}

// setBytes replaces a cell by what bytesOf gave for one of the same file.
func (r *record) setBytes(cell int, written []byte) {
	from, to, lacking := r.span(cell)
	r.raw = slices.Concat(r.raw[:from], bytes.Repeat([]byte{r.delimiter}, lacking), written, r.raw[to:])
}

// extend adds a text that needs no quotes to the end of a cell's value.
func (r *record) extend(cell int, text string) {
	from, to, _ := r.span(cell)
	value := bytes.TrimRight(r.raw[from:to], " \t")
	if bytes.HasPrefix(bytes.TrimLeft(value, " "), []byte(`"`)) {
		value = bytes.TrimRight(bytes.TrimSuffix(value, []byte(`"`)), " \t")
	}
	to = from + len(value)
	r.raw = slices.Concat(r.raw[:to], []byte(text), r.raw[to:])
}

// insert adds a cell before the given one.
func (r *record) insert(cell int, text string) {
	from, _, lacking := r.span(cell)
	added := append([]byte(text), r.delimiter)
	if lacking > 0 {
		added = append(bytes.Repeat([]byte{r.delimiter}, lacking), text...)
	}
	r.raw = slices.Concat(r.raw[:from], added, r.raw[from:])
}

// editor streams a file through changes to its rows.
type editor struct {
	rows    *table.Reader
	lines   *bufio.Scanner // the same file, as bytes
	line    int            // the last that was taken
	out     *bufio.Writer
	lineEnd []byte
	open    bool // the last line written has no end
}

func newEditor(rows *table.Reader, raw io.Reader, out io.Writer) *editor {
	e := &editor{rows: rows, lines: bufio.NewScanner(raw), out: bufio.NewWriter(out)}
	e.lines.Buffer(nil, 2*table.MaxRowBytes)
	e.lines.Split(splitLines)
	return e
}

// splitLines ends lines where table.Reader does, and keeps their ends.
func splitLines(data []byte, atEOF bool) (int, []byte, error) {
	at := bytes.IndexAny(data, "\r\n")
	switch {
	case at >= 0 && bytes.HasPrefix(data[at:], []byte("\r\n")):
		return at + 2, data[:at+2], nil
	case at >= 0 && (data[at] == '\n' || at+1 < len(data)):
		return at + 1, data[:at+1], nil
	case atEOF && len(data) > 0:
		return len(data), data, nil
	}
	return 0, nil, nil
}

// each hands over every row, which is lost unless visit writes it.
func (e *editor) each(visit func(*record) error) error {
	r := &record{delimiter: e.rows.Delimiter()}
	for first := true; ; first = false {
		next, err := e.rows.Next()
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return err
		}
		for r.raw = r.raw[:0]; (last || e.line+1 < next.Line) && e.lines.Scan(); e.line++ {
			line := e.lines.Bytes()
			if r.raw = append(r.raw, line...); len(e.lineEnd) == 0 {
				e.lineEnd = slices.Clone(line[len(bytes.TrimRight(line, "\r\n")):])
			}
		}
		if first {
			e.write(r)
		} else if err := visit(r); err != nil {
			return err
		}
		if last {
			return e.lines.Err()
		}
		r.Line, r.Cells = next.Line, append(r.Cells[:0], next.Cells...)
	}
}

// write leaves errors to the final Flush.
func (e *editor) write(r *record) {
	if len(r.raw) == 0 {
		return
	}
	if e.open {
		_, _ = e.out.Write(e.lineEnd)
	}
	_, _ = e.out.Write(r.raw)
	e.open = !bytes.ContainsAny(r.raw[len(r.raw)-1:], "\r\n")
}

// add writes a new row of cells that need no quotes.
func (e *editor) add(cells []string) {
	if len(e.lineEnd) == 0 {
		e.lineEnd = []byte("\n")
	}
	e.write(&record{raw: append([]byte(strings.Join(cells, string(e.rows.Delimiter()))), e.lineEnd...)})
}

func (r *record) clone() *record {
	return &record{table.Row{Cells: slices.Clone(r.Cells)}, slices.Clone(r.raw), r.delimiter}
}
