package flow

// cut marks the events on one side of a cut through the day, by job. It holds
// every supply that its demands can reach, and the partners of those supplies.
type cut struct{ demands, supplies []bool }

// pairs is a largest matching as one side sees it.
type pairs struct {
	*side
	supplyOf, demandOf []int32
}

// reach returns the least cut that holds the free demands.
// With follow, a supply draws in the demand of its own job, where follow allows.
func (m pairs) reach(follow []bool) cut {
	c := cut{make([]bool, len(m.demands)), make([]bool, len(m.demands))}
	latest, passed := filled(len(m.lines), dawn), make([]int, len(m.lines))
	var queue []int32
	queued := make([]bool, len(m.lines))
	var addSupply func(supply int32)
	addDemand := func(demand int32) {
		if demand == None || c.demands[demand] {
			return
		}
		c.demands[demand] = true
		if t := m.demands[demand]; t.at > latest[t.place] {
			latest[t.place] = t.at
			if !queued[t.place] {
				queue, queued[t.place] = append(queue, t.place), true
			}
		}
		for _, turn := range m.turns[demand] {
			if turn.Allows(m.gap(turn)) {
				addSupply(turn.From)
			}
		}
	}
	addSupply = func(supply int32) {
		c.supplies[supply] = true
		addDemand(m.demandOf[supply])
		if follow != nil && follow[supply] {
			addDemand(supply)
		}
	}
	for demand, supply := range m.supplyOf {
		if supply == None {
			addDemand(int32(demand))
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		place := queue[0]
		queued[place] = false
		runs, first := m.runsTo(place)
		for i, run := range runs {
			from, limit := first+int32(i), latest[place].less(run)
			for line := m.lines[from]; passed[from] < len(line) && m.supplies[line[passed[from]]].at <= limit; passed[from]++ {
				addSupply(line[passed[from]])
			}
		}
	}
	return c
}

// crossing returns the jobs that leave a cut, and those that come back into it.
//
// A vehicle whose job ends outside the cut can take no job that starts inside,
// so it must come back by a job before it can leave again. And there are as many
// more that leave as there are free demands, since all other events inside are paired.
func (c cut) crossing() (apart, bridges []int32) {
	for job := range c.demands {
		if c.demands[job] && !c.supplies[job] {
			apart = append(apart, int32(job))
		} else if c.supplies[job] && !c.demands[job] {
			bridges = append(bridges, int32(job))
		}
	}
	return apart, bridges
}

// plainestCut widens the least cut of either side over every bridge that it can.
// A demand can be drawn in unless the other side's least cut holds it. So if any
// cut has no bridge, these have none.
func plainestCut(forward, backward pairs, early, late cut) (apart, bridges []int32) {
	apart, bridges = forward.reach(negated(late.supplies)).crossing()
	if len(bridges) == 0 {
		return apart, bridges
	}
	if otherApart, otherBridges := backward.reach(negated(early.supplies)).crossing(); len(otherBridges) < len(bridges) {
		return otherApart, otherBridges
	}
	return apart, bridges
}
