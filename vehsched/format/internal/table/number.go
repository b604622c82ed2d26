package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Mark is the decimal mark of a file.
type Mark byte

// The marks.
const (
	UnknownMark Mark = 0
	Point       Mark = '.'
	Comma       Mark = ','
)

var (
	plainNumber = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$`)
	// A number such as 1,234 reads both as a fraction and as thousands.
	twoFaced = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	grouped  = map[string]*regexp.Regexp{
		",": regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$`),
		".": regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
		" ": regexp.MustCompile(`^[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d*)?$`),
	}
	typography = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ", "−", "-")
)

// ParseDecimal reads a number that has no thousands separators, such as a
// coordinate, with a decimal point or comma.
func ParseDecimal(text string) (float64, error) {
	plain := strings.TrimSpace(strings.ReplaceAll(text, "−", "-"))
	value, err := strconv.ParseFloat(strings.Replace(plain, ",", ".", 1), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) || strings.ContainsAny(plain, "xX_") {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return value, nil
}

// ParseNumber reads a number with a decimal point or comma, and perhaps
// thousands separators. The mark matters only for the likes of 1,234 and
// 1.234, which are an error if it is unknown.
func ParseNumber(text string, mark Mark) (float64, error) {
	plain := strings.TrimSpace(typography.Replace(text))
	if twoFaced.MatchString(plain) {
		separator := plain[len(plain)-4:][:1]
		whole := strings.Replace(plain, separator, "", 1)
		if mark == UnknownMark {
			return 0, fmt.Errorf("%q is ambiguous: write %s if it is a whole number, or %s0 if it is a fraction", text, whole, plain)
		}
		if Mark(separator[0]) != mark {
			plain = whole
		}
	} else if !plainNumber.MatchString(plain) {
		plain = ungrouped(plain)
	}
	value, err := ParseDecimal(plain)
	if err != nil {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return value, nil
}

func ungrouped(text string) string {
	for _, separator := range []string{",", ".", " "} {
		if grouped[separator].MatchString(text) {
			return strings.ReplaceAll(text, separator, "")
		}
	}
	return text
}

// MarkOf returns the decimal mark that text is sure to use, if it is a number
// that shows one.
func MarkOf(text string) Mark {
	last := strings.LastIndexAny(text, ".,")
	if last < 0 {
		return UnknownMark
	}
	if _, err := ParseNumber(text, UnknownMark); err != nil || strings.Count(text, text[last:last+1]) > 1 {
		return UnknownMark
	}
	return Mark(text[last])
}

// ParseInt reads a whole number of at most 31 bits, which a spreadsheet may
// have saved as 3.0 or 3,00.
func ParseInt(text string, mark Mark) (int, error) {
	if value, err := strconv.ParseInt(text, 10, 32); err == nil {
		return int(value), nil
	}
	value, err := ParseNumber(text, mark)
	switch {
	case err != nil:
		return 0, err
	case value != math.Trunc(value):
		return 0, fmt.Errorf("%q is not a whole number", text)
	case math.Abs(value) > math.MaxInt32:
		return 0, fmt.Errorf("%q is too large", text)
	}
	return int(value), nil
}
