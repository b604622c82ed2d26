// Package words holds the wording that messages of several packages share.
package words

import "fmt"

// Count writes "1 trip" or "2 trips".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
