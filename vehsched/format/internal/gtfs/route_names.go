package gtfs

import "slices"

// RouteNames returns the IDs and names of all routes, also of those that are not chosen or do not run on the day.
func (d *Day) RouteNames() []string { return d.feed.routeNames() }

func (f *feed) routeNames() []string {
	var names []string
	for _, r := range f.routes {
		names = append(names, r.ID, r.ShortName, r.LongName)
	}
	slices.Sort(names)
	return names
}
