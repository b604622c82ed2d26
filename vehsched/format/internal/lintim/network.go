package lintim

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// readNetworkLines replaces the concept's lines by those of the periodic network,
// whose bounds are the ones that its timetable was made for. A network of other
// lines is left from an earlier run.
func (d *dataset) readNetworkLines(ctx context.Context, layout ean.Layout) error {
	network, err := d.readPeriodic(ctx, layout, d.LinePlan.Period)
	if err != nil {
		return err
	}
	built := &source.Input{LinePlan: &lineplan.LinePlan{}}
	if err := d.repeat(network); err != nil {
		return fmt.Errorf("%s: %w", layout.Activities, err)
	}
	fixErr := d.fixTimes(ctx, network)
	if err := network.AddLines(built); err != nil {
		return fmt.Errorf("%s: %w", layout.Activities, err)
	}
	if difference := d.difference(built.LinePlan.Lines); difference != "" {
		d.Warnf("%s and its timetable were left out, as they are not those of the line concept: %s", layout.Events, difference)
		return nil
	}
	if fixErr != nil {
		return fixErr
	}
	for _, line := range built.LinePlan.Lines {
		if edges := d.routes[line.ID]; edges != nil && !d.follows(line.Forward, edges) {
			slices.Reverse(edges)
		}
	}
	if d.routes == nil {
		d.findRoutes(built.LinePlan.Lines)
	}
	d.network, d.LinePlan.Lines, d.Timetable = network, built.LinePlan.Lines, built.Timetable
	d.Notef("Running times, dwells and spacing are those of %s.", layout.Activities)
	d.Add(built.Notices...)
	return nil
}

// findRoutes stands in for a missing line concept: lines run on the first edge
// that joins their stops.
func (d *dataset) findRoutes(lines []lineplan.Line) {
	between := map[[2]string]*edge{}
	for _, id := range slices.Backward(slices.Sorted(maps.Keys(d.edges))) {
		e := d.edges[id]
		if between[[2]string{e.left, e.right}] = e; !d.directed() {
			between[[2]string{e.right, e.left}] = e
		}
	}
	d.routes, d.networkFrequencies = map[string][]*edge{}, map[string]int{}
	for _, line := range lines {
		d.networkFrequencies[line.ID] = line.Frequency
		var edges []*edge
		for i, call := range line.Forward[1:] {
			edges = append(edges, between[[2]string{line.Forward[i].Stop, call.Stop}])
		}
		if !slices.Contains(edges, nil) && (line.OneWay || len(line.Backward) == len(line.Forward)) {
			d.routes[line.ID] = edges
		}
	}
}

// follows reports whether the calls go along the edges in their order.
func (d *dataset) follows(calls []lineplan.Call, edges []*edge) bool {
	return slices.Equal(ean.StopsOf(d.walk(calls[0].Stop, edges)), ean.StopsOf(calls))
}

// difference says how the network's lines differ from the concept's, if they do.
func (d *dataset) difference(built []lineplan.Line) string {
	if d.concept == nil {
		return ""
	}
	byID := linesByID(built)
	for _, line := range d.LinePlan.Lines {
		other, known := byID[line.ID]
		stops, back := ean.StopsOf(line.Forward), ean.StopsOf(model.Mirrored(line.Forward))
		there, backAgain := ean.StopsOf(other.Forward), ean.StopsOf(other.Backward)
		same := slices.Equal(there, stops) && (line.OneWay || slices.Equal(backAgain, back))
		flipped := !line.OneWay && slices.Equal(there, back) && slices.Equal(backAgain, stops)
		switch {
		case !known:
			return "they lack line " + line.ID
		case other.Frequency != line.Frequency:
			return fmt.Sprintf("they give line %s frequency %d, not %d", line.ID, other.Frequency, line.Frequency)
		case other.OneWay != line.OneWay || !same && !flipped:
			return fmt.Sprintf("they give line %s another route", line.ID)
		}
	}
	if len(built) > len(d.LinePlan.Lines) {
		return "they have more lines"
	}
	return ""
}

func linesByID(lines []lineplan.Line) map[string]lineplan.Line {
	byID := make(map[string]lineplan.Line, len(lines))
	for _, line := range lines {
		byID[line.ID] = line
	}
	return byID
}

// repeat gives a network of first repetitions the others too.
func (d *dataset) repeat(network *ean.Network) error {
	if !d.frequencyIsAttribute(network) {
		return network.RepeatByPeriods()
	}
	if d.concept == nil {
		d.Notef("There is no line concept, so each line runs as often as the network has it.")
		return network.RepeatByPeriods()
	}
	frequencies := d.frequencies()
	if err := d.setModuli(network, frequencies); err != nil {
		return err
	}
	return network.Repeat(func(event ean.Event) int { return frequencies[event.Line] })
}
