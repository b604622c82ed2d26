package passenger

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// plainTravel routes by the definition: it tries every ride after every ride
// until nothing gets quicker.
func plainTravel(m *model.Model, times model.Times) (travel Travel) {
	d := NewDemand(m)
	for _, f := range m.Source.Demand.Flows {
		arrived := make([]int, len(d.legs))
		for i := range arrived {
			arrived[i] = unreached
		}
		for relaxRides(d, times, f.Origin, arrived) {
			continue
		}
		best := unreached
		for i, leg := range d.legs {
			if leg.alightAt != model.None && m.Stops[leg.alightAt].ID == f.Destination {
				best = min(best, arrived[i])
			}
		}
		if travel.Passengers += f.Passengers; best == unreached {
			travel.Unserved += f.Passengers
		} else {
			travel.Total += f.Passengers * float64(best)
		}
	}
	return travel
}

func relaxRides(d *Demand, times model.Times, origin string, arrived []int) (changed bool) {
	for i, leg := range d.legs {
		if leg.boardAt == model.None {
			continue
		}
		departure, aboard := times[leg.trip][2*leg.index], unreached
		if d.m.Stops[leg.boardAt].ID == origin {
			aboard = 0
		}
		for j, from := range d.legs {
			if least := d.transfer[leg.boardAt]; from.alightAt == leg.boardAt && arrived[j] != unreached {
				wait := model.Mod(departure-times[from.trip][2*from.index+1]-least, d.m.Period)
				aboard = min(aboard, arrived[j]+least+wait+d.penalty)
			}
		}
		for j := i; aboard != unreached && j < len(d.legs) && d.legs[j].trip == leg.trip; j++ {
			if time := aboard + times[leg.trip][2*d.legs[j].index+1] - departure; time < arrived[j] {
				arrived[j], changed = time, true
			}
		}
	}
	return changed
}

func randomModel(rng *rand.Rand, noHeadways bool) *model.Model {
	l := testplan.Random(rng, testplan.Shape{
		Lines: 2 + rng.IntN(4), Stops: 4 + rng.IntN(4), MaxLegs: 4, MaxFrequency: 3,
		Period: []int{10, 24, 60, 601}[rng.IntN(4)], Demand: true, NoHeadways: noHeadways,
	})
	l.Stops[0].MinTransfer = new(rng.IntN(2 * l.Period))
	l.Lines[0].Empty = rng.IntN(5) == 0
	return model.New(l)
}

func TestRoutingAgreesWithTheDefinitionAndNeverBeatsTheBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 150 {
		m := randomModel(rng, true)
		times := testplan.Timetable(rng, m)
		got := TravelTime(m, times)
		if want := plainTravel(m, times); got != want {
			t.Fatalf("plan %d: got %+v, want %+v", i, got, want)
		}
		if bound, _ := NewDemand(m).Bound(t.Context()); bound > got.Total {
			t.Fatalf("plan %d: the bound is %v, and a timetable has %+v", i, bound, got)
		}
	}
}

func TestNobodyUsesAPassedCallOrAnEmptyLine(t *testing.T) {
	run := &lineplan.Duration{Min: 5, Max: 5}
	m := model.New(&lineplan.LinePlan{
		Period: 60,
		Lines: []lineplan.Line{
			{ID: "1", Forward: []lineplan.Call{{Stop: "Depot", Pass: true}, {Stop: "A", Run: run}, {Stop: "B", Run: run, Pass: true}, {Stop: "C", Run: run}}},
			{ID: "2", Empty: true, Forward: []lineplan.Call{{Stop: "C"}, {Stop: "D", Run: run}}},
		},
		Demand: &lineplan.Demand{Flows: []lineplan.Flow{
			{Origin: "A", Destination: "C", Passengers: 1}, {Origin: "A", Destination: "C", Passengers: 0.5},
			{Origin: "A", Destination: "B", Passengers: 2}, {Origin: "B", Destination: "C", Passengers: 4},
			{Origin: "C", Destination: "D", Passengers: 8}, {Origin: "Depot", Destination: "A", Passengers: 16},
			{Origin: "A", Destination: "Elsewhere", Passengers: 32}, {Origin: "A", Destination: "A", Passengers: 64},
		}},
	})
	got := TravelTime(m, model.Times{m.Routes[0].Fastest(0), m.Routes[1].Fastest(0), nil, nil})
	if want := (Travel{Total: 15, Passengers: 127.5, Unserved: 62}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
