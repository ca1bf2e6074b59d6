package hierarchy

import (
	"slices"

	"netpipe/network"
)

// An arcList holds arcs of the hierarchy, until its vertices can be numbered.
type arcList struct {
	ends   []arcEnds
	weight []float64 // per arc and measure
}

// arcEnds are vertices of the original graph.
type arcEnds struct{ lower, upper int32 }

// add appends an arc with the weights of one of g's.
func (l *arcList) add(lower, upper int32, g *network.Graph, arc int32) {
	l.ends = append(l.ends, arcEnds{lower, upper})
	for _, weight := range g.Weight {
		l.weight = append(l.weight, weight[arc])
	}
}

// arcLists are kept apart, as growing one long list would touch several times the memory.
type arcLists []arcList

// take moves the arcs out of a list, which keeps its storage.
func (lists *arcLists) take(l *arcList) {
	*lists = append(*lists, arcList{slices.Clone(l.ends), slices.Clone(l.weight)})
	l.ends, l.weight = l.ends[:0], l.weight[:0]
}

// graph returns the arcs in the hierarchy's numbering, from their lower ends.
func (lists arcLists) graph(h *Hierarchy, measures int) *network.Graph {
	n := len(h.Needed)
	first := make([]int32, n+1) // at first, where each vertex's arcs end
	for _, l := range lists {
		for _, e := range l.ends {
			first[h.Number[e.lower]]++
		}
	}
	for v := range n {
		first[v+1] += first[v]
	}
	g := &network.Graph{FirstOut: first, Head: make([]int32, first[n]), Weight: make([][]float64, measures)}
	for m := range g.Weight {
		g.Weight[m] = make([]float64, g.Arcs())
	}
	for _, l := range lists {
		for i, e := range l.ends {
			arc := &first[h.Number[e.lower]]
			*arc--
			g.Head[*arc] = h.Number[e.upper]
			for m, weight := range g.Weight {
				weight[*arc] = l.weight[i*measures+m]
			}
		}
	}
	return g
}
