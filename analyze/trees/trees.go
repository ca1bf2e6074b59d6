// Package trees counts and lists the spanning trees of a network, by the methods
// of Chase, Analysis of Algorithms for Finding All Spanning Trees of a Graph, 1970.
package trees

import (
	"cmp"
	"slices"

	"netpipe/analyze"
	"netpipe/internal/components"
)

// A Component is a connected part of a network.
type Component struct {
	nodes int
	links []link
}

// A link has its component's own numbers for its ends.
type link struct {
	ends  [2]int32
	index int32 // among the network's links
}

// Nodes returns the number of nodes.
func (c *Component) Nodes() int { return c.nodes }

// Components divides undirected links among so many nodes. The component with
// the most nodes comes first and, among equals, the one with the lowest node.
func Components(nodes int, links []analyze.Link) []*Component {
	sets := components.NewSets(nodes)
	for _, l := range links {
		sets.Union(l.From, l.To)
	}
	var all []*Component
	of, number := make([]*Component, nodes), make([]int32, nodes)
	for node := range int32(nodes) {
		root := sets.Find(node)
		if of[root] == nil {
			of[root] = new(Component)
			all = append(all, of[root])
		}
		number[node] = int32(of[root].nodes)
		of[root].nodes++
	}
	for i, l := range links {
		c := of[sets.Find(l.From)]
		c.links = append(c.links, link{[2]int32{number[l.From], number[l.To]}, int32(i)})
	}
	slices.SortStableFunc(all, func(a, b *Component) int { return cmp.Compare(b.nodes, a.nodes) })
	return all
}
