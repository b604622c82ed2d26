package assume

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// cell returns a column of the row as text.
func (r record) cell(column Column) string {
	field := r.field(column.Name)
	if field.IsZero() {
		return ""
	}
	switch value := field.Interface().(type) {
	case *float64:
		return formatNumber(*value)
	case *int:
		return strconv.Itoa(*value)
	case *bool:
		if *value {
			return "yes"
		}
		return "no"
	case *Range:
		if value.Min == value.Max {
			return formatNumber(value.Min)
		}
		return formatNumber(value.Min) + ".." + formatNumber(value.Max)
	case []string:
		return strings.Join(value, ", ")
	}
	return field.String()
}

func formatNumber(x float64) string {
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// setCell reads text into a column of the row.
func (r record) setCell(column Column, text string) error {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil
	}
	field := r.field(column.Name)
	switch column.Kind {
	case Minutes:
		return setParsed(field, text, parseMinutes)
	case MinutesRange:
		return setParsed(field, text, parseRange)
	case Number:
		return setParsed(field, text, parseNumber)
	case Count:
		return setParsed(field, text, parseCount)
	case YesNo:
		return setParsed(field, text, parseYesNo)
	case TextList:
		field.Set(reflect.ValueOf(splitList(text)))
	case Text, Clock:
		if column.Choices != nil {
			text = strings.ToLower(text)
		}
		field.SetString(text)
	case Remark:
	}
	return nil
}

func setParsed[T any](field reflect.Value, text string, parse func(string) (T, error)) error {
	value, err := parse(text)
	if err == nil {
		field.Set(reflect.ValueOf(&value))
	}
	return err
}

const listSeparators = ",;"

func splitList(text string) []string {
	var items []string
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(listSeparators, r) }) {
		if strings.TrimSpace(item) != "" {
			items = append(items, strings.TrimSpace(item))
		}
	}
	return items
}

var (
	numberText  = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$`)
	minutesText = regexp.MustCompile(`^(.*?)\s*(min|m|s|h)?$`)
	rangeText   = regexp.MustCompile(`^\[?(.+?)\s*(?:\.\.|-|–|…|, | to )\s*(.+?)\]?$`)
)

func parseNumber(text string) (float64, error) {
	plain := strings.TrimSpace(strings.TrimSuffix(strings.ReplaceAll(text, "−", "-"), "%"))
	value, err := strconv.ParseFloat(strings.Replace(plain, ",", ".", 1), 64)
	if err != nil || !numberText.MatchString(plain) {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	return value, nil
}

func parseMinutes(text string) (float64, error) {
	match := minutesText.FindStringSubmatch(strings.ToLower(strings.Join(strings.Fields(text), " ")))
	value, err := parseNumber(match[1])
	if err != nil || strings.Contains(text, "%") {
		return 0, fmt.Errorf("%.40q is not a number of minutes, such as 5, 2.5 or 90s", text)
	}
	switch match[2] {
	case "s":
		return value / 60, nil
	case "h":
		return value * 60, nil
	}
	return value, nil
}

func parseRange(text string) (Range, error) {
	ends := []string{text, text}
	if match := rangeText.FindStringSubmatch(text); match != nil {
		ends = match[1:]
	}
	least, leastErr := parseMinutes(ends[0])
	most, mostErr := parseMinutes(ends[1])
	if leastErr != nil || mostErr != nil {
		return Range{}, fmt.Errorf("%.40q is not minutes such as 12, or a range such as 12..14", text)
	}
	return Range{least, most}, nil
}

func parseCount(text string) (int, error) {
	value, err := parseNumber(text)
	if err != nil || value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
		return 0, fmt.Errorf("%.40q is not a whole number", text)
	}
	return int(value), nil
}

func parseYesNo(text string) (bool, error) {
	yes, known := words.YesOrNo(text)
	if !known {
		return false, fmt.Errorf("%.40q is neither yes nor no", text)
	}
	return yes, nil
}
