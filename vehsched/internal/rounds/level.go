package rounds

// level turns shares into portions of one thread: in proportion, up to a cap.
type level struct {
	perShare, most float64
}

func (l level) portion(share float64) float64 {
	return min(l.most, l.perShare*share)
}

// A cap keeps the longest turn short of a whole round. A unit of work takes longer
// in some tasks than in others, and the rest must outlast the slowest. That needs
// less room where each thread has a leading task, since those are mostly alike.
const (
	usualCap   = 0.8
	leadersCap = 0.92
)

// fillLevel returns the level at which the portions add up to the threads, or
// at which each task has a thread of its own. What the cap takes from the large
// shares goes to the small ones.
func fillLevel(shares []float64, threads int) level {
	ready, largest := 0, 0.0
	for _, share := range shares {
		if share > 0 {
			ready++
		}
		largest = max(largest, share)
	}
	leaders := 0
	for _, share := range shares {
		if share == largest {
			leaders++
		}
	}
	most := usualCap
	if leaders >= threads {
		most = leadersCap
	}
	l := level{most: min(1, max(most, float64(threads)/float64(max(1, ready))))}
	for {
		left, uncapped := float64(threads), 0.0
		for _, share := range shares {
			if l.perShare*share >= l.most {
				left -= l.most
			} else {
				uncapped += share
			}
		}
		if uncapped == 0 || left/uncapped <= l.perShare {
			return l
		}
		l.perShare = left / uncapped
	}
}
