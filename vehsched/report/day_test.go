package report_test

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// tightTurns has two routes that each publish one bus, which has 4 minutes to turn at one end and needs 5.
// A coach runs twice from the hub, and returns empty.
func tightTurns() *day.Service {
	s := &day.Service{Name: "<Town>", Date: "2026-03-02", Fleets: []day.Fleet{{Name: "bus"}, {Name: "coach", EmptySpeed: 30}}, Turnaround: day.Turnaround{Seconds: 300}}
	for i, name := range []string{"Hub</script>", "North", "South", "Far", "Away"} {
		s.Stops = append(s.Stops, day.Stop{ID: name, Name: name, Lat: float64(i) / 50, Placed: true, Station: i, Terminal: i})
	}
	add := func(route, from, to, minute int, block string) {
		s.Trips = append(s.Trips, day.Trip{ID: fmt.Sprint("t", len(s.Trips)), Route: route, Departure: 60 * minute, Block: block,
			Calls: []day.Call{{Stop: from}, {Stop: to, Arrival: 24 * 60, Departure: 24 * 60}}})
	}
	s.Routes = []day.Route{{ID: "1", Name: "1"}, {ID: "2", Name: "2"}, {ID: "X", Name: "X", Fleet: 1}}
	for hour := 6; hour < 22; hour++ {
		for route := range 2 {
			add(route, 3*route, 3*route+1, 60*hour, fmt.Sprint("b", route))
			add(route, 3*route+1, 3*route, 60*hour+32, fmt.Sprint("b", route))
		}
	}
	add(2, 0, 2, 400, "x")
	add(2, 0, 2, 500, "x")
	return s
}

func TestADayInTheBrowser(t *testing.T) {
	browser := startBrowser(t)
	stairs, err := day.Savings(t.Context(), tightTurns(), day.Options{MaxShift: 3})
	if err != nil {
		t.Fatal(err)
	}
	show := func(content report.Day) *tab {
		var page bytes.Buffer
		if err := report.WriteDay(&page, content); err != nil {
			t.Fatal(err)
		}
		return openPage(browser, t, page.Bytes())
	}
	choose := func(page *tab, list string, index int) {
		evaluate[bool](page, fmt.Sprintf(`(list => { list.selectedIndex = %d; return list.dispatchEvent(new Event("change")); })(document.querySelector(%q))`, index, list))
	}

	page := show(report.Day{Savings: stairs})
	page.ExpectText("#answer", "3 vehicles Proven minimal")
	page.ExpectText("#answer .figures", "5 vehicles under these rules")
	page.ExpectText("#in-use .legend", "Published blocks: up to 3")
	page.ExpectCount("#blocks .block", 3)
	page.ExpectCount("#blocks .shifted", 32)
	page.ExpectCount(".block .empty", 1)
	page.ExpectText("#empty-runs", "Hub</script>")
	page.expectTidy()
	choose(page, "select.version", 1)
	page.ExpectCount("#blocks .shifted", 0)
	choose(page, "select.route", 3)
	page.ExpectCount("#blocks .trip", 2)
	page.Click("#steps .step")
	page.ExpectCount("#shifts", 0)
	page.ExpectText("#answer .headline", "3 vehicles Today")
	page.ExpectText("#files", "hold the step to 3 vehicles")
	page.Do(chromedp.Reload())
	page.ExpectText("#answer .headline", "3 vehicles Today")

	page = show(report.Day{Plan: stairs.Unshifted, Notes: []string{"a note"}})
	page.ExpectText("#remarks", "--turnaround today")
	page.ExpectText("#notes", "a note")
	page.ExpectText("#proof", "two of these 5 trips")
	page.ExpectCount("#steps", 0)
	choose(page, "select.version", 1)
	page.ExpectText("#blocks h3", "Published blocks: 3 blocks")
	page.expectTidy()
}

func TestADayWithoutBlocksIsRefused(t *testing.T) {
	var page bytes.Buffer
	for _, content := range []report.Day{{}, {Savings: &day.Staircase{}}, {Savings: &day.Staircase{Steps: []day.Step{{}}}}} {
		err := errors.Join(report.WriteDay(&page, content), report.WriteDaySummary(&page, content))
		if err == nil || page.Len() > 0 {
			t.Errorf("got %v and %d bytes", err, page.Len())
		}
	}
}

