package compare

import (
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// savedBlocks is what is compared of a day's JSON.
type savedBlocks struct {
	Date         string          `json:"date"`
	Status       plan.Status     `json:"status"`
	Vehicles     int             `json:"vehicles"`
	LowerBound   int             `json:"lower_bound"`
	Fleets       []day.FleetSize `json:"fleets"`
	EmptySeconds *int            `json:"empty_seconds"`
	KnockOn      *float64        `json:"knock_on"`
	Blocks       []savedBlock    `json:"blocks"`
}

type savedBlock struct {
	Trips []string `json:"trips"`
}

func (v *variant) readDay(ctx context.Context, dir string) error {
	var saved savedBlocks
	err := readFile(dir, output.BlocksName, func(r io.Reader) error { return json.NewDecoder(r).Decode(&saved) })
	hasJSON := !errors.Is(err, fs.ErrNotExist)
	if hasJSON && err != nil {
		return err
	}
	if hasJSON && !has(dir, "gtfs.zip") {
		// The day came from a sheet, which may need flags to be read again.
		v.takeFigures(saved)
		v.notes = append(v.notes, "it has no feed, so its connections are not compared")
		return readFile(dir, "blocks.csv", v.readListedTrips)
	}
	in, err := format.ReadDay(ctx, dir, format.Options{Date: saved.Date})
	if err != nil {
		return err
	}
	defer in.Close()
	if !hasJSON {
		saved = publishedIn(in.Service)
		v.notes = append(v.notes, fmt.Sprintf("it has no %s, so the blocks are those of its feed on %s", output.BlocksName, saved.Date))
	}
	v.takeFigures(saved)
	v.addDayTrips(in.Service, saved.Blocks)
	return v.addDayConnections(ctx, in.Service)
}

// takeFigures also takes the turns.
func (v *variant) takeFigures(saved savedBlocks) {
	v.wholeDay = true
	v.Date = saved.Date
	v.Status = saved.Status
	v.Vehicles = &saved.Vehicles
	v.LowerBound = saved.LowerBound
	v.Fleets = append(v.Fleets, saved.Fleets...)
	v.KnockOn = saved.KnockOn
	if saved.EmptySeconds != nil {
		v.EmptyMinutes = new(float64(*saved.EmptySeconds) / 60)
	}
	for _, block := range saved.Blocks {
		for i := 1; i < len(block.Trips); i++ {
			v.next[block.Trips[i-1]] = block.Trips[i]
		}
	}
}

// readListedTrips takes the trips from the sheet of blocks.
func (v *variant) readListedTrips(r io.Reader) error {
	rows, err := csv.NewReader(r).ReadAll()
	if err != nil || len(rows) == 0 {
		return cmp.Or(err, errors.New("the file is empty"))
	}
	for number, row := range rows[1:] {
		cells := map[string]string{}
		for i, title := range rows[0] {
			cells[title] = row[i]
		}
		t := trip{twins: cells["trip_id"], stops: []string{cells["from_stop_id"], cells["to_stop_id"]}}
		for _, column := range []string{"departure", "arrival"} {
			var hours, minutes, seconds int
			if _, err := fmt.Sscanf(cells[column], "%d:%d:%d", &hours, &minutes, &seconds); err != nil {
				return fmt.Errorf("row %d: its %s is no time", number+2, column)
			}
			t.times = append(t.times, 3600*hours+60*minutes+seconds)
		}
		v.addTrip(cells["route"], cells["route"], cells["trip_id"], t)
	}
	return nil
}

// publishedIn stands in for the JSON, which the folders of 9f057f7 lack.
func publishedIn(s *day.Service) savedBlocks {
	p := &day.Plan{Service: s}
	saved := savedBlocks{Date: s.Date, Status: plan.Feasible}
	for _, trips := range s.Published().Blocks {
		var block savedBlock
		for _, trip := range trips {
			block.Trips = append(block.Trips, s.Trips[trip].ID)
		}
		saved.Blocks = append(saved.Blocks, block)
		p.Blocks = append(p.Blocks, day.Block{Trips: trips})
	}
	saved.Vehicles = len(p.Blocks)
	saved.Fleets = p.FleetSizes()
	return saved
}

// addDayTrips takes the trips of the blocks, as the feed also has the routes that a run left out.
func (v *variant) addDayTrips(s *day.Service, blocks []savedBlock) {
	inBlocks := map[string]bool{}
	for _, block := range blocks {
		for _, id := range block.Trips {
			inBlocks[id] = true
		}
	}
	labels := s.RouteLabels()
	for _, t := range s.Trips {
		if inBlocks[t.ID] {
			v.addTrip(s.Routes[t.Route].ID, labels[t.Route], t.ID, trip{
				twins: t.ID,
				stops: []string{s.Stops[t.Origin()].ID, s.Stops[t.Destination()].ID},
				times: []int{t.Departure, t.Arrival()},
			})
		}
	}
}

// addDayConnections takes the changes that recur through the day.
func (v *variant) addDayConnections(ctx context.Context, s *day.Service) error {
	options := day.NewOptions(keep.Set{keep.Connections})
	short, err := v.dayLinks(ctx, s, options)
	if err != nil {
		return err
	}
	options.KeepConnections.Short = options.KeepConnections.Long
	long, err := v.dayLinks(ctx, s, options)
	if err != nil {
		return err
	}
	holding := map[[3]string]bool{}
	for _, l := range slices.Concat(short, long) {
		holding[[3]string{l.stop, l.from, l.to}] = true
	}
	v.short = short
	v.holds = func(l link) bool { return holding[[3]string{l.stop, l.from, l.to}] }
	return nil
}

func (v *variant) dayLinks(ctx context.Context, s *day.Service, options day.Options) ([]link, error) {
	found, err := day.KeptConnections(ctx, s, options)
	var links []link
	for _, c := range found {
		stop, from, to := s.Stops[c.Stop], s.Routes[c.FromRoute].ID, s.Routes[c.ToRoute].ID
		if v.lines[from] != nil && v.lines[to] != nil {
			links = append(links, link{stop: stop.ID, from: from, to: to, Connection: Connection{Stop: stop.Name, From: v.lines[from].name, To: v.lines[to].name}})
		}
	}
	return links, err
}
