package sheet

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

var rounds = flag.Int("rounds", 60, "lists of trips to generate")

// listedTrip counts in minutes.
type listedTrip struct {
	line, from, to, days string
	departure, run       int
	block                int
}

// fleetOf adds up, stop by stop, the most departures that arrivals have not made up for.
func fleetOf(trips []listedTrip) (fleet int) {
	type event struct{ at, change int }
	events := map[string][]event{}
	for _, trip := range trips {
		events[trip.from] = append(events[trip.from], event{trip.departure, 1})
		events[trip.to] = append(events[trip.to], event{trip.departure + trip.run, -1})
	}
	for _, list := range events {
		slices.SortFunc(list, func(a, b event) int { return cmp.Or(a.at-b.at, a.change-b.change) })
		out, most := 0, 0
		for _, e := range list {
			out += e.change
			most = max(most, out)
		}
		fleet += most
	}
	return fleet
}

type generator struct{ *rand.Rand }

func pick[T any](g generator, items ...T) T { return items[g.IntN(len(items))] }

// word is in no language, and differs from any other by more than a slip.
func (g generator) word() string {
	letters := []rune(pick(g, "kxzqvwyøæ", "бгджзклпф", "βγδζθλξπψ"))
	var text strings.Builder
	for range 6 + g.IntN(4) {
		text.WriteRune(pick(g, letters...))
	}
	return text.String()
}

// vehicleDays lets a few vehicles shuttle on each line, with breaks.
func (g generator) vehicleDays(stops []string, runs map[[2]string]int, days string) (trips []listedTrip) {
	block := 0
	for i, far := range stops[1:] {
		ends := [2]string{stops[i/2], far}
		for range 2 + g.IntN(3) {
			block++
			at := 300 + g.IntN(200)
			for side, last := g.IntN(2), at+400+g.IntN(560); at < last; side = 1 - side {
				way := [2]string{ends[side], ends[1-side]}
				runs[way] = cmp.Or(runs[way], 12+g.IntN(40))
				trips = append(trips, listedTrip{strconv.Itoa(401 + i), way[0], way[1], days, at, runs[way], block})
				at += runs[way] + 1 + g.IntN(pick(g, 8, 8, 8, 70))
			}
		}
	}
	return trips
}

// unrelated returns a table of the kinds that lie about in planners' files.
func (g generator) unrelated(stops []string) [][]string {
	rows := [][]string{{g.word(), g.word(), g.word()}}
	kind := g.IntN(6)
	if kind == 0 {
		rows[0] = []string{"Time From", "Time To", "Band"}
	}
	if kind == 3 && g.IntN(2) == 0 {
		rows[0] = []string{"Location", "Start time", "End time"}
	}
	for i := range 2 + g.IntN(4) {
		rows = append(rows, [][]string{
			{fmt.Sprintf("%d:00", 5+3*i), fmt.Sprintf("%d:00", 8+3*i), g.word()},
			{g.word(), fmt.Sprintf("%d:30", 4+i), fmt.Sprintf("%d:30", 12+i)},
			{g.word(), g.word(), strconv.Itoa(g.IntN(90))},
			{stops[i%len(stops)], fmt.Sprintf("5:%02d", g.IntN(60)), fmt.Sprintf("23:%02d", g.IntN(60))},
			{strconv.Itoa(2020 + i), strconv.Itoa(g.IntN(5000)), fmt.Sprintf("%.2f", g.Float64()*9)},
			{g.word(), fmt.Sprintf("%d:00", 6+i), fmt.Sprintf("%d:00", 7+i)},
		}[kind])
	}
	return rows
}

