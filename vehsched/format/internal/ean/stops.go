package ean

import (
	"cmp"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// AddStops gives every served stop an entry, in the order of their numbers.
func AddStops(linePlan *lineplan.LinePlan) {
	byNumber := func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }
	for _, id := range slices.SortedFunc(maps.Keys(Served(linePlan)), byNumber) {
		linePlan.Stops = append(linePlan.Stops, lineplan.Stop{ID: id})
	}
}

// SetTransfers gives stops their least transfer times, where those differ from
// the demand's.
func SetTransfers(linePlan *lineplan.LinePlan, times map[string]int) {
	setOnStops(linePlan, times, func(stop *lineplan.Stop, time int) {
		if linePlan.Demand != nil && time != linePlan.Demand.MinTransfer {
			stop.MinTransfer = &time
		}
	})
}

func setOnStops(linePlan *lineplan.LinePlan, values map[string]int, set func(*lineplan.Stop, int)) {
	for i := range linePlan.Stops {
		if value, given := values[linePlan.Stops[i].ID]; given {
			set(&linePlan.Stops[i], value)
		}
	}
}

// AddTurnarounds takes the least time to turn at each stop from the network's
// turnaround activities. Which trip turns into which is for the solver to choose.
func (n *Network) AddTurnarounds(in *source.Input, options source.Options) {
	if !n.Has(Turnaround) {
		return
	}
	if options.Turnaround != "" {
		in.Notef("%s replaces the least times of the network's turnaround activities.", notice.Set("turnaround"))
		return
	}
	least, differing := map[string]int{}, []string{}
	for _, a := range n.Activities {
		stop := n.Events[a.From].Stop
		if time, known := least[stop]; a.Type == Turnaround && !known {
			least[stop] = a.Lower
		} else if a.Type == Turnaround && time != a.Lower {
			least[stop], differing = min(time, a.Lower), append(differing, stop)
		}
	}
	for i := range in.LinePlan.Stops {
		if stop := &in.LinePlan.Stops[i]; least[stop.ID] > in.LinePlan.Defaults.Turnaround {
			stop.Turnaround = new(least[stop.ID])
		}
	}
	in.Marks.TurnaroundGiven = true
	in.Notef("The network's turnaround activities give the least time to turn at %s. The turns themselves are chosen anew.", words.Count(len(least), "stop"))
	if slices.Sort(differing); len(differing) > 0 {
		in.Warnf("at %s the turnaround activities differ in their least time, and all turns got the shortest", words.Count(len(slices.Compact(differing)), "stop"))
	}
}
