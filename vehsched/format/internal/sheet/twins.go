package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// mostTwins is how many pairs of like names get a warning.
const mostTwins = 10

// unifyCase spells alike the stops, and the fleets, that differ only in case or spaces.
// Stops that a table of stops lists both stay two.
func (f *file) unifyCase() {
	if f.ours {
		return
	}
	const shortest = 3 // codes such as Ht and HT may differ on purpose
	first, said, listed := map[[2]string]string{}, map[string]bool{}, map[string]bool{}
	unify := func(at row, name field, what string) row {
		s := at.spot(name)
		key := [2]string{what, strings.ToLower(strings.Join(strings.Fields(s.text), " "))}
		first[key] = cmp.Or(first[key], s.text)
		if first[key] == s.text || utf8.RuneCountInString(s.text) < shortest || what == "stop" && listed[s.text] {
			return at
		}
		if !said[s.text] && len(said) < mostTwins {
			said[s.text] = true
			f.Warnf("%s: the %s %q was read as %q; if they are two, let their names differ more", at.place(), what, s.text, first[key])
		}
		s.text = first[key]
		return at.with(map[field]spot{name: s})
	}
	for _, b := range f.tables(func(b *block) bool { return b.kind == stopsKind }) {
		for _, at := range b.rows {
			listed[at.text(stopField)] = true
			unify(at, stopField, "stop")
		}
	}
	for _, b := range f.tables(func(b *block) bool { return b.kind != stopsKind && b.kind != looseKind && b.kind != demandKind }) {
		for i, at := range b.rows {
			at = unify(unify(at, stopField, "stop"), fleetField, "fleet")
			if b.kind == linesKind || b.kind == tracksKind {
				at = unify(unify(at, fromField, "stop"), toField, "stop")
			}
			b.rows[i] = at
		}
	}
}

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
		return (!listed[a] || !listed[b]) && (terminal[a] || terminal[b] || keyOf(a) == keyOf(b))
	})
	r.warnOfNear("fleets", fleets, func(_, _ string) bool { return true })
	r.warnOfNear("lines", lines, strings.EqualFold)
}

// warnOfNear finds the pairs by what is left of each name when one letter is dropped.
func (r *reader) warnOfNear(what string, names []string, matters func(a, b string) bool) {
	const shortest, longest, mostAlike = 4, 60, 8
	seen, byRest, count := map[string]bool{}, map[string][]string{}, 0
	for _, name := range names {
		if seen[name] || count == mostTwins {
			continue
		}
		seen[name] = true
		key := []rune(keyOf(name))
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
		return slices.DeleteFunc(wordPattern().FindAllString(table.PlainLetters(name), -1), func(word string) bool {
			return len(word) > 1 && !strings.ContainsFunc(word, unicode.IsDigit)
		})
	}
	x, y := keyOf(a), keyOf(b)
	return a != b && (x == y || oneSlipApart(x, y) && slices.Equal(marks(a), marks(b)))
}

// oneSlipApart reports whether a letter was added, dropped or changed, or two were swapped.
func oneSlipApart(a, b string) bool {
	x, y := []rune(a), []rune(b)
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	return max(len(x), len(y)) == 1 || len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0]
}
