package cover

import "github.com/taktfleet/taktfleet/vehsched/internal/model"

// branch decides only models that leave a route unserved, until package bnb is there.
func (s *Master) branch(p *partition, _ int, _ bool, _ int64) (chosen []Circulation, none bool) {
	return nil, p.unserved() != model.None
}
