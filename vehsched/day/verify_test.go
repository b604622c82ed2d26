package day

import "testing"

func TestTheCheckRefusesWrongBlocksAndWrongProofs(t *testing.T) {
	s := &Service{Fleets: []Fleet{{}}, Routes: []Route{{}}, Stops: []Stop{{}, {Station: 1, Terminal: 1}}}
	for _, trip := range [][2]int{{0, 0}, {1, 20}, {0, 40}, {0, 45}} {
		s.Trips = append(s.Trips, Trip{Departure: trip[1], Calls: []Call{{Stop: trip[0]}, {Stop: 1 - trip[0], Arrival: 10, Departure: 10}}})
	}
	r, err := newRules(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	if err := r.verify([][]int{{0, 1, 2}, {3}}, Proof{Trips: []int{2, 3}}); err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		blocks [][]int
		proof  Proof
	}{
		"a trip is lost":           {[][]int{{0, 1}, {3}}, Proof{Trips: []int{2, 3}}},
		"a vehicle is elsewhere":   {[][]int{{0, 2}, {1, 3}}, Proof{Trips: []int{2, 3}}},
		"the proof is for fewer":   {[][]int{{0}, {1, 2}, {3}}, Proof{Trips: []int{2, 3}}},
		"a trip leads between two": {[][]int{{0}, {1, 2}, {3}}, Proof{Trips: []int{0, 2, 3}}},
		"a trip counts twice":      {[][]int{{0}, {1, 2}, {3}}, Proof{Trips: []int{2, 3, 3}}},
	} {
		if r.verify(c.blocks, c.proof) == nil {
			t.Errorf("%s, and the check holds", name)
		}
	}
}
