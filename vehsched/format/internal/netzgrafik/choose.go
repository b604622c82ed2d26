package netzgrafik

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// choose keeps the trainruns that --route names, or all if it names none, but
// for those that it names after a minus.
func (n *network) choose(routes []string) error {
	wanted, unwanted := map[*trainrun]bool{}, map[*trainrun]bool{}
	for _, route := range routes {
		text, minus := strings.CutPrefix(strings.TrimSpace(route), "-")
		named, err := n.named(text)
		if err != nil {
			return err
		}
		for _, c := range named {
			if minus {
				unwanted[c.trainrun] = true
			} else {
				wanted[c.trainrun] = true
			}
		}
	}
	n.chains = slices.DeleteFunc(n.chains, func(c *chain) bool {
		out := unwanted[c.trainrun] || len(wanted) > 0 && !wanted[c.trainrun]
		if out {
			n.unchosen = append(n.unchosen, c.id)
		}
		return out
	})
	if len(n.chains) == 0 {
		return notice.Errorf("%s leaves no trainrun", notice.Set("route"))
	}
	return nil
}

// named finds chains by the names of their lines, else of their categories, else of their trainruns alone.
func (n *network) named(text string) ([]*chain, error) {
	plain := func(text string) string { return strings.ToLower(strings.ReplaceAll(text, " ", "")) }
	for _, nameOf := range []func(*chain) string{
		func(c *chain) string { return n.trainrunName(c.trainrun) },
		func(c *chain) string { return c.id },
		func(c *chain) string { return cmp.Or(c.category, &category{}).label() },
		func(c *chain) string { return string(c.trainrun.Name) },
	} {
		if found := slices.DeleteFunc(slices.Clone(n.chains), func(c *chain) bool { return plain(nameOf(c)) != plain(text) }); len(found) > 0 {
			return found, nil
		}
	}
	ids := idsOf(n.chains)
	return nil, notice.Errorf("%s: no trainrun or category is called %q%s",
		notice.Set("route"), text, cmp.Or(suggest.Hint(text, ids), "; there are "+words.List(ids, mostExamples)))
}

func idsOf(chains []*chain) []string {
	ids := make([]string, len(chains))
	for i, c := range chains {
		ids[i] = c.id
	}
	return ids
}

func leaveOut(chains []*chain) notice.Notice {
	return notice.Notef("%s leaves that out", notice.Set("route", strconv.Quote("-"+strings.Join(idsOf(chains), ",-"))))
}

// period returns the shortest whole hours, in seconds, that all trainruns repeat
// in. Where that is too long, the error blames the rarest frequencies.
func (n *network) period() (int, error) {
	byInterval := map[int][]*chain{}
	for _, c := range n.chains {
		byInterval[int(c.frequency.Interval)] = append(byInterval[int(c.frequency.Interval)], c)
	}
	period := hour
	var misfits []*chain
	var described []string
	for _, interval := range slices.SortedFunc(maps.Keys(byInterval), func(a, b int) int { return cmp.Or(len(byInterval[b])-len(byInterval[a]), a-b) }) {
		if longer := period * interval / model.GCD(period, interval); longer <= day {
			period = longer
			continue
		}
		for _, c := range byInterval[interval] {
			misfits, described = append(misfits, c), append(described, fmt.Sprintf("%s (every %s minutes)", c.id, minutes(interval)))
		}
	}
	if misfits != nil {
		return 0, notice.Errorf("the trainruns do not repeat together within 24 hours: the others do so every %s minutes, but not %s; %s",
			minutes(period), words.List(described, mostExamples), leaveOut(misfits))
	}
	return period, nil
}
