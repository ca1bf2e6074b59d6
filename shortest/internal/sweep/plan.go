// Package sweep searches a hierarchy from many origins at once, one in each
// vector lane (RPHAST: Delling, Goldberg and Werneck, 2011).
//
// A search pushes labels up from the origins, passes to and fro over the core
// until nothing changes, and then pulls labels down to the destinations in one
// pass with no queue. Each of the three is a list of steps for the same kernel.
package sweep

import (
	"netpipe/network"
	"netpipe/shortest/internal/hierarchy"
	"netpipe/shortest/internal/lanes"
)

// A Plan is the steps of a sweep. It is read-only, and may be shared.
//
// Slot v holds vertex v of the hierarchy, in the core or on the way up. The
// destinations' slots follow, then one that is always +Inf, and then those that
// vertices borrow on the way down.
type Plan struct {
	Kernel lanes.Kernel

	h            *hierarchy.Hierarchy
	destinations int32
	slots        int32
	arcs         lanes.Arcs

	up                []lanes.Step // per arc of h.Up
	forward, backward []lanes.Step // over the core, by the arcs that run each way
	down              []lanes.Step // for the destinations, and the vertices between them and the core
	stepOf            []int32      // per vertex, then per destination: its index in down, or -1
	feeder            []int32      // per arc, from firstDown on: the index in down that sets its slot, or -1
	firstDown         int32
}

// NewPlan lays out the sweeps of a hierarchy to destinations with the given
// legs, whose vertices must be among its targets.
func NewPlan(h *hierarchy.Hierarchy, in *network.Legs, k lanes.Kernel) *Plan {
	p := &Plan{Kernel: k, h: h, destinations: int32(len(in.First) - 1)}
	arcs := h.Up.Arcs() + h.Down.Arcs() + len(in.Vertex)
	p.arcs = lanes.Arcs{Measures: len(in.Weight), From: make([]int32, 0, arcs), Weight: make([]float64, 0, arcs*len(in.Weight))}
	p.planUp()
	p.planCore()
	p.planDown(in)
	return p
}

func (p *Plan) vertices() int32 { return int32(len(p.h.Needed)) }

func (p *Plan) nullSlot() int32 { return p.vertices() + p.destinations }

// begin returns a step with no arcs yet.
func (p *Plan) begin(to, seed int32) lanes.Step {
	return lanes.Step{To: to, Seed: seed, Begin: int32(len(p.arcs.From)), End: int32(len(p.arcs.From))}
}

// add gives the step last begun an arc, with the weights at an index.
func (p *Plan) add(s *lanes.Step, from int32, weights [][]float64, index int32) {
	p.arcs.From = append(p.arcs.From, from)
	for _, weight := range weights {
		p.arcs.Weight = append(p.arcs.Weight, weight[index])
	}
	s.End++
}

func (p *Plan) planUp() {
	g := p.h.Up
	p.up = make([]lanes.Step, g.Arcs())
	for v := range p.vertices() {
		for arc := g.FirstOut[v]; arc < g.FirstOut[v+1]; arc++ {
			p.up[arc] = p.begin(g.Head[arc], g.Head[arc])
			p.add(&p.up[arc], v, g.Weight, arc)
		}
	}
}

// planCore splits the core's arcs by direction (Yen, 1970), as a pass gains
// little from those that run against it.
func (p *Plan) planCore() {
	g, core := p.h.Down, int32(p.h.Core)
	pull := func(steps []lanes.Step, v int32, forward bool) []lanes.Step {
		s := p.begin(v, v)
		for arc := g.FirstOut[v]; arc < g.FirstOut[v+1]; arc++ {
			if tail := g.Head[arc]; tail != v && tail < v == forward {
				p.add(&s, tail, g.Weight, arc)
			}
		}
		if s.End == s.Begin {
			return steps
		}
		return append(steps, s)
	}
	for v := range core {
		p.forward = pull(p.forward, v, true)
	}
	for v := core - 1; v >= 0; v-- {
		p.backward = pull(p.backward, v, false)
	}
}
