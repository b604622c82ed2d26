package report_test

import (
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func TestBrowserDrawsEveryKindOfPlanTidily(t *testing.T) {
	browser := startBrowser(t)
	shared := func(name string) func(testing.TB) report.Content {
		return func(tb testing.TB) report.Content { return countedContent(tb, testplan.Case(tb, name)) }
	}
	random := func(seed uint64, period, unitSeconds int) func(testing.TB) report.Content {
		return func(tb testing.TB) report.Content { return randomContent(tb, seed, period, unitSeconds) }
	}
	for name, makeContent := range map[string]func(testing.TB) report.Content{
		"example":       func(tb testing.TB) report.Content { return countedContent(tb, lineplan.Example()) },
		"hostile names": hostileContent,
		"no time at all": func(tb testing.TB) report.Content {
			return countedContent(tb, &lineplan.LinePlan{Period: 1, Lines: []lineplan.Line{shuttle("1", "A", "A", 0)}})
		},
		"a star":                       shared("paper-example-10"),
		"national":                     shared("nl-national"),
		"10 minutes, lat and lon":      random(0, 10, 60),
		"two hours, some coordinates":  random(1, 120, 60),
		"an hour in seconds, x and y":  random(2, 3600, 1),
		"700 units of 6 s, laid out":   random(3, 700, 6),
		"a day in seconds, lat or lon": random(4, 86_400, 1),
	} {
		t.Run(name, func(t *testing.T) {
			content := makeContent(t)
			page := open(browser, t, content)
			page.ExpectCount("main > section:not(#knock-on)", 7)
			page.ExpectCount("#circulations .vehicle", content.Plan.Vehicles)
			if gaps := evaluate[int](page, rowsWithGaps); gaps > 0 {
				t.Errorf("trips and turns do not fill the period for %d vehicles", gaps)
			}
			if lines := len(content.LinePlan.Lines); lines > 1 && lines < 20 {
				evaluate[chromedp.Void](page, `document.querySelectorAll("button.all").forEach(all => all.click())`)
				page.ExpectCount("#timetables .entry", lines)
			}
			page.expectTidy()
			page.Click("#network .key")
			page.Click(`#network [aria-label="Zoom to the selection"]`)
			page.expectTidy()
		})
	}
}

const rowsWithGaps = `[...document.querySelectorAll(".vehicle")].filter(row => {
	const filled = [...row.querySelectorAll("rect")].reduce((total, bar) => total + bar.width.baseVal.value, 0);
	return Math.abs(filled - 894) > 0.5;
}).length`

func TestBrowserShowsThePlansTimes(t *testing.T) {
	page := open(startBrowser(t), t, twoShuttles(t))
	// The shuttle reaches B at 27 and waits until 17; it is back in A at 44 and waits until 00.
	page.ExpectText("#circulations .trip title", "near: A 00 → B 27 (27 min), circulation C1")
	page.ExpectText("#circulations .slack", "Turn at B from near to near: 5 min turnaround and 45 min slack")
	page.ExpectText("#savings .saving", "4 min over: 2 → 1 vehicle")
	page.ExpectText("#diagram .trip title", "near: A 00 → B 27 (27 min), circulation C1|near: B 17 → A 44")
	page.ExpectText("#terminals .turn text", "C1|16 min|44|near from B|00|near to B")
	page.ExpectText("#terminals .standing text", "0|1|Vehicles standing: at most 1")
	page.ExpectText("#timetables tbody tr", "Adep00|Barr27|Trip time27 min|Goes on asnear|dep17|Bdep17|Aarr44")
	page.ExpectText("#departures td", "00|near|B|B|C1")
}

func TestBrowserDrawsResultsWithoutATimetable(t *testing.T) {
	browser := startBrowser(t)
	both := changed(countedContent(t, lineplan.Example()), func(c *report.Content) {
		c.Sweep, c.TradeOff = sweepContent().Sweep, tradeOffContent().TradeOff[:1]
	})
	for name, test := range map[string]struct {
		content        report.Content
		sections       int
		selector, text string
	}{
		"infeasible":  {planless(plan.Infeasible, hostile), 1, "#conflict li", hostile},
		"unknown":     {planless(plan.Unknown), 1, "#network .name", "Utrecht Centraal"},
		"sweep":       {sweepContent(), 2, "#sweep .name", "61|58"},
		"empty sweep": {report.Content{LinePlan: lineplan.Example(), Sweep: &vehsched.SweepResult{}}, 2, "#sweep h2", "limit"},
		"trade-off":   {tradeOffContent(), 2, "#trade-off td", "61|12,300,000|300,000|2.4%"},
		"with a plan": {both, 9, "#sweep .legend", "Euler bound"},
	} {
		t.Run(name, func(t *testing.T) {
			page := open(browser, t, test.content)
			page.ExpectCount("main > section:not(#knock-on)", test.sections)
			page.ExpectText(test.selector, test.text)
			page.Click("#network .key")
			if page.Count("#network .strand.lit") == 0 {
				t.Error("the map does not show the selection")
			}
			page.expectTidy()
		})
	}
}

// BenchmarkDraw reports the time from opening the file until it is laid out and painted.
func BenchmarkDraw(b *testing.B) {
	page := open(startBrowser(b), b, countedContent(b, testplan.Case(b, "nl-national")))
	total := 0.0
	for b.Loop() {
		page.Do(chromedp.Reload())
		painted, err := chromedp.Run(page.Context, chromedp.Evaluate[float64](
			`new Promise(done => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))`, chromedp.EvalAwaitPromise))
		if err != nil {
			b.Fatal(err)
		}
		total += painted
	}
	b.ReportMetric(total/float64(b.N), "ms/draw")
}
