// Package words puts figures into the words that all front ends use.
package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Counted puts a number before a noun that takes a plain plural.
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Grouped rounds a number that is not negative and separates its thousands.
func Grouped(x float64) string {
	digits := strconv.FormatFloat(math.Round(x), 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Minutes writes a number of units as minutes, with seconds if the unit needs them.
func Minutes(units int, l *lineplan.LinePlan) string {
	total := int64(units) * int64(l.Unit()/time.Second)
	if l.Unit()%time.Minute == 0 {
		return fmt.Sprintf("%d min", total/60)
	}
	return fmt.Sprintf("%d:%02d min", total/60, total%60)
}

// Travel writes a travel time that is counted in a line plan's units.
func Travel(total float64, l *lineplan.LinePlan) string {
	text := Grouped(total*l.Unit().Minutes()) + " passenger minutes"
	if l.Unit() != time.Minute {
		text += fmt.Sprintf(" (%s in units of %g s)", Grouped(total), l.Unit().Seconds())
	}
	return text
}

// Rule is empty where circulations have no limit.
func Rule(rule plan.Rule) string {
	var parts []string
	if rule.Linked {
		parts = append(parts, "linked")
	}
	if rule.MaxLines > 0 {
		parts = append(parts, "at most "+Counted(rule.MaxLines, "line"))
	}
	if rule.MaxTrips > 0 {
		parts = append(parts, "at most "+Counted(rule.MaxTrips, "trip"))
	}
	return strings.Join(parts, ", ")
}

// SomeOf lists the first items, and counts the rest.
func SomeOf(items []string, most int) string {
	if len(items) <= most+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

// TimeOfDay writes seconds after midnight as 07:42.
func TimeOfDay(seconds int) string { return fmt.Sprintf("%02d:%02d", seconds/3600, seconds/60%60) }
