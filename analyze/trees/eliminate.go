package trees

import (
	"container/heap"
	"slices"

	"netpipe/analyze/internal/budget"
)

// An elimination is a plan for sparse Gaussian elimination, good for any arithmetic.
//
// Removing a node whose links weigh w1, w2, … divides the count of trees by their
// sum W, the pivot, provided that each two of its neighbours gain a link that
// weighs wi·wj/W. Nothing is subtracted, so floating point loses few digits.
// Nodes are numbered in the order of their removal, fewest neighbours first.
type elimination struct {
	first   []int32   // the entries of node v are first[v] up to first[v+1]
	later   []int32   // per entry: a neighbour of v when it is removed; ascending
	links   []uint32  // per entry: the links between the two at the start
	earlier [][]entry // per node: the entries that name it
	steps   int64     // the work of one pass
}

type entry struct{ node, at int32 }

// Steps for what is slow beside a multiplication.
const (
	inverseSteps = 300
	entrySteps   = 50 // mostly to bound the memory
)

func plan(c *Component, meter *budget.Meter) *elimination {
	adjacent := make([][]int32, c.nodes)
	for _, l := range c.links {
		if a, b := l.ends[0], l.ends[1]; a != b {
			adjacent[a], adjacent[b] = append(adjacent[a], b), append(adjacent[b], a)
		}
	}
	for v := range adjacent {
		slices.Sort(adjacent[v])
		adjacent[v] = slices.Compact(adjacent[v])
	}
	order, number := removeAll(adjacent, meter)
	if meter.Err() != nil {
		return nil
	}
	e := &elimination{first: make([]int32, 1, c.nodes+1), earlier: make([][]entry, c.nodes)}
	for v, node := range order {
		later := adjacent[node]
		for i, w := range later {
			later[i] = number[w]
		}
		slices.Sort(later)
		for _, w := range later {
			e.earlier[w] = append(e.earlier[w], entry{int32(v), int32(len(e.later))})
			e.later = append(e.later, w)
		}
		e.first = append(e.first, int32(len(e.later)))
		e.steps += inverseSteps + int64(len(later))*int64(len(later))
	}
	e.links = make([]uint32, len(e.later))
	for _, l := range c.links {
		if a, b := number[l.ends[0]], number[l.ends[1]]; a != b {
			v := min(a, b)
			i, _ := slices.BinarySearch(e.later[e.first[v]:e.first[v+1]], max(a, b))
			e.links[int(e.first[v])+i]++
		}
	}
	return e
}

// removeAll removes the nodes in order of degree, and numbers them so. It leaves
// in adjacent the neighbours that each had at its removal.
func removeAll(adjacent [][]int32, meter *budget.Meter) (order, number []int32) {
	number = slices.Repeat([]int32{-1}, len(adjacent))
	queue := make(degrees, len(adjacent))
	for v := range queue {
		queue[v] = degree{int32(len(adjacent[v])), int32(v)}
	}
	heap.Init(&queue)
	var merged []int32
	for len(order) < len(adjacent) && meter.Err() == nil {
		d := heap.Pop(&queue).(degree)
		v := d.node
		if number[v] >= 0 || int(d.neighbours) != len(adjacent[v]) {
			continue
		}
		number[v], order = int32(len(order)), append(order, v)
		for _, w := range adjacent[v] {
			merged = mergeWithout(merged[:0], adjacent[v], adjacent[w], v, w)
			meter.Spend(len(merged) + entrySteps*max(len(merged)-len(adjacent[w]), 0))
			if len(merged) != len(adjacent[w]) {
				heap.Push(&queue, degree{int32(len(merged)), w})
			}
			adjacent[w] = append(adjacent[w][:0], merged...)
		}
	}
	return order, number
}

// mergeWithout appends the union of two ascending lists, less v and w.
func mergeWithout(merged, a, b []int32, v, w int32) []int32 {
	for len(a) > 0 || len(b) > 0 {
		var next int32
		switch {
		case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
			next, a = a[0], a[1:]
		case len(a) == 0 || b[0] < a[0]:
			next, b = b[0], b[1:]
		default:
			next, a, b = a[0], a[1:], b[1:]
		}
		if next != v && next != w {
			merged = append(merged, next)
		}
	}
	return merged
}

type degree struct{ neighbours, node int32 }

// degrees are a heap, fewest neighbours first.
type degrees []degree

func (h degrees) Len() int      { return len(h) }
func (h degrees) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h degrees) Less(i, j int) bool {
	return h[i].neighbours < h[j].neighbours || h[i].neighbours == h[j].neighbours && h[i].node < h[j].node
}
func (h *degrees) Push(d any) { *h = append(*h, d.(degree)) }
func (h *degrees) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// pivots carries out the elimination. Their product is the count of trees.
func pivots[T float64 | uint64](e *elimination, f field[T]) []T {
	n := len(e.earlier)
	pivots, inverses := make([]T, n-1), make([]T, n-1)
	weights, row := make([]T, len(e.later)), make([]T, n)
	for v := range n - 1 {
		for at := e.first[v]; at < e.first[v+1]; at++ {
			row[e.later[at]] = f.whole(e.links[at])
		}
		for _, u := range e.earlier[v] {
			from, to := u.at+1, e.first[u.node+1]
			f.addScaled(row, e.later[from:to], weights[from:to], f.times(weights[u.at], inverses[u.node]))
		}
		for at := e.first[v]; at < e.first[v+1]; at++ {
			weights[at] = row[e.later[at]]
			pivots[v] = f.plus(pivots[v], weights[at])
		}
		if e.first[v+1]-e.first[v] > 1 { // a dead end joins no neighbours
			inverses[v] = f.inverse(pivots[v])
		}
	}
	return pivots
}
