package lineplan

import (
	_ "embed"
	"strings"
)

//go:embed example.json
var exampleJSON string

// Example returns a new copy of an intercity network with real Dutch station
// names. Its lines, coordinates and times are approximate.
func Example() *LinePlan {
	l, err := Read(strings.NewReader(exampleJSON))
	if err != nil {
		panic("lineplan: the embedded example is broken: " + err.Error())
	}
	return l
}
