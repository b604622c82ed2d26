package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
)

func (a *app) inspectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect INPUT",
		Short: "Say what was read, and list the times that look wrong",
		Long: `Inspect says what the other commands read from INPUT, and lists its suspect times.
Each has its place, the likely slip, and the vehicles that hang on it.

Of a feed it checks every date, or the one that --date names.`,
		Example: `  taktfleet inspect netzgrafik.json
  taktfleet inspect feed.zip --date 2024-09-05 --json`,
		Args: arguments("INPUT"),
	}
	a.addJSONFlag(cmd, "what was read and the suspect times")
	a.addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		found, err := a.newJob(job.Open(args[0])).Inspect(cmd.Context())
		if err != nil {
			return err
		}
		if a.json {
			return job.WriteJSON(a.stdout, found)
		}
		a.showInspection(found.Report)
		return nil
	}
	return cmd
}

func (a *app) showInspection(r *inspect.Report) {
	if len(r.Suspects) == 0 {
		a.say("No time looks wrong")
	} else {
		a.say(words.Counted(len(r.Suspects), "suspect time"))
	}
	for i, s := range r.Suspects {
		const mostTrips = 4
		a.say("")
		a.say(fmt.Sprintf("%d. %s", i+1, s.Place))
		a.sayFacts([]inspect.Fact{
			{Name: "found", Value: s.Text},
			{Name: "likely", Value: s.Slip},
			{Name: "at stake", Value: cmp.Or(s.Stake(), "not counted")},
			{Name: "trips", Value: words.SomeOf(s.Trips, mostTrips)},
		})
	}
	a.say("")
	a.say("What was read:")
	a.sayFacts(r.Facts)
}

func (a *app) sayFacts(facts []inspect.Fact) {
	for _, fact := range facts {
		a.say(fmt.Sprintf("   %-13s %s", fact.Name, fact.Value))
	}
}
