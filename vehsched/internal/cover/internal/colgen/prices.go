package colgen

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/partition"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// prices prove that every cover costs at least floor, and at least floor plus the
// reduced cost of any circulation in it. Nil gains price each trip at its time.
type prices struct {
	gains []listing.Gain
	floor float64
}

func (r *Relaxation) gainsOf(duals []float64) []listing.Gain {
	of := func(route int) float64 {
		if route == model.None {
			return 0
		}
		price := 0.0
		if row, has := r.rows.Index[route]; has {
			price = duals[row]
		}
		return price - float64(r.M.Routes[route].MinTime)/float64(r.M.Period)
	}
	gains := make([]listing.Gain, len(r.Links))
	for i, link := range r.Links {
		g := listing.Gain{Forward: of(link.Forward), Backward: of(link.Backward)}
		if link.Paired {
			g.Forward = (g.Forward + g.Backward) / 2
			g.Backward = g.Forward
		}
		gains[i] = g
	}
	r.level(gains)
	return gains
}

// level moves gain from the trips that leave a terminal to those that reach it.
// No balanced set notices, and the lister prunes better when gains are small.
func (r *Relaxation) level(gains []listing.Gain) {
	const sweeps = 10
	for range sweeps {
		for terminal := range r.Touching {
			sum, count := 0.0, 0.0
			r.eachEnd(terminal, gains, func(value *float64, sign float64) { sum, count = sum+sign**value, count+1 })
			r.eachEnd(terminal, gains, func(value *float64, sign float64) { *value -= sign * sum / count })
		}
	}
}

// eachEnd visits the gains of the unpaired routes that leave (1) or reach (-1) a terminal.
func (r *Relaxation) eachEnd(terminal int, gains []listing.Gain, visit func(value *float64, sign float64)) {
	for _, i := range r.Touching[terminal] {
		link, sign := &r.Links[i], 1.0
		if link.Paired || link.From == link.To {
			continue
		}
		if link.To == terminal {
			sign = -1
		}
		visit(&gains[i].Forward, sign)
		if link.Backward != model.None {
			visit(&gains[i].Backward, -sign)
		}
	}
}

// PricesOf returns the best prices by row. The row of a paired link stands for both routes.
func (r *Relaxation) PricesOf(rows partition.Rows) []float64 {
	prices := make([]float64, len(rows.Routes))
	for i, link := range r.Links {
		var g listing.Gain
		if r.best.gains != nil {
			g = r.best.gains[i]
		}
		row := rows.Index[link.Forward]
		prices[row] += float64(r.M.Routes[link.Forward].MinTime)/float64(r.M.Period) + g.Forward
		if link.Backward == model.None {
			continue
		}
		if !link.Paired {
			row = rows.Index[link.Backward]
		}
		prices[row] += float64(r.M.Routes[link.Backward].MinTime)/float64(r.M.Period) + g.Backward
	}
	return prices
}
