package format

import (
	"context"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/gtfs"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Dates are the days on which a feed has trips.
type Dates struct {
	// Typical is the date that is read if Options.Date is empty.
	Typical string `json:"typical"`
	Dates   []Date `json:"dates"` // in order
}

// Date is one service day. A trip of frequencies.txt counts once.
type Date struct {
	Date    string `json:"date"` // as 2006-01-02
	Weekday string `json:"weekday"`
	Trips   int    `json:"trips"`
}

// Dates lists the service days of a GTFS feed, to choose Options.Date from. It uses
// the options Encoding, Routes, RouteTypes and Agencies, and reads no stop times.
func (s Source) Dates(ctx context.Context, options Options) (*Dates, error) {
	dates, err := s.dates(ctx, source.Options(options))
	return dates, notice.At(s.name, err)
}

func (s Source) dates(ctx context.Context, options source.Options) (*Dates, error) {
	place, err := s.openFeed(false)
	if err != nil {
		return nil, err
	}
	defer place.Close()
	if !gtfs.Recognises(place) {
		return nil, ErrNoFeed
	}
	days, typical, err := gtfs.ReadDates(ctx, place, options)
	if err != nil {
		return nil, err
	}
	dates := &Dates{Typical: typical}
	for _, d := range days {
		dates.Dates = append(dates.Dates, Date{Date: d.Date.Format(time.DateOnly), Weekday: d.Date.Weekday().String(), Trips: d.Trips})
	}
	return dates, nil
}
