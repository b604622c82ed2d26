package source

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Allowance turns a fixed time into a range.
type Allowance struct {
	Text       string // as typed, for notes
	less, more margin
}

// margin is a share of the time plus a number of units; one of them is zero.
type margin struct {
	percent, units float64
}

// Allowances returns those on runs and on dwells, for a line plan in the given
// unit. The defaults are the format's own, in the options' syntax.
func (o Options) Allowances(unit time.Duration, defaultRun, defaultDwell string) (run, dwell Allowance, err error) {
	if run, err = parseAllowance(cmp.Or(o.RunAllowance, defaultRun), unit); err != nil {
		return run, dwell, notice.Errorf("%s: %w", notice.Set("run-allowance"), err)
	}
	if dwell, err = parseAllowance(cmp.Or(o.DwellAllowance, defaultDwell), unit); err != nil {
		return run, dwell, notice.Errorf("%s: %w", notice.Set("dwell-allowance"), err)
	}
	return run, dwell, nil
}

func parseAllowance(text string, unit time.Duration) (Allowance, error) {
	text = strings.TrimSpace(text)
	less, more, both := strings.Cut(text, "..")
	if !both && strings.HasPrefix(text, "-") {
		more = "0"
	} else if !both {
		less, more = "-0", text
	}
	less, negative := strings.CutPrefix(strings.TrimSpace(less), "-")
	below, belowOK := parseMargin(less, unit)
	above, aboveOK := parseMargin(strings.TrimPrefix(strings.TrimSpace(more), "+"), unit)
	if !belowOK || !aboveOK || !negative && below != (margin{}) {
		return Allowance{}, fmt.Errorf("%q is not an allowance; write it like 10%%, 2m, 0 or -5%%..10%%", text)
	}
	return Allowance{Text: text, less: below, more: above}, nil
}

func parseMargin(text string, unit time.Duration) (margin, bool) {
	const mostPercent = 1000
	if number, isShare := strings.CutSuffix(text, "%"); isShare {
		percent, err := table.ParseDecimal(number)
		return margin{percent: percent}, err == nil && percent >= 0 && percent <= mostPercent
	}
	duration, err := table.ParseDuration(text, table.Style{Bare: unit})
	return margin{units: float64(duration) / float64(unit)}, err == nil && duration <= latestTime
}

func (m margin) of(fixed int) int {
	const roundingError = 1e-9
	return int(math.Floor(float64(fixed)*m.percent/100 + m.units + roundingError))
}

// Around widens the times from shortest to longest by the allowance, rounded
// down to whole units. A time above zero stays above zero.
func (a Allowance) Around(shortest, longest int) lineplan.Duration {
	return lineplan.Duration{
		Min: max(shortest-a.less.of(shortest), min(shortest, 1)),
		Max: longest + a.more.of(longest),
	}
}
