package day_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// city has no trips, and two terminals to the square kilometre.
func city(r *rand.Rand, terminals int) builder {
	b, side := newDay(20), math.Sqrt(float64(terminals)/2)/111
	for i := range terminals {
		b.Stops = append(b.Stops, day.Stop{ID: fmt.Sprint(i), Lat: side * r.Float64(), Lon: side * r.Float64(), Placed: true, Station: i, Terminal: i})
	}
	b.Turnaround.Seconds = 300
	return b
}

// town has routes that run both ways all day, with extra trips one way in each peak.
func town(r *rand.Rand, trips, terminals int) *day.Service {
	b := city(r, terminals)
	for route := 0; len(b.Trips) < trips; route++ {
		ends, duration, interval := [2]int{route % terminals, r.IntN(terminals)}, 15+r.IntN(45), []int{20, 30, 60, 60}[r.IntN(4)]
		for way, from := range ends {
			for start := 330 + r.IntN(interval); start < 1350 && len(b.Trips) < trips; start += interval {
				b.trip(route, from, ends[1-way], start, duration, "")
				if peak := []int{420, 960}[way]; start >= peak && start < peak+120 && len(b.Trips) < trips {
					b.trip(route, from, ends[1-way], start+interval/2, duration, "")
				}
			}
		}
	}
	return b.Service
}

// scattered has trips between any terminals at any time, so that nearly every turn needs an empty run.
func scattered(r *rand.Rand, trips, terminals int) *day.Service {
	b := city(r, terminals)
	for i := range trips {
		b.trip(r.IntN(terminals), r.IntN(terminals), r.IntN(terminals), 300+r.IntN(1080), 10+r.IntN(50), "")
		b.Trips[i].Departure += r.IntN(60)
	}
	return b.Service
}

// BenchmarkBlocks also reports the most memory that the heap held, the service included.
func BenchmarkBlocks(b *testing.B) {
	for _, kind := range []struct {
		name string
		make func(*rand.Rand, int, int) *day.Service
	}{{"town", town}, {"scattered", scattered}} {
		for _, size := range [][2]int{{10_000, 200}, {100_000, 2_000}} {
			b.Run(fmt.Sprintf("%s/%dx%d", kind.name, size[0], size[1]), func(b *testing.B) {
				s, stop := kind.make(rand.New(rand.NewPCG(1, 1)), size[0], size[1]), watchHeap()
				var p *day.Plan
				for b.Loop() {
					var err error
					if p, err = day.Blocks(b.Context(), s); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(stop())/1e6, "peak-MB")
				b.ReportMetric(float64(len(p.Blocks)), "vehicles")
				b.ReportMetric(float64(p.EmptySeconds()), "empty-s")
			})
		}
	}
}

// BenchmarkChangedTurns publishes the blocks that a long turnaround gives, and finds each step down to those of a short one.
func BenchmarkChangedTurns(b *testing.B) {
	s := town(rand.New(rand.NewPCG(1, 1)), 10_000, 200)
	p, err := day.Blocks(b.Context(), s)
	if err != nil {
		b.Fatal(err)
	}
	for _, block := range p.Blocks {
		for _, trip := range block.Trips {
			s.Trips[trip].Block = block.ID
		}
	}
	s.Turnaround.Seconds = 60
	s.Keep = keep.Set{keep.Turns}
	for b.Loop() {
		stairs, err := day.Savings(b.Context(), s, day.Options{})
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(stairs.Today-stairs.LowerBound), "saved")
	}
}

func watchHeap() (stop func() uint64) {
	runtime.GC()
	done, peak := make(chan struct{}), make(chan uint64)
	go func() {
		sample, most := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, uint64(0)
		for {
			metrics.Read(sample)
			most = max(most, sample[0].Value.Uint64())
			select {
			case <-done:
				peak <- most
				return
			case <-time.After(2 * time.Millisecond):
			}
		}
	}()
	return func() uint64 {
		close(done)
		return <-peak
	}
}
