package source

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// ParseTurnaround reads the option of a whole day.
func ParseTurnaround(text string) (day.Turnaround, error) {
	const mostPercent = 1000
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "" || text == "today" {
		return day.Turnaround{Today: text != ""}, nil
	}
	if number, isShare := strings.CutSuffix(text, "%"); isShare {
		if percent, err := table.ParseDecimal(number); err == nil && percent >= 0 && percent <= mostPercent {
			return day.Turnaround{Percent: percent}, nil
		}
	} else if seconds, err := ParseSeconds(text, Minutes); err == nil {
		return day.Turnaround{Seconds: seconds}, nil
	}
	return day.Turnaround{}, notice.Errorf("%s: %q is not a time such as 5m or 90s, a share of the trip such as 10%%, or today",
		notice.Set("turnaround"), text)
}

// Minutes is the style of a duration in an option for a whole day.
var Minutes = table.Style{Bare: time.Minute, Colon: time.Hour}

// ParseSeconds rounds up, so that no vehicle is given less time than was asked for.
func ParseSeconds(text string, style table.Style) (int, error) {
	const longest = 30 * 24 * time.Hour
	value, err := table.ParseDuration(text, style)
	if err == nil && value > longest {
		err = fmt.Errorf("%q is too long", text)
	}
	return int((value + time.Second - 1) / time.Second), err
}

// ParseSpeed reads the km/h at which empty runs are estimated.
func ParseSpeed(text string) (float64, error) {
	const fastest = 1000
	speed, err := table.ParseDecimal(strings.TrimSuffix(text, "km/h"))
	if err != nil || speed < 0 || speed > fastest {
		return 0, notice.Errorf("%s: %q is not a number of km/h from 0 to %d", notice.Set("empty-speed"), text, fastest)
	}
	return speed, nil
}

// EmptyRun is a row of the user's table. Negative seconds forbid the run.
type EmptyRun struct {
	From, To string // the ID or name of a stop
	Seconds  int
	Km       *float64
	Place    string
}

// AddEmptyRuns gives a service the runs. Each holds both ways, unless the way back has its own.
func AddEmptyRuns(s *day.Service, runs []EmptyRun, log *Log) error {
	const mostNamed = 4
	terminals := terminalsByName(s)
	longest := map[[2]int]EmptyRun{}
	differing := 0
	for _, run := range runs {
		from, fromErr := terminals.find(run.From)
		to, toErr := terminals.find(run.To)
		if err := cmp.Or(fromErr, toErr); err != nil {
			return notice.At(run.Place, err)
		}
		before, listed := longest[[2]int{from, to}]
		if listed && before.Seconds != run.Seconds {
			differing++
		}
		if !listed || run.Seconds < 0 || before.Seconds >= 0 && before.Seconds < run.Seconds {
			longest[[2]int{from, to}] = run
		}
	}
	var within []string
	for _, ends := range slices.SortedFunc(maps.Keys(longest), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		run := longest[ends]
		if ends[0] == ends[1] {
			if run.Seconds != 0 {
				within = append(within, s.Stops[ends[0]].Name)
			}
			continue
		}
		s.EmptyRuns = append(s.EmptyRuns, day.EmptyRun{From: ends[0], To: ends[1], Seconds: run.Seconds, Km: run.Km})
		if _, listed := longest[[2]int{ends[1], ends[0]}]; !listed {
			s.EmptyRuns = append(s.EmptyRuns, day.EmptyRun{From: ends[1], To: ends[0], Seconds: run.Seconds, Km: run.Km})
		}
	}
	if within != nil {
		log.Warnf("%s: a run within one terminal takes no time, so rows were ignored at %s; see %s",
			notice.Set("empty-runs"), words.List(within, mostNamed), notice.Set("terminal-radius"))
	}
	if differing > 0 {
		log.Warnf("%s: %s gave another time for the same two terminals; the longest was used",
			notice.Set("empty-runs"), words.Count(differing, "row"))
	}
	return nil
}

// terminalNames finds the terminal of a stop by the stop's ID, or else by its name.
type terminalNames struct {
	byID   map[string]int
	byName map[string][]int
}

// terminalsByName prefers, among stops of one name, those at which trips end.
func terminalsByName(s *day.Service) terminalNames {
	names := terminalNames{map[string]int{}, map[string][]int{}}
	used := map[int]bool{}
	for _, t := range s.Trips {
		used[s.Stops[t.Origin()].Terminal], used[s.Stops[t.Destination()].Terminal] = true, true
	}
	for _, stop := range s.Stops {
		key := NameKey(stop.Name)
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
	if terminal, known := n.byID[strings.Join(strings.Fields(text), " ")]; known {
		return terminal, nil
	}
	switch found := n.byName[NameKey(text)]; len(found) {
	case 0:
		return 0, fmt.Errorf("no stop has the ID or name %q", text)
	case 1:
		return found[0], nil
	default:
		return 0, fmt.Errorf("%d terminals have the name %q, so give a stop_id", len(found), text)
	}
}

// NameKey makes names alike that differ only in case, in accents, or in the kind and number of their spaces.
func NameKey(name string) string { return strings.Join(strings.Fields(table.PlainLetters(name)), " ") }
