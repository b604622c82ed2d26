package view

import (
	"errors"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Advice is the staircase of savings, with what each step changes.
type Advice struct {
	TodayVehicles int     `json:"todayVehicles"`
	LowerBound    int     `json:"lowerBound"`
	TravelMinutes float64 `json:"travelMinutes"`
	// Today holds the times of each trip, as in Trip.
	Today model.Times `json:"today"`
	Steps []Saving    `json:"steps"`
	// Shown is the step whose plan the page opens on, or -1 for today's.
	Shown       int        `json:"shown"`
	Independent []Sentence `json:"independent"`
	Ways        []Way      `json:"ways"`
	RuledOut    string     `json:"ruledOut"`
}

// Saving is a step of the staircase.
type Saving struct {
	Vehicles      int           `json:"vehicles"`
	ChangedLines  int           `json:"changedLines"`
	LargestShift  int           `json:"largestShift"`
	Proven        bool          `json:"proven"`
	TravelMinutes float64       `json:"travelMinutes"`
	Changes       []Sentence    `json:"changes"`
	Shifts        map[int][]int `json:"shifts"` // of each time of the trips that move
	Turns         []ChangedTurn `json:"turns"`
	Connections   []ChangedWait `json:"connections"`
	Schedule      Schedule      `json:"schedule"`
}

// Sentence is the words of an [advice.Change].
type Sentence struct {
	Number  int      `json:"number"`
	Text    string   `json:"text"`
	Details []string `json:"details,omitempty"`
}

func sentenceOf(change advice.Change) Sentence {
	return Sentence{Number: change.Number, Text: change.Text, Details: change.Details}
}

// ChangedTurn is an [advice.Turn] with its trips by index.
type ChangedTurn struct {
	advice.Turn
	Trips [3]int `json:"trips"` // From, ToToday and To
}

// ChangedWait is an [advice.Connection] with its stop and routes by index.
type ChangedWait struct {
	advice.Connection
	At     int    `json:"at"`
	Routes [2]int `json:"routes"`
}

// Way is an [advice.Way] without its plan.
type Way struct {
	Text         string `json:"text"`
	Vehicles     int    `json:"vehicles"`
	ChangedLines int    `json:"changedLines"`
	LargestShift int    `json:"largestShift"`
}

// AddAdvice fails if the advice is not for this line plan. Shown is the plan that New was given.
func (d *Data) AddAdvice(l *lineplan.LinePlan, a *advice.Advice, shown *plan.Plan) error {
	m := model.New(l)
	if a.Today == nil || len(a.Today.Trips) != len(m.Trips) || len(d.Trips) == 0 {
		return errors.New("advice needs today's timetable and a plan")
	}
	today, err := m.TimesOf(a.Today.Trips)
	if err != nil {
		return fmt.Errorf("today's timetable: %w", err)
	}
	d.Advice = &Advice{
		TodayVehicles: a.TodayVehicles, LowerBound: a.LowerBound, TravelMinutes: d.Minutes(a.TodayTravelTime), Today: today,
		Steps: []Saving{}, Shown: model.None, Independent: []Sentence{}, Ways: []Way{}, RuledOut: a.RuledOutText(),
	}
	index := newNameIndex(m)
	for i, step := range a.Steps {
		saving := d.newSaving(step, index)
		saving.Schedule, err = d.scheduleOf(m, step.Plan)
		if err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
		d.Advice.Steps = append(d.Advice.Steps, saving)
		if step.Vehicles == shown.Vehicles {
			d.Advice.Shown = i
		}
	}
	for _, option := range a.Independent {
		d.Advice.Independent = append(d.Advice.Independent, sentenceOf(option.Change))
	}
	for _, way := range a.Ways {
		d.Advice.Ways = append(d.Advice.Ways, Way{way.Text, way.Vehicles, way.ChangedLines, way.LargestShift})
	}
	return nil
}

// nameIndex finds routes by the name of all their trips, or of one.
type nameIndex struct {
	trips, routes, stops map[string]int
}

func newNameIndex(m *model.Model) nameIndex {
	index := nameIndex{m.TripIndex(), map[string]int{}, map[string]int{}}
	for trip, t := range m.Trips {
		index.routes[m.TripID(trip)], index.routes[m.RouteName(t.Route)] = t.Route, t.Route
	}
	for i, stop := range m.Stops {
		index.stops[stop.ID] = i
	}
	return index
}

func (d *Data) newSaving(step advice.Step, index nameIndex) Saving {
	s := Saving{
		Vehicles: step.Vehicles, ChangedLines: step.ChangedLines, LargestShift: step.LargestShift, Proven: step.Proven,
		Changes: []Sentence{}, Shifts: map[int][]int{}, Turns: []ChangedTurn{}, Connections: []ChangedWait{},
	}
	if step.Plan != nil {
		s.TravelMinutes = d.Minutes(step.Plan.TravelTime)
	}
	for _, change := range step.Changes {
		s.Changes = append(s.Changes, sentenceOf(change))
		for _, move := range change.Moves {
			for _, id := range move.Trips {
				s.Shifts[index.trips[id]] = move.Shifts
			}
		}
	}
	for _, t := range step.Turns {
		s.Turns = append(s.Turns, ChangedTurn{t, [3]int{index.trips[t.From], index.trips[t.ToToday], index.trips[t.To]}})
	}
	for _, c := range step.Connections {
		s.Connections = append(s.Connections, ChangedWait{c, index.stops[c.Stop], [2]int{index.routes[c.From], index.routes[c.To]}})
	}
	return s
}
