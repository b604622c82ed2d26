package format

import (
	"bytes"
	"context"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func isJSON(place *source.Place) bool { return place.IsJSON() }

func readJSON(_ context.Context, place *source.Place, options source.Options) (*source.Input, error) {
	in := &source.Input{}
	text, err := place.Text(options, in)
	if err != nil {
		return nil, err
	}
	if in.LinePlan, err = lineplan.Read(bytes.NewReader(text)); err != nil {
		return nil, err
	}
	return in, nil
}

func writeJSON(_ context.Context, out source.Output) ([]source.File, error) {
	var text bytes.Buffer
	if err := lineplan.Write(&text, out.LinePlan); err != nil {
		return nil, err
	}
	return []source.File{{Name: "lineplan.json", Data: text.Bytes()}}, nil
}
