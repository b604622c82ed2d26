package gtfs_test

import (
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
)

func TestRealFeedsAreFeasibleTodayAndSurviveARoundTrip(t *testing.T) {
	for _, name := range []string{"au-cairns-2014", "be-nmbs-2018", "br-saopaulo-2019", "ch-zug-2021", "us-bart-2018", "us-redding-2025"} {
		t.Run(name, func(t *testing.T) {
			in := formattest.Read(t, testplan.Shared(t, "data/gtfs/"+name+".zip"), format.Options{})
			today := formattest.Today(t, in)
			f := roundTrip(t, in, today, format.WriteOptions{From: "9:00", Until: "15:00"})
			delete(f, attached)
			plain := formattest.Today(t, f.read(t, format.Options{}))
			if plain.Vehicles != today.Vehicles {
				t.Errorf("%d vehicles from the GTFS files alone, want %d", plain.Vehicles, today.Vehicles)
			}
		})
	}
}

// At 11:30 the operator has 14 blocks. Ten run the routes that repeat, and the
// others one each of 17, 44X, 99X and 299X, which do not.
func TestReddingMatchesItsOperatorsBlocks(t *testing.T) {
	path := testplan.Shared(t, "data/gtfs/us-redding-2025.zip")
	for period, want := range map[string]int{"": 10, "60": 8, "24h": 14} {
		in := formattest.Read(t, path, format.Options{Date: "2024-09-05", From: "11:00", Period: period})
		if got := formattest.Today(t, in).Vehicles; got != want {
			t.Errorf("period %q: got %d vehicles, want %d", period, got, want)
		}
	}
}

func BenchmarkReadBelgium(b *testing.B) {
	path := testplan.Shared(b, "data/gtfs/be-nmbs-2018.zip")
	for b.Loop() {
		formattest.Read(b, path, format.Options{})
	}
}
