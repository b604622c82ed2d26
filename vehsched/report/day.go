package report

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/report/internal/dayview"
)

//go:embed assets/day/*.js
var dayScripts embed.FS

// Day is what the report of a whole service day shows. The plans must be as package day returned them.
type Day struct {
	// Plan is the one that the report opens on. With Savings it is that of a step, or nil for the last.
	Plan    *day.Plan
	Savings *day.Staircase
	// Notes are listed at the end.
	Notes []string
}

type dayPage struct {
	Answer  answer
	Remarks []string
	Data    *dayview.Data
	Notes   []string
	Style   template.CSS
	Script  template.JS
}

// WriteDay writes the report of a day's blocks, or of what shifts save on it.
func WriteDay(w io.Writer, content Day) error {
	if content.Savings != nil {
		content.Plan = cmp.Or(content.Plan, content.Savings.Last())
	}
	if content.Plan == nil || content.Plan.Service == nil || len(content.Plan.Blocks) == 0 {
		return errors.New("cannot make the report: there are no blocks to show")
	}
	p := dayPage{Answer: dayAnswer(content), Remarks: content.Plan.Remarks, Notes: content.Notes}
	if s := content.Savings; s != nil {
		p.Data = dayview.New(s.Unshifted, s.Steps, content.Plan, s.Today)
	} else {
		p.Data = dayview.New(content.Plan, nil, nil, 0)
	}
	html, err := p.render()
	if err != nil {
		return fmt.Errorf("cannot make the report: %w", err)
	}
	if _, err := w.Write(html); err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	return nil
}

func (p dayPage) render() ([]byte, error) {
	frame, err := template.ParseFS(assets, "assets/day.html")
	if err != nil {
		return nil, err
	}
	style, styleErr := joinAssets(assets, "assets/style/*.css")
	script, scriptErr := joinAssets(dayScripts, "assets/day/*.js")
	errs := []error{styleErr, scriptErr}
	for _, name := range []string{"axis", "colour", "data", "dom", "figure", "svg", "words"} {
		shared, err := joinAssets(assets, "assets/script/"+name+".js")
		script, errs = shared+script, append(errs, err)
	}
	p.Style, p.Script = template.CSS(style), template.JS(script) // Both are embedded, not input.
	var html bytes.Buffer
	err = errors.Join(append(errs, frame.Execute(&html, p))...)
	return html.Bytes(), err
}

func dayAnswer(c Day) answer {
	p, s := c.Plan, c.Plan.Service
	vehicles, bound := len(p.Blocks), p.Proof.Vehicles()
	a := answer{
		Title: cmp.Or(s.Name, "Blocks of a day"), Headline: counted(vehicles, "vehicle"),
		Scope:       strings.TrimPrefix(fmt.Sprintf("%s · %s on %s", s.Date, counted(len(s.Trips), "trip"), counted(len(s.Routes), "route")), " · "),
		Explanation: "No fewer can run this day's timetable as it is.", Rule: dayRules(s), Verdict: verdict{"Proven minimal", "good"},
	}
	today, todayLabel := s.Published().Vehicles, "Published blocks"
	switch savings := c.Savings; {
	case savings != nil:
		if today = savings.Unshifted.Service.Published().Vehicles; today == 0 {
			today, todayLabel = savings.Today, "Today's times"
		}
		bound, a.Explanation = savings.LowerBound, "No shifts within the limits need fewer."
		if vehicles > bound {
			a.Explanation = fmt.Sprintf("No shifts within the limits can need fewer than %d.", bound)
		}
	case vehicles > bound:
		a.Explanation = fmt.Sprintf("These blocks hold on every date of the feed. This day alone needs %d.", bound)
	}
	if vehicles > bound {
		a.Verdict = verdict{"At least " + grouped(bound) + " needed", "open"}
	}
	if today > 0 {
		a.Figures = append(a.Figures, figure{todayLabel, counted(today, "vehicle"), daySaving(today, vehicles)})
	}
	a.Figures = append(a.Figures,
		figure{"Empty running", counted((p.EmptySeconds()+59)/60, "minute"), "in " + counted(len(p.Runs), "run")},
		figure{"Changes of route", grouped(p.RouteChanges), "in " + counted(len(s.Trips)-vehicles, "turn")})
	if p.PublishedTurns > 0 {
		a.Figures = append(a.Figures, figure{"Published turns kept", grouped(p.KeptTurns), "of " + grouped(p.PublishedTurns)})
	}
	return a
}

func daySaving(today, vehicles int) string {
	switch {
	case vehicles < today:
		return fmt.Sprintf("a saving of %d (%s)", today-vehicles, percent(today-vehicles, today))
	case vehicles > today:
		return fmt.Sprintf("this plan needs %d more", vehicles-today)
	}
	return "no saving"
}

func dayRules(s *day.Service) string {
	var turns []string
	if t := s.Turnaround; t.Seconds > 0 {
		turns = append(turns, timeSpan(t.Seconds))
	}
	if s.Turnaround.Percent > 0 {
		turns = append(turns, fmt.Sprintf("%g%% of the trip", s.Turnaround.Percent))
	}
	if s.Turnaround.Today {
		turns = append(turns, "today's shortest turn at the terminal, up to 10 minutes")
	}
	rule := "A vehicle may leave the second it arrives."
	if turns != nil {
		rule = "A turn takes at least " + strings.Join(turns, ", and ") + "."
	}
	return rule + " Runs from and to a depot are not counted."
}
