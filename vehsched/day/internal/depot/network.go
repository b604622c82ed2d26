package depot

import (
	"cmp"
	"math/bits"
	"slices"
)

// network is the time-space network of one depot. Its paths from the first node
// to the last are the blocks of that depot, range and hours aside. Every arc leads to
// a later node. Arcs from a job straight to later ones are too many to store, so
// appendTurns lists them when asked.
type network struct {
	*Problem
	depot  int
	nodes  []node
	arcs   [][]arc // by node, without the direct turns
	nodeOf []int32 // by job
	lines  map[int32][]stopLine
}

type role uint8

const (
	onJob   role = iota
	waiting      // at a stop, for one of several departures
	keeping      // on a kept turn
	inDepot      // also the first node and the last
)

type node struct {
	role   role
	job    int32 // the job itself, or the first that it leads to
	leaves int32 // the departure of that job
	time   int32 // a job's arrival, or else when the vehicle moves on
}

// arc has the length of the job at its head in its km.
type arc struct {
	head    int32
	seconds int32
	km      float64
}

// stopLine is the departures of a group from a place, in order. A vehicle may
// take any of a stretch of them, and may not always wait for the last. So the
// departures are the leaves of a binary tree of waiting nodes, of which a few
// cover any stretch. The node for the 2^level departures from a job on
// lies so many levels before the job's own.
type stopLine struct {
	place  int32
	out    int32 // seconds from the depot
	jobs   []int32
	leaves []int32
}

func (n *network) sink() int32 { return int32(len(n.nodes) - 1) }

// pass returns a vehicle's reserve at the head of an arc, and whether it lasts that far.
func (n *network) pass(k *Kind, tail int32, a arc, r reserve) (reserve, bool) {
	from, to := &n.nodes[tail], &n.nodes[a.head]
	if to.role != inDepot {
		if from.role == inDepot {
			r = k.leaving(r, to.leaves-a.seconds)
		}
		return r.after(a.km, to.time)
	}
	home := from.time + a.seconds
	r, lasts := r.after(a.km, home)
	if a.head == n.sink() {
		return k.full(), lasts
	}
	return k.rested(r, to.time-home), lasts
}

// newNetworks returns a network for each kind. Kinds of one depot share theirs.
func newNetworks(p *Problem) []*network {
	byDepot := map[int]*network{}
	networks := make([]*network, len(p.Kinds))
	for kind, k := range p.Kinds {
		if byDepot[k.Depot] == nil {
			byDepot[k.Depot] = newNetwork(p, k.Depot)
		}
		networks[kind] = byDepot[k.Depot]
	}
	return networks
}

// draft is a node that has no number yet.
type draft struct {
	node
	at   int32 // the time by which it is ordered
	rank int32 // among the nodes of its job at that time
	arcs []arc
}

// The ranks. Waiting nodes lie between keptRank and the job's own 0.
const (
	lineRank = -102
	gateRank = -101
	keptRank = -100
)

// exit is a moment at which a vehicle can leave the depot for a job.
type exit struct{ time, job, draft int32 }

type builder struct {
	*network
	drafts []draft // the jobs come first
	last   int32
	exits  map[int32][]exit // by group, in order
}

func newNetwork(p *Problem, depot int) *network {
	b := builder{network: &network{Problem: p, depot: depot, lines: map[int32][]stopLine{}}, exits: map[int32][]exit{}}
	for job, j := range p.Jobs {
		b.add(node{onJob, int32(job), j.Leaves, j.Arrives}, j.Leaves, 0)
	}
	first := b.add(node{role: inDepot, job: None, time: -Never}, -2*Never, 0)
	b.last = b.add(node{role: inDepot, job: None, time: Never}, 2*Never, 0)
	var served []int32
	for job := range p.Jobs {
		if b.serves(int32(job)) {
			served = append(served, int32(job))
		}
	}
	b.addStopLines(served)
	b.addDepotLines(served)
	for _, job := range served {
		if !p.Jobs[job].Led {
			b.leadToJob(first, p.pullOut(depot, job), job)
		}
		b.addWaysHome(job)
		b.addListedTurns(job)
	}
	b.number()
	return b.network
}

func (n *network) serves(job int32) bool {
	for kind, allowed := range n.Jobs[job].Kinds {
		if allowed && n.Kinds[kind].Depot == n.depot {
			return true
		}
	}
	return false
}

