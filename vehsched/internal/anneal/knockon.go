package anneal

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/delay"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/stock"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// knockOn is the objective and the goal of a delay that spreads little.
type knockOn struct {
	*Search
	tracker *delay.Tracker
	delay   float64 // in units
	hope    float64 // the most that a move is expected to save
	// whole lists all trips at each terminal, where a stand has only those of one copy.
	whole   []terminalTrips
	times   []int
	in, out []stock.Visit
}

type terminalTrips struct{ arrivals, departures []int }

func newKnockOn(s *Search, late time.Duration) *knockOn {
	m := s.net.Model
	k := &knockOn{Search: s, tracker: delay.NewTracker(m, late), delay: late.Seconds() / m.Source.Unit().Seconds()}
	for _, at := range s.net.Terminals(false) {
		k.whole = append(k.whole, terminalTrips{at.Arrivals, at.Departures})
	}
	s.links = make([][]link, len(s.chains))
	return k
}

func (k *knockOn) leastRise() float64 {
	return -k.hope
}

func (k *knockOn) rise(allowed float64) float64 {
	k.tracker.Begin()
	for _, index := range k.move.chains {
		c := &k.net.Chains[index]
		for trip := c.FirstTrip; trip < c.FirstTrip+c.Trips; trip++ {
			k.tracker.Move(trip, k.timesOf(trip))
		}
	}
	for _, index := range k.move.stands {
		k.eachTurn(&k.fleet.stands[index], k.tracker.Turn)
	}
	rise := k.tracker.Rise(allowed)
	k.work += k.tracker.TakeWork()
	return rise
}

func (k *knockOn) takeBack() {
	k.tracker.TakeBack()
}

// timesOf returns a trip's present times, until the next call.
func (k *knockOn) timesOf(trip int) []int {
	k.times = k.times[:0]
	for event := range 2 * len(k.net.Model.RouteOf(trip).Legs) {
		p := k.net.Event(trip, event)
		k.times = append(k.times, k.time(p.Node)+p.Offset)
	}
	return k.times
}

// eachTurn visits the present turns of a stand, and their waits. Where turns are implicit the vehicles
// leave in the order of their arrival, which spreads the waiting most evenly. The stand must have been swept.
func (k *knockOn) eachTurn(at *stand, visit func(trip, next, wait int)) {
	if at.explicit {
		visit(at.arrivals[0], at.departures[0], k.wait(at))
		return
	}
	trips := k.whole[k.chains[k.trips[at.arrivals[0]].chain].to]
	k.in = k.in[:0]
	k.out = k.out[:0]
	for i, arrival := range trips.arrivals {
		k.in = append(k.in, stock.In(model.Mod(k.ready(arrival), k.period), arrival))
		k.out = append(k.out, stock.Out(model.Mod(k.leaves(trips.departures[i]), k.period), trips.departures[i]))
	}
	slices.Sort(k.in)
	slices.Sort(k.out)
	turns := len(k.in)
	standing, gone := 0, 0 // the vehicles that must stand ready at time 0
	for i, arrival := range k.in {
		for gone < turns && k.out[gone].Time() < arrival.Time() {
			gone++
		}
		standing = max(standing, gone-i)
	}
	standing += min(at.least, 0)
	for i, arrival := range k.in {
		departure := k.out[model.Mod(i+standing, turns)]
		visit(arrival.Trip(), departure.Trip(), departure.Time()+model.FloorDiv(i+standing, turns)*k.period-arrival.Time())
	}
	k.work += int64(5 * turns)
}

func (k *knockOn) cost() float64 {
	return k.tracker.Total()
}

// present returns the timetable with its turns, and their waits.
func (k *knockOn) present() (*model.Schedule, []int) {
	s := &model.Schedule{Times: k.net.Times(k.nodes()), Next: make([]int, len(k.trips))}
	waits := make([]int, len(k.trips))
	for i := range k.fleet.stands {
		at := &k.fleet.stands[i]
		at.least, _ = k.sweep(at)
		k.eachTurn(at, func(trip, next, wait int) {
			s.Next[trip] = next
			waits[trip] = wait
		})
	}
	return s, waits
}

func (k *knockOn) refresh(ctx context.Context) bool {
	s, waits := k.present()
	done := k.tracker.Load(ctx, s, waits)
	k.work += k.tracker.TakeWork()
	return done
}

// typicalMove is what a few trips add whose delays each come to reach a few more.
func (k *knockOn) typicalMove(context.Context) float64 {
	const lateEnds = 24
	return lateEnds * k.delay
}

func (k *knockOn) prepare(c *cooler) {
	k.hope = hopeless * c.typical
	k.objectives = []objective{k}
	k.mix = mix{mend: 0.2, focus: 0.2, reorder: 0.08, rotate: 0.02, reshape: 0.3, carry: 0.4, reach: 3}
	if k.fleet.judge != nil {
		k.mix.reorder = 0.2
	}
	if k.today != nil {
		k.objectives = []objective{k.today, k}
		k.mix.changed = 0.2
		k.mix.restore = 0.3
	}
}

// cool keeps the lines that gain nothing at today's times.
func (k *knockOn) cool(c *cooler, _ style) {
	if k.today != nil {
		k.today.linePrice = k.temperature * (1 - c.done)
		k.today.shiftPrice = 0
	}
}

func (k *knockOn) polish(ctx context.Context) {
	k.dropUseless(ctx, k)
}

// run cools with the round's sight, and gives the result its true cost.
func (k *knockOn) run(ctx context.Context, c *cooler, r round) *solution {
	k.tracker.SetSight(cmp.Or(r.sight, delay.FullSight))
	found := c.run(ctx, r)
	k.tracker.SetSight(delay.FullSight)
	if found != nil && r.sight != (delay.Sight{}) {
		c.goTo(context.WithoutCancel(ctx), found)
		found = c.solution(k.cost())
	}
	return found
}

func (k *knockOn) scheduleFor(c *cooler, found *solution, _ plan.Rule) *model.Schedule {
	c.load(found.nodes, found.next)
	s, _ := k.present()
	return s
}
