package assume

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// directory finds the lines, stops or trips of an input by ID or name. It calls them items, and numbers them.
type directory struct {
	noun string
	ids  map[string][]int
	// loose has IDs and names alike, folded.
	loose map[string][]int
	// idle are the folded names of what the input has and this run does not, such as a route of another day.
	idle  map[string]bool
	known []string
}

func newDirectory(noun string, idle []string) *directory {
	d := &directory{noun: noun, ids: map[string][]int{}, loose: map[string][]int{}, idle: map[string]bool{}}
	for _, name := range idle {
		d.idle[folded(name)] = true
	}
	return d
}

// folded drops what nobody sees or means: case, the kind and number of spaces, and how an accent or a dash is encoded.
func folded(name string) string {
	name = strings.ReplaceAll(norm.NFC.String(name), "–", "-")
	return strings.ToLower(strings.Join(strings.Fields(name), " "))
}

// add may be called again for an item, as for each stop of a terminal.
func (d *directory) add(item int, id string, names ...string) {
	d.ids[id] = withItem(d.ids[id], item)
	d.call(item, append(names, id)...)
}

// call gives an item further names, which others may have too.
func (d *directory) call(item int, names ...string) {
	for _, name := range names {
		if name == "" {
			continue
		}
		key := folded(name)
		if d.loose[key] == nil {
			d.known = append(d.known, name)
		}
		d.loose[key] = withItem(d.loose[key], item)
	}
}

func withItem(items []int, item int) []int {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}

// lookUp returns the items with this ID, or else all that have this name.
func (d *directory) lookUp(name string) []int {
	if items := d.ids[name]; items != nil {
		return items
	}
	return d.loose[folded(name)]
}

// spelling returns the name if it stands for just this item, and else the ID.
func (d *directory) spelling(item int, id, name string) string {
	if slices.Equal(d.lookUp(name), []int{item}) {
		return name
	}
	return id
}

// find returns the items that a cell names. If there are none, it has said why.
func (m *messages) find(d *directory, at place, column, name string) []int {
	items := d.lookUp(name)
	switch {
	case items != nil:
	case d.idle[folded(name)]:
		m.warn(at.says(column, "the row has no effect: %s %q is not part of this run", d.noun, name))
	default:
		m.fail(at.says(column, "no %s has the ID or name %.60q", d.noun, name).offering(suggest.Nearest(name, d.known)))
	}
	return items
}

// findOne is find for a cell that must name a single item.
func (m *messages) findOne(d *directory, at place, column, name string) (item int, found bool) {
	items := m.find(d, at, column, name)
	if len(items) > 1 {
		m.fail(at.says(column, "%d %ss have the name %q, so give an ID", len(items), d.noun, name))
	}
	if len(items) != 1 {
		return 0, false
	}
	return items[0], true
}
