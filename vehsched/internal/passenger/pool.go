package passenger

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// pathsPerFlow is how many paths the pool remembers for a flow.
const pathsPerFlow = 6

// ride is the part of a path on one chain. It names no repetition: passengers
// take whichever comes next.
type ride struct {
	board, alight int32 // events
	chain         int32
	transfer      int32 // the least time before boarding, on the clock
}

// path is one way for a flow to travel.
type path struct {
	flow, first, end int32 // the last two index rides
	starts           int32 // how many repetitions of the first ride can differ in time
	changes          int   // the least transfer times and the penalties
	time             int
	seen             int64 // the last move that timed it
}

// paths holds the paths of every flow, the most recently quickest first.
type paths struct {
	rides  []ride
	list   []path
	ofFlow []span
}

// pool prices moves without routing: each flow takes the quickest of a few paths
// that were quickest in earlier timetables. Its total is exact after reroute, and
// never below the true one.
type pool struct {
	*timetable
	paths
	router   *router
	spare    paths
	quickest []int // by flow
	total    float64
	// users[usersFrom[e]:usersFrom[e+1]] are the paths that board or alight at e.
	usersFrom, users []int32

	move               int64
	flowSeen           []int64
	oldPaths, oldFlows []oldTime
	oldTotal           float64
	work               int64
}

type oldTime struct{ index, time int }

func newPool(t *timetable, d *demand) *pool {
	flows := len(d.flows)
	return &pool{
		timetable: t, router: newRouter(d), paths: paths{ofFlow: make([]span, flows)},
		quickest: make([]int, flows), flowSeen: make([]int64, flows), usersFrom: make([]int32, len(t.time)+2),
	}
}

// reroute adds each flow's quickest path. It reports false if it was cancelled.
func (p *pool) reroute(ctx context.Context) bool {
	fresh := &p.spare
	fresh.rides, fresh.list = fresh.rides[:0], fresh.list[:0]
	fresh.ofFlow = append(fresh.ofFlow[:0], make([]span, len(p.ofFlow))...)
	p.router.setTimes(p.expand(p.time))
	if _, done := p.router.route(ctx, p.renew); !done {
		return false
	}
	p.paths, p.spare = p.spare, p.paths
	p.index()
	for i := range p.list {
		p.list[i].time = p.timeOf(&p.list[i])
	}
	p.total = 0
	for i, f := range p.router.flows {
		p.quickest[i] = p.least(i)
		p.total += float64(f.passengers * float64(p.quickest[i]))
	}
	p.work, p.router.work = p.work+p.router.work+3*int64(len(p.rides)), 0
	return true
}

// renew puts a flow's quickest path into the spare paths, and then its old ones.
func (p *pool) renew(flow int, node int32) {
	fresh, first := &p.spare, len(p.spare.list)
	quickest := p.trace(flow, node)
	fresh.list = append(fresh.list, quickest)
	for _, old := range p.list[p.ofFlow[flow].first:p.ofFlow[flow].end] {
		rides := p.rides[old.first:old.end]
		if len(fresh.list)-first < pathsPerFlow && !slices.Equal(rides, fresh.rides[quickest.first:quickest.end]) {
			old.first, old.end = int32(len(fresh.rides)), int32(len(fresh.rides)+len(rides))
			fresh.rides, fresh.list = append(fresh.rides, rides...), append(fresh.list, old)
		}
	}
	fresh.ofFlow[flow] = span{first, len(fresh.list)}
}

// trace follows the router back from an arrival and adds the rides to the spare paths.
func (p *pool) trace(flow int, node int32) path {
	r, fresh := p.router, &p.spare
	result := path{flow: int32(flow), first: int32(len(fresh.rides))}
	for node != model.None {
		alight := r.legs[node/2]
		for node&1 == 1 {
			node = r.previous[node]
		}
		board := r.legs[node/2]
		for node != model.None && node&1 == 0 {
			node = r.previous[node]
		}
		first := p.chainOfTrip(board.trip).first
		step := ride{board: int32(first + 2*board.index), alight: int32(first + 2*alight.index + 1), chain: int32(p.tripChain[board.trip])}
		if node != model.None {
			step.transfer = int32(r.transfer[board.boardAt] % p.period)
			result.changes += r.transfer[board.boardAt] + r.penalty
		}
		fresh.rides = append(fresh.rides, step)
		p.work += int64(2 + alight.index - board.index)
	}
	result.end = int32(len(fresh.rides))
	slices.Reverse(fresh.rides[result.first:])
	result.starts = int32(p.starts(fresh.rides[result.first:]))
	return result
}

