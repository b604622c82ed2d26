package delay

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Tracker holds the knock-on delay of a timetable that changes a little at a time. A move is
// Begin, then Move and Turn, then Rise. It stands unless TakeBack follows.
type Tracker struct {
	*spreader
	sums  []float64 // by the trip that leaves late
	total float64
	// reached lists, by event, the delays that reach it. An entry is stale unless it has its trip's version.
	reached  [][]reach
	versions []int32

	// The move: what it has replaced, the events whose arcs it changes, and the delays that meet those.
	stamp     int64
	oldEvents []oldEvent
	oldTurns  []oldTurn
	oldArcs   []arc // of one event
	dirty     []int32
	dirtyAt   []int64 // by event, the stamp
	affected  []outcome
	placeOf   []int // by trip, in affected
	rise      float64
}

type reach struct{ trip, version, used int32 }

type oldEvent struct{ event, clock, took int32 }

type oldTurn struct {
	trip int32
	turn
}

// outcome is a trip's delay under the move.
type outcome struct {
	trip       int32
	mayShrink  bool // it meets an arc that gains slack
	sum        float64
	begin, end int // of its visits
}

// NewTracker returns a tracker that is ready for Load.
func NewTracker(m *model.Model, delay time.Duration) *Tracker {
	g := newGraph(m, delay)
	g.lenient = true
	return &Tracker{
		spreader: newSpreader(g), sums: make([]float64, len(m.Trips)), versions: make([]int32, len(m.Trips)),
		reached: make([][]reach, len(g.events)), dirtyAt: make([]int64, len(g.events)), placeOf: make([]int, len(m.Trips)),
	}
}

// Load starts from a schedule, and reports false if it was cancelled. Waits has each turn's wait
// beyond the turnaround, which is negative if the vehicle is late. Nil stands for those of the schedule.
func (t *Tracker) Load(ctx context.Context, s *model.Schedule, waits []int) bool {
	t.forget()
	t.load(s)
	for trip, wait := range waits {
		t.turns[trip].wait = int32(wait)
		t.findArcs(t.first[trip+1] - 1)
	}
	t.total = 0
	for trip := range t.sums {
		if ctx.Err() != nil {
			return false
		}
		t.visits = t.visits[:0]
		sum := t.spread(int32(trip), math.Inf(1))
		t.record(outcome{trip: int32(trip), sum: sum, end: len(t.visits)})
		t.total += sum
	}
	return true
}

// Total returns the sum over the trips of what each one's delay causes, in units.
func (t *Tracker) Total() float64 {
	return t.total + t.rise
}

// TakeWork returns the work done since the last call.
func (t *Tracker) TakeWork() int64 {
	work := t.work
	t.work = 0
	return work
}

// Begin starts a move.
func (t *Tracker) Begin() {
	for _, o := range t.affected {
		t.record(o)
	}
	t.total += t.rise
	t.forget()
}

func (t *Tracker) forget() {
	t.stamp++
	t.rise = 0
	t.oldEvents = t.oldEvents[:0]
	t.oldTurns = t.oldTurns[:0]
	t.dirty = t.dirty[:0]
	t.affected = t.affected[:0]
	t.visits = t.visits[:0]
}

func (t *Tracker) record(o outcome) {
	t.sums[o.trip] = o.sum
	t.versions[o.trip]++
	for _, v := range t.visits[o.begin:o.end] {
		list := t.reached[v.event]
		if len(list) == cap(list) {
			list = slices.DeleteFunc(list, t.stale)
			list = slices.Grow(list, len(list)+4)
		}
		t.reached[v.event] = append(list, reach{o.trip, t.versions[o.trip], v.used})
	}
	t.work += int64(o.end - o.begin)
}

func (t *Tracker) stale(r reach) bool {
	return r.version != t.versions[r.trip]
}

// Move gives a trip other times.
func (t *Tracker) Move(trip int, times []int) {
	for i, time := range times {
		index := t.first[trip] + int32(i)
		e := &t.events[index]
		clock := int32(model.Mod(time, int(t.period)))
		took := e.took
		if !e.last {
			took = lengthOf(times[i+1] - time)
		}
		if clock != e.clock || took != e.took {
			t.oldEvents = append(t.oldEvents, oldEvent{index, e.clock, e.took})
			e.clock = clock
			e.took = took
		}
	}
	t.work += int64(1 + len(times)/2)
}

// Turn says which trip follows another, and after what wait beyond the turnaround.
func (t *Tracker) Turn(trip, next, wait int) {
	now := turn{int32(next), int32(wait)}
	if now != t.turns[trip] {
		t.oldTurns = append(t.oldTurns, oldTurn{int32(trip), t.turns[trip]})
		t.turns[trip] = now
	}
}

// Rise returns what the move adds to the total. It may stop early with any value above allowed, and must then be taken back.
func (t *Tracker) Rise(allowed float64) float64 {
	t.findAffected()
	hope := 0.0 // the most that the delays not yet followed can shrink
	for _, o := range t.affected {
		if o.mayShrink {
			hope += t.sums[o.trip]
		}
	}
	for _, mayShrink := range [2]bool{true, false} {
		for i := range t.affected {
			o := &t.affected[i]
			if o.mayShrink != mayShrink {
				continue
			}
			before := t.sums[o.trip]
			if mayShrink {
				hope -= before
			}
			enough := allowed - t.rise + hope + before
			o.begin = len(t.visits)
			o.sum = t.spread(o.trip, enough)
			o.end = len(t.visits)
			t.rise += o.sum - before
			if o.sum > enough {
				return math.Inf(1)
			}
		}
	}
	return t.rise
}

// TakeBack undoes the move.
func (t *Tracker) TakeBack() {
	for _, old := range slices.Backward(t.oldEvents) {
		t.events[old.event].clock = old.clock
		t.events[old.event].took = old.took
	}
	for _, old := range slices.Backward(t.oldTurns) {
		t.turns[old.trip] = old.turn
	}
	for _, e := range t.dirty {
		t.findArcs(e)
	}
	t.forget()
}
