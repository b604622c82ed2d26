package format_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// longFeed has parallel routes about 550 m apart, each with 60 stops and 100 trips.
func longFeed(b *testing.B, trips int) string {
	const calls, tripsOfRoute = 60, 100
	var stops, routes, rows, times bytes.Buffer
	for trip := range trips {
		route, back := trip/tripsOfRoute, trip%2
		if trip%tripsOfRoute == 0 {
			fmt.Fprintf(&routes, "%d,3\n", route)
			for call := range calls {
				fmt.Fprintf(&stops, "%d-%d,%f,%f\n", route, call, 50+float64(route)/200, 8+float64(call)/200)
			}
		}
		fmt.Fprintf(&rows, "%d,all,%d\n", route, trip)
		for call := range calls {
			minute := 300 + route%20 + 10*(trip%tripsOfRoute) + call
			fmt.Fprintf(&times, "%d,%02d:%02d:00,%02[2]d:%02[3]d:00,%d-%d,%d\n", trip, minute/60, minute%60, route, call+back*(calls-1-2*call), call)
		}
	}
	folder := b.TempDir()
	for name, text := range map[string]string{
		"stops.txt": "stop_id,stop_lat,stop_lon\n" + stops.String(), "routes.txt": "route_id,route_type\n" + routes.String(),
		"trips.txt": "route_id,service_id,trip_id\n" + rows.String(), "calendar_dates.txt": "service_id,date,exception_type\nall,20260302,1\n",
		"stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" + times.String(),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	return folder
}

// BenchmarkDay sets finding a day's blocks beside reading it.
func BenchmarkDay(b *testing.B) {
	for name, feed := range map[string]func(*testing.B) string{
		"belgium": func(*testing.B) string {
			return filepath.Join("..", "..", "..", "shared", "data", "gtfs", "be-nmbs-2018.zip")
		},
		"40000x60": func(b *testing.B) string { return longFeed(b, 40_000) },
	} {
		b.Run(name, func(b *testing.B) {
			path := feed(b)
			if _, err := os.Stat(path); err != nil {
				b.Skip("needs the feeds in ../shared")
			}
			var s *day.Service
			b.Run("read", func(b *testing.B) {
				for b.Loop() {
					in, err := format.ReadDay(b.Context(), path, format.Options{Turnaround: "6m"})
					if err != nil {
						b.Fatal(err)
					}
					s = in.Service
					in.Close()
				}
			})
			b.Run("blocks", func(b *testing.B) {
				for b.Loop() {
					if _, err := day.Blocks(b.Context(), s); err != nil {
						b.Fatal(err)
					}
				}
			})
		})
	}
}
