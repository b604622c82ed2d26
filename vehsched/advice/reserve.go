package advice

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/delay"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Reserve is how much the last step's fleet can have, as [vehsched.Reserve] adds it to the line plan.
type Reserve struct {
	Text string `json:"text"`
	// Options have ever more reserve and ever more changed lines.
	Options []ReserveOption `json:"options"`
	// Proven says that a minute more than the last of them, or than none, needs another vehicle.
	Proven bool `json:"proven"`
	// Full says that more would ask nothing further: no turn is then shorter than its line's shortest there today.
	Full bool `json:"full"`
}

// ReserveOption is a plan with some reserve, and no more vehicles than the last step.
type ReserveOption struct {
	Reserve      int `json:"reserve"`
	ChangedLines int `json:"changed_lines"`
	// MoreLines is how many more those are than the step's.
	MoreLines int        `json:"more_lines"`
	Plan      *plan.Plan `json:"plan"`
}

const (
	mostReserveMinutes = 10
	// reserveParts gives the search one in so many parts of the time left, and of the work of the ways.
	reserveParts = 4
)

// findReserve asks for a minute more at a time, each time from the plan before.
func (a *adviser) findReserve(ctx context.Context) {
	if len(a.Steps) == 0 {
		return
	}
	ctx, cancel := effort.PartOf(ctx, reserveParts)
	defer cancel()
	// A search for ways looks for less than the advice's fleet, so it gets a copy with one more.
	own := *a
	above := Advice{TodayVehicles: a.TodayVehicles, Vehicles: a.Vehicles + 1}
	own.Advice = &above
	work := a.waysWork() / reserveParts
	w := &waySearch{adviser: &own, work: work, patience: work / 2}
	r := &Reserve{Options: []ReserveOption{}}
	asked := a.m
	for minutes := 1; minutes <= mostReserveMinutes && !w.spent(ctx); minutes++ {
		l, err := vehsched.Reserve(a.m.Source, a.given, minutes*a.minute())
		if err != nil {
			break
		}
		p := a.problemOf(l, a.options.Near)
		r.Full = slices.EqualFunc(p.m.Routes, asked.Routes, func(x, y model.Route) bool { return x.Turnaround == y.Turnaround })
		if r.Full {
			break
		}
		asked = p.m
		option := w.withReserve(ctx, p)
		if option == nil {
			r.Proven = w.hopeless
			break
		}
		option.Reserve = minutes * a.minute()
		option.MoreLines = max(0, option.ChangedLines-a.Steps[len(a.Steps)-1].ChangedLines)
		r.Options = append(slices.DeleteFunc(r.Options, func(o ReserveOption) bool { return o.MoreLines >= option.MoreLines }), *option)
	}
	r.Text = a.reserveWords(r)
	a.Reserve = r
}

// withReserve returns a plan for a problem that has the fleet, and makes it the search's last.
func (w *waySearch) withReserve(ctx context.Context, p problem) *ReserveOption {
	s := w.matched(p.m, w.last.Times)
	if s == nil || p.m.Vehicles(s) >= w.Vehicles || w.verified(p.m, s, p.near) == nil {
		all := []int{0}
		w.obstacle = obstacle{concede: func([]int) problem { return p }, needs: func(*model.Schedule) []int { return all }}
		found := w.reach(ctx, all)
		if found == nil {
			return nil
		}
		s = w.approach(ctx, *found).schedule
	}
	turns.Resemble(p.m, s, w.today.Next, w.options.Rule)
	verified := w.verified(p.m, s, p.near)
	if verified == nil {
		return nil
	}
	w.last = s
	verified.TravelTime = w.travelTime(s.Times)
	delay.Describe(p.m, s, cmp.Or(w.options.Delay, vehsched.DefaultDelay), verified)
	distance, _ := p.m.Distance(s.Times)
	return &ReserveOption{ChangedLines: distance.Changed, Plan: verified}
}

func (a *adviser) reserveWords(r *Reserve) string {
	fleet := words.Count(a.Vehicles, "vehicle")
	noun := "reserve"
	for route := range a.m.Routes {
		if a.m.Reserve(route) > 0 {
			noun = "further reserve"
		}
	}
	var phrases []string
	for _, o := range r.Options {
		price := "with no more changed lines"
		if o.MoreLines > 0 {
			price = "for " + words.Count(o.MoreLines, "more changed line")
		}
		phrases = append(phrases, a.minutes(o.Reserve)+" "+price)
	}
	switch {
	case phrases == nil && r.Full:
		return fmt.Sprintf("With %s, no turn is shorter than its line's shortest there today", fleet)
	case phrases == nil && r.Proven:
		return fmt.Sprintf("With %s there is no minute of %s, and that is proven", fleet, noun)
	case phrases == nil:
		return fmt.Sprintf("With %s no minute of %s was found", fleet, noun)
	}
	text := fmt.Sprintf("With %s, turns can have a %s of %s", fleet, noun, words.And(phrases, len(phrases)))
	switch {
	case r.Full:
		return text + "; then none is shorter than its line's shortest there today"
	case r.Proven:
		return text + "; more is proven to need another vehicle"
	}
	return text
}
