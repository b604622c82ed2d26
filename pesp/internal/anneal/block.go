package anneal

import "github.com/taktfleet/taktfleet/pesp/internal/reduced"

// block is a connected set of nodes, ready to be re-timed together. Nodes that
// share a cycle inside it form a rigid group, so the groups form a tree.
type block struct {
	groups []group // parents first
	nodes  []int32
	member []int32        // the group of each of nodes
	kinks  []reduced.Kink // of the links that leave the block, by group
	warmth int64          // its temperature, in parts of usualWarmth
}

const (
	warmthBits  = 8
	usualWarmth = 1 << warmthBits
)

type group struct {
	parent   int32
	end      int32 // of the link to the parent
	lastKink int32 // one past it
	slope    int64 // of the leaving links, before any kink
}

// builder turns sets of nodes into blocks, in buffers that it keeps.
type builder struct {
	graph *reduced.Graph
	kinks *reduced.Kinks
	place []int32 // of each node in the block, else outside or waiting

	parent, via, next, head []int32 // by place
	sets                    reduced.Sets
}

const (
	outside = -1
	waiting = -2
)

func newBuilder(g *reduced.Graph, kinks *reduced.Kinks) builder {
	b := builder{graph: g, kinks: kinks, place: make([]int32, g.Nodes)}
	for i := range b.place {
		b.place[i] = outside
	}
	return b
}

// build fills a block with connected nodes, all in one group if rigid. It
// returns the work done.
func (b *builder) build(into *block, nodes []int32, rigid bool) (work int64) {
	into.groups, into.nodes, into.member, into.kinks = into.groups[:0], into.nodes[:0], into.member[:0], into.kinks[:0]
	into.warmth = usualWarmth
	for _, v := range nodes {
		b.place[v] = waiting
		work += int64(len(b.graph.Around(v)))
	}
	if rigid {
		into.groups = append(into.groups, group{})
		for _, v := range nodes {
			b.join(into, v)
		}
	} else {
		b.span(into, nodes[0])
		b.gather(into)
		work *= 3
	}
	for _, v := range nodes {
		b.place[v] = outside
	}
	return work
}

// span searches the block breadth first and merges the nodes of each cycle.
func (b *builder) span(into *block, root int32) {
	g := b.graph
	b.place[root] = 0
	into.nodes = append(into.nodes, root)
	b.parent, b.via, b.sets = append(b.parent[:0], 0), append(b.via[:0], 0), append(b.sets[:0], 0)
	for here := int32(0); int(here) < len(into.nodes); here++ {
		ends := g.Around(into.nodes[here])
		for i := range ends {
			switch e := &ends[i]; {
			case b.place[e.Other] == waiting:
				b.place[e.Other] = int32(len(into.nodes))
				b.parent, b.via, b.sets = append(b.parent, here), append(b.via, e.Twin), append(b.sets, b.place[e.Other])
				into.nodes = append(into.nodes, e.Other)
			case b.place[e.Other] > here:
				b.sets.CloseCycle(here, b.place[e.Other], b.parent)
			}
		}
	}
}

// gather lists the spanned nodes group by group.
func (b *builder) gather(into *block) {
	count := int32(len(into.nodes))
	b.head, b.next = append(b.head[:0], into.nodes...), b.next[:0]
	for here := range count { // thread each group's places into a list
		b.next = append(b.next, outside)
		if top := b.sets.Find(here); top != here {
			b.next[here], b.next[top] = b.next[top], here
		}
	}
	into.nodes = into.nodes[:0]
	for top := range count {
		if b.sets[top] != top {
			continue
		}
		// A top's parent entry is not needed again, and now holds its group.
		above := b.parent[b.sets.Find(b.parent[top])]
		b.parent[top] = int32(len(into.groups))
		into.groups = append(into.groups, group{parent: above, end: b.via[top]})
		for here := top; here != outside; here = b.next[here] {
			b.join(into, b.head[here])
		}
	}
}

// join adds a node and its leaving links to the block's last group.
func (b *builder) join(into *block, node int32) {
	last := &into.groups[len(into.groups)-1]
	into.nodes, into.member = append(into.nodes, node), append(into.member, int32(len(into.groups)-1))
	for end := b.graph.First[node]; end < b.graph.First[node+1]; end++ {
		if b.place[b.graph.Ends[end].Other] == outside {
			kinks, slope := b.kinks.Of(end)
			into.kinks = append(into.kinks, kinks...)
			last.slope += slope
		}
	}
	last.lastKink = int32(len(into.kinks))
}
