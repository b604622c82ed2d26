package day_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/metrics"
	"sync"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
)

// depotCity returns a day of about so many trips, with four depots and three types of bus. Its area, routes and
// terminals all grow with the trips. Diesel buses are too few for it, so a third or more must have a range.
func depotCity(trips int) *day.Service {
	const standard, long, battery = 0, 1, 2
	random := rand.New(rand.NewPCG(7, uint64(trips)))
	s := &day.Service{Fleets: []day.Fleet{{Name: "bus", EmptySpeed: 25}}, Turnaround: day.Turnaround{Seconds: 180, Percent: 10}}
	radius := 0.15 * math.Sqrt(float64(trips))
	var places [][2]float64
	addStop := func(east, north float64) int {
		stop := len(s.Stops)
		places = append(places, [2]float64{east, north})
		s.Stops = append(s.Stops, day.Stop{ID: fmt.Sprint("s", stop), Lat: 50 + north/111.2, Lon: 8 + east/71.5, Placed: true, Station: stop, Terminal: stop})
		return stop
	}
	anywhere := func(within float64) float64 { return within * (2*random.Float64() - 1) }
	hubs := 2 + trips/500
	for range hubs {
		addStop(anywhere(0.7*radius), anywhere(0.7*radius))
	}
	atPeak := 0.0
	for route := 0; len(s.Trips) < trips; route++ {
		hub, km, angle := random.IntN(hubs), 4+8*random.Float64(), anywhere(math.Pi)
		end := addStop(places[hub][0]+km*math.Cos(angle), places[hub][1]+km*math.Sin(angle))
		s.Routes = append(s.Routes, day.Route{ID: fmt.Sprint("r", route)})
		switch route % 8 {
		case 0:
			s.Routes[route].Allowed = &day.Allowed{Vehicles: []int{long}}
		case 1, 2:
			s.Routes[route].Allowed = &day.Allowed{Vehicles: []int{standard, battery}}
		}
		seconds, interval := 60*int(km*1.3*3), 60*[]int{15, 20, 20, 30, 30}[random.IntN(5)]
		atPeak += 2 * 1.1 * float64(seconds) / float64(interval*2/3)
		for _, ends := range [][2]int{{hub, end}, {end, hub}} {
			calls := []day.Call{{Stop: ends[0]}, {Stop: ends[1], Arrival: seconds, Departure: seconds}}
			for at := 5*3600 + 60*random.IntN(30); at < 23*3600 && len(s.Trips) < trips; at += interval {
				s.Trips = append(s.Trips, day.Trip{ID: fmt.Sprint("t", len(s.Trips)), Route: route, Departure: at, Calls: calls, Km: 1.3 * km})
				if hour := at / 3600; hour >= 7 && hour < 9 || hour >= 15 && hour < 18 {
					at -= interval / 3 / 60 * 60
				}
			}
		}
	}
	s.Vehicles = []day.VehicleType{{ID: "standard", Cost: 2}, {ID: "long", Cost: 3}, {ID: "battery", Cost: 1, RangeKm: 220, ChargeKmPerHour: 60}}
	s.Capacities = []day.Capacity{{Depot: day.Any, Vehicle: standard, Count: int(0.5 * atPeak)}, {Depot: day.Any, Vehicle: long, Count: int(0.25*atPeak) + 6}}
	for depot := range 4 {
		stop := addStop(radius*(float64(depot%2)-0.5), radius*(float64(depot/2)-0.5))
		s.Depots = append(s.Depots, day.Depot{ID: fmt.Sprint("d", depot), Stop: stop})
		s.Capacities = append(s.Capacities, day.Capacity{Depot: depot, Vehicle: day.Any, Count: int(0.36*atPeak) + 2})
	}
	return s
}

// peakMemory returns the most bytes that the heap holds while work runs.
func peakMemory(work func()) uint64 {
	runtime.GC()
	var most uint64
	var watcher sync.WaitGroup
	done := make(chan struct{})
	watcher.Go(func() {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for tick := time.Tick(5 * time.Millisecond); ; {
			metrics.Read(sample)
			most = max(most, sample[0].Value.Uint64())
			select {
			case <-tick:
			case <-done:
				return
			}
		}
	})
	work()
	close(done)
	watcher.Wait()
	return most
}

// BenchmarkDepots gives each day 6 ms a trip. It reports how far the fleet lies above its bound, when the first plan came, and the memory.
func BenchmarkDepots(b *testing.B) {
	for _, trips := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(trips), func(b *testing.B) {
			s := depotCity(trips)
			for b.Loop() {
				var p *day.Plan
				var err error
				var first time.Duration
				started := time.Now()
				search := day.Search{TimeLimit: time.Duration(trips) * 6 * time.Millisecond, Threads: 2, Progress: func(day.Progress) {
					if first == 0 {
						first = time.Since(started)
					}
				}}
				bytes := peakMemory(func() { p, err = search.Blocks(b.Context(), s) })
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(len(p.Blocks)), "vehicles")
				b.ReportMetric(100*(float64(len(p.Blocks))/float64(p.LowerBound())-1), "%-above-bound")
				b.ReportMetric(float64(p.EmptySeconds())/3600, "empty-hours")
				b.ReportMetric(first.Seconds(), "s-to-first-plan")
				b.ReportMetric(float64(bytes)/1e6, "MB")
			}
		})
	}
}
