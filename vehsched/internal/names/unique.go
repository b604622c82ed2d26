package names

import "fmt"

// Unique gives out IDs that differ from each other.
type Unique map[string]int

// Take returns wanted if it is free, and else "wanted (2)" and so on.
func (n Unique) Take(wanted string) string {
	name := wanted
	for n[name] > 0 {
		n[wanted]++
		name = fmt.Sprintf("%s (%d)", wanted, n[wanted])
	}
	n[name] = 1
	return name
}
