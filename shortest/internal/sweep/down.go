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
	in      *network.Legs
	tails   []int32 // per leg in: its vertex in the hierarchy
	waiting []int32 // per item: its arcs from vertices whose steps are still to come
	unread  []int32 // per vertex: its arcs to items whose steps are still to come
	free    []int32 // slots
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
	items := p.nullSlot()
	p.stepOf, p.firstDown, p.slots = slices.Repeat([]int32{-1}, int(items)), int32(len(p.arcs.From)), items+1
	d := &descent{Plan: p, in: in, tails: group.Pick(p.h.Number, in.Vertex), waiting: make([]int32, items), unread: make([]int32, items)}
	var ready, tails, heads []int32
	for item := int32(p.h.Core); item < items; item++ {
		from, _, _ := d.arcsInto(item)
		for _, tail := range from {
			if int(tail) >= p.h.Core {
				tails, heads = append(tails, tail), append(heads, item)
				d.waiting[item]++
				d.unread[tail]++
			}
		}
		if d.waiting[item] == 0 && (item >= p.vertices() || p.h.Needed[item]) {
			ready = append(ready, item)
		}
	}
	out := group.By(tails, int(items))
	for len(ready) > 0 {
		item := ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		d.addStep(item)
		for _, arc := range out.Of(item) {
			if d.waiting[heads[arc]]--; d.waiting[heads[arc]] == 0 {
				ready = append(ready, heads[arc])
			}
		}
	}
}

// addStep adds the step of an item whose tails all have theirs.
func (d *descent) addStep(item int32) {
	s := d.begin(d.slotFor(item), d.nullSlot())
	tails, weights, first := d.arcsInto(item)
	for i, tail := range tails {
		slot, feeder := tail, d.stepOf[tail]
		if feeder >= 0 {
			slot = d.down[feeder].To
			if d.unread[tail]--; d.unread[tail] == 0 {
				d.free = append(d.free, slot)
			}
		}
		d.add(&s, slot, weights, first+int32(i))
		d.feeder = append(d.feeder, feeder)
	}
	d.stepOf[item], d.down = int32(len(d.down)), append(d.down, s)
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
