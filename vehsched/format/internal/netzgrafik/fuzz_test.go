package netzgrafik_test

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
)

// FuzzRead checks that whatever is read is feasible today, and can be written back with other times.
func FuzzRead(f *testing.F) {
	f.Add(small(f))
	f.Add(small(f, `"ports": .*"connections"`, `"connections"`))
	f.Fuzz(func(t *testing.T, text []byte) {
		in, err := format.Read(t.Context(), formattest.Save(t, text), format.Options{})
		if err != nil || in.Kind != format.Netzgrafik {
			return
		}
		result := moved(t, in, rand.New(rand.NewPCG(1, 1)))
		if files, err := format.Write(t.Context(), format.Netzgrafik, in, result, format.WriteOptions{}); err == nil {
			read(t, files[0].Data, format.Options{})
		}
	})
}
