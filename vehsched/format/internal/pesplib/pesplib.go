// Package pesplib reads the instances of PESPlib, the benchmark
// library for the periodic event scheduling problem.
package pesplib

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// defaultPeriod is that of all of PESPlib.
const defaultPeriod = 60

var (
	columns = []string{"activity-id", "from-event", "to-event", "lower-bound", "upper-bound", "weight"}
	// sizesLine matches a first line with activities, events and period, after any comments.
	sizesLine = regexp.MustCompile(`\A(?:[ \t]*(?:#.*)?\n)*[ \t]*(\d{1,9})[ \t;,]+(\d{1,9})[ \t;,]+(\d{1,9})[ \t;,]*(?:\n|\z)`)
)

// sizes is what the first line declares, or zeros.
type sizes struct{ activities, events, period int }

// Read reads an instance. A period other than 0 replaces the file's.
func Read(ctx context.Context, place *source.Place, encoding string, period int) (*ean.Network, *source.Input, error) {
	in := &source.Input{}
	text, err := place.Text(source.Options{Encoding: encoding}, in)
	if err != nil {
		return nil, nil, err
	}
	declared, text := cutSizes(text)
	n := &ean.Network{Period: cmp.Or(period, declared.period, defaultPeriod)}
	if n.Period > lineplan.MaxPeriod {
		return nil, nil, fmt.Errorf("the period is %d, above the limit of %d", n.Period, lineplan.MaxPeriod)
	}
	if declared.period == 0 && period == 0 {
		in.Notef("The file names no period, so it is %d; set another with %s.", defaultPeriod, notice.Set("period"))
	} else if declared.period != 0 && declared.period != n.Period {
		in.Warnf("the file's period of %d was replaced by %d", declared.period, n.Period)
	}
	err = ean.FolderOf([]source.File{{Data: text}}, "").Records(ctx, "", columns, func(r *ean.Record) {
		activity := ean.Activity{ID: r.Int(0), Activity: pesp.Activity{From: r.Int(1), To: r.Int(2)}}
		activity.Lower, activity.Upper = r.Bounds(3)
		activity.Weight = r.Amount(5)
		if r.Cell(len(columns)) != "" {
			r.Failf("there are more than the %d values of an activity: %s", len(columns), strings.Join(columns, "; "))
		}
		n.Add(r, activity)
	})
	if err != nil {
		return nil, nil, err
	}
	return n, in, numberEvents(n, declared)
}

// cutSizes blanks the line of sizes, so that the others keep their numbers.
func cutSizes(text []byte) (sizes, []byte) {
	match := sizesLine.FindSubmatch(text)
	if match == nil {
		return sizes{}, text
	}
	var numbers [3]int
	for i := range numbers {
		numbers[i], _ = strconv.Atoi(string(match[i+1])) // the pattern admits nine digits
	}
	blank := bytes.Repeat([]byte("\n"), bytes.Count(match[0], []byte("\n")))
	return sizes{numbers[0], numbers[1], numbers[2]}, append(blank, text[len(match[0]):]...)
}

// numberEvents makes the events that the activities name by ID, and those
// between that the first line declares.
func numberEvents(n *ean.Network, declared sizes) error {
	index := map[int]int{}
	for _, a := range n.Activities {
		index[a.From], index[a.To] = 0, 0
	}
	switch {
	case declared != sizes{} && declared.activities != len(n.Activities):
		return fmt.Errorf("the first line declares %d activities, but the file has %d; it may be cut short", declared.activities, len(n.Activities))
	case max(declared.events, len(index)) > lineplan.MaxEvents:
		return fmt.Errorf("there are more events than the limit of %d", lineplan.MaxEvents)
	case declared != sizes{} && declared.events < len(index):
		return fmt.Errorf("the first line declares %d events, but the activities name %d", declared.events, len(index))
	case len(index) == 0 && declared.events == 0:
		return errors.New("this is no PESPlib file, whose lines are like \"1; 1; 2; 17; 18; 7498\": activity, from, to, lower bound, upper bound, weight")
	}
	for id := 1; len(index) < declared.events; id++ {
		index[id] = 0
	}
	for i, id := range slices.Sorted(maps.Keys(index)) {
		index[id], n.Events = i, append(n.Events, ean.Event{ID: id})
	}
	for i := range n.Activities {
		a := &n.Activities[i]
		a.From, a.To = index[a.From], index[a.To]
	}
	return nil
}
