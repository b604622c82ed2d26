package field

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// Column is a cell of a header.
type Column struct {
	Role  Role // empty if the title is not known
	Title string
	Index int
	// Style holds what the title says of its durations, and the decimal mark
	// that the column's cells show.
	Style table.Style
	// Unread is what the title of an amount says in brackets, if that is not understood.
	Unread string
	// Likely says that the title is no sure name, and percent that its numbers are shares.
	Likely, Percent bool
	// Named says that the user gave the column its field.
	Named bool
	// Spelling is set where its times of day have no colon.
	Spelling columns.Spelling
}

// unitSuffix matches the end of "run (min)", "dwell [m:ss]" and "run in seconds".
var unitSuffix = table.LazyPattern(`(?i)\s*[(\[]([^()\[\]]*)[)\]]$|[\s_]+(?:in[\s_]+)?(s|sec|seconds|minutes|hours)$`)

var hourly = table.LazyPattern(`(?:hour|(?:/|per )\s*(?:h|hr))$`)

// ColumnOf reads a title. Its role is empty if the title is not known.
func ColumnOf(title string, index int) Column {
	if table.IsFigures(title) {
		return Column{Title: title, Index: index}
	}
	if c, named := namedColumn(title, index); named {
		return c
	}
	c := SureColumn(title, index)
	if c.Role == "" || c.Unread != "" || strings.Contains(title, "%") {
		if likely := likelyColumn(title, index); likely.Role != "" {
			likely.Likely = c.Role != likely.Role
			likely.Style.Colon = c.Style.Colon
			return likely
		}
	}
	if strings.Contains(title, "%") {
		c.Role = ""
	}
	return c
}

// SureColumn knows only the titles that can mean nothing else, with any unit after them.
func SureColumn(title string, index int) Column {
	c := Column{Role: BySureName()[table.Key(title)], Title: title, Index: index}
	match := unitSuffix().FindStringSubmatch(title)
	if match == nil {
		return c
	}
	base := BySureName()[table.Key(strings.TrimSuffix(title, match[0]))]
	suffix := strings.ToLower(strings.TrimSpace(match[1] + match[2]))
	unit, isUnit := table.UnitNamed(suffix)
	switch {
	case base == Unit:
	case base == Frequency && hourly().MatchString(suffix):
		c.Role = PerHour
	case base == Frequency && isUnit && unit == time.Minute:
		c.Role, c.Style.Bare = Interval, unit
	case isUnit:
		c.Role, c.Style.Bare = base, unit
	case suffix == "hhmm" || suffix == "hmm":
		c.Role, c.Spelling = base, columns.Digits
	case suffix == "h.mm" || suffix == "hh.mm":
		c.Role, c.Spelling = base, columns.Dotted
	case suffix == "m:ss" || suffix == "mm:ss":
		c.Role, c.Style.Colon = base, time.Minute
	case strings.HasPrefix(suffix, "h:mm") || strings.HasPrefix(suffix, "hh:mm"):
		c.Role, c.Style.Colon = base, time.Hour
	case c.Role == "":
		if c.Role = base; slices.Contains(Amounts, base) && !strings.HasSuffix(suffix, "period") {
			c.Unread = suffix
		}
	}
	return c
}

// Titles are the known columns of a row that may be a header.
type Titles []*Column

// Find returns the first column with one of the roles, or nil.
func (t Titles) Find(fields ...Role) *Column {
	if i := slices.IndexFunc(t, func(c *Column) bool { return slices.Contains(fields, c.Role) }); i >= 0 {
		return t[i]
	}
	return nil
}

// Has reports whether a column has one of the roles.
func (t Titles) Has(fields ...Role) bool { return t.Find(fields...) != nil }

// Lend gives a column another meaning, unless a column has that already.
func (t Titles) Lend(from, to Role) {
	if c := t.Find(from); c != nil && !t.Has(to) {
		c.Role = to
	}
}

