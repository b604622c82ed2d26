package gtfs_test

import (
	"testing"
	"testing/fstest"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/gtfs"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/balance"
)

// FuzzRead checks that whatever is read comes with a timetable that keeps its line plan.
func FuzzRead(f *testing.F) {
	files := []string{"stops", "routes", "trips", "stop_times", "calendar", "calendar_dates", "frequencies", "transfers"}
	seed := shuttle("r1-A-0,06:00:00,20:00:00,420,0\n").add("r2", 600, "A2:0 B C:9").add("r2", 660, "A2:0 B C:9")
	seed.with("calendar_dates", "service_id,date,exception_type\nall,20240902,2\n")
	seed.with("transfers", transfers+"B,B,,,,,1,60\nA,A2,r1,r2,,,1,\n,,,,r1-A-0,r2-A2-600,4,\n")
	for i, name := range files {
		f.Add(uint8(i), seed[name])
	}
	f.Fuzz(func(t *testing.T, file uint8, text string) {
		folder := fstest.MapFS{}
		for _, name := range files {
			folder[name+".txt"] = &fstest.MapFile{Data: []byte(seed[name])}
		}
		folder[files[int(file)%len(files)]+".txt"].Data = []byte(text)
		in, err := gtfs.Read(t.Context(), &source.Place{FS: folder}, source.Options{})
		if err != nil {
			return
		}
		if _, err := balance.AddEmptyRuns(in.LinePlan); err == nil && in.LinePlan.Validate() == nil {
			formattest.Today(t, &format.Input{LinePlan: in.LinePlan, Timetable: in.Timetable})
		}
	})
}
