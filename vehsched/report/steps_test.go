package report_test

import (
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// adviceContent has two symmetric lines that miss their turns at the far end, by 2 and by 4 minutes.
func adviceContent(tb testing.TB, maxShift int) report.Content {
	tb.Helper()
	l := &lineplan.LinePlan{
		Period: 60, Defaults: lineplan.Defaults{Turnaround: 5},
		Lines:       []lineplan.Line{shuttle("Red", "Hub", "Hill", 20), shuttle("Blue", "Hub", "Harbour", 20)},
		Connections: []lineplan.Connection{{Stop: "Hub", From: "Red/backward", To: "Blue/forward", Wait: lineplan.Duration{Min: 2, Max: 20}}},
	}
	l.Lines[0].Symmetry, l.Lines[1].Symmetry = new(0.0), new(0.0)
	now := vehsched.Today{Trips: model.New(l).PlanTrips(model.Times{{9, 29}, {31, 51}, {10, 30}, {30, 50}})}
	near := plan.Near{MaxShift: &maxShift}
	found, err := advice.Find(tb.Context(), l, now, vehsched.Options{Near: near, Threads: 1}, nil)
	if err != nil {
		tb.Fatal(err)
	}
	content := report.Content{LinePlan: l, Plan: found.Today, Advice: found, Near: near}
	if step := found.StepFor(found.Vehicles); step != nil {
		content.Plan = step.Plan
	}
	return content
}

func TestBrowserShowsEachStepBeforeAndAfter(t *testing.T) {
	browser := startBrowser(t)
	page := open(browser, t, adviceContent(t, 3))
	page.ExpectCount("main > .toolbar + #steps", 1)
	page.ExpectText("#step h3", "From 4 to 2 vehicles")
	page.ExpectCount("#independent li", 2)
	page.expectTidy()

	page.Click(`svg [data-step="0"] .bar`)
	page.ExpectText("#step h3", "From 4 to 3 vehicles")
	page.ExpectText("#files", "hold the step to 2 vehicles. With --step 3")
	page.ExpectText("#answer .headline", "3 vehicles Chosen step")
	page.ExpectCount("#circulations .vehicle", 3)
	page.expectTidy()
	page.Do(chromedp.Reload())
	page.ExpectText("#answer .headline", "3 vehicles")
	page.ExpectCount("#circulations .vehicle", 3)
	page.ExpectText("#step .timetables .moved", "07|27|33|53")
	page.ExpectCount("#step path.before", 2)
	page.ExpectCount("#step path.after", 2)
	page.ExpectText("#changed-turns td", "Hill|Red|29|Red at 31|62 min|27|Red at 33|6 min|1 min|new tight")
	page.ExpectText("#changed-waits td", "Hub|Red from Hill|Blue to Harbour|19 min|17 min|−2 min")

	page.Press(`tr[data-step="1"] button`, kb.Enter)
	page.ExpectText("#step h3", "From 4 to 2 vehicles")
	page.ExpectCount("#circulations .vehicle", 2)
	page.Click(`#circulations .trip[data-line="1"]`)
	page.startPrinting()
	page.ExpectCount("#step .entry", 2)
	page.ExpectCount(".dim", 0)
	page.ExpectText("#timetables .paper-only", "1 of 2 lines")
	if _, err := chromedp.Call(page.Context, emulation.SetDeviceMetricsOverride, emulation.SetDeviceMetricsOverrideParams{Width: 380, Height: 800}); err != nil {
		t.Fatal(err)
	}
	if width := evaluate[int](page, "document.documentElement.scrollWidth"); width > 380 {
		t.Errorf("on a phone the page is %d pixels wide", width)
	}

	page = open(browser, t, adviceContent(t, 1))
	page.ExpectCount("#steps", 0)
	page.ExpectText("#answer", "Nothing can be saved")
	page.ExpectText("#ways td", "Turn in 1 min less at Hill|3")
}
