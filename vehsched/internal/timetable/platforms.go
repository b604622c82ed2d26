package timetable

import (
	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// stand is the time for which a vehicle takes a platform.
type stand struct {
	arrival, departure point
}

// relieveStations forbids one crowd at each station that has any, and reports whether there were any.
//
// Spans of time that overlap in pairs, and none of which is empty, have a moment
// in common. So among more stands than there are platforms, some stand ends no
// later than one of them, perhaps itself, begins.
func (b *builder) relieveStations() bool {
	var crowds [][]stand
	for i := range b.Net.Stations {
		if crowd := b.crowd(&b.Net.Stations[i]); crowd != nil {
			crowds = append(crowds, crowd)
		}
	}
	for _, crowd := range crowds {
		var apart []exact.Lit
		for _, first := range crowd {
			for _, second := range crowd {
				// Within one node the gap is constant, and it does not hold now.
				if first.departure.Node != second.arrival.Node {
					apart = append(apart, b.atom(gap(first.departure, second.arrival, 0)))
				}
			}
		}
		b.Clause(apart...)
		b.setup += int64(workPerClause * len(apart))
	}
	return crowds != nil
}

// crowd returns one more stand than a station has platforms, moved by whole
// periods to a moment that they share, or nil.
func (b *builder) crowd(station *network.Station) []stand {
	period := b.Net.Model.Period
	var stands, crowd []stand
	for _, dwell := range station.Dwells {
		stands = append(stands, stand{station.Taken(dwell.Arrival), dwell.Departure})
	}
	for _, trip := range station.Turning {
		stands = append(stands, stand{station.Taken(b.stands[trip].arrival), b.stands[trip].departure})
	}
	now := make([]network.Stand, len(stands))
	for i, s := range stands {
		now[i] = network.Stand{Arrival: b.at(s.arrival), Departure: b.at(s.departure)}
	}
	b.setup += int64(workPerClause * len(stands))
	moment, most := network.Busiest(now, period)
	if most <= station.Platforms {
		return nil
	}
	for i, s := range stands {
		by := period * model.FloorDiv(moment-now[i].Arrival, period)
		for ; now[i].Departure+by > moment && len(crowd) <= station.Platforms; by -= period {
			crowd = append(crowd, stand{later(s.arrival, by), later(s.departure, by)})
		}
	}
	return crowd
}

// atom returns the literal that says whether a gap holds.
func (b *builder) atom(g exact.Gap) exact.Lit {
	l, known := b.atoms[g]
	if !known {
		opposite := exact.Gap{From: g.To, To: g.From, Min: 1 - g.Min}
		l = b.NewCondition(b.double([]exact.Gap{g}), b.double([]exact.Gap{opposite}))
		b.atoms[g] = l
	}
	return l
}
