package netzgrafik

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

type writer struct {
	*network
	root                                      value
	rawSections, rawTrainruns, rawFrequencies values
	changes                                   splices
	offsets                                   map[*trainrun]int // as settled by the first chain of each
	otherHour                                 []string          // the lines that the editor will show in another hour
}

// Write returns the file that was read, with the plan's times, and its circulations
// as labels. Its trainruns follow the line plan where that has edited, new or dropped lines.
func Write(ctx context.Context, out source.Output) ([]source.File, error) {
	if out.Netzgrafik == nil {
		return nil, errors.New("only an input from the Netzgrafik-Editor can be written back to it, as the drawing comes from there")
	}
	file := source.File{Name: "netzgrafik.json", Data: slices.Clone(out.Netzgrafik.Document)}
	if out.Plan == nil {
		if slices.ContainsFunc(out.LinePlan.Lines, func(line lineplan.Line) bool { return line.New }) {
			return nil, errors.New("edited and new lines have no times yet, so a Netzgrafik needs a plan")
		}
		return []source.File{file}, nil
	}
	drawing, err := redraw(file.Data, out.Netzgrafik.Routes, out.LinePlan)
	if err != nil {
		return nil, err
	}
	w, err := newWriter(drawing.document, drawing.routes)
	if err != nil {
		return nil, err
	}
	drawing.adopt(w, out.LinePlan)
	if err := w.setTimes(ctx, out); err != nil {
		return nil, err
	}
	w.setLabels(out.Plan)
	file.Data = drawing.erase(w.changes.apply(w.root))
	if w.otherHour != nil {
		file.Warnings = append(file.Warnings, "the editor derives the hour of a return run that is not hourly, and will draw one direction of "+
			words.List(w.otherHour, mostExamples)+" in another hour than planned; the minutes are right, and consecutiveTime in the file has the hour; "+
			"--keep symmetry avoids this")
	}
	return []source.File{file}, nil
}

func newWriter(document []byte, routes []string) (*writer, error) {
	n, err := load(document, routes)
	if err != nil {
		return nil, err
	}
	w := &writer{network: n, root: value{text: document}, offsets: map[*trainrun]int{}}
	members := w.root.children()
	w.rawSections, w.rawTrainruns = members.inside("trainrunSections"), members.inside("trainruns")
	w.rawFrequencies = members.inside("metadata").inside("trainrunFrequencies")
	if len(w.rawSections) != len(n.sections) || len(w.rawTrainruns) != len(n.trainruns) || len(w.rawFrequencies) != len(n.frequencyList) {
		return nil, errors.New("the file has one of its keys twice")
	}
	return w, nil
}

func (w *writer) setTimes(ctx context.Context, out source.Output) error {
	m := model.New(out.LinePlan)
	times, err := m.TimesOf(out.Plan.Trips)
	if err != nil {
		return err
	}
	index, unit := m.TripIndex(), int(out.LinePlan.Unit()/time.Second)
	for _, c := range w.chains {
		var planned timing
		for _, direction := range c.served() {
			trip, known := index[plan.TripID(c.id, directions[direction], 1)]
			if !known || !c.fits(m, m.RouteOf(trip), unit) {
				return fmt.Errorf("line %q no longer has the calls and the even interval of its trainrun", c.id)
			}
			for _, t := range times[trip] {
				planned[direction] = append(planned[direction], t*unit)
			}
		}
		if w.setChain(c, planned); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

func (c *chain) fits(m *model.Model, route *model.Route, unit int) bool {
	return route.Even && len(route.Legs) == len(c.steps) && route.Frequency*int(c.frequency.Interval) == m.Period*unit
}

// mirrored returns the symmetric way back, which the editor stores even for a one-way run.
func mirrored(times []int) []int {
	back := make([]int, len(times))
	for i, t := range times {
		back[len(times)-1-i] = day - t
	}
	return back
}

// agree reports whether two timings give the same trains.
func (c *chain) agree(a, b timing) bool {
	return !slices.ContainsFunc(c.served(), func(direction int) bool { return !c.sameTrains(a[direction], b[direction]) })
}

func (c *chain) sameTrains(a, b []int) bool {
	return (a[0]-b[0])%int(c.frequency.Interval) == 0 && slices.Equal(shifted(a, b[0]-a[0]), b)
}

func (w *writer) setChain(c *chain, planned timing) {
	offset, settled := w.offsets[c.trainrun]
	if (!settled || offset == int(c.frequency.Offset)) && c.agree(planned, w.today(c)) {
		w.offsets[c.trainrun] = int(c.frequency.Offset)
		return
	}
	best := w.bestDrawing(c, planned)
	if planned, offset = best.times, best.offset; !settled {
		w.offsets[c.trainrun] = offset
		w.setOffset(c, offset)
	}
	written := w.inEditor(c, planned, offset)
	otherHour := !c.agree(planned, written)
	for _, direction := range c.served() {
		for !c.sameTrains(planned[direction], written[direction]) { // ends, as both are whole hours apart
			written[direction] = shifted(written[direction], hour)
		}
	}
	if otherHour {
		w.otherHour = append(w.otherHour, c.id)
	}
	for i, s := range c.steps {
		back := 2 * (len(c.steps) - 1 - i)
		var legs [2][]int // departure and arrival, by the side that they leave from
		legs[s.from], legs[s.from.other()] = written[forward][2*i:][:2], written[backward][back:][:2]
		w.setSection(s, legs, otherHour)
	}
}

func (w *writer) setSection(s step, legs [2][]int, markAsymmetric bool) {
	members := w.rawSections[s.index].children()
	var symmetric [2]bool
	for _, at := range []side{sourceSide, targetSide} {
		departure, arrival := legs[at][0], legs[at.other()][1]
		w.setMoment(members.inside(at.key("Departure")), departure)
		w.setMoment(members.inside(at.key("Arrival")), arrival)
		symmetric[at] = (departure+arrival)%hour == 0 && !markAsymmetric
	}
	if !symmetric[sourceSide] || !symmetric[targetSide] {
		w.changes.set(members, "sourceSymmetry", strconv.FormatBool(symmetric[sourceSide] && !isOff(s.SourceSymmetry)))
		w.changes.set(members, "targetSymmetry", strconv.FormatBool(symmetric[targetSide] && !isOff(s.TargetSymmetry)))
	}
	for at, key := range []string{"travelTime", "backwardTravelTime"} {
		run := minutes(legs[at][1] - legs[at][0])
		if travel := members.inside(key); travel != nil {
			w.changes.set(travel, "time", run)
		} else if side(at) == sourceSide || !symmetric[sourceSide] || !symmetric[targetSide] {
			w.changes.set(members, key, `{"lock": false, "time": `+run+`, "consecutiveTime": `+run+`}`)
		}
	}
}

func (w *writer) setMoment(members values, t int) {
	w.changes.set(members, "time", minutes(model.Mod(t, hour)))
	w.changes.set(members, "consecutiveTime", minutes(t))
}

func minutes(t int) string {
	const precision = 1e6
	return strconv.FormatFloat(math.Round(float64(t)/minute*precision)/precision, 'f', -1, 64)
}
