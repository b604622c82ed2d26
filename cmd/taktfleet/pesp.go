package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/spf13/cobra"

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
	var out string
	var reading format.NetworkOptions
	method := pesp.Auto
	a.addJSONFlag(cmd, "the result")
	a.addOutFlag(cmd, &out, "write the timetable, in the input's format, to this `FILE` or into this folder")
	addChoiceFlag(cmd, &method, "method", "way to solve", pesp.Auto, pesp.ModuloSimplex, pesp.MILP)
	addNaturalFlag(cmd, &reading.Period, "period", "the period, in the network's units (default the input's, else 60)")
	cmd.Flags().StringVar(&reading.Encoding, "encoding", "", "code page `NAME` of text that is not Unicode, such as windows-1250")
	limits := a.addLimitFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		a.protect(args[0])
		network, err := format.ReadNetwork(cmd.Context(), args[0], reading)
		if err != nil {
			return err
		}
		a.tell(network.Notes, network.Warnings)
		target, err := a.timetableTarget(out, network)
		if err != nil {
			return err
		}
		result, err := a.solveNetwork(cmd.Context(), network, method, limits)
		if err != nil {
			return err
		}
		return a.finishNetwork(network, result, target)
	}
	return cmd
}

// timetableTarget returns the file that --out means, if it can be written.
func (a *app) timetableTarget(out string, network *format.Network) (string, error) {
	if out == "" || out == "-" {
		return out, nil
	}
	if info, err := os.Stat(out); err == nil && info.IsDir() || os.IsPathSeparator(out[len(out)-1]) {
		out = filepath.Join(out, network.TimetableName())
	}
	return out, a.checkTarget(out)
}

func (a *app) solveNetwork(ctx context.Context, network *format.Network, method pesp.Method, l *limits) (pesp.Result, error) {
	meter := a.startMeter()
	meter.set("no timetable yet")
	result, err := pesp.Solve(ctx, network.Network, pesp.Options{
		Method: method, Start: network.Times, Effort: l.effort, Threads: l.threads, Seed: l.seed,
		TimeLimit: l.remaining(time.Duration(network.Network.Events) * time.Microsecond),
		Progress: func(p pesp.Progress) {
			meter.set("best weighted slack " + slackWords(ownSlack(network, p.WeightedSlack)))
		},
	})
	meter.stop()
	if ctx.Err() != nil && err == nil {
		a.note("interrupted: this is the best result so far")
	}
	result.WeightedSlack, result.LowerBound = ownSlack(network, result.WeightedSlack), ownSlack(network, result.LowerBound)
	return result, a.aboutInput(err)
}

// ownSlack returns a weighted slack as the input counts it, without the noise of the subtraction.
func ownSlack(network *format.Network, slack float64) float64 {
	if network.ExcessSlack == 0 {
		return slack
	}
	return max(math.Round((slack-network.ExcessSlack)*1e4)/1e4, 0)
}

// finishNetwork writes and prints the result, and gives the exit code.
func (a *app) finishNetwork(network *format.Network, result pesp.Result, target string) (err error) {
	write := func(w io.Writer) error { return network.WriteTimetable(w, result.Times) }
	if result.Times != nil && target != "" && target != "-" {
		if err := a.writeFile(target, write); err != nil {
			return err
		}
	}
	switch {
	case a.json:
		err = writeJSON(a.stdout, newNetworkDocument(network, result))
	case result.Times != nil && target == "-":
		a.note(slackHeadline(result))
		err = write(a.stdout)
	default:
		a.sayNetworkResult(network, result, target)
	}
	switch {
	case err == nil && result.Status == pesp.Infeasible:
		return exitInfeasible
	case err == nil && result.Status == pesp.Unknown:
		return exitNoPlan
	}
	return err
}

// networkDocument is the JSON of a result. Events and activities have the input's IDs.
type networkDocument struct {
	Status        pesp.Status `json:"status"`
	Period        int         `json:"period"`
	WeightedSlack *float64    `json:"weighted_slack"`
	LowerBound    float64     `json:"lower_bound"`
	Times         map[int]int `json:"times"`
	Conflict      []int       `json:"conflict,omitempty"`
}

func newNetworkDocument(network *format.Network, result pesp.Result) networkDocument {
	d := networkDocument{Status: result.Status, Period: network.Network.Period, LowerBound: result.LowerBound, Times: map[int]int{}}
	if result.Times != nil {
		d.WeightedSlack = &result.WeightedSlack
	}
	maps.Insert(d.Times, network.EventTimes(result.Times))
	for _, activity := range result.Conflict {
		d.Conflict = append(d.Conflict, network.ActivityIDs[activity])
	}
	return d
}

func (a *app) sayNetworkResult(network *format.Network, result pesp.Result, target string) {
	n := network.Network
	a.say(slackHeadline(result))
	if result.Status == pesp.Infeasible {
		a.sayConflict(network, result.Conflict)
	}
	if result.Times == nil {
		return
	}
	a.say(fmt.Sprintf("Events: %d. Activities: %d. Period: %d.", n.Events, len(n.Activities), n.Period))
	if network.Times != nil && pesp.Check(n, network.Times) == nil {
		a.say("The input's timetable has " + slackWords(ownSlack(network, pesp.WeightedSlack(n, network.Times))) + ".")
	} else if network.Times != nil {
		a.say("The input's timetable breaks some activities.")
	}
	if target == "" {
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
		return "Weighted slack " + slackWords(result.WeightedSlack) + ", proven minimal"
	}
	return "Weighted slack " + slackWords(result.WeightedSlack) + ", lower bound " + slackWords(result.LowerBound)
}

// slackWords keeps the decimals that fractional weights give to a small slack.
func slackWords(slack float64) string {
	if slack >= 10_000 || slack == math.Round(slack) {
		return grouped(slack)
	}
	return strconv.FormatFloat(slack, 'g', 6, 64)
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
