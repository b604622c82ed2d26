package assume

import (
	"iter"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// whatIf carries out the edits, and adds the new lines. It reports whether there are any.
func (a *periodApplier) whatIf(lines iter.Seq2[int, Line], runs []knownRun) bool {
	defer a.warnOfIdleRuns(runs)
	if len(a.rows.Edits)+len(a.rows.NewLines) == 0 {
		return false
	}
	a.addNewLines()
	for _, row := range a.rows.Edits {
		a.edit(row)
	}
	a.dropLines()
	a.setGroups(lines)
	a.balance(runs, false)
	if a.faults == nil {
		a.setTurnarounds()
	}
	return len(a.free)+len(a.rows.NewLines) > 0
}

func (a *periodApplier) edit(row Edit) {
	at := place{editsTable, row.Origin}
	for _, line := range a.findLines(at, "line", row.Line) {
		if row.Frequency == nil && row.Minutes == nil && !isYes(row.Drop) {
			a.warn(at.says("", "the row has no effect: it has no frequency, minutes or drop"))
			continue
		}
		if a.added[line.ID] {
			a.fail(at.says("line", "%q is an empty run that balances the terminals; empty_runs gives its time", line.ID))
			continue
		}
		a.release(line)
		if isYes(row.Drop) {
			a.dropped[line.ID] = true
		}
		if valueOr(row.Frequency, 1) > min(lineplan.MaxFrequency, a.l.Period) {
			a.fail(at.says("frequency", "%d trips do not fit into one period", *row.Frequency))
		} else if row.Frequency != nil {
			line.Frequency = *row.Frequency
		}
		if row.Minutes != nil {
			added := a.roundedUp(at, "minutes", *row.Minutes)
			line.Forward = a.slower(at, line.Forward, added)
			line.Backward = a.slower(at, line.Backward, added)
		}
	}
}

// release frees a line of today's times, and of what was derived from them.
func (a *periodApplier) release(line *lineplan.Line) {
	a.free[line.ID] = true
	line.New = true
	if given := slices.IndexFunc(a.unkept.Lines, func(l lineplan.Line) bool { return l.ID == line.ID }); given >= 0 {
		line.Symmetry = a.unkept.Lines[given].Symmetry
	}
	if !a.Reading.Derived {
		return
	}
	line.Spacing = lineplan.Even
	for _, calls := range []*[]lineplan.Call{&line.Forward, &line.Backward} {
		*calls = slices.Clone(*calls)
		for i := range *calls {
			(*calls)[i].Track = ""
		}
	}
}

// slower spreads some time over the runs, by their length. No run that takes time is left without any.
func (a *periodApplier) slower(at place, calls []lineplan.Call, added int) []lineplan.Call {
	if len(calls) == 0 {
		return nil
	}
	calls = slices.Clone(calls)
	weights := make([]int, len(calls))
	total := 0
	for i, call := range calls[1:] {
		weights[i+1] = max(call.Run.Min, 1)
		if added < 0 {
			weights[i+1]--
		}
		total += weights[i+1]
	}
	if -added > total {
		a.fail(at.says("minutes", "the line's runs cannot lose more than %g min", *a.unit.minutes(total)))
		return calls
	}
	for i := 1; total > 0; i++ {
		share := added * weights[i] / total
		calls[i].Run = &lineplan.Duration{Min: calls[i].Run.Min + share, Max: calls[i].Run.Max + share}
		added -= share
		total -= weights[i]
	}
	return calls
}

// dropLines also drops what was kept of the edited lines, and what the input asks of trips that are gone.
func (a *periodApplier) dropLines() {
	a.forgetToday(a.free)
	dropRequirements(a.l, a.unkept, func(name string) bool { return a.free[parseTrips(name).line] })
	lost := dropRequirements(a.l, &lineplan.LinePlan{}, func(name string) bool {
		t := parseTrips(name)
		return a.free[t.line] && (a.dropped[t.line] || t.repetition > max(a.line(t.line).Frequency, 1))
	})
	a.l.Lines = without(a.l.Lines, func(line lineplan.Line) bool { return a.dropped[line.ID] })
	if len(a.rows.Edits) == 0 {
		return
	}
	whole := RowError{File: a.rows.Edits[0].file, Table: editsTable.Name}
	if lost > 0 {
		whole.Cause = "the edits remove trips, and with them " + words.Count(lost, "requirement") + " of the input"
		a.warn(whole)
	}
	if !slices.ContainsFunc(a.l.Lines, func(line lineplan.Line) bool { return !a.added[line.ID] }) {
		whole.Cause = "no line is left"
		a.fail(whole)
	}
	a.dropUnservedDemand(whole)
}

// dropUnservedDemand leaves out the passengers of stops at which no line calls any more.
func (a *periodApplier) dropUnservedDemand(warning RowError) {
	if a.l.Demand == nil {
		return
	}
	served := map[string]bool{}
	for _, line := range a.l.Lines {
		for _, call := range slices.Concat(line.Forward, line.Backward) {
			served[call.Stop] = true
		}
	}
	gone := without(a.stopIDs, func(id string) bool { return served[id] })
	demand := *a.l.Demand
	demand.Flows = without(demand.Flows, func(flow lineplan.Flow) bool {
		return slices.Contains(gone, flow.Origin) || slices.Contains(gone, flow.Destination)
	})
	if len(demand.Flows) < len(a.l.Demand.Flows) {
		warning.Cause = "no line is left for the passengers of " + strings.Join(gone, ", ") + ", so they are not counted"
		a.warn(warning)
		a.l.Demand = &demand
	}
}
