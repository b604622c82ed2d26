package lintim

import (
	"context"
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// fixedTimesName returns the file of fixed times, which LinTim has spelt in two ways.
func (d *dataset) fixedTimesName() string {
	const older = "timetabling/Fixed-timetable-periodic.tim"
	name := d.file("filename_tim_fixed_times", fixedTimesFile)
	if name == fixedTimesFile && !d.Has(name) && d.Has(older) {
		return older
	}
	return name
}

// readPeriodic reads the network with the bounds that LinTim would solve it under.
func (d *dataset) readPeriodic(ctx context.Context, layout ean.Layout, period int) (*ean.Network, error) {
	network, err := d.ReadNetwork(ctx, layout, period)
	if err == nil && d.config.Bool(respectFixedTimes, false) {
		d.OverruleBounds(ctx, network, d.fixedTimesName())
	}
	return network, err
}

// fixTimes adds the fixed times to the network, if the settings ask for them.
func (d *dataset) fixTimes(ctx context.Context, network *ean.Network) error {
	name := d.fixedTimesName()
	switch asked := d.config.Bool(respectFixedTimes, false); {
	case asked && d.Has(name):
		return d.Records(ctx, name, ean.FixedTimeColumns, network.Fix)
	case asked:
		d.Warnf("no times are fixed: %s is true, but %s is missing", respectFixedTimes, name)
	case d.Has(name):
		d.Notef("%s does not apply, as %s is not true.", name, respectFixedTimes)
	}
	return nil
}

// frequencyIsAttribute reports whether the network has just the first repetition of each line.
func (d *dataset) frequencyIsAttribute(network *ean.Network) bool {
	return strings.EqualFold(d.config.Text("ean_model_frequency", attributeModel), attributeModel) && !network.Repeats()
}

// setModuli follows the two models in which an activity stands for those between
// all repetitions of two lines, and so counts time in a part of the period.
func (d *dataset) setModuli(network *ean.Network, frequencies map[string]int) error {
	folded := map[ean.Type]bool{
		ean.Change:  strings.EqualFold(d.config.Text("ean_model_change", ""), "LCM_SIMPLIFICATION"),
		ean.Headway: strings.EqualFold(d.config.Text("ean_model_headway", ""), "LCM_REPRESENTATION"),
	}
	for i := range network.Activities {
		a := &network.Activities[i]
		if !folded[a.Type] {
			continue
		}
		from, to := network.Events[a.From].Line, network.Events[a.To].Line
		f, g := frequencies[from], frequencies[to]
		if f <= 0 || g <= 0 || network.Period%f != 0 || network.Period%g != 0 {
			return fmt.Errorf("%s activity %d is in an LCM model, for which the line concept must give lines %s and %s frequencies that divide the period",
				a.Type, a.ID, from, to)
		}
		a.Modulus = model.GCD(network.Period/f, network.Period/g)
	}
	return nil
}

// frequencies returns those of the line concept, by line.
func (d *dataset) frequencies() map[string]int {
	frequencies := map[string]int{}
	for _, line := range d.concept {
		frequencies[line.id] = line.frequency
	}
	return frequencies
}

// readFrequencies is frequencies for a network that is read without the stops and edges.
func (d *dataset) readFrequencies(ctx context.Context) (map[string]int, error) {
	frequencies, name := map[string]int{}, d.file("default_lines_file", conceptFile)
	if !d.Has(name) {
		return frequencies, nil
	}
	return frequencies, d.Records(ctx, name, conceptColumns, func(r *ean.Record) { frequencies[r.ID(0)] = r.Int(3) })
}
