package day

import (
	"encoding/json"

	"github.com/taktfleet/taktfleet/vehsched/notice"
)

type daySavingsDocument struct {
	dayDocument
	TodayVehicles     int                  `json:"today_vehicles"`
	TodayKnockOn      float64              `json:"today_knock_on"`
	TodayLongestBlock int                  `json:"today_longest_block_seconds"`
	TodayOutSeconds   int                  `json:"today_out_seconds"`
	UnshiftedVehicles int                  `json:"unshifted_vehicles"`
	Steps             []dayStepDocument    `json:"steps"`
	Ways              []concessionDocument `json:"ways"`
	MostReserve       *reserveDocument     `json:"most_reserve,omitempty"`
}

// stepOutline is the figures of a step.
type stepOutline struct {
	Vehicles     int             `json:"vehicles"`
	ChangedLines int             `json:"changed_lines"`
	LargestShift int             `json:"largest_shift"`
	EmptySeconds int             `json:"empty_seconds"`
	Shifts       []shiftDocument `json:"shifts"`
	priceDocument
}

type dayStepDocument struct {
	stepOutline
	Proven bool `json:"proven"`
}

type shiftDocument struct {
	Route   string `json:"route"`
	From    string `json:"from"`
	To      string `json:"to"`
	Trips   int    `json:"trips"`
	Minutes int    `json:"minutes"`
}

type concessionDocument struct {
	Obstacle Obstacle         `json:"obstacle"`
	Text     string           `json:"text"`
	Rows     json.RawMessage  `json:"rows,omitempty"`
	Settings []notice.Setting `json:"settings,omitempty"`
	stepOutline
}

type reserveDocument struct {
	Seconds int `json:"seconds"`
	stepOutline
}

func newDaySavingsDocument(stairs *Staircase) daySavingsDocument {
	hours := stairs.Baseline.Hours()
	d := daySavingsDocument{
		dayDocument:   newDayDocument(stairs.Last(), stairs.LowerBound, stairs.Published()),
		TodayVehicles: stairs.Today, UnshiftedVehicles: len(stairs.Unshifted.Blocks),
		TodayKnockOn: hundredths(stairs.Baseline.KnockOn().Minutes), TodayLongestBlock: hours.Longest, TodayOutSeconds: hours.Total,
		Steps: []dayStepDocument{}, Ways: []concessionDocument{},
	}
	for _, step := range stairs.Steps {
		d.Steps = append(d.Steps, dayStepDocument{newStepOutline(step), step.Proven})
	}
	for _, c := range stairs.Concessions {
		d.Ways = append(d.Ways, concessionDocument{c.Obstacle, c.Text, c.Rows, c.Settings, newStepOutline(c.Step)})
	}
	if step := stairs.MostReserve; step != nil {
		d.MostReserve = &reserveDocument{step.Plan.Service.Reserve, newStepOutline(*step)}
	}
	return d
}

func newStepOutline(step Step) stepOutline {
	d := stepOutline{
		Vehicles: step.Vehicles, ChangedLines: step.ChangedRoutes, LargestShift: step.LargestShift,
		EmptySeconds: step.Plan.EmptySeconds(), Shifts: []shiftDocument{}, priceDocument: newPriceDocument(step.Plan),
	}
	for _, shift := range step.Shifts {
		d.Shifts = append(d.Shifts, newShiftDocument(step.Plan.Service, shift))
	}
	return d
}

func newShiftDocument(s *Service, shift Shift) shiftDocument {
	return shiftDocument{s.Routes[shift.Route].ID, s.Stops[shift.From].ID, s.Stops[shift.To].ID, shift.Trips, shift.Minutes}
}
