package job

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// Settings steer a job. The JSON name of each is that of its flag, and the zero
// value of each means that the flag is not given. Times are text as a user types it.
type Settings struct {
	Reading
	Assuming
	Keeping
	Searching
	Writing
}

// Reading says how to read the input. [format.Options] explains the values.
type Reading struct {
	Encoding       string   `json:"encoding,omitempty"`
	Turnaround     string   `json:"turnaround,omitempty"`
	Headway        string   `json:"headway,omitempty"`
	Period         string   `json:"period,omitempty"`
	RunAllowance   string   `json:"run-allowance,omitempty"`
	DwellAllowance string   `json:"dwell-allowance,omitempty"`
	Fleets         string   `json:"fleets,omitempty"`
	Date           string   `json:"date,omitempty"`
	From           string   `json:"from,omitempty"`
	Routes         []string `json:"route,omitempty"`
	RouteTypes     []string `json:"route-type,omitempty"`
	Agencies       []string `json:"agency,omitempty"`
	TerminalRadius string   `json:"terminal-radius,omitempty"`
	EmptySpeed     string   `json:"empty-speed,omitempty"`
	EmptyRuns      string   `json:"empty-runs,omitempty"`
	Sheets         []string `json:"sheet,omitempty"`
	Columns        string   `json:"columns,omitempty"`
	RunningTimes   string   `json:"running-times,omitempty"`
	LinTimHeadways string   `json:"lintim-headways,omitempty"`
	Demand         string   `json:"demand,omitempty"`
	MinTransfer    string   `json:"min-transfer,omitempty"`
	ChangePenalty  string   `json:"change-penalty,omitempty"`
	AllDates       bool     `json:"all-dates,omitempty"`
}

// Keeping says which timetable is today's, what to keep of it, and how far to move from it.
type Keeping struct {
	Today string `json:"today,omitempty"` // a path
	// Keep has words of [keep.Words]. If it is empty, the job's default holds.
	Keep       []string `json:"keep,omitempty"`
	MaxShift   UnitTime `json:"max-shift,omitempty"`
	MaxChanged *int     `json:"max-changed,omitempty"`
	Freeze     []string `json:"freeze,omitempty"`
	// Move has changes to make first, as [MoveText] spells them. What they name moves no further.
	Move        []string `json:"move,omitempty"`
	LeastChange UnitTime `json:"least-change,omitempty"`
	ShortChange UnitTime `json:"short-change,omitempty"`
	LongChange  UnitTime `json:"long-change,omitempty"`
	// Reserve is asked of each turn beyond its turnaround. Delay is how late a trip leaves for the knock-on delay.
	Reserve UnitTime `json:"reserve,omitempty"`
	Delay   UnitTime `json:"delay,omitempty"`
}

// Searching says what to search for, and for how long.
type Searching struct {
	// SplitTrips lets a trip run in different blocks on different dates.
	SplitTrips bool `json:"split-trips,omitempty"`
	// TimeLimit covers the whole job, and "0" means none. If it is empty the limit
	// is [DefaultTimeLimit], or none if Effort is set.
	TimeLimit string `json:"time-limit,omitempty"`
	Effort    int    `json:"effort,omitempty"`
	Threads   int    `json:"threads,omitempty"`
	Seed      uint64 `json:"seed,omitempty"`

	Method     vehsched.Method     `json:"method,omitempty"`
	Timetabler vehsched.Timetabler `json:"timetabler,omitempty"`
	LP         lp.Engine           `json:"lp,omitempty"`

	// The rule for circulations. A part that is nil stays as a file has it.
	MaxLines *int  `json:"max-lines,omitempty"`
	MaxTrips *int  `json:"max-trips,omitempty"`
	Linked   *bool `json:"linked,omitempty"`

	Aim           vehsched.Aim `json:"aim,omitempty"`
	SpareVehicles *int         `json:"spare-vehicles,omitempty"`
	// Step is the fleet of the step of savings to describe and to write, or 0 for the last.
	Step int `json:"step,omitempty"`

	// The limits that a sweep tries.
	Family vehsched.Family `json:"family,omitempty"`
	First  int             `json:"first,omitempty"`
	Last   int             `json:"last,omitempty"`

	// Paths: a plan to start from, a plan to count or convert, and circulations to time.
	Start        string `json:"start,omitempty"`
	Plan         string `json:"plan,omitempty"`
	Circulations string `json:"circulations,omitempty"`
}

