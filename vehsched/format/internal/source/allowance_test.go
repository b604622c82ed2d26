package source

import (
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func TestAllowancesWidenAndRoundDown(t *testing.T) {
	for text, want := range map[string]lineplan.Duration{
		"0": {Min: 25, Max: 25}, "10%": {Min: 25, Max: 27}, "+2": {Min: 25, Max: 27}, "90s": {Min: 25, Max: 26},
		"-8%..4 %": {Min: 23, Max: 26}, "-1m": {Min: 24, Max: 25}, "0..3m": {Min: 25, Max: 28}, "-100%": {Min: 1, Max: 25},
	} {
		allowance, err := parseAllowance(text, time.Minute)
		if got := allowance.Around(25, 25); err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"%", "some", "1..2", "1..", "--1", "5000%"} {
		if _, err := parseAllowance(text, time.Minute); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
}
