package format_test

import (
	"context"
	"fmt"
	"log"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// Count the vehicles that a GTFS feed needs, and write it back with a block for each.
func Example() {
	ctx := context.Background()
	input, err := format.Read(ctx, "../../testdata/gtfs-town", format.Options{Turnaround: "4m"})
	if err != nil {
		log.Fatal(err)
	}
	today, err := vehsched.Count(ctx, input.LinePlan, input.Timetable)
	if err != nil {
		log.Fatal(err)
	}
	files, err := format.Write(ctx, format.GTFS, input, today, format.WriteOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(input.Notes[0])
	fmt.Println(today.Vehicles, "vehicles in", files[0].Name)
	// Output:
	// read Monday 2026-03-02, 09:00 to 10:00 (--date 2026-03-02 --from 09:00 --period 60): 11 of 11 trips repeat
	// 7 vehicles in gtfs.zip
}
