package gtfs

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const (
	serviceID      = "day"
	placeholderURL = "https://example.com"
)

// tables yields the rows of each file of a feed, the header first.
type tables struct {
	model      *model.Model
	times      model.Times
	names      feedNames
	positions  []position
	departures []departure
	timezone   string
	date       *day // nil: every day

	origin *source.Feed
	served [][]source.ServedStop // by stop of the model

	routeOf     []string // by line
	routeList   []source.Route
	agencyNames []string
}

// addRoutes keeps the routes of a feed that was read, and makes one for each other line.
func (t *tables) addRoutes(origin *source.Feed) {
	m, ids := t.model, source.Names{}
	for _, r := range origin.Routes {
		ids[r.ID] = 1
	}
	listed, guess := map[string]bool{}, t.guessType()
	fleets := map[string]source.Route{} // a route of each, for the empty runs
	for i, line := range m.Source.Lines {
		r, known := origin.Routes[line.ID]
		if !known {
			like, ok := fleets[line.Fleet]
			if !ok {
				like = source.Route{Type: fleetType(line, guess)}
			}
			r = source.Route{ID: ids.Take(t.names.lines[i]), Type: like.Type, AgencyName: like.AgencyName, AgencyURL: like.AgencyURL}
			r.ShortName, r.LongName = routeNames(line, t.names.lines[i])
		}
		r.AgencyName = cmp.Or(field(r.AgencyName), field(m.Source.Name), "Operator")
		fleets[line.Fleet], t.routeOf = r, append(t.routeOf, r.ID)
		if !listed[r.ID] {
			listed[r.ID], t.routeList = true, append(t.routeList, r)
		}
		if !slices.Contains(t.agencyNames, r.AgencyName) {
			t.agencyNames = append(t.agencyNames, r.AgencyName)
		}
	}
}

func routeNames(line lineplan.Line, id string) (short, long string) {
	const longestShortName = 12
	if long = field(line.Name); len([]rune(id)) > longestShortName {
		return "", cmp.Or(long, id)
	} else if long == id {
		return id, ""
	}
	return id, long
}

// fleetType looks for a word such as "tram" in the fleet's name.
func fleetType(line lineplan.Line, fallback int) int {
	for _, word := range append([]string{line.Fleet}, strings.Fields(line.Fleet)...) {
		if m, known := modeNamed(word); known {
			return m.basic
		}
	}
	return fallback
}

// guessType takes a network for a railway if its stops are minutes apart.
func (t *tables) guessType() int {
	const railLeg = 3 * minute
	seconds, legs := 0, 0
	for _, route := range t.model.Routes {
		for _, leg := range route.Legs {
			seconds, legs = seconds+leg.Run.Min*unitSeconds(t.model.Source), legs+1
		}
	}
	if seconds >= railLeg*legs {
		return railType
	}
	return busType
}

func (t *tables) agencyID(name string) string {
	return strconv.Itoa(slices.Index(t.agencyNames, name) + 1)
}

func (t *tables) agencies(yield func([]string) bool) {
	more := yield([]string{"agency_id", "agency_name", "agency_url", "agency_timezone"})
	for _, name := range t.agencyNames {
		first := t.routeList[slices.IndexFunc(t.routeList, func(r source.Route) bool { return r.AgencyName == name })]
		more = more && yield([]string{t.agencyID(name), name, cmp.Or(first.AgencyURL, placeholderURL), t.timezone})
	}
}

func (t *tables) routes(yield func([]string) bool) {
	more := yield([]string{"route_id", "agency_id", "route_short_name", "route_long_name", "route_type", "route_color", "route_text_color"})
	for _, r := range t.routeList {
		more = more && yield([]string{r.ID, t.agencyID(r.AgencyName), field(r.ShortName), field(r.LongName), strconv.Itoa(r.Type), r.Color, r.TextColor})
	}
}

func (t *tables) calendar(yield func([]string) bool) {
	row := []string{serviceID, "20200101", "20991231", "1", "1", "1", "1", "1", "1", "1"}
	if t.date != nil {
		date := t.date.time()
		row = []string{serviceID, date.Format(feedDate), date.Format(feedDate), "0", "0", "0", "0", "0", "0", "0"}
		row[3+date.Weekday()] = "1"
	}
	_ = yield(calendarLayout.columns) && yield(row)
}

func (t *tables) tripID(d departure) string {
	return t.names.trips[d.trip] + copyMark + strconv.Itoa(d.copy)
}

func flag(set bool) string {
	if set {
		return "1"
	}
	return "0"
}

func (t *tables) trips(yield func([]string) bool) {
	more := yield([]string{"route_id", "service_id", "trip_id", "trip_headsign", "direction_id", "block_id"})
	for _, d := range t.departures {
		route := t.model.RouteOf(d.trip)
		more = more && yield([]string{
			t.routeOf[route.Line], serviceID, t.tripID(d), t.stopName(route.Legs[len(route.Legs)-1].To),
			flag(route.Direction == plan.Backward), strconv.Itoa(d.vehicle),
		})
	}
}

func (t *tables) warnings() []string {
	placeholders := 0
	for _, p := range t.positions {
		if p.placeholder {
			placeholders++
		}
	}
	warnings := aboutMixedTypes(t.mixedBlocks())
	if placeholders > 0 {
		warnings = append(warnings, "GTFS needs a position for every stop, so "+words.Count(placeholders, "stop")+" without lat and lon got a placeholder")
	}
	return warnings
}
