package main

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func (a *app) addMaxWaitFlag(cmd *cobra.Command) {
	inGroup(cmd, readingGroup, func() {
		addTimeFlag(cmd, &a.settings.MaxWait, "max-wait", "with depots: longest that a vehicle stands at a stop if it has time to go through its depot, or none")
		showDefault(cmd, "max-wait", fmt.Sprintf("%dm", day.DefaultMaxWait/60))
	})
}

// sayDepots prints the vehicles by depot and type, and their empty running.
func (a *app) sayDepots(p *day.Plan) {
	rows := [][]string{{"vehicles", "km", "longest", "depot", "type"}}
	for _, size := range p.KindSizes() {
		rows = append(rows, []string{
			strconv.Itoa(size.Vehicles), words.Grouped(size.Km), words.Grouped(size.LongestKm), cmp.Or(size.Depot, "-"), cmp.Or(size.Vehicle, "-"),
		})
	}
	a.sayTable(3, rows)
	hours := func(seconds int) string { return fmt.Sprintf("%.1f h", float64(seconds)/3600) }
	d, seconds := p.Depots, p.EmptySeconds()
	text := "Empty running: " + hours(seconds)
	if d.PullSeconds > 0 {
		text += fmt.Sprintf(", of which %s from and to depots", hours(d.PullSeconds))
	}
	if d.PublishedEmptySeconds != nil {
		text += "; the published blocks have " + hours(*d.PublishedEmptySeconds)
	}
	a.say(text)
	alike := "such a fleet"
	if p.PublishedTurns > 0 && p.Service.Keep.Has(keep.Turns) {
		alike += " and as few changed turns"
	}
	switch {
	case seconds > 0 && d.EmptySecondsBound == seconds:
		a.say("No blocks with " + alike + " run empty for less")
	case d.EmptySecondsBound > 0:
		percent := 100 * (float64(seconds)/float64(d.EmptySecondsBound) - 1)
		if percent < 1 {
			a.say(fmt.Sprintf("That is at most %.2f%% above the least for %s", math.Ceil(100*percent)/100, alike))
		} else {
			a.say("No blocks with " + alike + " run empty for less than " + hours(d.EmptySecondsBound))
		}
	}
}

// weightWords says what a proof by weights shows.
func weightWords(p *day.Plan) string {
	bound := p.Proof.Vehicles()
	text := fmt.Sprintf("Why no fewer than %d: the trips have weights, and so many vehicles are needed to collect them; --json lists them, and 'taktfleet verify' checks them", bound)
	if p.LowerBound() > bound {
		text += fmt.Sprintf(". The step from there to %d rests on branching", p.LowerBound())
	}
	return text
}

// withoutBlocks gives the exit code of a day that has no blocks, and prints its JSON if that is wanted.
func (a *app) withoutBlocks(failure *day.NoPlanError) error {
	document := struct {
		Status   plan.Status `json:"status"`
		Conflict []string    `json:"conflict"`
	}{plan.Unknown, []string{failure.Cause}}
	if failure.Proven {
		document.Status = plan.Infeasible
	}
	if a.json {
		_ = job.WriteJSON(a.stdout, document) // stdout keeps the error
	}
	return a.outcome(document.Status, 0)
}
