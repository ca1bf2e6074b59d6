package sweep

// The way down is most of a sweep's time, and is bound by memory. So it goes
// depth first, finishing one region before it starts on the next, and a vertex
// borrows a slot only until its last reader has run. The slots in use then fit
// in the cache, however large the network.

import (
	"slices"

	"netpipe/network"
	"netpipe/shortest/internal/group"
)

// A descent plans the way down. Its items are the hierarchy's vertices and then the destinations.
type descent struct {
	*Plan
	in     *network.Legs
	tails  []int32 // per leg in: its vertex in the hierarchy
	unread []int32 // per vertex: its arcs to items whose steps are still to come
	free   []int32 // slots
}

// arcsInto returns the tails of the arcs into an item, and where their weights start.
func (d *descent) arcsInto(item int32) (tails []int32, weights [][]float64, first int32) {
	if destination := item - d.vertices(); destination >= 0 {
		first = d.in.First[destination]
		return d.tails[first:d.in.First[destination+1]], d.in.Weight, first
	}
	g := d.h.Down
	return g.Head[g.FirstOut[item]:g.FirstOut[item+1]], g.Weight, g.FirstOut[item]
}

func (p *Plan) planDown(in *network.Legs) {
	core, items := int32(p.h.Core), p.nullSlot()
	d := &descent{Plan: p, in: in, tails: group.Pick(p.h.Number, in.Vertex), unread: make([]int32, p.vertices())}
	arcs := p.h.Down.Arcs() - int(p.h.Down.FirstOut[core]) + len(in.Vertex)
	p.down, p.feeder = p.newPhase(int(items-core), arcs), make([]int32, 0, arcs)
	p.stepOf, p.slots = slices.Repeat([]int32{-1}, int(items)), items+1

	readers, waiting := d.findReaders()
	var ready []int32
	for item := core; item < items; item++ {
		if waiting[item] == 0 && (item >= p.vertices() || p.h.Needed[item]) {
			ready = append(ready, item)
		}
	}
	for len(ready) > 0 {
		item := ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		d.addStep(item)
		for _, reader := range readers.Of(item) {
			if waiting[reader]--; waiting[reader] == 0 {
				ready = append(ready, reader)
			}
		}
	}
}

// findReaders returns the heads of the arcs out of each item below the core,
// and the number of such arcs into each.
func (d *descent) findReaders() (readers group.Groups, arcsIn []int32) {
	core, items := int32(d.h.Core), d.nullSlot()
	tails, heads := make([]int32, 0, cap(d.feeder)), make([]int32, 0, cap(d.feeder))
	arcsIn = make([]int32, items)
	for item := core; item < items; item++ {
		from, _, _ := d.arcsInto(item)
		for _, tail := range from {
			if tail >= core {
				tails, heads = append(tails, tail), append(heads, item)
				arcsIn[item]++
				d.unread[tail]++
			}
		}
	}
	readers = group.By(tails, int(items))
	for i, arc := range readers.Items {
		readers.Items[i] = heads[arc]
	}
	return readers, arcsIn
}

// addStep adds the step of an item whose tails all have theirs.
func (d *descent) addStep(item int32) {
	to := d.slotFor(item) // before any is freed: a step may not read the slot that it sets
	tails, weights, first := d.arcsInto(item)
	for i, tail := range tails {
		slot, feeder := tail, d.stepOf[tail]
		if feeder >= 0 {
			slot = d.down.steps[feeder].To
			if d.unread[tail]--; d.unread[tail] == 0 {
				d.free = append(d.free, slot)
			}
		}
		d.down.addArc(slot, weights, first+int32(i))
		d.feeder = append(d.feeder, feeder)
	}
	d.stepOf[item] = int32(len(d.down.steps))
	d.down.addStep(to, d.nullSlot())
}

// slotFor returns a destination's own slot, or lends one to a vertex.
func (d *descent) slotFor(item int32) (slot int32) {
	switch last := len(d.free) - 1; {
	case item >= d.vertices():
		return item
	case last >= 0:
		slot, d.free = d.free[last], d.free[:last]
		return slot
	}
	d.slots++
	return d.slots - 1
}
