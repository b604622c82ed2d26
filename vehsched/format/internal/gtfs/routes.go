package gtfs

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

var (
	agencyLayout = layout{
		file: "agency.txt", optional: true, required: 1, mostRows: maxRoutes,
		columns: []string{"agency_name", "agency_id", "agency_url", "agency_timezone"},
		ignored: []string{"agency_lang", "agency_phone", "agency_fare_url", "agency_email", "cemv_support"},
	}
	routeLayout = layout{
		file: "routes.txt", required: 2, mostRows: maxRoutes,
		columns: []string{"route_id", "route_type", "route_short_name", "route_long_name", "agency_id", "route_color", "route_text_color"},
		ignored: []string{"route_desc", "route_url", "route_sort_order", "continuous_pickup", "continuous_drop_off", "network_id", "cemv_support"},
	}
)

type route struct {
	source.Route
	agency   string
	fleet    string
	wanted   bool // passes the filters
	numbered bool // its name is that of a single train
}

func (r *route) label() string { return cmp.Or(r.ShortName, r.LongName, r.ID) }

// family is the same for routes that passengers know as one: feeds often give
// each variant or direction a route of its own.
func (r *route) family() string {
	if r.numbered {
		return r.agency + "\x00" + r.fleet
	}
	return r.agency + "\x00" + r.fleet + "\x00" + r.label()
}

func (r *route) operator() string { return cmp.Or(r.AgencyName, r.agency) }

type agency struct{ id, name, url string }

func (f *feed) readAgencies() (map[string]agency, error) {
	agencies, otherZone := map[string]agency{}, ""
	err := f.scan(agencyLayout, func(cells []string) error {
		a := agency{name: cells[0], id: cells[1], url: cells[2]}
		if len(agencies) == 0 {
			agencies[""] = a // for routes that name none
			f.in.Feed.Timezone = cells[3]
		}
		if cells[3] != f.in.Feed.Timezone && cells[3] != "" {
			otherZone = cells[3]
		}
		agencies[a.id] = a
		return nil
	})
	if otherZone != "" && f.in.Feed.Timezone != "" {
		f.in.Warnf("%s names the time zones %s and %s; all times were read as of one", agencyLayout.file, f.in.Feed.Timezone, otherZone)
	}
	return agencies, err
}

func (f *feed) readRoutes() error {
	agencies, err := f.readAgencies()
	if err != nil {
		return err
	}
	err = f.scan(routeLayout, func(cells []string) (err error) {
		a := agencies[cells[4]]
		r := route{agency: cmp.Or(cells[4], a.id), wanted: true, Route: source.Route{
			ID: cells[0], ShortName: cells[2], LongName: cells[3], Color: cells[5], TextColor: cells[6],
			AgencyName: a.name, AgencyURL: a.url,
		}}
		if r.Type, err = parseWhole("route_type", cells[1]); err != nil {
			return err
		}
		if known := f.routes[r.ID]; known != nil {
			f.repeated(routeLayout, r.ID, *known == r)
		} else {
			f.routes[r.ID] = &r
		}
		return nil
	})
	if err != nil {
		return err
	}
	if err := f.assignFleets(); err != nil {
		return err
	}
	return f.filterRoutes()
}

func (f *feed) assignFleets() error {
	kind := f.typeNames()
	fleetOf, known := map[string]func(*route) string{
		"type": func(r *route) string { return kind[r.Type] },
		"mode": func(r *route) string { return modeName(r.Type) },
		"agency": func(r *route) string {
			return strings.TrimSpace(r.operator() + " " + kind[r.Type])
		},
		"route": func(r *route) string { return typeName(r.Type) + " route " + r.ID },
		"one":   func(*route) string { return "" },
	}[cmp.Or(f.options.Fleets, "type")]
	if !known {
		return notice.Errorf("%s: %q does not apply to GTFS; choose type, mode, agency, route or one", notice.Set("fleets"), f.options.Fleets)
	}
	for _, r := range f.routes {
		r.fleet = fleetOf(r)
	}
	return nil
}

// typeNames names the feed's route types. Those that mean the same share the name of the lowest.
func (f *feed) typeNames() map[int]string {
	names, byMeaning := map[int]string{}, map[int]string{}
	for _, r := range f.routes {
		names[r.Type] = ""
	}
	for _, routeType := range slices.Sorted(maps.Keys(names)) {
		names[routeType] = cmp.Or(byMeaning[meaning(routeType)], typeName(routeType))
		byMeaning[meaning(routeType)] = names[routeType]
	}
	return names
}

// filter keeps the routes that match any of its values.
type filter struct {
	option  string
	values  []string
	matches func(value string, r *route) bool
	name    func(*route) string
}

func (f *feed) filterRoutes() error {
	anyOf := func(value string, names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return name != "" && strings.EqualFold(name, value) })
	}
	for _, by := range []filter{
		{
			"agency", f.options.Agencies,
			func(value string, r *route) bool { return anyOf(value, r.agency, r.AgencyName) },
			(*route).operator,
		},
		{
			"route-type", f.options.RouteTypes,
			func(value string, r *route) bool { return typeMatches(value, r.Type) },
			func(r *route) string { return typeName(r.Type) },
		},
		{
			"route", f.options.Routes,
			func(value string, r *route) bool { return anyOf(value, r.ID, r.ShortName, r.LongName) },
			(*route).label,
		},
	} {
		if err := f.apply(by); err != nil {
			return err
		}
	}
	return nil
}

func (f *feed) apply(by filter) error {
	if len(by.values) == 0 {
		return nil
	}
	matched, names := map[string]bool{}, map[string]bool{}
	for _, r := range f.routes {
		if !r.wanted {
			continue
		}
		names[by.name(r)], r.wanted = true, false
		for _, value := range by.values {
			if by.matches(strings.TrimSpace(value), r) {
				matched[value], r.wanted = true, true
			}
		}
	}
	for _, value := range by.values {
		if !matched[value] {
			const mostChoices = 20
			return notice.Errorf("%s: no route matches %q; there are %s",
				notice.Set(by.option), value, words.List(slices.Sorted(maps.Keys(names)), mostChoices))
		}
	}
	f.in.Notef("only the routes that match %s were read", notice.Set(by.option, strings.Join(by.values, ",")))
	return nil
}
