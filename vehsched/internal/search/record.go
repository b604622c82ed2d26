package search

// origin is where an attempt starts.
type origin int

const (
	fromBest     origin = iota // the best schedule, less a vehicle
	fromClasses                // a new draft with each frequency kept apart
	fromProposal               // the cover loop's circulations
	origins
)

// record is what a local search has learnt from its failed attempts on one component.
type record [origins]failures

type failures struct {
	work int64
	// waste is that work, counted the more the further it stayed from a plan.
	// How close an attempt came says far more than that it failed.
	waste float64
}

// add records an attempt that at its closest lacked some ticks.
func (f *failures) add(work int64, closest float64) {
	f.work, f.waste = f.work+work, f.waste+float64(work)*(2+closest)*(2+closest)
}

// waste returns what speaks against another attempt from an origin; it is never zero.
func (r *record) waste(from origin) float64 {
	// A new draft throws away how the component fits the others, so its near misses mean less.
	const draftHandicap = 6
	if from == fromClasses {
		return draftHandicap * (r[from].waste + 1)
	}
	return r[from].waste + 1
}

// succeed forgets some of what was learnt, since the next vehicle is another question.
func (r *record) succeed() {
	for i, f := range r {
		r[i] = failures{f.work / 2, f.waste / 2}
	}
}
