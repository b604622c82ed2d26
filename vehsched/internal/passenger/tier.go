package passenger

// pathsPerFlow is how many paths the pool remembers for a flow.
const pathsPerFlow = 8

// tier holds the paths of some flows. Many paths share their first ride, their
// last one, or the changes between, so each such part is timed once for all.
type tier struct {
	*clock
	passengers []float64            // by flow
	paths      [][pathsPerFlow]path // by flow, the most recently quickest first
	times      [][pathsPerFlow]int  // of those paths
	quickest   []int                // by flow
	parts      []part
	hops       []hop
	known      map[partKey]int32
	mostParts  int // before the unused ones are dropped

	// The changes and the rides that depend on each node, and the paths that have each part.
	changesAt, ridesAt, users lists

	stamp    int64
	flowSeen []int64
	oldParts []oldTime
	oldFlows []oldTime
	// rise is that of the last move, and usualGain what this tier and the later ones gain when they do.
	rise, usualGain float64
}

// path is one way for a flow to travel. Its time is fixed plus that of its parts.
// The zero value is no path.
type path struct {
	fixed int
	parts [3]int32 // zero stands for none
	used  bool
}

// part is a ride between two nodes, or some changes in a row with the rides between them.
type part struct {
	time          int
	seen          int64
	board, alight int32 // of a ride
	first, end    int32 // in hops
	lags          []int
}

// partKey names a ride by its nodes, and changes by their last one and the part that ends before it.
type partKey struct {
	before int32
	hop    hop
}

type oldTime struct {
	index int32
	time  int
}

func newTier(c *clock, passengers []float64) *tier {
	flows := len(passengers)
	return &tier{
		clock: c, passengers: passengers, paths: make([][pathsPerFlow]path, flows), times: make([][pathsPerFlow]int, flows),
		quickest: make([]int, flows), flowSeen: make([]int64, flows), parts: make([]part, 1), known: map[partKey]int32{},
	}
}

func (t *tier) hopsOf(p *part) []hop {
	return t.hops[p.first:p.end]
}

// remember puts a path first among those of a flow.
func (t *tier) remember(flow int32, rides []ride) {
	fresh := path{used: true}
	for _, r := range rides {
		fresh.fixed += r.alight.Offset - r.board.Offset + r.transfer + r.penalty
	}
	if fresh.parts[0] = t.ridePart(rides[0]); len(rides) > 1 {
		fresh.parts[1], fresh.parts[2] = t.changesPart(rides), t.ridePart(rides[len(rides)-1])
	}
	paths := &t.paths[flow]
	at := 0
	for at < pathsPerFlow-1 && paths[at].used && paths[at].parts != fresh.parts {
		at++
	}
	copy(paths[1:at+1], paths[:at])
	paths[0] = fresh
	t.work += int64(4 * len(rides))
}

func (t *tier) ridePart(r ride) int32 {
	if r.board.Node == r.alight.Node {
		return 0
	}
	key := partKey{hop: hop{from: int32(r.board.Node), to: int32(r.alight.Node)}}
	id, found := t.known[key]
	if !found {
		id, t.known[key] = int32(len(t.parts)), int32(len(t.parts))
		t.parts = append(t.parts, part{board: key.hop.from, alight: key.hop.to})
	}
	return id
}

func (t *tier) changesPart(rides []ride) (id int32) {
	for i := 1; i < len(rides); i++ {
		key := partKey{id, t.hop(rides[i-1], rides[i])}
		next, found := t.known[key]
		if !found {
			first := int32(len(t.hops))
			t.hops = append(append(t.hops, t.hopsOf(&t.parts[id])...), key.hop)
			next, t.known[key] = int32(len(t.parts)), int32(len(t.parts))
			t.parts = append(t.parts, part{first: first, end: int32(len(t.hops)), lags: t.lags(rides[:i+1])})
		}
		id = next
	}
	return id
}

// update times the paths again after some nodes have moved, and returns what that adds to the total.
func (t *tier) update(moved []movedNodes) (rise float64) {
	t.stamp++
	t.oldParts, t.oldFlows = t.oldParts[:0], t.oldFlows[:0]
	for _, nodes := range moved {
		t.retime(t.changesAt.of(nodes.first, nodes.end))
		if nodes.reshaped {
			t.retime(t.ridesAt.of(nodes.first, nodes.end))
		}
	}
	for _, old := range t.oldFlows {
		least := leastOf(&t.times[old.index])
		t.quickest[old.index] = least
		rise += float64(t.passengers[old.index] * float64(least-old.time))
	}
	t.work += int64(2 + len(t.oldFlows))
	return rise
}

func leastOf(times *[pathsPerFlow]int) int {
	return min(min(times[0], times[1], times[2], times[3]), min(times[4], times[5], times[6], times[7]))
}

func (t *tier) timeOfPart(p *part) int {
	if p.lags == nil {
		return t.time[p.alight] - t.time[p.board]
	}
	return t.timeOf(t.hopsOf(p), p.lags)
}

func (t *tier) retime(parts []int32) {
	t.work += int64(len(parts) / 3)
	for _, id := range parts {
		p := &t.parts[id]
		if p.seen == t.stamp {
			continue
		}
		p.seen = t.stamp
		longer := t.timeOfPart(p) - p.time
		if longer == 0 {
			continue
		}
		t.oldParts = append(t.oldParts, oldTime{id, p.time})
		p.time += longer
		users := t.users.of(int(id), int(id)+1)
		t.work += int64(1 + len(users)/2)
		for _, slot := range users {
			flow := uint32(slot) / pathsPerFlow
			time := &t.times[flow][uint32(slot)%pathsPerFlow]
			*time += longer
			if min(*time, *time-longer) <= t.quickest[flow] && t.flowSeen[flow] != t.stamp {
				t.flowSeen[flow], t.oldFlows = t.stamp, append(t.oldFlows, oldTime{int32(flow), t.quickest[flow]})
			}
		}
	}
}

// takeBack undoes the last update.
func (t *tier) takeBack() {
	for _, old := range t.oldParts {
		p := &t.parts[old.index]
		for _, slot := range t.users.of(int(old.index), int(old.index)+1) {
			t.times[uint32(slot)/pathsPerFlow][uint32(slot)%pathsPerFlow] -= p.time - old.time
		}
		p.time = old.time
	}
	for _, old := range t.oldFlows {
		t.quickest[old.index] = old.time
	}
}

// loads returns the passengers of each part. Paths that are not the quickest count a little.
func (t *tier) loads() []float64 {
	const second = 0.05
	loads := make([]float64, len(t.parts))
	for flow := range t.paths {
		passengers := t.passengers[flow]
		for _, p := range &t.paths[flow] {
			loads[p.parts[1]] += passengers
			passengers = second * t.passengers[flow]
		}
	}
	t.work += int64(len(t.paths) + len(loads)/4)
	return loads
}
