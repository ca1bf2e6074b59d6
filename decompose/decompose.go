// Package decompose splits a graph into a compressed network and a table of
// partial costs, after Freeth, Compression Methods for Graph Algorithms (1985),
// chapter 4.
//
// A vertex is simple when it has exactly two neighbours and traffic only passes
// through it: one arc in and one out, or two of each. The rest are junctions. A
// branch is a chain of simple vertices from a junction to a junction, taken in
// one direction, so a two-way street is two branches. Each branch becomes one
// arc of the compressed network, except a polygon, which returns to its start.
//
// Any path is part of a branch, whole branches, and part of a branch, so one
// decomposition serves any zones. Making it takes time linear in the graph.
package decompose

import (
	"slices"

	"netpipe/internal/parallel"
	"netpipe/network"
)

// A Decomposition is a graph in compressed form. It is plain data: it may be
// stored and loaded field by field, and then checked with [Decomposition.Validate].
type Decomposition struct {
	Vertices   int            // in the original graph
	Junctions  []int32        // per junction: its vertex, ascending
	Compressed *network.Graph // its vertices are the junctions; it may have parallel arcs
	Partials   Partials
}

// Partials is the partial-cost table. It has a row for each simple vertex and
// direction of travel, in ascending order of vertex.
type Partials struct {
	Vertex     []int32
	Branch     []int32 // its arc in the compressed network; polygons are numbered on from the last arc
	Step       []int32 // the number of arcs from the branch's start, at least 1
	Start, End []int32 // the junctions that the branch leaves and reaches

	// Per measure and row, in whole units: the sums from Start to the vertex,
	// and from the vertex to End.
	FromStart, ToEnd [][]float64
}

// Junction returns the junction at a vertex, or false if the vertex is simple.
func (d *Decomposition) Junction(vertex int32) (int32, bool) {
	j, ok := slices.BinarySearch(d.Junctions, vertex)
	return int32(j), ok
}

// Rows returns the range of a vertex's rows: one or two, or none for a junction.
func (p *Partials) Rows(vertex int32) (lo, hi int) {
	lo, _ = slices.BinarySearch(p.Vertex, vertex)
	for hi = lo; hi < len(p.Vertex) && p.Vertex[hi] == vertex; {
		hi++
	}
	return lo, hi
}

// grain is the fewest items worth handing to another core.
const grain = 4096

// New decomposes a graph.
func New(g *network.Graph) *Decomposition {
	b := builder{g: g, Decomposition: &Decomposition{Vertices: g.Vertices()}}
	simple := findSimple(g)
	b.walkAll(simple)
	// Rings are rare, and cost nothing to find once every other branch is walked.
	if b.promoteRings(simple) {
		b.walkAll(simple)
	}
	b.finishRows()
	b.dropPolygons()
	return b.Decomposition
}

// A builder holds a decomposition in the making. Until dropPolygons, every arc
// out of a junction has its branch in the compressed network.
type builder struct {
	*Decomposition
	g     *network.Graph
	place []int32 // per vertex: its junction, or the complement of its first row
	start []int32 // per branch: its junction
}

// findSimple reports which vertices are simple.
func findSimple(g *network.Graph) []bool {
	type arcsIn struct {
		count int32
		tail  [2]int32 // of the last two
	}
	in := make([]arcsIn, g.Vertices())
	simple := make([]bool, g.Vertices())
	for tail := range int32(len(in)) {
		for _, head := range g.Head[g.FirstOut[tail]:g.FirstOut[tail+1]] {
			in[head].tail[in[head].count&1] = tail
			in[head].count++
		}
	}
	each(len(in), func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			out, tail := g.Head[g.FirstOut[v]:g.FirstOut[v+1]], in[v].tail
			switch {
			case len(out) != int(in[v].count):
			case len(out) == 1:
				simple[v] = out[0] != tail[0]
			case len(out) == 2:
				same := tail == [2]int32{out[0], out[1]} || tail == [2]int32{out[1], out[0]}
				simple[v] = same && out[0] != out[1] && out[0] != v && out[1] != v
			}
		}
	})
	return simple
}

// walkAll follows every branch from its junction.
func (b *builder) walkAll(simple []bool) {
	const abreast = 256 // junctions
	b.allocate(simple)
	each(len(b.Junctions), func(lo, hi int32) {
		var walkers []walker
		for ; lo < hi; lo += abreast {
			walkers = b.setOut(walkers[:0], lo, min(lo+abreast, hi))
			b.walk(walkers)
		}
	})
}

// allocate numbers the junctions and the rows. A simple vertex has a row for
// each arc out of it.
func (b *builder) allocate(simple []bool) {
	g, junctions := b.g, 0
	for _, s := range simple {
		if !s {
			junctions++
		}
	}
	b.place = make([]int32, len(simple))
	b.Junctions = make([]int32, 0, junctions)
	firstOut := make([]int32, 1, junctions+1)
	var rows, arcs int32
	for v, s := range simple {
		degree := g.FirstOut[v+1] - g.FirstOut[v]
		if s {
			b.place[v] = ^rows
			rows += degree
			continue
		}
		b.place[v] = int32(len(b.Junctions))
		b.Junctions = append(b.Junctions, int32(v))
		arcs += degree
		firstOut = append(firstOut, arcs)
	}
	b.Compressed = &network.Graph{Measures: g.Measures, FirstOut: firstOut, Head: make([]int32, arcs), Weight: columns(len(g.Weight), int(arcs))}
	b.start = make([]int32, arcs)
	p := &b.Partials
	for _, column := range []*[]int32{&p.Vertex, &p.Branch, &p.Step, &p.Start, &p.End} {
		*column = make([]int32, rows)
	}
	p.FromStart, p.ToEnd = columns(len(g.Weight), int(rows)), columns(len(g.Weight), int(rows))
}

