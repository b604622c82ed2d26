package sheet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// AddDemand gives a line plan the flows in the file that the options name, and
// their least transfer time and change penalty.
func AddDemand(ctx context.Context, in *source.Input, options source.Options) error {
	if options.Demand != "" {
		if err := readDemandFile(ctx, in, options); err != nil {
			return notice.Errorf("%s: %w", notice.Set("demand", options.Demand), err)
		}
	} else if options.MinTransfer == "" && options.ChangePenalty == "" {
		return nil
	}
	demand := cmp.Or(in.LinePlan.Demand, &lineplan.Demand{})
	for _, option := range []struct {
		name, text string
		value      *int
	}{{"min-transfer", options.MinTransfer, &demand.MinTransfer}, {"change-penalty", options.ChangePenalty, &demand.ChangePenalty}} {
		if option.text == "" {
			continue
		}
		var err error
		if *option.value, err = table.ParseUnits(option.text, in.LinePlan.Unit()); err != nil {
			return notice.Errorf("%s: %w", notice.Set(option.name), err)
		}
		if in.LinePlan.Demand == nil {
			in.Warnf("%s has no effect without demand; give some with %s", notice.Set(option.name), notice.Set("demand"))
		}
	}
	return in.LinePlan.Validate()
}

func readDemandFile(ctx context.Context, in *source.Input, options source.Options) error {
	place, err := options.Open(options.Demand)
	if err != nil {
		return err
	}
	defer place.Close()
	return readDemand(ctx, place, in, options)
}

// readDemand only warns of unknown stops, as demand often covers more than the lines do.
func readDemand(ctx context.Context, place *source.Place, in *source.Input, options source.Options) error {
	found, err := layout.Open(ctx, place, source.Options{Encoding: options.Encoding})
	if err != nil {
		return err
	}
	if err := found.ReadHeaders(); err != nil {
		return err
	}
	if found.Has(layout.DemandKind) {
		err = found.AccountForLoose()
	} else if len(found.Grids) > 0 {
		found.Blocks = append(found.Blocks, found.Grids[0].UntitledDemand()...)
	}
	if err != nil {
		return err
	}
	r := newReader(ctx, found, options)
	r.LinePlan, r.unit, r.settled = in.LinePlan, in.LinePlan.Unit(), true
	stops, unknown, lost := newStopIndex(in.LinePlan), map[string]bool{}, 0.0
	flows := r.flows(stops, func(_ layout.Row, _ field.Role, name string) { unknown[name] = true }, &lost)
	flows = slices.DeleteFunc(flows, func(flow lineplan.Flow) bool { return flow.Passengers == 0 || flow.Origin == flow.Destination })
	r.setDemand(flows)
	strangers := slices.Sorted(maps.Keys(unknown))
	switch {
	case r.err != nil:
		return r.err
	case len(flows) == 0 && len(strangers) > 0:
		return fmt.Errorf("no flow joins two stops of the line plan, which has no %q%s", strangers[0], stops.hint(strangers[0]))
	case len(flows) == 0:
		return errors.New(`there are no passengers: demand needs a header with "origin", "destination" and "passengers", or a matrix with stops along the top and down the side`)
	case lost > 0:
		r.Warnf("%.6g passengers were left out, as the line plan has no stop %s%s", lost, words.List(strangers, layout.MostNamed), stops.hint(strangers[0]))
	}
	for _, warning := range slices.Concat(found.Warnings(), r.Warnings()) {
		in.WarnAt(place.Path, "%s", warning)
	}
	return nil
}

func isDemand(b *layout.Block) bool { return b.Kind == layout.DemandKind }

func (r *reader) readOwnDemand() {
	stops := newStopIndex(r.LinePlan)
	flows := r.flows(stops, func(at layout.Row, f field.Role, name string) {
		r.fail(at, f, "unknown stop %q%s", name, stops.hint(name))
	}, new(0.0))
	_, transfer := r.settings[field.Transfer]
	_, penalty := r.settings[field.Penalty]
	if transfer || penalty || slices.ContainsFunc(r.blocks, isDemand) {
		r.setDemand(flows)
	}
}

// setDemand keeps the transfer time and penalty that the line plan has, unless settings give others.
func (r *reader) setDemand(flows []lineplan.Flow) {
	demand := cmp.Or(r.LinePlan.Demand, &lineplan.Demand{})
	demand.MinTransfer = *cmp.Or(r.duration(r.setting(field.Transfer), field.Transfer), &demand.MinTransfer)
	demand.ChangePenalty = *cmp.Or(r.duration(r.setting(field.Penalty), field.Penalty), &demand.ChangePenalty)
	demand.Flows, r.LinePlan.Demand = flows, demand
}

// flows adds to lost the passengers at unknown stops.
func (r *reader) flows(stops *stopIndex, unknown func(layout.Row, field.Role, string), lost *float64) []lineplan.Flow {
	flows := []lineplan.Flow{}
	r.each(layout.DemandKind, func(at layout.Row) {
		if r.isRemark(at) || table.Blank(at.Text(field.Passengers)) {
			return
		}
		passengers, err := table.ParseNumber(at.Text(field.Passengers), styleOf(at, field.Passengers).Mark)
		if err != nil {
			r.fail(at, field.Passengers, "%w", err)
		} else if passengers < 0 {
			r.fail(at, field.Passengers, "%q is negative", at.Text(field.Passengers))
		}
		find := func(f field.Role) string {
			id, several := stops.find(r.needed(at, f))
			if several {
				r.fail(at, f, "several stops are called %q; give the ID of one", at.Text(f))
			} else if id == "" && passengers > 0 {
				unknown(at, f, at.Text(f))
			}
			return id
		}
		flow := lineplan.Flow{Origin: find(field.From), Destination: find(field.To), Passengers: passengers}
		if flow.Origin == "" || flow.Destination == "" {
			*lost += passengers
		} else if flows = append(flows, flow); len(flows) > lineplan.MaxFlows {
			r.fail(at, "", "there are more flows than the limit of %d", lineplan.MaxFlows)
		}
	})
	return flows
}

// stopIndex finds stops by ID, or else by name or ID in any case.
type stopIndex struct {
	ids    map[string]bool
	byName map[string][]string
	names  []string
}

func newStopIndex(linePlan *lineplan.LinePlan) *stopIndex {
	index := &stopIndex{ids: map[string]bool{}, byName: map[string][]string{}}
	add := func(id, name string) {
		for _, text := range []string{id, name} {
			if key := looseName(text); !index.ids[id] && text != "" && !slices.Contains(index.byName[key], id) {
				index.byName[key], index.names = append(index.byName[key], id), append(index.names, text)
			}
		}
		index.ids[id] = true
	}
	for _, stop := range linePlan.Stops {
		add(stop.ID, stop.Name)
	}
	for _, line := range linePlan.Lines {
		for _, call := range slices.Concat(line.Forward, line.Backward) {
			add(call.Stop, "")
		}
	}
	return index
}

func looseName(text string) string { return strings.ToLower(norm.NFC.String(text)) }

func (s *stopIndex) find(text string) (id string, several bool) {
	if s.ids[text] {
		return text, false
	}
	if ids := s.byName[looseName(text)]; len(ids) > 0 {
		return ids[0], len(ids) > 1
	}
	return "", false
}

func (s *stopIndex) hint(name string) string { return suggest.Hint(name, s.names) }
