package table

import (
	"slices"
	"strings"
	"unicode"
)

// formulaLike matches what a spreadsheet would run, with any apostrophes and white space before it.
var formulaLike = LazyPattern(`^'*[\s\x00-\x1f]*[=+\-@]`)

// Escape keeps a name text. It leaves 's-Hertogenbosch alone, and unescape undoes it exactly.
func Escape(name string) string {
	if strings.ContainsAny(name, "=+-@") && formulaLike().MatchString(name) {
		return "'" + name
	}
	return name
}

// Unescape undoes [Escape].
func Unescape(cell string) string {
	if strings.HasPrefix(cell, "'") && formulaLike().MatchString(cell) {
		return cell[1:]
	}
	// ="007" is how programs make Excel keep leading zeros.
	if inner, ok := strings.CutPrefix(cell, `="`); ok && strings.HasSuffix(inner, `"`) {
		return strings.TrimSuffix(inner, `"`)
	}
	return cell
}

// WithMark adds the byte-order mark without which Excel takes UTF-8 for a legacy code page.
func WithMark(text []byte) []byte {
	if slices.ContainsFunc(text, func(b byte) bool { return b > unicode.MaxASCII }) {
		return append([]byte("\uFEFF"), text...)
	}
	return text
}
