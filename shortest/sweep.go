package shortest

import (
	"context"
	"math"

	"netpipe/shortest/internal/hierarchy"
	"netpipe/shortest/internal/lanes"
	"netpipe/shortest/internal/sweep"
)

// newSweep prepares the engine that sweeps a hierarchy for many origins at once.
func newSweep(ctx context.Context, p *problem) (*engine, error) {
	h, err := hierarchy.New(ctx, p.graph, hierarchy.Options{
		Sources: p.out.Vertex, Targets: p.in.Vertex, Limit: p.limit, Sweeps: ceilDiv(len(p.Origins), lanes.Width),
	})
	if err != nil {
		return nil, err
	}
	plan := sweep.NewPlan(h, &p.in.Legs, lanes.Kernels()[0])
	return &engine{name: Sweep, kernel: plan.Kernel.Name, batch: lanes.Width, newSearcher: func() searcher {
		return &sweeper{problem: p, Sweeper: plan.NewSweeper(), scratch: make([]float64, p.measures())}
	}}, nil
}

// A sweeper is the sweep engine's searcher.
type sweeper struct {
	*problem
	*sweep.Sweeper
	first   int32     // the origin in the first lane
	wanted  []int32   // listed destinations
	scratch []float64 // a label
}

func (s *sweeper) search(lo, hi int32) {
	s.first, s.wanted = lo, s.wanted[:0]
	for origin := lo; s.Pairs != nil && origin < hi; origin++ {
		for _, pair := range s.byOrigin.Of(origin) {
			s.wanted = append(s.wanted, s.Pairs.Destination[pair])
		}
	}
	if s.Pairs != nil && len(s.wanted) == 0 {
		return
	}
	s.Reset()
	for origin := lo; origin < hi; origin++ {
		for leg := s.out.First[origin]; leg < s.out.First[origin+1]; leg++ {
			s.Start(int(origin-lo), s.out.Vertex[leg], legLabel(s.scratch, &s.out.Legs, leg))
		}
	}
	if s.Pairs != nil {
		s.To(s.wanted)
	} else {
		s.ToAll()
	}
	for origin := lo; origin < hi; origin++ {
		s.recompose(origin)
	}
}

// recompose adds the cells that the compressed network knows nothing of.
func (s *sweeper) recompose(origin int32) {
	lane := int(origin - s.first)
	s.directRuns(origin, s.scratch, func(destination int32, label []float64) float64 {
		s.Offer(lane, destination, label)
		return s.limit
	})
	for _, destination := range s.self(origin) {
		s.Set(lane, destination, s.diagonal(origin))
	}
}

func (s *sweeper) row(origin int32, r *row) {
	r.reset()
	labels, stride := s.Lane(int(origin - s.first))
	add := func(destination int32) {
		for m := range s.scratch {
			s.scratch[m] = labels[int(destination)*stride+m*lanes.Width]
		}
		r.add(destination, s.scratch)
	}
	limit := s.limit
	if s.Pairs == nil {
		for destination := range len(s.Destinations) {
			if labels[destination*stride] <= limit {
				add(int32(destination))
			}
		}
		return
	}
	s.wanted = s.listed(origin, s.wanted)
	for _, destination := range s.wanted {
		if labels[int(destination)*stride] <= limit {
			add(destination)
		}
	}
}

func (s *sweeper) fill(lo, hi int32, values [][]float64) (nulls bool) {
	labels, stride := s.Lane(int(lo - s.first))
	for m, measure := range s.graph.Measures {
		divisor := math.Pow10(max(measure.Decimals, 0))
		nulls = s.Kernel.Transpose(values[m], labels[m*lanes.Width:], stride, int(hi-lo), len(s.Destinations), divisor)
		if measure.Decimals < 0 {
			for i, units := range values[m] {
				values[m][i] = measure.Value(units)
			}
		}
	}
	return nulls
}
