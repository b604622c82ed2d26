package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

const (
	// MaxRowBytes limits the length of a row.
	MaxRowBytes = 1 << 20
	// delimiterSample is how much text the choice of a delimiter looks at.
	delimiterSample = 16 << 10
)

// Options say how to split text into rows. The zero value suits any CSV file.
type Options struct {
	Encoding  string // as for Decode
	Delimiter byte   // 0: tab, semicolon, comma or bar, whichever the text uses
	// Comments makes # start a comment that runs to the end of the line, and
	// leaves a quote that its line does not close as it is.
	Comments bool
}

// Row is a row that is not blank. Its cells have no white space at their ends.
type Row struct {
	Line  int // where the row starts, from 1
	Cells []string
}

// Cell returns cell i, or "" if the row has none such.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// Blank reports whether all cells are empty.
func (r Row) Blank() bool {
	for _, cell := range r.Cells {
		if cell != "" {
			return false
		}
	}
	return true
}

// Reader streams the rows of delimited text. Unlike encoding/csv it takes both
// a stray quote inside a cell and spaces around a quoted one, and yet refuses
// a quote that is never closed.
type Reader struct {
	text    *Text
	lines   *bufio.Scanner
	options Options
	line    int
	cells   []string
}

// NewReader decodes r and settles the delimiter.
func NewReader(r io.Reader, options Options) (*Reader, error) {
	text, err := Decode(r, options.Encoding)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReaderSize(text, delimiterSample)
	head, err := buffered.Peek(delimiterSample)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	reader := &Reader{text: text, lines: bufio.NewScanner(buffered), options: options}
	reader.lines.Buffer(nil, MaxRowBytes)
	if delimiter, declared := declaredDelimiter(head); declared {
		reader.options.Delimiter = delimiter
		_, err = reader.nextLine()
		return reader, err
	}
	if options.Delimiter == 0 {
		reader.options.Delimiter = likeliestDelimiter(head)
	}
	return reader, nil
}

// Delimiter returns the byte between cells.
func (r *Reader) Delimiter() byte { return r.options.Delimiter }

// Warning is that of the Text, to be asked for after the last row.
func (r *Reader) Warning() string { return r.text.Warning() }

// Next returns the next row that is not blank, or io.EOF. The following call
// reuses the slice of cells, but not the strings in it. Errors name the line.
func (r *Reader) Next() (Row, error) {
	for {
		line, err := r.nextLine()
		if err != nil {
			return Row{}, err
		}
		row := Row{Line: r.line}
		if err := r.split(line); err != nil {
			return Row{}, err
		}
		if row.Cells = r.cells; !row.Blank() {
			return row, nil
		}
	}
}

func (r *Reader) nextLine() (string, error) {
	if r.lines.Scan() {
		r.line++
		return r.lines.Text(), nil
	}
	switch err := r.lines.Err(); {
	case err == nil:
		return "", io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		return "", fmt.Errorf("line %d is longer than the limit of %d bytes", r.line+1, MaxRowBytes)
	default:
		return "", err
	}
}

func (r *Reader) split(line string) error {
	r.cells = r.cells[:0]
	if r.options.Comments {
		line, _, _ = strings.Cut(line, "#")
	}
	for {
		quoted := ""
		if rest := strings.TrimLeft(line, " "); r.opensQuote(rest) {
			var err error
			if quoted, line, err = r.unquote(rest[1:]); err != nil {
				return err
			}
		}
		end := strings.IndexByte(line, r.options.Delimiter)
		if end < 0 {
			r.addCell(quoted, line)
			return nil
		}
		r.addCell(quoted, line[:end])
		line = line[end+1:]
	}
}

func (r *Reader) opensQuote(text string) bool {
	return text != "" && text[0] == '"' && (!r.options.Comments || strings.Count(text, `"`)%2 == 0)
}

func (r *Reader) addCell(quoted, bare string) {
	r.cells = append(r.cells, strings.TrimSpace(quoted+bare))
}

// unquote reads up to the closing quote, over several lines if need be, and
// returns what is left of the last line.
func (r *Reader) unquote(line string) (cell, rest string, err error) {
	var text strings.Builder
	for start := r.line; ; {
		before, after, found := strings.Cut(line, `"`)
		switch {
		case found && strings.HasPrefix(after, `"`):
			text.WriteString(before + `"`)
			line = after[1:]
		case found && r.line > start && !r.endsCell(after):
			return "", "", unclosedQuote(start)
		case found && text.Len() == 0:
			return before, after, nil
		case found:
			return text.String() + before, after, nil
		default:
			text.WriteString(before + "\n")
			line, err = r.nextLine()
			if errors.Is(err, io.EOF) || text.Len() > MaxRowBytes {
				return "", "", unclosedQuote(start)
			} else if err != nil {
				return "", "", err
			}
		}
	}
}

func (r *Reader) endsCell(rest string) bool {
	rest = strings.TrimLeft(rest, " ")
	return rest == "" || rest[0] == r.options.Delimiter
}

func unclosedQuote(line int) error {
	return fmt.Errorf("line %d: a cell starts with a quote (\") that is never closed", line)
}

// declaredDelimiter reads the line "sep=;" that Excel understands.
func declaredDelimiter(head []byte) (delimiter byte, declared bool) {
	first, _, _ := bytes.Cut(head, []byte("\n"))
	first = bytes.Trim(first, `"`)
	if len(first) == len("sep=;") && bytes.EqualFold(first[:4], []byte("sep=")) {
		return first[4], true
	}
	return 0, false
}

// likeliestDelimiter weighs how often each candidate occurs outside quotes and
// on how many lines, so that neither a title nor decimal commas mislead it.
func likeliestDelimiter(head []byte) byte {
	best, bestScore := byte(','), 0
	for _, candidate := range []byte("\t;,|") {
		lines, total := 0, 0
		for line := range bytes.Lines(head) {
			if count := countUnquoted(line, candidate); count > 0 && line[0] != '#' {
				lines++
				total += count
			}
		}
		if lines*total > bestScore {
			best, bestScore = candidate, lines*total
		}
	}
	return best
}

func countUnquoted(line []byte, wanted byte) int {
	count, quoted := 0, false
	digitAt := func(i int) bool { return i >= 0 && i < len(line) && unicode.IsDigit(rune(line[i])) }
	for i, b := range line {
		decimal := b == ',' && digitAt(i-1) && digitAt(i+1)
		if b == '"' {
			quoted = !quoted
		} else if b == wanted && !quoted && !decimal {
			count++
		}
	}
	return count
}
