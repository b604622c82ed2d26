package anneal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/passenger"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// hopeless is more travel time than a move can be expected to save, in the cost of a typical one.
const hopeless = 0.2

// travel is the objective and the goal of a short total travel time.
type travel struct {
	*Search
	pool *passenger.Pool
	hope float64 // the most that a move is expected to save
}

func (t *travel) leastRise() float64 {
	return -t.hope
}

func (t *travel) rise(allowed float64) float64 {
	t.pool.Begin()
	for _, index := range t.move.chains {
		c, nodes := &t.chains[index], &t.net.Chains[index]
		t.pool.Move(int(index), c.base, t.offsets[nodes.First:nodes.Last+1], c.reshaped)
	}
	rise := t.pool.Rise(allowed)
	t.work += t.pool.TakeWork()
	return rise
}

func (t *travel) takeBack() {
	t.pool.TakeBack()
}

func (t *travel) cost() float64 {
	return t.pool.Total()
}

// refresh routes the passengers afresh, and makes their changes the links.
func (t *travel) refresh(ctx context.Context) bool {
	done := t.pool.Reroute(ctx, t.nodes())
	if t.links == nil {
		t.links = make([][]link, len(t.chains))
	}
	for i := range t.links {
		t.links[i] = t.links[i][:0]
	}
	changes := t.pool.Changes()
	slices.SortStableFunc(changes, func(a, b passenger.Change) int { return cmp.Compare(b.Passengers, a.Passengers) })
	for _, c := range changes {
		if from, to := t.chainOf[c.From], t.chainOf[c.To]; from != to {
			l := link{c.From, c.To, c.Lead, c.Period, c.Passengers}
			t.links[from], t.links[to] = append(t.links[from], l), append(t.links[to], l)
		}
	}
	t.work += t.pool.TakeWork() + 20*int64(len(changes))
	return done
}

// typicalMove returns the mean effect of shifting a chain at random.
func (t *travel) typicalMove(ctx context.Context) float64 {
	const samples = 200
	sum, chains := 0.0, len(t.net.Chains)
	for i := 0; i < samples && ctx.Err() == nil; i++ {
		t.beginMove()
		t.shift(int32(i*chains/samples), t.rng.IntN(t.period))
		sum += math.Abs(t.rise(math.Inf(1)))
		t.takeBack()
		t.conclude(false)
	}
	// Where nobody changes, only runs and dwells count.
	return max(sum/samples, t.cost()/float64(200*chains), math.SmallestNonzeroFloat32)
}

func (t *travel) prepare(c *cooler) {
	t.hope, t.objectives = hopeless*c.typical, []objective{&t.stretch, t}
	t.mix = mix{mend: 0.1, focus: 0.1, reorder: 0.05, tighten: 0.2, carry: 0.3, pull: 0.4, reach: 3}
	if t.fleet.judge != nil {
		t.mix.reorder = 0.2
	}
	if t.today != nil {
		t.objectives = []objective{&t.stretch, t.today, t}
		t.mix.changed, t.mix.restore = 0.2, 0.3
	}
}

// cool moves on from shifting whole trips to fitting single runs and dwells. The
// price of stretching keeps those from soaking up the heat, and that of a change
// keeps the lines that gain nothing at today's times.
func (t *travel) cool(c *cooler, s style) {
	fading := t.temperature * (1 - c.done)
	t.stretch.price, t.mix.reshape = s.stiffness*fading*math.Sqrt(c.perUnit()), 0.2+0.35*c.done
	if t.fleet.spare > 0 {
		t.stretch.price /= 10
	}
	if t.today != nil {
		t.today.linePrice, t.today.shiftPrice = fading, 0
	}
}

func (t *travel) run(ctx context.Context, c *cooler, r round) *solution {
	return c.run(ctx, r)
}

// scheduleFor prefers few vehicles and short circulations, since turns are nothing to passengers.
func (t *travel) scheduleFor(_ *cooler, found *solution, rule plan.Rule) *model.Schedule {
	m, schedule := t.net.Model, t.scheduleOf(found.nodes, found.next)
	if rule == (plan.Rule{}) {
		return schedule
	}
	// Within the fleet limit the search has no reason to choose good turns.
	next, ok := turns.MatchRule(m, schedule.Times, rule)
	other := &model.Schedule{Times: schedule.Times, Next: next}
	if ok && m.Vehicles(other) < m.Vehicles(schedule) && t.net.Holds(other) {
		schedule = other
	}
	turns.Shorten(m, schedule, rule)
	return schedule
}

func (t *travel) polish(ctx context.Context) {
	t.dropUseless(ctx, t)
}