// Writing says what to write, and where.
type Writing struct {
	// Out is the folder of the result. If it is empty, no file is written.
	Out   string         `json:"out,omitempty"`
	Force bool           `json:"force,omitempty"`
	To    format.Kind    `json:"to,omitempty"`
	Model vehsched.Model `json:"model,omitempty"`

	// How a period is rolled out over a day. [format.WriteOptions] explains the values.
	ServiceDate string `json:"service-date,omitempty"`
	DayStart    string `json:"day-start,omitempty"`
	DayEnd      string `json:"day-end,omitempty"`
	Timezone    string `json:"timezone,omitempty"`
}

func (r Reading) options() format.Options {
	return format.Options{
		Encoding:       r.Encoding,
		Turnaround:     r.Turnaround,
		Headway:        r.Headway,
		Period:         r.Period,
		RunAllowance:   r.RunAllowance,
		DwellAllowance: r.DwellAllowance,
		Fleets:         r.Fleets,
		Date:           r.Date,
		From:           r.From,
		Routes:         r.Routes,
		RouteTypes:     r.RouteTypes,
		Agencies:       r.Agencies,
		TerminalRadius: r.TerminalRadius,
		EmptySpeed:     r.EmptySpeed,
		EmptyRuns:      orStdin(r.EmptyRuns),
		Sheets:         r.Sheets,
		Columns:        r.Columns,
		RunningTimes:   orStdin(r.RunningTimes),
		LinTimHeadways: r.LinTimHeadways,
		Demand:         orStdin(r.Demand),
		MinTransfer:    r.MinTransfer,
		ChangePenalty:  r.ChangePenalty,
	}
}

func (w Writing) writeOptions() format.WriteOptions {
	return format.WriteOptions{Date: w.ServiceDate, From: w.DayStart, Until: w.DayEnd, Timezone: w.Timezone}
}

// given returns the settings that are not zero, by name.
func (s Settings) given() map[string]json.RawMessage {
	values := map[string]json.RawMessage{}
	text, _ := json.Marshal(s) // plain values cannot fail, either way
	_ = json.Unmarshal(text, &values)
	return values
}

// Given names the settings that are not zero, in alphabetical order.
func (s Settings) Given() []string {
	return slices.Sorted(maps.Keys(s.given()))
}

// Arguments spells the settings as flags of the command line, not quoted for a shell.
func (s Settings) Arguments() []string {
	var arguments []string
	values := s.given()
	for _, name := range s.Given() {
		flag, value := "--"+name, values[name]
		var text string
		var list []string
		switch {
		case string(value) == "true":
			arguments = append(arguments, flag)
		case string(value) == "false":
			arguments = append(arguments, flag+"=false")
		case json.Unmarshal(value, &text) == nil:
			arguments = append(arguments, flag, text)
		case json.Unmarshal(value, &list) == nil:
			arguments = append(arguments, flag, listArgument(list))
		default:
			arguments = append(arguments, flag, string(value))
		}
	}
	return arguments
}

// listArgument joins items as a row of CSV, which is how a flag reads a list.
func listArgument(items []string) string {
	cells := slices.Clone(items)
	for i, cell := range cells {
		if strings.ContainsAny(cell, `,"`) {
			cells[i] = fmt.Sprintf(`"%s"`, strings.ReplaceAll(cell, `"`, `""`))
		}
	}
	return strings.Join(cells, ",")
}
