package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

func (a *app) pespCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "pesp FILE",
		Short: "Find the timetable of least weighted slack for an event-activity network",
		Long: `Pesp solves a periodic event-activity network, with no lines or vehicles. FILE is
a PESPlib file, or a LinTim or TimPassLib folder. It starts from the folder's
timetable, if there is one, and runs until the limit or until it has a proof.`,
		Example: `  taktfleet pesp R1L1.txt --time-limit 30s --out R1L1.tim
  taktfleet pesp datasets/grid --json`,
		Args: arguments("FILE"),
	}
	var reading format.NetworkOptions
	method := pesp.Auto
	a.addJSONFlag(cmd, "the result")
	a.addOutFlag(cmd, "write the timetable, in the input's format, to this `FILE` or into this folder")
	addChoiceFlag(cmd, &method, "method", "way to solve", pesp.Auto, pesp.ModuloSimplex, pesp.MILP)
	addNaturalFlag(cmd, &reading.Period, "period", "the period, in the network's units (default the input's, else 60)")
	cmd.Flags().StringVar(&reading.Encoding, "encoding", "", "code page `NAME` of text that is not Unicode, such as windows-1250")
	a.addLimitFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		result, err := a.newJob(job.Open(args[0])).Pesp(cmd.Context(), reading, method)
		if err != nil {
			return err
		}
		return a.concludeNetwork(result)
	}
	return cmd
}

// concludeNetwork prints the result, and gives the exit code.
func (a *app) concludeNetwork(result *job.NetworkResult) (err error) {
	switch {
	case a.json:
		err = result.WriteJSON(a.stdout)
	case result.Times != nil && a.settings.Out == "-":
		a.Say(slackHeadline(result.Result))
		err = result.WriteTimetable(a.stdout)
	default:
		a.sayNetworkResult(result)
	}
	switch {
	case err == nil && result.Status == pesp.Infeasible:
		return exitInfeasible
	case err == nil && result.Status == pesp.Unknown:
		return exitNoPlan
	}
	return err
}

func (a *app) sayNetworkResult(result *job.NetworkResult) {
	a.say(slackHeadline(result.Result))
	if result.Status == pesp.Infeasible {
		a.sayConflict(result.Network, result.Conflict)
	}
	if result.Times == nil {
		return
	}
	n := result.Network.Network
	today := result.Network.Times
	a.say(fmt.Sprintf("Events: %d. Activities: %d. Period: %d.", n.Events, len(n.Activities), n.Period))
	if today != nil && pesp.Check(n, today) == nil {
		a.say("The input's timetable has " + job.SlackWords(result.OwnSlack(pesp.WeightedSlack(n, today))) + ".")
	} else if today != nil {
		a.say("The input's timetable breaks some activities.")
	}
	if a.settings.Out == "" {
		a.say("Use --out FILE or --json to get the times.")
	}
}

func slackHeadline(result pesp.Result) string {
	switch result.Status {
	case pesp.Infeasible:
		return "No timetable exists, proven"
	case pesp.Unknown:
		return "No timetable found within the limit"
	case pesp.Optimal:
		return "Weighted slack " + job.SlackWords(result.WeightedSlack) + ", proven minimal"
	}
	return "Weighted slack " + job.SlackWords(result.WeightedSlack) + ", lower bound " + job.SlackWords(result.LowerBound)
}

func (a *app) sayConflict(network *format.Network, conflict []int) {
	const mostShown = 50
	a.say(fmt.Sprintf("These activities cannot all hold in a period of %d:", network.Network.Period))
	rows := [][]string{{"activity", "from", "to", "lower", "upper"}}
	for _, i := range conflict[:min(len(conflict), mostShown)] {
		activity := network.Network.Activities[i]
		var row []string
		for _, cell := range []int{network.ActivityIDs[i], network.EventIDs[activity.From], network.EventIDs[activity.To], activity.Lower, activity.Upper} {
			row = append(row, strconv.Itoa(cell))
		}
		rows = append(rows, row)
	}
	a.sayTable(len(rows[0]), rows)
	if len(conflict) > mostShown {
		a.say(fmt.Sprintf("and %d more, which --json lists", len(conflict)-mostShown))
	}
}
