package analyze_test

import (
	"math"
	"slices"
	"testing"

	"netpipe/analyze"
	"netpipe/analyze/internal/analyzetest"
	"netpipe/network"
)

func TestUndirected(t *testing.T) {
	closed := math.Inf(1)
	type row struct {
		from, to          int32
		forward, backward float64
	}
	rows := []row{
		{1, 0, 3, closed}, {0, 1, 4, closed}, {0, 1, 9, closed}, // a pair, and one left over
		{2, 1, 5, 2}, {2, 1, 6, 6}, // two-way and parallel
		{3, 2, closed, 7}, {3, 2, 8, closed}, // a pair, one written against its direction
		{3, 0, 1, closed}, {0, 2, closed, closed}, {3, 3, 1, 1},
	}
	want := []analyze.Link{
		{From: 0, To: 1, Cost: 3}, {From: 0, To: 1, Cost: 9}, {From: 2, To: 1, Cost: 2}, {From: 2, To: 1, Cost: 6},
		{From: 2, To: 3, Cost: 7}, {From: 3, To: 0, Cost: 1}, {From: 3, To: 3, Cost: 1},
	}
	rng := analyzetest.Rand()
	for range 50 {
		rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		net := &network.Network{Nodes: network.IDs{Ints: []int64{1, 2, 3, 4}}}
		var costs network.LinkCosts
		for _, r := range rows {
			net.From, net.To = append(net.From, r.from), append(net.To, r.to)
			costs.Forward, costs.Backward = append(costs.Forward, r.forward), append(costs.Backward, r.backward)
		}
		got := analyze.Undirected(net, costs)
		if slices.CompareFunc(got, want, analyze.CompareLinks) != 0 {
			t.Fatalf("rows %v: got %v, want %v", rows, got, want)
		}
		for _, l := range got {
			if r := rows[l.Source]; min(r.forward, r.backward) != l.Cost {
				t.Fatalf("link %v names row %v", l, r)
			}
		}
		if n := len(analyze.Directed(net, costs)); n != 12 {
			t.Fatalf("got %d directed links, want 12", n)
		}
	}
}
