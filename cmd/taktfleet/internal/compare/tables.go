package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// Variants puts the comparison into tables. The first has the figures, and the others their details.
func (c *Comparison) Variants() report.Variants {
	variants := report.Variants{Notes: c.Notes}
	for _, r := range c.Results {
		variants.Names = append(variants.Names, r.Name)
	}
	for _, table := range []report.VariantTable{c.figures(), c.assumptions(), c.lines(), c.connections()} {
		if len(table.Rows) > 0 {
			variants.Tables = append(variants.Tables, table)
		}
	}
	return variants
}

// tableBuilder gathers cells by the label of their row, in the order in which the rows are first met.
type tableBuilder struct {
	report.VariantTable
	columns int
	rowOf   map[string]int
}

func (c *Comparison) newTable(title string) *tableBuilder {
	return &tableBuilder{VariantTable: report.VariantTable{Title: title}, columns: len(c.Results), rowOf: map[string]int{}}
}

// set leaves out a row whose cells are all empty.
func (t *tableBuilder) set(label string, column int, cell string) {
	if cell == "" {
		return
	}
	if _, known := t.rowOf[label]; !known {
		t.rowOf[label] = len(t.Rows)
		t.Rows = append(t.Rows, report.VariantRow{Label: label, Cells: make([]string, t.columns)})
	}
	t.Rows[t.rowOf[label]].Cells[column] = cell
}

func (c *Comparison) figures() report.VariantTable {
	t := c.newTable("Figures")
	row := func(label string, cell func(Result) string) {
		for i, r := range c.Results {
			t.set(label, i, cell(r))
		}
	}
	changeRow := func(label string, figure func(*Change) float64) {
		row(label, func(r Result) string {
			if r.Change == nil {
				return ""
			}
			return decimal(figure(r.Change))
		})
	}
	row("Date", func(r Result) string { return r.Date })
	row("Vehicles", c.vehiclesCell)
	row("Lower bound", boundCell)
	if slices.ContainsFunc(c.Results, func(r Result) bool { return len(r.Fleets) > 1 }) {
		for i, r := range c.Results {
			for _, fleet := range r.Fleets {
				t.set("Fleet "+cmp.Or(fleet.Fleet, "without a name"), i, strconv.Itoa(fleet.Vehicles))
			}
		}
	}
	row("Empty running, minutes", func(r Result) string { return optional(r.EmptyMinutes) })
	row("Knock-on delay, minutes", func(r Result) string { return optional(r.KnockOn) })
	row("Travel time, passenger minutes", func(r Result) string {
		if r.TravelMinutes == 0 {
			return ""
		}
		return words.Grouped(r.TravelMinutes)
	})
	changeRow("Lines moved", func(c *Change) float64 { return float64(len(c.Moves)) })
	changeRow("Minutes moved, in all", func(c *Change) float64 { return c.MovedMinutes })
	changeRow("Turns changed", func(c *Change) float64 { return float64(c.ChangedTurns) })
	row("Short connections", func(r Result) string {
		if r.Connections == nil {
			return ""
		}
		return strconv.Itoa(*r.Connections)
	})
	if c.Results[0].Connections != nil {
		changeRow("Connections won", func(c *Change) float64 { return float64(len(c.Won)) })
		changeRow("Connections lost", func(c *Change) float64 { return float64(len(c.Lost)) })
	}
	return t.VariantTable
}

func (c *Comparison) vehiclesCell(r Result) string {
	first := c.Results[0].Vehicles
	switch {
	case r.Status == plan.Infeasible:
		return "no plan exists"
	case r.Vehicles == nil:
		return "no plan was found"
	case first == nil || *first == *r.Vehicles:
		return strconv.Itoa(*r.Vehicles)
	}
	return fmt.Sprintf("%d (%+d)", *r.Vehicles, *r.Vehicles-*first)
}

func boundCell(r Result) string {
	if r.LowerBound == 0 {
		return ""
	}
	return strconv.Itoa(r.LowerBound)
}

func optional(x *float64) string {
	if x == nil {
		return ""
	}
	return decimal(*x)
}

// decimal keeps a decimal place only where it matters.
func decimal(x float64) string {
	if x >= 100 {
		return words.Grouped(x)
	}
	return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64)
}

func (c *Comparison) assumptions() report.VariantTable {
	t := c.newTable("Assumptions that differ")
	for _, difference := range c.Assumptions {
		for i, value := range difference.Values {
			t.set(difference.Table+": "+difference.Subject, i, value)
		}
	}
	return t.VariantTable
}

func (c *Comparison) lines() report.VariantTable {
	t := c.newTable("Lines")
	for i, r := range c.Results {
		if r.Change == nil {
			continue
		}
		setAll := func(lines []string, cell string) {
			for _, line := range lines {
				t.set(line, i, cell)
			}
		}
		setAll(r.Change.NewLines, "new")
		setAll(r.Change.DroppedLines, "dropped")
		setAll(r.Change.EditedLines, "other trips")
		for _, move := range r.Change.Moves {
			t.set(move.Line, i, "moves "+decimal(move.Minutes)+" min")
		}
	}
	return t.VariantTable
}

func (c *Comparison) connections() report.VariantTable {
	t := c.newTable("Connections")
	for i, r := range c.Results {
		if r.Change == nil {
			continue
		}
		setAll := func(connections []Connection, cell string) {
			for _, connection := range connections {
				t.set(fmt.Sprintf("%s: %s → %s", connection.Stop, connection.From, connection.To), i, cell)
			}
		}
		setAll(r.Change.Lost, "lost")
		setAll(r.Change.Won, "won")
	}
	return t.VariantTable
}
