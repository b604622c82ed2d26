package table

import (
	"strings"
	"testing"
)

func TestNumbersAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "2,5": 2.5, "2.5": 2.5, ",5": 0.5, "0,125": 0.125, "1234,567": 1234.567, "−3": -3, "1e3": 1000,
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1.234.567": 1234567, "1\u00a0234": 1234, "1'234": 1234, "12,34,567": 1234567,
	} {
		if got, err := ParseNumber(text, UnknownMark); err != nil || got != want {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "x", "NaN", "inf", "0x10", "1_0", "1,2,3", "1 2"} {
		if got, err := ParseNumber(text, Point); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestThreeDigitsAfterAMarkNeedTheFilesMark(t *testing.T) {
	if _, err := ParseNumber("1,234", UnknownMark); err == nil || !strings.Contains(err.Error(), "ambiguous") {
		t.Errorf("got %v", err)
	}
	for mark, want := range map[Mark]float64{Comma: 1.234, Point: 1234} {
		if got, _ := ParseNumber("1,234", mark); got != want {
			t.Errorf("with %c: got %v", mark, got)
		}
	}
	for text, want := range map[string]Mark{"2,5": Comma, "1,234.5": Point, "1,234": UnknownMark, "1.234.567": UnknownMark, "St. Gallen": UnknownMark} {
		if got := MarkOf(text); got != want {
			t.Errorf("%q: got mark %q", text, got)
		}
	}
}

func TestWholeNumbersMayHaveZeroDecimalsOnly(t *testing.T) {
	if got, err := ParseInt("3,00", UnknownMark); got != 3 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	for _, text := range []string{"2.5", "99999999999"} {
		if got, err := ParseInt(text, Point); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
