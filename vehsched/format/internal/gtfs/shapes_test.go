package gtfs_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
)

func TestTripsAreAsLongAsTheirShapes(t *testing.T) {
	f := newFeed().add("r1", 480, "A:0 B:20").add("r1", 510, "B:0 A:20")
	f.replace("trips", "trip_id\n", "trip_id,shape_id\n").replace("trips", "r1-A-480", "r1-A-480,bend")
	f["shapes"] = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nbend,50.01,8,30\nbend,50,8,1\nbend,50.02,8,2\nother,x,8,1\n"
	path := f.save(t)
	service := formattest.Read(t, path, format.Options{Period: "24h"}).Excerpt().Day
	p, err := day.Blocks(t.Context(), service)
	if err != nil {
		t.Fatal(err)
	}
	const step = 1.11195 // km between two stops
	legs := p.Legs()[0]
	if math.Abs(legs[0].Km-3*step) > 1e-4 || math.Abs(legs[2].Km-1.1*step) > 1e-4 {
		t.Errorf("got %+v", legs)
	}

	f.replace("shapes", "50.02", "north")
	service = f.read(t, format.Options{Period: "24h"}).Excerpt().Day
	if _, err := day.Blocks(t.Context(), service); err != nil {
		t.Errorf("a day that needs no lengths read shapes.txt: %v", err)
	}
	_, err = service.Shapes.Km(t.Context())
	formattest.Says(t, []string{fmt.Sprint(err)}, "shapes.txt: line 4", "north")
}

func TestDatesAreListedWithTheirTrips(t *testing.T) {
	f := hourly().with("calendar_dates", "service_id,date,exception_type\nall,20240903,2\n")
	dates, err := format.Path(f.save(t)).Dates(t.Context(), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if dates.Typical != "2024-09-02" || len(dates.Dates) != 27 || dates.Dates[1] != (format.Date{Date: "2024-09-04", Weekday: "Wednesday", Trips: 12}) {
		t.Errorf("got %+v", dates)
	}
}
