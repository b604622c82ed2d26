package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// chooseSheets leaves out the worksheets that --sheet does not name, but for those
// that only add to the chosen ones, such as one of settings.
func (f *file) chooseSheets() {
	chosen := f.tables(func(b *block) bool { return b.chosen })
	if !slices.ContainsFunc(f.grids, func(g *grid) bool { return g.chosen }) {
		return
	}
	var left []string
	for _, b := range f.blocks {
		rival := slices.ContainsFunc(chosen, func(c *block) bool { return c.kind == b.kind && b.kind != settingsKind })
		givesLines := b.kind.holdsLines() || b.kind == looseKind
		drawnOn := slices.ContainsFunc(chosen, func(c *block) bool { return c.kind == looseKind || c.has(departureField) })
		if b.origin != "" || drawnOn && !b.has(lineFields...) && b.timesBetweenStops() != nil {
			continue // the running times of their lines
		}
		if !b.chosen && (rival || givesLines && (b.kind != looseKind || slices.ContainsFunc(b.rows, func(at row) bool { return filled(at.Row) > 1 }))) && !slices.Contains(left, b.name) {
			left = append(left, b.name)
		}
	}
	f.blocks = slices.DeleteFunc(f.blocks, func(b *block) bool { return slices.Contains(left, b.name) })
	if left != nil {
		f.Notef("--sheet leaves out %s.", quoted(left))
	}
}

// versionName matches the name of a worksheet that is one of several days or versions.
var versionName = lazyPattern(`\b(old|new|copy|backup|current|today|propos\w+|scenario|option|variante?|version|v\d|(19|20)\d\d|peak|` +
	`summer|winter|week\w*|mon?|sat?|sun?|so|(mon|satur|sun)days?|alt|neu|kopie|werktage?|samstag|sonntag|oud|nieuw|werkdag|zaterdag|zondag|` +
	`ancien|nouveau|semaine|samedi|dimanche)\b|\(\d\)$`)

// accountForSheets says which worksheets gave which lines, and objects where two give the same.
func (r *reader) accountForSheets(lines []*lineRows) {
	var sheets []string
	given, between := map[string][]string{}, map[[2]string]row{}
	warned := false
	for i, line := range r.LinePlan.Lines {
		at := lines[i].rows[0]
		if given[at.name] == nil {
			sheets = append(sheets, at.name)
		}
		given[at.name] = append(given[at.name], line.ID)
		ends := [2]string{line.Forward[0].Stop, line.Forward[len(line.Forward)-1].Stop}
		if first, twice := between[ends]; !twice {
			between[ends] = at
		} else if first.name != at.name && !at.chosen {
			doubt := fmt.Sprintf("the sheets %q and %q both have a line from %q to %q; name with --sheet the one to read, or all that run together",
				first.name, at.name, ends[0], ends[1])
			if versionName().MatchString(table.PlainLetters(first.name)) || versionName().MatchString(table.PlainLetters(at.name)) {
				r.fail(at, "", "%s", doubt)
			} else if !warned {
				r.Warnf("%s", doubt)
				warned = true
			}
		}
	}
	if !slices.ContainsFunc(r.file.grids[1:], func(g *grid) bool { return g.origin == "" }) || r.ours && len(sheets) == 1 {
		return
	}
	parts := make([]string, len(sheets))
	for i, name := range sheets {
		parts[i] = fmt.Sprintf("%q gave %s (%s)", name, words.Count(len(given[name]), "line"), words.List(given[name], mostNamed))
	}
	r.Notef("The sheet %s; choose worksheets with --sheet.", strings.Join(parts, ", "))
}
