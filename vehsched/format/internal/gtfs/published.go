package gtfs

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/balance"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// publishedBlocks are the feed's own blocks, as far as they stand for vehicles.
type publishedBlocks struct {
	vehicles int         // of the day, or 0
	after    map[run]run // the next in its block
	known    map[run]bool
}

func (d *Day) publishedBlocks() (blocks publishedBlocks, note string) {
	published := d.Service.Published()
	blocks = publishedBlocks{published.Vehicles, map[run]run{}, map[run]bool{}}
	runOf := func(trip int) run { return run{d.trips[trip], d.Service.Trips[trip].Departure} }
	for _, block := range published.Blocks {
		for i, trip := range block {
			if blocks.known[runOf(trip)] = true; i > 0 {
				blocks.after[runOf(block[i-1])] = runOf(trip)
			}
		}
	}
	return blocks, published.Note
}

// vehiclesFor bounds the vehicles that run the kept trips. A vehicle is busy with a
// trip until its next one leaves. The fewest are busy all through the window, breaks
// aside, and the most at some time around it. Where a trip's vehicle is not known,
// only the day's figure is.
func (p publishedBlocks) vehiclesFor(e *excerpt) (fewest, most int) {
	if e.daily() {
		return p.vehicles, p.vehicles
	}
	var surely, perhaps []span
	for _, s := range e.kept {
		if !p.known[s.run] || s.rate != 0 {
			return 0, p.vehicles
		}
		for _, r := range s.chain {
			next, goesOn := p.after[r]
			busy := span{r.start, max(r.end(), next.start, r.start+1)}
			perhaps = append(perhaps, busy)
			if goesOn && (next.trip.first().stop != r.trip.last().stop || next.start > r.end()+2*e.period) {
				busy.until = r.end()
			}
			surely = append(surely, busy)
		}
	}
	fewest, _ = overlaps(surely, span{e.from, e.from + e.period})
	_, most = overlaps(perhaps, span{e.from - e.period, e.from + 2*e.period})
	most = min(most, cmp.Or(p.vehicles, most))
	return min(fewest, most), most
}

// span is a time from one moment up to, but not at, another.
type span struct{ from, until int }

// overlaps returns the fewest and the most spans that hold at a moment within one.
func overlaps(spans []span, within span) (fewest, most int) {
	changes := map[int]int{within.from: 0}
	for _, s := range spans {
		changes[max(s.from, within.from)]++
		changes[max(s.until, within.from)]--
	}
	fewest, holding := len(spans), 0
	for _, time := range slices.Sorted(maps.Keys(changes)) {
		if holding += changes[time]; time < within.until {
			fewest, most = min(fewest, holding), max(most, holding)
		}
	}
	return fewest, most
}

// markLayovers notes the shortest turn that the published blocks make at each
// terminal, and after each line. It knows none where a vehicle leaves empty, or is not known.
func (b *builder) markLayovers() {
	const unknown = -1
	shortest, ofLines := map[int32]int{}, map[string]int{}
	for _, p := range b.periodic {
		terminal, turn := p.trip.last().stop, unknown
		next, goesOn := b.blocks.after[p.run]
		if !goesOn && b.blocks.known[p.run] {
			continue
		}
		if goesOn && next.trip.first().stop == terminal {
			turn = next.start - p.end()
			// The period may show the next trip at a time of its own.
			for _, standing := range b.standingFor[next.trip] {
				turn = min(turn, max(b.waitAfter(p, standing), turn-drift(b.period)))
			}
		}
		if before, seen := shortest[terminal]; !seen || turn < before {
			shortest[terminal] = turn
		}
		before, seen := ofLines[p.group.name]
		if !seen || turn/b.unit < before {
			ofLines[p.group.name] = turn / b.unit
		}
	}
	for terminal, turn := range shortest {
		if turn == unknown {
			continue
		}
		if b.in.Marks.Layovers == nil {
			b.in.Marks.Layovers = map[string]int{}
			b.in.Marks.LineLayovers = ofLines
		}
		b.in.Marks.Layovers[b.stops[terminal].id] = turn / b.unit
	}
}

// learnEmptyRuns allows the period the empty runs that the whole day learns from today's
// blocks. Else an hour of the day could need more vehicles than all of it.
func (b *builder) learnEmptyRuns() error {
	if !b.turnaround.Today || len(b.blocks.known) == 0 {
		return nil
	}
	practice, err := dayplan.Learn(b.ctx, b.in.Feed.Day)
	if err != nil {
		return err
	}
	for _, run := range practice.EmptyRuns {
		from, to := b.stops[b.standsFor[run.From]], b.stops[b.standsFor[run.To]]
		b.in.KnownRuns = append(b.in.KnownRuns, balance.Run{From: from.id, To: to.id, Time: run.Seconds / b.unit})
	}
	return nil
}

// turnaroundVaries reports whether the options ask for one that no default of a line plan can hold.
func (f *feed) turnaroundVaries() bool {
	return strings.HasSuffix(strings.TrimSpace(f.options.Turnaround), "%") || f.in.Feed.Day.Turnaround.Today
}

// turnaroundAfter returns the seconds that the options ask for after a trip.
func (b *builder) turnaroundAfter(t *trip) int {
	const roundingError = 1e-9
	return max(b.turnaround.Seconds, int(math.Ceil(float64(t.duration())*b.turnaround.Percent/100-roundingError)))
}

// noteSharedTerminals says where a vehicle could pass from one operator to another.
func (b *builder) noteSharedTerminals() {
	type terminal struct {
		stop  int32
		fleet string
	}
	first := map[terminal]*route{}
	var agencies []string
	for _, p := range b.periodic {
		for _, c := range []call{p.trip.first(), p.trip.last()} {
			r, at := p.trip.route, terminal{c.stop, p.trip.route.fleet}
			if first[at] = cmp.Or(first[at], r); first[at].operator() != r.operator() {
				agencies = append(agencies, first[at].operator(), r.operator())
			}
		}
	}
	if slices.Sort(agencies); agencies != nil {
		b.in.Notef("vehicles may pass between the agencies %s; %s keeps them apart",
			words.List(slices.Compact(agencies), mostExamples), notice.Set("fleets", "agency"))
	}
}
