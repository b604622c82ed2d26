package gtfs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
)

// feed is the text of each file, by name without ".txt".
type feed map[string]string

// newFeed has no trips. Its stops A, B, C and D lie 1.1 km apart, and A2 is 56 m from A.
func newFeed() feed {
	return feed{
		"agency":     "agency_id,agency_name,agency_url,agency_timezone\nn,North,https://example.com,Europe/Oslo\ns,South,https://example.com,Europe/Oslo\n",
		"stops":      "stop_id,stop_name,stop_lat,stop_lon,parent_station\nA,A,50,8,\nA2,A2,50.0005,8,\nB,B,50.01,8,\nC,C,50.02,8,\nD,D,50.03,8,\n",
		"routes":     "route_id,agency_id,route_short_name,route_type\nr1,n,1,3\nr2,s,2,3\nrT,n,T,900\n",
		"calendar":   "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nall,1,1,1,1,1,1,1,20240902,20240929\n",
		"trips":      "route_id,service_id,trip_id\n",
		"stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n",
	}
}

// add adds a trip with the ID "ROUTE-FIRSTSTOP-START". Calls are "STOP:MINUTES" from the
// start, and a call without minutes has no time.
func (f feed) add(route string, start int, calls string) feed {
	first, _, _ := strings.Cut(calls, ":")
	id := fmt.Sprintf("%s-%s-%d", route, first, start)
	f["trips"] += route + ",all," + id + "\n"
	for i, call := range strings.Fields(calls) {
		stop, after, _ := strings.Cut(call, ":")
		clock, minutes := "", 0
		if _, err := fmt.Sscan(after, &minutes); err == nil {
			clock = fmt.Sprintf("%d:%02d:00", (start+minutes)/60, (start+minutes)%60)
		}
		f["stop_times"] += fmt.Sprintf("%s,%s,%s,%s,%d\n", id, clock, clock, stop, 10*i)
	}
	return f
}

// every adds trips for six hours.
func (f feed) every(interval int, route string, first int, calls string) feed {
	for start := first; start < first+360; start += interval {
		f.add(route, start, calls)
	}
	return f
}

// hourly is a line between A and B that one vehicle can run, from 08:00.
func hourly() feed {
	return newFeed().every(60, "r1", 480, "A:0 B:20").every(60, "r1", 510, "B:0 A:20")
}

func (f feed) with(file, text string) feed {
	f[file] += text
	return f
}

func (f feed) replace(file, old, text string) feed {
	f[file] = strings.Replace(f[file], old, text, 1)
	return f
}

func (f feed) save(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range f {
		if !strings.Contains(name, ".") {
			name += ".txt"
		}
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func (f feed) read(t *testing.T, options format.Options) *format.Input {
	t.Helper()
	return formattest.Read(t, f.save(t), options)
}

// outline gives each line as its stops, "=" or ">" for two ways or one, and its frequency.
func outline(in *format.Input) string {
	var lines []string
	for _, line := range in.LinePlan.Lines {
		text := ""
		for _, call := range line.Forward {
			text += call.Stop
		}
		text += map[bool]string{false: "=", true: ">"}[line.OneWay] + fmt.Sprint(line.Frequency)
		if line.Empty {
			text += "(empty)"
		} else if line.Spacing != "" {
			text += "(" + string(line.Spacing) + ")"
		}
		lines = append(lines, text)
	}
	return fmt.Sprint(in.LinePlan.Period, ": ", strings.Join(lines, " "))
}
