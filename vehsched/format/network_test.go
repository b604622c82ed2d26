package format_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
)

func readNetwork(t *testing.T, path string) *format.Network {
	t.Helper()
	network, err := format.ReadNetwork(t.Context(), path, format.NetworkOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func TestATimetableIsWrittenAsItsFormatHasIt(t *testing.T) {
	folder := testplan.Testdata(t, "timpasslib-small")
	network := readNetwork(t, folder)
	var text strings.Builder
	if err := network.WriteTimetable(&text, network.Times); err != nil {
		t.Fatal(err)
	}
	want, err := os.ReadFile(filepath.Join(folder, network.TimetableName()))
	if err != nil || text.String() != strings.ReplaceAll(string(want), "\r", "") {
		t.Errorf("got %q, want %q, %v", text.String(), want, err)
	}
	if err := network.WriteTimetable(&text, nil); err == nil {
		t.Error("a timetable without times was written")
	}
}

func TestTheWrittenLinTimNetworkHoldsItsTimetable(t *testing.T) {
	input, err := format.Read(t.Context(), testplan.Testdata(t, "timpasslib-small"), format.Options{Turnaround: "5"})
	if err != nil {
		t.Fatal(err)
	}
	network := readNetwork(t, saveAs(t, format.LinTim, input, countToday(t, input)))
	if err := pesp.Check(network.Network, network.Times); err != nil || network.Kind != format.LinTim {
		t.Errorf("got %s, %v", network.Kind, err)
	}
}

func TestPublishedNetworksHaveTheirSizes(t *testing.T) {
	for name, want := range map[string][3]int{
		"pesplib/R1L1.txt": {6385, 3664, 60}, "pesplib/BL2.txt": {7485, 2606, 60},
		"lintim/grid": {1596, 372, 60}, "timpasslib/Schweiz_Fernverkehr": {18467, 2234, 120},
	} {
		network := readNetwork(t, testplan.Shared(t, "data/"+name))
		if n := network.Network; [3]int{len(n.Activities), n.Events, n.Period} != want {
			t.Errorf("%s: got %d activities, %d events, period %d", name, len(n.Activities), n.Events, n.Period)
		}
		if network.Kind != format.PESPlib && (pesp.Check(network.Network, network.Times) != nil || pesp.WeightedSlack(network.Network, network.Times) == 0) {
			t.Errorf("%s: its timetable does not hold, or nothing has weight", name)
		}
	}
}
