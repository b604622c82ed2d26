package gtfs

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// ignoredFiles are those of the GTFS reference that have no bearing on vehicles or their times.
var ignoredFiles = []string{
	"fare_attributes.txt", "fare_rules.txt", "timeframes.txt", "rider_categories.txt", "fare_media.txt", "fare_products.txt",
	"fare_leg_rules.txt", "fare_leg_join_rules.txt", "fare_transfer_rules.txt", "areas.txt", "stop_areas.txt",
	"networks.txt", "route_networks.txt", "shapes.txt", "pathways.txt", "levels.txt",
	"location_groups.txt", "location_group_stops.txt", "locations.geojson", "booking_rules.txt",
	"translations.txt", "feed_info.txt", "attributions.txt",
}

// unknownFiles lists the tables beside trips.txt that are neither read nor known to be harmless.
func (f *feed) unknownFiles() []string {
	known := slices.Clone(ignoredFiles)
	for _, l := range []layout{agencyLayout, stopLayout, routeLayout, tripLayout, callLayout, calendarLayout, exceptionLayout, frequencyLayout, transferLayout} {
		known = append(known, l.file)
	}
	trips, _ := f.place.Find(tripLayout.file)
	entries, _ := fs.ReadDir(f.place.FS, path.Dir(trips)) // trips.txt was read from there
	var unknown []string
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		if slices.Contains([]string{".txt", ".csv"}, path.Ext(name)) && name[0] != '.' && !slices.Contains(known, name) {
			unknown = append(unknown, entry.Name())
		}
	}
	return unknown
}

// unknownColumns lists the header's columns that are neither read nor known to
// be harmless. A column's second copy is one of them.
func (l layout) unknownColumns(h header) []string {
	var unknown []string
	for i, name := range h.names {
		same := func(column string) bool { return table.Key(column) == table.Key(name) }
		if name != "" && !slices.Contains(h.positions, i) && !slices.ContainsFunc(l.ignored, same) {
			unknown = append(unknown, name)
		}
	}
	return unknown
}

func (f *feed) noteUnread() {
	const mostNamed = 12
	if unread := slices.Concat(f.unknownFiles(), f.unknownColumns); unread != nil {
		f.in.Notef("not read, as GTFS does not define them: %s", words.List(unread, mostNamed))
	}
}
