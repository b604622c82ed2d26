package layout

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
)

// MostTwins is how many pairs of like names get a warning.
const MostTwins = 10

// unifyCase spells alike the stops, and the fleets, that differ only in case or spaces.
// Stops that a table of stops lists both stay two.
func (f *File) unifyCase() {
	if f.Ours {
		return
	}
	const shortest = 3 // codes such as Ht and HT may differ on purpose
	first, said, listed := map[[2]string]string{}, map[string]bool{}, map[string]bool{}
	unify := func(at Row, name field.Role, what string) Row {
		s := at.Spot(name)
		key := [2]string{what, strings.ToLower(strings.Join(strings.Fields(s.Text), " "))}
		first[key] = cmp.Or(first[key], s.Text)
		if first[key] == s.Text || utf8.RuneCountInString(s.Text) < shortest || what == "stop" && listed[s.Text] {
			return at
		}
		if !said[s.Text] && len(said) < MostTwins {
			said[s.Text] = true
			f.Warnf("%s: the %s %q was read as %q; if they are two, let their names differ more", at.Place(), what, s.Text, first[key])
		}
		s.Text = first[key]
		return at.With(map[field.Role]Spot{name: s})
	}
	for _, b := range f.tables(func(b *Block) bool { return b.Kind == StopsKind }) {
		for _, at := range b.Rows {
			listed[at.Text(field.Stop)] = true
			unify(at, field.Stop, "stop")
		}
	}
	for _, b := range f.tables(func(b *Block) bool { return b.Kind != StopsKind && b.Kind != LooseKind && b.Kind != DemandKind }) {
		for i, at := range b.Rows {
			at = unify(unify(at, field.Stop, "stop"), field.Fleet, "fleet")
			if b.Kind == LinesKind || b.Kind == TracksKind {
				at = unify(unify(at, field.From, "stop"), field.To, "stop")
			}
			b.Rows[i] = at
		}
	}
}

// OneSlipApart reports whether a letter was added, dropped or changed, or two were swapped.
func OneSlipApart(a, b string) bool {
	x, y := []rune(a), []rune(b)
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	return max(len(x), len(y)) == 1 || len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0]
}
