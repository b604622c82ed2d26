package netzgrafik_test

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func eachFile(t *testing.T, test func(t *testing.T, text []byte)) {
	t.Run("small", func(t *testing.T) { test(t, small(t)) })
	for _, name := range []string{"all-frequencies", "olten-luzern", "swiss-long-distance", "with-one-way-runs"} {
		t.Run(name, func(t *testing.T) { test(t, shared(t, name)) })
	}
}

func shared(t *testing.T, name string) []byte {
	t.Helper()
	text, err := os.ReadFile(testplan.Shared(t, "data/netzgrafik/"+name+".json"))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// moved returns today's plan with each direction of each line at a random time.
func moved(t *testing.T, in *format.Input, rng *rand.Rand) *plan.Plan {
	t.Helper()
	m := model.New(in.LinePlan)
	times, err := m.TimesOf(formattest.Today(t, in).Trips)
	if err != nil {
		t.Fatal(err)
	}
	for _, route := range m.Routes {
		by := rng.IntN(m.Period)
		for _, events := range times[route.FirstTrip:][:route.Frequency] {
			for i := range events {
				events[i] += by
			}
		}
	}
	served := slices.DeleteFunc(m.PlanTrips(times), func(trip plan.Trip) bool { return strings.HasPrefix(trip.Line, "empty") })
	result, err := vehsched.Count(t.Context(), in.LinePlan, served)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// trains lists the trips in service, whatever their repetition's number.
func trains(timetable []plan.Trip) []string {
	var all []string
	for _, trip := range timetable {
		if text, err := json.Marshal(trip.Calls); err == nil && !strings.HasPrefix(trip.Line, "empty") {
			all = append(all, trip.Line+string(text))
		}
	}
	slices.Sort(all)
	return all
}

var labels = regexp.MustCompile(`,\s*"(labelIds|labels|labelGroups)" ?: \[[^]]*]`)

func withoutLabels(text []byte) []byte { return labels.ReplaceAll(text, nil) }

func TestTodaysPlanChangesOnlyTheLabels(t *testing.T) {
	eachFile(t, func(t *testing.T, text []byte) {
		in := read(t, text, format.Options{})
		if file := formattest.Write(t, format.Netzgrafik, in, formattest.Today(t, in), format.WriteOptions{}); !bytes.Equal(withoutLabels(file.Data), withoutLabels(text)) {
			t.Error("the file changed")
		}
	})
}

// changeable matches all that writing may change or add.
var changeable = regexp.MustCompile(`"(time|consecutiveTime|frequencyId)": [\d.]+|,\s*"(source|target)Symmetry": \w+|` +
	`,\s*"backwardTravelTime": {[^}]*}|, {\s*"id": \d+,[^{}]*"120\+\d+"[^{}]*}`)

func TestAnyTimesAreReadBackAndAllElseIsKept(t *testing.T) {
	options := format.Options{Headway: "0", DwellAllowance: "0"}
	eachFile(t, func(t *testing.T, text []byte) {
		in, rng := read(t, text, options), rand.New(rand.NewPCG(7, 7))
		for range 3 {
			result := moved(t, in, rng)
			file := formattest.Write(t, format.Netzgrafik, in, result, format.WriteOptions{})
			back := read(t, file.Data, options)
			if !slices.Equal(trains(back.Timetable), trains(result.Trips)) {
				t.Fatal("the times changed")
			}
			if got := formattest.Today(t, back).Vehicles; got != result.Vehicles || !reflect.DeepEqual(back.LinePlan, in.LinePlan) {
				t.Errorf("got %d vehicles, want %d, or the line plan changed", got, result.Vehicles)
			}
			if !bytes.Equal(changeable.ReplaceAll(withoutLabels(file.Data), nil), changeable.ReplaceAll(withoutLabels(text), nil)) {
				t.Error("more than the times changed")
			}
		}
	})
}

// editorsView is a file as the editor takes it, which derives consecutive times anew.
func editorsView(text []byte) []byte {
	return bytes.ReplaceAll(text, []byte(`"consecutiveTime"`), []byte(`"ignored"`))
}

func TestWarnsExactlyWhenTheEditorWillShowAnotherHour(t *testing.T) {
	in, rng, warned := read(t, small(t), format.Options{}), rand.New(rand.NewPCG(1, 2)), 0
	const rounds = 40
	for range rounds {
		result := moved(t, in, rng)
		file := formattest.Write(t, format.Netzgrafik, in, result, format.WriteOptions{})
		same := slices.Equal(trains(read(t, editorsView(file.Data), format.Options{}).Timetable), trains(result.Trips))
		if same != (file.Warnings == nil) {
			t.Fatalf("the same in the editor: %t; warnings: %v", same, file.Warnings)
		}
		warned += len(file.Warnings)
	}
	if warned == 0 || warned == rounds {
		t.Errorf("%d warnings in %d rounds", warned, rounds)
	}
}

func TestDerivesTheHoursThatTheEditorSaved(t *testing.T) {
	text := shared(t, "swiss-long-distance")
	saved := read(t, bytes.ReplaceAll(text, []byte(`Symmetry": true`), []byte(`Symmetry": false`)), format.Options{})
	if !slices.Equal(trains(read(t, editorsView(text), format.Options{}).Timetable), trains(saved.Timetable)) {
		t.Error("the derived hours differ from the saved ones")
	}
}

func TestOnlyANetzgrafikCanBeWrittenBack(t *testing.T) {
	in := &format.Input{LinePlan: read(t, small(t), format.Options{}).LinePlan}
	if _, err := format.Write(t.Context(), format.Netzgrafik, in, nil, format.WriteOptions{}); err == nil {
		t.Error("no error")
	}
}
