package lintim

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

var conceptColumns = []string{"line-id", "edge-order", "edge-id", "frequency"}

// conceptLine is a line as the line concept gives it.
type conceptLine struct {
	id        string
	frequency int
	edges     map[int]*edge // by edge-order
}

// readLines takes the lines from the line concept, and their bounds and times
// from the periodic network, if there is one that fits.
func (d *dataset) readLines(ctx context.Context) error {
	name, layout := d.file("default_lines_file", conceptFile), d.layout()
	hasNetwork := d.Has(layout.Events) && d.Has(layout.Activities)
	switch {
	case !hasNetwork && d.Has(layout.Events):
		return fmt.Errorf("%s is missing, though there is %s; restore it, or remove that to go by the line concept alone", layout.Activities, layout.Events)
	case d.Has(name):
		if err := d.readConcept(ctx, name); err != nil {
			return err
		}
	case !hasNetwork:
		return d.noConcept(name)
	}
	if hasNetwork {
		if err := d.readNetworkLines(ctx, layout); err != nil {
			return err
		}
	} else if d.Has(layout.Timetable) {
		d.Warnf("%s was left out: it means nothing without %s and %s", layout.Timetable, layout.Events, layout.Activities)
	}
	if d.network == nil && d.config.Bool(respectFixedTimes, false) && d.Has(d.fixedTimesName()) {
		return fmt.Errorf("%s is true, but there is no periodic network of the line concept for %s to name events of; "+
			"make it with LinTim's \"make ean\", or set that to false", respectFixedTimes, d.fixedTimesName())
	}
	d.describeStops()
	return nil
}

func (d *dataset) noConcept(name string) error {
	const ways = `run LinTim's line planning ("make line-concept")`
	if pool := d.file("default_pool_file", poolFile); d.Has(pool) {
		return fmt.Errorf("the dataset has no line concept: %s is missing, and %s lists only candidates, with no frequencies; "+
			"%s, or copy the pool to that file and add each line's frequency as a fourth column", name, pool, ways)
	}
	return fmt.Errorf("the dataset has no line concept: %s is missing; %s, or write it with rows of line-id; edge-order; edge-id; frequency", name, ways)
}

func (d *dataset) readConcept(ctx context.Context, name string) error {
	lines, err := d.conceptLines(ctx, name)
	if err != nil {
		return err
	}
	d.concept, d.routes = lines, map[string][]*edge{}
	for _, given := range lines {
		if given.frequency == 0 {
			continue
		}
		for _, order := range slices.Sorted(maps.Keys(given.edges)) {
			d.routes[given.id] = append(d.routes[given.id], given.edges[order])
		}
		line := lineplan.Line{ID: given.id, Frequency: given.frequency, OneWay: d.directed()}
		if line.Forward, err = d.calls(d.routes[given.id]); err != nil {
			return fmt.Errorf("%s: line-id %s: %w", name, given.id, err)
		}
		d.LinePlan.Lines = append(d.LinePlan.Lines, line)
	}
	if len(d.routes) == 0 {
		return fmt.Errorf("%s has no line with a frequency above 0; run LinTim's line planning (\"make line-concept\"), or set frequencies in its fourth column", name)
	}
	if idle := len(lines) - len(d.routes); idle > 0 {
		d.Notef("The line concept has %s of frequency 0, left out.", words.Count(idle, "line"))
	}
	return nil
}

func (d *dataset) conceptLines(ctx context.Context, name string) ([]*conceptLine, error) {
	var lines []*conceptLine
	byID, rows := map[string]*conceptLine{}, 0
	err := d.Records(ctx, name, conceptColumns, func(r *ean.Record) {
		id, order, frequency := r.ID(0), r.Int(1), r.Int(3)
		if byID[id] == nil {
			byID[id] = &conceptLine{id, frequency, map[int]*edge{}}
			lines = append(lines, byID[id])
		}
		line := byID[id]
		switch rows++; {
		case frequency < 0 || frequency > lineplan.MaxFrequency:
			r.Failf("the frequency is %d, and must lie between 0 and %d", frequency, lineplan.MaxFrequency)
		case frequency != line.frequency:
			r.Failf("line-id %s has frequency %d here and %d above", id, frequency, line.frequency)
		case line.edges[order] != nil:
			r.Failf("line-id %s has edge-order %d twice", id, order)
		case rows > lineplan.MaxEvents:
			r.Failf("there are more rows than the limit of %d", lineplan.MaxEvents)
		}
		line.edges[order] = d.edgeIn(r, 2)
	})
	return lines, err
}

// calls walks along the edges. An undirected line may start at either end of its first.
func (d *dataset) calls(edges []*edge) ([]lineplan.Call, error) {
	calls := d.walk(edges[0].left, edges)
	if len(calls) <= len(edges) && !d.directed() {
		if other := d.walk(edges[0].right, edges); len(other) > len(calls) {
			calls = other
		}
	}
	if len(calls) <= len(edges) {
		gap := edges[len(calls)-1]
		return nil, fmt.Errorf("edge %d from stop %s to %s does not go on from stop %s", gap.id, gap.left, gap.right, calls[len(calls)-1].Stop)
	}
	calls[len(calls)-1].Dwell = nil
	return calls, nil
}

// walk goes as far as the edges join.
func (d *dataset) walk(at string, edges []*edge) []lineplan.Call {
	calls, directed := []lineplan.Call{{Stop: at}}, d.directed()
	for _, e := range edges {
		switch {
		case e.left == at:
			at = e.right
		case e.right == at && !directed:
			at = e.left
		default:
			return calls
		}
		calls = append(calls, lineplan.Call{Stop: at, Run: new(e.run), Dwell: new(d.stops[at].dwell)})
	}
	return calls
}
