package sheet

import (
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/testfolder"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func withDemand(t *testing.T, demand string) (*source.Input, error) {
	in := mustRead(t, "from,to,run\n1,2,5\n2,3,5\nstop,name\n1,Mill\n2,Quay\n3,Quay")
	return in, readDemand(t.Context(), &source.Place{Data: []byte(demand)}, in, source.Options{})
}

func TestDemandInEveryLayout(t *testing.T) {
	want := []lineplan.Flow{{Origin: "1", Destination: "2", Passengers: 1250}, {Origin: "3", Destination: "1", Passengers: 0.5}}
	for _, text := range []string{
		"origin,destination,passengers\nMILL,2,\"1,250\"\n3,Mill,0.5\n2,2,9",
		"Counts\nFrom;To;Demand\n1;2;1.250\n3;1;0,5\n9;1;0",
		"# made by hand\n#left-stop-id; right-stop-id; customers\n1; 2; 1250\n3; 1; 0.5",
		"1; 2; 1250\n3; 1; 0.5",
		",1,2,Total\nMill,-,1250,1250\n3,0.5,0,0.5",
	} {
		if in, err := withDemand(t, text); err != nil || !reflect.DeepEqual(in.LinePlan.Demand.Flows, want) || len(in.Warnings()) > 0 {
			t.Errorf("%q: got %+v, %v, %q", text, in.LinePlan.Demand, err, in.Warnings())
		}
	}
}

func TestPassengersAtUnknownStopsAreLeftOutAloud(t *testing.T) {
	if in, err := withDemand(t, "1,2,5\nMil,2,7"); err != nil || !testfolder.Says(in, `7 passengers were left out, as the line plan has no stop Mil; did you mean "Mill"?`) {
		t.Errorf("got %q, %v", in.Warnings(), err)
	}
}

func TestBadDemandNamesTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"1,Quay,5": "several stops", "8,9,5": "no flow joins", "1,2,-5": "negative", "1;2;1.250": "ambiguous", "nothing": "there are no passengers",
	} {
		if _, err := withDemand(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzDemand(f *testing.F) {
	f.Add(",1,2\nMill,-,1250\n3,0.5,0")
	f.Add("min transfer,3\nfrom,to,pax\n1,2,3")
	f.Fuzz(func(t *testing.T, text string) {
		if in, err := withDemand(t, text); err == nil && len(in.LinePlan.Demand.Flows) == 0 {
			t.Error("no flows and no error")
		}
	})
}
