package netzgrafik

import (
	"cmp"
	"context"
	"regexp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Planners set travel times on purpose, and the editor locks them by default.
const (
	defaultRunAllowance   = "0"
	defaultDwellAllowance = "2m"
)

var (
	sectionsKey = regexp.MustCompile(`"trainrunSections"\s*:`)
	directions  = [2]plan.Direction{plan.Forward, plan.Backward}
)

// Recognises reports whether a file is JSON with the editor's list of sections.
func Recognises(place *source.Place) bool {
	if !place.IsJSON() {
		return false
	}
	text, _ := place.Text(source.Options{}, &source.Input{}) // what came before an error will do
	return sectionsKey.Match(text)
}

// builder makes the line plan and today's timetable.
type builder struct {
	*network
	options    source.Options
	in         *source.Input
	linePlan   *lineplan.LinePlan
	unit       int // seconds
	run, dwell source.Allowance
}

// Read makes a line of each trainrun, with today's timetable.
func Read(ctx context.Context, place *source.Place, options source.Options) (*source.Input, error) {
	in := &source.Input{Balance: true, LinePlan: &lineplan.LinePlan{Format: lineplan.Format}}
	text, err := place.Text(options, in)
	if err != nil {
		return nil, err
	}
	n, err := load(text, options.Routes)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	in.Netzgrafik = &source.Netzgrafik{Document: text, Routes: options.Routes}
	b := &builder{network: n, options: options, in: in, linePlan: in.LinePlan}
	if err := b.setClock(); err != nil {
		return nil, err
	}
	if b.run, b.dwell, err = options.Allowances(b.linePlan.Unit(), defaultRunAllowance, defaultDwellAllowance); err != nil {
		return nil, err
	}
	for _, c := range n.chains {
		if err := b.addLine(c); err != nil {
			return nil, err
		}
	}
	b.addStops()
	if err := b.linePlan.Validate(); err != nil { // before the trips, as it limits their number
		return nil, err
	}
	for _, c := range n.chains {
		b.addTrips(c)
	}
	b.addNotes()
	b.addMarks()
	if options.Headway == "" {
		b.addHeadways()
	}
	return in, ctx.Err()
}

// setClock takes the shortest period that all trainruns repeat in, and the
// largest unit that holds all times.
func (b *builder) setClock() error {
	period, err := b.period()
	if err != nil {
		return err
	}
	b.unit = minute
	for _, c := range b.chains {
		b.unit = model.GCD(b.unit, int(c.frequency.Interval))
		today := b.today(c)
		for _, direction := range c.served() {
			for _, t := range today[direction] {
				b.unit = model.GCD(b.unit, model.Mod(t, hour))
			}
		}
	}
	if b.linePlan.Period = period / b.unit; b.unit != minute {
		b.linePlan.UnitSeconds = b.unit
	}
	return nil
}

// units rounds a least time up.
func (b *builder) units(s seconds) int { return model.CeilDiv(max(int(s), 0), b.unit) }

func (b *builder) perPeriod(c *chain) int {
	return b.linePlan.Period * b.unit / int(c.frequency.Interval)
}

func (b *builder) addLine(c *chain) error {
	fleet, known := map[string]string{"category": c.category.label(), "route": c.id, "one": ""}[cmp.Or(b.options.Fleets, "category")]
	if !known {
		return notice.Errorf("%s: %q does not apply to a Netzgrafik; choose category, route or one", notice.Set("fleets"), b.options.Fleets)
	}
	steps, today := c.directions(), b.today(c)
	line := lineplan.Line{
		ID: c.id, Fleet: fleet, OneWay: c.oneWay(), Frequency: b.perPeriod(c),
		Forward: b.calls(c, steps[forward], today[forward]),
	}
	if !line.OneWay {
		line.Backward = b.calls(c, steps[backward], today[backward])
	}
	if b.options.Turnaround == "" {
		line.Turnaround = new(b.units(c.category.turnaround()))
	}
	if c.ring {
		b.closeRing(c, &line)
	}
	b.linePlan.Lines = append(b.linePlan.Lines, line)
	return nil
}

func (b *builder) calls(c *chain, steps []step, times []int) []lineplan.Call {
	calls := []lineplan.Call{{Stop: b.stopIDs[steps[0].start()]}}
	for i, s := range steps {
		run := (times[2*i+1] - times[2*i]) / b.unit
		call := lineplan.Call{Stop: b.stopIDs[s.end()], Run: new(b.run.Around(run, run)), Pass: s.pass}
		if i+1 < len(steps) {
			call.Dwell = new(b.dwellAt(c, s, (times[2*i+2]-times[2*i+1])/b.unit))
		}
		calls = append(calls, call)
	}
	return calls
}

// dwellAt keeps a dwell above the node's least and under an hour, which is all
// that minutes can express.
func (b *builder) dwellAt(c *chain, s step, today int) lineplan.Duration {
	if s.pass {
		return lineplan.Duration{Min: today, Max: today}
	}
	dwell, least := b.dwell.Around(today, today), b.nodes[s.end()].LeastDwells[c.category.DwellClass].Haltezeit.value
	return lineplan.Duration{Min: max(dwell.Min, min(today, b.units(least))), Max: min(dwell.Max, max(today, hour/b.unit-1))}
}

func (b *builder) addTrips(c *chain) {
	steps, today := c.directions(), b.today(c)
	for _, direction := range c.served() {
		stops := []string{b.stopIDs[steps[direction][0].start()]}
		for _, s := range steps[direction] {
			stops = append(stops, b.stopIDs[s.end()])
		}
		times := shifted(today[direction], model.Mod(today[direction][0], b.linePlan.Period*b.unit)-today[direction][0])
		for i := range times {
			times[i] /= b.unit
		}
		for k := range b.perPeriod(c) {
			start := (times[0] + k*int(c.frequency.Interval)/b.unit) % b.linePlan.Period
			b.in.Timetable = append(b.in.Timetable, source.NewTrip(c.id, directions[direction], k+1, stops, start, times))
		}
	}
}

func (b *builder) usedNodes() []node {
	used := map[id]bool{}
	for _, c := range b.chains {
		for _, s := range c.steps {
			used[s.start()], used[s.end()] = true, true
		}
	}
	return slices.DeleteFunc(slices.Clone(b.nodeList), func(n node) bool { return !used[n.ID] })
}

// clearances returns how long the editor keeps a node's track taken after a departure.
// That is the train's node headway, and a stop has one value, so the longest holds.
func (b *builder) clearances() map[id]seconds {
	longest := map[id]seconds{}
	for _, c := range b.chains {
		first := c.steps[0].start()
		longest[first] = max(longest[first], c.category.nodeHeadway(false))
		for _, s := range c.steps {
			longest[s.end()] = max(longest[s.end()], c.category.nodeHeadway(s.pass))
		}
	}
	return longest
}

func (b *builder) addStops() {
	clearances := b.clearances()
	for _, n := range b.usedNodes() {
		stop := lineplan.Stop{ID: b.stopIDs[n.ID], Name: string(n.FullName), X: new(float64(n.PositionX)), Y: new(0 - float64(n.PositionY))}
		stop.Clearance = b.units(clearances[n.ID])
		if n.ConnectionTime.given {
			stop.MinTransfer = new(b.units(n.ConnectionTime.value))
		}
		b.linePlan.Stops = append(b.linePlan.Stops, stop)
	}
}
