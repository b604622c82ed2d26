package spacing

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
)

// A visit to a block starts short, so that easy ones end early, and grows with each
// pass over the tree.
const (
	firstVisit   = 10_000
	longestVisit = 1_000_000
)

const (
	// maxCells is the most arcs times period; the searches need some words for each.
	maxCells = 1 << 22
	// maxPlacedTrips is the most trips at all offsets of all routes, which one step may look at.
	maxPlacedTrips = 1 << 25
	// maxReductionWork ends each way to simplify a huge graph, whose blocks then stay larger.
	maxReductionWork = 50_000_000
	workPerPort      = 10
)

// Solver narrows the range of a component's fewest vehicles. It is for one goroutine.
type Solver struct {
	m      *model.Model
	random *rand.Rand

	runs        []run
	absorptions []absorption
	arcs        []arc
	runOf       []int    // by arc
	blocks      []*block // each before its parent

	next  int // the block to visit
	visit int64
}

// Applies reports whether a solver can tell more than the Euler bound of these
// routes, in reasonable memory and steps. If all are free, or even at one frequency, an Euler
// tour needs no wait but one.
func Applies(m *model.Model, routes []int) bool {
	var frequencies []int
	arcs, placedTrips := 0, 0
	for _, index := range routes {
		frequency := 1
		if m.Routes[index].Even {
			frequency = m.Routes[index].Frequency
		}
		frequencies, arcs = append(frequencies, frequency), arcs+m.Routes[index].Frequency/frequency
		placedTrips += frequency * newRhythm(m.Period, frequency).cycle
	}
	return slices.Min(frequencies) < slices.Max(frequencies) && arcs <= maxCells/m.Period && placedTrips <= maxPlacedTrips
}

// New takes the model of one balanced component. It returns at once.
func New(m *model.Model, seed uint64) *Solver {
	return &Solver{m: m, random: rand.New(rand.NewPCG(seed, 0x7370616365)), visit: firstVisit}
}

// Run goes on until the range is closed, or for about so much work, and returns the
// work done. The other methods need one call of it.
func (s *Solver) Run(ctx context.Context, work int64) int64 {
	meter := effort.NewMeter(ctx)
	if s.blocks == nil {
		s.start(&meter)
	}
	for s.Bound() < s.Vehicles() && !meter.Past(work) {
		c := s.blocks[s.next]
		c.raiseToWeights()
		c.refute(&meter, meter.Work+s.visit)
		c.find(&meter, meter.Work+s.visit/2, s.random)
		meter.Work += int64(workPerPort * len(c.ports))
		s.next = (s.next + 1) % len(s.blocks)
		if s.next == 0 {
			s.visit = min(2*s.visit, longestVisit)
		}
	}
	return meter.Work
}

func (s *Solver) start(meter *effort.Meter) {
	s.runs = runsOf(s.m)
	s.absorptions = absorbFree(s.runs, meter)
	s.arcs, s.runOf = arcsOf(s.m.Period, s.runs)
	s.blocks = newTree(s.arcs, followers(s.arcs, len(s.m.Terminals), meter), len(s.m.Terminals))
	for _, c := range s.blocks {
		c.start()
		meter.Work += int64(c.period * c.terminals)
	}
}

func (s *Solver) root() *block { return s.blocks[len(s.blocks)-1] }

// Bound returns the vehicles that every plan for the component needs.
func (s *Solver) Bound() int { return s.root().low / s.m.Period }

// Vehicles returns the most vehicles that Schedule needs.
func (s *Solver) Vehicles() int { return s.root().high / s.m.Period }

// mostEasyPorts is the size up to which the exact search mostly finishes a block.
const mostEasyPorts = 28

// Promising reports whether the blocks that are still open are small.
func (s *Solver) Promising() bool {
	return !slices.ContainsFunc(s.blocks, func(c *block) bool { return c.low < c.high && len(c.ports) > mostEasyPorts })
}

// Schedule returns the best one so far. It keeps the spacing and runs at full speed.
func (s *Solver) Schedule() *model.Schedule {
	runs := slices.Clone(s.runs)
	offsets := make([]int, len(s.arcs))
	s.place(s.root(), 0, offsets)
	for i, a := range s.arcs {
		r := &runs[s.runOf[i]]
		for repetition := range a.frequency {
			r.departures = append(r.departures, offsets[i]+a.time(0, repetition))
		}
	}
	for _, a := range slices.Backward(s.absorptions) {
		a.undo(runs)
	}
	times := make(model.Times, len(s.m.Trips))
	for trip, t := range s.m.Trips {
		times[trip] = s.m.Routes[t.Route].Fastest(runs[t.Route].departures[t.Repetition])
	}
	return &model.Schedule{Times: times, Next: turns.Match(s.m, times)}
}

// place sets the offsets of a branch's arcs, turned round the clock by so much.
func (s *Solver) place(c *block, turned int, offsets []int) {
	for i, p := range c.ports {
		offset := c.offsets[i] + turned
		for k, index := range p.ring {
			offsets[index] = model.Mod(offset, c.period)
			if k < len(p.below) {
				// The branch's vehicles leave its time after they have come.
				branch := p.below[k]
				offset += p.offset(s.arcs[index].weight + branch.high)
				s.place(branch, offset-branch.offsets[0], offsets)
			}
		}
	}
}
