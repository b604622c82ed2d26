package vehsched

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/passenger"
	"github.com/taktfleet/taktfleet/vehsched/internal/today"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Comparison says how a plan differs from today's timetable. Times count the line plan's units.
type Comparison struct {
	Lines  int         // that carry passengers
	Shifts []LineShift // of the changed lines, in the line plan's order
	// Connections are today's: those that the line plan requires or the input marks, and the short changes.
	Connections []ConnectionWait
	// Losses are the qualities of which the plan gives up something, in the order of [Qualities].
	Losses []Loss
	// GivenUp has each of those losses, and also those that [Keep] allows: intervals that
	// shrink a little, and waits of any length that grow by [keep.MuchLonger].
	GivenUp keep.Losses
	// TravelBefore and TravelAfter are the passengers' totals, where there is demand.
	TravelBefore, TravelAfter float64
}

// LineShift is how far a line has moved. Evenly spaced trips may take each other's
// place, so beyond half their interval this is less than the shift that [plan.Near] limits.
type LineShift struct {
	Line    string
	Largest int
	// Forward and Backward range over the shifts of all events of a direction, the short way
	// round the clock. Earlier is negative. If Min equals Max, the direction has moved as a whole.
	Forward, Backward lineplan.Duration
}

// ConnectionWait is a connection, with the range that keeps it, and the shortest wait that is
// long enough to change: today and in the plan.
type ConnectionWait struct {
	lineplan.Connection
	Before, After int
}

// Lost reports whether the connection works today and not in the plan.
func (c ConnectionWait) Lost() bool {
	return today.Wait(c).Lost()
}

// Loss is what a plan gives up of one quality, and [Keep] would have kept.
type Loss struct {
	Quality Quality
	Lost    []string // each in a planner's words
	Of      int      // how many there are today, lost or not
}

// Compare says how a plan of a line plan differs from today's timetable.
func Compare(ctx context.Context, linePlan *lineplan.LinePlan, now Today, p *plan.Plan) (*Comparison, error) {
	before, err := now.read(linePlan)
	if err != nil {
		return nil, err
	}
	if p == nil || !p.Found() {
		return nil, errors.New("there is no plan to compare")
	}
	times, err := timesInService(before.Model, p.Trips)
	if err != nil {
		return nil, fmt.Errorf("the plan to compare: %w", err)
	}
	c := &Comparison{}
	for _, line := range linePlan.Lines {
		if line.RunsToday() {
			c.Lines++
		}
	}
	for _, shift := range before.Shifts(times) {
		c.Shifts = append(c.Shifts, LineShift(shift))
	}
	for _, wait := range before.Waits(ctx, times) {
		c.Connections = append(c.Connections, ConnectionWait(wait))
	}
	if err := c.addLosses(ctx, before, p, times); err != nil {
		return nil, fmt.Errorf("the plan to compare: %w", err)
	}
	travelBefore, _ := passenger.Route(ctx, before.Model, before.Times)
	travelAfter, _ := passenger.Route(ctx, before.Model, times)
	c.TravelBefore = travelBefore.Total
	c.TravelAfter = travelAfter.Total
	if slices.ContainsFunc(linePlan.Lines, func(line lineplan.Line) bool { return line.New }) {
		c.TravelBefore = 0 // today's timetable is not one of these lines
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Comparison) addLosses(ctx context.Context, before *today.Timetable, p *plan.Plan, times model.Times) error {
	m := before.Model
	after := countedSchedule(m, turns.Complete(m, times))
	cycles, err := cyclesOf(m, p.Circulations)
	if err == nil {
		after.Next = model.NextOf(cycles, len(m.Trips))
	}
	tallies, err := before.Tallies(ctx, p, after)
	c.GivenUp = today.GivenUp(tallies)
	for _, tally := range tallies {
		loss := Loss{Quality: Quality(tally.Quality), Of: tally.Total}
		for _, lost := range tally.Keepable {
			loss.Lost = append(loss.Lost, lost.Text)
		}
		if len(loss.Lost) > 0 {
			c.Losses = append(c.Losses, loss)
		}
	}
	return err
}

// String counts what is lost, as in "3 of 80 connections lost".
func (l Loss) String() string {
	phrase := map[Quality][2]string{
		KeepConnections: {"connection", "lost"},
		KeepIntervals:   {"interval", "cut short"},
		KeepSymmetry:    {"symmetric line", "no longer symmetric"},
		KeepLocks:       {"locked time", "moved"},
		KeepOrder:       {"pair", "of trips with a new overtaking"},
		KeepCrossings:   {"pair", "of trips with a moved crossing"},
		KeepPlatforms:   {"stop", "short of platforms"},
		KeepLayovers:    {"layover", "cut short"},
	}[l.Quality]
	return fmt.Sprintf("%d of %s %s", len(l.Lost), words.Count(l.Of, phrase[0]), phrase[1])
}