func (b *builder) add(n node, at, rank int32) int32 {
	b.drafts = append(b.drafts, draft{node: n, at: at, rank: rank})
	return int32(len(b.drafts) - 1)
}

func (b *builder) join(tail int32, way Way, head int32) {
	if way.Seconds < Never {
		b.drafts[tail].arcs = append(b.drafts[tail].arcs, arc{head, way.Seconds, way.Km})
	}
}

func (b *builder) leadToJob(tail int32, way Way, job int32) {
	way.Km += b.Jobs[job].Km
	b.join(tail, way, job)
}

func (b *builder) addStopLines(served []int32) {
	index := map[[2]int32]int{}
	var keys [][2]int32
	for _, job := range served {
		j := &b.Jobs[job]
		if j.Group == None || j.Led {
			continue
		}
		key := [2]int32{j.Group, j.From}
		if _, known := index[key]; !known {
			index[key] = len(b.lines[j.Group])
			keys = append(keys, key)
			b.lines[j.Group] = append(b.lines[j.Group], stopLine{place: j.From, out: b.pullOut(b.depot, job).Seconds})
		}
		line := &b.lines[j.Group][index[key]]
		line.jobs = append(line.jobs, job)
		line.leaves = append(line.leaves, j.Leaves)
	}
	for _, key := range keys {
		b.addTree(b.lines[key[0]][index[key]].jobs)
	}
}

func (b *builder) addTree(jobs []int32) {
	below := jobs
	for level := 1; len(below) > 1; level++ {
		var above []int32
		for i := 0; i+1 < len(below); i += 2 {
			job := jobs[i<<(level-1)]
			leaves := b.Jobs[job].Leaves
			parent := b.add(node{waiting, job, leaves, leaves}, leaves, int32(-level))
			for _, child := range below[i : i+2] {
				if level == 1 {
					b.leadToJob(parent, Way{}, child)
				} else {
					b.join(parent, Way{}, child)
				}
			}
			above = append(above, parent)
		}
		below = above
	}
}

// addDepotLines chains, for each group, the moments at which a vehicle can come out.
func (b *builder) addDepotLines(served []int32) {
	if b.depot == None {
		return
	}
	var all []exit
	for _, job := range served {
		j, out := &b.Jobs[job], b.pullOut(b.depot, job)
		if j.Group != None && !j.Led && out.Seconds < Never {
			all = append(all, exit{time: j.Leaves - out.Seconds, job: job})
		}
	}
	slices.SortFunc(all, compareExits)
	for _, e := range all {
		e.draft = b.addExit(e.job, lineRank)
		b.leadToJob(e.draft, b.pullOut(b.depot, e.job), e.job)
		line := b.exits[b.Jobs[e.job].Group]
		if len(line) > 0 {
			b.join(line[len(line)-1].draft, Way{}, e.draft)
		}
		b.exits[b.Jobs[e.job].Group] = append(line, e)
	}
}

func compareExits(a, b exit) int { return cmp.Or(int(a.time-b.time), int(a.job-b.job)) }

func (b *builder) addExit(job, rank int32) int32 {
	leaves := b.Jobs[job].Leaves
	time := leaves - b.pullOut(b.depot, job).Seconds
	return b.add(node{inDepot, job, leaves, time}, time, rank)
}

// addWaysHome leads from a job to the end of the day, and onto the depot's line. It
// joins that after any barred job, and gets a gate of its own to each job before.
func (b *builder) addWaysHome(job int32) {
	j, in := &b.Jobs[job], b.pullIn(b.depot, job)
	if j.Tied {
		return
	}
	b.join(job, in, b.last)
	line := b.exits[j.Group]
	first, _ := slices.BinarySearchFunc(line, exit{time: j.Ready + in.Seconds, job: job + 1}, compareExits)
	open := first
	for _, barred := range j.Barred {
		time := b.Jobs[barred].Leaves - b.pullOut(b.depot, barred).Seconds
		at, found := slices.BinarySearchFunc(line, exit{time: time, job: barred}, compareExits)
		if found {
			open = max(open, at+1)
		}
	}
	for _, e := range line[first:open] {
		if !slices.Contains(j.Barred, e.job) {
			gate := b.addExit(e.job, gateRank)
			b.join(job, in, gate)
			b.leadToJob(gate, b.pullOut(b.depot, e.job), e.job)
		}
	}
	if open < len(line) {
		b.join(job, in, line[open].draft)
	}
}

