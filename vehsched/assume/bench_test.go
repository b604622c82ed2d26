package assume

import (
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
)

// BenchmarkNoRows is what every run pays that has no assumptions of its own.
func BenchmarkNoRows(b *testing.B) {
	run := Period{LinePlan: testplan.Case(b, "mexico-city")}
	for b.Loop() {
		applied, err := (*Set)(nil).Apply(b.Context(), run)
		if err != nil {
			b.Fatal(err)
		}
		applied.RestsOn()
	}
}
