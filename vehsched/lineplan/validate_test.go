package lineplan

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

func sized(lines, frequency, calls int, run Duration) *LinePlan {
	l := &LinePlan{Period: 60}
	forward := slices.Repeat([]Call{{Stop: "A", Run: &run}}, calls)
	for i := range lines {
		l.Lines = append(l.Lines, Line{ID: strconv.Itoa(i), Frequency: frequency, Forward: forward})
	}
	return l
}

func TestValidateRefusesWhatIsTooLarge(t *testing.T) {
	short := Duration{1, 1}
	if err := sized(MaxLines, 5, 11, short).Validate(); err != nil {
		t.Errorf("a line plan at the limits: %v", err)
	}
	for want, l := range map[string]*LinePlan{
		"10001 lines":           sized(MaxLines+1, 1, 2, short),
		"120000 trips":          sized(1000, 60, 2, short),
		"2400000 events":        sized(100, 60, 101, short),
		"frequency is 3601":     sized(1, MaxFrequency+1, 2, short),
		"trip takes at least":   sized(1, 1, 12, Duration{MaxDuration, MaxDuration}),
		"there is no line plan": nil,
	} {
		if err := l.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestValidateShowsTenProblems(t *testing.T) {
	problems := strings.Split(sized(50, 1, 2, Duration{2, 1}).Validate().Error(), "\n")
	if len(problems) != 11 || problems[10] != "further problems are not shown" {
		t.Errorf("got %q", problems)
	}
}
