package gtfs

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"regexp"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// zoneName is the shape of an IANA time zone. The list itself is not on every machine.
var zoneName = regexp.MustCompile(`^([A-Z][A-Za-z_]+(/[A-Z][\w+-]+)+|UTC|GMT|[CEMW]ET)$`)

// Write returns gtfs.zip: a feed for one service day, with a block for each vehicle.
func Write(ctx context.Context, out source.Output) ([]source.File, error) {
	t, err := newTables(ctx, out)
	if err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, file := range []struct {
		name string
		rows iter.Seq[[]string]
	}{
		{agencyLayout.file, t.agencies}, {stopLayout.file, t.stops}, {routeLayout.file, t.routes},
		{calendarLayout.file, t.calendar}, {tripLayout.file, t.trips}, {callLayout.file, t.calls},
	} {
		if err := pack(archive, file.name, func(w io.Writer) error { return writeRows(ctx, w, file.rows) }); err != nil {
			return nil, err
		}
	}
	if err := pack(archive, attachedFile, func(w io.Writer) error { return lineplan.Write(w, out.LinePlan) }); err != nil {
		return nil, err
	}
	if t.origin.CountsMinutes {
		if err := pack(archive, originFile, func(w io.Writer) error { return json.NewEncoder(w).Encode(attachedOrigin{t.partOf()}) }); err != nil {
			return nil, err
		}
	}
	if err := archive.Close(); err != nil {
		return nil, err
	}
	return []source.File{{Name: "gtfs.zip", Data: packed.Bytes(), Warnings: t.warnings()}}, nil
}

// pack dates every file alike, so that equal plans give equal bytes.
func pack(archive *zip.Writer, name string, write func(io.Writer) error) error {
	w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
	if err != nil {
		return err
	}
	return write(w)
}

func writeRows(ctx context.Context, w io.Writer, rows iter.Seq[[]string]) error {
	text := csv.NewWriter(w)
	for row := range rows {
		if err := cmp.Or(ctx.Err(), text.Write(row)); err != nil {
			return err
		}
	}
	text.Flush()
	return text.Error()
}

// CheckOptions checks the options that only a feed has.
func CheckOptions(options source.WriteOptions) (err error) {
	if options.Timezone != "" && !zoneName.MatchString(options.Timezone) {
		return notice.Errorf("%s: %q is not a time zone such as Europe/Amsterdam", notice.Set("timezone"), options.Timezone)
	}
	if options.Date != "" {
		_, err = parseDay(notice.Set("service-date"), options.Date)
	}
	return err
}

func newTables(ctx context.Context, out source.Output) (*tables, error) {
	result, err := planToWrite(ctx, out)
	if err != nil {
		return nil, err
	}
	m, origin := model.New(out.LinePlan), cmp.Or(out.Feed, &source.Feed{})
	t := &tables{model: m, names: newFeedNames(m), positions: positions(m), timezone: cmp.Or(out.Options.Timezone, origin.Timezone, "Etc/UTC")}
	if date := cmp.Or(out.Options.Date, origin.Date); date != "" {
		d, err := parseDay(notice.Set("service-date"), date)
		if err != nil {
			return nil, err
		}
		t.date = &d
	}
	t.addRoutes(origin)
	t.addServed(origin)
	return t, t.rollOut(result, out.Options)
}

// planToWrite returns the given plan, or else that of today's timetable.
func planToWrite(ctx context.Context, out source.Output) (*plan.Plan, error) {
	if out.Plan == nil && out.Timetable == nil {
		return nil, errors.New("a feed needs times, and the input has none: solve the line plan first, and write the feed from its plan")
	} else if out.Plan == nil {
		return vehsched.Count(ctx, out.LinePlan, out.Timetable)
	}
	return out.Plan, nil
}
