package flow

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomNetwork(r *rand.Rand, jobs int, places int32) *Network {
	marks := make([]int32, places)
	for i := range marks {
		marks[i] = r.Int32N(1500)
	}
	n := &Network{Zones: []Zone{{0, places}}, Empty: func(from, to int32) int32 { return max(marks[from]-marks[to], 2*(marks[to]-marks[from])) }}
	for range jobs {
		leaves, route := r.IntN(20_000), r.Int32N(4)
		n.Jobs = append(n.Jobs, Job{
			From: r.Int32N(places), To: r.Int32N(places), Leaves: leaves, Ready: leaves + 600 + r.IntN(1200), FirstRoute: route, LastRoute: route, After: None,
		})
	}
	return n
}

func TestSearchesThatGoPastFreeSuppliesEndAtTheSameCost(t *testing.T) {
	for seed := range uint64(20) {
		n := randomNetwork(rand.New(rand.NewPCG(seed, 1)), 300, 40)
		var costs [2][3]int
		for i, pace := range []int{1, math.MaxInt} {
			solution, err := solve(t.Context(), n, pace)
			if err != nil {
				t.Fatal(err)
			}
			for job, before := range solution.Before {
				if before == None {
					costs[i][0]++
				} else if costs[i][1] += int(n.Empty(n.Jobs[before].To, n.Jobs[job].From)); n.Jobs[before].LastRoute != n.Jobs[job].FirstRoute {
					costs[i][2]++
				}
			}
		}
		if costs[0] != costs[1] {
			t.Errorf("seed %d: %v", seed, costs)
		}
	}
}

func TestAMendedMatchingEqualsANewOneAndItsOldCutStaysABound(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	n := randomNetwork(r, 80, 6)
	m, _ := NewMatching(t.Context(), n)
	for range 300 {
		job, by := []int32{r.Int32N(80)}, r.IntN(1200)-600
		bound := m.Vehicles + m.Excess(None, job, job, by) - m.Excess(None, job, job, 0)
		n.Jobs[job[0]].Leaves, n.Jobs[job[0]].Ready = n.Jobs[job[0]].Leaves+by, n.Jobs[job[0]].Ready+by
		m.Move(job, job, by)
		err := m.Mend(t.Context())
		if anew, _ := NewMatching(t.Context(), n); err != nil || m.Vehicles != anew.Vehicles || bound > anew.Vehicles {
			t.Fatalf("mended %d, new %d, bound %d (%v)", m.Vehicles, anew.Vehicles, bound, err)
		}
	}
}
