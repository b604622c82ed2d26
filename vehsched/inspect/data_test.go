package inspect_test

import (
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
)

func TestRealFilesAreQuietButForTheirSlips(t *testing.T) {
	for name, want := range map[string]string{
		"netzgrafik/swiss-long-distance.json": "placeholder [IR 48]; placeholder [IC]",
		"netzgrafik/with-one-way-runs.json":   "",
		"timpasslib/Erding_NDP_S020":          "",
		"gtfs/us-bart-2018.zip":               "",
	} {
		in, err := format.Read(t.Context(), testplan.Shared(t, "data/"+name), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := outline(in.Suspects); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func BenchmarkSuspects(b *testing.B) {
	feed, err := format.ReadDay(b.Context(), testplan.Shared(b, "data/gtfs/be-nmbs-2018.zip"), format.Options{})
	if err != nil {
		b.Fatal(err)
	}
	defer feed.Close()
	b.Run("day", func(b *testing.B) {
		for b.Loop() {
			inspect.Day{Service: feed.Service}.Suspects()
		}
	})
	in, err := format.Read(b.Context(), testplan.Shared(b, "cases/nl-national.json"), format.Options{})
	if err != nil {
		b.Fatal(err)
	}
	b.Run("period", func(b *testing.B) {
		for b.Loop() {
			inspect.Period{LinePlan: in.LinePlan}.Suspects()
		}
	})
}
