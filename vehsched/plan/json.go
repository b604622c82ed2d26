package plan

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
)

// Read reads a plan in UTF-8 or UTF-16. It checks the form only: whether the
// plan holds is for [Verify] to say.
func Read(r io.Reader) (*Plan, error) {
	document, err := jsonfile.Parse(r)
	if err != nil {
		return nil, err
	}
	if err := document.CheckFormat(Format); err != nil {
		return nil, err
	}
	p := &Plan{Format: Format}
	if err := jsonfile.Decode(document, p); err != nil {
		return nil, err
	}
	if statuses := []Status{Optimal, Feasible, Infeasible, Unknown}; !slices.Contains(statuses, p.Status) {
		return nil, document.Locate(jsonfile.Path{"status"}, fmt.Errorf("status is %q, and must be one of %q", p.Status, statuses))
	}
	return p, nil
}

// ReadCirculations reads the "circulations" of a JSON object, and its "rule" if
// it has one. Other members are passed over, so the object may be a plan, a
// result of LinToVeh, or written by hand. A circulation needs no "vehicles".
func ReadCirculations(r io.Reader) ([]Circulation, Rule, error) {
	document, err := jsonfile.Parse(r)
	if err != nil {
		return nil, Rule{}, err
	}
	var circulations []Circulation
	if _, err := jsonfile.DecodeMember(document, "circulations", &circulations); err != nil {
		return nil, Rule{}, err
	}
	if len(circulations) == 0 {
		return nil, Rule{}, errors.New(`the file has no circulations; expected {"circulations": [{"trips": ["1/forward/1", "1/backward/1"]}]}`)
	}
	var rule Rule
	if _, err := jsonfile.DecodeMember(document, "rule", &rule); err != nil {
		return nil, Rule{}, err
	}
	return circulations, rule, nil
}

// Write writes a plan with one circulation or trip a line.
func Write(w io.Writer, p *Plan) error {
	if p == nil {
		return errors.New("there is no plan")
	}
	return jsonfile.Write(w, p.document(), "calls")
}

// MarshalJSON writes "vehicles" as null where there is no plan, and empty lists as [].
func (p Plan) MarshalJSON() ([]byte, error) {
	return jsonfile.Marshal(p.document())
}

// planFields is a Plan without its MarshalJSON.
type planFields Plan

type planDocument struct {
	Format   string `json:"format"`
	Status   Status `json:"status"`
	Vehicles *int   `json:"vehicles"`
	planFields
}

func (p Plan) document() planDocument {
	out := planDocument{Format: Format, Status: p.Status, planFields: planFields(p)}
	if p.Found() {
		out.Vehicles = &p.Vehicles
	}
	if p.Circulations == nil {
		out.Circulations = []Circulation{}
	}
	if p.Trips == nil {
		out.Trips = []Trip{}
	}
	return out
}
