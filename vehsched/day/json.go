package day

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// WriteBlocks writes the JSON of a day's blocks.
func WriteBlocks(w io.Writer, p *Plan) error {
	if p == nil || p.Service == nil {
		return errNoBlocks
	}
	return writeJSON(w, newBlocksDocument(p))
}

// WriteCovering is [WriteBlocks] for the first day of a calendar, and lists what each of its days needs.
func WriteCovering(w io.Writer, c *Calendar, covering *Covering) error {
	if c == nil || covering == nil || covering.First == nil || len(covering.Needs) != len(c.Days) {
		return errNoBlocks
	}
	d := newBlocksDocument(covering.First)
	for i, need := range covering.Needs {
		kind := c.Days[i]
		d.Days = append(d.Days, datesDocument{Dates: kind.Dates, Trips: len(kind.Trips), Vehicles: need.Blocks, LowerBound: need.Fewest - need.Gap})
	}
	return writeJSON(w, d)
}

// WriteSavings writes the JSON of a day's staircase.
func WriteSavings(w io.Writer, stairs *Staircase) error {
	if stairs == nil || stairs.Unshifted == nil {
		return errNoBlocks
	}
	return writeJSON(w, newDaySavingsDocument(stairs))
}

var errNoBlocks = errors.New("there are no blocks to write")

func writeJSON[T blocksDocument | daySavingsDocument](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// dayDocument is what the JSON of blocks and of a day's savings have in common.
type dayDocument struct {
	Date              string      `json:"date"`
	Trips             int         `json:"trips"`
	Status            plan.Status `json:"status"`
	Vehicles          int         `json:"vehicles"`
	LowerBound        int         `json:"lower_bound"`
	PublishedVehicles int         `json:"published_vehicles,omitempty"`
	Fleets            []FleetSize `json:"fleets"`
	EmptySeconds      int         `json:"empty_seconds"`
	RouteChanges      int         `json:"route_changes"`
	Remarks           []string    `json:"remarks,omitempty"`
	RestsOn           []string    `json:"rests_on,omitempty"`
	depotsDocument
	priceDocument
}

// priceDocument is what a plan changes and costs.
type priceDocument struct {
	ChangedTurns int                `json:"changed_turns"`
	Changes      []changeDocument   `json:"changes"`
	GivenUp      keep.Losses        `json:"given_up"`
	LongestBlock int                `json:"longest_block_seconds"`
	OutSeconds   int                `json:"out_seconds"`
	KnockOn      float64            `json:"knock_on"`
	WorstTurns   []spreaderDocument `json:"knock_on_turns"`
}

type changeDocument struct {
	Number int            `json:"number"`
	Text   string         `json:"text"`
	Shift  *shiftDocument `json:"shift,omitempty"`
	Turn   *turnDocument  `json:"turn,omitempty"`
}

type turnDocument struct {
	From    string `json:"from"`
	ToToday string `json:"to_today"`
	To      string `json:"to,omitempty"`
	Before  string `json:"before,omitempty"`
}

type spreaderDocument struct {
	From    string  `json:"from"`
	To      string  `json:"to"`
	Spare   int     `json:"spare_seconds"`
	Minutes float64 `json:"minutes"`
	Text    string  `json:"text"`
}

func newPriceDocument(p *Plan) priceDocument {
	s, hours, knockOn := p.Service, p.Hours(), p.KnockOn()
	d := priceDocument{
		ChangedTurns: p.ChangedTurns(), Changes: []changeDocument{}, GivenUp: append(keep.Losses{}, p.GivenUp...),
		LongestBlock: hours.Longest, OutSeconds: hours.Total, KnockOn: hundredths(knockOn.Minutes), WorstTurns: []spreaderDocument{},
	}
	id := func(trip int) string {
		if trip == none {
			return ""
		}
		return s.Trips[trip].ID
	}
	for _, c := range p.Changes() {
		change := changeDocument{Number: c.Number, Text: c.Text}
		if c.Shift != nil {
			change.Shift = new(newShiftDocument(s, *c.Shift))
		} else {
			change.Turn = &turnDocument{From: id(c.Turn.From), ToToday: id(c.Turn.Today), To: id(c.Turn.To), Before: id(c.Turn.Before)}
		}
		d.Changes = append(d.Changes, change)
	}
	for _, turn := range knockOn.Worst {
		d.WorstTurns = append(d.WorstTurns, spreaderDocument{id(turn.From), id(turn.To), turn.Spare, hundredths(turn.Minutes), turn.Text})
	}
	return d
}

func hundredths(value float64) float64 { return math.Round(100*value) / 100 }

// FleetSize is the number of vehicles of one fleet.
type FleetSize struct {
	Fleet    string `json:"fleet"`
	Vehicles int    `json:"vehicles"`
}

func newDayDocument(p *Plan, bound int, published Published) dayDocument {
	d := dayDocument{
		Date: p.Service.Date, Trips: len(p.Service.Trips), Status: plan.Optimal, Vehicles: len(p.Blocks), LowerBound: bound,
		PublishedVehicles: published.Vehicles, Fleets: p.FleetSizes(), EmptySeconds: p.EmptySeconds(), RouteChanges: p.RouteChanges, Remarks: p.Remarks,
		depotsDocument: newDepotsDocument(p), priceDocument: newPriceDocument(p),
	}
	d.RestsOn = p.Service.RestsOn
	if d.Vehicles > bound {
		d.Status = plan.Feasible
	}
	return d
}

// FleetSizes lists the fleets that have blocks, the largest first.
func (p *Plan) FleetSizes() []FleetSize {
	s := p.Service
	fleets := make([]FleetSize, len(s.Fleets))
	for _, block := range p.Blocks {
		fleet := s.Routes[s.Trips[block.Trips[0]].Route].Fleet
		fleets[fleet] = FleetSize{s.Fleets[fleet].Name, fleets[fleet].Vehicles + 1}
	}
	slices.SortStableFunc(fleets, func(a, b FleetSize) int { return b.Vehicles - a.Vehicles })
	return slices.DeleteFunc(fleets, func(f FleetSize) bool { return f.Vehicles == 0 })
}

type blocksDocument struct {
	dayDocument
	Blocks    []blockDocument `json:"blocks"`
	EmptyRuns []runDocument   `json:"empty_runs"`
	Proof     proofDocument   `json:"proof"`
	Days      []datesDocument `json:"days,omitempty"`
}

type runDocument struct {
	Block   string `json:"block"`
	After   string `json:"after_trip"`
	Before  string `json:"before_trip"`
	From    string `json:"from"`
	To      string `json:"to"`
	Seconds int    `json:"seconds"`
}

type datesDocument struct {
	Dates      []string `json:"dates"`
	Trips      int      `json:"trips"`
	Vehicles   int      `json:"vehicles"`
	LowerBound int      `json:"lower_bound"`
}

func newBlocksDocument(p *Plan) blocksDocument {
	s := p.Service
	d := blocksDocument{
		dayDocument: newDayDocument(p, p.LowerBound(), s.Published()),
		EmptyRuns:   []runDocument{}, Proof: newProofDocument(s, p.Proof),
	}
	for _, block := range p.Blocks {
		d.Blocks = append(d.Blocks, newBlockDocument(p, block))
	}
	for _, run := range p.Runs {
		after, before := s.Trips[run.After], s.Trips[run.Before]
		d.EmptyRuns = append(d.EmptyRuns, runDocument{
			p.Blocks[run.Block].ID, after.ID, before.ID, s.Stops[after.Destination()].ID, s.Stops[before.Origin()].ID, run.Seconds,
		})
	}
	return d
}
