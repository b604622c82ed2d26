package report_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func changed(content report.Content, change func(*report.Content)) report.Content {
	change(&content)
	return content
}

// slowRun lengthens the first line's run, so that the plan's times are too fast.
func slowRun(c *report.Content) {
	*c.LinePlan.Lines[0].Forward[1].Run = lineplan.Duration{Min: 28, Max: 28}
}

func TestAnswerIsStatedWithoutScript(t *testing.T) {
	for name, test := range map[string]struct {
		content report.Content
		want    []string
	}{
		"optimal": {
			changed(twoShuttles(t), func(c *report.Content) { c.Plan.Status, c.Plan.LowerBound, c.Plan.TodayVehicles = plan.Optimal, 5, 10 }),
			[]string{"5 vehicles", "Proven minimal", "Vehicles saved", "50% of today", "2 lines · 4 stops · 4 trips every 60 minutes"},
		},
		"open, under a rule, above today": {
			changed(twoShuttles(t), func(c *report.Content) { c.Plan.Rule.MaxLines, c.Plan.TodayVehicles = 1, 4 }),
			[]string{"Not proven minimal", "none below 4", "at most 1 line.", "Extra vehicles"},
		},
		"counted with faults": {
			changed(twoShuttles(t), func(c *report.Content) { slowRun(c); c.Counted = true }),
			[]string{"Today&#39;s timetable", "break the line plan in 2 places", "near/forward/1"},
		},
		"fleets":      {countedContent(t, lineplan.Example()), []string{`<th scope="row">high-speed</th>`}},
		"infeasible":  {planless(plan.Infeasible, "the single track is full"), []string{"No plan exists", "the single track is full"}},
		"unknown":     {planless(plan.Unknown), []string{"No plan found", "<strong>7</strong>"}},
		"sweep":       {sweepContent(), []string{"58 vehicles", "at most 3 lines", "<strong>57</strong>"}},
		"empty sweep": {report.Content{LinePlan: lineplan.Example(), Sweep: &vehsched.SweepResult{}}, []string{"No plan found"}},
		"trade-off without a plan": {
			report.Content{LinePlan: lineplan.Example(), TradeOff: []vehsched.TradeOffPoint{{Plan: &plan.Plan{Status: plan.Infeasible}}}},
			[]string{"No plan exists"},
		},
		"trade-off": {tradeOffContent(), []string{"60 to 62 vehicles"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, body, _ := strings.Cut(string(written(t, test.content)), "<body>")
			answer, _, _ := strings.Cut(body, "<script")
			for _, want := range test.want {
				if !strings.Contains(answer, want) {
					t.Errorf("%q is missing from\n%s", want, answer)
				}
			}
		})
	}
}

func TestBadContentIsRefusedAndNothingIsWritten(t *testing.T) {
	for name, test := range map[string]struct {
		change func(*report.Content)
		want   string
	}{
		"no line plan":       {func(c *report.Content) { c.LinePlan = nil }, "no line plan"},
		"bad line plan":      {func(c *report.Content) { c.LinePlan.Period = 0 }, "not valid"},
		"nothing to show":    {func(c *report.Content) { c.Plan = nil }, "no plan"},
		"a run out of range": {slowRun, "near/forward/1"},
		"no status":          {func(c *report.Content) { c.Plan = &plan.Plan{} }, "no trips"},
		"infeasible, timed":  {func(c *report.Content) { c.Plan.Status = plan.Infeasible }, "does not fit"},
		"counted, miscount":  {func(c *report.Content) { c.Counted = true; c.Plan.Vehicles++ }, "add up to"},
		"counted, trip lost": {func(c *report.Content) { c.Counted = true; c.Plan.Trips = c.Plan.Trips[1:] }, "near/forward/1"},
	} {
		t.Run(name, func(t *testing.T) {
			var html bytes.Buffer
			err := report.Write(&html, changed(twoShuttles(t), test.change))
			if err == nil || !strings.Contains(err.Error(), test.want) || html.Len() > 0 {
				t.Errorf("wrote %d bytes with error %v, want none and %q", html.Len(), err, test.want)
			}
		})
	}
}

func TestWriterErrorIsPassedOn(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if err := report.Write(writer, twoShuttles(t)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestNamesNeverBecomeMarkup(t *testing.T) {
	html := string(written(t, hostileContent(t)))
	for markup, want := range map[string]int{"</script>": 2, "<b>": 0, "<img": 0, "<!--": 0} {
		if got := strings.Count(html, markup); got != want {
			t.Errorf("%s occurs %d times, want %d", markup, got, want)
		}
	}
}

func TestEqualContentGivesEqualBytes(t *testing.T) {
	for seed := range uint64(20) {
		if !bytes.Equal(written(t, randomContent(t, seed, 60, 60)), written(t, randomContent(t, seed, 60, 60))) {
			t.Errorf("seed %d gives two different reports", seed)
		}
	}
}

func TestNationalReportIsUnderFiveMegabytes(t *testing.T) {
	if size := len(written(t, countedContent(t, testplan.Case(t, "nl-national")))); size > 5e6 {
		t.Errorf("the report has %d bytes", size)
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, name := range []string{"nl-national", "grid-detailed", "nl-sprinter-x10"} {
		b.Run(name, func(b *testing.B) {
			content := countedContent(b, testplan.Case(b, name))
			for b.Loop() {
				b.ReportMetric(float64(len(written(b, content))), "bytes")
			}
		})
	}
}
