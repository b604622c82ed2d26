package tripgraph

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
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
		"add one-way empty lines that take the vehicles back", words.List(ending, maxNamedTerminals), words.List(starting, maxNamedTerminals))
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
