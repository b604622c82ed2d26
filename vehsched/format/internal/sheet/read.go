package sheet

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// reader builds an input from the tables of a file.
type reader struct {
	*source.Input
	cells
	options         source.Options
	blocks          []*layout.Block
	settings        map[field.Role]layout.Row
	lines           map[string]*lineRows
	origins         map[string][]layout.Row // of the entries of each list in the line plan
	stamps          []stamp
	file            *layout.File
	ours, otherDays bool
	// window says which trips were read, where the sheet lists several periods.
	window  string
	several bool
	// period holds where the sheet and the options name none. Reading may end with the wish for a longer one.
	period, longerPeriod time.Duration
	periodOpen           bool
	// cancelled is the Err method of the call's context.
	cancelled func() error
}

// Read returns the line plan in a CSV, TSV or xlsx file, with today's times and
// demand if it has them.
func Read(ctx context.Context, place *source.Place, options source.Options) (*source.Input, error) {
	r, err := read(ctx, place, options)
	if err != nil {
		return nil, err
	}
	if r.several {
		d, err := wholeDay(ctx, r.file, options)
		if err == nil {
			r.Excerpt = &source.Excerpt{Window: r.window, Day: d.Service}
		} else if !errors.Is(err, ErrNoDay) {
			r.Warnf("the whole day could not be read: %v", err)
		}
	}
	return r.Input, r.keepDocument(place)
}

func read(ctx context.Context, place *source.Place, options source.Options) (*reader, error) {
	f, err := layout.Open(ctx, place, options)
	if err != nil {
		return nil, err
	}
	if err := f.Arrange(ctx, options); err != nil {
		return nil, err
	}
	// The unit is known only once all durations are, so the first reading is in seconds.
	var first *reader
	for period := time.Hour; period > 0; period = first.longerPeriod {
		first = newReader(ctx, f, options)
		first.unit, first.period = time.Second, period
		err = first.read()
	}
	if err != nil {
		return nil, err
	}
	r := newReader(ctx, f, options)
	if r.period = first.period; !r.settled {
		r.refineUnit(first.finest)
	}
	if err := r.read(); err != nil {
		return nil, err
	}
	if err := r.validate(); err != nil {
		return nil, err
	}
	r.warnOfTwins()
	r.Kind = f.Kind
	r.AddFirst(f.Notices...)
	return r, nil
}

func newReader(ctx context.Context, f *layout.File, options source.Options) *reader {
	r := &reader{
		Input: &source.Input{LinePlan: &lineplan.LinePlan{Format: lineplan.Format}}, options: options, blocks: f.Blocks, cancelled: ctx.Err,
		origins: map[string][]layout.Row{}, ours: f.Ours, otherDays: f.OtherDays, file: f,
		cells: cells{unit: time.Minute, bare: time.Minute, finest: time.Minute, doubts: map[*field.Column]bool{}},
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
	for _, option := range []notice.Setting{notice.Set("turnaround", r.options.Turnaround), notice.Set("headway", r.options.Headway)} {
		if value, err := table.ParseDecimal(option.Value); err == nil && value > 0 {
			r.Warnf("%s counts units of %d s; for minutes write %sm", option, r.LinePlan.UnitSeconds, option.Value)
		}
	}
}

func (r *reader) read() error {
	for _, step := range []func(){r.readSettings, r.readStops, r.readTracks, r.readLines, r.readRequirements, r.readOwnDemand} {
		if err := cmp.Or(r.err, r.cancelled()); err != nil {
			return err
		}
		step()
	}
	if r.colonsAt != "" {
		r.Notef("Durations such as %s were read as hours and minutes; if they are minutes and seconds, add (m:ss) to their column's name.", r.colonsAt)
	}
	if r.roundedAt != "" {
		r.Notef("Computed durations such as %s were rounded to steps of %g s; round them in the sheet to choose otherwise.", r.roundedAt, r.roundingStep().Seconds())
	}
	return r.err
}

// each visits the rows of all tables of a kind, until there is an error.
func (r *reader) each(k *layout.Kind, visit func(layout.Row)) {
	for _, b := range r.blocks {
		for i := 0; b.Kind == k && i < len(b.Rows) && r.err == nil; i++ {
			visit(b.Rows[i])
			r.err = cmp.Or(r.err, r.cancelled())
		}
	}
}

// doubt is a warning, or a mere note in a file like ours, where such things are meant.
func (r *reader) doubt(format string, args ...any) {
	if r.ours {
		r.Notef(format, args...)
	} else {
		r.Warnf(format, args...)
	}
}

// isRemark warns of a row with a lone cell, such as a footnote.
func (r *reader) isRemark(at layout.Row) bool {
	if layout.Filled(at.Row) > 1 {
		return false
	}
	r.Warnf("%s was left out: it holds only %q", at.Place(), at.Cells[len(at.Cells)-1])
	return true
}

func (r *reader) readStops() {
	seen := map[string]layout.Row{}
	r.each(layout.StopsKind, func(at layout.Row) {
		stop := lineplan.Stop{
			ID: r.needed(at, field.Stop), Name: cmp.Or(at.Text(field.Name), at.Text(field.StopName)),
			Lat: r.coordinate(at, field.Lat), Lon: r.coordinate(at, field.Lon), X: r.coordinate(at, field.X), Y: r.coordinate(at, field.Y),
			Headway: orZero(r.duration(at, field.Headway)), MinTransfer: r.duration(at, field.Transfer),
			Clearance: orZero(r.duration(at, field.Clearance)),
		}
		turn := r.turn(at)
		if turn.percent > 0 {
			r.fail(at, field.Turnaround, "a share of the running time is for a line, not for a stop")
		}
		stop.Turnaround, stop.MaxTurn = turn.least.pointer(), turn.most.pointer()
		if !table.Blank(at.Text(field.Platforms)) {
			stop.Platforms = new(r.integer(at, field.Platforms))
		}
		if first, twice := seen[stop.ID]; twice {
			r.fail(at, field.Stop, "stop %q is also in %s", stop.ID, first.Place())
		}
		seen[stop.ID], r.LinePlan.Stops = at, append(r.LinePlan.Stops, stop)
		r.from("stops", at)
	})
}

func (r *reader) readTracks() {
	r.each(layout.TracksKind, func(at layout.Row) {
		if !r.isRemark(at) {
			r.LinePlan.Tracks = append(r.LinePlan.Tracks, lineplan.Track{
				ID: at.Text(field.Track), From: r.needed(at, field.From), To: r.needed(at, field.To),
				Headway: r.duration(at, field.Headway), Overtaking: r.flag(at, field.Overtaking), Single: r.yes(at, field.Single),
			})
			r.from("tracks", at)
		}
	})
}

func orZero(value *int) int {
	if value == nil {
		return 0
	}
	return *value
}
