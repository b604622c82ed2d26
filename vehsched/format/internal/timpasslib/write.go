package timpasslib

import (
	"context"
	"errors"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Write returns the timetable with the IDs of the instance's events. It has a
// folder of its own, as some file systems take it for the sheet timetable.csv.
func Write(ctx context.Context, out source.Output) ([]source.File, error) {
	if out.Dataset == nil || out.Kind != "timpasslib" {
		return nil, notice.Errorf("only the timetable of a TimPassLib instance can be written, and the input is none; %s writes a whole network",
			notice.Set("to", "lintim"))
	}
	if out.Trips() == nil {
		return nil, errors.New("there is no timetable to write; 'taktfleet solve' makes one")
	}
	i, err := read(ctx, ean.FolderOf(out.Dataset.Files, ""), usualName, out.Dataset.Options)
	if err != nil {
		return nil, err
	}
	m := model.New(out.LinePlan)
	trips, warnings := i.network.Untouched(m, out, i.Timetable)
	times, err := m.TimesOf(trips)
	if err != nil {
		return nil, err
	}
	onNetwork, err := i.network.TripsOf(m)
	if err != nil {
		return nil, err
	}
	file := i.network.TimetableFile("timpasslib/"+TimetableName, "", i.network.EventTimes(onNetwork, times))
	file.Warnings = append(file.Warnings, warnings...)
	return []source.File{file}, nil
}
