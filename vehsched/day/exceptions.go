package day

import (
	"slices"
	"sort"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// exceptions makes the engines' time lines agree with the rule. A time line lets an end serve
// every start from some moment on. Stays and forbidden turns refuse some of those, so ends are
// padded to be later and starts to be earlier, until no line allows what the rule refuses. What
// the rule then allows beyond the lines is listed turn by turn, as the kept published turns are.
type exceptions struct {
	*network
	within leeway
	slack  int       // the most seconds by which a gap may change
	starts [][]int32 // by place: jobs in order of departure

	endPad, startPad []int // by job
}

// conflict is a turn that the lines must refuse, for which its end and start take so much padding.
type conflict struct {
	flow.Pair
	padding int
}

func (n *network) listExceptions(within leeway, maxShift int) {
	e := &exceptions{
		network: n, within: within, slack: 2 * clock.Minute * maxShift,
		starts: make([][]int32, len(n.places)), endPad: make([]int, len(n.Jobs)), startPad: make([]int, len(n.Jobs)),
	}
	for i, job := range n.Jobs {
		e.starts[job.From] = append(e.starts[job.From], int32(i))
	}
	for _, jobs := range e.starts {
		slices.SortStableFunc(jobs, func(a, b int32) int { return n.Jobs[a].Leaves - n.Jobs[b].Leaves })
	}
	e.pad(e.conflicts())
	e.listTurns()
	for i := range n.Jobs {
		job := &n.Jobs[i]
		job.Leaves -= e.startPad[i]
		job.Ready += e.endPad[i]
		if e.startPad[i] > 0 {
			job.StartRank = 0
		}
		if e.endPad[i] > 0 {
			job.EndRank = 0
		}
	}
}

// mostByPlace returns the largest value of the starts at each place.
func (e *exceptions) mostByPlace(value func(job int32) int) []int {
	most := make([]int, len(e.places))
	for i, job := range e.Jobs {
		most[job.From] = max(most[job.From], value(int32(i)))
	}
	return most
}

// eachClose visits the turns that the unpadded lines may allow, with less time to spare than
// the sum of a margin for the end and one for the start's place.
func (e *exceptions) eachClose(endMargin func(job int32) int, placeMargins []int, visit func(flow.Pair)) {
	zoneOf := make([]flow.Zone, len(e.places))
	for _, zone := range e.Zones {
		for at := zone.First; at < zone.End; at++ {
			zoneOf[at] = zone
		}
	}
	widest := slices.Max(placeMargins)
	for end, job := range e.Jobs {
		own := endMargin(int32(end))
		zone := zoneOf[job.To]
		for at := zone.First; at < zone.End && own+widest > 0; at++ {
			margin, jobs := own+placeMargins[at], e.starts[at]
			if margin <= 0 || jobs == nil {
				continue
			}
			there := job.Ready + int(e.Empty(job.To, at))
			i := sort.Search(len(jobs), func(i int) bool { return e.Jobs[jobs[i]].Leaves >= there-e.slack })
			for ; i < len(jobs) && e.Jobs[jobs[i]].Leaves < there+margin+e.slack; i++ {
				visit(flow.Pair{End: int32(end), Start: jobs[i]})
			}
		}
	}
}

// gaps returns the shortest and the longest gap that a turn may get, and the least that the unpadded lines ask of it.
func (e *exceptions) gaps(p flow.Pair) (shortest, longest, needed int) {
	a, b := e.tail(p.End), e.head(p.Start)
	least, most := e.within(a, b)
	needed = never
	if e.poolOf(a) == e.poolOf(b) {
		needed = e.turn(a) + int(e.Empty(e.Jobs[p.End].To, e.Jobs[p.Start].From))
	}
	return e.gap(a, b) + clock.Minute*least, e.gap(a, b) + clock.Minute*most, needed
}

func (e *exceptions) conflicts() (conflicts []conflict) {
	check := func(p flow.Pair) {
		a, b := e.tail(p.End), e.head(p.Start)
		shortest, longest, needed := e.gaps(p)
		for gap := longest; gap >= max(shortest, needed); gap -= clock.Minute {
			if e.inOrder(a, b, gap) && !e.allows(a, b, gap) {
				conflicts = append(conflicts, conflict{p, gap - needed + 1})
				return
			}
		}
	}
	stayAfter := func(job int32) int { return e.Trips[e.tail(job)].StayAfter - e.turn(e.tail(job)) }
	e.eachClose(stayAfter, e.mostByPlace(func(job int32) int { return e.Trips[e.head(job)].StayBefore }), check)
	for _, turn := range e.Forbidden {
		if e.linkedTo[turn.From] == none && e.linkedFrom[turn.To] == none {
			check(flow.Pair{End: e.jobOf[turn.From], Start: e.jobOf[turn.To]})
		}
	}
	return conflicts
}

// pad lets a start bear what its own stay causes, so that one long stay does not pad all ends around it.
func (e *exceptions) pad(conflicts []conflict) {
	for _, c := range conflicts {
		_, _, needed := e.gaps(c.Pair)
		e.startPad[c.Start] = max(e.startPad[c.Start], min(c.padding, e.Trips[e.head(c.Start)].StayBefore-needed))
	}
	for _, c := range conflicts {
		e.endPad[c.End] = max(e.endPad[c.End], c.padding-e.startPad[c.Start])
	}
}

func (e *exceptions) listTurns() {
	kept := func(p flow.Pair) bool { return e.keptTo[e.tail(p.End)] == e.head(p.Start) }
	endPad := func(job int32) int { return e.endPad[job] }
	e.eachClose(endPad, e.mostByPlace(func(job int32) int { return e.startPad[job] }), func(p flow.Pair) {
		if !kept(p) {
			e.list(p)
		}
	})
	for a, b := range e.keptTo {
		if b != none {
			e.list(flow.Pair{End: e.jobOf[a], Start: e.jobOf[b]})
		}
	}
}

// list adds each range of gaps that the rule allows a turn, if it begins below what the padded lines allow.
func (e *exceptions) list(p flow.Pair) {
	a, b := e.tail(p.End), e.head(p.Start)
	shortest, longest, needed := e.gaps(p)
	padding := e.endPad[p.End] + e.startPad[p.Start]
	offset := e.turn(a) + padding // of a gap from the time between the padded jobs
	for gap := shortest; gap <= longest && gap < needed+padding; gap += clock.Minute {
		if !e.allows(a, b, gap) {
			continue
		}
		turn := flow.Turn{From: p.End, To: p.Start, Least: gap - offset, Most: never, Empty: int32(e.emptyBetween(a, b))}
		for gap < longest && e.allows(a, b, gap+clock.Minute) {
			gap += clock.Minute
		}
		if gap < longest {
			turn.Most = gap - offset
		}
		e.Turns = append(e.Turns, turn)
	}
}
