package gtfs

import (
	"slices"
	"strings"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
)

// The files besides trips.txt and stop_times.txt that name a trip. A trip that is written as several takes their rows along.
var (
	transferEditLayout = layout{file: transferLayout.file, optional: true, required: 1, columns: []string{"transfer_type"}}
	attributionLayout  = layout{
		file: "attributions.txt", optional: true, required: 1, mostRows: maxTrips,
		columns: []string{"organization_name", "attribution_id", "trip_id"},
	}
	translationLayout = layout{file: "translations.txt", optional: true, required: 1, columns: []string{"table_name"}}
)

// itself stands for the planned trips of a cell that names none.
const itself = -1

func (w *writeBack) editTransfers(e *editor) error {
	const fromColumn, toColumn = "from_trip_id", "to_trip_id"
	linked := map[dayplan.Link]bool{}
	for _, link := range w.Service.Links {
		linked[link] = true
	}
	return w.eachTripRow(e, "transfer_type", func(row tripRow) error {
		from := w.plannedOf(row.cell(fromColumn))
		to := w.plannedOf(row.cell(toColumn))
		if row.isHeader || len(from) < 2 && len(to) < 2 {
			e.write(row.record)
			return nil
		}
		for _, pair := range w.transferPairs(row, from, to, linked) {
			own := row
			if pair.From != itself {
				own = w.copyFor(own, pair.From, fromColumn)
			}
			if pair.To != itself {
				own = w.copyFor(own, pair.To, toColumn)
			}
			e.write(own.record)
		}
		return nil
	})
}

// transferPairs returns the planned trips between which a row of transfers.txt holds.
func (w *writeBack) transferPairs(row tripRow, from, to []int, linked map[dayplan.Link]bool) []dayplan.Link {
	// Between two trips of frequencies.txt, a rule is written for the changes of up to this wait.
	const longestWait = 2 * hour
	parsed, _ := parseTransfer([]string{row.cell("transfer_type"), row.cell("min_transfer_time")}) // it was read without an error
	var pairs []dayplan.Link
	if from == nil || to == nil {
		all := slices.Concat(from, to)
		for _, trip := range all {
			pair := dayplan.Link{From: trip, To: itself}
			if from == nil {
				pair = dayplan.Link{From: itself, To: trip}
			}
			// Only one departure can go on as a given trip.
			if parsed.kind < inSeatTransfer || w.original(trip) == all[0] {
				pairs = append(pairs, pair)
			}
		}
		return pairs
	}
	departures := w.trips[from[0]].bands != nil || w.trips[to[0]].bands != nil
	for _, a := range from {
		next := itself // the departure that a timed or recommended change leads to
		for _, b := range to {
			wait := w.todaysTime(b, row.cell("to_stop_id"), false) - w.todaysTime(a, row.cell("from_stop_id"), true)
			holds := true
			switch {
			case !departures:
			case parsed.kind >= inSeatTransfer:
				holds = linked[dayplan.Link{From: w.original(a), To: w.original(b)}]
			case parsed.kind >= minimumTransfer:
				holds = wait >= 0 && wait <= longestWait
			default:
				if next == itself && wait >= parsed.least && wait <= longestWait {
					next = w.original(b)
				}
				holds = w.original(b) == next
			}
			// A link between split trips may lead to the next day, so that none of their dates tell.
			if holds && (w.runTogether(a, b) || wait < 0 && !departures) {
				pairs = append(pairs, dayplan.Link{From: a, To: b})
			}
		}
	}
	return pairs
}

// todaysTime returns when a planned trip, unshifted, arrives at a stop or leaves it. Without a stop that is at its end or start.
func (w *writeBack) todaysTime(trip int, stopID string, arrives bool) int {
	s := w.Service
	t := s.Trips[w.original(trip)]
	there := func(c dayplan.Call) bool {
		return s.Stops[c.Stop].ID == stopID || s.Stops[s.Stops[c.Stop].Station].ID == stopID
	}
	if !arrives {
		return t.Departure + t.Calls[max(slices.IndexFunc(t.Calls, there), 0)].Departure
	}
	if at := slices.IndexFunc(t.Calls[1:], there); at >= 0 {
		return t.Departure + t.Calls[at+1].Arrival
	}
	return t.Arrival()
}

func (w *writeBack) editAttributions(e *editor) error {
	return w.eachTripRow(e, "trip_id", func(row tripRow) error {
		w.writeForEach(e, row, row.planned, "trip_id", "attribution_id")
		return nil
	})
}

func (w *writeBack) editTranslations(e *editor) error {
	attributed := map[string][]int{}
	err := w.scan(attributionLayout, func(cells []string) error {
		attributed[cells[1]] = w.plannedOf(cells[2])
		return nil
	})
	if err != nil && w.ctx.Err() != nil { // a file that cannot be read has no rows to follow
		return err
	}
	return w.eachTripRow(e, "record_id", func(row tripRow) error {
		var planned []int
		switch strings.ToLower(row.cell("table_name")) {
		case "trips", "stop_times":
			planned = row.planned
		case "attributions":
			if id := row.cell("record_id"); id != "" {
				planned = attributed[id]
			}
		case "frequencies":
			if row.planned != nil {
				return nil // that row is gone
			}
		}
		w.writeForEach(e, row, planned, "record_id")
		return nil
	})
}

// writeForEach writes a row as it is, and a copy for each planned trip but the first.
func (w *writeBack) writeForEach(e *editor, row tripRow, planned []int, columns ...string) {
	e.write(row.record)
	for _, trip := range planned[min(len(planned), 1):] {
		e.write(w.copyFor(row, trip, columns...).record)
	}
}