func openDay(t *testing.T, s *day.Service) *tab {
	t.Helper()
	p, err := day.Blocks(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	var page bytes.Buffer
	if err := report.WriteDay(&page, report.Day{Plan: p}); err != nil {
		t.Fatal(err)
	}
	return openPage(startBrowser(t), t, page.Bytes())
}

func TestADaysTripsAreFoundAndTheirBlocksListed(t *testing.T) {
	s := tightTurns()
	s.Trips[len(s.Trips)-1].Name = "4711"
	page := openDay(t, s)
	page.ExpectText("#by-fleet", "4 for bus and 1 for coach")
	page.ExpectText("#in-use .lead", "The busiest time is 06:40, with 3 trips")
	page.ExpectText("#blocks .legend", "XStandingEmpty run")
	for query, want := range map[string]int{"4711": 1, "471": 0, "south": 1, "north 06:10": 1, "06:45": 3} {
		evaluate[string](page, `document.getElementById("find").value = ""`)
		page.Press("#find", query)
		page.ExpectCount("#blocks .block", want)
	}
	evaluate[string](page, `document.getElementById("find").value = ""`)
	page.Press("#find", "4711")
	page.ExpectText("#board tbody tr", "Empty run")
	page.ExpectText("#board tr.lit td", "X|4711|08:20|Hub</script>|08:44|South")

	page.Press("#find", strings.Repeat(kb.Backspace, 4))
	first := page.Text("#board h3")
	page.Press(`.block[aria-pressed="true"]`, kb.ArrowDown)
	second := page.Text("#board h3")
	page.Click(`.block[data-block="0"] .trip`)
	if second == first || page.Text("#board h3") != first {
		t.Errorf("the keyboard chose %q after %q, and the mouse %q", second, first, page.Text("#board h3"))
	}
}

func TestEveryBlockIsPrintedAndSaved(t *testing.T) {
	s := tightTurns()
	const more = 150
	for i := range more {
		s.Trips = append(s.Trips, day.Trip{ID: fmt.Sprint("more", i), Departure: 6 * 3600, Calls: s.Trips[0].Calls})
	}
	page := openDay(t, s)
	page.ExpectCount("#blocks .block", 140)
	if saved := bytes.Count(page.Download("#blocks .save"), []byte(`class="block"`)); saved <= more {
		t.Errorf("the saved chart has %d blocks", saved)
	}
	page.startPrinting()
	if printed := page.Count("#blocks .block"); printed <= more {
		t.Errorf("%d blocks are printed", printed)
	}
}

// withBatteries gives the buses of tightTurns a depot and too little range for a day.
func withBatteries() *day.Service {
	s := tightTurns()
	s.Stops = append(s.Stops, day.Stop{ID: "yard", Name: "Yard", Lat: 0.03, Placed: true, Station: 5, Terminal: 5})
	s.Fleets[0].EmptySpeed = 30
	s.Depots = []day.Depot{{ID: "Yard", Stop: 5}}
	s.Vehicles = []day.VehicleType{{ID: "battery", Cost: 1, RangeKm: 40, ChargeKmPerHour: 60}}
	return s
}

func TestDepotsRangeAndRunningBoards(t *testing.T) {
	p, err := day.Search{Effort: 1, Threads: 1}.Blocks(t.Context(), withBatteries())
	if err != nil {
		t.Fatal(err)
	}
	var html, summary bytes.Buffer
	if err := errors.Join(report.WriteDay(&html, report.Day{Plan: p}), report.WriteDaySummary(&summary, report.Day{Plan: p})); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(summary.String(), "of the type battery from the depot Yard") {
		t.Error("the summary lacks the depot")
	}
	page := openPage(startBrowser(t), t, html.Bytes())
	page.ExpectText("#depots td", fmt.Sprintf("Yard|battery|%d|", len(p.Blocks)))
	page.ExpectCount("#depots .range", len(p.Blocks))
	page.ExpectText("#board tbody tr:first-child", "From the depot")
	page.ExpectText("#board tbody tr:last-child", "To the depot")
	page.expectTidy()
	evaluate[bool](page, `Boolean(layOutBoards(day.plans[0], range(day.plans[0].blocks.length)))`)
	printed, err := chromedp.Call(page.Context, cdppage.PrintToPDF, cdppage.PrintToPDFParams{PreferCSSPageSize: new(true)})
	if err != nil {
		t.Fatal(err)
	}
	if pages := len(regexp.MustCompile(`/Type /Page\b`).FindAll(printed.Data, -1)); pages != len(p.Blocks) {
		t.Errorf("%d running boards take %d pages", len(p.Blocks), pages)
	}
}
