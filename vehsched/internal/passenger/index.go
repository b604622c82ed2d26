package passenger

import (
	"math"
	"slices"
)

// index lists who depends on what, times all paths, and returns the total.
func (t *tier) index() (total float64) {
	t.forgetUnused()
	t.users.fill(len(t.parts), func(add func(key, value int32)) {
		for flow := range t.paths {
			for k := 0; k < pathsPerFlow && t.paths[flow][k].used; k++ {
				for _, id := range t.paths[flow][k].parts {
					if id != 0 {
						add(id, int32(flow*pathsPerFlow+k))
					}
				}
			}
		}
	})
	t.indexParts()
	for flow := range t.paths {
		for k, p := range &t.paths[flow] {
			t.times[flow][k] = math.MaxInt
			if p.used {
				t.times[flow][k] = p.fixed + t.parts[p.parts[0]].time + t.parts[p.parts[1]].time + t.parts[p.parts[2]].time
			}
		}
		t.quickest[flow] = leastOf(&t.times[flow])
		if t.paths[flow][0].used {
			total += float64(t.passengers[flow] * float64(t.quickest[flow]))
		}
	}
	t.work += int64(2*len(t.paths) + len(t.users.values) + len(t.parts))
	return total
}

func (t *tier) indexParts() {
	var rides, changes []int32
	for id := range t.parts {
		if p := &t.parts[id]; len(t.users.of(id, id+1)) > 0 {
			p.time = t.timeOfPart(p)
			if p.lags == nil {
				rides = append(rides, int32(id))
			} else {
				changes = append(changes, int32(id))
			}
		}
	}
	t.ridesAt.fill(len(t.time), func(add func(key, value int32)) {
		for _, id := range rides {
			add(t.parts[id].board, id)
			add(t.parts[id].alight, id)
		}
	})
	t.changesAt.fill(len(t.time), func(add func(key, value int32)) {
		for _, id := range changes {
			for _, h := range t.hopsOf(&t.parts[id]) {
				add(h.from, id)
				add(h.to, id)
			}
		}
	})
}

// forgetUnused drops the parts that no path has any more, once they are many.
func (t *tier) forgetUnused() {
	if len(t.parts) <= t.mostParts {
		return
	}
	kept := make([]int32, len(t.parts)) // the new index of each part that stays
	for flow := range t.paths {
		for _, p := range &t.paths[flow] {
			for _, id := range p.parts {
				kept[id] = 1
			}
		}
	}
	keys := make([]partKey, len(t.parts))
	for key, id := range t.known {
		keys[id] = key
	}
	for id, key := range slices.Backward(keys) {
		kept[key.before] |= kept[id]
	}
	old, oldHops := t.parts, t.hops
	t.parts, t.hops, t.known, kept[0] = make([]part, 1), nil, map[partKey]int32{}, 0
	for id, p := range old {
		if kept[id] != 0 {
			kept[id] = int32(len(t.parts))
			t.known[partKey{kept[keys[id].before], keys[id].hop}] = kept[id]
			t.hops = append(t.hops, oldHops[p.first:p.end]...)
			p.first, p.end = int32(len(t.hops))-(p.end-p.first), int32(len(t.hops))
			t.parts = append(t.parts, p)
		}
	}
	for flow := range t.paths {
		for k := range pathsPerFlow {
			for i, id := range t.paths[flow][k].parts {
				t.paths[flow][k].parts[i] = kept[id]
			}
		}
	}
	t.mostParts = 2*len(t.parts) + 100
	t.work += int64(10 * len(old))
}

// lists holds a list of values for each key, all in one slice.
type lists struct {
	from, values []int32
}

// of returns the values of the keys from first up to, but not including, end.
func (l *lists) of(first, end int) []int32 {
	return l.values[l.from[first]:l.from[end]]
}

// fill makes the lists by a counting sort, for which it calls each twice.
func (l *lists) fill(keys int, each func(add func(key, value int32))) {
	l.from = append(l.from[:0], make([]int32, keys+2)...)
	each(func(key, _ int32) { l.from[key+2]++ })
	for i := 1; i < len(l.from); i++ {
		l.from[i] += l.from[i-1]
	}
	l.values = append(l.values[:0], make([]int32, l.from[keys+1])...)
	each(func(key, value int32) {
		l.values[l.from[key+1]] = value
		l.from[key+1]++
	})
}