// TitlesOf reads a row as a header, in which a title may depend on the others.
func TitlesOf(r table.Row) (t Titles) {
	if slices.ContainsFunc(r.Cells, table.IsFigures) && !slices.ContainsFunc(r.Cells, func(cell string) bool {
		return cell != "" && !table.IsFigures(cell) && (BySureName()[table.Key(cell)] != "" || strings.Contains(cell, "(as "))
	}) {
		return nil // saves the work on nearly all rows of data
	}
	for i, title := range r.Cells {
		if title == "" || table.IsFigures(title) {
			continue
		}
		if next := strings.ToLower(r.Cell(i + 1)); strings.EqualFold(title, "a") && (next == "d" || next == "v") && t.Has(Stop) {
			t = append(t, &Column{Role: Arrival, Title: title, Index: i, Likely: true},
				&Column{Role: Departure, Title: r.Cell(i + 1), Index: i + 1, Likely: true})
		} else if c := ColumnOf(title, i); c.Role != "" {
			t = append(t, &c)
		}
	}
	all := slices.Clone(t)
	t = slices.DeleteFunc(t, func(c *Column) bool {
		return !c.Named && slices.ContainsFunc(all, func(other *Column) bool { return other.Named && other.Role == c.Role })
	})
	t.settlePlaces()
	t.settleTimes()
	return t
}

// settlePlaces decides what the columns of names mean beside each other.
func (t Titles) settlePlaces() {
	if first := slices.Index(t, t.Find(Terminal)); first >= 0 && t[first+1:].Has(Terminal) {
		t.Lend(Terminal, From)
	}
	if t.Has(Run, Time, Frequency, Interval) && !t.Has(Stop, StopName, To) && t.Has(Arrival, Terminal) {
		t.Lend(Departure, From) // as in Départ and Arrivée
		t.Lend(Arrival, To)
	}
	if t.Has(From) {
		t.Lend(Terminal, To)
	}
	t.Lend(Terminal, Stop)
	if first := slices.Index(t, t.Find(Line)); first >= 0 && !t[first].Likely {
		if second := t[first+1:].Find(Line); second != nil && !second.Likely && !t.Has(Name) {
			second.Role = Name // as in Line and Route
		}
	}
	if c := t.Find(Repetition); c != nil && c.Likely && t.Has(Run) && !t.Has(From) {
		c.Role = ""
	}
	for t.Has(X) && !t.Has(Y) {
		t.Find(X).Role = "" // line X at stop Station
	}
}

// settleTimes decides what a mere time, min or max is.
func (t Titles) settleTimes() {
	if t.Has(From) && !t.Has(Run, Time, Min, EmptyRun, Arrival, Departure) {
		t.Lend(Since, Departure) // as in "from time" and "to time"
		t.Lend(Until, Arrival)
	}
	switch {
	case t.Has(ToCall):
	case t.Has(Stop) && t.Has(From) && t.Has(To) && !t.Has(Line):
		for _, f := range []Role{Min, Transfer, Time, Run} {
			t.Lend(f, Wait)
		}
		t.Lend(Max, WaitMax)
	case t.Has(Stop) && t.Has(Trips) && !t.Has(Line, Arrival, Departure):
		for _, f := range []Role{Min, Interval, Headway} {
			t.Lend(f, AtLeast)
		}
	case t.Has(From, StopList):
		t.Lend(Time, Run)
		fallthrough
	default:
		t.Lend(Min, Run)
		if run := t.Find(Run); run != nil && slices.ContainsFunc(t, func(c *Column) bool { return c.Role == Max && c.Index == run.Index+1 }) {
			t.Lend(Max, RunMax)
		}
	}
}

// NamedTitle matches a title to which nameColumns has added its role, and perhaps a unit.
var NamedTitle = table.LazyPattern(`^(?s:(.*?)) ?\(as ([a-z ]+)(?::([A-Za-z.:]+))?\)$`)

// namedColumn reads such a title.
func namedColumn(title string, index int) (c Column, ok bool) {
	if !strings.HasSuffix(title, ")") {
		return c, false
	}
	match := NamedTitle().FindStringSubmatch(title)
	if match == nil {
		return c, false
	}
	c = ColumnOf(match[1], index) // the title may state a unit
	if match[3] != "" {
		c = SureColumn(fmt.Sprintf("%s (%s)", Run, match[3]), index)
	}
	return Column{Role: RoleOfWords(strings.Fields(match[2])), Title: match[1], Index: index, Style: c.Style, Spelling: c.Spelling, Named: true}, true
}
