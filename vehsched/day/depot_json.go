package day

import (
	"math"
	"slices"
)

// depotsDocument is what the JSON of a plan gains with depot tables.
type depotsDocument struct {
	VehicleCost           *float64   `json:"vehicle_cost,omitempty"`
	Km                    *float64   `json:"km,omitempty"`
	EmptySecondsBound     *int       `json:"empty_seconds_bound,omitempty"`
	PublishedEmptySeconds *int       `json:"published_empty_seconds,omitempty"`
	Kinds                 []KindSize `json:"kinds,omitempty"`
}

type blockDocument struct {
	ID          string   `json:"id"`
	Trips       []string `json:"trips"`
	Depot       string   `json:"depot,omitempty"`
	Vehicle     string   `json:"vehicle,omitempty"`
	Km          *float64 `json:"km,omitempty"`
	DepotVisits []string `json:"depot_visits,omitzero"`
}

type proofDocument struct {
	Trips   []string         `json:"trips"`
	Bridges []string         `json:"bridges"`
	Weights map[string]int64 `json:"weights,omitzero"`
	Unit    *int64           `json:"unit,omitempty"`
	Prices  []int64          `json:"prices,omitzero"`
	Bound   *int             `json:"bound,omitempty"`
}

// KindSize is the blocks of one type of vehicle at one depot, with their kilometres. Either name may be empty.
type KindSize struct {
	Depot    string  `json:"depot,omitempty"`
	Vehicle  string  `json:"vehicle,omitempty"`
	Vehicles int     `json:"vehicles"`
	Km       float64 `json:"km"`
	// LongestKm is the longest of those blocks.
	LongestKm float64 `json:"longest_km"`
}

// KindSizes lists the kinds that have blocks, in the order of the tables. It is empty for a day without them.
func (p *Plan) KindSizes() []KindSize {
	if p.Depots == nil {
		return nil
	}
	s := p.Service
	sizes := make([]KindSize, (len(s.Depots)+1)*(len(s.Vehicles)+1))
	for _, block := range p.Blocks {
		k := s.kindOf(block)
		size := &sizes[(k.depot+1)*(len(s.Vehicles)+1)+k.vehicle+1]
		size.Depot, size.Vehicle = block.names()
		size.Vehicles++
		size.LongestKm = max(size.LongestKm, toMetres(block.Km))
		size.Km = toMetres(size.Km + block.Km)
	}
	return slices.DeleteFunc(sizes, func(size KindSize) bool { return size.Vehicles == 0 })
}

func (b Block) names() (depot, vehicle string) {
	if b.Depot != nil {
		depot = b.Depot.ID
	}
	if b.Vehicle != nil {
		vehicle = b.Vehicle.ID
	}
	return depot, vehicle
}

func toMetres(km float64) float64 { return math.Round(1000*km) / 1000 }

func newDepotsDocument(p *Plan) depotsDocument {
	if p.Depots == nil {
		return depotsDocument{}
	}
	km := 0.0
	for _, block := range p.Blocks {
		km += block.Km
	}
	return depotsDocument{
		VehicleCost: &p.Depots.VehicleCost, Km: new(toMetres(km)), EmptySecondsBound: &p.Depots.EmptySecondsBound,
		PublishedEmptySeconds: p.Depots.PublishedEmptySeconds, Kinds: p.KindSizes(),
	}
}

func (s *Service) tripIDs(trips []int) []string {
	ids := make([]string, len(trips))
	for i, trip := range trips {
		ids[i] = s.Trips[trip].ID
	}
	return ids
}

func newBlockDocument(p *Plan, block Block) blockDocument {
	d := blockDocument{ID: block.ID, Trips: p.Service.tripIDs(block.Trips)}
	if p.Depots != nil {
		d.Depot, d.Vehicle = block.names()
		d.Km = new(toMetres(block.Km))
		d.DepotVisits = p.Service.tripIDs(block.DepotVisits)
	}
	return d
}

func newProofDocument(s *Service, proof Proof) proofDocument {
	d := proofDocument{Trips: s.tripIDs(proof.Trips), Bridges: s.tripIDs(proof.Bridges)}
	w := proof.Weights
	if w == nil {
		return d
	}
	d.Weights = map[string]int64{}
	for trip, weight := range w.Trips {
		if weight != 0 {
			d.Weights[s.Trips[trip].ID] = weight
		}
	}
	d.Unit = &w.Unit
	d.Prices = append([]int64{}, w.Prices...)
	d.Bound = &w.Bound
	return d
}
