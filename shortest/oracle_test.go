package shortest

// The slow and obvious answers, which share no code with the package.

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"netpipe/network"
)

// plus returns a label with the weights at an index added.
func plus(label []float64, weights [][]float64, index int32) []float64 {
	sum := slices.Clone(label)
	for m := range sum {
		sum[m] += weights[m][index]
	}
	return sum
}

func better(a, b []float64) bool { return b == nil || slices.Compare(a, b) < 0 }

// naiveLabels returns the label from one zone to each, or nil where there is no path.
func naiveLabels(g *network.Graph, ends *network.Ends, zone int32) [][]float64 {
	zero, best := make([]float64, len(g.Weight)), make([][]float64, g.Vertices())
	var open []int32
	offer := func(v int32, label []float64) {
		if best[v] == nil {
			open = append(open, v)
		}
		if better(label, best[v]) {
			best[v] = label
		}
	}
	for leg := ends.Out.First[zone]; leg < ends.Out.First[zone+1]; leg++ {
		offer(ends.Out.Vertex[leg], plus(zero, ends.Out.Weight, leg))
	}
	for len(open) > 0 {
		v := slices.MinFunc(open, func(a, b int32) int { return slices.Compare(best[a], best[b]) })
		open = slices.DeleteFunc(open, func(w int32) bool { return w == v })
		for arc := g.FirstOut[v]; arc < g.FirstOut[v+1]; arc++ {
			offer(g.Head[arc], plus(best[v], g.Weight, arc))
		}
	}
	labels := make([][]float64, ends.Zones())
	for to := range labels {
		for leg := ends.In.First[to]; leg < ends.In.First[to+1]; leg++ {
			if at := best[ends.In.Vertex[leg]]; at != nil && better(plus(at, ends.In.Weight, leg), labels[to]) {
				labels[to] = plus(at, ends.In.Weight, leg)
			}
		}
	}
	labels[zone] = zero
	return labels
}

// naiveDiagonal takes factors that are whole numbers of tenths.
func naiveDiagonal(labels [][]float64, zone int32, q Query) []float64 {
	var near [][]float64
	for other, label := range labels[:q.System] {
		if label != nil && other != int(zone) {
			near = append(near, label)
		}
	}
	if near == nil {
		return nil
	}
	slices.SortFunc(near, slices.Compare)
	near = near[:min(len(near), q.IntrazonalK)]
	mean := make([]float64, len(near[0]))
	for m := range mean {
		var sum int64
		for _, label := range near {
			sum += int64(label[m])
		}
		mean[m], _ = big.NewRat(sum*int64(math.Round(q.Intrazonal*10)), int64(10*len(near))).Float64()
	}
	return mean
}

func naiveValues(g *network.Graph, label []float64) []float64 {
	values := slices.Repeat([]float64{math.Inf(1)}, len(g.Measures))
	for m, units := range label {
		values[m] = g.Measures[m].Value(units)
	}
	return values
}

// A result is one row of a matrix.
type result struct {
	origin, destination int
	values              []float64
}

func naiveMatrix(g *network.Graph, ends *network.Ends, q Query) []result {
	labels := make([][][]float64, len(q.Origins))
	var rows []result
	add := func(o, d int) {
		if zone := q.Origins[o]; labels[o] == nil {
			labels[o] = naiveLabels(g, ends, zone)
			if q.IntrazonalK > 0 {
				labels[o][zone] = naiveDiagonal(labels[o], zone, q)
			}
		}
		label := labels[o][q.Destinations[d]]
		values := naiveValues(g, label)
		if label == nil && (q.MaxCost != nil || q.Nearest > 0) || q.MaxCost != nil && values[0] > *q.MaxCost {
			return
		}
		rows = append(rows, result{o, d, values})
	}
	if q.Pairs != nil {
		for i, o := range q.Pairs.Origin {
			add(int(o), int(q.Pairs.Destination[i]))
		}
	} else {
		for i := range len(q.Origins) * len(q.Destinations) {
			add(i/len(q.Destinations), i%len(q.Destinations))
		}
	}
	if q.Nearest > 0 {
		return naiveNearest(rows, q.Nearest)
	}
	return rows
}

func naiveNearest(rows []result, k int) []result {
	kept := make(map[int][]int)
	for _, r := range slices.SortedFunc(slices.Values(rows), func(a, b result) int {
		return cmp.Or(cmp.Compare(a.values[0], b.values[0]), cmp.Compare(a.destination, b.destination))
	}) {
		if len(kept[r.origin]) < k && !slices.Contains(kept[r.origin], r.destination) {
			kept[r.origin] = append(kept[r.origin], r.destination)
		}
	}
	return slices.DeleteFunc(rows, func(r result) bool { return !slices.Contains(kept[r.origin], r.destination) })
}
