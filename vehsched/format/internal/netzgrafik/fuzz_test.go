package netzgrafik_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
)

// FuzzRead checks that whatever is read is feasible today, and can be written back with other times.
func FuzzRead(f *testing.F) {
	f.Add(small(f), uint16(0), int16(0))
	f.Add(small(f, `"ports": .*"connections"`, `"connections"`), uint16(200), int16(1))
	number := regexp.MustCompile(`\d+`)
	// Changing one number reaches further than changing bytes, which mostly breaks the JSON.
	f.Fuzz(func(t *testing.T, text []byte, which uint16, value int16) {
		if spans := number.FindAllIndex(text, -1); which > 0 && spans != nil {
			span := spans[int(which)%len(spans)]
			text = slices.Concat(text[:span[0]], []byte(strconv.Itoa(int(value))), text[span[1]:])
		}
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
