package day

// ImpossibleTurns returns the turns of the published blocks that no vehicle can make: the
// next trip leaves before the last has arrived, or from too far away. Blocks that do
// not stand for vehicles have none, and neither has a service that is not valid.
func (s *Service) ImpossibleTurns() []Link {
	if s.Published().Blocks == nil {
		return nil
	}
	var turns []Link
	blocks, _ := s.namedBlocks()
	for _, block := range blocks {
		for i, next := range block[1:] {
			if s.gap(block[i], next) < 0 || s.impossible(block[i], next) {
				turns = append(turns, Link{From: block[i], To: next})
			}
		}
	}
	return turns
}
