package layout

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Kind is a kind of table.
type Kind struct {
	Name   string
	needs  [][]field.Role // one of each
	allows []field.Role
	bars   []field.Role
}

// The kinds of table, and the columns that they share.
var (
	lineFields = []field.Role{
		field.Frequency, field.PerHour, field.Interval, field.Name, field.Fleet, field.Turnaround, field.MaxTurn, field.Spacing, field.OneWay, field.Empty,
		field.AfterForward, field.AfterBackward,
		field.Symmetry, field.Period, field.Days,
	}
	callFields = append([]field.Role{
		field.Line, field.Direction, field.Order, field.StopName, field.Run, field.RunMax, field.RunBack, field.Dwell, field.DwellMax, field.Track, field.Pass,
		field.Arrival, field.Departure, field.Circulation, field.Block,
	}, lineFields...)
	SettingFields = []field.Role{
		field.Name, field.Description, field.Period, field.Unit, field.Dwell, field.DwellMax, field.Turnaround, field.MaxTurn, field.Headway,
		field.Overtaking, field.Spacing, field.Transfer, field.Penalty, field.Interval, field.PerHour, field.Frequency,
	}
	stopOrName, clockFields = []field.Role{field.Stop, field.StopName}, []field.Role{field.Arrival, field.Departure, field.Time}

	circulationsKind = &Kind{Name: "circulations", needs: [][]field.Role{{field.Circulation}, {field.Vehicles}}}
	TimetableKind    = &Kind{Name: "timetable", needs: [][]field.Role{stopOrName, {field.Repetition}, clockFields}, allows: callFields}
	CallsKind        = &Kind{Name: "calls", needs: [][]field.Role{stopOrName, {field.Run, field.Arrival, field.Departure, field.Time}}, allows: callFields}
	LinesKind        = &Kind{
		Name: "lines or trips", needs: [][]field.Role{{field.From}, {field.To}, {field.Run, field.Arrival, field.Departure}},
		allows: append([]field.Role{
			field.Line, field.Direction, field.Repetition, field.RunMax, field.RunBack, field.Departure, field.DepartsBack, field.TurnaroundBack,
			field.Dwell, field.DwellMax, field.StopList, field.Block, field.Km, field.Metres, field.Since, field.Until,
		}, lineFields...),
	}
	emptyRunsKind = &Kind{Name: "empty runs", needs: [][]field.Role{{field.From}, {field.To}, {field.EmptyRun}}, allows: []field.Role{field.Km, field.Metres, field.Since, field.Until}}
	DemandKind    = &Kind{Name: "demand", needs: [][]field.Role{{field.From}, {field.To}, {field.Passengers}}}
	TracksKind    = &Kind{Name: "tracks", needs: [][]field.Role{{field.From}, {field.To}, {field.Track, field.Headway, field.Overtaking, field.Single}}}
	SettingsKind  = &Kind{Name: "settings", needs: [][]field.Role{{field.Setting}, {field.Value}}}
	StopsKind     = &Kind{
		Name: "stops", allows: []field.Role{field.Lon, field.Y}, bars: []field.Role{field.Line},
		needs: [][]field.Role{{field.Stop}, {field.Name, field.StopName, field.Lat, field.Turnaround, field.Headway, field.Transfer, field.X, field.Platforms, field.MaxTurn}},
	}

	fixedTimesKind = &Kind{
		Name: "fixed times", needs: [][]field.Role{{field.Trips}, {field.Stop}, {field.Arrival, field.Departure}},
		allows: []field.Role{field.Direction, field.Repetition}, bars: []field.Role{field.Line},
	}
	connectionsKind = &Kind{
		Name: "connections", needs: [][]field.Role{{field.Stop}, {field.From}, {field.To}, {field.Wait, field.WaitMax}},
		allows: []field.Role{field.FromDirection, field.ToDirection}, bars: []field.Role{field.Line},
	}
	intervalsKind  = &Kind{Name: "intervals", needs: [][]field.Role{{field.Stop}, {field.Trips}, {field.AtLeast}}}
	turnsKind      = &Kind{Name: "turns", needs: [][]field.Role{{field.From}, {field.Only, field.Never}}}
	activitiesKind = &Kind{
		Name: "activities", needs: [][]field.Role{{field.To}, {field.ToCall}, {field.Time}},
		allows: []field.Role{field.Activity, field.Name, field.From, field.FromCall, field.FromEvent, field.ToEvent},
	}
	RequirementKinds = []*Kind{activitiesKind, connectionsKind, intervalsKind, turnsKind, fixedTimesKind}

	// kinds are tried in this order.
	kinds = slices.Concat([]*Kind{circulationsKind}, RequirementKinds,
		[]*Kind{TimetableKind, CallsKind, LinesKind, emptyRunsKind, DemandKind, TracksKind, SettingsKind, StopsKind})

	// LooseKind is rows under no header of those kinds. A layout may still make sense of them.
	LooseKind = &Kind{Name: "unknown columns"}
	// PropertiesKind gives values to lines that other tables describe.
	PropertiesKind = &Kind{Name: "lines' properties", needs: [][]field.Role{{field.Line}}, allows: lineFields}
)

