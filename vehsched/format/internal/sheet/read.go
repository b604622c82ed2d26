package sheet

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// reader builds an input from the tables of a file.
type reader struct {
	*source.Input
	cells
	options  source.Options
	blocks   []*block
	settings map[field]row
	// cancelled is the Err method of the call's context.
	cancelled func() error
}

// Read returns the line plan in a CSV, TSV or xlsx file, with today's times and
// demand if it has them.
func Read(ctx context.Context, place *source.Place, options source.Options) (*source.Input, error) {
	found := &source.Input{}
	grids, blocks, err := readBlocks(ctx, place, options.Encoding, found)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(blocks, func(b *block) bool { return slices.Contains([]*kind{callsKind, linesKind, timetableKind}, b.kind) }) {
		return nil, noLines(grids, blocks)
	}
	// The unit is known only once all durations are, so the first reading is in seconds.
	r := newReader(ctx, blocks, options)
	r.unit = time.Second
	if err := r.read(); err != nil {
		return nil, err
	}
	finest := r.finest
	r = newReader(ctx, blocks, options)
	if !r.settled {
		r.refineUnit(finest)
	}
	if err := r.read(); err != nil {
		return nil, err
	}
	r.Kind, r.Notes, r.Warnings = found.Kind, append(found.Notes, r.Notes...), append(found.Warnings, r.Warnings...)
	return r.Input, nil
}

func readBlocks(ctx context.Context, place *source.Place, encoding string, in *source.Input) ([]*grid, []*block, error) {
	grids, err := readGrids(ctx, place, encoding, in)
	if err != nil {
		return nil, nil, err
	}
	unifyAccents(grids)
	var blocks []*block
	for _, g := range grids {
		more, err := g.split(ctx, in)
		if err != nil {
			return nil, nil, err
		}
		if len(more) == 0 && slices.Contains([]string{"demand", "od"}, table.Key(g.name)) {
			more = g.untitledDemand()
		}
		if len(more) == 0 && len(g.rows) > 0 && len(grids) > 1 {
			in.Warnf("the sheet %q was left out: it has no header that is known", g.name)
		}
		blocks = append(blocks, more...)
	}
	return grids, blocks, nil
}

func newReader(ctx context.Context, blocks []*block, options source.Options) *reader {
	r := &reader{
		Input: &source.Input{LinePlan: &lineplan.LinePlan{Format: lineplan.Format}}, options: options, blocks: blocks, cancelled: ctx.Err,
		cells: cells{unit: time.Minute, bare: time.Minute, finest: time.Minute, doubts: map[*column]bool{}},
	}
	r.collectSettings()
	r.readUnit()
	return r
}

// refineUnit makes room for times that are not whole minutes.
func (r *reader) refineUnit(unit time.Duration) {
	if r.unit, r.settled = unit, true; unit == time.Minute {
		return
	}
	r.LinePlan.UnitSeconds = int(unit / time.Second)
	r.Notef("Some times are not whole minutes, so the line plan counts in units of %d s.", r.LinePlan.UnitSeconds)
	for _, option := range [][2]string{{"--turnaround", r.options.Turnaround}, {"--headway", r.options.Headway}} {
		if value, err := table.ParseDecimal(option[1]); err == nil && value > 0 {
			r.Warnf("%s %s counts units of %d s; for minutes write %[2]sm", option[0], option[1], r.LinePlan.UnitSeconds)
		}
	}
}

func (r *reader) read() error {
	for _, step := range []func(){r.readSettings, r.readStops, r.readTracks, r.readLines, r.readOwnDemand} {
		if err := cmp.Or(r.err, r.cancelled()); err != nil {
			return err
		}
		step()
	}
	if r.colonsAt != "" {
		r.Notef("Durations such as %s were read as hours and minutes; if they are minutes and seconds, add (m:ss) to their column's name.", r.colonsAt)
	}
	r.warnOfTwins()
	return r.err
}

// each visits the rows of all tables of a kind, until there is an error.
func (r *reader) each(k *kind, visit func(row)) {
	for _, b := range r.blocks {
		for i := 0; b.kind == k && i < len(b.rows) && r.err == nil; i++ {
			visit(row{b, b.rows[i]})
			r.err = cmp.Or(r.err, r.cancelled())
		}
	}
}

// isRemark warns of a row with a lone cell, such as a footnote.
func (r *reader) isRemark(at row) bool {
	if filled(at.Row) > 1 {
		return false
	}
	r.Warnf("%s was left out: it holds only %q", at.place(), at.Cells[len(at.Cells)-1])
	return true
}

func (r *reader) readStops() {
	seen := map[string]row{}
	r.each(stopsKind, func(at row) {
		stop := lineplan.Stop{
			ID: r.needed(at, stopField), Name: cmp.Or(at.text(nameField), at.text(stopNameField)),
			Lat: r.coordinate(at, latField), Lon: r.coordinate(at, lonField), X: r.coordinate(at, xField), Y: r.coordinate(at, yField),
			Turnaround: r.duration(at, turnaroundField), Headway: orZero(r.duration(at, headwayField)), MinTransfer: r.duration(at, transferField),
		}
		if first, twice := seen[stop.ID]; twice {
			r.fail(at, stopField, "stop %q is also in %s", stop.ID, first.place())
		}
		seen[stop.ID], r.LinePlan.Stops = at, append(r.LinePlan.Stops, stop)
	})
}

func (r *reader) readTracks() {
	r.each(tracksKind, func(at row) {
		if !r.isRemark(at) {
			r.LinePlan.Tracks = append(r.LinePlan.Tracks, lineplan.Track{
				ID: at.text(trackField), From: r.needed(at, fromField), To: r.needed(at, toField),
				Headway: r.duration(at, headwayField), Overtaking: r.flag(at, overtakingField), Single: r.yes(at, singleField),
			})
		}
	})
}

func orZero(value *int) int {
	if value == nil {
		return 0
	}
	return *value
}
