package anneal

// run is a linear stretch of a link's cost: if the child's label is the
// parent's plus offset+i, for i below count, the link costs cost + i×slope.
type run struct {
	offset, count int
	cost, slope   int64
}

// unreachable pads rows. It is above any sum of costs and safe to add to.
const unreachable = 1 << 62

// longRun is the length from which a sliding minimum beats trying each offset.
const longRun = 9

type messageBuffers struct {
	padded         [3 * maxLabels]int64
	least          [maxLabels]int64
	prefix, suffix [3 * maxLabels]int64
}

// tap is one offset into the padded row, with the link's cost there.
type tap struct {
	start int
	cost  int64
}

// pass adds to each label of the parent the least cost of the child and the
// link between them. It returns the number of steps that this took.
func (m *messageBuffers) pass(parent, child []int64, runs []run, cyclic bool) (ticks int) {
	n := len(child)
	padded, least := m.padded[:3*n], m.least[:n]
	copy(padded[n:], child)
	if cyclic {
		copy(padded, child)
		copy(padded[2*n:], child)
	} else {
		copy(padded[:n], unreachables[:])
		copy(padded[2*n:], unreachables[:])
	}
	copy(least, unreachables[:])
	var taps [4]tap
	waiting := 0
	for _, r := range runs {
		if r.count >= longRun {
			m.slide(least, padded[n+r.offset:][:n+r.count-1], r)
			ticks += 6 * (n + r.count)
			continue
		}
		for i := range r.count {
			taps[waiting] = tap{n + r.offset + i, r.cost + int64(i)*r.slope}
			if waiting++; waiting == len(taps) {
				lowerByFour(least, padded, &taps)
				waiting = 0
			}
		}
		ticks += r.count * (n + 8)
	}
	for ; waiting > 1; waiting-- {
		lowerByOne(least, padded, taps[waiting-1])
	}
	last := unreachables[:n]
	if waiting == 1 {
		last = padded[taps[0].start:][:n]
	}
	parent = parent[:n]
	for i := range least {
		parent[i] += min(least[i], last[i]+taps[0].cost)
	}
	return ticks + 2*n + 40
}

var unreachables = func() (row [maxLabels]int64) {
	for i := range row {
		row[i] = unreachable
	}
	return row
}()

func lowerByOne(least, padded []int64, t tap) {
	a := padded[t.start:][:len(least)]
	for i := range least {
		least[i] = min(least[i], a[i]+t.cost)
	}
}

func lowerByFour(least, padded []int64, taps *[4]tap) {
	n := len(least)
	a, b, c, d := padded[taps[0].start:][:n], padded[taps[1].start:][:n], padded[taps[2].start:][:n], padded[taps[3].start:][:n]
	costA, costB, costC, costD := taps[0].cost, taps[1].cost, taps[2].cost, taps[3].cost
	for i := range least {
		least[i] = min(least[i], a[i]+costA, b[i]+costB, c[i]+costC, d[i]+costD)
	}
}

// slide lowers least[i] to the minimum over a run that starts at row[i], in
// linear time: any window is a suffix of one stretch and a prefix of the next
// (van Herk's method).
func (m *messageBuffers) slide(least, row []int64, r run) {
	prefix, suffix := m.prefix[:len(row)], m.suffix[:len(row)]
	for start := 0; start < len(row); start += r.count {
		stop := min(start+r.count, len(row))
		low := row[start] + r.slope
		for i := start; i < stop; i++ { // as seen from i, looking back
			low = min(low-r.slope, row[i])
			prefix[i] = low
		}
		low = row[stop-1] - r.slope
		for i := stop - 1; i >= start; i-- { // as seen from i, looking ahead
			low = min(low+r.slope, row[i])
			suffix[i] = low
		}
	}
	rise := int64(r.count-1) * r.slope
	prefix, suffix = prefix[r.count-1:][:len(least)], suffix[:len(least)]
	for i := range least {
		least[i] = min(least[i], min(suffix[i], prefix[i]+rise)+r.cost)
	}
}
