package assume

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/balance"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// knownRun is a row of empty_runs in one of its directions.
type knownRun struct {
	balance.Run
	at place
}

// emptyRuns resolves the rows. A run holds both ways, unless the way back has its own.
func (a *periodApplier) emptyRuns() []knownRun {
	var runs []knownRun
	for _, row := range a.rows.EmptyRuns {
		at := place{emptyRunsTable, row.Origin}
		from, fromFound := a.findOne(a.stops, at, "from", row.From)
		to, toFound := a.findOne(a.stops, at, "to", row.To)
		switch {
		case !fromFound || !toFound:
		case from == to:
			a.warn(at.says("", "the row has no effect: a run within one terminal takes no time"))
		case isNo(row.Allowed):
			runs = append(runs, knownRun{balance.Run{From: a.stopIDs[from], To: a.stopIDs[to], Time: balance.Forbidden}, at})
		default:
			runs = append(runs, knownRun{balance.Run{From: a.stopIDs[from], To: a.stopIDs[to], Time: max(a.unit.atLeast(*row.Minutes), 1)}, at})
		}
	}
	for _, run := range slices.Clone(runs) {
		if !slices.ContainsFunc(runs, func(other knownRun) bool { return other.From == run.To && other.To == run.From }) {
			runs = append(runs, knownRun{balance.Run{From: run.To, To: run.From, Time: run.Time}, run.at})
		}
	}
	return runs
}

// joins reports whether a line is an empty run between the run's stops.
func (run knownRun) joins(line lineplan.Line) bool {
	return line.Empty && line.OneWay && len(line.Forward) == 2 && line.Forward[0].Stop == run.From && line.Forward[1].Stop == run.To
}

// isMade reports whether the line plan has this run, with this time.
func (a *periodApplier) isMade(run knownRun) bool {
	return slices.ContainsFunc(a.l.Lines, func(line lineplan.Line) bool { return run.joins(line) && line.Forward[1].Run.Min == run.Time })
}

// balance chooses the added empty runs anew if it must, or if a row says something new of them.
func (a *periodApplier) balance(runs []knownRun, must bool) {
	if a.rows.IsEmpty() || len(a.l.Lines) == 0 {
		return
	}
	for _, run := range runs {
		a.restated[run.at] = a.restated[run.at] || a.unkept == nil && a.isMade(run)
	}
	news := a.unkept == nil && slices.ContainsFunc(runs, func(run knownRun) bool { return !a.restated[run.at] })
	a.timeOwnRuns(runs)
	if !a.Reading.Balances && len(runs) == 0 || a.l.Validate() != nil {
		return
	}
	if !must && !news && tripgraph.CheckBalance(model.New(a.l)) == nil {
		return
	}
	before := slices.Clone(a.l.Lines)
	a.l.Lines = without(a.l.Lines, func(line lineplan.Line) bool { return a.added[line.ID] })
	a.l.Tracks = without(a.l.Tracks, func(track lineplan.Track) bool { return a.added[track.ID] })
	dropRequirements(a.l, &lineplan.LinePlan{}, func(name string) bool { return a.added[parseTrips(name).line] })
	a.forgetToday(a.added)
	own := len(a.l.Lines)
	notes, err := balance.AddEmptyRuns(a.l, mapped(runs, func(run knownRun) balance.Run { return run.Run })...)
	if err != nil {
		a.fail(RowError{Table: emptyRunsTable.Name, Cause: err.Error()})
		return
	}
	if len(notes) > 0 {
		notes[0] = "under the assumptions, " + notes[0]
	} else if len(a.added) > 0 {
		notes = []string{"under the assumptions, the terminals balance with no empty run"}
	}
	if !slices.EqualFunc(before, a.l.Lines, sameRun) {
		a.notes = notice.Plain(notice.Note, notes...)
	}
	a.adoptRuns(a.l.Lines[own:], before)
}

func sameRun(a, b lineplan.Line) bool {
	return a.ID == b.ID && a.Frequency == b.Frequency && *a.Forward[1].Run == *b.Forward[1].Run
}

// adoptRuns names the new empty runs. One that was there before keeps the layover that it had.
func (a *periodApplier) adoptRuns(runs, before []lineplan.Line) {
	a.added = map[string]bool{}
	for i, run := range runs {
		a.added[run.ID] = true
		if a.lines.ids[run.ID] == nil {
			a.addLineName(run.ID)
		}
		if old := slices.IndexFunc(before, func(line lineplan.Line) bool { return line.ID == run.ID }); old >= 0 {
			runs[i].TurnaroundAfter = before[old].TurnaroundAfter
		}
	}
}

// timeOwnRuns gives the times of the rows to the empty runs that the input itself has.
func (a *periodApplier) timeOwnRuns(runs []knownRun) {
	for _, run := range runs {
		for i, line := range a.l.Lines {
			if !run.joins(line) || a.added[line.ID] || a.restated[run.at] || line.Forward[1].Run.Min == run.Time {
				continue
			}
			if run.Time == balance.Forbidden {
				a.added[line.ID] = true // so that it is chosen anew
				continue
			}
			calls := slices.Clone(line.Forward)
			calls[1].Run = &lineplan.Duration{Min: run.Time, Max: run.Time}
			a.l.Lines[i].Forward = calls
			a.forgetToday(map[string]bool{line.ID: true})
		}
	}
}

// warnOfIdleRuns is called once the empty runs are settled.
func (a *periodApplier) warnOfIdleRuns(runs []knownRun) {
	used := map[place]bool{}
	for _, run := range runs {
		used[run.at] = used[run.at] || run.Time == balance.Forbidden || a.isMade(run)
	}
	for _, run := range runs {
		if !used[run.at] {
			a.warn(run.at.says("", "the row has no effect on the period: there, vehicles run empty only as far as the terminals need it to balance"))
		}
	}
}
