// Package jsonfile reads JSON strictly, with errors that say where, and writes
// it in a layout that people can read and compare.
package jsonfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 256 << 20

// Path leads from the root to a value: member names, and list indices as "[3]".
type Path []string

// PathError is a problem with a value, for a reader of another format to give it a place.
type PathError struct {
	Path Path
	Err  error
}

func (e *PathError) Error() string { return e.Err.Error() }
func (e *PathError) Unwrap() error { return e.Err }

// Index returns the step of a path that picks an element of a list.
func Index(i int) string {
	return "[" + strconv.Itoa(i) + "]"
}

func (p Path) String() string {
	return strings.ReplaceAll(strings.Join(p, "."), ".[", "[")
}

// Document is one JSON value whose syntax is known to be right.
type Document struct {
	text []byte
}

// Parse reads UTF-8 or UTF-16 text, with or without a byte-order mark.
func Parse(r io.Reader) (*Document, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
	}
	text, err := toUTF8(data)
	if err != nil {
		return nil, err
	}
	d := &Document{text}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, errors.New("the file is empty")
	}
	if !utf8.Valid(text) {
		return nil, d.errorAt(firstInvalid(text), nil, errors.New("the text is neither UTF-8 nor UTF-16; save the file as UTF-8"))
	}
	if !json.Valid(text) {
		return nil, d.syntaxError()
	}
	return d, nil
}

// toUTF8 relies on JSON's first character being ASCII to spot UTF-16 without a mark.
func toUTF8(data []byte) ([]byte, error) {
	switch {
	case len(data) < 2:
		return data, nil
	case data[0] == 0xFF && data[1] == 0xFE, data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	}
	return bytes.TrimPrefix(data, []byte("\uFEFF")), nil
}

func firstInvalid(text []byte) int {
	offset := 0
	for {
		r, size := utf8.DecodeRune(text[offset:])
		if r == utf8.RuneError && size <= 1 {
			return offset
		}
		offset += size
	}
}

func (d *Document) syntaxError() error {
	err := json.Unmarshal(d.text, new(json.RawMessage))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return err
	}
	offset, cause := max(int(syntax.Offset)-1, 0), syntax.Error()
	closes := d.text[offset] == '}' || d.text[offset] == ']'
	switch {
	case strings.Contains(cause, "unexpected end"):
		cause = "the file ends before every bracket and quote is closed"
	case strings.Contains(cause, "after top-level value"):
		cause = "more text follows the end of the document"
	case strings.Contains(cause, "max depth"):
		cause = "brackets are nested deeper than the limit of 10000"
	case closes && bytes.HasSuffix(bytes.TrimSpace(d.text[:offset]), []byte(",")):
		cause = "a comma stands before the closing bracket"
	case strings.Contains(cause, "after object key:value pair"), strings.Contains(cause, "after array element"):
		cause += "; is a comma or a bracket missing?"
	}
	return d.errorAt(offset, nil, errors.New("broken JSON: "+cause))
}

// Locate adds to err the place of the value at path, or of as much of the path
// as the document has.
func (d *Document) Locate(path Path, err error) error {
	c := cursor{text: d.text}
	for _, step := range path {
		if !c.enter(step) {
			break
		}
	}
	c.peek()
	return d.errorAt(c.offset, path, err)
}

func (d *Document) errorAt(offset int, path Path, err error) error {
	before := d.text[:offset]
	line := bytes.Count(before, []byte("\n")) + 1
	column := utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
	if len(path) == 0 {
		return fmt.Errorf("line %d, column %d: %w", line, column, err)
	}
	return fmt.Errorf("line %d, column %d (%s): %w", line, column, path, err)
}
