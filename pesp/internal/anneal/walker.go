package anneal

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// move is a kind of step.
type move int

const (
	lineMove    move = iota // one line, anywhere in the period
	clusterMove             // several lines, rigidly
	bendMove                // a few lines, bending where no cycle forbids it
	treeMove                // an induced tree
	cutMove                 // a connected set of nodes, rigidly
	moves
)

// Sizes of the random blocks.
const (
	clusterLines = 12
	bendLines    = 3
	treeNodes    = 128
)

// walker is one timetable that takes random steps, on one thread.
type walker struct {
	*landscape
	retimer
	graph   *reduced.Graph
	builder builder
	grower  grower
	fuser   fuser
	drawn   block
	spare   []int32 // a timetable's room
	votes   []int32 // by shift
	gumbel  []float64
	share   [moves]float64 // of the work
	spent   [moves]float64 // work over share
	next    int            // line
}

func newWalker(l *landscape, rng *rand.Rand) *walker {
	g := l.graph
	w := &walker{landscape: l, graph: g, builder: newBuilder(g, l.kinks), fuser: newFuser(g)}
	w.retimer = retimer{graph: g, times: make([]int32, g.Nodes), rng: rng}
	w.grower.slot, w.spare, w.votes = make([]int32, g.Nodes), make([]int32, g.Nodes), make([]int32, g.Period)
	const size = noiseSize + maxLabels
	w.rootNoise, w.innerNoise = make([]int64, size), make([]int64, size)
	for _, rank := range rng.Perm(size) {
		w.gumbel = append(w.gumbel, math.Log(-math.Log((float64(rank)+0.5)/size)))
	}
	// Where lines are not trees, or hardly exist, random trees do their job.
	irregular := l.tangled + l.lonely
	w.share = [moves]float64{lineMove: 1, clusterMove: 0.3, bendMove: 0.15, treeMove: 0.05 + 3*irregular, cutMove: 0.05 + irregular}
	return w
}

// heat sets the temperatures at which a block's place and its bends are drawn.
func (w *walker) heat(place, bend float64) {
	for i, g := range w.gumbel {
		w.rootNoise[i], w.innerNoise[i] = int64(g*place), int64(g*bend)
	}
	w.work += noiseSize / 8
}

// walk takes steps for an amount of work, giving each kind its share.
func (w *walker) walk(ctx context.Context, work int64) {
	const pollEvery = 100_000
	for stop, poll := w.work+work, w.work; w.work < stop; {
		if w.work >= poll {
			if poll = w.work + pollEvery; ctx.Err() != nil {
				return
			}
		}
		due := lineMove
		for m := range moves {
			if w.share[m] > 0 && w.spent[m] < w.spent[due] {
				due = m
			}
		}
		before := w.work
		w.step(due)
		w.spent[due] += float64(w.work-before) / w.share[due]
	}
}

func (w *walker) step(m move) {
	switch m {
	case lineMove:
		w.next = (w.next + 1) % len(w.lines)
		w.place(&w.lines[w.next].block)
	case clusterMove:
		w.retimeNodes(w.growCluster(w.drawSize(2, clusterLines)), true)
	case bendMove:
		w.retimeNodes(w.growCluster(w.drawSize(2, bendLines)), false)
	case treeMove:
		w.retimeNodes(w.growTree(w.drawSize(4, treeNodes), true), false)
	default:
		w.retimeNodes(w.growTree(w.drawSize(2, treeNodes), false), true)
	}
}

func (w *walker) retimeNodes(nodes []int32, rigid bool) {
	w.work += w.builder.build(&w.drawn, nodes, rigid)
	w.place(&w.drawn)
}

// place re-times a block anywhere in the period. In a long period it does so on
// a coarse grid, and then on ever finer ones around the result.
func (w *walker) place(b *block) {
	w.retime(b, w.whole)
	for step := w.whole.step; step > 1; {
		step = (step + refinement - 1) / refinement
		w.retime(b, windowGrid(w.graph.Period, refinement, step))
	}
}
