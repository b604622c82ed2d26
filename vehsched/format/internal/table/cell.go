package table

import (
	"regexp"
	"strings"
	"sync"
)

// IsFigures holds for a cell of digits and their punctuation.
func IsFigures(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789.,:-") == "" }

// IsAmount holds for a number.
func IsAmount(text string) bool {
	_, err := ParseNumber(text, Point)
	return err == nil
}

// PlainKey is Key without accents.
func PlainKey(text string) string { return Key(PlainLetters(text)) }

// Among returns a test for the given words.
func Among(words string) func(string) bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return func(word string) bool { return set[word] }
}

// LazyPattern compiles a regular expression at its first use, so that a run which reads no sheet starts sooner.
func LazyPattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// HasDigit reports whether a text has one.
func HasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }
