package job

import (
	"context"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// NetworkResult is the timetable of an event-activity network. Its slacks are as the input counts them.
type NetworkResult struct {
	pesp.Result
	Network *format.Network
}

// Pesp finds the timetable of least weighted slack. The setting Out names a file, or a
// folder for one. For "-" nothing is written, and the front end prints the timetable.
func (j *Job) Pesp(ctx context.Context, reading format.NetworkOptions, method pesp.Method) (*NetworkResult, error) {
	if err := j.validate(); err != nil {
		return nil, err
	}
	j.Guard.Protect(j.input.path)
	network, err := format.ReadNetwork(ctx, j.input.path, reading)
	if err != nil {
		return nil, err
	}
	j.tell(network.Notices...)
	target, err := j.timetableTarget(network)
	if err != nil {
		return nil, err
	}
	r := &NetworkResult{Network: network}
	if err := j.solveNetwork(ctx, r, method); err != nil {
		return nil, j.aboutInput(err)
	}
	if r.Times == nil || target == "" {
		return r, nil
	}
	file, err := render(target, r.WriteTimetable)
	if err != nil {
		return r, err
	}
	return r, j.Guard.WriteFile(target, file.Data)
}

// timetableTarget returns the file that the setting Out means, if it can be written.
func (j *Job) timetableTarget(network *format.Network) (string, error) {
	target := j.Out
	if target == "" || target == "-" {
		return "", nil
	}
	info, err := os.Stat(target)
	if err == nil && info.IsDir() || os.IsPathSeparator(target[len(target)-1]) {
		target = filepath.Join(target, network.TimetableName())
	}
	return target, j.Guard.CheckFile(target)
}

func (j *Job) solveNetwork(ctx context.Context, r *NetworkResult, method pesp.Method) (err error) {
	network := r.Network.Network
	j.listener.Progress(Progress{Text: "no timetable yet"})
	r.Result, err = pesp.Solve(ctx, network, pesp.Options{
		Method: method, Start: r.Network.Times, Effort: j.Effort, Threads: j.Threads, Seed: j.Seed,
		TimeLimit: j.remaining(time.Duration(network.Events) * time.Microsecond),
		Progress: func(p pesp.Progress) {
			j.listener.Progress(Progress{Text: "best weighted slack " + SlackWords(r.OwnSlack(p.WeightedSlack))})
		},
	})
	j.endSearch(ctx, err, bestSoFar)
	r.WeightedSlack = r.OwnSlack(r.WeightedSlack)
	r.LowerBound = r.OwnSlack(r.LowerBound)
	return err
}

// OwnSlack returns a weighted slack as the input counts it, without the noise of the subtraction.
func (r *NetworkResult) OwnSlack(slack float64) float64 {
	if r.Network.ExcessSlack == 0 {
		return slack
	}
	return max(math.Round((slack-r.Network.ExcessSlack)*1e4)/1e4, 0)
}

// SlackWords keeps the decimals that fractional weights give to a small slack.
func SlackWords(slack float64) string {
	if slack >= 10_000 || slack == math.Round(slack) {
		return words.Grouped(slack)
	}
	return strconv.FormatFloat(slack, 'g', 6, 64)
}

// WriteTimetable writes the times in the input's format.
func (r *NetworkResult) WriteTimetable(w io.Writer) error {
	return r.Network.WriteTimetable(w, r.Times)
}

// NetworkDocument is the JSON of a result. Events and activities have the input's IDs.
type NetworkDocument struct {
	Status        pesp.Status `json:"status"`
	Period        int         `json:"period"`
	WeightedSlack *float64    `json:"weighted_slack"`
	LowerBound    float64     `json:"lower_bound"`
	Times         map[int]int `json:"times"`
	Conflict      []int       `json:"conflict,omitempty"`
}

// WriteJSON writes a [NetworkDocument].
func (r *NetworkResult) WriteJSON(w io.Writer) error {
	d := NetworkDocument{Status: r.Status, Period: r.Network.Network.Period, LowerBound: r.LowerBound, Times: map[int]int{}}
	if r.Times != nil {
		d.WeightedSlack = &r.WeightedSlack
	}
	maps.Insert(d.Times, r.Network.EventTimes(r.Times))
	for _, activity := range r.Conflict {
		d.Conflict = append(d.Conflict, r.Network.ActivityIDs[activity])
	}
	return WriteJSON(w, d)
}
