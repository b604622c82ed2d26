// Package words holds the wording that messages of several packages share.
package words

import (
	"fmt"
	"strconv"
	"strings"
)

// Count writes "1 trip" or "2 trips".
func Count(n int, noun string) string {
	return strconv.Itoa(n) + " " + Plural(n, noun)
}

// Plural adds an s to a noun, unless there is just one.
func Plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// List joins the first few items and counts the rest: "a, b and 3 more".
// A single item is named rather than counted.
func List(items []string, most int) string {
	if len(items) <= most+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

// And is [List] for a sentence: "a, b and c".
func And(items []string, most int) string {
	last := len(items) - 1
	if last < 1 || last > most {
		return List(items, most)
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// Quoted returns the items in quotation marks.
func Quoted(items []string) []string {
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = strconv.Quote(item)
	}
	return quoted
}

// Minutes writes a duration of so many seconds as "5 min" or "5:30 min".
func Minutes(seconds int) string {
	if seconds%60 != 0 {
		return fmt.Sprintf("%d:%02d min", seconds/60, seconds%60)
	}
	return fmt.Sprintf("%d min", seconds/60)
}
