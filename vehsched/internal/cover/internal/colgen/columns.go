package colgen

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
)

// Limits on the columns of one component in one proof.
const (
	minColumns          = 4_000
	maxColumns          = 200_000
	workPerColumn       = 400
	workPerSortedColumn = 30
	columnsUnlisted     = 3_000 // without a limit in the rule
)

// List returns the circulations within a reduced cost and a slack, and the reduced
// cost up to which it has all. If they are too many it keeps the cheapest, and adds
// the relaxation's columns.
func (r *Relaxation) List(meter *effort.Meter, room float64, slack int, work int64) (columns []Priced, reach float64) {
	most := int(min(max(work/workPerColumn, minColumns), maxColumns))
	limited := r.Rule.MaxLines > 0 || r.Rule.MaxTrips > 0
	l := listing.New(r.Graph, r.best.gains, meter)
	l.Limit, l.MaxSlack, l.Deadline = room, slack, meter.Work+work
	l.Visit = func(reducedCost float64) {
		columns = append(columns, Priced{l.Routes(), reducedCost})
		l.Stopped = !limited && len(columns) > columnsUnlisted
		if len(columns) > most {
			slices.SortStableFunc(columns, byReducedCost)
			columns = columns[:most/2]
			l.Limit = columns[most/2-1].ReducedCost - Tolerance
			meter.Work += workPerSortedColumn * int64(most)
		}
	}
	reach = -1
	if l.ListAll() {
		reach = l.Limit
	}
	if reach >= room {
		return columns, reach
	}
	columns = slices.DeleteFunc(columns, func(c Priced) bool { return r.pooled[circulation.KeyOf(c.Routes)] })
	for _, routes := range r.pool {
		columns = append(columns, Priced{Routes: routes})
	}
	return columns, reach
}
