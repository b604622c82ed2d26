package assume

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// rule is a row of turnarounds with its names resolved.
type rule struct {
	Turnaround
	lines, stops []int // nil means any
	from, until  int   // seconds of the day

	// Applying notes whether the rule held for some trip, and else which one overruled it.
	held      bool
	overruled *rule
}

// arrival is the end of a trip, with its duration in the input's units.
type arrival struct{ line, stop, time, duration int }

func (r *rule) place() place { return place{turnaroundsTable, r.Origin} }

func (t Turnaround) timed() bool     { return t.From != "" || t.Until != "" }
func (t Turnaround) isDefault() bool { return t.specificity() == 0 }

func (t Turnaround) specificity() int {
	named := 0
	for _, names := range []bool{t.Line != "", t.Stop != "", t.timed()} {
		if names {
			named++
		}
	}
	return named
}

func (r *rule) matches(a arrival) bool {
	return (r.lines == nil || slices.Contains(r.lines, a.line)) && (r.stops == nil || slices.Contains(r.stops, a.stop)) &&
		r.from <= a.time && a.time < r.until
}

func (t Turnaround) asks(duration int, u unit) int {
	return max(u.atLeast(valueOr(t.Minutes, 0)), shareOf(duration, valueOr(t.Percent, 0)))
}

// rules are the rows of turnarounds that name something.
type rules []*rule

// resolveRules leaves out the default, and the rows whose names are not found.
func (m *messages) resolveRules(rows []Turnaround, lines, stops *directory) rules {
	var all rules
	for _, row := range rows {
		r := &rule{Turnaround: row, until: math.MaxInt}
		r.from, _ = clock.Parse(row.From)
		if row.Until != "" {
			r.until, _ = clock.Parse(row.Until)
		}
		if row.Line != "" {
			r.lines = m.find(lines, r.place(), "line", row.Line)
		}
		if row.Stop != "" {
			r.stops = m.find(stops, r.place(), "stop", row.Stop)
		}
		if !row.isDefault() && (row.Line == "" || r.lines != nil) && (row.Stop == "" || r.stops != nil) {
			all = append(all, r)
		}
	}
	return all
}

// holding returns the rule that holds after an arrival, or nil, and what it asks.
func (all rules) holding(a arrival, u unit) (best *rule, turnaround int) {
	var matching rules
	for _, r := range all {
		if !r.matches(a) {
			continue
		}
		matching = append(matching, r)
		asked := r.asks(a.duration, u)
		if best == nil || r.specificity() > best.specificity() || r.specificity() == best.specificity() && asked > turnaround {
			best = r
			turnaround = asked
		}
	}
	for _, r := range matching {
		r.held = r.held || r.specificity() == best.specificity() && r.asks(a.duration, u) == turnaround
		r.overruled = best
	}
	return best, turnaround
}

// warnOfIdleRules is called once all trips have been looked at.
func (m *messages) warnOfIdleRules(all rules) {
	for _, r := range all {
		switch {
		case r.held:
		case r.overruled == nil:
			m.warn(r.place().says("", "the row has no effect: no trip turns there%s", r.when()))
		case r.overruled.specificity() > r.specificity():
			m.warn(r.place().says("", "the row has no effect: rows that name more overrule it, such as row %d", r.overruled.row))
		default:
			m.warn(r.place().says("", "the row has no effect: row %d names as much and asks for longer; name both line and stop to overrule it", r.overruled.row))
		}
	}
}

// defaultTurnaround joins the rows that name nothing, unless a flag replaces them. It returns nil if there is none.
func (m *messages) defaultTurnaround(rows []Turnaround, flagged bool, restates func(Turnaround) bool) *Turnaround {
	var joined *Turnaround
	for _, row := range rows {
		switch {
		case !row.isDefault() || flagged && restates(row):
		case flagged:
			m.warn(place{turnaroundsTable, row.Origin}.says("", "the row has no effect: the run's own turnaround replaces the default"))
		case joined == nil:
			joined = &row
		default:
			joined.Minutes = larger(joined.Minutes, row.Minutes)
			joined.Percent = larger(joined.Percent, row.Percent)
		}
	}
	return joined
}

func larger(a, b *float64) *float64 {
	if a == nil || b != nil && *b > *a {
		return b
	}
	return a
}
