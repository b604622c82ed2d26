package lineplan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

func (v *validator) lines() {
	if len(v.Lines) == 0 {
		v.fail(root, "lines", "the line plan has no lines")
	}
	seen := make(map[string]bool, len(v.Lines))
	for i, line := range v.Lines {
		at := entry("line", i, line.ID)
		v.id(at, "id", line.ID)
		if seen[line.ID] {
			v.fail(at, "id", "another line has the same id")
		}
		seen[line.ID] = true
		if line.Frequency != 0 {
			v.within(at, "frequency", line.Frequency, 1, MaxFrequency)
		}
		v.spacing(at, line.Spacing)
		v.time(at, "turnaround", line.Turnaround)
		v.time(at, "turnaround_after", line.TurnaroundAfter.Forward)
		v.time(at, "turnaround_after", line.TurnaroundAfter.Backward)
		v.time(at, "reserve_after", line.ReserveAfter.Forward)
		v.time(at, "reserve_after", line.ReserveAfter.Backward)
		v.symmetry(at, &line)
		v.calls(at, "forward", line.Forward)
		if len(line.Backward) > 0 && line.OneWay {
			v.fail(at, "backward", "a one_way line cannot have backward calls")
		} else if len(line.Backward) > 0 {
			v.calls(at, "backward", line.Backward)
		}
	}
}

func (v *validator) calls(line place, direction string, calls []Call) {
	if len(calls) < 2 {
		v.fail(line, direction, fmt.Sprintf("%s needs at least 2 calls, and has %d", direction, len(calls)))
		return
	}
	var least int64
	for i, call := range calls {
		at := func() (jsonfile.Path, string) {
			path, words := line()
			return append(path, direction, jsonfile.Index(i)), words + ", " + callWords(direction, i, call)
		}
		v.id(at, "stop", call.Stop)
		v.duration(at, "run", call.Run)
		v.duration(at, "dwell", call.Dwell)
		if call.Track != "" && !v.full() {
			v.namedTrack(at, calls, i)
		}
		if i > 0 && call.Run == nil {
			v.fail(at, "run", fmt.Sprintf("run is missing: the time from %q", calls[i-1].Stop))
		} else if i > 0 {
			least += int64(min(call.Run.Min, MaxDuration))
		}
		if i > 0 && i+1 < len(calls) {
			least += int64(min(cmp.Or(call.Dwell, &v.Defaults.Dwell).Min, MaxDuration))
		}
	}
	if least > maxTripTime {
		v.fail(line, direction, fmt.Sprintf("a %s trip takes at least %d units, above the limit of %d", direction, least, maxTripTime))
	}
}

func callWords(direction string, index int, call Call) string {
	return fmt.Sprintf("%s call %d at %q", direction, index+1, call.Stop)
}

func (v *validator) namedTrack(at place, calls []Call, i int) {
	call := calls[i]
	track, known := v.named[call.Track]
	if !known {
		hint := suggest.Hint(call.Track, slices.Sorted(maps.Keys(v.named)))
		v.fail(at, "track", fmt.Sprintf("unknown track %q: no entry in tracks has that id%s", call.Track, hint))
	} else if i > 0 && keyOf("", track.From, track.To) != keyOf("", calls[i-1].Stop, call.Stop) {
		v.fail(at, "track", fmt.Sprintf("track %q joins stops %q and %q, but the line runs from %q to %q",
			call.Track, track.From, track.To, calls[i-1].Stop, call.Stop))
	}
}
