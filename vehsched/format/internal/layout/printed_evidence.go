package layout

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// evidence is how much says that a panel of times is a timetable. Shifts, time
// bands and opening hours are panels of times too.
type evidence int

const (
	noEvidence evidence = iota
	// onlyLabelled is for times that run as a trip's do, but under words that are no names of trips, beside a label such as "stop".
	onlyLabelled
	// looksRight is for times that run along the stops as a trip's do.
	looksRight
	// certain adds a way back, or words that only a timetable has.
	certain
)

// printedTimetables returns the panels that are timetables, by the loose rows that hold them. One that
// merely looks right must share a stop with what is certain, unless the file has nothing else.
func (f *File) printedTimetables() map[*Block][]*panel {
	var all []*panel
	for _, b := range f.tables(func(b *Block) bool { return b.Kind == LooseKind }) {
		if !b.listsUnknownTrips() {
			all = append(all, panelsIn(b)...)
		}
	}
	known := f.stopsOfLines()
	hops := map[[2]string]evidence{}
	for _, p := range all {
		for _, hop := range p.hops() {
			hops[hop] = max(hops[hop], looksRight)
			if !p.hasWordsAboveTimes() {
				hops[hop] = certain
			}
		}
	}
	for _, p := range all {
		p.evidence = p.weigh(hops)
		for _, stop := range p.stopNames() {
			if p.evidence == certain {
				known[table.PlainKey(stop)] = true
			}
		}
	}
	found := map[*Block][]*panel{}
	hasBetter := slices.ContainsFunc(all, func(p *panel) bool { return p.evidence > onlyLabelled })
	for _, p := range all {
		taken := p.evidence == certain
		switch p.evidence {
		case looksRight:
			sharesStop := slices.ContainsFunc(p.stopNames(), func(stop string) bool { return known[table.PlainKey(stop)] })
			taken = sharesStop || len(known) == 0 && (len(p.stopNames()) > 2 || p.hasWords())
		case onlyLabelled:
			taken = len(known) == 0 && !hasBetter && !slices.ContainsFunc(f.Blocks, (*Block).listsUnknownTrips)
		}
		if taken {
			found[p.block] = append(found[p.block], p)
		}
	}
	return found
}

// stopsOfLines returns the keys of the stops in tables with a known header.
func (f *File) stopsOfLines() map[string]bool {
	stops := map[string]bool{}
	for _, b := range f.tables(func(b *Block) bool { return b.Kind.holdsLines() }) {
		for _, at := range b.Rows {
			for _, name := range []field.Role{field.From, field.To, field.Stop} {
				stops[table.PlainKey(at.Text(name))] = true
			}
		}
	}
	delete(stops, "")
	return stops
}

// weigh takes the hops of all panels, which are certain where a panel has no words above its times.
func (p *panel) weigh(hops map[[2]string]evidence) evidence {
	stops := p.stopNames()
	own := p.hops()
	head := field.TitlesOf(p.head)
	switch {
	case len(stops) < 2, head.Has(field.To, field.Until) && head.Has(field.From, field.Since, field.Departure), head.Has(field.From) && head.Has(field.Arrival):
		return noEvidence
	case p.namesItsTrips():
		return certain
	case len(slices.Compact(slices.Sorted(slices.Values(stops))))*2 < len(stops) && p.hasWordsAboveTimes():
		return noEvidence // a list of trips with one of their ends
	case p.hasWordsAboveTimes() && hops[own[0]] == certain:
		return noEvidence // the first and last trips, say, of a timetable that is there too
	case slices.ContainsFunc(own, func(hop [2]string) bool { return hop[0] == hop[1] || hops[[2]string{hop[1], hop[0]}] != noEvidence }):
		return certain
	case !p.runsLikeTrips(), p.hasWordsAboveTimes() && !p.hasWords():
		return noEvidence
	case p.hasWordsAboveTimes():
		return onlyLabelled
	case p.hasWords() && (len(stops) > 2 || !p.turned):
		return certain
	}
	return looksRight
}

// hops returns each stop with the next, and the two ends.
func (p *panel) hops() (hops [][2]string) {
	stops := p.stopNames()
	for i := 1; i < len(stops); i++ {
		hops = append(hops, [2]string{stops[i-1], stops[i]})
	}
	if hops != nil {
		hops = append(hops, [2]string{stops[0], stops[len(stops)-1]})
	}
	return hops
}

// stopNames lists a stop with an arrival and a departure once.
func (p *panel) stopNames() (names []string) {
	if stops := p.stopColumn(); stops >= 0 {
		for _, text := range p.textsIn(stops) {
			names = append(names, eventMark().ReplaceAllString(text, ""))
		}
	}
	names = slices.Compact(slices.DeleteFunc(names, func(name string) bool { return name == "" || isClock(name) }))
	if half := len(names) / 2; slices.Equal(names[:half], names[half:]) {
		return names[:half] // two tables of one kind, and no way back
	}
	return names
}

// namesItsTrips holds where the user has named the column of stops, or the times stand under the likes of "Trip 1".
func (p *panel) namesItsTrips() bool {
	first := slices.Index(p.timedColumns, true)
	stops := p.stopColumn()
	return first >= 0 && stops >= 0 && (p.titleOf(stops).Named || p.titleOf(first).Role == field.Repetition)
}

// hasWords holds for a title that names a line, a label for stops or lines, or marks such as arr and dep.
func (p *panel) hasWords() bool {
	labels := func(text string) bool {
		return slices.Contains([]field.Role{field.Stop, field.StopName, field.Line, field.Repetition}, field.ColumnOf(text, 0).Role)
	}
	marked := slices.ContainsFunc(p.cells, func(cells []Spot) bool {
		return labels(cells[0].Text) || slices.ContainsFunc(cells, func(s Spot) bool { return !p.turned && s.Line > p.head.Line && eventMark().MatchString(s.Text) })
	})
	return marked || p.ownTitle && p.block.lineIn(p.title) != "" || slices.ContainsFunc(p.head.Cells, labels)
}

// hasWordsAboveTimes holds for titles such as "Opens" and "Closes", which no trips have.
func (p *panel) hasWordsAboveTimes() bool {
	if isSummary(firstFilled(p.head)) {
		return false
	}
	seen := map[string]bool{}
	for i, timed := range p.timedColumns {
		title := p.head.Cell(i)
		if timed && (p.turned || title == "" || seen[title] || table.HasDigit(title) || columns.WeekOf(title) != 0) {
			return false
		}
		seen[title] = timed
	}
	return true
}

// runsLikeTrips reports whether each column takes some time, and no more than a trip does.
func (p *panel) runsLikeTrips() bool {
	const longest = 4 * clock.Hour
	for column, timed := range p.timedColumns {
		var times []int
		for _, text := range p.textsIn(column) {
			if written, ok := p.clock(text); ok && timed {
				times = append(times, RoughSeconds(written))
			}
		}
		if len(times) < 2 {
			continue
		}
		span := slices.Max(times) - slices.Min(times)
		if span == 0 || span > longest && span < clock.Day-longest && times[0] < times[len(times)-1] {
			return false
		}
	}
	return true
}
