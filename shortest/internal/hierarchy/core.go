package hierarchy

import (
	"math"

	"netpipe/network"
	"netpipe/shortest/internal/dijkstra"
)

// worthwhile reports whether a round like the last, which took so much work and
// began with so many vertices, would save the sweeps more than it costs. The
// constants are fitted to road networks, where the total is flat around them.
func (c *contraction) worthwhile(work, before int) bool {
	const setUp = 6 // ordering the core and planning its steps, in sweeps
	vertices, arcs := float64(c.g.Vertices()), float64(c.g.Arcs())
	passes := 1 + math.Sqrt(vertices)/8
	sweeps := float64(c.Sweeps*len(c.g.Weight) + setUp)
	saved := (1 - vertices/float64(before)) * sweeps * passes * (arcs + 2*vertices)
	return saved > 3*float64(work)
}

// coreOrder returns a graph's vertices by their distance from an outlying one.
// Best paths seldom change direction in that order, so that few passes over it,
// forward and back, find them all.
func coreOrder(g *network.Graph) []int32 {
	order, placed := make([]int32, 0, g.Vertices()), make([]bool, g.Vertices())
	zero := make([]float64, len(g.Weight))
	scout, search := dijkstra.New(g.Vertices(), len(zero)), dijkstra.New(g.Vertices(), len(zero))
	// Neither search is ever reset, so each visits a vertex once.
	settle := func(s *dijkstra.Search, from int32, visit func(v int32)) {
		if math.IsInf(s.Label(from)[0], 1) {
			s.Offer(from, zero)
		}
		for v, ok := s.Next(math.MaxFloat64); ok; v, ok = s.Next(math.MaxFloat64) {
			s.Relax(g, v)
			clear(s.Label(v)) // nothing can better it now
			visit(v)
		}
	}
	place := func(v int32) { order, placed[v] = append(order, v), true }
	for v := range int32(g.Vertices()) {
		if !placed[v] {
			outlier := v
			settle(scout, v, func(w int32) { outlier = w })
			settle(search, outlier, place)
			settle(search, v, place)
		}
	}
	return order
}
