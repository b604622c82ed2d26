package depot

import "math"

// absent is the logarithm of no mass.
const absent = -1e300

// layer follows the mass of one kind's blocks through its network. A state is a node
// and a bucket of reserves. It stands for all of them with the reserve of the heaviest path
// into it, so under limits the layer is close to the truth, but neither above nor below it.
// Masses are logarithms.
type layer struct {
	*network
	kind  int
	k     *Kind
	kept  [][]arc // by node: the arcs that are followed
	width int32   // buckets at each node

	kmBuckets, dueBuckets int32
	perKm                 float64
	dueStep               int32

	gain   []float64 // by node
	states []state
	cursor int32 // the next node of a pass that all layers make in step
}

type state struct {
	ahead  float64 // of the paths from the first node to here, without this node's gain
	behind float64 // of the paths from here to the last node, with it
	// The heaviest step into the state, and where it came from:
	heaviest float64
	reserve
	before int32
}

func newLayer(n *network, kind int, buckets int32) *layer {
	const fewDueBuckets = 4
	l := &layer{network: n, kind: kind, k: &n.Kinds[kind], kmBuckets: 1, dueBuckets: 1}
	switch {
	case l.k.RangeKm > 0 && l.k.MaxSeconds > 0:
		l.kmBuckets = buckets / 2
		l.dueBuckets = fewDueBuckets
	case l.k.RangeKm > 0:
		l.kmBuckets = buckets
	case l.k.MaxSeconds > 0:
		l.dueBuckets = buckets
	}
	l.width = l.kmBuckets * l.dueBuckets
	if l.kmBuckets > 1 {
		l.perKm = (float64(l.kmBuckets) - 0.5) / l.k.RangeKm
	}
	l.dueStep = l.k.MaxSeconds/max(l.dueBuckets-1, 1) + 1
	l.gain = make([]float64, len(n.nodes))
	l.states = make([]state, len(n.nodes)*int(l.width))
	return l
}

// follow returns the state that an arc leads to, or None, and the reserve on arriving.
func (l *layer) follow(tail int32, a arc, r reserve) (int32, reserve) {
	if l.width == 1 {
		return a.head, r
	}
	r, lasts := l.pass(l.k, tail, a, r)
	if !lasts {
		return None, r
	}
	bucket := int32(0)
	if l.kmBuckets > 1 {
		bucket = int32(r.km * l.perKm)
	}
	if l.dueBuckets > 1 {
		// A vehicle keeps its bucket as the day goes on, and no two that are out at once share one by wrapping.
		bucket += l.kmBuckets * int32(uint32(r.due+Never)/uint32(l.dueStep)%uint32(l.dueBuckets))
	}
	return a.head*l.width + bucket, r
}

// setGains sets what each node adds to a path. A job that the kind may not run ends it.
func (l *layer) setGains(weights []float64, perKept, temperature float64, closed []bool) {
	for i, n := range l.nodes {
		switch {
		case n.role == keeping:
			l.gain[i] = perKept / temperature
		case n.role != onJob:
		case closed[n.job] || !l.Jobs[n.job].Kinds[l.kind]:
			l.gain[i] = absent
		default:
			l.gain[i] = weights[n.job] / temperature
		}
	}
}

// spread finds the mass ahead of every state, and returns the arcs that it followed.
func (l *layer) spread(opening, perSecond float64) (steps int) {
	for i := range l.states {
		l.states[i] = state{ahead: absent, behind: absent, heaviest: absent}
	}
	l.states[0] = state{ahead: opening, reserve: l.k.full(), before: None}
	for tail := range l.sink() {
		if l.gain[tail] == absent {
			continue
		}
		arcs := l.kept[tail]
		for at := tail * l.width; at < (tail+1)*l.width; at++ {
			from := &l.states[at]
			if from.ahead == absent {
				continue
			}
			steps += len(arcs)
			ahead := from.ahead + l.gain[tail]
			for _, a := range arcs {
				head, left := l.follow(tail, a, from.reserve)
				if head == None {
					continue
				}
				to, mass := &l.states[head], ahead-perSecond*float64(a.seconds)
				to.ahead = addLogs(to.ahead, mass)
				if mass > to.heaviest {
					to.heaviest = mass
					to.reserve = left
					to.before = at
				}
			}
		}
	}
	for at := l.sink() * l.width; at < int32(len(l.states)); at++ {
		l.states[at].behind = 0
	}
	l.cursor = l.sink() - 1
	return steps + len(l.states)
}

// gatherDownTo finds the mass behind the states of the nodes down to one.
func (l *layer) gatherDownTo(last int32, perSecond float64) {
	for ; l.cursor >= last; l.cursor-- {
		tail := l.cursor
		if l.gain[tail] == absent {
			continue
		}
		for at := tail * l.width; at < (tail+1)*l.width; at++ {
			from := &l.states[at]
			if from.ahead == absent {
				continue
			}
			behind := absent
			for _, a := range l.kept[tail] {
				head, _ := l.follow(tail, a, from.reserve)
				if head != None {
					behind = addLogs(behind, l.states[head].behind-perSecond*float64(a.seconds))
				}
			}
			from.behind = behind + l.gain[tail]
		}
	}
}

func (l *layer) statesOf(node int32) []state { return l.states[node*l.width : (node+1)*l.width] }

// live reports whether a whole path runs through the state. Adding to absent leaves it as it is.
func (s *state) live() bool { return s.ahead > absent && s.behind > absent }

const (
	negligibleLog = 16
	logSteps      = 64
)

// softPlus holds log(1 + exp(-x)) for x in steps of 1/logSteps.
var softPlus = func() (table [negligibleLog*logSteps + 2]float64) {
	for i := range table {
		table[i] = math.Log1p(math.Exp(-float64(i) / logSteps))
	}
	return table
}()

// addLogs returns log(exp(a) + exp(b)), to about five digits.
func addLogs(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	apart := (a - b) * logSteps
	if apart >= negligibleLog*logSteps {
		return a
	}
	i := int(apart)
	return a + softPlus[i] + (apart-float64(i))*(softPlus[i+1]-softPlus[i])
}
