package gtfs

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// throughGap is the longest stay with which a published block runs through to another route.
const throughGap = minute

// linkThrough finds the trips whose vehicle goes straight on with another: those
// that transfers.txt links, and those that a block runs through sooner than the turnaround.
func (b *builder) linkThrough() {
	links := map[*trip][]transfer{}
	for _, row := range b.transfers {
		if row.kind >= inSeatTransfer {
			links[row.from.trip] = append(links[row.from.trip], row)
		}
	}
	var lost []string
	for _, p := range b.periodic {
		rows := links[p.trip]
		for _, row := range rows {
			if p.next == nil {
				b.link(p, row.to.trip, row.kind == inSeatTransfer)
			}
		}
		if next, known := b.blocks.after[p.run]; rows == nil && known && b.runsThrough(p.run, next) {
			b.link(p, next.trip, true)
		}
		if rows != nil && p.next == nil {
			lost = append(lost, p.trip.id)
		}
	}
	if lost != nil {
		b.in.Warnf("the period does not keep the link in transfers.txt after %s (%s): the next trip does not repeat with it, "+
			"is linked already, starts at another terminal (%s) or is of another fleet (%s)",
			words.Count(len(lost), "trip"), words.List(slices.Compact(lost), mostExamples), notice.Set("terminal-radius"), notice.Set("fleets"))
	}
}

func (b *builder) runsThrough(from, to run) bool {
	gap := to.start - from.end()
	return gap <= throughGap && gap < b.turnaroundAfter(from.trip) && from.trip.route.label() != to.trip.route.label()
}

// link has a trip of the period go on with the nearest that stands for a trip of the feed.
func (b *builder) link(p *periodicTrip, to *trip, inSeat bool) {
	longest := b.period
	if p.trip.bands == nil && to.bands == nil {
		// Were the trip that stands for it a little earlier, the vehicle would wait a whole period.
		longest = int(to.first().departure-p.trip.last().arrival) + 2*drift(b.period)
	}
	for _, next := range b.standingFor[to] {
		wait := b.waitAfter(p, next)
		if !next.linkedTo && wait <= longest && next.trip.first().stop == p.trip.last().stop && next.trip.route.fleet == p.trip.route.fleet {
			p.next, p.inSeat, longest = next, inSeat, wait-1
		}
	}
	if p.next != nil {
		p.next.linkedTo = true
	}
}

// requireThrough states the links as turns. Where passengers stay aboard, the
// stay is a dwell, and may grow only as one.
func (b *builder) requireThrough(groups []*group) {
	linked := 0
	for _, g := range groups {
		for _, p := range g.trips {
			if p.next == nil {
				continue
			}
			linked++
			from, to := p.id(), p.next.id()
			if g.goesOnAsOne(b.period) {
				if from, to = g.name, p.next.group.name; p != g.trips[0] {
					continue
				}
			}
			b.linePlan.Turns = append(b.linePlan.Turns, lineplan.Turn{From: from, Only: []string{to}})
			if stay := b.waitAfter(p, p.next) / b.unit; p.inSeat {
				b.linePlan.Connections = append(b.linePlan.Connections, lineplan.Connection{
					Stop: b.stops[p.trip.last().stop].id, From: from, To: to, Wait: b.dwell.Around(stay, stay),
				})
			}
		}
	}
	if linked > 0 {
		b.in.Notef("%s a period run through to another, with no turnaround, as transfers.txt or block_id says", words.Count(linked, "trip"))
	}
}

// goesOnAsOne reports whether all trips go on alike with those of one other
// direction, so that one requirement says it for all.
func (g *group) goesOnAsOne(period int) bool {
	first := g.trips[0]
	onward := first.next.group
	return g.even && onward.even && len(onward.trips) == len(g.trips) && !slices.ContainsFunc(g.trips, func(p *periodicTrip) bool {
		return p.next.group != onward || p.inSeat != first.inSeat || model.Mod(p.next.start-p.start-first.next.start+first.start, period) != 0
	})
}
