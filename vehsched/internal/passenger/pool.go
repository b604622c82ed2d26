package passenger

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

const (
	// firstTier is the number of flows in the first tier; each further one has tierGrowth times as many.
	firstTier  = 200
	tierGrowth = 3
	// caution is how many times its usual gain the later tiers are allowed for.
	caution = 3
)

// Pool prices moves without routing: each flow takes the quickest of a few paths
// that were quickest in earlier timetables. Its total is exact after Reroute,
// and never below the true one.
//
// The flows are split into tiers, the largest first. Most moves are so bad for
// the first tiers that the others need not be asked.
type Pool struct {
	*clock
	router *router
	tiers  []*tier
	places []place // by flow
	total  float64

	// The move: what it changed, and how many tiers have seen it.
	moved    []movedNodes
	wasTimes []int
	asked    int
	wasTotal float64
	traced   []ride
}

// place says where the pool keeps a flow.
type place struct{ tier, flow int32 }

// movedNodes are those of one chain that a move has changed, and any between them.
type movedNodes struct {
	first, end int
	reshaped   bool
}

// NewPool returns a pool for a network in which every event has a node. It is ready for Reroute.
func NewPool(net *network.Network, d *Demand) *Pool {
	p := &Pool{clock: newClock(net), router: newRouter(d), places: make([]place, len(d.flows))}
	order := make([]int, len(d.flows))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(d.flows[b].passengers, d.flows[a].passengers) })
	for size := firstTier; len(order) > 0; size *= tierGrowth {
		if 2*size > len(order) {
			size = len(order)
		}
		// Flows from one origin share parts, so they are best kept together.
		slices.Sort(order[:size])
		passengers := make([]float64, size)
		for i, flow := range order[:size] {
			p.places[flow], passengers[i] = place{int32(len(p.tiers)), int32(i)}, d.flows[flow].passengers
		}
		p.tiers, order = append(p.tiers, newTier(p.clock, passengers)), order[size:]
	}
	return p
}

// Total returns the travel time of all passengers on the pool's paths.
func (p *Pool) Total() float64 {
	return p.total
}

// TakeWork returns the work done since it was last called.
func (p *Pool) TakeWork() int64 {
	work := p.work + p.router.work
	p.work, p.router.work = 0, 0
	return work
}

// Reroute goes to a timetable and adds each flow's quickest path. If it is
// cancelled it reports false, and the total may be too high.
func (p *Pool) Reroute(ctx context.Context, nodes []int) bool {
	for node, time := range nodes {
		p.set(node, time)
	}
	p.router.setTimes(p.net.Times(nodes))
	travel, done := p.router.route(ctx, func(flow int, node int32) {
		at := p.places[flow]
		p.tiers[at.tier].remember(at.flow, p.trace(node))
	})
	p.total = 0
	for _, t := range p.tiers {
		p.total += t.index()
	}
	if done {
		p.total = travel.Total // the same but for rounding
	}
	return done
}

// trace follows the router back from an arrival, and returns the rides in order.
func (p *Pool) trace(node int32) []ride {
	r := p.router
	p.traced = p.traced[:0]
	for node >= 0 {
		alight := r.legs[node/2]
		for node&1 == 1 {
			node = r.previous[node]
		}
		board := r.legs[node/2]
		for node >= 0 && node&1 == 0 {
			node = r.previous[node]
		}
		chain := p.net.ChainOf[board.trip]
		first := p.net.Chains[chain].FirstTrip
		own := ride{chain: chain, board: p.net.Event(first, 2*board.index), alight: p.net.Event(first, 2*alight.index+1)}
		if node >= 0 {
			own.transfer, own.penalty = r.transfer[board.boardAt], r.penalty
		}
		p.traced = append(p.traced, own)
		p.work += int64(3 + (alight.index-board.index)/2)
	}
	slices.Reverse(p.traced)
	return p.traced
}

// Begin starts a move.
func (p *Pool) Begin() {
	p.moved, p.wasTimes, p.asked, p.wasTotal = p.moved[:0], p.wasTimes[:0], 0, p.total
}

// Move gives the nodes of a chain the times base + offsets. Unless it is
// reshaped, they must all move by the same amount.
func (p *Pool) Move(chain, base int, offsets []int, reshaped bool) {
	first := p.net.Chains[chain].First
	for len(offsets) > 0 && p.time[first] == base+offsets[0] {
		first, offsets = first+1, offsets[1:]
	}
	for len(offsets) > 0 && p.time[first+len(offsets)-1] == base+offsets[len(offsets)-1] {
		offsets = offsets[:len(offsets)-1]
	}
	p.moved = append(p.moved, movedNodes{first, first + len(offsets), reshaped})
	p.wasTimes = append(p.wasTimes, p.time[first:first+len(offsets)]...)
	for i, offset := range offsets {
		p.set(first+i, base+offset)
	}
	p.work += int64(2 + len(offsets)/2)
}

// Rise returns what the move adds to the total. It gives up, with an infinite
// value, once that is unlikely to be within allowed; TakeBack must then follow.
func (p *Pool) Rise(allowed float64) float64 {
	rise := 0.0
	for _, t := range p.tiers {
		if rise-caution*t.usualGain > allowed && p.asked > 0 {
			return math.Inf(1)
		}
		t.rise = t.update(p.moved)
		rise += t.rise
		p.asked++
	}
	rest := 0.0
	for _, t := range slices.Backward(p.tiers) {
		const memory = 0.01
		if rest += t.rise; rest < 0 {
			t.usualGain += memory * (-rest - t.usualGain)
		}
	}
	p.total += rise
	return rise
}

// TakeBack undoes the move.
func (p *Pool) TakeBack() {
	was := p.wasTimes
	for _, nodes := range p.moved {
		for i, time := range was[:nodes.end-nodes.first] {
			p.set(nodes.first+i, time)
		}
		was = was[nodes.end-nodes.first:]
	}
	for _, t := range p.tiers[:p.asked] {
		t.takeBack()
	}
	p.total = p.wasTotal
}

// Change is a change between two chains. Its wait is the time from node From to
// node To, less Lead, modulo Period.
type Change struct {
	From, To, Lead, Period int
	// Passengers counts those who use it, and a part of those who have done so.
	Passengers float64
}

// Changes lists the changes of the larger flows, as of the last Reroute.
func (p *Pool) Changes() []Change {
	const tiers = 3
	var changes []Change
	known := map[hop]int{}
	for _, t := range p.tiers[:min(tiers, len(p.tiers))] {
		for id, load := range t.loads() {
			if load == 0 {
				continue
			}
			for _, h := range t.hopsOf(&t.parts[id]) {
				index, found := known[h]
				if !found {
					index, known[h] = len(changes), len(changes)
					changes = append(changes, Change{From: int(h.from), To: int(h.to), Lead: int(h.lead), Period: int(h.period)})
				}
				changes[index].Passengers += load
				p.work += 3
			}
		}
	}
	return changes
}
