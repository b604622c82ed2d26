package layout

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// chooseSheets leaves out the worksheets that --sheet does not name, but for those
// that only add to the chosen ones, such as one of settings.
func (f *File) chooseSheets() {
	chosen := f.tables(func(b *Block) bool { return b.Chosen })
	if !slices.ContainsFunc(f.Grids, func(g *Grid) bool { return g.Chosen }) {
		return
	}
	var left []string
	for _, b := range f.Blocks {
		rival := slices.ContainsFunc(chosen, func(c *Block) bool { return c.Kind == b.Kind && b.Kind != SettingsKind })
		givesLines := b.Kind.holdsLines() || b.Kind == LooseKind
		drawnOn := slices.ContainsFunc(chosen, func(c *Block) bool { return c.Kind == LooseKind || c.Has(field.Departure) })
		if b.Origin != "" || drawnOn && !b.Has(lineFields...) && b.timesBetweenStops() != nil {
			continue // the running times of their lines
		}
		if !b.Chosen && (rival || givesLines && (b.Kind != LooseKind || slices.ContainsFunc(b.Rows, func(at Row) bool { return Filled(at.Row) > 1 }))) && !slices.Contains(left, b.Name) {
			left = append(left, b.Name)
		}
	}
	f.Blocks = slices.DeleteFunc(f.Blocks, func(b *Block) bool { return slices.Contains(left, b.Name) })
	if left != nil {
		f.Notef("%s leaves out %s.", notice.Set("sheet"), Quoted(left))
	}
}

// VersionName matches the name of a worksheet that is one of several days or versions.
var VersionName = table.LazyPattern(`\b(old|new|copy|backup|current|today|propos\w+|scenario|option|variante?|version|v\d|(19|20)\d\d|peak|` +
	`summer|winter|week\w*|mon?|sat?|sun?|so|(mon|satur|sun)days?|alt|neu|kopie|werktage?|samstag|sonntag|oud|nieuw|werkdag|zaterdag|zondag|` +
	`ancien|nouveau|semaine|samedi|dimanche)\b|\(\d\)$`)
