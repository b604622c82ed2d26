package sheet

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/rollout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// WriteCSV returns lineplan.csv, which holds the line plan and any times, and
// for a plan also timetable.csv and circulations.csv, which are single tables.
func WriteCSV(ctx context.Context, out source.Output) ([]source.File, error) {
	return writeTexts(ctx, out, ',', ".csv")
}

// WriteTSV is WriteCSV with tabs.
func WriteTSV(ctx context.Context, out source.Output) ([]source.File, error) {
	return writeTexts(ctx, out, '\t', ".tsv")
}

// pagesOf returns the tables that read back as the input, the timetable last,
// and the circulations if there is a plan.
func pagesOf(out source.Output) (pages []*page, circulations *page, err error) {
	m := model.New(out.LinePlan)
	if err := checkNames(m); err != nil {
		return nil, nil, err
	}
	pages = linePlanPages(out.LinePlan)
	switch {
	case out.Plan != nil:
		times, rounds, err := rollout.Rounds(m, out.Plan)
		if err != nil {
			return nil, nil, err
		}
		return append(pages, timetablePage(m, times, rounds)), circulationsPage(m, out.Plan, times, rounds), nil
	case len(out.Timetable) > 0:
		times, err := m.TimesOf(out.Timetable)
		if err != nil {
			return nil, nil, err
		}
		pages = append(pages, timetablePage(m, times, nil))
	}
	return pages, nil, nil
}

// checkNames refuses names that would become one, as cells keep no spaces at their ends.
func checkNames(m *model.Model) error {
	seen := map[[2]string]string{}
	var clash error
	check := func(what, name string) {
		key := [2]string{what, norm.NFC.String(strings.TrimSpace(name))}
		if other, known := seen[key]; known && other != name {
			clash = fmt.Errorf("the %s %q and %q differ only in spaces or in how accents are encoded, which a sheet does not keep", what, other, name)
		}
		seen[key] = name
	}
	for _, stop := range m.Stops {
		check("stops", stop.ID)
	}
	for _, track := range m.Tracks {
		check("tracks", track.ID)
	}
	for _, line := range m.Source.Lines {
		check("lines", line.ID)
		check("fleets", line.Fleet)
	}
	return clash
}

func writeTexts(ctx context.Context, out source.Output, delimiter rune, extension string) ([]source.File, error) {
	pages, circulations, err := pagesOf(out)
	if err != nil {
		return nil, err
	}
	files := []source.File{{Name: "lineplan" + extension, Data: textOf(delimiter, pages...)}}
	if circulations != nil {
		files = append(files,
			source.File{Name: "timetable" + extension, Data: textOf(delimiter, pages[len(pages)-1])},
			source.File{Name: "circulations" + extension, Data: textOf(delimiter, circulations)})
	}
	return files, ctx.Err()
}

// textOf puts tables below each other, in rows of one width as strict readers want them.
func textOf(delimiter rune, pages ...*page) []byte {
	width := len(slices.MaxFunc(pages, func(a, b *page) int { return len(a.fields) - len(b.fields) }).fields)
	var written bytes.Buffer
	writer := csv.NewWriter(&written)
	writer.Comma = delimiter
	write := func(record []string) {
		_ = writer.Write(append(record, make([]string, width-len(record))...)) // a buffer takes everything
	}
	for i, p := range pages {
		if i > 0 {
			write(nil)
		}
		write(names(p.fields))
		for _, cells := range p.rows {
			record := make([]string, len(cells))
			for c, value := range cells {
				if record[c] = value.text; value.kind == textCell {
					record[c] = escape(value.text)
				}
			}
			write(record)
		}
	}
	writer.Flush()
	return withMark(written.Bytes())
}

// withMark adds the byte-order mark without which Excel takes UTF-8 for a legacy code page.
func withMark(text []byte) []byte {
	if bytes.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return append([]byte("\uFEFF"), text...)
	}
	return text
}
