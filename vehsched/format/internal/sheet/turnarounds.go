package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// roundingError keeps a share that is a whole number from being rounded up.
const roundingError = 1e-9

// turn is what a row says of the time at a terminal.
type turn struct {
	least, most amount
	percent     float64 // of the running time, in place of least
}

// amount is a number of units that may be missing.
type amount struct {
	value int
	ok    bool
}

func amountOf(value *int) amount { return amount{orZero(value), value != nil} }

func (a amount) pointer() *int {
	if !a.ok {
		return nil
	}
	return &a.value
}

// turn reads a turnaround, which may be a range or a share, and a longest turn.
func (r *reader) turn(at layout.Row) turn {
	t := turn{most: amountOf(r.duration(at, field.MaxTurn))}
	s := at.Spot(field.Turnaround)
	if table.Blank(s.Text) {
		return t
	}
	if number, isShare := strings.CutSuffix(s.Text, "%"); isShare || s.Column.Percent {
		const mostPercent = 1000
		var err error
		if t.percent, err = table.ParseDecimal(number); err != nil || t.percent < 0 || t.percent > mostPercent || !isShare && t.percent > 0 && t.percent < 1 {
			r.fail(at, field.Turnaround, "%q is not a share of the running time; write it like 10%%", s.Text)
		}
		t.least.ok = t.percent == 0
		return t
	}
	bounds := r.bounds(at, field.Turnaround, "")
	t.least = amount{bounds.Min, true}
	if _, high := layout.SplitRange(s.Text); high != "" && t.most.ok {
		r.fail(at, field.Turnaround, "%q is a range, and %q is given too; keep one", s.Text, field.MaxTurn)
	} else if high != "" {
		t.most = amount{bounds.Max, true}
	}
	return t
}

func (r *reader) defaultTurn() turn {
	t := r.turn(r.setting(field.Turnaround))
	t.most = cmp.Or(r.turn(r.setting(field.MaxTurn)).most, t.most)
	return t
}

func (r *reader) turnOfLine(line *lineRows) turn {
	t, _ := agreed(r, line, field.Turnaround, func(at layout.Row) turn { return r.turn(at.With(map[field.Role]layout.Spot{field.MaxTurn: {}})) })
	most, _ := agreed(r, line, field.MaxTurn, func(at layout.Row) amount { return r.turn(at).most })
	t.most = cmp.Or(most, t.most)
	return t
}

func (r *reader) turnsAfter(line *lineRows) lineplan.TurnaroundAfter {
	after := func(f field.Role) *int {
		given, _ := agreed(r, line, f, func(at layout.Row) amount { return amountOf(r.duration(at, f)) })
		return given.pointer()
	}
	return lineplan.TurnaroundAfter{Forward: after(field.AfterForward), Backward: after(field.AfterBackward)}
}

// applyTurns works out the turnarounds that are shares, and gives each line's longest turn to its terminals.
func (r *reader) applyTurns(lines []*lineRows) {
	fallback, shares := r.defaultTurn(), false
	var terminals []string
	limits := map[string][]amount{}
	for i := range r.LinePlan.Lines {
		line, t := &r.LinePlan.Lines[i], lines[i].turn
		if !t.least.ok && r.options.Turnaround == "" {
			t.percent = cmp.Or(t.percent, fallback.percent)
		}
		longest := 0
		for _, calls := range lines[i].ways {
			end := calls[len(calls)-1].Stop
			if limits[end] == nil {
				terminals = append(terminals, end)
			}
			limits[end], longest = append(limits[end], cmp.Or(t.most, fallback.most)), max(longest, r.runningTime(calls))
		}
		if t.percent > 0 {
			line.Turnaround, shares = new(int(math.Ceil(float64(longest)*t.percent/100-roundingError))), true
		}
	}
	if shares {
		r.Notef("A turnaround in per cent is that share of the line's running time one way (the longer), rounded up.")
	}
	r.limitTurns(terminals, limits)
}

func (r *reader) runningTime(calls []lineplan.Call) (total int) {
	for i, call := range calls[1:] {
		total += cmp.Or(call.Run, &lineplan.Duration{}).Min
		if i+2 < len(calls) {
			total += cmp.Or(call.Dwell, &r.LinePlan.Defaults.Dwell).Min
		}
	}
	return total
}

// limitTurns takes the tightest limit at each terminal, as a longest turn belongs to a stop.
func (r *reader) limitTurns(terminals []string, limits map[string][]amount) {
	index := map[string]int{}
	for i, stop := range r.LinePlan.Stops {
		index[stop.ID] = i
	}
	for _, id := range terminals {
		set := slices.DeleteFunc(slices.Clone(limits[id]), func(a amount) bool { return !a.ok })
		if len(set) == 0 {
			continue
		}
		if _, listed := index[id]; !listed {
			index[id], r.LinePlan.Stops = len(r.LinePlan.Stops), append(r.LinePlan.Stops, lineplan.Stop{ID: id})
		}
		stop, tightest := &r.LinePlan.Stops[index[id]], slices.MinFunc(set, func(a, b amount) int { return a.value - b.value })
		if stop.MaxTurn != nil && (*stop.MaxTurn <= tightest.value || tightest == r.defaultTurn().most) {
			continue
		}
		stop.MaxTurn = &tightest.value
		if slices.ContainsFunc(limits[id], func(a amount) bool { return a != tightest }) {
			r.Warnf("the lines that end at %q differ in their longest turn, and the shortest holds for all of them; a table of stops can give each its \"max turn\"", id)
		}
	}
}

// warnOfIdleTurnarounds names the stops whose turnaround is shorter than that of every line that ends there, as the longer holds.
func (r *reader) warnOfIdleTurnarounds(lines []*lineRows) {
	shortest := map[string]int{}
	for i, line := range r.LinePlan.Lines {
		for _, calls := range lines[i].ways {
			end := calls[len(calls)-1].Stop
			if least, known := shortest[end]; !known || orZero(line.Turnaround) < least {
				shortest[end] = orZero(line.Turnaround)
			}
		}
	}
	var idle []string
	for _, stop := range r.LinePlan.Stops {
		if stop.Turnaround != nil && *stop.Turnaround < shortest[stop.ID] {
			idle = append(idle, stop.ID)
		}
	}
	if idle != nil {
		r.doubt(`the turnaround of stop %s has no effect, as the longer one of the line holds; `+
			`give the line one for each end, as "layover at start" and "layover at end"`, layout.Quoted(idle))
	}
}
