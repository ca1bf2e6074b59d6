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
