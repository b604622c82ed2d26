package flow

// cut marks the events on one side of a cut through the day, by job. It holds
// every giver that its takers can reach, and the partners of those givers.
type cut struct{ takers, givers []bool }

// pairs is a largest matching as one side sees it.
type pairs struct {
	*side
	giverOf, takerOf []int32
}

// reach returns the least cut that holds the free takers.
// With follow, a giver draws in the taker of its own job, where follow allows.
func (m pairs) reach(follow []bool) cut {
	c := cut{make([]bool, len(m.takers)), make([]bool, len(m.takers))}
	latest, passed := filled(len(m.lines), dawn), make([]int, len(m.lines))
	var queue []int32
	queued := make([]bool, len(m.lines))
	var addGiver func(giver int32)
	addTaker := func(taker int32) {
		if taker == None || c.takers[taker] {
			return
		}
		c.takers[taker] = true
		if t := m.takers[taker]; t.at > latest[t.place] {
			latest[t.place] = t.at
			if !queued[t.place] {
				queue, queued[t.place] = append(queue, t.place), true
			}
		}
		for _, turn := range m.turns[taker] {
			if turn.Allows(m.gap(turn)) {
				addGiver(turn.From)
			}
		}
	}
	addGiver = func(giver int32) {
		c.givers[giver] = true
		addTaker(m.takerOf[giver])
		if follow != nil && follow[giver] {
			addTaker(giver)
		}
	}
	for taker, giver := range m.giverOf {
		if giver == None {
			addTaker(int32(taker))
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		place := queue[0]
		queued[place] = false
		runs, first := m.runsTo(place)
		for i, run := range runs {
			from, limit := first+int32(i), latest[place].less(run)
			for line := m.lines[from]; passed[from] < len(line) && m.givers[line[passed[from]]].at <= limit; passed[from]++ {
				addGiver(line[passed[from]])
			}
		}
	}
	return c
}

// crossing returns the jobs that leave a cut, and those that come back into it.
//
// A vehicle whose job ends outside the cut can take no job that starts inside,
// so it must come back by a job before it can leave again. And there are as many
// more that leave as there are free takers, since all other events inside are paired.
func (c cut) crossing() (apart, bridges []int32) {
	for job := range c.takers {
		if c.takers[job] && !c.givers[job] {
			apart = append(apart, int32(job))
		} else if c.givers[job] && !c.takers[job] {
			bridges = append(bridges, int32(job))
		}
	}
	return apart, bridges
}

// plainestCut widens the least cut of either side over every bridge that it can.
// A taker can be drawn in unless the other side's least cut holds it. So if any
// cut has no bridge, these have none.
func plainestCut(forward, backward pairs, early, late cut) (apart, bridges []int32) {
	apart, bridges = forward.reach(negated(late.givers)).crossing()
	if len(bridges) == 0 {
		return apart, bridges
	}
	if otherApart, otherBridges := backward.reach(negated(early.givers)).crossing(); len(otherBridges) < len(bridges) {
		return otherApart, otherBridges
	}
	return apart, bridges
}