// starts returns after how many repetitions of the first ride all rides repeat.
func (p *pool) starts(rides []ride) int {
	if len(rides) == 1 {
		return 1
	}
	common := p.period
	for _, r := range rides {
		common = model.GCD(common, len(p.chains[r.chain].offsets))
	}
	return len(p.chains[rides[0].chain].offsets) / common
}

// index lists the paths by event, with a counting sort.
func (p *pool) index() {
	clear(p.usersFrom)
	for _, r := range p.rides {
		p.usersFrom[r.board+2]++
		p.usersFrom[r.alight+2]++
	}
	for i := 1; i < len(p.usersFrom); i++ {
		p.usersFrom[i] += p.usersFrom[i-1]
	}
	p.users = slices.Grow(p.users[:0], 2*len(p.rides))[:2*len(p.rides)]
	for i, path := range p.list {
		for _, r := range p.rides[path.first:path.end] {
			for _, event := range [2]int32{r.board, r.alight} {
				p.users[p.usersFrom[event+1]] = int32(i)
				p.usersFrom[event+1]++
			}
		}
	}
}

func (p *pool) usersOf(events span) []int32 {
	return p.users[p.usersFrom[events.first]:p.usersFrom[events.end]]
}

// timeOf returns a path's travel time from the best repetition of its first ride.
func (p *pool) timeOf(path *path) int {
	rides, time := p.rides[path.first:path.end], path.changes
	for _, r := range rides {
		time += p.time[r.alight] - p.time[r.board]
	}
	least := unreached
	for _, lag := range p.chains[rides[0].chain].offsets[:path.starts] {
		waited := 0
		for i := 1; i < len(rides); i++ {
			r := rides[i]
			ready := p.wrap(p.wrap(p.clock[rides[i-1].alight]+int(r.transfer)) + lag)
			late := p.between(p.clock[r.board], ready)
			wait := int(p.chains[r.chain].untilNext[late])
			waited, lag = waited+wait, p.wrap(late+wait)
		}
		least = min(least, waited)
	}
	p.work += int64(len(rides) + (len(rides)-1)*int(path.starts)/2)
	return time + least
}

func (p *pool) least(flow int) int {
	least := unreached
	for i := p.ofFlow[flow].first; i < p.ofFlow[flow].end; i++ {
		least = min(least, p.list[i].time)
	}
	if least == unreached {
		return 0
	}
	return least
}

// update brings the total up to date after the events of the spans have moved.
func (p *pool) update(spans []span) {
	p.move++
	p.oldPaths, p.oldFlows, p.oldTotal = p.oldPaths[:0], p.oldFlows[:0], p.total
	for _, s := range spans {
		for _, i := range p.usersOf(s) {
			if p.list[i].seen != p.move {
				p.retime(int(i))
			}
		}
	}
	for _, old := range p.oldFlows {
		p.quickest[old.index] = p.least(old.index)
		p.total += float64(p.router.flows[old.index].passengers * float64(p.quickest[old.index]-old.time))
	}
	p.work += int64(len(p.oldFlows) + len(p.oldPaths)/2)
}

func (p *pool) retime(i int) {
	path := &p.list[i]
	old := path.time
	if path.seen, path.time = p.move, p.timeOf(path); path.time == old {
		return
	}
	p.oldPaths = append(p.oldPaths, oldTime{i, old})
	if quickest := p.quickest[path.flow]; min(old, path.time) <= quickest && p.flowSeen[path.flow] != p.move {
		p.flowSeen[path.flow] = p.move
		p.oldFlows = append(p.oldFlows, oldTime{int(path.flow), quickest})
	}
}

// undo takes back the last update.
func (p *pool) undo() {
	for _, old := range p.oldPaths {
		p.list[old.index].time = old.time
	}
	for _, old := range p.oldFlows {
		p.quickest[old.index] = old.time
	}
	p.total = p.oldTotal
}
