package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// collectSettings makes each setting a table of one cell, so that it reads like any other.
func (r *reader) collectSettings() {
	r.settings = map[field.Role]layout.Row{}
	r.each(layout.SettingsKind, func(at layout.Row) {
		c := field.ColumnOf(at.Text(field.Setting), at.Columns[field.Value].Index)
		c.Style.Mark = at.Mark
		first, twice := r.settings[c.Role]
		switch {
		case at.Text(field.Value) == "" && c.Title != "":
		case !slices.Contains(layout.SettingFields, c.Role):
			hint := suggest.Hint(strings.ToLower(c.Title), field.Names(layout.SettingFields))
			r.fail(at, "", "unknown setting %q%s", c.Title, cmp.Or(hint, "; there are "+strings.Join(field.Names(layout.SettingFields), ", ")))
		case twice && first.Text(c.Role) != at.Text(field.Value):
			r.fail(at, "", "%s is %q here and %q in %s", c.Role, at.Text(field.Value), first.Text(c.Role), first.Place())
		default:
			alone := &layout.Block{Grid: at.Grid, Kind: layout.SettingsKind, Columns: map[field.Role]*field.Column{c.Role: &c}}
			alone.Add(at.Row)
			r.settings[c.Role] = alone.Rows[0]
		}
	})
}

// setting returns a row whose cells are empty if the setting is not given.
func (r *reader) setting(f field.Role) layout.Row {
	if at, given := r.settings[f]; given {
		return at
	}
	return layout.Row{Block: &layout.Block{}}
}

func (r *reader) readUnit() {
	at := r.setting(field.Unit)
	text := at.Text(field.Unit)
	if text == "" {
		return
	}
	unit, named := table.UnitNamed(text)
	if !named {
		unit, _ = table.ParseDuration(text, table.Style{Bare: time.Second}) // 0 after an error
	}
	if unit < time.Second || unit%time.Second != 0 || unit > 24*time.Hour {
		r.fail(at, field.Unit, "%q is not a whole number of seconds; write it like 1m, 6s or seconds", text)
		return
	}
	r.unitGiven = true
	r.unit, r.bare, r.settled, r.LinePlan.UnitSeconds = unit, unit, true, int(unit/time.Second)
}

func (r *reader) readSettings() {
	linePlan, defaults := r.LinePlan, &r.LinePlan.Defaults
	linePlan.Name = r.setting(field.Name).Text(field.Name)
	linePlan.Description = r.setting(field.Description).Text(field.Description)
	r.readPeriod()
	if dwell := r.bounds(r.setting(field.Dwell), field.Dwell, ""); dwell != nil {
		defaults.Dwell = *dwell
	}
	if longest := r.duration(r.setting(field.DwellMax), field.DwellMax); longest != nil {
		defaults.Dwell.Max = *longest
	}
	defaults.Turnaround = r.defaultTurn().least.value
	defaults.Headway = orZero(r.duration(r.setting(field.Headway), field.Headway))
	defaults.Overtaking = r.flag(r.setting(field.Overtaking), field.Overtaking)
	defaults.Spacing = r.spacing(r.setting(field.Spacing))
}

// readPeriod takes the setting, else a column of that name, else the option, else an hour.
func (r *reader) readPeriod() {
	period := r.duration(r.setting(field.Period), field.Period)
	for _, k := range []*layout.Kind{layout.CallsKind, layout.LinesKind, layout.TimetableKind, layout.PropertiesKind} {
		r.each(k, func(at layout.Row) {
			given := r.duration(at, field.Period)
			if period = cmp.Or(period, given); given != nil && *given != *period {
				r.fail(at, field.Period, "%q differs from the period that was given before; all lines share one", at.Text(field.Period))
			}
		})
	}
	if period == nil || r.options.Period != "" {
		asked, err := r.units(cmp.Or(r.options.Period, r.period.String()), table.Style{Bare: time.Minute, Colon: time.Hour})
		switch {
		case err != nil:
			r.err = cmp.Or(r.err, notice.Errorf("%s: %w", notice.Set("period"), err))
		case period != nil && asked != *period:
			r.err = cmp.Or(r.err, notice.Errorf("%s differs from the sheet's own period; change that instead", notice.Set("period", r.options.Period)))
		case r.options.Period == "" && r.period > time.Hour:
			r.periodOpen = true
			r.Notef("The sheet names no period, and its lines repeat only after %g minutes, so that is the period.", r.period.Minutes())
		case r.options.Period == "":
			r.periodOpen = true
			r.Notef("The sheet names no period, so it is 60 minutes; set another with %s or a row of \"period\" and its value above the header.", notice.Set("period"))
		}
		period = &asked
	}
	if r.LinePlan.Period = *period; *period < 1 {
		r.err = cmp.Or(r.err, fmt.Errorf("the period is 0, and must lie between 1 and %d units", lineplan.MaxPeriod))
	}
}

// longestChosenPeriod is the longest that is taken without being asked for.
const longestChosenPeriod = 4 * time.Hour

// lengthenPeriod asks for another reading with a longer period, if the sheet names none and nothing in it counts by the period.
func (r *reader) lengthenPeriod(units int) bool {
	_, frequency := r.settings[field.Frequency]
	counts := frequency || slices.ContainsFunc(r.blocks, func(b *layout.Block) bool {
		return b.Has(field.Frequency) || slices.Contains(layout.RequirementKinds, b.Kind)
	})
	if period := time.Duration(units) * r.unit; r.periodOpen && !counts && r.err == nil && period > r.period && period <= longestChosenPeriod {
		r.longerPeriod = period
	}
	return r.longerPeriod > 0
}
