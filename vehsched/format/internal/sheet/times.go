package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/rollout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// The allowances around runs and dwells that are known only from today's times.
const (
	defaultRunAllowance   = "10%"
	defaultDwellAllowance = "1m"
)

var directions = [2]plan.Direction{plan.Forward, plan.Backward}

// timing reads today's times, and fills in the runs and dwells that follow from them.
type timing struct {
	*reader
	run, dwell source.Allowance
	derived    bool
	untimed    []string
	events     int
	// Of times that go round the clock face: the latest, whether any passes its end, and the first run that only they give.
	latestMinute int
	wraps        bool
	unsureRun    string
}

func newTiming(r *reader) (t *timing, err error) {
	t = &timing{reader: r}
	t.run, t.dwell, err = r.options.Allowances(r.unit, defaultRunAllowance, defaultDwellAllowance)
	return t, err
}

func (t *timing) add(line *lineplan.Line, given *lineRows) {
	t.widen(line)
	for direction, calls := range [][]lineplan.Call{line.Forward, line.Backward} {
		if direction == backward && line.OneWay || t.err != nil {
			return
		}
		listed := calls != nil
		if !listed {
			calls = model.Mirrored(line.Forward)
		}
		times := t.timesOf(given, direction, calls)
		if listed {
			t.fillBounds(line.ID, calls, times, given.rowsOf(direction))
		}
		if len(times) == 0 && !line.Empty {
			t.untimed = append(t.untimed, line.ID+" "+string(directions[direction]))
		} else if len(times) > 0 && t.err == nil {
			t.addTrips(line, given, direction, calls, times)
		}
	}
}

// widen applies the allowances that were asked for to runs and dwells typed as one number.
func (t *timing) widen(line *lineplan.Line) {
	for _, call := range slices.Concat(line.Forward, line.Backward) {
		if run := call.Run; run != nil && run.Min == run.Max && t.options.RunAllowance != "" {
			*run = t.run.Around(run.Min, run.Max)
		}
		if dwell := call.Dwell; dwell != nil && dwell.Min == dwell.Max && t.options.DwellAllowance != "" && !call.Pass {
			*dwell = t.dwell.Around(dwell.Min, dwell.Max)
		}
	}
}

// rowsOf returns the rows that a direction's calls came from; none for a line of one row.
func (l *lineRows) rowsOf(direction int) []layout.Row {
	switch {
	case l.short:
		return nil
	case l.calls[direction] != nil:
		return l.calls[direction].rows
	case l.trips[direction] == nil: // the way back of a column of runs back
		return l.rowsOf(forward)
	}
	return l.trips[direction][0].rows
}

// timesOf returns the times of a direction's trips: those of the timetable, else
// those beside its calls.
func (t *timing) timesOf(given *lineRows, direction int, calls []lineplan.Call) (times model.Times) {
	ways := given.trips[direction]
	if len(ways) == 0 && given.short {
		column := [2]field.Role{field.Departure, field.DepartsBack}[direction]
		if start := t.clock(given.rows[0], column); start != nil {
			t.stamp(stamp{Spot: given.rows[0].Spot(column), trip: plan.TripID(given.id, directions[direction], 1)})
			return model.Times{{*start, *start + calls[1].Run.Min}}
		}
	}
	if w := given.calls[direction]; len(ways) == 0 && w != nil && slices.ContainsFunc(w.rows, layout.HasTime) {
		ways = []*way{w}
	}
	for _, w := range ways {
		if !slices.EqualFunc(w.rows, calls, func(at layout.Row, call lineplan.Call) bool { return at.Text(field.Stop) == call.Stop }) {
			t.fail(w.rows[0], field.Stop, "the trip that starts here does not call at the stops of line %q %s", given.id, directions[direction])
			return nil
		}
		times = append(times, t.tripTimes(w.rows, calls))
		t.stampWay(w, plan.TripID(given.id, directions[direction], len(times)))
	}
	return times
}

// tripTimes lets one time of a call stand for both, and fills calls with no time
// from their least run and dwell.
func (t *timing) tripTimes(rows []layout.Row, calls []lineplan.Call) []int {
	start := cmp.Or(t.clock(rows[0], field.Departure), t.clock(rows[0], field.Arrival))
	if start == nil {
		t.fail(rows[0], field.Departure, "the first departure is missing")
		return nil
	}
	times := []int{*start}
	t.latestMinute = max(t.latestMinute, *start)
	for i, at := range rows[1:] {
		call, last := calls[i+1], i+2 == len(rows)
		arrival, departure, dwell := t.clock(at, field.Arrival), t.clock(at, field.Departure), cmp.Or(call.Dwell, &t.LinePlan.Defaults.Dwell)
		stay := dwell.Min
		if last {
			stay = 0
		}
		previous := times[len(times)-1]
		switch {
		case arrival != nil:
			times = append(times, t.after(times, at, field.Arrival, *arrival, call.Run))
		case departure != nil:
			times = append(times, max(t.after(times, at, field.Departure, *departure, call.Run)-stay, previous))
		case call.Run != nil:
			times = append(times, previous+call.Run.Min)
		default:
			t.fail(at, field.Arrival, "the call has neither a time nor a run")
			return nil
		}
		if previous = times[len(times)-1]; !last && departure != nil {
			times = append(times, t.after(times, at, field.Departure, *departure, dwell))
		} else if !last {
			times = append(times, previous+stay)
		}
	}
	return times
}

