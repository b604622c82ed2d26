package report

import (
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/report/internal/view"
)

// summary is one page for a meeting: the answer, what to do for it, and what it costs.
type summary struct {
	Answer answer
	Lists  []summaryList
	Style  template.CSS
}

type summaryList struct {
	Title   string
	Items   []string
	Omitted int
}

// WriteSummary writes one page of plain HTML for a meeting. It takes what [Write] takes.
func WriteSummary(w io.Writer, content Content) error {
	content = content.withoutFailedTradeOff()
	faults, err := content.check()
	if err != nil {
		return fmt.Errorf("cannot make the summary: %w", err)
	}
	data := view.New(content.LinePlan, content.Plan, content.Sweep, content.TradeOff)
	s := summary{Answer: newAnswer(content, data, faults)}
	required, err := newRequirements(content.LinePlan, content.Plan)
	if err != nil {
		return fmt.Errorf("cannot make the summary: %w", err)
	}
	s.Answer.Conditions = conditionsInWords(content, required != nil)
	s.add("What stands in the way", s.Answer.Conflict)
	if c := content.Comparison; c != nil && content.Advice == nil {
		s.addLosses(c.GivenUp)
	}
	if content.Advice != nil {
		s.addAdvice(content.Advice, content.Plan.Vehicles)
	}
	return s.write(w)
}

func (s *summary) addAdvice(found *advice.Advice, vehicles int) {
	var steps, ways []string
	for _, step := range found.Steps {
		steps = append(steps, fmt.Sprintf("%s with %s", grouped(step.Vehicles), counted(step.ChangedLines, "changed line")))
		if step.Vehicles != vehicles {
			continue
		}
		var changes []string
		for _, change := range slices.SortedFunc(slices.Values(step.Changes), func(a, b advice.Change) int { return a.Number - b.Number }) {
			changes = append(changes, changeInWords(change.Number, change.Text))
		}
		s.add("What to change", changes)
		s.addLosses(step.GivenUp)
	}
	for _, way := range found.Ways {
		ways = append(ways, fmt.Sprintf("%s: %s", way.Text, counted(way.Vehicles, "vehicle")))
	}
	s.addSteps(steps)
	s.addWays(found.Vehicles, ways)
}

func changeInWords(number int, text string) string { return fmt.Sprintf("Change %d: %s", number, text) }

// WriteDaySummary is [WriteSummary] for what [WriteDay] takes.
func WriteDaySummary(w io.Writer, content Day) error {
	content, err := content.checked()
	if err != nil {
		return fmt.Errorf("cannot make the summary: %w", err)
	}
	s := summary{Answer: dayAnswer(content)}
	s.add("Vehicles by depot and type", kindsInWords(content.Plan))
	var changes []string
	for _, change := range content.Plan.Changes() {
		changes = append(changes, changeInWords(change.Number, change.Text))
	}
	s.add("What to change", changes)
	if content.Savings != nil {
		s.addLosses(content.Plan.GivenUp)
		s.addStaircase(content.Savings)
	}
	return s.write(w)
}

func (s *summary) addStaircase(stairs *day.Staircase) {
	var steps, ways []string
	for _, step := range stairs.Steps {
		changed := counted(step.ChangedRoutes, "changed route")
		if step.ChangedRoutes == 0 {
			changed = counted(step.Plan.ChangedTurns(), "changed turn")
		}
		steps = append(steps, fmt.Sprintf("%s with %s", grouped(step.Vehicles), changed))
	}
	for _, way := range stairs.Concessions {
		ways = append(ways, fmt.Sprintf("%s: %s", way.Text, counted(way.Vehicles, "vehicle")))
	}
	s.addSteps(steps)
	s.addWays(len(stairs.Last().Blocks), ways)
}

func (s *summary) addWays(fewest int, ways []string) {
	s.add(fmt.Sprintf("To get below %s, one of these is enough", grouped(fewest)), ways)
}

// kindsInWords is empty for a day without depots and types of vehicle.
func kindsInWords(p *day.Plan) []string {
	var items []string
	for _, kind := range p.KindSizes() {
		item := counted(kind.Vehicles, "vehicle")
		if kind.Vehicle != "" {
			item += " of the type " + kind.Vehicle
		}
		if kind.Depot != "" {
			item += " from the depot " + kind.Depot
		}
		items = append(items, fmt.Sprintf("%s, running %s km", item, decimal(kind.Km)))
	}
	return items
}

// addSteps lists the staircase, unless the answer is all of it.
func (s *summary) addSteps(steps []string) {
	const most = 10
	if len(steps) > most {
		steps = slices.Concat(steps[:most-1], []string{"…", steps[len(steps)-1]})
	}
	if len(steps) > 1 {
		s.add("Each fleet that can be reached", []string{strings.Join(steps, "; ")})
	}
}

// addLosses counts all that is given up, and then names the worst of each kind before the second of any.
func (s *summary) addLosses(losses keep.Losses) {
	if len(losses) == 0 {
		s.add("What is given up", []string{"nothing of what was checked, such as connections, intervals and layovers"})
		return
	}
	items := []string{"in all: " + strings.Join(losses.Summary(), ", ")}
	var byQuality []keep.Losses
	for _, quality := range keep.All() {
		byQuality = append(byQuality, losses.Of(quality))
	}
	for rank := 0; len(items) <= len(losses); rank++ {
		for _, lost := range byQuality {
			if rank < len(lost) {
				items = append(items, lost[rank].Text)
			}
		}
	}
	s.add("What is given up", items)
}

func (s *summary) add(title string, phrases []string) {
	if len(phrases) > 0 {
		s.Lists = append(s.Lists, summaryList{Title: title, Items: asSentences(phrases)})
	}
}

func (s *summary) write(w io.Writer) error {
	style, err := joinAssets("assets/style/base.css", "assets/summary.css")
	if err != nil {
		return fmt.Errorf("cannot make the summary: %w", err)
	}
	s.Style = template.CSS(style) // It is embedded, not input.
	s.add("To bear in mind", s.Answer.Remarks)
	s.Answer.Remarks = nil
	s.Answer.Description = ""
	s.fitOnePage()
	return writeTemplate(w, "summary.html", s)
}

// fitOnePage gives the lists one more item in turn, as long as there are lines left for it.
func (s *summary) fitOnePage() {
	const (
		linesOnPage     = 34 // below the answer, on A4 and on US letter
		linesPerHeading = 3  // with the line that counts what is left out
		lettersPerLine  = 105
		longestItem     = 4 * lettersPerLine
	)
	left := linesOnPage - linesPerHeading*len(s.Lists)
	shown := make([]int, len(s.Lists))
	for rank := range linesOnPage {
		for i, list := range s.Lists {
			if shown[i] < rank || rank >= len(list.Items) {
				continue
			}
			letters := []rune(list.Items[rank])
			if len(letters) > longestItem {
				letters = append(letters[:longestItem-1], '…')
				list.Items[rank] = string(letters)
			}
			lines := (len(letters) + lettersPerLine - 1) / lettersPerLine
			if lines <= left || rank == 0 {
				left -= lines
				shown[i]++
			}
		}
	}
	for i, list := range s.Lists {
		s.Lists[i].Items = list.Items[:shown[i]]
		s.Lists[i].Omitted = len(list.Items) - shown[i]
	}
}
