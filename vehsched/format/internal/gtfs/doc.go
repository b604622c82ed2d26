// Package gtfs reads a GTFS feed as a whole day or as the line plan of one period.
// It writes a day's blocks back into the feed, and a period's plan as a new feed.
//
// # The day and the period
//
// The typical day is, of the days from Monday to Friday with at least 90% of the most
// trips, the first with the commonest number. That passes over holidays and events alike.
// The day before it is taken to be 24 hours long.
//
// The period is 60 minutes. Then 120, 90 and 180 are taken in turn if 10% more running
// time repeats with them, or if as much does and the headways fit them far better. If
// nothing repeats or fits, 100, 140, 150 and 160 are tried. The start is the whole hour
// whose service is most like that of the periods before and after it.
//
// # What repeats
//
// A trip repeats within 2 minutes, or a twentieth of the period if that is less, and is
// the repetition of at most one other. Where the clock face shifts, a service that ends
// and one that begins within half a period of its next trip are one, taken from the earlier
// face. Routes that serve no sequence of stops twice a day are the numbers of single
// trains, and are compared by their stops alone. A headway must last all through the
// period, and may have a trip_id for each band; its running time is rounded up.
//
// The unit is the longest, up to a minute, in which all trips start and end and the
// options' times are whole. Times on the way are rounded down to it. Trips that must not
// bunch run their first leg on a track of their own, named "interval of …".
//
// # Writing back
//
// A file that changes is read twice at once, as cells and as bytes, so that all but the
// changed cells keep their quotes, spaces, code page and line ends. The files day_rows.go,
// day_calls.go and day_references.go edit rows, day_services.go gives copies their dates,
// day_validator.go has the rules of MobilityData's validator on blocks, and
// day_supplement.go writes empty runs and depots.
package gtfs
