package gtfs

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

const roadSpeed = 20 // km/h, for an empty bus

func (d *Day) addRules() (err error) {
	options := d.feed.options
	if d.Service.Turnaround, err = parseTurnaround(options.Turnaround); err != nil {
		return err
	}
	if options.EmptyRuns != "" {
		if err := d.readEmptyRuns(options.EmptyRuns); err != nil {
			return notice.Errorf("%s: %w", notice.Set("empty-runs", options.EmptyRuns), err)
		}
	}
	return d.setSpeeds(options.EmptySpeed)
}

func parseTurnaround(text string) (dayplan.Turnaround, error) {
	const mostPercent = 1000
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "" || text == "today" {
		return dayplan.Turnaround{Today: text != ""}, nil
	}
	if number, isShare := strings.CutSuffix(text, "%"); isShare {
		if percent, err := table.ParseDecimal(number); err == nil && percent >= 0 && percent <= mostPercent {
			return dayplan.Turnaround{Percent: percent}, nil
		}
	} else if seconds, err := parseSeconds(text, time.Minute); err == nil {
		return dayplan.Turnaround{Seconds: seconds}, nil
	}
	return dayplan.Turnaround{}, notice.Errorf("%s: %q is not a time such as 5m or 90s, a share of the trip such as 10%%, or today",
		notice.Set("turnaround"), text)
}

// parseSeconds rounds up, so that no vehicle is given less time than was asked for.
func parseSeconds(text string, bare time.Duration) (int, error) {
	value, err := table.ParseDuration(text, table.Style{Bare: bare, Colon: time.Hour})
	if err == nil && value > latestTime*time.Second {
		err = fmt.Errorf("%q is too long", text)
	}
	return int((value + time.Second - 1) / time.Second), err
}

func (d *Day) setSpeeds(text string) error {
	const fastest = 1000
	s := d.Service
	speed, err := table.ParseDecimal(strings.TrimSuffix(cmp.Or(text, fmt.Sprint(roadSpeed)), "km/h"))
	if err != nil || speed < 0 || speed > fastest {
		return notice.Errorf("%s: %q is not a number of km/h from 0 to %d", notice.Set("empty-speed"), text, fastest)
	}
	for i := range s.Fleets {
		s.Fleets[i].EmptySpeed = speed
	}
	for r, at := range d.routeAt {
		if mode := modeName(r.Type); text == "" && mode != "bus" && mode != "trolleybus" {
			s.Fleets[s.Routes[at].Fleet].EmptySpeed = 0
		}
	}
	unplaced := map[string]bool{}
	for _, t := range s.Trips {
		for _, stop := range []int{t.Origin(), t.Destination()} {
			if !s.Stops[stop].Placed && s.Fleets[s.Routes[t.Route].Fleet].EmptySpeed > 0 {
				unplaced[s.Stops[stop].Name] = true
			}
		}
	}
	if len(unplaced) > 0 {
		d.Warnf("no empty run can be estimated for %s without a position: %s",
			words.Count(len(unplaced), "terminal"), words.List(slices.Sorted(maps.Keys(unplaced)), mostExamples))
	}
	return nil
}

var emptyRunLayout = layout{required: 3, mostRows: maxCalls, columns: []string{"from", "to", "minutes"}}

// readEmptyRuns reads the user's table. A row holds both ways, unless the way back has its own.
func (d *Day) readEmptyRuns(path string) error {
	place, err := d.feed.options.Open(path)
	if err != nil {
		return err
	}
	defer place.Close()
	rows, err := table.NewReader(bytes.NewReader(place.Data), table.Options{Encoding: d.feed.options.Encoding})
	if err != nil {
		return err
	}
	terminals, seconds, differing := d.terminalsByName(), map[[2]int]int{}, 0
	err = d.feed.scanRows(rows, emptyRunLayout, func(cells []string) error {
		from, fromErr := terminals.find(cells[0])
		to, toErr := terminals.find(cells[1])
		time, timeErr := parseEmptyRun(cells[2])
		if before, listed := seconds[[2]int{from, to}]; listed && before != time {
			differing++
			if time >= 0 && (before < 0 || before > time) {
				time = before
			}
		}
		seconds[[2]int{from, to}] = time
		return cmp.Or(fromErr, toErr, timeErr)
	})
	if err != nil {
		return fmt.Errorf("%w; the table has the columns from, to and minutes", err)
	}
	d.addEmptyRuns(seconds, differing)
	return nil
}

func parseEmptyRun(text string) (seconds int, err error) {
	if slices.Contains([]string{"no", "never"}, strings.ToLower(text)) {
		return -1, nil
	}
	return parseSeconds(text, time.Minute)
}

func (d *Day) addEmptyRuns(seconds map[[2]int]int, differing int) {
	s := d.Service
	var within []string
	for _, ends := range slices.SortedFunc(maps.Keys(seconds), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		if ends[0] == ends[1] {
			if seconds[ends] != 0 {
				within = append(within, s.Stops[ends[0]].Name)
			}
			continue
		}
		s.EmptyRuns = append(s.EmptyRuns, dayplan.EmptyRun{From: ends[0], To: ends[1], Seconds: seconds[ends]})
		if _, listed := seconds[[2]int{ends[1], ends[0]}]; !listed {
			s.EmptyRuns = append(s.EmptyRuns, dayplan.EmptyRun{From: ends[1], To: ends[0], Seconds: seconds[ends]})
		}
	}
	if within != nil {
		d.Warnf("%s: a run within one terminal takes no time, so rows were ignored at %s; see %s",
			notice.Set("empty-runs"), words.List(within, mostExamples), notice.Set("terminal-radius"))
	}
	if differing > 0 {
		d.Warnf("%s: %s gave another time for the same two terminals; the longest was used",
			notice.Set("empty-runs"), words.Count(differing, "row"))
	}
}

// terminalNames finds the terminal of a stop by the stop's ID, or else by its name.
type terminalNames struct {
	byID   map[string]int
	byName map[string][]int
}

// terminalsByName prefers, among stops of one name, those at which trips end.
func (d *Day) terminalsByName() terminalNames {
	s, names := d.Service, terminalNames{map[string]int{}, map[string][]int{}}
	used := map[int]bool{}
	for _, t := range s.Trips {
		used[s.Stops[t.Origin()].Terminal], used[s.Stops[t.Destination()].Terminal] = true, true
	}
	for _, stop := range s.Stops {
		key := strings.ToLower(stop.Name)
		names.byID[stop.ID] = stop.Terminal
		if known := names.byName[key]; known == nil || !used[known[0]] {
			names.byName[key] = []int{stop.Terminal}
		} else if used[stop.Terminal] && !slices.Contains(known, stop.Terminal) {
			names.byName[key] = append(known, stop.Terminal)
		}
	}
	return names
}

func (n terminalNames) find(text string) (int, error) {
	if terminal, known := n.byID[text]; known {
		return terminal, nil
	}
	switch found := n.byName[strings.ToLower(text)]; len(found) {
	case 0:
		return 0, fmt.Errorf("no stop has the ID or name %q", text)
	case 1:
		return found[0], nil
	default:
		return 0, fmt.Errorf("%d terminals have the name %q, so give a stop_id", len(found), text)
	}
}
