// Package compare sets folders of results side by side. It needs nothing but the
// folders, so their line plans, feeds and assumptions may differ.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Folder is a folder of results, and what to call it.
type Folder struct {
	Name, Path string
}

// Comparison is what the command prints as JSON.
type Comparison struct {
	Results []Result `json:"results"`
	// Assumptions are those that differ, with a value for each result.
	Assumptions []assume.Difference `json:"assumptions"`
	Notes       []string            `json:"notes,omitempty"`
}

// Result is the figures of one folder.
type Result struct {
	Name string `json:"name"`
	// Date is that of a whole day, and empty for a period.
	Date       string          `json:"date,omitempty"`
	Status     plan.Status     `json:"status"`
	Vehicles   *int            `json:"vehicles"` // nil without a plan
	LowerBound int             `json:"lower_bound"`
	Fleets     []day.FleetSize `json:"fleets"`
	// EmptyMinutes is the empty running of a period or a day, and nil if that is not known.
	EmptyMinutes *float64 `json:"empty_minutes"`
	KnockOn      *float64 `json:"knock_on,omitempty"`
	// TravelMinutes is the passengers' total, where there is demand.
	TravelMinutes float64 `json:"travel_minutes,omitempty"`
	// Connections counts the short changes, and is nil if they are not known.
	Connections *int `json:"connections"`
	// Change is against the first result. It is nil for that, and where either has no plan.
	Change *Change `json:"change,omitempty"`
}

// Change is what a result does otherwise than the first.
type Change struct {
	// Moves has the lines that both run alike but at other times. MovedMinutes adds them up.
	Moves        []Move  `json:"moves"`
	MovedMinutes float64 `json:"moved_minutes"`
	// EditedLines have other stops or trips.
	NewLines     []string `json:"new_lines"`
	DroppedLines []string `json:"dropped_lines"`
	EditedLines  []string `json:"edited_lines"`
	// A connection is won or lost if it is short in one result, and not even long in the other.
	Won  []Connection `json:"connections_won"`
	Lost []Connection `json:"connections_lost"`
	// ChangedTurns counts the first result's turns between trips of both that are not made.
	ChangedTurns int `json:"changed_turns"`
}

// Move is how far the times of a line lie from the first result's, at most.
type Move struct {
	Line    string  `json:"line"`
	Minutes float64 `json:"minutes"`
}

// Connection is a change from one line to another, by their names.
type Connection struct {
	Stop string `json:"stop"`
	From string `json:"from"`
	To   string `json:"to"`
}

// variant is a folder that has been read.
type variant struct {
	Result
	assumptions *assume.Set // nil if the folder has none
	notes       []string

	wholeDay bool
	period   int // in seconds, and 0 for a whole day
	lines    map[string]*line
	next     map[string]string // trip by trip
	// short has the connections with a short wait, and holds says whether one's wait is
	// at most long. It is nil if the connections are not known.
	short []link
	holds func(link) bool
}

// line is a line of a period, or a route of a day.
type line struct {
	name  string
	trips map[string]trip // by ID
}

// trip has the stop and the seconds of each event.
type trip struct {
	// twins is the same for the trips that may take each other's place.
	twins string
	stops []string
	times []int
}

// link is a connection by IDs, and in words.
type link struct {
	stop, from, to string
	least, long    int // seconds, in a period
	Connection
}

// Folders compares each folder with the first.
func Folders(ctx context.Context, folders []Folder) (*Comparison, error) {
	if len(folders) < 2 {
		return nil, errors.New("a comparison needs two folders of results or more")
	}
	c := &Comparison{Assumptions: []assume.Difference{}}
	var variants []*variant
	var sets []*assume.Set
	for _, folder := range folders {
		v, err := read(ctx, folder)
		if err != nil && strings.HasPrefix(err.Error(), folder.Path) { // a reader names its file
			return nil, err
		}
		if err != nil {
			return nil, notice.At(folder.Path, err)
		}
		if len(variants) > 0 {
			if err := v.measureAgainst(variants[0]); err != nil {
				return nil, notice.At(folder.Path, err)
			}
		}
		variants = append(variants, v)
		sets = append(sets, v.assumptions)
		c.Results = append(c.Results, v.Result)
		for _, note := range v.notes {
			c.Notes = append(c.Notes, v.Name+": "+note)
		}
	}
	if !slices.Contains(sets, nil) {
		c.Assumptions = append(c.Assumptions, assume.Diff(sets...)...)
	}
	return c, nil
}

