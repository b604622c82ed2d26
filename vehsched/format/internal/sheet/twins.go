package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// warnOfTwins names stops that are spelled nearly alike, as no vehicle can go from one to the other.
func (r *reader) warnOfTwins() {
	var stops, fleets, lines []string
	terminal, listed := map[string]bool{}, map[string]bool{}
	for _, stop := range r.LinePlan.Stops {
		listed[stop.ID] = r.origins["stops"] != nil || r.ours
	}
	for _, line := range r.LinePlan.Lines {
		lines, fleets = append(lines, line.ID), append(fleets, line.Fleet)
		for _, calls := range [][]lineplan.Call{line.Forward, line.Backward} {
			for i, call := range calls {
				stops, terminal[call.Stop] = append(stops, call.Stop), terminal[call.Stop] || i == 0 || i == len(calls)-1
			}
		}
	}
	r.warnOfNear("stops", stops, func(a, b string) bool {
		return (!listed[a] || !listed[b]) && (terminal[a] || terminal[b] || table.PlainKey(a) == table.PlainKey(b))
	})
	r.warnOfNear("fleets", fleets, func(_, _ string) bool { return true })
	r.warnOfNear("lines", lines, strings.EqualFold)
}

// warnOfNear finds the pairs by what is left of each name when one letter is dropped.
func (r *reader) warnOfNear(what string, names []string, matters func(a, b string) bool) {
	const shortest, longest, mostAlike = 4, 60, 8
	seen, byRest, count := map[string]bool{}, map[string][]string{}, 0
	for _, name := range names {
		if seen[name] || count == layout.MostTwins {
			continue
		}
		seen[name] = true
		key := []rune(table.PlainKey(name))
		rests, twin := []string{string(key)}, ""
		for i := 0; len(key) >= shortest && len(key) <= longest && i < len(key); i++ {
			rests = append(rests, string(key[:i])+string(key[i+1:]))
		}
		for _, rest := range rests {
			if i := slices.IndexFunc(byRest[rest], func(other string) bool { return areTwins(name, other) && matters(name, other) }); i >= 0 {
				twin = cmp.Or(twin, byRest[rest][i])
			}
			if rest != "" && len(byRest[rest]) < mostAlike {
				byRest[rest] = append(byRest[rest], name)
			}
		}
		if twin != "" {
			count++
			r.doubt("%q and %q are two %s; if they are one, spell them alike", twin, name, what)
		}
	}
}

// areTwins does not hold for names that a number or a lone letter sets apart, as Pier A and Pier B.
func areTwins(a, b string) bool {
	marks := func(name string) []string {
		return slices.DeleteFunc(field.WordPattern().FindAllString(table.PlainLetters(name), -1), func(word string) bool {
			return len(word) > 1 && !strings.ContainsFunc(word, unicode.IsDigit)
		})
	}
	x, y := table.PlainKey(a), table.PlainKey(b)
	return a != b && (x == y || layout.OneSlipApart(x, y) && slices.Equal(marks(a), marks(b)))
}