func (k *Kind) fields() []field.Role {
	return slices.Concat(append(slices.Clone(k.needs), k.allows)...)
}

// isMetBy reports whether titles have a column for each of the kind's needs.
func (k *Kind) isMetBy(t field.Titles) bool {
	return !slices.ContainsFunc(k.needs, func(need []field.Role) bool { return !t.Has(need...) })
}

// kindOf returns the kind of table that the titles head, or nil.
func kindOf(t field.Titles) *Kind {
	for _, k := range kinds {
		if k.isMetBy(t) && !t.Has(k.bars...) && !k.isBelied(t) {
			return k
		}
	}
	return nil
}

// isBelied tells the headers that meet a kind's needs by chance.
func (k *Kind) isBelied(t field.Titles) bool {
	switch k {
	case CallsKind, TimetableKind:
		repeats := func(f field.Role) bool { return t.Has(f) && t[slices.Index(t, t.Find(f))+1:].Has(f) }
		inRows := t.Has(field.From) && t.Has(field.To) && (!t.Has(field.Line, field.Name) || t.Find(stopOrName...).Likely)
		return inRows || repeats(field.Departure) || repeats(field.Repetition) || repeats(field.Stop) && t.Find(field.Stop).Likely || repeats(field.Time) && !t.Has(field.Run) // a printed timetable
	case LinesKind:
		return !t.Has(field.Run) && (!t.Has(field.Departure) || !t.Has(field.Arrival, field.Line) && t.Has(field.Passengers))
	case TracksKind:
		return t.Has(field.Line) && !t.Has(field.Track, field.Overtaking, field.Single) // lines with their intervals
	}
	return false
}

func (k *Kind) holdsLines() bool { return k == LinesKind || k == CallsKind || k == TimetableKind }

// maxRows refuses early what the line plan's own limits would refuse in the end.
func (k *Kind) maxRows() int {
	if k == DemandKind || k == LooseKind {
		return lineplan.MaxFlows
	}
	return lineplan.MaxEvents/2 + lineplan.MaxTrips // a trip has two events for each call but one
}

var fixedTimesTitle = table.LazyPattern(`^(fixed(times?|departures|arrivals)|festezeiten|fixzeiten|vastetijden|(heures|horaires)fixes)$`)

// findFixedTimes goes by its title where a table of fixed times has a column of lines, as one of calls has.
func (f *File) findFixedTimes() {
	for _, b := range f.Blocks {
		if (b.Kind == CallsKind || b.Kind == TimetableKind) && b.isTitled(fixedTimesTitle()) && !b.Has(field.Run) {
			t := field.TitlesOf(b.Header)
			t.Lend(field.Line, field.Trips)
			t.Lend(field.Time, field.Departure)
			b.Kind = fixedTimesKind
			b.assign(t)
		}
	}
}