func (v *variant) measureAgainst(first *variant) error {
	if v.wholeDay != first.wholeDay {
		kinds := map[bool]string{false: "one period", true: "a whole day"}
		return fmt.Errorf("this result is for %s, and %s for %s; their fleets cannot be compared", kinds[v.wholeDay], first.Name, kinds[first.wholeDay])
	}
	if v.Vehicles == nil || first.Vehicles == nil {
		return nil
	}
	if v.period != first.period {
		v.notes = append(v.notes, "its period is not that of "+first.Name+", so times and connections are not compared")
		return nil
	}
	if v.Date != first.Date {
		v.notes = append(v.notes, "it is for another date than "+first.Name)
	}
	v.Change = &Change{
		Moves: []Move{}, NewLines: []string{}, DroppedLines: []string{}, EditedLines: []string{},
		Won: v.shortOnlyHere(first), Lost: first.shortOnlyHere(v), ChangedTurns: v.changedTurns(first),
	}
	v.compareLines(first)
	return nil
}

func (v *variant) compareLines(first *variant) {
	c := v.Change
	for _, id := range slices.Sorted(maps.Keys(first.lines)) {
		if v.lines[id] == nil {
			c.DroppedLines = append(c.DroppedLines, first.lines[id].name)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(v.lines)) {
		now, before := v.lines[id], first.lines[id]
		sameStops := func(a, b trip) bool { return slices.Equal(a.stops, b.stops) }
		switch {
		case before == nil:
			c.NewLines = append(c.NewLines, now.name)
		case !maps.EqualFunc(now.trips, before.trips, sameStops):
			c.EditedLines = append(c.EditedLines, now.name)
		default:
			if minutes := float64(v.largestShift(now, before)) / 60; minutes > 0 {
				c.Moves = append(c.Moves, Move{Line: now.name, Minutes: minutes})
				c.MovedMinutes += minutes
			}
		}
	}
	slices.SortStableFunc(c.Moves, func(a, b Move) int { return cmp.Compare(b.Minutes, a.Minutes) })
}

// largestShift measures each trip against the nearest of its twins, in seconds.
func (v *variant) largestShift(now, before *line) int {
	twins := map[string][]trip{}
	for _, t := range before.trips {
		twins[t.twins] = append(twins[t.twins], t)
	}
	largest := 0
	for id, t := range now.trips {
		nearest := v.distance(t, before.trips[id])
		for _, twin := range twins[t.twins] {
			if nearest > largest {
				nearest = min(nearest, v.distance(t, twin))
			}
		}
		largest = max(largest, nearest)
	}
	return largest
}

// distance is the largest shift of an event, which in a period goes round the clock.
func (v *variant) distance(a, b trip) int {
	largest := 0
	for i := range a.times {
		shift := max(a.times[i]-b.times[i], b.times[i]-a.times[i])
		if v.period > 0 {
			shift = min(shift%v.period, v.period-shift%v.period)
		}
		largest = max(largest, shift)
	}
	return largest
}

func (v *variant) shortOnlyHere(other *variant) []Connection {
	only := []Connection{}
	for _, l := range v.short {
		if other.holds != nil && !other.holds(l) {
			only = append(only, l.Connection)
		}
	}
	return only
}

func (v *variant) changedTurns(first *variant) int {
	runs := map[string]bool{}
	for _, l := range v.lines {
		for id := range l.trips {
			runs[id] = true
		}
	}
	changed := 0
	for from, to := range first.next {
		if runs[from] && runs[to] && v.next[from] != to {
			changed++
		}
	}
	return changed
}

// addTrip files a trip under its line.
func (v *variant) addTrip(lineID, lineName, id string, t trip) {
	if v.lines[lineID] == nil {
		v.lines[lineID] = &line{name: lineName, trips: map[string]trip{}}
	}
	v.lines[lineID].trips[id] = t
}
