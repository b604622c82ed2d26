package table

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Key reduces a column's name to its letters and digits in lower case, so that
// "Stop ID", " stop_id" and "STOP-ID" are one name.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// PlainLetters returns a text in lower case and without accents.
func PlainLetters(text string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII && unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

// SameKey reports whether two names differ only in case, accents, spaces and punctuation.
func SameKey(a, b string) bool { return Key(PlainLetters(a)) == Key(PlainLetters(b)) }

// Blank holds for an empty cell, and for the dash that people put in one.
func Blank(text string) bool { return text == "" || text == "-" || text == "–" || text == "—" }
