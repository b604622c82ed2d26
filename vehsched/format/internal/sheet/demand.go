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

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// AddDemand gives a line plan the flows in the file that the options name, and
// their least transfer time and change penalty.
func AddDemand(ctx context.Context, in *source.Input, options source.Options) error {
	if options.Demand != "" {
		if err := readDemandFile(ctx, in, options); err != nil {
			return fmt.Errorf("--demand %s: %w", options.Demand, err)
		}
	} else if options.MinTransfer == "" && options.ChangePenalty == "" {
		return nil
	}
	demand := cmp.Or(in.LinePlan.Demand, &lineplan.Demand{})
	for _, option := range []struct {
		name, text string
		value      *int
	}{{"--min-transfer", options.MinTransfer, &demand.MinTransfer}, {"--change-penalty", options.ChangePenalty, &demand.ChangePenalty}} {
		if option.text == "" {
			continue
		}
		var err error
		if *option.value, err = table.ParseUnits(option.text, in.LinePlan.Unit()); err != nil {
			return fmt.Errorf("%s: %w", option.name, err)
		}
		if in.LinePlan.Demand == nil {
			in.Warnf("%s has no effect without demand; give some with --demand", option.name)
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
	found, err := openFile(ctx, place, source.Options{Encoding: options.Encoding})
	if err != nil {
		return err
	}
	if err := found.readHeaders(); err != nil {
		return err
	}
	if found.has(demandKind) {
		err = found.accountForLoose()
	} else if len(found.grids) > 0 {
		found.blocks = append(found.blocks, found.grids[0].untitledDemand()...)
	}
	if err != nil {
		return err
	}
	r := newReader(ctx, found, options)
	r.LinePlan, r.unit, r.settled = in.LinePlan, in.LinePlan.Unit(), true
	stops, unknown, lost := newStopIndex(in.LinePlan), map[string]bool{}, 0.0
	flows := r.flows(stops, func(_ row, _ field, name string) { unknown[name] = true }, &lost)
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
		r.Warnf("%.6g passengers were left out, as the line plan has no stop %s%s", lost, words.List(strangers, mostNamed), stops.hint(strangers[0]))
	}
	for _, warning := range slices.Concat(found.Warnings(), r.Warnings()) {
		in.WarnAt(place.Path, "%s", warning)
	}
	return nil
}

func isDemand(b *block) bool { return b.kind == demandKind }

func (r *reader) readOwnDemand() {
	stops := newStopIndex(r.LinePlan)
	flows := r.flows(stops, func(at row, f field, name string) { r.fail(at, f, "unknown stop %q%s", name, stops.hint(name)) }, new(0.0))
	_, transfer := r.settings[transferField]
	_, penalty := r.settings[penaltyField]
	if transfer || penalty || slices.ContainsFunc(r.blocks, isDemand) {
		r.setDemand(flows)
	}
}

// setDemand keeps the transfer time and penalty that the line plan has, unless settings give others.
func (r *reader) setDemand(flows []lineplan.Flow) {
	demand := cmp.Or(r.LinePlan.Demand, &lineplan.Demand{})
	demand.MinTransfer = *cmp.Or(r.duration(r.setting(transferField), transferField), &demand.MinTransfer)
	demand.ChangePenalty = *cmp.Or(r.duration(r.setting(penaltyField), penaltyField), &demand.ChangePenalty)
	demand.Flows, r.LinePlan.Demand = flows, demand
}

// flows adds to lost the passengers at unknown stops.
func (r *reader) flows(stops *stopIndex, unknown func(row, field, string), lost *float64) []lineplan.Flow {
	flows := []lineplan.Flow{}
	r.each(demandKind, func(at row) {
		if r.isRemark(at) || blank(at.text(passengersField)) {
			return
		}
		passengers, err := table.ParseNumber(at.text(passengersField), styleOf(at, passengersField).Mark)
		if err != nil {
			r.fail(at, passengersField, "%w", err)
		} else if passengers < 0 {
			r.fail(at, passengersField, "%q is negative", at.text(passengersField))
		}
		find := func(f field) string {
			id, several := stops.find(r.needed(at, f))
			if several {
				r.fail(at, f, "several stops are called %q; give the ID of one", at.text(f))
			} else if id == "" && passengers > 0 {
				unknown(at, f, at.text(f))
			}
			return id
		}
		flow := lineplan.Flow{Origin: find(fromField), Destination: find(toField), Passengers: passengers}
		if flow.Origin == "" || flow.Destination == "" {
			*lost += passengers
		} else if flows = append(flows, flow); len(flows) > lineplan.MaxFlows {
			r.fail(at, "", "there are more flows than the limit of %d", lineplan.MaxFlows)
		}
	})
	return flows
}

// untitledDemand reads a grid with no known header as rows of origin, destination
// and passengers, or as a matrix.
func (g *grid) untitledDemand() []*block {
	rows := slices.DeleteFunc(slices.Clone(g.rows), func(r table.Row) bool {
		return filled(r) < 2 || strings.HasPrefix(r.Cell(0), "#") || filled(r) == 2 && slices.Contains(settingFields, sureFields()[table.Key(r.Cell(0))])
	})
	if len(rows) == 0 {
		return nil
	}
	const width = 3
	if _, err := table.ParseDecimal(rows[0].Cell(0)); len(rows[0].Cells) != width || rows[0].Cell(0) == "" || err != nil && !isAmount(rows[0].Cell(2)) {
		rows = unrollMatrix(rows)
	}
	b := &block{grid: g, kind: demandKind, columns: map[field]*column{}}
	for _, r := range rows {
		b.add(r)
	}
	for i, f := range []field{fromField, toField, passengersField} {
		b.columns[f] = &column{field: f, title: string(f), index: i}
	}
	b.columns[passengersField].style.Mark = b.markOf(2)
	return []*block{b}
}

func isAmount(text string) bool {
	_, err := table.ParseNumber(text, table.Point)
	return err == nil
}

// unrollMatrix takes origins down the side and destinations along the top.
func unrollMatrix(matrix []table.Row) (rows []table.Row) {
	isTotal := func(name string) bool { return totalName().MatchString(table.PlainLetters(name)) }
	for _, r := range matrix[1:] {
		for i, amount := range r.Cells[1:] {
			if origin, destination := r.Cell(0), matrix[0].Cell(i+1); amount != "0" && !blank(amount) && !isTotal(origin) && !isTotal(destination) {
				rows = append(rows, table.Row{Line: r.Line, Cells: []string{origin, destination, amount}})
			}
		}
	}
	return rows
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
