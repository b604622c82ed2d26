package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// collectSettings makes each setting a table of one cell, so that it reads like any other.
func (r *reader) collectSettings() {
	r.settings = map[field]row{}
	r.each(settingsKind, func(at row) {
		c := columnOf(at.text(settingField), at.columns[valueField].index)
		c.style.Mark = at.mark
		first, twice := r.settings[c.field]
		switch {
		case at.text(valueField) == "" && c.title != "":
		case !slices.Contains(settingFields, c.field):
			hint := suggest.Hint(strings.ToLower(c.title), names(settingFields))
			r.fail(at, "", "unknown setting %q%s", c.title, cmp.Or(hint, "; there are "+strings.Join(names(settingFields), ", ")))
		case twice && first.text(c.field) != at.text(valueField):
			r.fail(at, "", "%s is %q here and %q in %s", c.field, at.text(valueField), first.text(c.field), first.place())
		default:
			alone := &block{grid: at.grid, kind: settingsKind, columns: map[field]*column{c.field: &c}}
			alone.add(at.Row)
			r.settings[c.field] = alone.rows[0]
		}
	})
}

// setting returns a row whose cells are empty if the setting is not given.
func (r *reader) setting(f field) row {
	if at, given := r.settings[f]; given {
		return at
	}
	return row{block: &block{}}
}

func (r *reader) readUnit() {
	at := r.setting(unitField)
	text := at.text(unitField)
	if text == "" {
		return
	}
	unit, named := table.UnitNamed(text)
	if !named {
		unit, _ = table.ParseDuration(text, table.Style{Bare: time.Second}) // 0 after an error
	}
	if unit < time.Second || unit%time.Second != 0 || unit > 24*time.Hour {
		r.fail(at, unitField, "%q is not a whole number of seconds; write it like 1m, 6s or seconds", text)
		return
	}
	r.unitGiven = true
	r.unit, r.bare, r.settled, r.LinePlan.UnitSeconds = unit, unit, true, int(unit/time.Second)
}

func (r *reader) readSettings() {
	linePlan, defaults := r.LinePlan, &r.LinePlan.Defaults
	linePlan.Name = r.setting(nameField).text(nameField)
	linePlan.Description = r.setting(descriptionField).text(descriptionField)
	r.readPeriod()
	if dwell := r.bounds(r.setting(dwellField), dwellField, ""); dwell != nil {
		defaults.Dwell = *dwell
	}
	if longest := r.duration(r.setting(dwellMaxField), dwellMaxField); longest != nil {
		defaults.Dwell.Max = *longest
	}
	defaults.Turnaround = r.defaultTurn().least.value
	defaults.Headway = orZero(r.duration(r.setting(headwayField), headwayField))
	defaults.Overtaking = r.flag(r.setting(overtakingField), overtakingField)
	defaults.Spacing = r.spacing(r.setting(spacingField))
}

// readPeriod takes the setting, else a column of that name, else the option, else an hour.
func (r *reader) readPeriod() {
	period := r.duration(r.setting(periodField), periodField)
	for _, k := range []*kind{callsKind, linesKind, timetableKind, propertiesKind} {
		r.each(k, func(at row) {
			given := r.duration(at, periodField)
			if period = cmp.Or(period, given); given != nil && *given != *period {
				r.fail(at, periodField, "%q differs from the period that was given before; all lines share one", at.text(periodField))
			}
		})
	}
	if period == nil || r.options.Period != "" {
		asked, err := r.units(cmp.Or(r.options.Period, r.period.String()), table.Style{Bare: time.Minute, Colon: time.Hour})
		switch {
		case err != nil:
			r.err = cmp.Or(r.err, fmt.Errorf("--period: %w", err))
		case period != nil && asked != *period:
			r.err = cmp.Or(r.err, fmt.Errorf("--period %s differs from the sheet's own period; change that instead", r.options.Period))
		case r.options.Period == "" && r.period > time.Hour:
			r.periodOpen = true
			r.Notef("The sheet names no period, and its lines repeat only after %g minutes, so that is the period.", r.period.Minutes())
		case r.options.Period == "":
			r.periodOpen = true
			r.Notef("The sheet names no period, so it is 60 minutes; set another with --period or a row of \"period\" and its value above the header.")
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
	_, frequency := r.settings[frequencyField]
	counts := frequency || slices.ContainsFunc(r.blocks, func(b *block) bool { return b.has(frequencyField) || slices.Contains(requirementKinds, b.kind) })
	if period := time.Duration(units) * r.unit; r.periodOpen && !counts && r.err == nil && period > r.period && period <= longestChosenPeriod {
		r.longerPeriod = period
	}
	return r.longerPeriod > 0
}
