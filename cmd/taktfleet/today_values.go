package main

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// unitTime is the value of a flag that takes a number of the line plan's units, or a
// time with a unit of its own. It is empty if the flag is not given, or is "none".
type unitTime string

func (t *unitTime) Type() string   { return "TIME" }
func (t *unitTime) String() string { return string(*t) }

func (t *unitTime) Set(text string) error {
	_, notWhole := strconv.ParseUint(text, 10, 31)
	if _, err := parseTime(text, "units"); text == "none" {
		text = ""
	} else if notWhole != nil && err != nil {
		return errors.New("expected a whole number of the line plan's units, or a time such as 3m or 90s")
	}
	*t = unitTime(text)
	return nil
}

// in returns the time in a line plan's units, rounded down, or nil if there is none.
func (t *unitTime) in(input *format.Input) *int {
	l := input.LinePlan
	if number, err := strconv.Atoi(string(*t)); err == nil {
		return new(min(number*int(input.BareUnit()/l.Unit()), lineplan.MaxDuration))
	}
	if time, err := parseTime(string(*t), ""); err == nil {
		return new(int(min(time/l.Unit(), lineplan.MaxDuration)))
	}
	return nil
}

// qualityList is the value of --keep. The first use of the flag replaces the default, and later ones add to it.
type qualityList struct {
	qualities []vehsched.Quality
	given     bool
}

func keepWords() []string {
	var words []string
	for _, quality := range vehsched.Qualities() {
		words = append(words, string(quality))
	}
	return append(words, "all", "none")
}

func (q *qualityList) Type() string { return "LIST" }

func (q *qualityList) String() string {
	if len(q.qualities) == len(vehsched.Qualities()) {
		return "all"
	}
	var words []string
	for _, quality := range q.qualities {
		words = append(words, string(quality))
	}
	return strings.Join(words, ",")
}

func (q *qualityList) Set(text string) error {
	if !q.given {
		*q = qualityList{given: true}
	}
	for word := range strings.SplitSeq(strings.ToLower(text), ",") {
		switch word = strings.TrimSpace(word); {
		case !slices.Contains(keepWords(), word):
			return errors.New("choose from " + strings.Join(keepWords(), ", "))
		case word == "all":
			q.qualities = vehsched.Qualities()
		case word != "none" && !slices.Contains(q.qualities, vehsched.Quality(word)):
			q.qualities = append(q.qualities, vehsched.Quality(word))
		}
	}
	return nil
}
