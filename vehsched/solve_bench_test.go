package vehsched_test

import (
	"context"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
)

// BenchmarkSolve times a proof, or a minute's search, with a new seed each time.
func BenchmarkSolve(b *testing.B) {
	for _, name := range []string{
		"toy", "grid", "regional", "erding", "grid-detailed", "swiss", "mumbai", "athens",
		"zug", "sao-paulo", "visum-example", "mexico-city", "nl-intercity", "nl-sprinter", "nl-hourly", "nl-national",
	} {
		b.Run(name, func(b *testing.B) {
			l, options := testplan.Case(b, name), vehsched.Options{TimeLimit: time.Minute}
			vehicles, bound := 0, 0
			for b.Loop() {
				p, err := vehsched.Solve(b.Context(), l, options)
				if err != nil {
					b.Fatal(err)
				}
				vehicles, bound = vehicles+p.Vehicles, bound+p.LowerBound
				options.Seed++
			}
			b.ReportMetric(float64(vehicles)/float64(b.N), "vehicles")
			b.ReportMetric(float64(bound)/float64(b.N), "bound")
		})
	}
}

func BenchmarkFirstPlanOfTheNationalNetwork(b *testing.B) {
	l := testplan.Case(b, "nl-national")
	for b.Loop() {
		ctx, cancel := context.WithCancel(b.Context())
		p, err := vehsched.Solve(ctx, l, vehsched.Options{Progress: func(p vehsched.Progress) {
			if p.Vehicles > 0 {
				cancel()
			}
		}})
		if cancel(); err != nil || !p.Found() {
			b.Fatal(p, err)
		}
	}
}
