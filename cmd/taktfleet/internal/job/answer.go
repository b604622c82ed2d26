package job

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// Result is what the results of count, solve, savings and blocks have in common.
type Result interface {
	Summary() Answer
	// WriteJSON writes what the command prints with --json.
	WriteJSON(w io.Writer) error
	// WriteReport writes the HTML report.
	WriteReport(w io.Writer) error
	// WriteSummary writes the one-page sheet for a meeting.
	WriteSummary(w io.Writer) error
	// Files makes the files of the result's folder. It returns all that it could make, also with an error.
	Files(ctx context.Context) ([]format.File, error)
}

// Answer is a result in a few figures and lines.
type Answer struct {
	Status     plan.Status   `json:"status"`
	Vehicles   int           `json:"vehicles"`
	LowerBound int           `json:"lower_bound"`
	Headline   notice.Notice `json:"headline"`
	// Saving sets the fleet against today's, in a line or two, where that is known.
	Saving []string `json:"saving,omitempty"`
	// RestsOn names the few assumptions that matter most.
	RestsOn []string `json:"rests_on,omitempty"`
	// Remarks must be said with the answer, such as what its saving rests on.
	Remarks []notice.Notice `json:"remarks,omitempty"`
	// Doubt is the part of the saving that rests on suspect times. The headline names it.
	Doubt *inspect.Doubt `json:"doubt,omitempty"`
}

// Summary returns the answer of a result that embeds it.
func (a Answer) Summary() Answer { return a }

// newAnswer has the usual headline of a search.
func newAnswer(status plan.Status, vehicles, bound int) Answer {
	return Answer{Status: status, Vehicles: vehicles, LowerBound: bound, Headline: headline(status, vehicles, bound)}
}

// moreTime is the advice for a search that ended too early.
var moreTime = notice.Notef("raise %s or %s", notice.Set("time-limit"), notice.Set("effort"))

func headline(status plan.Status, vehicles, bound int) notice.Notice {
	switch {
	case status == plan.Optimal:
		return notice.Notef("%s, proven minimal", words.Counted(vehicles, "vehicle"))
	case status == plan.Feasible:
		return notice.Notef("%s; no plan can have fewer than %d", words.Counted(vehicles, "vehicle"), bound)
	case status == plan.Infeasible:
		return notice.Notef("No plan exists: the constraints are proven to conflict")
	case bound > 0:
		return notice.Notef("No plan was found within the limit; %s. Any plan needs at least %s", moreTime, words.Counted(bound, "vehicle"))
	}
	return notice.Notef("No plan was found within the limit; %s", moreTime)
}

// windowWords ends the headline of a plan for a feed with its window and the day's fleets.
func (period *Period) windowWords(p *plan.Plan) string {
	excerpt := period.Excerpt()
	if excerpt == nil || !p.Found() {
		return ""
	}
	text := ""
	if excerpt.Window != "" {
		text = ", from " + excerpt.Window
	}
	if p.DayVehicles > 0 {
		whose := "sheet"
		if period.Kind == format.GTFS {
			whose = "feed"
		}
		text += fmt.Sprintf("; the %s's whole day needs %d", whose, p.DayVehicles)
	}
	if p.PublishedVehicles > 0 {
		text += fmt.Sprintf(" (published blocks: %d)", p.PublishedVehicles)
	}
	return text
}

// What a saving is measured against.
const (
	todaysTimetable = "Today's timetable needs"
	publishedBlocks = "The published blocks need"
)

func savingWords(against string, today, planned int) string {
	text := against + " " + words.Counted(today, "vehicle")
	switch {
	case planned < today:
		return fmt.Sprintf("%s: a saving of %d (%.1f%%)", text, today-planned, 100*float64(today-planned)/float64(today))
	case planned == today:
		return text + ": no saving"
	}
	return fmt.Sprintf("%s: this plan needs %d more", text, planned-today)
}

// WriteJSON writes a document in the style of all others.
func WriteJSON[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// grounds is what a report says that the job's answer rests on.
func (j *Job) grounds(assumptions *assume.Set) *report.Grounds {
	g := &report.Grounds{Assumptions: assumptions}
	if j.answer.Doubt != nil {
		g.Remarks = append(g.Remarks, j.answer.Doubt.Headline())
	}
	if len(j.restsOn) > 0 {
		g.Remarks = append(g.Remarks, "this assumes "+strings.Join(j.restsOn, "; "))
	}
	for _, remark := range j.answer.Remarks {
		g.Remarks = append(g.Remarks, remark.String())
	}
	return g
}
