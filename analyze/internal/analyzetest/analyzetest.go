// Package analyzetest makes inputs for the analyses' tests.
package analyzetest

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"

	"netpipe/analyze"
	"netpipe/analyze/internal/bitset"
	"netpipe/network"
)

// Unlimited is a budget that no test spends.
const Unlimited = math.MaxInt64

// Rand returns a generator that gives the same numbers in every run.
func Rand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// Cancelled returns a context that is already cancelled.
func Cancelled() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

// Relation returns the relation that holds the pairs that has accepts.
func Relation(rows, columns int, has func(row, column int) bool) *analyze.Relation {
	r := analyze.NewRelation(rows, columns)
	for row := range rows {
		for column := range columns {
			if has(row, column) {
				r.Add(row, column)
			}
		}
	}
	return r
}

// RandomRelation holds each pair with a probability.
func RandomRelation(rng *rand.Rand, rows, columns int, density float64) *analyze.Relation {
	return Relation(rows, columns, func(int, int) bool { return rng.Float64() < density })
}

// Within relates random points of a unit square that are no further apart than reach.
func Within(rng *rand.Rand, n int, reach float64) *analyze.Relation {
	x, y := make([]float64, n), make([]float64, n)
	for i := range n {
		x[i], y[i] = rng.Float64(), rng.Float64()
	}
	return Relation(n, n, func(i, j int) bool { return math.Hypot(x[i]-x[j], y[i]-y[j]) <= reach })
}

// Relations yields every relation of a size.
func Relations(rows, columns int) iter.Seq[*analyze.Relation] {
	return func(yield func(*analyze.Relation) bool) {
		for mask := range 1 << (rows * columns) {
			if !yield(Relation(rows, columns, func(i, j int) bool { return mask>>(i*columns+j)&1 == 1 })) {
				return
			}
		}
	}
}

// Lists returns a relation's plain adjacency lists.
func Lists(r *analyze.Relation) [][]int32 {
	rows, _ := r.Size()
	lists := make([][]int32, rows)
	for i := range lists {
		row := bitset.Set(r.Row(i))
		lists[i] = make([]int32, 0, row.Count())
		for j := range row.All() {
			lists[i] = append(lists[i], int32(j))
		}
	}
	return lists
}

// Graph returns a link of cost 1 between each two nodes i < j that has accepts.
func Graph(n int, has func(i, j int) bool) (links []analyze.Link) {
	for i := range n {
		for j := i + 1; j < n; j++ {
			if has(i, j) {
				links = append(links, analyze.Link{From: int32(i), To: int32(j), Cost: 1})
			}
		}
	}
	return links
}

// Graphs yields every simple graph on n numbered nodes.
func Graphs(n int) iter.Seq[[]analyze.Link] {
	return func(yield func([]analyze.Link) bool) {
		for mask := range 1 << (n * (n - 1) / 2) {
			if !yield(Graph(n, func(i, j int) bool { return mask>>(j*(j-1)/2+i)&1 == 1 })) {
				return
			}
		}
	}
}

// RandomLinks returns links with costs from 0 to costs-1. They may be loops, or parallel.
func RandomLinks(rng *rand.Rand, nodes, count, costs int) []analyze.Link {
	links := make([]analyze.Link, count)
	for i := range links {
		links[i] = analyze.Link{From: rng.Int32N(int32(nodes)), To: rng.Int32N(int32(nodes)), Cost: float64(rng.IntN(costs))}
	}
	return links
}

// Grid returns the links of a grid of nodes, each of cost 1.
func Grid(width, height int) (links []analyze.Link) {
	for v := range width * height {
		if (v+1)%width != 0 {
			links = append(links, analyze.Link{From: int32(v), To: int32(v + 1), Cost: 1})
		}
		if v >= width {
			links = append(links, analyze.Link{From: int32(v - width), To: int32(v), Cost: 1})
		}
	}
	return links
}

// Collect returns a sink that appends each measure's cells to its slice.
func Collect(measures ...*[]float64) network.Sink {
	return func(b *network.Block) func() error {
		return func() error {
			for m, cells := range measures {
				*cells = append(*cells, b.Values[m]...)
			}
			return nil
		}
	}
}
