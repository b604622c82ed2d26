package testplan

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func TestRandomPlansAreValidBalancedAndSurviveJSON(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 500 {
		shape := Shape{Lines: 1 + i%6, Stops: 2 + i%5, MaxLegs: 1 + i%4, Demand: i%2 == 0}
		l := Random(rng, shape)
		var text bytes.Buffer
		if err := lineplan.Write(&text, l); err != nil {
			t.Fatal(err)
		}
		again, err := lineplan.Read(bytes.NewReader(text.Bytes()))
		if err != nil || !reflect.DeepEqual(l, again) || len(l.Lines) != shape.Lines {
			t.Fatalf("error %v, or another line plan, from\n%s", err, &text)
		}
		surplus := map[[2]string]int{}
		for _, line := range l.Lines {
			if line.OneWay {
				surplus[[2]string{line.Fleet, line.Forward[0].Stop}] -= line.Frequency
				surplus[[2]string{line.Fleet, line.Forward[len(line.Forward)-1].Stop}] += line.Frequency
			}
		}
		for terminal, n := range surplus {
			if n != 0 {
				t.Fatalf("surplus of %d at %v in\n%s", n, terminal, &text)
			}
		}
	}
}
