package day

import (
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// Published is what the trips' own blocks say about today's vehicles.
type Published struct {
	// Vehicles is the most blocks that are out at once. It is 0 unless they stand
	// for the vehicles of the whole day.
	Vehicles int
	// Blocks are those that stand for vehicles, each with its trips in order. Some
	// routes may have them although Vehicles is 0.
	Blocks [][]int
	// Note says why Vehicles is 0, or what was assumed for it. It may be empty.
	Note string

	garbled bool // the blocks are no sequences of trips
}

// Published judges whether a block means a vehicle. Many feeds use it only to tell
// passengers that they may stay seated. Such blocks are short, so that the day has
// over three times as many as are ever out at once, or each has one trip. Nor are blocks
// vehicles if over a tenth of them overlap, or over a tenth of the trips have none.
func (s *Service) Published() Published {
	const (
		mostPerVehicle = 3  // blocks: a peak, a midday and a peak
		fewStrays      = 10 // one in so many
	)
	if s.validate() != nil {
		return Published{}
	}
	named, unnamed := s.namedBlocks()
	var blocks [][]int
	overlapping := 0
	for _, block := range named {
		parts := s.withoutOverlap(block)
		blocks, overlapping = append(blocks, parts...), overlapping+min(len(parts)-1, 1)
	}
	switch atOnce := mostOf(s.InUse(blocks)); {
	case named == nil:
		return Published{Note: "the feed has no block_id, so the fleet that the operator runs is not known"}
	case overlapping*fewStrays > len(named):
		return Published{Note: fmt.Sprintf("block_id does not mean a vehicle in this feed: %d of %s have trips that overlap",
			overlapping, words.Count(len(named), "block")), garbled: true}
	case len(blocks) > mostPerVehicle*atOnce || len(blocks) > atOnce && len(blocks)+len(unnamed) == len(s.Trips):
		return Published{Note: fmt.Sprintf("block_id does not mean a vehicle in this feed: %s share %s, of which at most %d are out at once",
			words.Count(len(s.Trips)-len(unnamed), "trip"), words.Count(len(blocks), "block"), atOnce)}
	case len(unnamed)*fewStrays > len(s.Trips):
		return Published{Blocks: blocks, Note: fmt.Sprintf("%d of %s have no block_id, so the fleet that the operator runs is not known",
			len(unnamed), words.Count(len(s.Trips), "trip"))}
	}
	p := Published{Blocks: blocks}
	for _, trip := range unnamed {
		p.Blocks = append(p.Blocks, []int{trip})
	}
	if p.Vehicles = mostOf(s.InUse(p.Blocks)); overlapping+len(unnamed) > 0 {
		p.Note = fmt.Sprintf("the published fleet counts further vehicles for %s without block_id and %s whose trips overlap",
			words.Count(len(unnamed), "trip"), words.Count(overlapping, "block"))
	}
	return p
}

// namedBlocks groups the trips by their published block, in order of time.
func (s *Service) namedBlocks() (blocks [][]int, unnamed []int) {
	index := map[string]int{}
	for trip, t := range s.Trips {
		if t.Block == "" {
			unnamed = append(unnamed, trip)
			continue
		}
		if _, known := index[t.Block]; !known {
			index[t.Block], blocks = len(blocks), append(blocks, nil)
		}
		blocks[index[t.Block]] = append(blocks[index[t.Block]], trip)
	}
	for _, block := range blocks {
		slices.SortFunc(block, s.byTime)
	}
	return blocks, unnamed
}

// withoutOverlap splits a block among as many vehicles as it needs at once.
func (s *Service) withoutOverlap(block []int) (parts [][]int) {
	for _, trip := range block {
		at := slices.IndexFunc(parts, func(part []int) bool { return s.Trips[part[len(part)-1]].Arrival() <= s.Trips[trip].Departure })
		if at < 0 {
			at, parts = len(parts), append(parts, nil)
		}
		parts[at] = append(parts[at], trip)
	}
	return parts
}

// Level is a number of vehicles that holds from a time until that of the next level.
type Level struct{ Time, Vehicles int }

// InUse counts blocks, given as their trips in order, from the first departure up to the last arrival.
func (s *Service) InUse(blocks [][]int) []Level {
	var spans [][2]int
	for _, block := range blocks {
		if len(block) > 0 && within(s.Trips, block...) {
			spans = append(spans, s.span(block))
		}
	}
	return levels(spans)
}

func (s *Service) span(block []int) [2]int {
	start := s.Trips[block[0]].Departure
	return [2]int{start, max(s.Trips[block[len(block)-1]].Arrival(), start+1)}
}

func levels(spans [][2]int) (levels []Level) {
	changes := map[int]int{}
	for _, span := range spans {
		changes[span[0]]++
		changes[span[1]]--
	}
	vehicles := 0
	for _, time := range slices.Sorted(maps.Keys(changes)) {
		if vehicles += changes[time]; changes[time] != 0 {
			levels = append(levels, Level{time, vehicles})
		}
	}
	return levels
}

func mostOf(levels []Level) (most int) {
	for _, level := range levels {
		most = max(most, level.Vehicles)
	}
	return most
}

// publishedTurns returns the trips that follow each other in a published block,
// whether that means a vehicle or only that passengers may stay seated.
func (s *Service) publishedTurns() (turns []Link) {
	named, _ := s.namedBlocks()
	for _, block := range named {
		turns = append(turns, turnsOf(s.withoutOverlap(block))...)
	}
	return turns
}

func turnsOf(blocks [][]int) (turns []Link) {
	for _, block := range blocks {
		for i, trip := range block[1:] {
			turns = append(turns, Link{block[i], trip})
		}
	}
	return turns
}