// list returns a file, the trips of its busiest day, and their stops.
func (g generator) list(t *testing.T) (file string, trips []listedTrip, stops []string) {
	numbered := g.IntN(6) == 0
	for i := range 2 + g.IntN(5) {
		stops = append(stops, map[bool]string{false: g.word(), true: strconv.Itoa(7000 + 13*i)}[numbered])
	}
	runs := map[[2]string]int{}
	trips = g.vehicleDays(stops, runs, "")
	all := trips
	hasDays := g.IntN(5) == 0
	if hasDays {
		trips = g.vehicleDays(stops, runs, "Mo-Fr")
		sunday := g.vehicleDays(stops, runs, "Sunday")
		all = slices.Concat(trips, sunday[:min(len(sunday), len(trips))/2])
	}
	if g.IntN(2) == 0 {
		all = slices.SortedStableFunc(slices.Values(all), func(a, b listedTrip) int { return a.departure - b.departure })
	}
	spell := pick(g,
		func(m int) string { return fmt.Sprintf("%d:%02d", m/60, m%60) },
		func(m int) string { return fmt.Sprintf("%02d:%02d:00", m/60%24, m%60) },
		func(m int) string { return fmt.Sprintf("%02d%02d", m/60, m%60) },
		func(m int) string { return fmt.Sprintf("%d.%02d", m/60, m%60) },
		func(m int) string { return fmt.Sprintf("%d:%02d %cM", (m/60+11)%12+1, m%60, "AP"[m/720%2]) },
		strconv.Itoa,
	)
	type cell func(int, listedTrip) string
	from := func(_ int, trip listedTrip) string { return trip.from }
	to := func(_ int, trip listedTrip) string { return trip.to }
	leaves := func(_ int, trip listedTrip) string { return spell(trip.departure) }
	arrives := func(_ int, trip listedTrip) string { return spell(trip.departure + trip.run) }
	lasts := func(_ int, trip listedTrip) string { return strconv.Itoa(trip.run) }
	cells := pick(g, []cell{from, leaves, to, arrives}, []cell{from, to, leaves, arrives}, []cell{leaves, arrives, from, to},
		[]cell{leaves, from, arrives, to}, []cell{from, to, leaves, lasts}, []cell{from, leaves, to})
	tables := [][][]string{nil}
	if len(cells) == 3 {
		times := [][]string{{g.word(), g.word(), g.word()}}
		for _, trip := range all {
			if entry := []string{trip.from, trip.to, strconv.Itoa(trip.run)}; !slices.ContainsFunc(times, func(r []string) bool { return slices.Equal(r, entry) }) {
				times = append(times, entry)
			}
		}
		tables = append(tables, times)
	}
	drivers := []string{g.word(), g.word(), g.word()}
	for i, extra := range []cell{
		func(_ int, trip listedTrip) string { return trip.days },
		func(_ int, trip listedTrip) string { return trip.line },
		func(_ int, trip listedTrip) string { return "V" + strconv.Itoa(trip.block) },
		func(row int, _ listedTrip) string { return strconv.Itoa(1001 + row) },
		func(_ int, trip listedTrip) string { return fmt.Sprintf("%.1f", float64(trip.run)*0.37) },
		func(int, listedTrip) string { return pick(g, drivers...) },
	} {
		if i == 0 && hasDays || i > 0 && g.IntN(2) == 0 {
			cells = slices.Insert(cells, g.IntN(len(cells)+1), extra)
		}
	}
	tables[0] = make([][]string, len(all)+1)
	for _, text := range cells {
		tables[0][0] = append(tables[0][0], g.word()+pick(g, "", " "+g.word()))
		for i, trip := range all {
			tables[0][i+1] = append(tables[0][i+1], text(i, trip))
		}
	}
	for range g.IntN(3) {
		tables = append(tables, g.unrelated(stops))
	}
	g.Shuffle(len(tables), func(i, j int) { tables[i], tables[j] = tables[j], tables[i] })
	return g.save(t, tables), trips, stops
}

// save puts tables on worksheets, below each other, or side by side.
func (g generator) save(t *testing.T, tables [][][]string) string {
	if g.IntN(3) == 0 && len(tables) > 1 {
		left := tables[0]
		width := len(left[0]) + 1
		for i, cells := range tables[1] {
			if i == len(left) {
				left = append(left, nil)
			}
			left[i] = slices.Concat(left[i], make([]string, width-len(left[i])), cells)
		}
		tables = append([][][]string{left}, tables[2:]...)
	}
	var texts []string
	for _, rows := range tables {
		lines := []string{g.word()}
		for _, cells := range rows {
			lines = append(lines, strings.Join(cells, ","))
		}
		texts = append(texts, strings.Join(lines, "\n"))
	}
	if g.IntN(8) == 0 {
		return workbookOf(t, nil, texts...)
	}
	for i := range texts {
		if g.IntN(2) == 0 {
			_, texts[i], _ = strings.Cut(texts[i], "\n")
		}
	}
	return strings.ReplaceAll(strings.Join(texts, "\n\n"), ",", pick(g, ",", ";", "\t"))
}

func TestAGeneratedListOfTripsIsNeverMisread(t *testing.T) {
	for seed := range *rounds {
		file, trips, stops := generator{rand.New(rand.NewPCG(uint64(seed), 20))}.list(t)
		var options source.Options
		d, err := tryDay(t, file, options)
		if refusal, refused := errors.AsType[*columns.Error](err); refused {
			if _, err := tryRead(t, file, options); err == nil {
				t.Errorf("seed %d: the period is read although the day is refused", seed)
			}
			options.Columns = refusal.Proposal
			d, err = tryDay(t, file, options)
		}
		if err != nil {
			t.Errorf("seed %d, with %q: %v\n%s", seed, options.Columns, err, file)
			continue
		}
		fleet, err := day.Fewest(t.Context(), d.Service)
		if err != nil || fleet != fleetOf(trips) || len(d.Service.Trips) != len(trips) || len(d.Service.Stops) != len(stops) {
			t.Errorf("seed %d, with %q: got %d vehicles for %d trips, %v, want %d for %d\n%q\n%.500s",
				seed, options.Columns, fleet, len(d.Service.Trips), err, fleetOf(trips), len(trips), d.Warnings(), file)
		}
		if _, err := tryRead(t, file, options); err != nil {
			t.Errorf("seed %d, with %q: the period: %v", seed, options.Columns, err)
		}
		if seed%5 == 0 {
			expectWrittenBack(t, d)
		}
	}
}

func expectWrittenBack(t *testing.T, d *Day) {
	t.Helper()
	p, err := day.Blocks(t.Context(), d.Service)
	if err != nil {
		t.Fatal(err)
	}
	if file, err := d.Write(t.Context(), p); err != nil || file.Data == nil {
		t.Errorf("the sheet is not written back: %v %q\n%.500s", err, file.Warnings, d.data)
	}
}

func tryDay(t *testing.T, data string, options source.Options) (*Day, error) {
	place, err := source.FromBytes("sheet", []byte(data))
	if err != nil {
		return nil, err
	}
	return ReadDay(t.Context(), place, options)
}
