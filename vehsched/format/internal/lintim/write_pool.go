package lintim

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// configText writes settings between the includes that LinTim's datasets have.
func configText(config *ean.Config) source.File {
	text := bytes.NewBufferString("# setting-name; setting-value\ninclude_if_exists; \"../../Global-Config.cnf\"\n")
	for _, setting := range config.Settings() {
		if _, err := table.ParseDecimal(setting.Value); err == nil || setting.Value == "true" || setting.Value == "false" {
			fmt.Fprintf(text, "%s; %s\n", setting.Key, setting.Value)
		} else {
			fmt.Fprintf(text, "%s; \"%s\"\n", setting.Key, setting.Value)
		}
	}
	for _, name := range []string{"State", "Private", "After"} {
		fmt.Fprintf(text, "include_if_exists; \"%s-Config.cnf\"\n", name)
	}
	return source.File{Name: configFile, Data: text.Bytes()}
}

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
