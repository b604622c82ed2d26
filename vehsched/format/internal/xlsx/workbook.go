// Package xlsx streams the rows of a workbook as text. It keeps no worksheet in
// memory, so formatting that runs on for millions of empty cells costs none.
package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"strconv"
	"strings"
)

// MaxBytes limits what a workbook unpacks to, not counting empty cells.
const MaxBytes = 256 << 20

// Workbook is an open xlsx file. It must be closed.
type Workbook struct {
	Sheets []Sheet

	parts   fs.FS
	texts   []string
	styles  []style
	room    int // of MaxBytes
	formula calculator
}

// Sheet is a worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

type relationships struct {
	List []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// Open reads all but the worksheets. Packed is the zip file that holds the parts.
func Open(parts fs.FS, packed *io.SectionReader) (*Workbook, error) {
	w := &Workbook{parts: parts, room: MaxBytes, formula: calculator{packed: packed}}
	top, err := w.linksOf("")
	if err != nil {
		return nil, err
	}
	var book struct {
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	main := top["officeDocument"]
	if path.Ext(main) != ".xml" {
		return nil, errors.New("this is no xlsx workbook; save it as xlsx or CSV")
	}
	links, err := w.linksOf(main)
	if err == nil {
		err = decode(w, main, &book)
	}
	if err != nil {
		return nil, err
	}
	w.formula.distrusts = isTrue(book.Calculation.OnLoad)
	for _, s := range book.Sheets {
		w.Sheets = append(w.Sheets, Sheet{Name: s.Name, Hidden: s.State != "" && s.State != "visible", part: links[s.Link]})
	}
	return w, errors.Join(w.readTexts(links["sharedStrings"]), w.readStyles(links["styles"]))
}

// Close releases what working out formulas needed.
func (w *Workbook) Close() { w.formula.close() }

// linksOf returns the parts that a part refers to, by the ID and by the type of the link.
func (w *Workbook) linksOf(part string) (map[string]string, error) {
	folder, name := path.Split(part)
	var found relationships
	if err := decode(w, path.Join(folder, "_rels", name+".rels"), &found); err != nil {
		return nil, err
	}
	links := map[string]string{}
	for _, link := range found.List {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(link.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		links[link.ID], links[path.Base(link.Type)] = target, target
	}
	return links, nil
}

func decode[T any](w *Workbook, part string, into *T) error {
	return w.stream(part, func(in *input) error { return xml.NewDecoder(in).Decode(into) })
}

// richText is a text that may come in runs of different fonts.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return unescape(t.Plain + strings.Join(t.Runs, "")) }

func (w *Workbook) readTexts(part string) error {
	if _, err := fs.Stat(w.parts, part); err != nil {
		return nil // a cell that needs one says so
	}
	var table struct {
		Items []richText `xml:"si"`
	}
	err := decode(w, part, &table)
	for _, item := range table.Items {
		w.texts = append(w.texts, item.String())
	}
	return err
}

// escaped matches how a workbook writes a character that XML cannot hold.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		char, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern admits only digits
		return string(rune(char))
	})
}

func damaged(part string, err error) error {
	return fmt.Errorf("the workbook is damaged: %s: %w", part, err)
}
