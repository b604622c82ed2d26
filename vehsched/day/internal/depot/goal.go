package depot

import (
	"math"
	"slices"
)

// goal is a weighted sum of the aims, with the rows that limit the blocks of each kind.
type goal struct {
	perKind            []float64
	perSecond, perKept float64
	// rows start with the problem's capacities.
	rows []row
	// scale is about what one more vehicle costs.
	scale float64
	// What it costs to leave out a job, and to break a row by 1. No weight and no price is higher.
	perMissing, perBreach float64
	// fleet is the vehicles that are thought to be needed.
	fleet int
}

// row says that the blocks, each times its kind's factor, add up to at most a limit.
// The factors and the limit are all negative in a row that asks for at least so much.
type row struct {
	factors []float64
	limit   float64
}

func (p *Problem) newGoal(perVehicle, scale float64, fleet int) goal {
	const vehiclesForABreach = 8
	g := goal{perKind: slices.Repeat([]float64{perVehicle}, len(p.Kinds)), scale: scale, fleet: fleet}
	g.perBreach = vehiclesForABreach * scale
	g.perMissing = 2 * g.perBreach
	for _, capacity := range p.Capacities {
		r := row{make([]float64, len(p.Kinds)), float64(capacity.Count)}
		for kind, counts := range capacity.Kinds {
			if counts {
				r.factors[kind] = 1
			}
		}
		g.rows = append(g.rows, r)
	}
	return g
}

// fleetGoal counts vehicles.
func (p *Problem) fleetGoal(vehicles int) goal { return p.newGoal(1, 1, vehicles) }

// shortfallGoal counts the blocks beyond the capacities.
func (p *Problem) shortfallGoal() goal {
	g := p.newGoal(0, 1, len(p.Jobs))
	g.perBreach = 1
	return g
}

// fullGoal weighs all aims in seconds, each several times as much as a step in the
// next is likely to be worth. Plans are compared by the aims themselves, so poor
// weights can only cost time. Its last two rows ask for the vehicles and the
// cost that are given, as a fraction of a vehicle less is of no use.
func (p *Problem) fullGoal(vehicles int, cost float64) goal {
	const (
		keptPerRound    = 3
		costPerRound    = 8
		vehiclePerRound = 12
	)
	round := p.typicalRound()
	var g goal
	if p.OnlySeconds {
		g = p.newGoal(0, round, vehicles)
	} else {
		perKept, before := 0.0, round
		if slices.ContainsFunc(p.Jobs, func(j Job) bool { return slices.ContainsFunc(j.Turns, func(t Turn) bool { return t.Kept }) }) {
			perKept = keptPerRound * round
			before = 2 * perKept
		}
		perCost := costPerRound * before / p.costStep()
		perVehicle := vehiclePerRound*before + 3*perCost*p.mostCost()
		g = p.newGoal(perVehicle, perVehicle, vehicles)
		g.perKept = perKept
		for kind, k := range p.Kinds {
			g.perKind[kind] += perCost * k.Cost
		}
	}
	g.perSecond = 1
	fleet := row{slices.Repeat([]float64{-1}, len(p.Kinds)), -float64(max(vehicles, p.Enough))}
	costs := row{make([]float64, len(p.Kinds)), 0}
	most := p.mostCost()
	if most > 0 {
		for kind, k := range p.Kinds {
			costs.factors[kind] = -k.Cost / most
		}
		costs.limit = -cost / most
	}
	g.rows = append(g.rows, fleet, costs)
	return g
}

func (p *Problem) mostCost() float64 {
	most := 0.0
	for _, k := range p.Kinds {
		most = max(most, k.Cost)
	}
	return most
}

// costStep returns the smallest difference in cost that is worth weighing.
func (p *Problem) costStep() float64 {
	const finest = 8
	step := math.Inf(1)
	for _, a := range p.Kinds {
		for _, b := range p.Kinds {
			if a.Cost > b.Cost {
				step = min(step, a.Cost-b.Cost)
			}
		}
	}
	return max(step, p.mostCost()/finest)
}

// typicalRound returns the mean seconds from a depot to a job and back.
func (p *Problem) typicalRound() float64 {
	const withoutDepots = 3600
	sum, count := 0.0, 0.0
	for depot := range p.Depots {
		for job := range int32(len(p.Jobs)) {
			seconds := p.pullOut(depot, job).Seconds + p.pullIn(depot, job).Seconds
			if seconds < Never {
				sum += float64(seconds)
				count++
			}
		}
	}
	if p.OnlySeconds {
		return max(sum/max(count, 1), 1)
	}
	return max(sum/max(count, 1), withoutDepots)
}

// opening returns what it costs, at some prices, to start a block of a kind.
func (g *goal) opening(kind int, rowPrices []float64) float64 {
	cost := g.perKind[kind]
	for i, r := range g.rows {
		cost += rowPrices[i] * r.factors[kind]
	}
	return cost
}

func (g *goal) cost(b Block) float64 {
	return g.perKind[b.Kind] + g.perSecond*float64(b.Seconds) - g.perKept*float64(b.Kept)
}

func (g *goal) reducedCost(b Block, at prices) float64 {
	cost := g.cost(b) - g.perKind[b.Kind] + g.opening(b.Kind, at.rows)
	for _, job := range b.Jobs {
		cost -= at.jobs[job]
	}
	return cost
}

// worth returns the weights less the prices times their limits.
func (g *goal) worth(at prices) float64 {
	worth := 0.0
	for _, weight := range at.jobs {
		worth += weight
	}
	for i, r := range g.rows {
		worth -= at.rows[i] * r.limit
	}
	return worth
}

// less returns the goal for the jobs that some blocks leave.
func (g goal) less(blocks []Block) goal {
	g.rows = slices.Clone(g.rows)
	g.fleet -= len(blocks)
	for i := range g.rows {
		r := &g.rows[i]
		for _, block := range blocks {
			r.limit -= r.factors[block.Kind]
		}
	}
	return g
}
