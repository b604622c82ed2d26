package tripgraph

import (
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// maxNamedTerminals keeps the message about a large unbalanced plan readable.
const maxNamedTerminals = 10

// CheckBalance fails if more trips of a fleet end at a stop than start there.
func CheckBalance(m *model.Model) error {
	surplus := make([]int, len(m.Terminals))
	for i := range m.Routes {
		route := &m.Routes[i]
		surplus[route.To] += route.Frequency
		surplus[route.From] -= route.Frequency
	}
	var ending, starting []string
	for terminal, trips := range surplus {
		switch {
		case trips > 0:
			ending = append(ending, fmt.Sprintf("%s (surplus %d)", TerminalName(m, terminal), trips))
		case trips < 0:
			starting = append(starting, fmt.Sprintf("%s (short of %d)", TerminalName(m, terminal), -trips))
		}
	}
	if ending == nil {
		return nil
	}
	return fmt.Errorf("unbalanced terminals: in each period more trips end than start at %s, and more start than end at %s; "+
		"add one-way empty lines that take the vehicles back", shortList(ending), shortList(starting))
}

// TerminalName names a terminal for a message.
func TerminalName(m *model.Model, terminal int) string {
	stop := m.Stops[m.Terminals[terminal].Stop]
	name := fmt.Sprintf("stop %q", stop.ID)
	if stop.Name != stop.ID {
		name += " " + stop.Name
	}
	if fleet := m.Terminals[terminal].Fleet; fleet != "" {
		name += fmt.Sprintf(" for fleet %q", fleet)
	}
	return name
}

func shortList(names []string) string {
	if more := len(names) - maxNamedTerminals; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:maxNamedTerminals], ", "), more)
	}
	return strings.Join(names, ", ")
}
