package workbench

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// A task is a question about a period or a whole day. Several make a set.
type task int

const (
	periodCount task = 1 << iota
	periodSavings
	periodSolve
	dayCount
	daySavings

	inPeriod = periodCount | periodSavings | periodSolve
	onDay    = dayCount | daySavings
	always   = inPeriod | onDay
	// moving are the tasks that search for other times.
	moving = periodSavings | periodSolve | daySavings
	// searching has the blocks too, which take a search where there are depots.
	searching = moving | dayCount
)

func (t task) isDay() bool { return t&onDay != 0 }

// command is the one that does the task on the command line.
func (t task) command() string {
	return map[task]string{periodCount: "count", periodSavings: "savings", periodSolve: "solve", dayCount: "blocks", daySavings: "savings"}[t]
}

func (t task) controls() []string {
	var names []string
	for _, c := range controls {
		if c.tasks&t != 0 {
			names = append(names, c.Name)
		}
	}
	return names
}

func (t task) keepable() []string {
	qualities := keep.All().InPeriod()
	switch t {
	case dayCount:
		qualities = keep.Set{keep.Layovers, keep.Turns, keep.Groups}
	case daySavings:
		qualities = keep.All().OnDay()
	}
	var words []string
	for _, quality := range qualities {
		words = append(words, string(quality))
	}
	return words
}

// A control is a setting of a job as the page offers it.
type control struct {
	Name  string `json:"name"` // the flag's
	Label string `json:"label"`
	// Kind is text, count, list, choice, switch, ticks, or own for one that has a part of the page to itself.
	Kind string `json:"kind"`
	// Place is input or limits, or reading or search for what is folded away under those.
	Place string `json:"place"`
	// Hint says what a blank means, and SavingsHint what it means to savings if that differs.
	Hint        string   `json:"hint,omitempty"`
	SavingsHint string   `json:"savings_hint,omitempty"`
	Choices     []string `json:"choices,omitempty"`

	tasks task
}

