package workbench

import (
	"context"
	"encoding/json"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/example"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/study"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// A sample is an example of the program's, made into a file such as a planner might bring.
type sample struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	About string `json:"about"`

	make func(context.Context) (format.File, study.Work, error)
}

var examples = []sample{
	{"rail", "An intercity network", "24 lines with an invented timetable. Find the small changes that save trains.", railExample},
	{"bus", "A town's buses", "A weekday of five routes, with two depots and some battery buses. Find the blocks.", busExample},
	{"lines", "Lines without times", "The intercity lines alone. Find the timetable that needs the fewest trains.", linesExample},
}

// railExample has the example's planned connections as rows, since a workbook has no room to mark them.
func railExample(ctx context.Context) (format.File, study.Work, error) {
	input := example.WithTimetable(lineplan.Example())
	file, err := asWorkbook(ctx, "intercity.xlsx", input)
	if err != nil {
		return file, study.Work{}, err
	}
	rows := &assume.Set{}
	for _, c := range input.Marks.Connections {
		rows.Connections = append(rows.Connections, assume.Connection{Stop: c.Stop, From: c.From, To: c.To, Least: new(float64(c.Wait.Min)), Most: new(10.0)})
	}
	assumptions, err := assumptionsFile(rows)
	return file, study.Work{Question: string(savings), Assumptions: assumptions}, err
}

func busExample(context.Context) (format.File, study.Work, error) {
	assumptions, err := assumptionsFile(example.TownAssumptions())
	work := study.Work{Question: string(count), Settings: json.RawMessage(`{"time-limit": "5s"}`), Assumptions: assumptions}
	return format.File{Name: example.TownFile, Data: example.TownFeed()}, work, err
}

func linesExample(ctx context.Context) (format.File, study.Work, error) {
	file, err := asWorkbook(ctx, "intercity-lines.xlsx", &format.Input{LinePlan: lineplan.Example()})
	return file, study.Work{Question: string(solve)}, err
}

func asWorkbook(ctx context.Context, name string, input *format.Input) (format.File, error) {
	files, err := format.Write(ctx, format.XLSX, input, nil, format.WriteOptions{})
	if err != nil {
		return format.File{}, err
	}
	return format.File{Name: name, Data: files[0].Data}, nil
}
