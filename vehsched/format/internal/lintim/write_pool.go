package lintim

import (
	"maps"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// writeMissing adds the files without which LinTim's readers stop. The cost of a
// line is that of LinTim's own pools.
func (e *export) writeMissing(lines []*conceptLine, config *ean.Config) {
	add := func(name, header string, fill func(row printer)) {
		if !slices.ContainsFunc(e.files, func(file source.File) bool { return file.Name == name }) {
			e.write(name, header, fill)
		}
	}
	eachEdge := func(visit func(line *conceptLine, order int, e *edge)) {
		for _, line := range lines {
			for i, order := range slices.Sorted(maps.Keys(line.edges)) {
				visit(line, i+1, line.edges[order])
			}
		}
	}
	add(conceptFile, "line-id; edge-order; edge-id; frequency", func(row printer) {
		eachEdge(func(line *conceptLine, order int, e *edge) {
			row("%s; %d; %d; %d", line.id, order, e.id, line.frequency)
		})
	})
	add(poolFile, "line-id; edge-order; edge-id", func(row printer) {
		eachEdge(func(line *conceptLine, order int, e *edge) { row("%s; %d; %d", line.id, order, e.id) })
	})
	add(costsFile, "line-id; length; cost", func(row printer) {
		factor := func(key string, usual float64) float64 {
			if value, err := table.ParseDecimal(config.Text(key, "")); err == nil {
				return value
			}
			return usual
		}
		lengths := map[*conceptLine]float64{}
		eachEdge(func(line *conceptLine, _ int, e *edge) {
			lengths[line] += e.length * factor("gen_conversion_length", 1)
		})
		for _, line := range lines {
			cost := factor("lpool_costs_fixed", 50) + factor("lpool_costs_length", 0.05)*lengths[line] + factor("lpool_costs_edges", 0.05)*float64(len(line.edges))
			row("%s; %s; %s", line.id, amount(lengths[line]), amount(cost))
		}
	})
	add(demandFile, "left-stop-id; right-stop-id; customers", func(printer) {})
}

// amount writes a sum without its noise.
func amount(value float64) string { return decimal(max(math.Round(value*1e6)/1e6, 0)) }
