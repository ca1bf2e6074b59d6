package fingerprint

import (
	"slices"

	"netpipe/analyze/internal/budget"
	"netpipe/internal/components"
)

// A search finds canonical orders. Three things keep it short on a road network.
// Refinement leaves few pretenders. What it cannot tell apart falls into pieces,
// such as twin dead ends, that are ordered one by one instead of in every
// combination. And a pretender that a symmetry maps to another is not tried.
type search struct {
	meter   *budget.Meter
	choices int // the times that there were pretenders to choose from
}

// An effort says which pretenders are tried.
type effort int

const (
	firstPretender effort = iota // quick, but only good for finding symmetries
	everyPretender               // canonical
)

// maxProbes is the most outcomes kept at one choice for finding symmetries.
const maxProbes = 16

// label returns an order of the vertices that keeps to a refined partition.
// Once the meter has stopped, the order is arbitrary.
func (s *search) label(g *graph, p *partition, e effort) []int32 {
	if p.cells == g.vertices() || !s.meter.Spend(50*(g.vertices()+len(g.arcs))) {
		return p.order
	}
	pieces := divide(g, p)
	if len(pieces[0].vertices) == g.vertices() {
		return s.choose(g, p, e)
	}
	outcomes := make([]outcome, len(pieces))
	for i, piece := range pieces {
		order := s.label(piece.graph, s.coloured(piece.graph, piece.colours), e)
		outcomes[i] = piece.graph.outcome(order, piece.colours)
		for at, v := range order {
			order[at] = piece.vertices[v]
		}
	}
	// Pieces with equal certificates can be exchanged, so their order is no matter.
	slices.SortStableFunc(outcomes, compareOutcomes)
	order, filled := slices.Clone(p.order), make([]int32, g.vertices())
	for _, o := range outcomes {
		for _, v := range o.order {
			cell := p.cell[v]
			order[cell+filled[cell]] = v
			filled[cell]++
		}
	}
	return order
}

// choose singles out each pretender in turn, and returns the order with the greatest outcome.
func (s *search) choose(g *graph, p *partition, e effort) []int32 {
	s.choices++
	pretenders := slices.Sorted(slices.Values(p.members(p.smallest())))
	if e == firstPretender {
		return s.label(g, s.singledOut(g, p, pretenders[0]), e)
	}
	finish := func(q *partition, e effort) outcome {
		s.meter.Spend(10 * (g.vertices() + len(g.arcs)))
		return g.outcome(s.label(g, q, e), p.cell)
	}
	best, orbits := outcome{order: p.order}, components.NewSets(g.vertices())
	var tried []int32
	var probes []outcome
	for _, v := range pretenders {
		if s.meter.Err() != nil || sharesOrbit(orbits, v, tried) {
			continue
		}
		tried = append(tried, v)
		q, choices := s.singledOut(g, p, v), s.choices
		o := finish(q, firstPretender)
		if i := slices.IndexFunc(probes, func(probe outcome) bool { return compareOutcomes(probe, o) == 0 }); i >= 0 {
			unite(orbits, probes[i].order, o.order)
			continue
		}
		if len(probes) < maxProbes {
			probes = append(probes, o)
		}
		if s.choices > choices {
			o = finish(q, everyPretender)
		}
		switch c := compareOutcomes(o, best); {
		case c > 0:
			best = o
		case c == 0:
			unite(orbits, best.order, o.order)
		}
	}
	return best.order
}

// unite joins the orbits that the symmetry from one order to another joins.
func unite(orbits *components.Sets, from, to []int32) {
	for i, v := range from {
		orbits.Union(v, to[i])
	}
}

func sharesOrbit(orbits *components.Sets, v int32, others []int32) bool {
	return slices.ContainsFunc(others, func(w int32) bool { return orbits.Find(w) == orbits.Find(v) })
}

// smallest returns the first of the smallest cells that have a choice of vertex.
func (p *partition) smallest() int32 {
	best := int32(-1)
	for cell := int32(0); int(cell) < len(p.order); cell += p.size[cell] {
		if p.size[cell] > 1 && (best < 0 || p.size[cell] < p.size[best]) {
			best = cell
		}
	}
	return best
}

// A piece is a part of a graph whose order has no bearing on the rest.
type piece struct {
	graph    *graph
	vertices []int32 // per vertex: its number in the whole
	colours  []int32 // per vertex: its cell in the whole
}

// divide returns the connected pieces that the telling arcs make of the vertices
// that share their cells.
func divide(g *graph, p *partition) []piece {
	tells := telling(g, p)
	number := slices.Repeat([]int32{-1}, g.vertices())
	var pieces []piece
	for start := range int32(g.vertices()) {
		if number[start] >= 0 || p.size[p.cell[start]] == 1 {
			continue
		}
		number[start] = 0
		c := piece{graph: &graph{first: []int32{0}}, vertices: []int32{start}}
		for i := 0; i < len(c.vertices); i++ {
			v := c.vertices[i]
			for _, a := range g.out(v) {
				if !tells(v, a) {
					continue
				}
				if number[a.head] < 0 {
					number[a.head], c.vertices = int32(len(c.vertices)), append(c.vertices, a.head)
				}
				c.graph.arcs = append(c.graph.arcs, arc{number[a.head], a.kind})
			}
			c.graph.first, c.colours = append(c.graph.first, int32(len(c.graph.arcs))), append(c.colours, p.cell[v])
		}
		pieces = append(pieces, c)
	}
	return pieces
}

// telling returns a test of whether an arc could tell vertices apart. It cannot
// if arcs of its kind join every vertex of its tail's cell to every other of its head's.
func telling(g *graph, p *partition) func(tail int32, a arc) bool {
	type bundle struct{ from, to, kind int32 }
	counts := map[bundle]int{}
	for v := range int32(g.vertices()) {
		for _, a := range g.out(v) {
			if p.size[p.cell[v]] > 1 || p.size[p.cell[a.head]] > 1 {
				counts[bundle{p.cell[v], p.cell[a.head], a.kind}]++
			}
		}
	}
	return func(tail int32, a arc) bool {
		b := bundle{p.cell[tail], p.cell[a.head], a.kind}
		tails, heads := int(p.size[b.from]), int(p.size[b.to])
		if b.from == b.to {
			heads--
		}
		return tails*heads > 1 && counts[b] < tails*heads
	}
}
