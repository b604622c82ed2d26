package today

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Tally is what a plan gives up of one quality.
type Tally struct {
	Quality keep.Quality
	// Keepable are the losses that keeping the quality would have ruled out, of Total things that it guards.
	Keepable keep.Losses
	Total    int
	// Others are those that it allows: an interval that shrinks a little, or a long wait that grows much longer.
	Others keep.Losses
}

// GivenUp joins the losses of some tallies, the worst of each quality first.
func GivenUp(tallies []Tally) keep.Losses {
	all := keep.Losses{}
	for _, tally := range tallies {
		all = append(append(all, tally.Keepable...), tally.Others...)
	}
	return all
}

// Tallies returns what a plan gives up of each quality of a period. The schedule is the plan's.
func (t *Timetable) Tallies(ctx context.Context, p *plan.Plan, s *model.Schedule) ([]Tally, error) {
	var tallies []Tally
	for _, quality := range keep.All().InPeriod() {
		tally := Tally{Quality: quality}
		var err error
		switch quality {
		case keep.Connections:
			t.tallyConnections(ctx, &tally, s.Times)
		case keep.Order:
			t.tallyOvertakings(ctx, &tally, s.Times)
		case keep.Crossings:
			t.tallyCrossings(ctx, &tally, s.Times)
		case keep.Layovers:
			t.tallyLayovers(&tally, s)
		case keep.Intervals:
			t.tallyCorridors(ctx, &tally, s.Times)
			err = t.tallyRequirements(ctx, &tally, p)
		default:
			err = t.tallyRequirements(ctx, &tally, p)
		}
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(tally.Keepable, worstFirst)
		slices.SortStableFunc(tally.Others, worstFirst)
		tallies = append(tallies, tally)
	}
	return tallies, ctx.Err()
}

func worstFirst(a, b keep.Loss) int {
	return cmp.Compare(max(b.After-b.Before, b.Before-b.After), max(a.After-a.Before, a.Before-a.After))
}

func (tally *Tally) add(keepable bool, loss keep.Loss) {
	loss.Quality = tally.Quality
	if keepable {
		tally.Keepable = append(tally.Keepable, loss)
	} else {
		tally.Others = append(tally.Others, loss)
	}
}

// lossAt describes a time at a stop that changes for some routes.
func (t *Timetable) lossAt(stop int, text string, before, after int, routes ...int) keep.Loss {
	loss := keep.Loss{
		Text:  fmt.Sprintf("at %s, %s from %s to %s", t.StopName(stop), text, t.Length(before), t.Length(after)),
		Stops: []string{t.Stops[stop].ID}, Before: t.Minutes(before), After: t.Minutes(after),
	}
	for _, route := range routes {
		loss.Lines = append(loss.Lines, t.LineID(route))
	}
	return loss
}

// lossOn describes what two trips do on a track.
func (t *Timetable) lossOn(a event, verb string, b event) keep.Loss {
	from := t.leg(a).From
	to := t.leg(a).To
	return keep.Loss{
		Text:  fmt.Sprintf("%s %s %s between %s and %s", t.Leaving(a.route), verb, t.Leaving(b.route), t.StopName(from), t.StopName(to)),
		Stops: []string{t.Stops[from].ID, t.Stops[to].ID}, Lines: []string{t.LineID(a.route), t.LineID(b.route)},
	}
}

// change is passengers' way from one route to another at a stop.
type change struct{ stop, from, to int }

func (t *Timetable) tallyConnections(ctx context.Context, tally *Tally, times model.Times) {
	told := map[change]bool{}
	tell := func(c change, keepable bool, before, after int) {
		if keepable || !told[c] {
			text := fmt.Sprintf("the change from %s to %s grows", t.Arriving(c.from), t.Leaving(c.to))
			tally.add(keepable, t.lossAt(c.stop, text, before, after, c.from, c.to))
		}
		told[c] = true
	}
	for _, w := range t.Waits(ctx, times) {
		tally.Total++
		if w.Lost() {
			tell(change{t.stopIndex(w.Stop), t.named[w.From][0].route, t.named[w.To][0].route}, true, w.Before, w.After)
		}
	}
	t.eachChange(ctx, func(from, to event, least int) bool {
		// A passenger takes whichever trip of the route comes first.
		var pairs [][2]event
		for _, s := range t.series[to.route] {
			pairs = append(pairs, [2]event{from, {s, to.index}})
		}
		before := t.bestWait(t.Times, pairs, least)
		after := t.bestWait(times, pairs, least)
		if after > before && t.Minutes(after-before) >= keep.MuchLonger.Minutes() {
			tell(change{t.stop(from), from.route, to.route}, false, before, after)
		}
		return true
	})
}

