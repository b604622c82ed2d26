// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// longestName keeps the quadratic comparison away from texts that are no names.
const longestName = 100

// Nearest returns the first of the known names that are closest to name, or ""
// if none is close enough to be a typing slip.
func Nearest(name string, known []string) string {
	if len(name) > longestName {
		return ""
	}
	name = strings.ToLower(name)
	best, limit := "", utf8.RuneCountInString(name)/2+1
	for _, candidate := range known {
		if len(candidate) > longestName {
			continue
		}
		lower := strings.ToLower(candidate)
		distance := levenshtein.ComputeDistance(name, lower)
		if min(len(name), len(lower)) >= 3 && (strings.HasPrefix(lower, name) || strings.HasPrefix(name, lower)) {
			distance = min(distance, 2)
		}
		if distance < limit {
			best, limit = candidate, distance
		}
	}
	return best
}

// Hint returns the end of a message that offers the nearest name, or "".
func Hint(name string, known []string) string {
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}
