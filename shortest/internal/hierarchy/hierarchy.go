// Package hierarchy builds the part of a contraction hierarchy that lies above
// chosen vertices (Geisberger, Sanders, Schultes and Delling, 2008).
//
// Each round removes a set of vertices, no two of them neighbours, and joins
// their neighbours by shortcuts, so that the least labels between the rest stay
// as they were. A round reads one flat graph and writes the next, on all cores.
// The rounds stop when another would cost more than it saves; what is left is
// the core. Between any source and target there is then a best path that goes
// up through the rounds, across the core, and down again.
package hierarchy

import (
	"context"
	"fmt"
	"slices"

	"netpipe/network"
	"netpipe/shortest/internal/group"
)

// Options say what a hierarchy is for.
type Options struct {
	Sources, Targets []int32 // the vertices where paths start and end
	Limit            float64 // paths that cost more may be lost
	Sweeps           int     // how often the core will be searched
}

// A Hierarchy numbers its vertices from the top: first the core, then the
// rounds from last to first. It has only those that the sources and targets need.
type Hierarchy struct {
	Number []int32 // per vertex of the graph that is a source or a target
	Core   int     // the number of vertices in the core
	Needed []bool  // per vertex: whether it is in the core or on the way down to a target

	// Up has the arcs out of each vertex, below the core, on the way up from a source.
	// Down has the arcs into each needed vertex, with their tails as Head. Apart
	// from those within the core, all have a lower number as Head.
	Up, Down *network.Graph
}

// Marks say which ends a vertex serves.
const (
	aboveSource = 1 << iota
	aboveTarget
)

// A vertex is what the rounds keep of each vertex that remains.
type vertex struct {
	id    int32 // in the original graph
	depth uint8 // the most rounds on a way down from it
	marks uint8
}

// A contraction is a hierarchy in the making.
type contraction struct {
	Options
	g        *network.Graph // what remains
	vertices []vertex       // per vertex of g
	next     []int32        // per vertex of g: its number after this round, or removed

	kept     []vertex // the removed vertices with marks, in order
	up, down arcList  // by original vertex

	chooser
	parts   []part
	joiners []*joiner
	own     *network.Graph // the storage for g after the first round
}

const removed = -1

// New contracts a graph.
func New(ctx context.Context, g *network.Graph, o Options) (*Hierarchy, error) {
	c := newContraction(g, o)
	rounds, total := 0, 0
	for c.g.Vertices() > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		before := c.g.Vertices()
		c.choose()
		work := c.contract(ctx)
		rounds++
		total += work
		if Tune[7] > 0 {
			fmt.Println(rounds, c.g.Vertices(), c.g.Arcs(), work/1000)
		}
		if !c.worthwhile(work, before) {
			break
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	h := c.finish(g.Vertices())
	Info = fmt.Sprint("n ", g.Vertices(), " m ", g.Arcs(), " rounds ", rounds, " work ", total/1000, " core ", h.Core, "/", c.g.Arcs(), " kept ", len(h.Needed), " up ", h.Up.Arcs(), " down ", h.Down.Arcs())
	return h, nil
}

func newContraction(g *network.Graph, o Options) *contraction {
	c := &contraction{Options: o, g: g, vertices: make([]vertex, g.Vertices()), next: make([]int32, g.Vertices())}
	for v := range c.vertices {
		c.vertices[v].id = int32(v)
	}
	for _, v := range o.Sources {
		c.vertices[v].marks |= aboveSource
	}
	for _, v := range o.Targets {
		c.vertices[v].marks |= aboveTarget
	}
	return c
}

// worthwhile reports whether a round like the last, which took so much work and
// began with so many vertices, would save the sweeps more than it costs.
func (c *contraction) worthwhile(work, before int) bool {
	share := float64(before-c.g.Vertices()) / float64(before)
	return share*float64(c.Sweeps)*CoreWork(c.g.Vertices(), c.g.Arcs()) > float64(work)*Tune[0]
}

// finish numbers the vertices and sorts the arcs.
func (c *contraction) finish(vertices int) *Hierarchy {
	h := &Hierarchy{Number: make([]int32, vertices), Core: c.g.Vertices()}
	for _, v := range slices.Backward(coreOrder(c.g)) {
		c.vertices[v].marks |= aboveTarget
		c.kept = append(c.kept, c.vertices[v])
		for arc := c.g.FirstOut[v]; arc < c.g.FirstOut[v+1]; arc++ {
			c.down.add(c.vertices[c.g.Head[arc]].id, c.vertices[v].id, c.g, arc)
		}
	}
	slices.Reverse(c.kept)
	h.Needed = make([]bool, len(c.kept))
	for number, v := range c.kept {
		h.Number[v.id], h.Needed[number] = int32(number), v.marks&aboveTarget != 0
	}
	h.Up, h.Down = c.up.graph(h, len(c.g.Weight)), c.down.graph(h, len(c.g.Weight))
	return h
}

// An arcList holds arcs of the hierarchy, each at its lower end.
type arcList struct {
	lower, upper []int32
	weight       []float64 // per arc and measure
}

// add appends an arc with the weights of one of g's.
func (l *arcList) add(lower, upper int32, g *network.Graph, arc int32) {
	l.lower, l.upper = append(l.lower, lower), append(l.upper, upper)
	for _, weight := range g.Weight {
		l.weight = append(l.weight, weight[arc])
	}
}

// take moves another list's arcs to the end of this one.
func (l *arcList) take(other *arcList) {
	l.lower, l.upper, l.weight = append(l.lower, other.lower...), append(l.upper, other.upper...), append(l.weight, other.weight...)
	other.lower, other.upper, other.weight = other.lower[:0], other.upper[:0], other.weight[:0]
}

// graph returns the arcs in the hierarchy's numbering, from their lower ends.
func (l *arcList) graph(h *Hierarchy, measures int) *network.Graph {
	arcs := group.By(group.Pick(h.Number, l.lower), len(h.Needed))
	g := &network.Graph{FirstOut: arcs.First, Head: group.Pick(h.Number, group.Pick(l.upper, arcs.Items))}
	for m := range measures {
		weight := make([]float64, g.Arcs())
		for i, arc := range arcs.Items {
			weight[i] = l.weight[int(arc)*measures+m]
		}
		g.Weight = append(g.Weight, weight)
	}
	return g
}

var Info string
