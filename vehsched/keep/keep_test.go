package keep_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/keep"
)

func TestParseReadsWhatStringWrites(t *testing.T) {
	for list, want := range map[string]string{
		"all": "all", "none": "none", "Order, turns,order": "order,turns", "locks,all": "all", "none,groups": "groups",
	} {
		set, err := keep.Parse(list)
		if err != nil || set.String() != want {
			t.Errorf("%q gives %q, %v; want %q", list, set, err, want)
		}
	}
	_, err := keep.Parse("order,crosings")
	if err == nil || !strings.Contains(err.Error(), `"crosings"`) {
		t.Errorf("a misspelt quality gives %v", err)
	}
}

func TestEveryQualityBearsOnSomethingAndHasWords(t *testing.T) {
	for _, quality := range keep.All() {
		if !keep.All().InPeriod().Has(quality) && !keep.All().OnDay().Has(quality) {
			t.Errorf("%s bears on nothing", quality)
		}
		if strings.TrimSpace(quality.Lost(1)) == "1" {
			t.Errorf("%s has no words", quality)
		}
	}
	losses := keep.Losses{{Quality: keep.Order}, {Quality: keep.Connections}, {Quality: keep.Connections}}
	if got := losses.Summary(); !slices.Equal(got, []string{"2 connections lost", "1 new overtaking"}) {
		t.Errorf("the summary is %q", got)
	}
}

func TestAGivenChangeMovesTheDefaultsOfTheOthers(t *testing.T) {
	for _, c := range []struct {
		unit               time.Duration
		least, short, long *int
		want               keep.Changes
	}{
		{time.Minute, nil, nil, nil, keep.Changes{Least: 2, Short: 8, Long: 10}},
		{time.Second, nil, nil, nil, keep.Changes{Least: 120, Short: 480, Long: 600}},
		{time.Minute, new(9), nil, nil, keep.Changes{Least: 9, Short: 9, Long: 11}},
		{time.Minute, nil, new(12), nil, keep.Changes{Least: 2, Short: 12, Long: 14}},
		{time.Minute, nil, new(1), nil, keep.Changes{Least: 1, Short: 1, Long: 10}},
		{time.Minute, nil, nil, new(5), keep.Changes{Least: 2, Short: 5, Long: 5}},
		{5 * time.Minute, nil, nil, nil, keep.Changes{Least: 1, Short: 1, Long: 1}},
	} {
		if got := keep.NewChanges(c.unit, c.least, c.short, c.long); got != c.want {
			t.Errorf("got %+v, want %+v", got, c.want)
		}
	}
}
