package workbench

import (
	"crypto/rand"
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// An answer is a job's result as the page shows it. The study keeps it in answer.json.
type answer struct {
	Brief   brief   `json:"brief"`
	Details details `json:"details"`
}

// brief is the part of an answer that every view of the study has.
type brief struct {
	// ID differs between any two answers.
	ID       string   `json:"id"`
	Question question `json:"question"`
	WholeDay bool     `json:"whole_day"`
	job.Answer
	Figures []figure `json:"figures,omitempty"`
	// Broken says that the timetable of the answer breaks the line plan.
	Broken  bool `json:"broken,omitempty"`
	Stopped bool `json:"stopped,omitempty"`
}

type figure struct {
	Label string `json:"label"`
	Value string `json:"value"`
}

type details struct {
	ID       string          `json:"id"`
	Notices  []notice.Notice `json:"notices,omitempty"`
	Conflict []string        `json:"conflict,omitempty"`
	// GivenUp is for a result without steps, or one that starts from the planner's moves.
	GivenUp *losses `json:"given_up,omitempty"`

	// Today is the fleet that the steps start from, and WrittenStep that of the step in the files.
	Today       int    `json:"today,omitempty"`
	Steps       []step `json:"steps,omitempty"`
	WrittenStep int    `json:"written_step,omitempty"`
	Ways        []way  `json:"ways,omitempty"`
	RuledOut    string `json:"ruled_out,omitempty"`
	// Reserve says how much of it the last step can have.
	Reserve string `json:"reserve,omitempty"`

	Movables []movable `json:"movables,omitempty"`
	Turns    []turn    `json:"turns,omitempty"`
}

type step struct {
	Vehicles int `json:"vehicles"`
	// Effort says how much changes, as in "2 lines".
	Effort  string   `json:"effort"`
	Proven  bool     `json:"proven"`
	Changes []change `json:"changes,omitempty"`
	GivenUp *losses  `json:"given_up,omitempty"`
	Figures []figure `json:"figures,omitempty"`
}

type change struct {
	Number  int      `json:"number"`
	Text    string   `json:"text"`
	Details []string `json:"details,omitempty"`
	// Alone says that it is known to work without the step's other changes.
	Alone bool `json:"alone,omitempty"`
	// Accept and Refuse are nil for a change that the planner has made already.
	Accept *decision `json:"accept,omitempty"`
	Refuse *decision `json:"refuse,omitempty"`
}

type way struct {
	Text     string    `json:"text"`
	Vehicles int       `json:"vehicles"`
	Take     *decision `json:"take,omitempty"`
}

// A decision is what one click adds to a variant: rows, items of the setting Move, and other settings.
type decision struct {
	Rows []assume.Grid `json:"rows,omitempty"`
	// Replaces says that Rows are all of the planner's, and not just the new ones.
	Replaces bool          `json:"replaces,omitempty"`
	Move     []string      `json:"move,omitempty"`
	Settings settingValues `json:"settings,omitempty"`
}

func withRows(rows *assume.Set) *decision { return &decision{Rows: withoutBlanks(rows.Cells())} }

// taking gives a variant all the rows, if they are not nil, and the settings of a way to one more vehicle.
func taking(rows *assume.Set, settings []notice.Setting) *decision {
	d := withRows(rows)
	d.Replaces = rows != nil
	d.Settings = settingValues{}
	for _, setting := range settings {
		c := controlNamed(setting.Name)
		if c == nil {
			return nil
		}
		d.Settings[c.Name] = c.value(setting.Value)
	}
	return d
}

// freezing refuses a change to some lines.
func freezing(lines ...string) *decision {
	rows := &assume.Set{}
	for _, line := range lines {
		rows.Lines = append(rows.Lines, assume.Line{Line: line, Frozen: new(true)})
	}
	return withRows(rows)
}

// A movable is a target of the setting Move. Back is the one of the opposite direction, if that mirrors it.
type movable struct {
	Target string `json:"target"`
	Label  string `json:"label"`
	Back   string `json:"back,omitempty"`
}

// A turn is two trips that one vehicle runs in a row.
type turn struct {
	Arrival   tripEnd `json:"arrival"`
	Departure tripEnd `json:"departure"`
}

type tripEnd struct {
	Trip  string `json:"trip"` // as the table of turns names it
	Label string `json:"label"`
	Stop  string `json:"stop"`
	Time  int    `json:"time"`
}

func describe(asked request, result job.Result, notices []notice.Notice) *answer {
	id := rand.Text()
	a := &answer{
		Brief:   brief{ID: id, Question: asked.question, WholeDay: asked.task.isDay(), Answer: result.Summary()},
		Details: details{ID: id, Notices: notices},
	}
	switch result := result.(type) {
	case *job.Solution:
		a.addPeriod(&result.PeriodResult)
		a.Brief.Figures = append(a.Brief.Figures, knockOnFigures(result.Plan.KnockOn, result.Plan.TodayKnockOn)...)
	case *job.PeriodSavings:
		a.addPeriod(&result.PeriodResult)
		a.addAdvice(result)
	case *job.Blocks:
		a.addDay(result.Plan, result.Plan)
		a.Brief.Figures = append(a.Brief.Figures, dayFigures(result.Plan, nil)...)
		a.Details.GivenUp = lossesOf(result.Plan.GivenUp)
	case *job.DaySavings:
		a.addDay(result.Savings.Last(), result.Savings.Unshifted)
		a.addStaircase(result)
	}
	return a
}

func (a *answer) addFigure(label, value string) {
	if value != "" {
		a.Brief.Figures = append(a.Brief.Figures, figure{label, value})
	}
}

// losses are what a plan gives up of today's timetable.
type losses struct {
	Summary string   `json:"summary"`
	Texts   []string `json:"texts"`
}

// lossesOf returns nil where nothing is given up. The report lists what it leaves out.
func lossesOf(lost keep.Losses) *losses {
	const mostListed = 100
	if len(lost) == 0 {
		return nil
	}
	l := &losses{Summary: strings.Join(lost.Summary(), ", ")}
	for _, loss := range lost[:min(len(lost), mostListed)] {
		l.Texts = append(l.Texts, loss.Text)
	}
	if len(lost) > mostListed {
		l.Texts = append(l.Texts, fmt.Sprintf("and %d more", len(lost)-mostListed))
	}
	return l
}

// knockOnFigures has one figure if the knock-on delay was measured.
func knockOnFigures(minutes, today *float64) []figure {
	if minutes == nil {
		return nil
	}
	text := fmt.Sprintf("%.1f min", *minutes)
	if today != nil {
		text += fmt.Sprintf(" (today %.1f)", *today)
	}
	return []figure{{"Knock-on delay", text}}
}