func (t *Timetable) tallyCorridors(ctx context.Context, tally *Tally, times model.Times) {
	for _, corridor := range t.corridors() {
		tally.Total++
		_, before := t.closest(ctx, t.Times, corridor)
		pair, after := t.closest(ctx, times, corridor)
		if after >= before {
			continue
		}
		a := pair[0].route
		b := pair[1].route
		text := fmt.Sprintf("the least interval, between %s and %s, shrinks", t.Leaving(a), t.Leaving(b))
		if a == b {
			text = fmt.Sprintf("the least interval of %s shrinks", t.Leaving(a))
		}
		tally.add(after < keep.LeastInterval(before), t.lossAt(t.stop(pair[0]), text, before, after, a, b))
	}
}

func (t *Timetable) tallyOvertakings(ctx context.Context, tally *Tally, times model.Times) {
	eachPair(ctx, t.departuresByWay(), func(a, b event) {
		if !t.inOrder(a, b) {
			return
		}
		tally.Total++
		if lead(times, a, b) < 0 {
			tally.add(true, t.lossOn(b, "overtakes", a))
		}
	})
}

func (t *Timetable) tallyCrossings(ctx context.Context, tally *Tally, times model.Times) {
	t.eachOpposingPair(ctx, func(a, b event) {
		tally.Total++
		if meets(times, a, b) {
			loss := t.lossOn(a, "meets", b)
			loss.Text += ", where no trips meet today"
			tally.add(true, loss)
		}
	})
}

func (t *Timetable) tallyLayovers(tally *Tally, s *model.Schedule) {
	untimed, _ := t.untimedTrips()
	after := shortestTurns(t.Model, s)
	for r, layover := range t.layovers() {
		if layover <= 0 || untimed[t.lastStop(r)] > 0 { // today's turns are not known where empty runs were added
			continue
		}
		tally.Total++
		if after[r] < layover {
			tally.add(true, t.lossAt(t.lastStop(r), "the layover of "+t.LineName(t.Routes[r].Line)+" falls", layover, after[r], r))
		}
	}
}

// tallyRequirements has the verifier judge what keeping a quality would require.
func (t *Timetable) tallyRequirements(ctx context.Context, tally *Tally, p *plan.Plan) error {
	findings, err := plan.Assess(t.requirementsOf(ctx, tally.Quality), p)
	for _, finding := range findings {
		tally.Total++
		if !finding.Met {
			tally.add(true, keep.Loss{Text: finding.Requirement + ", but " + finding.Outcome})
		}
	}
	return err
}

// requirementsOf returns a line plan that requires one quality and nothing else. Of intervals it has only the headways.
func (t *Timetable) requirementsOf(ctx context.Context, quality keep.Quality) *lineplan.LinePlan {
	k := t.keeper(t.Source)
	k.activitiesOnly = true
	k.out.FixedTimes = nil
	k.out.Connections = nil
	k.out.Intervals = nil
	k.out.Turns = nil
	k.out.Activities = nil
	k.out.Demand = nil // checking it again takes time
	clear(k.activities)
	for i := range k.out.Lines {
		k.out.Lines[i].Symmetry = nil
	}
	for i := range k.out.Stops {
		k.out.Stops[i].MaxTurn = nil
		k.out.Stops[i].Platforms = nil
	}
	if quality == keep.Intervals {
		k.keepHeadways(ctx)
	} else {
		k.keep(ctx, quality)
	}
	return k.out
}