// after returns a trip's next time, counted on from those before. If the first is
// within the period they go round the clock face, and else past midnight.
func (t *timing) after(times []int, at layout.Row, f field.Role, value int, bounds *lineplan.Duration) int {
	period, day, previous := t.LinePlan.Period, int(24*time.Hour/t.unit), times[len(times)-1]
	gap := value - previous
	switch {
	case times[0] < period && value < period:
		gap = model.Mod(gap, period)
		if bounds != nil && gap < bounds.Min && bounds.Min+model.Mod(gap-bounds.Min, period) <= bounds.Max {
			gap = bounds.Min + model.Mod(gap-bounds.Min, period)
		}
		if isRun := len(times)%2 == 1; isRun && bounds == nil {
			gap += t.hiddenPeriods(at, gap, times[0]) * period
		}
		t.latestMinute = max(t.latestMinute, value)
		t.wraps = t.wraps || value < previous%period
	case gap < -day/2:
		gap = model.Mod(gap, day)
	case gap < 0:
		t.fail(at, f, "%q is earlier than the time before it", at.Text(f))
	}
	return previous + gap
}

// hiddenPeriods returns the whole periods that bring a run nearest to its time in a table of running times.
func (t *timing) hiddenPeriods(at layout.Row, run, start int) int {
	usual := t.bounds(at, field.UsualRun, "")
	if usual != nil {
		return max(usual.Min-run+t.LinePlan.Period/2, 0) / t.LinePlan.Period
	}
	countsFromStart := start == 0 && table.IsAmount(at.EitherTime(field.Arrival).Text)
	if t.unsureRun == "" && !countsFromStart && !t.ours {
		t.unsureRun = at.Place()
	}
	return 0
}

// warnOfMinutesAlone says what times without hours leave open.
func (t *timing) warnOfMinutesAlone() {
	period := t.LinePlan.Period
	if t.unsureRun == "" {
		return
	}
	length := time.Duration(period) * t.unit
	t.Warnf(`times such as those in %s have no hours, so each run was taken to last less than the period of %g minutes; `+
		`if one lasts longer, give the hours, a column "run" or a table of running times`, t.unsureRun, length.Minutes())
	if t.periodOpen && t.wraps && 2*t.latestMinute < period {
		t.Warnf("all times lie in the first half of the period, so a run or stay that passes its end is %g minutes longer than it would be with %s",
			length.Minutes()/2, notice.Set("period", fmt.Sprint(length.Minutes()/2)))
	}
}

// fillBounds derives from the times the runs that are missing, and the dwells at those calls.
func (t *timing) fillBounds(line string, calls []lineplan.Call, times model.Times, rows []layout.Row) {
	span := func(event int) (shortest, longest int) {
		shortest = times[0][event+1] - times[0][event]
		for _, trip := range times {
			shortest, longest = min(shortest, trip[event+1]-trip[event]), max(longest, trip[event+1]-trip[event])
		}
		return shortest, longest
	}
	for i := 1; i < len(calls) && t.err == nil; i++ {
		switch call := &calls[i]; {
		case call.Run != nil:
		case len(times) == 0:
			t.fail(rows[i], field.Run, "line %q lacks the running time from %q to %q", line, calls[i-1].Stop, call.Stop)
		default:
			call.Run, t.derived = new(t.run.Around(span(2*i-2))), true
			if call.Dwell == nil && i+1 < len(calls) {
				call.Dwell = new(t.dwell.Around(span(2*i - 1)))
			}
		}
	}
}

// addTrips repeats a lone trip evenly.
func (t *timing) addTrips(line *lineplan.Line, given *lineRows, direction int, calls []lineplan.Call, times model.Times) {
	frequency, period := max(line.Frequency, 1), t.LinePlan.Period
	if t.events += frequency * len(times[0]); t.events > lineplan.MaxEvents {
		t.fail(given.rows[0], "", "the line plan has more events (departures and arrivals) than the limit of %d", lineplan.MaxEvents)
		return
	}
	if len(times) == 1 {
		t.Timetable = append(t.Timetable, rollout.Repeat(tripOf(line.ID, direction, 1, calls, times[0], period), frequency, period)...)
		return
	}
	first := given.trips[direction][0].rows[0]
	if len(times) != frequency {
		t.fail(first, field.Repetition, "line %q has frequency %d, but %d trips %s", line.ID, frequency, len(times), directions[direction])
	}
	for k, trip := range times {
		t.Timetable = append(t.Timetable, tripOf(line.ID, direction, k+1, calls, trip, period))
		for i := range trip {
			if !given.short && given.calls[forward] == nil && model.Mod(trip[i]-times[0][i], period) != k*period/frequency {
				line.Spacing = cmp.Or(line.Spacing, lineplan.Free)
			}
		}
	}
}

func tripOf(line string, direction, repetition int, calls []lineplan.Call, times []int, period int) plan.Trip {
	trip := plan.Trip{ID: plan.TripID(line, directions[direction], repetition), Line: line, Direction: directions[direction], Repetition: repetition}
	shift := model.Mod(times[0], period) - times[0]
	for i, call := range calls {
		timed := plan.Call{Stop: call.Stop}
		if i > 0 {
			timed.Arrival = new(times[2*i-1] + shift)
		}
		if i+1 < len(calls) {
			timed.Departure = new(times[2*i] + shift)
		}
		trip.Calls = append(trip.Calls, timed)
	}
	return trip
}

func (t *timing) finish() {
	t.warnOfMinutesAlone()
	if t.Timetable != nil && len(t.untimed) > 0 {
		t.Timetable = nil
		t.Warnf("today's timetable was left out, as there are no times for line %s", words.List(t.untimed, layout.MostNamed))
	}
	if t.derived {
		t.Notef("Runs and dwells that are given only by times got allowances of %s and %s; set others with %s and %s.",
			t.run.Text, t.dwell.Text, notice.Set("run-allowance"), notice.Set("dwell-allowance"))
	}
}
