package sheet

import (
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// column is a cell of a header.
type column struct {
	field field // empty if the title is not known
	title string
	index int
	// style holds what the title says of its durations, and the decimal mark
	// that the column's cells show.
	style table.Style
	// unread is what the title of an amount says in brackets, if that is not understood.
	unread string
	// likely says that the title is no sure name, and percent that its numbers are shares.
	likely, percent bool
	// named says that the user gave the column its field.
	named bool
	// spelling is set where its times of day have no colon.
	spelling columns.Spelling
}

// unitSuffix matches the end of "run (min)", "dwell [m:ss]" and "run in seconds".
var unitSuffix = lazyPattern(`(?i)\s*[(\[]([^()\[\]]*)[)\]]$|[\s_]+(?:in[\s_]+)?(s|sec|seconds|minutes|hours)$`)

var hourly = lazyPattern(`(?:hour|(?:/|per )\s*(?:h|hr))$`)

func columnOf(title string, index int) column {
	if isFigures(title) {
		return column{title: title, index: index}
	}
	if c, named := namedColumn(title, index); named {
		return c
	}
	c := sureColumn(title, index)
	if c.field == "" || c.unread != "" || strings.Contains(title, "%") {
		if likely := likelyColumn(title, index); likely.field != "" {
			likely.likely = c.field != likely.field
			likely.style.Colon = c.style.Colon
			return likely
		}
	}
	if strings.Contains(title, "%") {
		c.field = ""
	}
	return c
}

func sureColumn(title string, index int) column {
	c := column{field: sureFields()[table.Key(title)], title: title, index: index}
	match := unitSuffix().FindStringSubmatch(title)
	if match == nil {
		return c
	}
	base := sureFields()[table.Key(strings.TrimSuffix(title, match[0]))]
	suffix := strings.ToLower(strings.TrimSpace(match[1] + match[2]))
	unit, isUnit := table.UnitNamed(suffix)
	switch {
	case base == unitField:
	case base == frequencyField && hourly().MatchString(suffix):
		c.field = perHourField
	case base == frequencyField && isUnit && unit == time.Minute:
		c.field, c.style.Bare = intervalField, unit
	case isUnit:
		c.field, c.style.Bare = base, unit
	case suffix == "hhmm" || suffix == "hmm":
		c.field, c.spelling = base, columns.Digits
	case suffix == "h.mm" || suffix == "hh.mm":
		c.field, c.spelling = base, columns.Dotted
	case suffix == "m:ss" || suffix == "mm:ss":
		c.field, c.style.Colon = base, time.Minute
	case strings.HasPrefix(suffix, "h:mm") || strings.HasPrefix(suffix, "hh:mm"):
		c.field, c.style.Colon = base, time.Hour
	case c.field == "":
		if c.field = base; slices.Contains(amountFields, base) && !strings.HasSuffix(suffix, "period") {
			c.unread = suffix
		}
	}
	return c
}

// titles are the known columns of a row that may be a header.
type titles []*column

func (t titles) find(fields ...field) *column {
	if i := slices.IndexFunc(t, func(c *column) bool { return slices.Contains(fields, c.field) }); i >= 0 {
		return t[i]
	}
	return nil
}

func (t titles) has(fields ...field) bool { return t.find(fields...) != nil }

// lend gives a column another meaning, unless a column has that already.
func (t titles) lend(from, to field) {
	if c := t.find(from); c != nil && !t.has(to) {
		c.field = to
	}
}

func titlesOf(r table.Row) (t titles) {
	if slices.ContainsFunc(r.Cells, isFigures) && !slices.ContainsFunc(r.Cells, func(cell string) bool {
		return cell != "" && !isFigures(cell) && (sureFields()[table.Key(cell)] != "" || strings.Contains(cell, "(as "))
	}) {
		return nil // saves the work on nearly all rows of data
	}
	for i, title := range r.Cells {
		if title == "" || isFigures(title) {
			continue
		}
		if next := strings.ToLower(r.Cell(i + 1)); strings.EqualFold(title, "a") && (next == "d" || next == "v") && t.has(stopField) {
			t = append(t, &column{field: arrivalField, title: title, index: i, likely: true},
				&column{field: departureField, title: r.Cell(i + 1), index: i + 1, likely: true})
		} else if c := columnOf(title, i); c.field != "" {
			t = append(t, &c)
		}
	}
	all := slices.Clone(t)
	t = slices.DeleteFunc(t, func(c *column) bool {
		return !c.named && slices.ContainsFunc(all, func(other *column) bool { return other.named && other.field == c.field })
	})
	t.settlePlaces()
	t.settleTimes()
	return t
}

func isFigures(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789.,:-") == "" }

// settlePlaces decides what the columns of names mean beside each other.
func (t titles) settlePlaces() {
	if first := slices.Index(t, t.find(terminalField)); first >= 0 && t[first+1:].has(terminalField) {
		t.lend(terminalField, fromField)
	}
	if t.has(runField, timeField, frequencyField, intervalField) && !t.has(stopField, stopNameField, toField) && t.has(arrivalField, terminalField) {
		t.lend(departureField, fromField) // as in Départ and Arrivée
		t.lend(arrivalField, toField)
	}
	if t.has(fromField) {
		t.lend(terminalField, toField)
	}
	t.lend(terminalField, stopField)
	if first := slices.Index(t, t.find(lineField)); first >= 0 && !t[first].likely {
		if second := t[first+1:].find(lineField); second != nil && !second.likely && !t.has(nameField) {
			second.field = nameField // as in Line and Route
		}
	}
	if c := t.find(repetitionField); c != nil && c.likely && t.has(runField) && !t.has(fromField) {
		c.field = ""
	}
	for t.has(xField) && !t.has(yField) {
		t.find(xField).field = "" // line X at stop Station
	}
}

// settleTimes decides what a mere time, min or max is.
func (t titles) settleTimes() {
	if t.has(fromField) && !t.has(runField, timeField, minField, emptyRunField, arrivalField, departureField) {
		t.lend(sinceField, departureField) // as in "from time" and "to time"
		t.lend(untilField, arrivalField)
	}
	switch {
	case t.has(toCallField):
	case t.has(stopField) && t.has(fromField) && t.has(toField) && !t.has(lineField):
		for _, f := range []field{minField, transferField, timeField, runField} {
			t.lend(f, waitField)
		}
		t.lend(maxField, waitMaxField)
	case t.has(stopField) && t.has(tripsField) && !t.has(lineField, arrivalField, departureField):
		for _, f := range []field{minField, intervalField, headwayField} {
			t.lend(f, atLeastField)
		}
	case t.has(fromField, stopListField):
		t.lend(timeField, runField)
		fallthrough
	default:
		t.lend(minField, runField)
		if run := t.find(runField); run != nil && slices.ContainsFunc(t, func(c *column) bool { return c.field == maxField && c.index == run.index+1 }) {
			t.lend(maxField, runMaxField)
		}
	}
}