// A walker is part-way along a branch, whose compressed arc holds the sums so far.
type walker struct {
	branch      int32
	previous, v int32 // the vertices last left and now reached
	place       int32 // v's
}

// setOut appends a walker for each arc out of the junctions from lo up to hi.
func (b *builder) setOut(walkers []walker, lo, hi int32) []walker {
	g, c := b.g, b.Compressed
	for j := lo; j < hi; j++ {
		v := b.Junctions[j]
		for arc, branch := g.FirstOut[v], c.FirstOut[j]; arc < g.FirstOut[v+1]; arc, branch = arc+1, branch+1 {
			walkers, b.start[branch] = append(walkers, walker{branch: branch, previous: v, v: g.Head[arc]}), j
			for m, weight := range g.Weight {
				c.Weight[m][branch] = weight[arc]
			}
		}
	}
	return walkers
}

// walk takes walkers to the ends of their branches. They go in step, so that
// their cache misses overlap.
func (b *builder) walk(walkers []walker) {
	g, c, p := b.g, b.Compressed, &b.Partials
	for step := int32(1); len(walkers) > 0; step++ {
		walking := 0
		for _, w := range walkers {
			w.place = b.place[w.v]
			c.Head[w.branch], walkers[walking] = w.place, w
			walking += int(uint32(w.place) >> 31) // those at a junction drop out
		}
		walkers = walkers[:walking]
		for i, w := range walkers {
			arc := b.onward(w.previous, w.v)
			row := ^w.place + arc - g.FirstOut[w.v]
			p.Branch[row], p.Step[row] = w.branch, step
			for m, sum := range c.Weight {
				p.FromStart[m][row] = sum[w.branch]
				sum[w.branch] += g.Weight[m][arc]
			}
			walkers[i].previous, walkers[i].v = w.v, g.Head[arc]
		}
	}
}

// onward returns the arc out of a simple vertex that does not turn back.
func (b *builder) onward(previous, v int32) int32 {
	arc, skip := b.g.FirstOut[v], int32(0)
	if b.g.Head[arc] == previous {
		skip = 1 // in this form, it compiles without a branch
	}
	return arc + skip
}

// promoteRings makes a junction of the first vertex of each ring of simple
// vertices, which no walk has reached, and reports whether there was one.
func (b *builder) promoteRings(simple []bool) bool {
	step := b.Partials.Step
	if !slices.Contains(step, 0) {
		return false
	}
	for first := range int32(len(simple)) {
		if !simple[first] || step[^b.place[first]] != 0 {
			continue
		}
		simple[first] = false
		for previous, v := first, b.g.Head[b.g.FirstOut[first]]; v != first; {
			step[^b.place[v]] = 1
			previous, v = v, b.g.Head[b.onward(previous, v)]
		}
	}
	return true
}

// finishRows fills in the rest of each row. Doing so in the table's order is
// kinder to the cache than doing it on the walk.
func (b *builder) finishRows() {
	g, c, p := b.g, b.Compressed, &b.Partials
	each(len(b.place), func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			first := ^b.place[v]
			if first < 0 {
				continue
			}
			for row := first; row < first+g.FirstOut[v+1]-g.FirstOut[v]; row++ {
				branch := p.Branch[row]
				p.Vertex[row], p.Start[row], p.End[row] = v, b.start[branch], c.Head[branch]
				for m, weight := range c.Weight {
					p.ToEnd[m][row] = weight[branch] - p.FromStart[m][row]
				}
			}
		}
	})
}

// dropPolygons takes the branches that end where they start out of the
// compressed network, and numbers them after the rest.
func (b *builder) dropPolygons() {
	c := b.Compressed
	number := b.start // no longer needed
	kept, polygon, branch := int32(0), int32(c.Arcs()), int32(0)
	for j := range int32(c.Vertices()) {
		for ; branch < c.FirstOut[j+1]; branch++ {
			if c.Head[branch] == j {
				polygon--
				number[branch] = polygon
				continue
			}
			number[branch], c.Head[kept] = kept, c.Head[branch]
			for _, weight := range c.Weight {
				weight[kept] = weight[branch]
			}
			kept++
		}
		c.FirstOut[j+1] = kept
	}
	c.Head = c.Head[:kept]
	for m := range c.Weight {
		c.Weight[m] = c.Weight[m][:kept]
	}
	for row, branch := range b.Partials.Branch {
		b.Partials.Branch[row] = number[branch]
	}
}

// each runs a loop on all cores.
func each(n int, do func(lo, hi int32)) {
	_ = parallel.Ranges(n, grain, func(lo, hi int) error { do(int32(lo), int32(hi)); return nil })
}

func columns(measures, rows int) [][]float64 {
	c := make([][]float64, measures)
	for m := range c {
		c[m] = make([]float64, rows)
	}
	return c
}
