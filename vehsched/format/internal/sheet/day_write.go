package sheet

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Coverage says that the new blocks are of one day, where the sheet has others.
func (d *Day) Coverage() []notice.Notice {
	if !d.file.OtherDays {
		return nil
	}
	return []notice.Notice{notice.Notef("the sheet has new blocks for %s only; choose another day with %s", d.Service.Date, notice.Set("date"))}
}

// FileName returns the name under which Write gives the sheet back.
func (d *Day) FileName() string { return retimedName(d.file.Kind, d.data) }

// Write returns the user's sheet with the plan's blocks and times. A table with one row a trip or a call
// gains a column of blocks if it has none. The file has no data, and a warning, if it would not read back as the plan.
func (d *Day) Write(ctx context.Context, p *day.Plan) (source.File, error) {
	if len(p.Service.Trips) != len(d.ways) {
		return source.File{}, errors.New("the plan is not one for this sheet")
	}
	blockOf := make([]string, len(d.ways))
	for _, block := range p.Blocks {
		for _, trip := range block.Trips {
			if trip < 0 || trip >= len(blockOf) {
				return source.File{}, fmt.Errorf("block %s has a trip that the sheet lacks", block.ID)
			}
			blockOf[trip] = block.ID
		}
	}
	e := &dayEdits{added: map[layout.Spot]*field.Column{}, options: d.options}
	for i, w := range d.ways {
		e.shift(w, time.Duration(p.Service.Trips[i].Departure-d.Service.Trips[i].Departure)*time.Second)
		e.setBlock(w, blockOf[i])
	}
	file := source.File{Name: d.FileName()}
	for _, w := range d.idle {
		e.setBlock(w, "")
	}
	if len(d.idle) > 0 {
		file.Warnings = append(file.Warnings, "today's stands and empty runs have no block in "+file.Name+"; empty-runs.csv has the new ones")
	}
	var err error
	file.Data, err = applyEdits(d.file.Kind, d.data, d.options.Encoding, e.edits)
	if err != nil {
		return source.File{}, err
	}
	if !e.readsBack(ctx, file.Data, p, blockOf) {
		file.Data = nil
		file.Warnings = []string{"the new blocks and times do not fit the cells of the input's layout, so there is no " + file.Name}
	} else if e.blockless {
		file.Warnings = append(file.Warnings, `a printed timetable needs a row or column "block" to hold blocks, so they are only in blocks.csv`)
	}
	return file, ctx.Err()
}

// dayEdits collects the cells that change.
type dayEdits struct {
	edits     []edit
	added     map[layout.Spot]*field.Column // of blocks, by the row of the header
	blockless bool
	options   source.Options // that read the result
}

func (e *dayEdits) shift(w *way, by time.Duration) {
	for _, at := range w.rows {
		for _, f := range []field.Role{field.Arrival, field.Departure} {
			if s := at.Spot(f); !table.Blank(s.Text) && s.Column != nil {
				e.edits = append(e.edits, shifted(s, by, time.Minute, 0))
			}
		}
	}
}

func (e *dayEdits) setBlock(w *way, id string) {
	for _, at := range w.rows {
		s := at.Spot(field.Block)
		if s.Column == nil && at.Columns == nil {
			e.blockless = true
			return
		}
		if s.Column == nil {
			s = layout.Spot{Grid: at.Grid, Line: at.Line, Column: e.blockColumn(at.Block)}
		}
		if s.Text != id || s.Grid.Looks.Merged != nil {
			s.Text = id
			e.edits = append(e.edits, edit{Spot: s, isName: true})
		}
	}
}

// blockColumn returns the one that is added at the table's right edge.
func (e *dayEdits) blockColumn(b *layout.Block) *field.Column {
	key := layout.Spot{Grid: b.Grid, Line: b.Header.Line}
	if e.added[key] != nil {
		return e.added[key]
	}
	c := &field.Column{Index: len(b.Header.Cells)}
	for _, at := range b.Rows {
		c.Index = max(c.Index, len(at.Cells))
	}
	e.added[key] = c
	title := edit{Spot: layout.Spot{Text: string(field.Block), Grid: b.Grid, Line: b.Header.Line, Column: c}, isName: true, makesRoom: b.HasTableBeside}
	if b.Headerless {
		title.Line = b.Rows[0].Line
		title.Text = ""
		e.options.Columns += fmt.Sprintf(",%s=#%d", field.Block, c.Index+1)
	}
	e.edits = append(e.edits, title)
	return c
}

// readsBack reports whether a sheet has the plan's trips, each in its block.
func (e *dayEdits) readsBack(ctx context.Context, data []byte, p *day.Plan, blockOf []string) bool {
	place, err := source.FromBytes("", data)
	if err != nil {
		return false
	}
	e.options.Encoding = ""
	back, err := ReadDay(ctx, place, e.options)
	if err != nil {
		return false
	}
	outline := func(s *day.Service, block func(trip int) string) (trips []string) {
		for i, t := range s.Trips {
			trips = append(trips, fmt.Sprint(s.Stops[t.Origin()].ID, " ", t.Departure%clock.Day, t.Arrival()-t.Departure, " ", block(i)))
		}
		return slices.Sorted(slices.Values(trips))
	}
	if e.blockless {
		none := func(int) string { return "" }
		return slices.Equal(outline(p.Service, none), outline(back.Service, none))
	}
	return slices.Equal(outline(p.Service, func(trip int) string { return blockOf[trip] }),
		outline(back.Service, func(trip int) string { return back.Service.Trips[trip].Block }))
}
