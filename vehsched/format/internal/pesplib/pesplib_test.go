package pesplib

import (
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

const twoActivities = "1; 7; 3; 2; 4; 5\r\n2; 3; 7; 3; 6; 0.5\r\n"

func readText(t *testing.T, text string, period int) (*ean.Network, error) {
	network, _, err := Read(t.Context(), &source.Place{Data: []byte(text)}, "", period)
	return network, err
}

func TestThePeriodIsTheOptionsOrTheFilesOrAnHour(t *testing.T) {
	for _, c := range []struct {
		header       string
		option, want int
	}{{"", 0, 60}, {"# BL2.txt\n# Set-02\n", 20, 20}, {"2 2 30\n", 0, 30}, {"\uFEFF# c\n2 2 30\r\n", 10, 10}} {
		n, err := readText(t, c.header+twoActivities, c.option)
		if err != nil {
			t.Fatal(err)
		}
		if a := n.Activities[1]; n.Period != c.want || n.Events[a.From].ID != 3 || n.Events[a.To].ID != 7 || a.Upper != 6 || a.Weight != 0.5 {
			t.Errorf("%+v: got %+v", c, n)
		}
	}
}

func TestBadFilesNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"3 2 60\n" + twoActivities:         "may be cut short",
		"2 1 60\n" + twoActivities:         "declares 1 events",
		"2 999999999 60\n" + twoActivities: "more events than the limit",
		"2 2 999999\n" + twoActivities:     "above the limit",
		"1 2 60\n1; 1; 2; 5; 4; 1":         "line 2: the lower bound 5 is above",
		"1; 1; 2; 3; 4":                    "line 1: there are 5 values",
		"hello":                            "no PESPlib file",
	} {
		if _, err := readText(t, text, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("2 3 60\n" + twoActivities)
	f.Fuzz(func(t *testing.T, text string) {
		n, err := readText(t, text, 0)
		if err != nil {
			return
		}
		for _, a := range n.Activities {
			if min(a.From, a.To) < 0 || max(a.From, a.To) >= len(n.Events) || a.Lower > a.Upper || n.Period < 1 {
				t.Errorf("got %+v", a)
			}
		}
	})
}
