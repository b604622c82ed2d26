package network_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func randomNetwork(rng *rand.Rand) *network.Network {
	return network.New(model.New(testplan.Random(rng, testplan.Shape{
		Lines: 2, Stops: 3 + rng.IntN(2), Period: 20 + rng.IntN(41), MaxLegs: 5, MaxRun: 4, MaxFrequency: 1 + rng.IntN(3),
	})))
}

func randomNodes(rng *rand.Rand, n *network.Network) []int {
	nodes := make([]int, n.Nodes)
	for _, chain := range n.Chains {
		nodes[chain.First] = rng.IntN(3*n.Model.Period) - n.Model.Period
		for i, step := range chain.Steps {
			nodes[chain.First+i+1] = nodes[chain.First+i] + step.Min + rng.IntN(step.Max-step.Min+1)
		}
	}
	return nodes
}

func verifies(m *model.Model, times model.Times) (*model.Schedule, bool) {
	s := &model.Schedule{Times: times, Next: turns.Match(m, times)}
	return s, len(plan.Verify(m.Source, m.Plan(s, plan.Rule{}, 0))) == 0
}

// Joining corridors and dropping gaps must neither admit nor lose a timetable.
func TestWindowsHoldExactlyWhenTheVerifierAgrees(t *testing.T) {
	rng, valid := rand.New(rand.NewPCG(1, 1)), 0
	for round := range 600 {
		n := randomNetwork(rng)
		for range 25 {
			nodes := randomNodes(rng, n)
			holds := !slices.ContainsFunc(n.Windows, func(w network.Window) bool {
				low, high := w.Range(nodes)
				return low > high
			})
			times := n.Times(nodes)
			if _, want := verifies(n.Model, times); holds != want {
				t.Fatalf("round %d: the windows say %v, the verifier %v", round, holds, want)
			}
			if !slices.Equal(n.NodeTimes(times), nodes) {
				t.Fatalf("round %d: node times do not survive a round trip", round)
			}
			if holds && len(n.Windows) > 0 {
				valid++
			}
		}
	}
	if valid < 500 {
		t.Errorf("only %d timetables were valid, so little was tested", valid)
	}
}

func TestPeriodicNetworkAdmitsOnlyValidTimetables(t *testing.T) {
	rng, checked := rand.New(rand.NewPCG(2, 2)), 0
	for round := range 1500 {
		n := randomNetwork(rng)
		s, valid := verifies(n.Model, n.Times(randomNodes(rng, n)))
		if !valid {
			continue
		}
		p, err := n.Periodic(s)
		if err != nil {
			t.Fatal(err)
		}
		if err := pesp.Check(&p.Network, p.Start); err != nil {
			t.Fatalf("round %d: the start is refused: %v", round, err)
		}
		for range 30 {
			// Shifting the later events moves whole trips and stretches one.
			clock, by := slices.Clone(p.Start), rng.IntN(n.Model.Period)
			for event := 2 * rng.IntN(len(clock)/2); event < len(clock); event++ {
				clock[event] = (clock[event] + by) % n.Model.Period
			}
			if pesp.Check(&p.Network, clock) != nil {
				continue
			}
			if _, valid := verifies(n.Model, p.Times(clock)); !valid {
				t.Fatalf("round %d: the network admits an invalid timetable", round)
			}
			checked++
		}
	}
	if checked < 500 {
		t.Errorf("only %d timetables were checked", checked)
	}
}
