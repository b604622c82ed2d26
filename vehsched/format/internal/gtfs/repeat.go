package gtfs

// drift is how far from a whole period apart two runs may start and still be
// the same trip of the clock face. It is less for short periods.
func drift(period int) int { return min(2*minute, period/20) }

// window is one period of the service day, in seconds.
type window struct {
	from, period int
}

// A period of a day takes every trip of the service day, since it has no
// clock face to keep to.
func (w window) daily() bool { return w.period == wholeDay }

func (w window) holds(start int) bool {
	return w.daily() || w.from <= start && start < w.from+w.period
}

// link is a run with its repetitions a period earlier and later, if any.
type link struct {
	run
	before, after *link
	shifted       bool // before is on another clock face
}

// chains link the day's runs for one period.
type chains struct {
	*dayOfService
	links []link
	byWay [][]link // parts of links
}

// chain links runs one to one, the exact repetitions first, so an extra trip
// close to a regular one does not borrow its repetitions.
func (d *dayOfService) chain(period int) chains {
	count := 0
	for _, way := range d.ways {
		count += len(way)
	}
	c := chains{dayOfService: d, links: make([]link, 0, count)}
	for _, way := range d.ways {
		for _, r := range way {
			c.links = append(c.links, link{run: r})
		}
		links := c.links[len(c.links)-len(way):]
		if c.byWay = append(c.byWay, links); period == wholeDay {
			continue
		}
		for _, tolerance := range []int{0, drift(period) / 2, drift(period)} {
			linkWay(links, period, tolerance)
		}
	}
	return c
}

func linkWay(way []link, period, tolerance int) {
	next := 0
	for i := range way {
		due := way[i].start + period
		for next < len(way) && (way[next].before != nil || way[next].start < due-tolerance) {
			next++
		}
		if way[i].after == nil && next < len(way) && way[next].start <= due+tolerance {
			way[i].after, way[next].before = &way[next], &way[i]
		}
	}
}

// linkShifts joins a chain that ends to the nearest that begins about a period
// later. They are one service whose clock face shifts, and must not count twice.
func linkShifts(way []link, period int) {
	next := 0
	for i := range way {
		due := way[i].start + period
		for next < len(way) && way[next].start < due-period/2 {
			next++
		}
		if way[i].after != nil || way[i].before == nil {
			continue
		}
		var nearest *link
		for k := next; k < len(way) && way[k].start <= due+period/2; k++ {
			if l := &way[k]; l.before == nil && l.after != nil && (nearest == nil || l.start-due < due-nearest.start) {
				nearest = l
			}
		}
		if nearest != nil {
			way[i].after, nearest.before, nearest.shifted = nearest, &way[i], true
		}
	}
}

// neighbours counts the repetitions before and after: 0, 1 or 2.
func (l *link) neighbours(w window) (count int) {
	for _, repeats := range []bool{l.before != nil && !l.shifted, l.after != nil && !l.after.shifted} {
		if repeats || w.daily() {
			count++
		}
	}
	return count
}

func (l *link) lastOfChain() *link {
	for l.after != nil {
		l = l.after
	}
	return l
}

// stands reports whether l is the run of its chain that stands for it in the
// window. Drift can put two runs of a chain inside the window, or none.
func (l *link) stands(w window) bool {
	if l.before == nil || w.daily() {
		return w.holds(l.start)
	}
	return l.before.start < w.from && w.from <= l.start
}

// sift calls visit for each series of departures in the window.
func (c chains) sift(w window, visit func(series)) {
	for i := range c.links {
		if l := &c.links[i]; l.stands(w) {
			visit(series{run: l.run, trips: 1, neighbours: l.neighbours(w)})
		}
	}
	for _, p := range c.promised {
		if s, found := p.steadyIn(w); found {
			visit(s)
		}
	}
}
