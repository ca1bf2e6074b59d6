package fingerprint

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"netpipe/analyze"
)

// A graph has an arc each way between two nodes that have any link.
type graph struct {
	first []int32 // the arcs out of v are first[v] up to first[v+1]
	arcs  []arc
}

// An arc's kind stands for the costs of all the links to its head and back.
// Kinds are numbered from 1 in an order that owes nothing to the nodes' numbers.
type arc struct{ head, kind int32 }

func (g *graph) vertices() int     { return len(g.first) - 1 }
func (g *graph) out(v int32) []arc { return g.arcs[g.first[v]:g.first[v+1]] }

// newGraph returns the graph and, per vertex, the kind of its loops or 0.
func newGraph(nodes int, links []analyze.Link) (*graph, []int32) {
	type end struct {
		other    int32
		incoming byte
		cost     uint64
	}
	ends := make([][]end, nodes)
	for _, l := range links {
		cost := math.Float64bits(math.Abs(l.Cost))
		ends[l.From] = append(ends[l.From], end{l.To, 0, cost})
		ends[l.To] = append(ends[l.To], end{l.From, 1, cost})
	}
	g, loops := &graph{first: make([]int32, 1, nodes+1)}, make([]int32, nodes)
	kinds := map[string]int32{}
	var key []byte
	for v, list := range ends {
		slices.SortFunc(list, func(a, b end) int {
			return cmp.Or(cmp.Compare(a.other, b.other), cmp.Compare(a.incoming, b.incoming), cmp.Compare(a.cost, b.cost))
		})
		for len(list) > 0 {
			head := list[0].other
			for key = key[:0]; len(list) > 0 && list[0].other == head; list = list[1:] {
				key = binary.BigEndian.AppendUint64(append(key, list[0].incoming), list[0].cost)
			}
			kind, ok := kinds[string(key)]
			if !ok {
				kind = int32(len(kinds) + 1)
				kinds[string(key)] = kind
			}
			if int(head) == v {
				loops[v] = kind
			} else {
				g.arcs = append(g.arcs, arc{head, kind})
			}
		}
		g.first = append(g.first, int32(len(g.arcs)))
	}
	rank := make([]int32, len(kinds)+1)
	for i, key := range slices.Sorted(maps.Keys(kinds)) {
		rank[kinds[key]] = int32(i + 1)
	}
	for i := range g.arcs {
		g.arcs[i].kind = rank[g.arcs[i].kind]
	}
	for v := range loops {
		loops[v] = rank[loops[v]]
	}
	return g, loops
}

// An outcome is an order of a coloured graph's vertices, with the graph written
// out in that order. Equal certificates mean that the orders map it onto itself.
type outcome struct {
	order       []int32
	certificate []uint64
}

func (g *graph) outcome(order, colours []int32) outcome {
	position := inverse(order)
	c := make([]uint64, 0, len(order)+len(g.arcs))
	for _, v := range order {
		c = append(c, uint64(colours[v])<<32|uint64(len(g.out(v))))
		for _, a := range g.out(v) {
			c = append(c, uint64(position[a.head])<<32|uint64(a.kind))
		}
		slices.Sort(c[len(c)-len(g.out(v)):])
	}
	return outcome{order, c}
}

func compareOutcomes(a, b outcome) int { return slices.Compare(a.certificate, b.certificate) }
