package cover

import (
	"reflect"
	"testing"
)

// A round trip takes 40 minutes and the line runs every 20, so a vehicle that
// leaves on the first repetition is back for the third.
func TestToursTakeTheRepetitionThatComesNext(t *testing.T) {
	l := line("A", "B", 20)
	l.Frequency = 3
	got := Tours(modelOf(60, l), []Circulation{{Routes: []int{0, 0, 0, 1, 1, 1}, Vehicles: 2}})
	if want := [][]int{{0, 3, 2, 5, 1, 4}}; !reflect.DeepEqual(got, want) {
		t.Errorf("tours %v, want %v", got, want)
	}
}