// addListedTurns adds those that are kept or go through the depot.
func (b *builder) addListedTurns(job int32) {
	for _, turn := range b.Jobs[job].Turns {
		if !turn.Kept && b.Jobs[job].Ready >= Never {
			continue
		}
		t := b.turning(b.depot, job, turn.To)
		if !t.possible() {
			continue
		}
		head, km := turn.To, b.Jobs[turn.To].Km
		if turn.Kept {
			leaves := b.Jobs[turn.To].Leaves
			head = b.add(node{keeping, turn.To, leaves, leaves}, leaves, keptRank)
			km = 0
			b.leadToJob(head, Way{}, turn.To)
			b.join(job, t.direct, head)
		}
		if t.through {
			gate, out := b.addExit(turn.To, gateRank), b.pullOut(b.depot, turn.To)
			b.join(job, b.pullIn(b.depot, job), gate)
			b.join(gate, Way{out.Seconds, out.Km + km}, head)
		}
	}
}

func (b *builder) number() {
	order := make([]int32, len(b.drafts))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int {
		x, y := &b.drafts[i], &b.drafts[j]
		return cmp.Or(cmp.Compare(x.at, y.at), int(x.job-y.job), int(x.rank-y.rank), int(i-j))
	})
	number := make([]int32, len(order))
	for i, d := range order {
		number[d] = int32(i)
	}
	b.nodes = make([]node, len(order))
	b.arcs = make([][]arc, len(order))
	for i, d := range order {
		b.nodes[i] = b.drafts[d].node
		b.arcs[i] = b.drafts[d].arcs
		for at, a := range b.arcs[i] {
			b.arcs[i][at].head = number[a.head]
		}
	}
	b.nodeOf = number[:len(b.Jobs)]
}

// appendArcs appends every arc that leaves a node.
func (n *network) appendArcs(arcs []arc, tail int32) []arc {
	arcs = append(arcs, n.arcs[tail]...)
	if n.nodes[tail].role == onJob {
		arcs = n.appendTurns(arcs, n.nodes[tail].job)
	}
	return arcs
}

// appendTurns appends the arcs of the direct turns after a job, but for a kept one.
func (n *network) appendTurns(arcs []arc, job int32) []arc {
	j := &n.Jobs[job]
	for _, turn := range j.Turns {
		if !turn.Kept && turn.Way.Seconds < Never && (j.Tied || !n.Jobs[turn.To].Led) {
			arcs = append(arcs, arc{n.nodeOf[turn.To], turn.Way.Seconds, turn.Way.Km + n.Jobs[turn.To].Km})
		}
	}
	if j.Tied {
		return arcs
	}
	lines, in := n.lines[j.Group], n.pullIn(n.depot, job).Seconds
	for i := range lines {
		line := &lines[i]
		way := n.Between(j.To, line.place)
		first, _ := slices.BinarySearch(line.leaves, j.Ready+way.Seconds)
		for first < len(line.jobs) && line.jobs[first] <= job {
			first++
		}
		end := len(line.jobs)
		if n.depot != None {
			latest := max(j.Arrives+way.Seconds+n.MaxWait, j.Ready+in+line.out-1)
			end, _ = slices.BinarySearch(line.leaves[first:], latest+1)
			end += first
		}
		for _, barred := range j.Barred {
			at, found := slices.BinarySearch(line.jobs[first:end], barred)
			if found {
				arcs = n.appendStretch(arcs, line, way, first, first+at)
				first += at + 1
			}
		}
		arcs = n.appendStretch(arcs, line, way, first, end)
	}
	return arcs
}

func (n *network) appendStretch(arcs []arc, line *stopLine, way Way, first, end int) []arc {
	for first < end {
		level := min(bits.TrailingZeros(uint(first)), bits.Len(uint(end-first))-1)
		job := line.jobs[first]
		a := arc{n.nodeOf[job] - int32(level), way.Seconds, way.Km}
		if level == 0 {
			a.km += n.Jobs[job].Km
		}
		arcs = append(arcs, a)
		first += 1 << level
	}
	return arcs
}
