package sheetout

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/rollout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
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
	tables := make([]textTable, len(pages))
	for i, p := range pages {
		tables[i] = p.text(delimiter)
	}
	files := []source.File{{Name: "lineplan" + extension, Data: joined(delimiter, tables...)}}
	if circulations != nil {
		files = append(files,
			source.File{Name: "timetable" + extension, Data: joined(delimiter, tables[len(tables)-1])},
			source.File{Name: "circulations" + extension, Data: joined(delimiter, circulations.text(delimiter))})
	}
	return files, ctx.Err()
}

// textTable is a page as text, whose rows can still be made wider.
type textTable struct {
	width int
	data  bytes.Buffer
	ends  []int // of the rows, after their line breaks
}

func (p *page) text(delimiter rune) textTable {
	t := textTable{width: len(p.fields)}
	writer, record := csv.NewWriter(&t.data), field.Names(p.fields)
	writer.Comma = delimiter
	write := func() {
		_ = writer.Write(record) // a buffer takes everything
		writer.Flush()
		t.ends = append(t.ends, t.data.Len())
	}
	write()
	for cells := range p.all {
		for c, value := range cells {
			if record[c] = value.text; value.kind == textCell {
				record[c] = table.Escape(value.text)
			}
		}
		write()
	}
	return t
}

// joined puts tables below each other, in rows of one width as strict readers want them.
func joined(delimiter rune, tables ...textTable) []byte {
	width := slices.MaxFunc(tables, func(a, b textTable) int { return a.width - b.width }).width
	size := 0
	for _, t := range tables {
		size += t.data.Len() + len(t.ends)*(width-t.width) + width
	}
	written, padding := make([]byte, 0, size), strings.Repeat(string(delimiter), width-1)+"\n"
	for i, t := range tables {
		if i > 0 {
			written = append(written, padding...)
		}
		start := 0
		for _, end := range t.ends {
			written, start = append(append(written, t.data.Bytes()[start:end-1]...), padding[t.width-1:]...), end
		}
	}
	return table.WithMark(written)
}