// controls are the only settings that a study can give to a job. None of them names a file.
var controls = []control{
	{Name: "date", Label: "Date", Kind: "text", Place: "input", Hint: "a typical day", tasks: always},
	{Name: "period", Label: "Period (min)", Kind: "text", Place: "input", Hint: "as the input says", tasks: inPeriod},
	{Name: "from", Label: "Starting at (hh:mm)", Kind: "text", Place: "input", Hint: "a typical hour", tasks: inPeriod},
	{Name: "route", Label: "Only routes", Kind: "list", Place: "input", Hint: "all", tasks: always},
	{
		Name: "fleets", Label: "Fleets by", Kind: "choice", Place: "input", Hint: "default", tasks: always,
		Choices: []string{"type", "mode", "agency", "category", "route", "one"},
	},
	{Name: "columns", Label: "Columns", Kind: "own", Place: "input", tasks: always},
	{Name: "route-type", Label: "Only these route types", Kind: "list", Place: "reading", Hint: "all", tasks: always},
	{Name: "agency", Label: "Only these agencies", Kind: "list", Place: "reading", Hint: "all", tasks: always},
	{Name: "terminal-radius", Label: "Terminal radius (m)", Kind: "text", Place: "reading", Hint: "default", tasks: always},
	{Name: "run-allowance", Label: "Run may change by", Kind: "text", Place: "reading", Hint: "as 10% or 2m", tasks: inPeriod},
	{Name: "dwell-allowance", Label: "Dwell may change by", Kind: "text", Place: "reading", Hint: "as 10% or 2m", tasks: inPeriod},
	{Name: "sheet", Label: "Only these worksheets", Kind: "list", Place: "reading", Hint: "all", tasks: always},
	{Name: "encoding", Label: "Text encoding", Kind: "text", Place: "reading", Hint: "recognised", tasks: always},
	{Name: "lintim-headways", Label: "LinTim's headways", Kind: "choice", Place: "reading", Hint: "as configured", Choices: []string{"on", "off"}, tasks: inPeriod},

	{Name: "turnaround", Label: "Turnaround", Kind: "text", Place: "limits", Hint: "such as 5m", tasks: always},
	{Name: "reserve", Label: "Reserve", Kind: "text", Place: "limits", Hint: "such as 2m", tasks: always},
	{Name: "max-shift", Label: "Largest shift", Kind: "text", Place: "limits", Hint: "any", SavingsHint: "3m", tasks: moving},
	{Name: "max-changed", Label: "Lines to change", Kind: "count", Place: "limits", Hint: "any", tasks: moving},
	{Name: "empty-speed", Label: "Empty km/h", Kind: "text", Place: "limits", Hint: "20 for buses", tasks: onDay},
	{Name: "aim", Label: "Then the least", Kind: "choice", Place: "limits", Hint: "default", Choices: []string{"knock-on"}, tasks: periodSolve},
	{Name: "spare-vehicles", Label: "Spare vehicles", Kind: "count", Place: "search", Hint: "0", tasks: periodSolve},
	{Name: "keep", Label: "Keep from today", Kind: "ticks", Place: "limits", tasks: always},
	{Name: "move", Label: "Moves", Kind: "own", Place: "limits", tasks: always},
	{Name: "step", Label: "Step", Kind: "own", Place: "limits", tasks: periodSavings | daySavings},

	{Name: "time-limit", Label: "Time limit", Kind: "text", Place: "search", Hint: "60s", tasks: searching},
	{Name: "headway", Label: "Headway", Kind: "text", Place: "search", Hint: "such as 3m", tasks: inPeriod},
	{Name: "least-change", Label: "Least connection", Kind: "text", Place: "search", Hint: "2m", tasks: inPeriod | daySavings},
	{Name: "short-change", Label: "Connection up to", Kind: "text", Place: "search", Hint: "8m", tasks: inPeriod | daySavings},
	{Name: "long-change", Label: "Kept up to", Kind: "text", Place: "search", Hint: "10m", tasks: inPeriod | daySavings},
	{Name: "max-lines", Label: "Lines in a circulation", Kind: "count", Place: "search", Hint: "any", tasks: periodSavings | periodSolve},
	{Name: "max-wait", Label: "Longest wait away from a depot", Kind: "text", Place: "search", Hint: "60m", tasks: onDay},
	{Name: "all-dates", Label: "Blocks for all dates", Kind: "switch", Place: "search", tasks: dayCount},
	{Name: "split-trips", Label: "Split trips by date", Kind: "switch", Place: "search", tasks: dayCount},
	{Name: "delay", Label: "Delay for knock-on", Kind: "text", Place: "search", Hint: "5m", tasks: always},
	{Name: "effort", Label: "Effort", Kind: "count", Place: "search", Hint: "no limit", tasks: searching},
	{Name: "seed", Label: "Seed", Kind: "count", Place: "search", Hint: "0", tasks: searching},
}

// value turns what a flag would be given into the setting's JSON.
func (c control) value(text string) json.RawMessage {
	var value []byte
	switch c.Kind {
	case "count":
		value = []byte(text)
	case "list", "ticks":
		value, _ = json.Marshal(strings.Split(text, ","))
	default:
		value, _ = json.Marshal(text)
	}
	return value
}

func controlNamed(name string) *control {
	i := slices.IndexFunc(controls, func(c control) bool { return c.Name == name })
	if i < 0 {
		return nil
	}
	return &controls[i]
}

// catalog is what the page knows before it has a study.
type catalog struct {
	Tables        []assume.Table `json:"tables"`
	Controls      []control      `json:"controls"`
	Examples      []sample       `json:"examples"`
	LargestUpload int64          `json:"largest_upload"`
}

func (s *Server) getCatalog(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, catalog{assume.Tables(), controls, examples, s.largestUpload})
}
